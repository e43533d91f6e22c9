"""Opening the window, once it is certain that Qt can start."""

import os
import sys
from pathlib import Path

from yardplanner.gui.system_libraries import advice, missing_libraries, uses_x11


def open_window(path: Path | None) -> int:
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

    return run(path)
