"""A sweep: solved in the background, and plotted as its results come."""

from collections.abc import Callable
from functools import partial
from html import escape

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTreeWidgetItem,
    QVBoxLayout,
)

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.panels.listing import fit_columns, flat_list
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.study_runner import StudyRunner
from yardplanner.gui.text import plain_label, tooltip
from yardplanner.gui.what_if.variants import keep_as_variant
from yardplanner.planning.verdict import number_text
from yardplanner.solving.job import Options
from yardplanner.studies import sweeps
from yardplanner.studies.sweeps import Point, Variable
from yardplanner.tables.faults import InputError


class SweepPanel(Panel):
    def __init__(self, document: Document, options: Callable[[], Options]) -> None:
        super().__init__(document)
        self._options, self._variables, self._varied = options, list[Variable](), ""
        self.points, self._count = list[Point](), 0
        self.runner = StudyRunner(self)
        self.runner.found.connect(self._add)
        self.runner.ended.connect(self._end)
        self.what, self.figure, self.values = QComboBox(), QComboBox(), QLineEdit()
        self.values.setToolTip('Such as "2, 3, 4", or from 40 to 60 in steps of 5: "40..60/5"')
        self.run, self.keep = QPushButton("&Run"), QPushButton("&Keep as a variant…")
        self.note = plain_label(name="muted", wrap=True)
        self.view = flat_list("Results", ["Value", "Figure", "Plan"])
        self.plot: pg.PlotWidget | None = None
        self.what.currentIndexChanged.connect(self._propose_values)
        self.figure.currentIndexChanged.connect(self._show_points)
        self.values.returnPressed.connect(self._start_or_stop)
        self.run.clicked.connect(self._start_or_stop)
        self.keep.clicked.connect(self._keep)
        self._lay_out()
        document.replaced.connect(self._forget)

    def _lay_out(self) -> None:
        row, self._below, side, layout = (
            QHBoxLayout(),
            QHBoxLayout(),
            QVBoxLayout(),
            QVBoxLayout(self),
        )
        for text, widget in (
            ("V&ary", self.what),
            ("&over", self.values),
            ("and &show", self.figure),
        ):
            row.addWidget(label := plain_label(text))
            label.setBuddy(widget)
            row.addWidget(widget, 1)
        row.addWidget(self.run)
        row.addWidget(self.keep)
        side.addWidget(self.view, 1)
        side.addWidget(self.note)
        self._below.addLayout(side, 1)
        layout.setContentsMargins(8, 6, 8, 4)
        layout.addLayout(row)
        layout.addLayout(self._below, 1)
        self.setFocusProxy(self.what)

    def refresh(self) -> None:
        assessment = self.document.assessment
        self.run.setEnabled(assessment is not None or self.runner.running)
        if assessment is None:
            return
        if self.plot is None:
            self.plot = pg.PlotWidget(enableMenu=False)
            self.plot.setMouseEnabled(False, False)
            self.plot.hideButtons()
            self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._below.insertWidget(0, self.plot, 2)
        self._variables, verdict = sweeps.variables(assessment.scenario), assessment.verdict
        figures = list(
            dict.fromkeys(figure.label for figure in (verdict.objective, *verdict.figures))
        )
        for box, names in ((self.what, [v.label for v in self._variables]), (self.figure, figures)):
            if names != [box.itemText(index) for index in range(box.count())]:
                box.clear()
                box.addItems(names)
        self._show_points()

    def _forget(self) -> None:
        self.runner.cancel()
        self.points, self._varied = [], ""
        self.what.clear()
        self.figure.clear()
        self._end("")
        self._show_points()

    def _propose_values(self, index: int) -> None:
        self.values.setText(
            ", ".join(f"{value:g}" for value in self._variables[index].usual) if index >= 0 else ""
        )

    def _start_or_stop(self) -> None:
        if self.runner.running:
            self.runner.cancel()
            self._end("Stopped.")
            return
        try:
            values = sweeps.read_values(self.values.text())
        except InputError as error:
            self.note.setText(str(error))
            return
        variable = self._variables[self.what.currentIndex()]
        self.points, self._count, self._varied = [], len(values), variable.label
        self.runner.start(
            partial(sweeps.sweep, self.document.scenario, variable, values), self._options()
        )
        self.run.setText("S&top")
        self._show_points()

    def _add(self, point: Point) -> None:
        self.points.append(point)
        self._show_points()

    def _end(self, problem: str) -> None:
        self.run.setText("&Run")
        self.note.setText(
            problem or "Crosses are plans that are incomplete or break a rule." * bool(self.points)
        )

    def _show_points(self) -> None:
        self.view.clear()
        plotted = []
        for point in self.points:
            figures = point.result.verdict.figures if point.result else ()
            value = next((f.value for f in figures if f.label == self.figure.currentText()), None)
            state = point.problem
            if point.result and value is not None:
                state = (
                    f"{len(point.result.unplaced)} unplaced"
                    if point.result.unplaced
                    else point.result.status
                )
                plotted.append((point.value, value, state in ("optimal", "feasible")))
            item = QTreeWidgetItem(
                self.view, [f"{point.value:g}", "" if value is None else number_text(value), state]
            )
            item.setToolTip(2, tooltip(state))
            self.view.setCurrentItem(item)
        fit_columns(self.view)
        self.keep.setEnabled(bool(plotted))
        if self.runner.running:
            self.note.setText(
                f"Solving {min(len(self.points) + 1, self._count)} of {self._count}, "
                "each within the time limit…"
            )
        self._draw(sorted(plotted))

    def _draw(self, plotted: list[tuple[float, float, bool]]) -> None:
        if self.plot is None:
            return
        colours = theme.current()
        self.plot.clear()
        self.plot.setBackground(colours.base)
        self.plot.showGrid(True, True, 0.15)
        for side, label in (("bottom", self._varied), ("left", self.figure.currentText())):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setTextPen(colours.muted)
            axis.setLabel(escape(label))
        for is_whole, symbol, colour in ((True, "o", colours.accent), (False, "x", colours.danger)):
            if some := [point for point in plotted if point[2] == is_whole]:
                xs, ys, _ = zip(*some, strict=True)
                pen = pg.mkPen(colour, width=2) if is_whole else None
                self.plot.plot(
                    xs,
                    ys,
                    pen=pen,
                    symbol=symbol,
                    symbolBrush=colour,
                    symbolPen=None,
                    antialias=True,
                )

    def _keep(self) -> None:
        point = self.points[self.view.currentIndex().row()]
        if point.result:
            keep_as_variant(
                self, self.document, point.result.scenario, f"{self._varied} {point.value:g}"
            )
