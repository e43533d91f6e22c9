"""A flat list with a column of notes and buttons beside it, as most tabs have."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QTreeWidget, QVBoxLayout, QWidget

from yardplanner.gui.text import plain_label


def flat_list(name: str, headings: list[str] | None = None) -> QTreeWidget:
    view = QTreeWidget()
    view.setRootIsDecorated(False)
    view.setUniformRowHeights(True)
    view.setHeaderHidden(headings is None)
    view.setAccessibleName(name)
    view.setHeaderLabels(headings or [""])
    return view


def fit_columns(view: QTreeWidget) -> None:
    for column in range(view.columnCount() - 1):
        view.resizeColumnToContents(column)
        view.setColumnWidth(column, view.columnWidth(column) + 18)


def side_note() -> QLabel:
    note = plain_label(name="muted", wrap=True)
    note.setAlignment(Qt.AlignmentFlag.AlignTop)
    note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return note


def lay_out(page: QWidget, main: QWidget, *side: QWidget) -> None:
    """The last at the side takes the room that is left."""
    column, row = QVBoxLayout(), QHBoxLayout(page)
    column.setContentsMargins(4, 8, 8, 4)
    for widget in side:
        widget.setFixedWidth(36 * page.fontMetrics().horizontalAdvance("0"))
        column.addWidget(widget, widget is side[-1])
    row.setContentsMargins(0, 0, 0, 0)
    row.addWidget(main, 1)
    row.addLayout(column)
    page.setFocusProxy(main)
