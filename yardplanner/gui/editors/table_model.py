"""One sheet of the document as a Qt model, sorted and filtered, with an empty row to type in."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.text import tooltip
from yardplanner.planning.assessment import Edit
from yardplanner.planning.editing import type_cells
from yardplanner.planning.schema import LOCKS, SETTINGS
from yardplanner.planning.verdict import Subject
from yardplanner.tables.cells import Anything, Length, Number
from yardplanner.tables.columns import Column
from yardplanner.tables.table import Row
from yardplanner.tables.values import Value, as_text

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_MEANING = Column("Meaning", Anything())


class TableModel(QAbstractTableModel):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document = document
        self.sheet = document.scenario.schema.sheets[name]
        self.table = document.scenario.tables[name]
        self._extra = (_MEANING,) if name in (SETTINGS, LOCKS) else self.sheet.derived
        self._derived: list[Row] = []
        self._faults: dict[tuple[int | None, str | None], str] = {}
        self._order: list[int] = []
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)
        self._filter = ""
        self._read()
        self._arrange()

    def _read(self) -> None:
        document, name = self._document, self.sheet.name
        self.table = document.scenario.tables[name]
        faults = (fault for fault in document.review.faults if fault.sheet == name)
        self._faults = {
            (f.row, f.column): f"{f.problem[0].upper()}{f.problem[1:]}.\n{f.fix}" for f in faults
        }
        if name == LOCKS:
            self._derived = [
                (document.scenario.schema.lock_phrase(lock),) for lock in document.scenario.locks
            ]
        elif name == SETTINGS:
            self._derived = [(self.sheet.column("Value", row).note,) for row in self.table.rows]
        elif self._extra:
            derived = document.assessment.derived(name) if document.assessment else {}
            self._derived = [
                derived.get(self.sheet.row_name(row), (None,) * len(self._extra))
                for row in self.table.rows
            ]

    def refresh(self) -> None:
        """Follow the document. Rows keep their places through an edit, even in a sorted table."""
        new = self._document.scenario.tables[self.sheet.name]
        added = range(len(self.table.rows), len(new.rows))
        if new.columns != self.table.columns or len(new.rows) < len(self.table.rows):
            self.beginResetModel()
            self._read()
            self._arrange()
            self.endResetModel()
            return
        if (
            added
        ):  # After the row to type in, which so becomes the first new row and keeps the cursor.
            self.beginInsertRows(_ROOT, len(self._order) + 1, len(self._order) + len(added))
        self._read()
        if added:
            self._order += added
            self.endInsertRows()
        self.dataChanged.emit(
            self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
        )
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)

    def _arrange(self) -> None:
        rows = range(len(self.table.rows))
        self._order = [r for r in rows if not self._filter or self._filter in self._search_text(r)]
        column, direction = self._sorting
        if 0 <= column < self.columnCount():
            descending = direction == Qt.SortOrder.DescendingOrder
            self._order.sort(key=lambda row: _sort_key(self._row(row)[column]), reverse=descending)

    def _row(self, row: int) -> Row:
        return self.table.rows[row] + (self._derived[row] if self._extra else ())

    def _search_text(self, row: int) -> str:
        return "\t".join(map(as_text, self._row(row))).casefold()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.set_filter(self._filter)

    def set_filter(self, text: str) -> None:
        self.beginResetModel()
        self._filter = text.strip().casefold()
        self._arrange()
        self.endResetModel()

    def table_row(self, shown: int) -> int:
        """Return a shown row's index in the table. Rows past the end are new ones."""
        beyond = shown - len(self._order)
        return self._order[shown] if beyond < 0 else len(self.table.rows) + beyond

    def shown_row(self, row: int) -> int | None:
        return self._order.index(row) if row in self._order else None

    def is_new(self, shown: int) -> bool:
        return shown >= len(self._order)

    def column(self, index: Index) -> Column:
        return self._column(
            index.column(), () if self.is_new(index.row()) else self._row(self._order[index.row()])
        )

    def _column(self, number: int, row: Row = ()) -> Column:
        stored = self.table.columns
        return (
            self.sheet.column(stored[number], row)
            if number < len(stored)
            else self._extra[number - len(stored)]
        )

    def value(self, index: Index) -> Value:
        return (
            None
            if self.is_new(index.row())
            else self._row(self._order[index.row()])[index.column()]
        )

    def subjects(self, shown: int) -> list[Subject]:
        """Return what a row is about: itself, then the rows that it names."""
        if self.is_new(shown):
            return []
        row = self.table.rows[self._order[shown]]
        columns = (
            (self.sheet.column(name, row), value)
            for name, value in zip(self.table.columns, row, strict=True)
        )
        named = [
            Subject(c.refers_to, value)
            for c, value in columns
            if c.refers_to and isinstance(value, str)
        ]
        return [Subject(self.sheet.name, self.sheet.row_name(row)), *named]

    def can_name(self, sheet: str) -> bool:
        return sheet == self.sheet.name or sheet in self.sheet.targets

    def type(
        self, label: str, cells: Mapping[tuple[int, int], Value], new_columns: Sequence[str] = ()
    ) -> None:
        """Enter values by shown row and column, as one step of undo."""
        stored = (*self.table.columns, *new_columns)
        typed = {
            (self.table_row(r), stored[c]): value
            for (r, c), value in cells.items()
            if c < len(stored)
        }
        edit = partial(type_cells, self._document.scenario, self.sheet.name, typed)
        self._document.perform(Edit(label, edit))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._order) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns) + len(self._extra)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return (
            flags | Qt.ItemFlag.ItemIsEditable
            if index.column() < len(self.table.columns)
            else flags
        )

    def fault(self, index: Index) -> str:
        if not self._faults or index.column() >= len(self.table.columns):
            return ""
        name = self.table.columns[index.column()]
        return self._faults.get((self.table_row(index.row()), name)) or self._heading_fault(name)

    def _heading_fault(self, name: str) -> str:
        fault = self._faults.get((None, name), "")
        has_own = len(self.table.columns) > len(self.sheet.columns)
        return f"{fault} Right-click a heading for that." if fault and has_own else fault

    def _is_proposed(self, index: Index) -> bool:
        copy, value = self.column(index).proposed_in, self.value(index)
        return bool(copy and value and self.table.cell(self._order[index.row()], copy) == value)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return as_text(self.value(index))
        if (
            role == Role.TextAlignmentRole
            and isinstance(self.column(index).cell, Number)
            and not self.sheet.variants
        ):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and index.column() >= len(self.table.columns):
            return QColor(theme.current().muted)
        if role == Role.FontRole and self._is_proposed(index):
            font = QFont()
            font.setItalic(True)
            return font
        if role == Role.ToolTipRole:
            proposal = (
                "A proposal. Type another time to make it yours."
                if self._is_proposed(index)
                else ""
            )
            text = as_text(self.value(index))
            return tooltip(self.fault(index) or proposal or (text if len(text) > 30 else ""))
        if role in (Role.BackgroundRole, Role.DecorationRole) and self.fault(index):
            colours = theme.current()
            return (
                QColor(colours.faulty)
                if role == Role.BackgroundRole
                else theme.icon("conflict", colours.danger)
            )
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        old = self.value(index)
        if value == as_text(old):
            return False
        label = f"Edit {self._column(index.column()).name} in {self.sheet.name}"
        self.type(label, {(index.row(), index.column()): completed(value, old)})
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole:
                return None
            return (
                "new" if self.is_new(section) else str(self.table.row_number(self._order[section]))
            )
        column = self._column(section)
        fault = self._heading_fault(column.name)
        if role == Role.DisplayRole:
            unit = self._document.scenario.length_unit if isinstance(column.cell, Length) else ""
            return f"{column.name} ({unit})" if unit else column.name
        if role == Role.DecorationRole and fault:
            return theme.icon("conflict", theme.current().danger)
        if role == Role.ToolTipRole:
            return tooltip(
                fault
                or column.note
                or ("" if column in self._extra else "A column of your own. It is kept as it is.")
            )
        return None


def completed(typed: str, old: Value) -> str:
    """A time of day alone keeps the cell's date."""
    is_time_alone = isinstance(old, datetime) and re.fullmatch(r"\s*\d\d?:\d\d\s*", typed)
    return f"{as_text(old)[:10]} {typed.strip()}" if is_time_alone else typed


def _sort_key(value: Value) -> tuple[int, Any]:
    """Numbers and times by value, and names so that R2 comes before R10."""
    if isinstance(value, int | float):
        return 0, value
    parts = re.split(r"(\d{1,18})", as_text(value).casefold())
    return 1 + (value is None), [int(part) if i % 2 else part for i, part in enumerate(parts)]
