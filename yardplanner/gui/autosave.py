"""Keeping a copy of unsaved work, and offering it after a crash."""

import secrets
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from yardplanner.files.atomic import write_atomically
from yardplanner.files.project import SUFFIX, load_project, save_project
from yardplanner.gui import dialogs
from yardplanner.gui.document import Document
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import InputError

_DELAY = 2000
"""Milliseconds from a change to its copy."""


class _Copy:
    """A project file, the name of what it is a copy of, and a lock while its window lives."""

    def __init__(self, path: Path) -> None:
        self.path, self._name = path, path.with_suffix(".source")
        self.lock = QLockFile(str(path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)

    @property
    def source(self) -> Path | None:
        name = self._name.read_text("utf-8", "surrogateescape") if self._name.exists() else ""
        return Path(name) if name else None

    def write(self, scenario: Scenario, source: Path | None) -> None:
        write_atomically(self._name, str(source or "").encode("utf-8", "surrogateescape"))
        save_project(scenario, self.path)

    def remove(self) -> None:
        for path in (self.path, self._name):
            path.unlink(missing_ok=True)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, folder: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._folder = document, folder
        self._copy = _Copy(folder / f"{secrets.token_hex(6)}{SUFFIX}")
        self._thread: ThreadPoolExecutor | None = ThreadPoolExecutor(max_workers=1)
        self._has_warned = False
        self._timer = QTimer(self, interval=_DELAY, singleShot=True)
        self._timer.timeout.connect(self._save)
        document.changed.connect(self._changed)
        document.history.cleanChanged.connect(self._changed)

    def _changed(self) -> None:
        if not self._timer.isActive():  # Not restarted, or steady typing would put it off for ever.
            self._timer.start()

    def _save(self) -> None:
        if self._thread is None:
            return
        if self._document.history.isClean():
            self._thread.submit(self._copy.remove)
            return
        with suppress(OSError):  # The write then fails too, and says why.
            self._folder.mkdir(parents=True, exist_ok=True)
        if not self._copy.lock.isLocked():
            self._copy.lock.tryLock(0)
        work = self._thread.submit(self._copy.write, self._document.scenario, self._document.source)
        work.add_done_callback(self._warn_once)

    def _warn_once(self, work: "Future[None]") -> None:
        error = work.exception()
        if error and not self._has_warned:
            cause = getattr(error, "strerror", None) or error
            self.failed.emit(f"No copy for recovery could be kept ({cause}). Save your work.")
        self._has_warned = error is not None

    def offer(self, window: QWidget) -> tuple[Scenario, Path | None] | None:
        """Ask about each copy whose window has gone, newest first, until one is taken."""
        paths = sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime)
        for copy in map(_Copy, paths):
            if copy.lock.tryLock(0):
                if scenario := _ask(window, copy):
                    self._copy = copy  # It stays until the work is saved or discarded.
                    return scenario, copy.source
                copy.lock.unlock()
        return None

    def close(self, keep: bool) -> None:
        """`keep` is for an end that the planner was not asked about."""
        if self._thread is not None:
            self._timer.stop()
            if keep:
                self._save()
            else:
                self._thread.submit(self._copy.remove)
            self._thread.shutdown()
            self._thread = None
            self._copy.lock.unlock()


def _ask(window: QWidget, copy: _Copy) -> Scenario | None:
    name = copy.source.name if copy.source else "a new yard"
    when = datetime.fromtimestamp(copy.path.stat().st_mtime)
    answer = dialogs.choose(
        window,
        f"Yard Planner ended before the work on {name} was saved.",
        f"There is a copy from {when:%d %B, %H:%M}.",
        ["Recover", "Discard"],
        "Ask next time",
    )
    if answer == "Discard":
        copy.remove()
    try:
        return load_project(copy.path) if answer == "Recover" else None
    except InputError as error:
        dialogs.tell(window, f"The copy in {copy.path.parent} could not be opened.", error.summary)
        return None
