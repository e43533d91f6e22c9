"""Work that was not saved is offered again after a crash."""

from contextlib import contextmanager

import pytest
from PySide6.QtTest import QTest

from tests.support.planner import LEFT, Planner, pressing
from yardplanner.gui.dialogs import Button
from yardplanner.gui.window import MainWindow


@pytest.fixture
def edited(planned):
    planned.enter("Tracks", 0, "Length", "444")
    planned.wait(lambda: bool(copies(planned)))
    return planned


def copies(planner):
    return list(planner.window.preferences.folder.glob("recovery/*.yardplan"))


@contextmanager
def restarted(planner, *answers):
    again = Planner(MainWindow(planner.window.preferences), planner.qtbot)
    try:
        with again.answering(*answers):
            again.window.begin([])
        yield again
    finally:
        again.window.shut_down()
        again.window.deleteLater()


def test_work_is_recovered_once_its_window_has_gone(edited):
    with restarted(edited) as second:
        assert not second.window.has_file
    edited.enter("Tracks", 0, "Length", "555")
    edited.window.shut_down()
    with restarted(edited, pressing("Ask next time")) as second:
        assert not second.window.has_file
    with restarted(edited, pressing("Recover")) as second:
        assert (second.scenario, second.document.source) == (
            edited.scenario,
            edited.document.source,
        )
        assert second.window.isWindowModified()
    with restarted(edited, pressing("Discard")):
        assert copies(edited) == []


def test_saving_removes_the_copy(edited):
    edited.press("Ctrl+S")
    edited.wait(lambda: not copies(edited))


def test_closing_without_saving_removes_the_copy(edited):
    with edited.answering(lambda box: QTest.mouseClick(box.button(Button.Discard), LEFT)):
        edited.press("Ctrl+Q")
    assert copies(edited) == []


def test_a_copy_that_cannot_be_written_is_said(planned):
    (planned.window.preferences.folder / "recovery").write_text("in the way")
    planned.enter("Tracks", 0, "Length", "444")
    planned.wait(lambda: "No copy for recovery" in planned.window.banner.label.text())
