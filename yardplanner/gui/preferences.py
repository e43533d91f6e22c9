"""What the window remembers between runs. None of it belongs to a scenario."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from yardplanner.solving.job import DEFAULT_TIME_LIMIT, SOLVERS, Options

_MOST_RECENT = 8


class Preferences:
    def __init__(self, file: Path | None = None) -> None:
        ini = QSettings.Format.IniFormat
        self._store = (
            QSettings(str(file), ini)
            if file
            else QSettings(ini, QSettings.Scope.UserScope, "yardplanner", "yardplanner")
        )

    @property
    def folder(self) -> Path:
        """Where remembered profiles and autosaves are kept too."""
        return Path(self._store.fileName()).parent

    def text(self, key: str, default: str = "") -> str:
        return str(self._store.value(key, default))

    def is_on(self, key: str, default: bool = False) -> bool:
        return self.text(key, str(default)).lower() == "true"

    def state(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def set(self, key: str, value: object) -> None:
        self._store.setValue(key, value)

    @property
    def options(self) -> Options:
        limit, solver = self.text("time_limit"), self.text("solver")
        return Options(
            int(limit) if limit.isdecimal() else DEFAULT_TIME_LIMIT,
            solver if solver in SOLVERS else SOLVERS[0],
            self.text("cbc"),
        )

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent])
        self.set("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
