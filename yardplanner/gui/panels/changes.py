"""What the last solve changed, and taking one change back."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QPushButton, QTreeWidgetItem

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.panels.listing import fit_columns, flat_list, lay_out, side_note
from yardplanner.gui.panels.panel import Panel
from yardplanner.planning.replanning import Change
from yardplanner.planning.verdict import signed_text
from yardplanner.tables.spelling import counted

_MOST = 2000


class ChangeList(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.view = flat_list(
            "Changes", ["What", "Was", "Is", "Its own cost", "It had to change, since"]
        )
        self.view.currentItemChanged.connect(self._point_at)
        self.view.itemActivated.connect(self._take_back)
        self.take_back = QPushButton("Take &back and lock")
        self.take_back.clicked.connect(self._take_back)
        self.note = side_note()
        lay_out(self, self.view, self.take_back, self.note)

    @property
    def _current(self) -> Change | None:
        row = self.view.currentIndex().row()
        return self.document.review.changes[row] if row >= 0 else None

    def refresh(self) -> None:
        review, colours = self.document.review, theme.current()
        self.view.clear()
        broken = review.earlier.verdict.violations if review.earlier else ()
        forced = {violation.subject: violation.reason for violation in reversed(broken)}
        for change in review.changes[:_MOST]:
            cost = (
                signed_text(change.cost) if change.cost else "" if change.cost is None else "same"
            )
            item = QTreeWidgetItem(
                self.view,
                [change.name, change.before, change.after, cost, forced.get(change.subject, "")],
            )
            item.setForeground(
                3, QColor(colours.warning if (change.cost or 0) > 0 else colours.good)
            )
        fit_columns(self.view)
        self.take_back.setEnabled(False)
        text = "After a solve, this lists what it changed in the plan before."
        if review.earlier and review.assessment:
            old, new = review.earlier.verdict.objective, review.assessment.verdict.objective
            text = (
                f"{counted(len(review.changes), 'change')} since before the last solve. "
                f"{new.label}: {old.text} then, "
                f'{new.text} now. The setting "Change cost" trades cost for fewer changes.'
            )
        self.note.setText(text)
        self.follow_selection()

    def follow_selection(self) -> None:
        subjects = [change.subject for change in self.document.review.changes[:_MOST]]
        if (selection := self.document.selection) and selection in subjects:
            self.view.setCurrentIndex(self.view.model().index(subjects.index(selection), 0))

    def _point_at(self, item: QTreeWidgetItem | None) -> None:
        change = self._current if item else None
        self.take_back.setEnabled(bool(change and change.take_back))
        if change and self.view.hasFocus():
            self.document.select(change.subject, reveal=True)

    def _take_back(self) -> None:
        if (change := self._current) and change.take_back:
            before = self.document.review.problems
            self.document.perform(change.take_back)
            if change.subject not in before and (
                now := self.document.review.problems.get(change.subject)
            ):
                self.document.said.emit(f"{now[0]} Solve again, or undo.")
