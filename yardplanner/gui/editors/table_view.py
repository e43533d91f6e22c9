"""The one grid that gives every sheet copy, paste, clear and the removal of rows."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QInputDialog, QTableView

from yardplanner.gui import dialogs
from yardplanner.gui.dialogs import Button
from yardplanner.gui.document import Document
from yardplanner.gui.editors.cell_editors import CellDelegate
from yardplanner.gui.editors.clipboard import copy_cells, pasted_cells
from yardplanner.gui.editors.matrix_view import paste_matrix
from yardplanner.gui.editors.table_model import TableModel
from yardplanner.gui.subject_menu import popup_menu
from yardplanner.gui.text import menu_text
from yardplanner.planning.editing import orphans, remove_rows, rename_column, use_column_as
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.cells import Time
from yardplanner.tables.headers import find_header
from yardplanner.tables.spelling import counted
from yardplanner.tables.table import column_letters
from yardplanner.tables.values import Value


class TableView(QTableView):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document, self._name = document, name
        self.rows = TableModel(document, name)
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setItemDelegate(CellDelegate(document, self.rows, self))
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setResizeContentsPrecision(30)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._header_menu)
        self.setSortingEnabled(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add_actions()

    def _add_actions(self) -> None:
        locks = self._name == LOCKS
        for text, keys, slot in (
            ("Cu&t", "Ctrl+X", self._cut),
            ("&Copy", "Ctrl+C", self._copy),
            ("&Paste", "Ctrl+V", self._paste),
            ("&Add a row", "Ins", self.add_row),
            ("&Release the locks" if locks else "&Remove the rows", "Ctrl+Del", self.remove_rows),
        ):
            action = QAction(text, self)
            action.setShortcut(QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(slot)
            self.addAction(action)

    def fit_columns(self) -> None:
        letter = self.fontMetrics().horizontalAdvance("0")
        for number in range(self.rows.columnCount()):
            is_time = isinstance(self.rows.column(self.rows.index(0, number)).cell, Time)
            wanted = max(
                self.sizeHintForColumn(number), self.horizontalHeader().sectionSizeHint(number)
            )
            self.setColumnWidth(
                number,
                min(max(wanted + 2 * letter, (22 if is_time else 13) * letter), 100 * letter),
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QAbstractItemView.State.EditingState
        if event.key() == Qt.Key.Key_Delete:
            self._clear()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _selected(self) -> list[tuple[int, int]]:
        return [
            (i.row(), i.column()) for i in self.selectedIndexes() if not self.rows.is_new(i.row())
        ]

    def add_row(self) -> None:
        index = self.rows.index(self.rows.rowCount() - 1, 0)
        self.setFocus()
        self.setCurrentIndex(index)
        self.edit(index)

    def remove_rows(self) -> None:
        shown = {row for row, _ in self._selected()}
        if shown:
            rows = {self.rows.table_row(row) for row in shown}
            label = f"Remove {counted(len(rows), 'row')} from {self._name}"
            scenario = remove_rows(self._document.scenario, self._name, rows)
            for sheet, others in orphans(self._document.scenario, self._name, rows).items():
                text = f"Also remove {counted(len(others), 'row')} from {sheet}?"
                detail = (
                    "They name what you remove. If they stay, they are marked until you mend them."
                )
                answer = dialogs.ask(
                    self, text, detail, Button.Yes | Button.No | Button.Cancel, Button.Yes
                )
                if answer == Button.Cancel:
                    return
                scenario = remove_rows(scenario, sheet, others if answer == Button.Yes else ())
            self._document.change(label, scenario)
            self.setCurrentIndex(self.rows.index(min(*shown, self.rows.rowCount() - 1), 0))

    def _clear(self) -> None:
        """Delete empties cells, but removes locks and rows that are selected whole."""
        if self._name == LOCKS or self.selectionModel().selectedRows():
            self.remove_rows()
        else:
            self.rows.type(f"Clear cells in {self._name}", dict.fromkeys(self._selected()))

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _copy(self) -> None:
        cells = set(self._selected())
        rows, columns = sorted({row for row, _ in cells}), sorted({column for _, column in cells})
        if cells:
            copy_cells(
                [
                    [
                        self.rows.value(self.rows.index(r, c)) if (r, c) in cells else None
                        for c in columns
                    ]
                    for r in rows
                ]
            )

    def _paste(self) -> None:
        block, selected = pasted_cells(), self.selectedIndexes()
        if not block or (
            self.rows.sheet.matrix and paste_matrix(self, self._document, self.rows.sheet, block)
        ):
            return
        top = min((index.row() for index in selected), default=self.rows.rowCount() - 1)
        left = min((index.column() for index in selected), default=0)
        names = self._names_in_header(block[0])
        if names:
            block = block[1:]
        elif len(block) == len(block[0]) == 1 and self._selected():
            self.rows.type(f"Paste into {self._name}", dict.fromkeys(self._selected(), block[0][0]))
            return
        columns = self.rows.table.columns
        names = names or self._names_from(left, max(map(len, block)))
        new = [name for name in names.values() if name not in columns]
        places = {i: [*columns, *new].index(name) for i, name in names.items()}
        cells: dict[tuple[int, int], Value] = {
            (top + r, column): row[i]
            for r, row in enumerate(block)
            for i, column in places.items()
            if i < len(row)
        }
        self.rows.type(f"Paste {counted(len(block), 'row')} into {self._name}", cells, new)

    def _names_from(self, left: int, count: int) -> dict[int, str]:
        """Add columns for what reaches past the last, unless derived ones stand there."""
        columns = self.rows.table.columns
        names = [
            *columns,
            *(f"Column {column_letters(i)}" for i in range(len(columns), left + count)),
        ]
        kept = len(names) if self.rows.columnCount() == len(columns) else len(columns)
        return dict(enumerate(names[:kept][left : left + count]))

    def _names_in_header(self, first: list[str]) -> dict[int, str]:
        """If the pasted rows bring their header, each column goes where its name says."""
        sheet = self.rows.sheet
        header, usual = (
            find_header([first], sheet),
            ("", self._document.scenario.length_unit, "min"),
        )
        known = {
            name: i
            for name, i in header.columns.items()
            if header.units.get(name, "") in usual and name not in header.dates
        }
        if len(known) < min(2, len(first)):
            return {}
        names = {i: name.strip() or f"Column {column_letters(i)}" for i, name in enumerate(first)}
        names |= {i: name for name, i in known.items()}
        return {i: name for i, name in names.items() if name in sheet.names or name not in known}

    def _header_menu(self, point: QPoint) -> None:
        table, declared = self.rows.table, self.rows.sheet.names
        number = self.horizontalHeader().logicalIndexAt(point)
        empty = [name for name in declared if all(value is None for value in table.values(name))]
        if not len(declared) <= number < len(table.columns):
            return
        menu = popup_menu(self)
        for name in empty:
            menu.addAction(
                menu_text(f'Use this column as "{name}"'),
                partial(self._use_as, table.columns[number], name),
            )
        menu.addAction("&Rename this column…", partial(self._rename, table.columns[number]))
        menu.popup(self.horizontalHeader().mapToGlobal(point))

    def _rename(self, own: str) -> None:
        typed, given = QInputDialog.getText(self, "Rename the column", "New name:", text=own)
        name, sheet = typed.strip(), self.rows.sheet
        if not given or name in ("", own):
            return
        if name in self.rows.table.columns or find_header([[name]], sheet).columns:
            dialogs.tell(self, f'{self._name} has a column "{name}" already.')
            return
        scenario = rename_column(self._document.scenario, self._name, own, name)
        self._document.change(f"Rename the column {own}", scenario)

    def _use_as(self, own: str, declared: str) -> None:
        scenario = use_column_as(self._document.scenario, self._name, own, declared)
        self._document.change(f"Use {own} as {declared}", scenario)
