"""A kind's own analysis of the plan: a histogram, and a list that leads to the chart."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QTreeView, QVBoxLayout

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.text import plain_label, tooltip
from yardplanner.planning.verdict import Subject
from yardplanner.tables.table import Table
from yardplanner.tables.values import as_text

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    table = Table("", ())

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return (
            as_text(self.table.rows[index.row()][index.column()])
            if role == Qt.ItemDataRole.DisplayRole
            else None
        )

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        return self.table.columns[section] if role == Qt.ItemDataRole.DisplayRole else None


class AnalysisPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._subjects: tuple[Subject, ...] = ()
        self.plot = pg.PlotWidget(enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.bars = pg.BarGraphItem(x0=[0], width=1, height=[0])
        self.plot.addItem(self.bars)
        self._title, self._summary = plain_label(name="muted"), plain_label(name="muted")
        self._summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.model = _Model(self)
        self.view = QTreeView(rootIsDecorated=False, uniformRowHeights=True)
        self.view.setModel(self.model)
        self.view.selectionModel().currentRowChanged.connect(self._point_at)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 4, 0, 0)
        for label, widget, stretch in ((self._title, self.plot, 2), (self._summary, self.view, 3)):
            column = QVBoxLayout()
            column.setSpacing(2)
            column.addWidget(label)
            column.addWidget(widget)
            layout.addLayout(column, stretch)
        self.setFocusProxy(self.view)

    def refresh(self) -> None:
        analysis = self.document.assessment.analysis() if self.document.assessment else None
        self.setEnabled(analysis is not None)
        if analysis is None:
            return
        colours, width, counts = theme.current(), analysis.bin_width, analysis.counts or (0,)
        self.plot.setBackground(colours.base)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setTextPen(colours.muted)
            self.plot.getAxis(side).setPen(colours.line)
        starts = [index * width for index in range(len(counts))]
        self.bars.setOpts(
            x0=starts, width=width, height=counts, brush=colours.accent, pen=colours.base
        )
        self.plot.setRange(
            xRange=(0, width * len(counts)), yRange=(0, 1.08 * max(1, *counts)), padding=0.01
        )
        self._title.setText(analysis.histogram)
        self._summary.setText(f"{analysis.report.table.name}: {analysis.report.note}")
        self._summary.setToolTip(tooltip(self._summary.text()))
        self.model.beginResetModel()
        self.model.table, self._subjects = analysis.report.table, analysis.subjects
        self.model.endResetModel()
        for column in range(self.model.columnCount() - 1):
            self.view.setColumnWidth(column, self.view.sizeHintForColumn(column) + 40)

    def _point_at(self, index: QModelIndex) -> None:
        if index.isValid() and self.view.hasFocus():
            self.document.select(self._subjects[index.row()], reveal=True)
