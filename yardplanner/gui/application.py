"""The Qt application around the window."""

import gc
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from yardplanner._version import VERSION
from yardplanner.gui import dialogs
from yardplanner.gui.preferences import Preferences
from yardplanner.gui.window import MainWindow
from yardplanner.shipped import RESOURCES


def run(paths: list[Path]) -> int:
    application = create_application()
    window = MainWindow(Preferences())
    window.show()
    QTimer.singleShot(0, window, lambda: window.begin(paths))

    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        window.banner.show_message(f"That did not work, but your plan is still here. ({error!r})")
        window.tabs.log.add(details)

    sys.excepthook = report
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: application.exit(1))
    try:
        return application.exec()
    finally:
        window.shut_down()


def create_application() -> QApplication:
    application = QApplication(sys.argv[:1])
    application.setApplicationName(dialogs.TITLE)
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("yardplanner")
    application.setWindowIcon(QIcon(str(RESOURCES / "icons" / "yardplanner.svg")))
    collect_garbage_here(application)
    return application


def collect_garbage_here(owner: QObject) -> None:
    """Collect only on this thread: on any other, a collection could destroy Qt objects.

    The timer also gives Python the turns in which it handles signals.
    """

    def collect() -> None:
        counts, thresholds = gc.get_count(), gc.get_threshold()
        if counts[0] > thresholds[0]:
            gc.collect(2 if counts[2] > 10 else 1 if counts[1] > 10 else 0)

    gc.freeze()  # What is loaded by now stays, and need not be looked at again.
    gc.disable()
    timer = QTimer(owner, interval=250)
    timer.timeout.connect(collect)
    timer.start()
