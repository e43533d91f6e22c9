"""The open scenario, with its undo history and the selection that all views share."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from yardplanner.gui.waiting import wait_for
from yardplanner.planning.assessment import Assessment, Edit
from yardplanner.planning.kind import YardKind
from yardplanner.planning.replanning import Change
from yardplanner.planning.result import Proof, Result
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.planning.timeline import Bar, Drag, Timeline
from yardplanner.planning.verdict import Subject
from yardplanner.tables.faults import Fault, InputError
from yardplanner.yards import KINDS

T = TypeVar("T")
_LARGE = 10_000
"""From so many rows on, an edit takes long enough to need a thread."""


class Review:
    """What the rule book makes of a scenario. Either `assessment` or `faults` is there."""

    def __init__(self, scenario: Scenario, earlier: Assessment | None = None) -> None:
        """`earlier` is the plan before the last solve, for the same input."""
        self.assessment: Assessment | None = None
        self.faults: tuple[Fault, ...] = ()
        try:
            self.assessment = KINDS[scenario.kind].assess(scenario)
        except InputError as error:
            self.faults = error.faults
        self.scenario = self.assessment.scenario if self.assessment else scenario
        self.timeline = self.assessment.timeline if self.assessment else Timeline()
        self.earlier = earlier if self.assessment else None
        self.changes: list[Change] = []
        if self.assessment and earlier:
            self.changes = list(self.assessment.replanning.changes(earlier.replanning))

    @cached_property
    def ghosts(self) -> tuple[Bar, ...]:
        """The first bar of each changed subject as it was, unless it is there still."""
        if not (self.earlier and self.changes):
            return ()
        old, new = (
            {b.subject: b for b in reversed(t.bars)} for t in (self.earlier.timeline, self.timeline)
        )
        pairs = ((old[c.subject], new.get(c.subject)) for c in self.changes if c.subject in old)
        return tuple(
            was
            for was, bar in pairs
            if not bar or (was.lane, was.start, was.end) != (bar.lane, bar.start, bar.end)
        )

    @cached_property
    def problems(self) -> dict[Subject, list[str]]:
        found = defaultdict(list)
        if self.assessment:
            verdict = self.assessment.verdict
            for subject, reason in (
                (p.subject, p.reason) for ps in (verdict.violations, verdict.unplaced) for p in ps
            ):
                found[subject].append(reason)
        return dict(found)

    @cached_property
    def movable(self) -> set[Subject]:
        """Those whose bars can change lanes."""
        return {bar.subject for bar in self.timeline.bars if Drag.LANE in bar.drag}

    @property
    def objective(self) -> float | None:
        """The objective, if the plan is whole and sound enough for it to be compared."""
        if self.assessment is None or self.problems:
            return None
        return self.assessment.verdict.objective.value


@dataclass(frozen=True)
class State:
    """One step of history. It holds values, never widgets."""

    scenario: Scenario
    proof: Proof | None = None
    objective_before: float | None = None
    earlier: Scenario | None = None


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another file has been opened; `changed` follows."""
    about_to_wait = Signal()
    """Events will be handled while a change is worked out, so no solve may bring another."""
    edited = Signal()
    """The planner has changed something, other than by undo."""
    said = Signal(str)
    """What an edit did besides, or nothing."""
    selected = Signal()
    reveal = Signal(object, object)
    """Asks the views to show a subject, or else a position on the axis."""

    def __init__(self, scenario: Scenario, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.source: Path | None = None
        self.selection: Subject | None = None
        self.review = Review(scenario)
        self.state = State(self.review.scenario)
        self._solve: tuple[int, State, Review] | None = None

    @property
    def scenario(self) -> Scenario:
        return self.state.scenario

    @property
    def kind(self) -> YardKind:
        return KINDS[self.scenario.kind]

    @property
    def assessment(self) -> Assessment | None:
        return self.review.assessment

    @property
    def result(self) -> Result | None:
        if self.assessment is None:
            return None
        return Result(self.scenario, self.assessment.verdict, self.state.proof or Proof())

    @property
    def can_solve(self) -> bool:
        return self.kind.can_solve(self.scenario, self.review.faults)

    def open(self, review: Review, source: Path | None) -> None:
        self.review, self.state = review, State(review.scenario)
        self.source, self.selection = source, None
        self.history.clear()
        self.replaced.emit()
        self.changed.emit()

    def perform(self, edit: Edit) -> None:
        before, old = self.review, self.scenario

        def work() -> Review | None:
            scenario = edit.apply()
            if scenario == old:
                return None
            same_plan = all(scenario.tables[name] is table for name, table in old.plan.items())
            scenario = self.kind.rename_uses(old, scenario)
            # A plan with conflicts is the planner's own work in hand, and is left as it is.
            if same_plan and not (before.assessment and before.assessment.verdict.violations):
                scenario = self.kind.follow_up(scenario)
            inputs = (name for name in old.tables if name != LOCKS and name not in old.plan)
            is_same = all(scenario.tables[name] is old.tables[name] for name in inputs)
            return Review(scenario, before.earlier if is_same else None)

        if review := self.work(work):
            is_same = review.scenario.tables == old.tables
            self._push(edit.label, review, self.state.proof if is_same else None, before.objective)
            self.said.emit(_released(old, review.scenario))
            if not is_same:
                self.edited.emit()

    def replace_with(self, label: str, scenario: Scenario) -> None:
        """Take a whole scenario as it is, which is no edit of this one."""
        self._push(label, self.work(lambda: Review(scenario)), None, self.review.objective)

    def _push(
        self,
        label: str,
        review: Review,
        proof: Proof | None,
        objective_before: float | None,
        solve: int = -1,
    ) -> None:
        state = State(
            review.scenario,
            proof,
            objective_before,
            review.earlier.scenario if review.earlier else None,
        )
        self.history.push(_Change(self, label, self.state, state, review, solve))

    def change(self, label: str, scenario: Scenario) -> None:
        self.perform(Edit(label, lambda: scenario))

    def work(self, work: Callable[[], T]) -> T:
        if sum(len(table.rows) for table in self.scenario.tables.values()) < _LARGE:
            return work()
        self.about_to_wait.emit()
        return wait_for(work)

    def take_plan(self, solve: int, review: Review, proof: Proof | None) -> None:
        """Show a plan from a solve. All the plans of one solve are one step of undo."""
        if self._solve is None or self._solve[0] != solve:
            self._solve = solve, self.state, self.review
        _, first, before = self._solve
        if self.state is first and review.scenario == self.scenario:
            self.show(
                replace(self.state, proof=proof, earlier=None),
                Review(self.scenario) if self.review.earlier else self.review,
            )
            self._solve = None
            return
        self._push("Solve", review, proof, before.objective, solve)

    def show(self, state: State, review: Review | None) -> None:
        def reviewed() -> Review:
            return Review(
                state.scenario, self.kind.assess(state.earlier) if state.earlier else None
            )

        self.state, self.review = state, review or self.work(reviewed)
        self.changed.emit()

    def select(self, subject: Subject | None, reveal: bool = False) -> None:
        if subject != self.selection:
            self.selection = subject
            self.selected.emit()
        if reveal and subject:
            self.reveal.emit(subject, None)


def _released(before: Scenario, after: Scenario) -> str:
    """Name the locks that are gone, unless their rows were only retyped."""
    old, new = before.locks, after.locks
    gone = [lock for lock in set(old) - set(new) if before.schema.lock_phrase(lock)]
    is_retyped = [lock.type for lock in old] == [lock.type for lock in new] and sum(
        a.subject != b.subject and a.value != b.value for a, b in zip(old, new, strict=True)
    ) == 0
    return (
        f"Released {before.schema.named_locks(sorted(gone, key=old.index))}."
        if gone and not is_retyped
        else ""
    )


class _Change(QUndoCommand):
    def __init__(
        self,
        document: Document,
        label: str,
        before: State,
        after: State,
        review: Review,
        solve: int = -1,
    ) -> None:
        super().__init__(label)
        self._document, self._before, self._after, self._solve = document, before, after, solve
        self._review: Review | None = review

    def redo(self) -> None:
        review, self._review = self._review, None
        self._document.show(self._after, review)

    def undo(self) -> None:
        self._document.show(self._before, None)

    def id(self) -> int:
        return self._solve

    def mergeWith(self, other: QUndoCommand, /) -> bool:
        assert isinstance(other, _Change)
        self._after = other._after
        return True
