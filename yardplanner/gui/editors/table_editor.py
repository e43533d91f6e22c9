"""A sheet's tab: the grid with its filter and buttons, sharing the selection with the chart."""

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
)

from yardplanner.gui.document import Document
from yardplanner.gui.editors.matrix_view import MatrixView
from yardplanner.gui.editors.table_view import TableView
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.text import plain_label
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.faults import Fault


class TableEditor(Panel):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document)
        self.view = TableView(document, name)
        self.filter = QLineEdit(
            placeholderText="Filter the rows (Ctrl+Shift+L)", clearButtonEnabled=True
        )
        self.filter.textChanged.connect(self.view.rows.set_filter)
        self.filter.returnPressed.connect(self.view.setFocus)
        QShortcut(QKeySequence("Ctrl+Shift+L"), self).activated.connect(self.filter.setFocus)
        self.add = QPushButton("Add a row")
        self.add.clicked.connect(self.view.add_row)
        self.remove = QPushButton("Release" if name == LOCKS else "Remove rows")
        self.remove.clicked.connect(self.view.remove_rows)
        self.matrix = MatrixView(document, self.view.rows.sheet)
        self._as_matrix = QCheckBox("Show as a &matrix")
        self._as_matrix.toggled.connect(self._show_matrix)
        self._note = plain_label(name="muted", wrap=True)
        self._note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.filter.setFixedWidth(max(250, 2 * self.remove.sizeHint().width() + 8))
        buttons, side, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        buttons.addWidget(self.add)
        buttons.addWidget(self.remove)
        side.setContentsMargins(4, 8, 8, 4)
        side.addWidget(self.filter)
        side.addLayout(buttons)
        side.addWidget(self._as_matrix)
        side.addWidget(self._note, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.matrix, 1)
        layout.addLayout(side)
        self._as_matrix.setVisible(bool(self.view.rows.sheet.matrix))
        self.matrix.hide()
        self.setFocusProxy(self.view)
        self._fitted: tuple[int, bool] | None = None
        self._following = False
        self.view.selectionModel().currentChanged.connect(self._current_changed)

    def _show_matrix(self, is_matrix: bool) -> None:
        self.matrix.setVisible(is_matrix)
        for widget in (self.view, self.add, self.remove):
            widget.setVisible(not is_matrix)
        self.filter.setEnabled(not is_matrix)
        self.setFocusProxy(self.matrix if is_matrix else self.view)
        self.refresh()

    def refresh(self) -> None:
        if self._as_matrix.isChecked():
            self.matrix.refresh()
        rows = self.view.rows
        rows.refresh()
        if self._fitted != (shape := (rows.columnCount(), bool(rows.table.rows))):
            self._fitted = shape
            self.view.fit_columns()
        self._explain(self.view.currentIndex())

    def _explain(self, index: QModelIndex) -> None:
        """Say what is wrong with the current cell, or else what it is for."""
        rows = self.view.rows
        text = rows.fault(index) or rows.column(index).note if index.isValid() else ""
        self._note.setText(text or rows.sheet.note)

    def _current_changed(self, index: QModelIndex, before: QModelIndex) -> None:
        self._explain(index)
        assessment = self.document.assessment
        if (
            self._following
            or assessment is None
            or not index.isValid()
            or index.row() == before.row()
        ):
            return
        subjects = self.view.rows.subjects(index.row())
        known = [subject for subject in subjects if assessment.card(subject)]
        movable = [subject for subject in known if subject in self.document.review.movable]
        if known:
            self.document.select((movable or known)[0], reveal=True)

    def follow_selection(self) -> None:
        rows, selection, current = self.view.rows, self.document.selection, self.view.currentIndex()
        if selection is None or (current.isValid() and selection in rows.subjects(current.row())):
            return
        about = (row for row in range(rows.rowCount()) if selection in rows.subjects(row))
        if rows.can_name(selection.sheet) and (row := next(about, None)) is not None:
            self._following = True
            flags = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.view.selectionModel().setCurrentIndex(rows.index(row, 0), flags)
            # Once it is laid out: a table that is only now being shown has no height yet.
            QTimer.singleShot(0, self.view, lambda: self.view.scrollTo(self.view.currentIndex()))
            self._following = False

    def show_fault(self, fault: Fault) -> None:
        self.filter.clear()
        self._as_matrix.setChecked(False)
        rows = self.view.rows
        row = rows.shown_row(fault.row or 0) or 0
        self.view.setCurrentIndex(
            rows.index(row, rows.table.columns.index(fault.column) if fault.column else 0)
        )
        self.view.scrollTo(self.view.currentIndex())
        self.view.setFocus()
