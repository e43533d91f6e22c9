"""A list of From, To and a number, edited as a matrix."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView, QWidget

from yardplanner.gui import dialogs, theme
from yardplanner.gui.document import Document
from yardplanner.gui.editors.clipboard import copy_cells, pasted_cells
from yardplanner.gui.editors.table_model import Index, Role
from yardplanner.gui.text import tooltip
from yardplanner.planning.verdict import Subject
from yardplanner.tables.columns import Sheet
from yardplanner.tables.grid import Grid
from yardplanner.tables.matrix import Pair, amounts, find_matrix, with_amounts
from yardplanner.tables.spelling import listed
from yardplanner.tables.values import BadCell, Value, as_text, is_blank

_ROOT = QModelIndex()


def _enter(document: Document, sheet: Sheet, label: str, typed: Mapping[Pair, Value]) -> None:
    scenario = document.scenario
    document.change(
        label, scenario.with_table(with_amounts(scenario.tables[sheet.name], sheet, typed))
    )


def paste_matrix(view: QWidget, document: Document, sheet: Sheet, block: list[list[str]]) -> bool:
    """Take pasted cells if they are a matrix with its names; say whether they were."""
    named = str(sheet.columns[0].refers_to)
    names, heads = (
        document.scenario.tables[named].row_named,
        [cell.strip() for cell in block[0][1:]],
    )
    is_square = len(heads) > 1 and heads == [row[0].strip() for row in block[1:] if row]
    matrix = find_matrix(Grid("", block), sheet, [*names, *heads * is_square])
    if matrix is None or block[matrix.header][matrix.corner].strip() in names:
        return False
    typed: dict[Pair, Value] = {entry[:2]: entry.raw for entry in matrix.entries}
    used = (name for pair, raw in typed.items() if not is_blank(raw) for name in pair)
    if unknown := [f'"{as_text(name)}"' for name in dict.fromkeys(used) if name not in names]:
        dialogs.tell(
            view,
            f"{named} does not have {listed(unknown, 'or')}.",
            "Nothing was pasted. Add the names there first, or correct them.",
        )
    else:
        _enter(document, sheet, f"Paste a matrix into {sheet.name}", typed)
    return True


class MatrixModel(QAbstractTableModel):
    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self._document, self._sheet = document, sheet
        self.names: list[Value] = []
        self.amounts: dict[Pair, Value] = {}

    def refresh(self) -> None:
        tables = self._document.scenario.tables
        names = [
            n
            for n in dict.fromkeys(r[0] for r in tables[str(self._sheet.columns[0].refers_to)].rows)
            if n
        ]
        self.amounts = amounts(tables[self._sheet.name])
        if names != self.names:
            self.beginResetModel()
            self.names = list(names)
            self.endResetModel()
        self.dataChanged.emit(self.index(0, 0), self.index(len(names) - 1, len(names) - 1))

    def pair(self, row: int, column: int) -> Pair:
        return self.names[row], self.names[column]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self.rowCount(parent)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        source, target = pair = self.pair(index.row(), index.column())
        value, colours = self.amounts.get(pair), theme.current()
        if role in (Role.DisplayRole, Role.EditRole):
            return as_text(value)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.BackgroundRole and isinstance(value, BadCell):
            return QColor(colours.faulty)
        if role == Role.BackgroundRole and (source == target or value is not None):
            return QColor(colours.line if source == target else colours.tint)
        if role == Role.ToolTipRole:
            fault = f"\nThis {value.problem}. {value.fix}" if isinstance(value, BadCell) else ""
            return tooltip(f"From {as_text(source)} to {as_text(target)}{fault}")
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.enter(f"Edit {self._sheet.name}", {self.pair(index.row(), index.column()): value})
        return True

    def enter(self, label: str, typed: Mapping[Pair, Value]) -> None:
        _enter(self._document, self._sheet, label, typed)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        side = "to" if orientation == Qt.Orientation.Horizontal else "from"
        return f"{side} {as_text(self.names[section])}" if role == Role.DisplayRole else None


class MatrixView(QTableView):
    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self._document, self._sheet = document, sheet
        self.cells = MatrixModel(document, sheet)
        self.cells.setParent(self)
        self.setModel(self.cells)
        self.setAccessibleName(f"{sheet.name} as a matrix")
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.selectionModel().currentRowChanged.connect(self._select)

    def refresh(self) -> None:
        self.cells.refresh()
        widths = (
            self.fontMetrics().horizontalAdvance(f"to {as_text(n)}") for n in self.cells.names
        )
        self.horizontalHeader().setDefaultSectionSize(min(max(widths, default=0), 160) + 24)

    def _select(self, index: QModelIndex) -> None:
        if index.isValid() and self.hasFocus():
            name = as_text(self.cells.names[index.row()])
            self._document.select(Subject(str(self._sheet.columns[0].refers_to), name), reveal=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        elif event.key() == Qt.Key.Key_Delete:
            pairs = (self.cells.pair(i.row(), i.column()) for i in self.selectedIndexes())
            self.cells.enter(f"Clear cells in {self._sheet.name}", dict.fromkeys(pairs))
        else:
            super().keyPressEvent(event)

    def _copy(self) -> None:
        """The whole matrix goes with its names."""
        cells, selected = self.cells, self.selectedIndexes()
        rows, columns = (
            sorted({at(i) for i in selected}) for at in (QModelIndex.row, QModelIndex.column)
        )
        block = [[cells.amounts.get(cells.pair(row, column)) for column in columns] for row in rows]
        if len(selected) == len(cells.names) ** 2:
            block = [
                [None, *cells.names],
                *([n, *row] for n, row in zip(cells.names, block, strict=True)),
            ]
        copy_cells(block)

    def _paste(self) -> None:
        block, selected, cells = pasted_cells(), self.selectedIndexes(), self.cells
        if not block or paste_matrix(self, self._document, self._sheet, block):
            return
        top, left = min(((i.row(), i.column()) for i in selected), default=(0, 0))
        if max(top + len(block), left + max(map(len, block))) > len(cells.names):
            fix = "Choose the first cell again, or copy the matrix with its names."
            dialogs.tell(self, "The pasted cells reach past the edge of the matrix.", fix)
            return
        typed: dict[Pair, Value] = {
            cells.pair(top + row, left + column): text
            for row, texts in enumerate(block)
            for column, text in enumerate(texts)
        }
        cells.enter(f"Paste into {self._sheet.name}", typed)
