"""Reading or writing one file at a time, off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

T = TypeVar("T")


class Background(QObject):
    busy_changed = Signal()
    _done = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.activities: list[str] = []
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._closed = False
        self._done.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    def run(
        self, activity: str, work: Callable[[], T], then: Callable[["Future[T]"], None]
    ) -> None:
        """Do the work, which must touch no Qt object, and call `then` on the window's thread."""
        self.activities.append(activity)
        self._thread.submit(work).add_done_callback(lambda future: self._done.emit(then, future))
        self.busy_changed.emit()

    def _finish(self, then: Callable[["Future[Any]"], None], future: "Future[Any]") -> None:
        if self._closed:
            return
        self.activities.pop(0)
        try:
            then(future)
        finally:
            self.busy_changed.emit()

    def close(self) -> None:
        """Wait for the work in hand, so that no export is cut short."""
        self._closed = True
        self._thread.shutdown()
