"""A real window with a real solver, which must leave nothing behind."""

import gc
import threading
from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import QEvent

from tests.support.planner import Planner
from yardplanner.gui.preferences import Preferences
from yardplanner.gui.window import MainWindow
from yardplanner.yards import KINDS


@pytest.fixture
def planner(qtbot, qapp, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))  # For tests.support.stubborn.
    threads = set(threading.enumerate())
    gc.disable()  # As in the application: on another thread it could destroy Qt objects.
    window = MainWindow(Preferences(tmp_path / "preferences.ini"))
    window.solver.close()  # It starts again at the first solve, which most tests never reach.
    window.resize(1366, 768)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield Planner(window, qtbot)
    window.shut_down()
    window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    gc.collect()
    gc.freeze()  # What is left now stays, and need not be searched after every test.
    assert set(threading.enumerate()) <= threads
    assert psutil.Process().children() == []
    assert [widget for widget in qapp.topLevelWidgets() if widget.isVisible()] == []


@pytest.fixture
def planned(planner, solved, tmp_path):
    """The window on the small sample with its optimal plan."""
    planner.open(solved, tmp_path / "yard.yardplan")
    return planner


@pytest.fixture
def stubborn(monkeypatch):
    """Make every solve run until it is stopped."""
    monkeypatch.setattr(KINDS["marshalling"], "solver", "tests.support.stubborn")
