"""For the selected problem: the remedies that have been tried and work, and locks that clash."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTreeWidgetItem, QVBoxLayout

from yardplanner.gui.document import Document
from yardplanner.gui.panels.listing import flat_list
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.study_runner import StudyRunner
from yardplanner.gui.text import plain_label, tooltip
from yardplanner.planning.assessment import Assessment
from yardplanner.planning.verdict import Subject, number_text
from yardplanner.solving.job import Options
from yardplanner.studies.clashes import clashing_locks
from yardplanner.studies.remedies import Remedy, remedies
from yardplanner.studies.trials import Trials


def _study(assessment: Assessment, subject: Subject, trials: Trials) -> Iterator[Remedy | str]:
    yield from remedies(assessment, subject, trials)
    if locks := clashing_locks(assessment.scenario, trials):
        named = assessment.scenario.schema.named_locks(locks)
        yield (
            f"No plan keeps {named}{' together' * (len(locks) > 1)} and places as much as without."
        )


class RemedyList(Panel):
    def __init__(self, document: Document, options: Callable[[], Options]) -> None:
        super().__init__(document)
        self._options, self._remedies, self._clash = options, list[Remedy](), ""
        self._about: tuple[object, Subject | None] = (None, None)
        self.runner = StudyRunner(self)
        self.runner.found.connect(self._add)
        self.runner.ended.connect(self._say)
        self.note = plain_label(name="muted", wrap=True)
        self.view = flat_list("Remedies")
        self.view.setColumnCount(2)
        self.view.itemActivated.connect(self._apply)
        self.apply = QPushButton("&Apply")
        self.apply.clicked.connect(self._apply)
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.note, 1)
        top.addWidget(self.apply)
        layout.setContentsMargins(8, 6, 8, 0)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        document.changed.connect(self.runner.cancel)

    def follow_selection(self) -> None:
        if self._about != (self.document.review, self.document.selection):
            self.refresh()

    def refresh(self) -> None:
        review, subject = self._about = self.document.review, self.document.selection
        self.runner.cancel()
        self._remedies, self._clash = [], ""
        self.view.clear()
        self.apply.setEnabled(False)
        self.note.setText("Select what is unplaced or in conflict to see remedies.")
        if (
            review.assessment
            and subject
            and subject in review.problems
            and review.scenario.has_plan
        ):
            self.runner.start(partial(_study, review.assessment, subject), self._options())
            self.note.setText(f"Trying remedies for {subject.name}…")

    def _add(self, found: Remedy | str) -> None:
        if isinstance(found, str):
            self._clash = found
            return
        self._remedies.append(found)
        left = f", {found.problems} left" if found.problems else ""
        item = QTreeWidgetItem(
            self.view, [found.label, f"gives {number_text(found.objective)}{left}"]
        )
        item.setToolTip(0, tooltip(found.label))
        item.setToolTip(1, "The objective of the plan that was found, and the problems left in it")
        self.view.setColumnWidth(0, self.view.viewport().width() * 2 // 3)
        self.view.setCurrentItem(self.view.currentItem() or item)
        self.apply.setEnabled(True)

    def _say(self, problem: str) -> None:
        outcome = (
            "Each of these has been tried, and works."
            if self._remedies
            else "No single remedy was found."
        )
        self.note.setText(problem or f"{self._clash} {outcome}".strip())

    def _apply(self) -> None:
        if (row := self.view.currentIndex().row()) >= 0:
            self.document.change(self._remedies[row].label, self._remedies[row].scenario)
