"""The strip of figures above the chart, with the state of the solve."""

from dataclasses import replace
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QProgressBar, QSizePolicy

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.solve_controller import SolveController
from yardplanner.gui.text import tooltip
from yardplanner.planning.verdict import Figure, signed_text
from yardplanner.tables.spelling import counted

_PROSPECTS = {
    True: "; no plan places more",
    False: "; more time may place more",
    None: "; Solve places what it can",
}


class FigureStrip(QFrame):
    def __init__(self, document: Document, solver: SolveController) -> None:
        super().__init__()
        self.setObjectName("strip")
        self._document, self._solver = document, solver
        self.figures: list[QLabel] = []
        self.status = QLabel(textFormat=Qt.TextFormat.RichText)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._progress = QProgressBar(textVisible=False, maximum=1000)
        self._progress.setFixedSize(110, 5)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 4, 12, 4)
        self._row.setSpacing(28)
        self._row.addWidget(self.status, 1)
        self._row.addWidget(self._progress)
        document.changed.connect(self._show_figures)
        solver.progressed.connect(self._show_status)

    def _show_figures(self) -> None:
        document, tiles = self._document, []
        if document.assessment and document.scenario.has_plan:
            verdict = document.assessment.verdict
            figures = [figure for figure in verdict.figures if figure.headline]
            tiles = [(f, self._change() if f == verdict.objective else "") for f in figures]
            note = "Your own decisions, which every solve keeps."
            tiles.append((Figure("locks", "Locks", len(document.scenario.locks), note=note), ""))
        while len(self.figures) < len(tiles):
            self.figures.append(QLabel(textFormat=Qt.TextFormat.RichText))
            self._row.insertWidget(len(self.figures) - 1, self.figures[-1])
        for index, label in enumerate(self.figures):
            label.setVisible(index < len(tiles))
        for label, (figure, change) in zip(self.figures, tiles, strict=False):
            label.setText(_tile(escape(figure.text), figure.label, theme.current().text, change))
            label.setToolTip(tooltip(figure.note))
        self._show_status()

    def _change(self) -> str:
        before, now, colours = (
            self._document.state.objective_before,
            self._document.review.objective,
            theme.current(),
        )
        if before is None or now is None or before == now:
            return ""
        colour = colours.good if now < before else colours.warning
        return f' <span style="color:{colour}">({signed_text(now - before)})</span>'

    def _show_status(self) -> None:
        solver = self._solver
        self._progress.setVisible(solver.running)
        if solver.running:
            self._progress.setValue(round(1000 * min(1.0, solver.elapsed / (solver.limit or 1))))
            title, detail = (
                f"Solving, {solver.elapsed:.0f} of {solver.limit:.0f} s",
                solver.step + self._bound_text(solver.bound),
            )
            self.status.setText(_tile(title, detail, theme.current().accent))
            return
        title, detail, colour = self._state()
        self.status.setText(_tile(title, detail, colour))
        self.status.setToolTip(tooltip(f"{title}: {detail}"))

    def _state(self) -> tuple[str, str, str]:
        document, result, colours = self._document, self._document.result, theme.current()
        if result is None:
            return (
                counted(len(document.review.faults), "fault") + " in the input",
                "Mend the marked cells to go on",
                colours.danger,
            )
        if not document.scenario.has_plan:
            return "No plan yet", "Press Solve", colours.muted
        if result.violations:
            return (
                counted(len(result.violations), "conflict"),
                "The solve could not mend them all"
                if document.state.proof
                else "Solve mends what it can",
                colours.danger,
            )
        solved = document.state.proof is not None
        moved = f", {counted(len(document.review.changes), 'change')}" * bool(
            document.review.changes
        )
        verb = "Ended after" if result.proof.cut_short else "Solved in"
        timing = f"{verb} {max(result.seconds, 0.1):.1f} s{moved}"
        if result.unplaced:
            least = _PROSPECTS[result.proof.fewest_unplaced]
            if result.proof.fewest_unplaced is None and result.bound == result.objective:
                least = "; no plan costs less"
            return (
                f"{len(result.unplaced)} unplaced",
                timing + least if solved else "Solve places what it can",
                colours.warning,
            )
        if result.status == "optimal":
            return "✓ Optimal", timing, colours.good
        return (
            "Valid plan",
            timing + self._bound_text(result.bound) if solved else "Solve may improve it",
            colours.text,
        )

    def _bound_text(self, bound: float | None) -> str:
        assessment = self._document.assessment
        if bound is None or assessment is None:
            return ""
        return f"; no plan is below {replace(assessment.verdict.objective, value=bound).text}"


def _tile(title: str, detail: str, colour: str, after: str = "") -> str:
    return (
        f'<big><b style="color:{colour}">{title}</b></big>{after}<br>'
        f'<span style="color:{theme.current().muted}">{escape(detail)}</span>'
    )
