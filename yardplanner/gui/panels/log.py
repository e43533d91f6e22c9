"""The solver's log."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit

_MOST_LINES = 3000


class SolverLog(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setReadOnly(True)
        self.setAccessibleName("Solver log")
        self.setPlaceholderText("What the solver reports appears here.")
        self.setMaximumBlockCount(_MOST_LINES)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._waiting: list[str] = []
        self._timer = QTimer(self, singleShot=True, interval=100)
        self._timer.timeout.connect(self._flush)

    def add(self, line: str) -> None:
        """Lines are gathered, since a solver can write hundreds at once."""
        self._waiting.append(line)
        if not self._timer.isActive():
            self._timer.start()

    def _flush(self) -> None:
        self.appendPlainText("\n".join(self._waiting[-_MOST_LINES:]))
        self._waiting.clear()
