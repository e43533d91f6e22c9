"""Working on a large scenario without letting the window go white."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

T = TypeVar("T")


def wait_for(work: Callable[[], T]) -> T:
    """Do the work on a thread while the window paints. Clicks and keys wait until it is done."""
    loop, timer = QEventLoop(), QTimer(interval=10)
    QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    try:
        with ThreadPoolExecutor(max_workers=1) as thread:
            future = thread.submit(work)
            timer.timeout.connect(lambda: loop.quit() if future.done() else None)
            timer.start()
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            return future.result()
    finally:
        timer.stop()
        QApplication.restoreOverrideCursor()
