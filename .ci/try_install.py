"""Run by the Python of an install, outside the checkout: plan each kind's sample in the window."""

import sys
import tempfile
import time
from pathlib import Path

from yardplanner.gui import theme
from yardplanner.gui.application import create_application
from yardplanner.gui.help import Manual
from yardplanner.gui.preferences import Preferences
from yardplanner.gui.window import MainWindow
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.yards import KINDS

assert SAMPLE_DATA.is_relative_to(Path(sys.prefix).resolve()), f"not the install: {SAMPLE_DATA}"
application = create_application()
with tempfile.TemporaryDirectory() as folder:
    window = MainWindow(Preferences(Path(folder) / "preferences.ini"))
    window.preferences.set("time_limit", 5)
    window.show()
    assert not application.windowIcon().pixmap(32).isNull()
    assert not theme.icon("solve").pixmap(32).isNull()
    assert "Solve" in Manual(window, "tutorial").page.toPlainText()
    for kind in KINDS.values():
        window.document.history.setClean()
        window.files.open_path(SAMPLE_DATA / kind.samples[0].file)
        while window.files.background.activities or window.solver.running:
            application.processEvents()
            time.sleep(0.01)
        result = window.document.result
        assert result and result.status in ("optimal", "feasible"), window.banner.label.text()
        assert not window.banner.isVisible(), window.banner.label.text()
        print(f"{kind.title}: {result.status}, {result.verdict.objective.text}")
    window.shut_down()
