"""The list of all that needs the planner: faults, broken rules, unplaced things and notes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QTreeView

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.panels.remedies import RemedyList
from yardplanner.gui.text import tooltip
from yardplanner.planning.verdict import Subject
from yardplanner.solving.job import Options
from yardplanner.tables.faults import Fault

_ROOT = QModelIndex()


@dataclass(frozen=True)
class Entry:
    icon: str
    title: str
    text: str
    subject: Subject | None = None
    position: float | None = None
    fault: Fault | None = None


def entries(document: Document) -> Iterator[Entry]:
    review, result = document.review, document.result
    for fault in review.faults:
        text = f"{fault.problem[0].upper()}{fault.problem[1:]}. {fault.fix}"
        yield Entry("conflict", fault.place, text, fault=fault)
    if result is None:
        return
    verdict = result.verdict
    for broken in verdict.violations:
        yield Entry(
            "conflict", broken.rule.capitalize(), broken.reason, broken.subject, broken.time
        )
    if review.scenario.has_plan:
        yield from (Entry("unplaced", "Shortage", text) for text in result.shortages)
        yield from (Entry("unplaced", "Unplaced", u.reason, u.subject) for u in verdict.unplaced)
        if not review.problems:
            yield Entry(
                "good", "No conflicts", "Everything is placed, and no rule or lock is broken."
            )
    yield from (Entry("note", "Note", text) for text in verdict.warnings)


class _Model(QAbstractTableModel):
    def __init__(self, parent: Panel) -> None:
        super().__init__(parent)
        self.entries: list[Entry] = []

    def rowCount(self, parent: QModelIndex | QPersistentModelIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: QModelIndex | QPersistentModelIndex = _ROOT) -> int:
        return 2

    def data(
        self, index: QModelIndex | QPersistentModelIndex, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        entry, colours = self.entries[index.row()], theme.current()
        if role == Qt.ItemDataRole.DisplayRole:
            return entry.text if index.column() else entry.title
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(entry.text)
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0:
            tones = {"conflict": colours.danger, "unplaced": colours.warning, "good": colours.good}
            return theme.icon(entry.icon, tones.get(entry.icon, colours.muted))
        return None


class ConflictList(Panel):
    fault_chosen = Signal(object)

    def __init__(self, document: Document, options: Callable[[], Options]) -> None:
        super().__init__(document)
        self.remedies = RemedyList(document, options)
        self.model = _Model(self)
        self.view = QTreeView(headerHidden=True, rootIsDecorated=False, uniformRowHeights=True)
        self.view.setAccessibleName("Conflicts")
        self.view.setModel(self.model)
        self.view.setStyleSheet("QTreeView::item { padding: 3px 4px; }")
        self.view.setColumnWidth(0, 24 * self.fontMetrics().horizontalAdvance("0"))
        self.view.selectionModel().currentRowChanged.connect(self._point_at)
        self.view.clicked.connect(self._open)
        self.view.activated.connect(self._open)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view, 2)
        layout.addWidget(self.remedies, 1)
        self.setFocusProxy(self.view)

    def refresh(self) -> None:
        self.model.beginResetModel()
        self.model.entries = list(entries(self.document))
        self.model.endResetModel()
        self.remedies.setVisible(
            bool(self.document.review.problems) and self.document.scenario.has_plan
        )

    def follow_selection(self) -> None:
        selection, current = self.document.selection, self.view.currentIndex()
        rows = [
            row
            for row, entry in enumerate(self.model.entries)
            if selection and entry.subject == selection
        ]
        if rows and current.row() not in rows:
            self.view.setCurrentIndex(self.model.index(rows[0], 0))

    def _point_at(self, index: QModelIndex) -> None:
        if index.isValid() and self.view.hasFocus():
            self._reveal(self.model.entries[index.row()])

    def _reveal(self, entry: Entry) -> None:
        if entry.subject:
            self.document.select(entry.subject)
            self.document.reveal.emit(entry.subject, entry.position)

    def _open(self, index: QModelIndex) -> None:
        entry = self.model.entries[index.row()]
        self._reveal(entry)
        if entry.fault:
            self.fault_chosen.emit(entry.fault)
