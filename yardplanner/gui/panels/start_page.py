"""What the window shows while no file is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from yardplanner.gui import theme
from yardplanner.gui.dialogs import TITLE
from yardplanner.gui.file_commands import FileCommands
from yardplanner.gui.help import show_manual
from yardplanner.gui.preferences import Preferences
from yardplanner.gui.text import menu_text, plain_label, tooltip
from yardplanner.planning.kind import YardKind
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.yards import KINDS

_TEMPLATE = "A workbook to fill in with Excel"


class StartPage(QScrollArea):
    def __init__(self, files: FileCommands, preferences: Preferences) -> None:
        super().__init__()
        self._files, self._preferences = files, preferences
        self.setObjectName("start")
        self.setWidgetResizable(True)

    def refresh(self) -> None:
        page = QWidget()
        page.setObjectName("page")
        grid = QGridLayout(page)
        grid.setHorizontalSpacing(56)
        grid.setVerticalSpacing(22)
        grid.addLayout(self._title(), 1, 1, 1, 2)
        grid.addLayout(self._own_files(), 2, 1)
        kinds = QVBoxLayout()
        for kind in KINDS.values():
            kinds.addLayout(self._kind(kind))
        kinds.addStretch()
        grid.addLayout(kinds, 2, 2)
        for index, stretch in ((0, 2), (3, 3)):
            grid.setRowStretch(index, stretch)
            grid.setColumnStretch(index, 1)
        self.setWidget(page)

    def _title(self) -> QHBoxLayout:
        logo, words, row = QLabel(), QVBoxLayout(), QHBoxLayout()
        logo.setPixmap(theme.icon("yardplanner").pixmap(QSize(64, 64), self.devicePixelRatioF()))
        words.setSpacing(0)
        words.addWidget(_heading(TITLE, 2.3))
        words.addWidget(
            plain_label("From the spreadsheet you keep to a track plan, and back.", "muted")
        )
        row.setSpacing(16)
        row.addWidget(logo)
        row.addLayout(words, 1)
        return row

    def _own_files(self) -> QVBoxLayout:
        column = QVBoxLayout()
        column.setSpacing(8)
        column.addWidget(_heading("Your yard", 1.25))
        column.addWidget(plain_label("Open your spreadsheets, or drop them here.", "muted"))
        column.addWidget(_button("Open…", "primary", self._files.open))
        assistant = _button("Import with the assistant…", "card", self._files.open_with_assistant)
        assistant.setToolTip("Say yourself which sheet and column is which")
        column.addWidget(assistant)
        column.addWidget(
            _button(
                "New here? A ten-minute tutorial", "recent", partial(show_manual, self, "tutorial")
            )
        )
        column.addSpacing(16)
        recent = self._preferences.recent
        column.addWidget(
            plain_label("Recent" if recent else "The files that you open appear here.", "muted")
        )
        for path in recent:
            name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 260)
            button = _button(name, "recent", partial(self._files.open_path, path))
            button.setToolTip(tooltip(str(path)))
            column.addWidget(button)
        column.addStretch()
        return column

    def _kind(self, kind: YardKind) -> QVBoxLayout:
        column, cards = QVBoxLayout(), QHBoxLayout()
        column.setSpacing(2)
        cards.setSpacing(8)
        column.addWidget(_heading(kind.title, 1.15))
        column.addWidget(plain_label(kind.summary, "muted"))
        files = self._files
        choices: list[tuple[str, str, str, Callable[[], None]]] = [
            *(
                ("chart", s.title, s.note, partial(files.open_path, SAMPLE_DATA / s.file))
                for s in kind.samples
            ),
            ("sheet", "Blank template…", _TEMPLATE, partial(files.save_template, kind)),
            ("add", "Empty yard", "Type or paste the tables here", partial(files.new, kind)),
        ]
        for icon, text, note, slot in choices:
            button = _button(f" {text}", "card", slot)
            button.setIcon(theme.icon(icon, theme.current().accent))
            button.setIconSize(QSize(20, 20))
            button.setToolTip(tooltip(note))
            button.setAccessibleName(f"{kind.title}: {text}")
            cards.addWidget(button, 1)
        column.addSpacing(3)
        column.addLayout(cards)
        column.addSpacing(12)
        return column


def _heading(text: str, size: float) -> QLabel:
    label = plain_label(text)
    label.setFont(theme.scaled_font(size, bold=True))
    return label


def _button(text: str, style: str, slot: Callable[[], None]) -> QPushButton:
    button = QPushButton(menu_text(text))
    button.setObjectName(style)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    button.setAutoDefault(True)
    button.clicked.connect(lambda: slot())
    return button
