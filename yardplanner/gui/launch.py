"""Opening the window, once it is certain that Qt can start."""

import os
import sys
from pathlib import Path

from yardplanner.gui.system_libraries import advice, missing_libraries, uses_x11
from yardplanner.planning.assessment import Assessment
from yardplanner.planning.periods import Sheets


def open_window(paths: list[Path]) -> int:
    if missing := missing_libraries(uses_x11()):
        print(advice(missing), file=sys.stderr)
        return 2
    if uses_x11() and not os.environ.get("DISPLAY"):
        print(
            "There is no screen to open the window on (DISPLAY is not set). "
            'To plan without one, see "yardplanner --help".',
            file=sys.stderr,
        )
        return 2
    from yardplanner.gui.application import run

    return run(paths)


def write_pdf(assessment: Assessment, sheets: Sheets, path: Path) -> int:
    """Qt draws the pages with no window. Only on Linux does it find fonts with no screen."""
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if missing := missing_libraries(False):
        print(advice(missing), file=sys.stderr)
        return 2
    from PySide6.QtWidgets import QApplication

    from yardplanner.gui.paper.pages import save_pdf

    _application = QApplication.instance() or QApplication(sys.argv[:1])
    save_pdf(assessment, sheets, path)
    return 0
