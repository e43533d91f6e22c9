"""All that the window and the exports may ask about one plan, whatever its kind."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from yardplanner.planning.clock import MINUTE, time_of_day, to_seconds
from yardplanner.planning.consists import StandingOrders
from yardplanner.planning.pairings import Pairings
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import NOW
from yardplanner.planning.timeline import Drag, Link, Timeline
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import Value

if TYPE_CHECKING:
    from yardplanner.planning.replanning import Replanning


@dataclass(frozen=True)
class Place:
    """A spot on the chart: a lane, and for a drag along the axis, the bar's new start."""

    lane: str
    start: float | None = None


@dataclass(frozen=True)
class Effect:
    """What moving something to a place would do."""

    change: float | None
    """The change in the objective; None where that has no meaning."""
    barrier: str = ""
    """The rule that it would break, in a word or two."""
    reason: str = ""
    word: str = ""
    """A word or two in place of the change, where only the move itself would tell that."""

    @classmethod
    def between(cls, before: Verdict, after: Verdict) -> "Effect":
        """Compare the whole plan before and after an edit."""
        known = {(violation.subject, violation.rule) for violation in before.violations}
        for violation in after.violations:
            if (violation.subject, violation.rule) not in known:
                return cls(None, violation.rule, violation.reason)
        return cls(round(after.objective.value - before.objective.value, 6))


_BEGUN = Effect(None, "begun", "It has begun. Move it only to record what really happened.")


@dataclass(frozen=True)
class Edit:
    """One thing that the planner can do, which is one step of undo."""

    label: str
    apply: Callable[[], Scenario]
    shortcut: str = ""
    button: str = ""
    """A word or two, if the inspector is to give it a button."""
    end: int | None = None
    """The end of its bar, 0 or 1, on whose tag a double-click does it."""


@dataclass(frozen=True)
class Alternative:
    label: str
    detail: str
    effect: Effect
    edit: Edit


@dataclass(frozen=True)
class Card:
    """What the inspector and tooltips say about a subject, as plain text."""

    title: str
    facts: tuple[tuple[str, str], ...] = ()
    remarks: tuple[str, ...] = ()
    links: tuple[Link, ...] = ()
    """Lines that the chart adds while the subject is selected."""
    shown_by: Subject | None = None
    """The bar that stands for the subject, if it has none of its own."""
    key: str = ""
    """What the lines mean."""


@dataclass(frozen=True)
class Report:
    """A work list for people."""

    table: Table
    note: str


@dataclass(frozen=True)
class Analysis:
    """A histogram from 0, and a list whose rows each lead to a subject."""

    histogram: str
    bin_width: float
    counts: tuple[int, ...]
    report: Report
    subjects: tuple[Subject, ...]


class Assessment(ABC):
    """A scenario whose input is sound, replayed by its kind's rule book."""

    _shifts: tuple[int, ...] = (-60, -20, 20, 60)
    """The minutes by which the alternatives move a bar along the axis."""

    def __init__(self, scenario: Scenario, verdict: Verdict) -> None:
        self.scenario = scenario
        self.verdict = verdict

    @cached_property
    def timeline(self) -> Timeline:
        return replace(self._timeline(), now=self.now)

    @property
    def now(self) -> float | None:
        """The setting Now as a position on the axis."""
        now = self.scenario.setting(NOW.name)
        return None if now is None else to_seconds(now)

    @cached_property
    def replanning(self) -> "Replanning":
        return self._replanning()

    @abstractmethod
    def _replanning(self) -> "Replanning": ...

    @cached_property
    def begun(self) -> Collection[Subject]:
        return () if self.now is None else self.replanning.begun()

    @abstractmethod
    def _timeline(self) -> Timeline: ...

    def alternatives(self, subject: Subject) -> list[Alternative]:
        """Rank what else could be decided for the subject, with no solve. The barred come last."""
        found = self._alternatives(subject)
        if subject in self.begun:
            found = (replace(other, effect=_BEGUN) for other in found)
        return sorted(found, key=lambda a: (a.effect.barrier, a.effect.word, a.effect.change or 0))

    def _alternatives(self, subject: Subject) -> Iterator[Alternative]:
        """Yield the other lanes that its bar could be put in, or some other times."""
        bar = next((bar for bar in self.timeline.bars if bar.subject == subject), None)
        places: list[tuple[str, str, Place]] = []
        if bar and Drag.LANE in bar.drag:
            lanes = (n for n in self.timeline.lanes if n.key != bar.lane and not n.pinned)
            places = [(lane.label, lane.detail, Place(lane.key)) for lane in lanes]
        elif bar and Drag.TIME in bar.drag:
            places = [
                (
                    f"{abs(m)} min {'later' if m > 0 else 'earlier'}",
                    time_of_day(start),
                    Place(bar.lane, start),
                )
                for m in self._shifts
                for start in [round(bar.start + m * MINUTE)]
            ]
        for label, detail, place in places:
            if (effect := self.effect(subject, place)) and (edit := self.move(subject, place)):
                yield Alternative(label, detail, effect, edit)

    @abstractmethod
    def card(self, subject: Subject) -> Card | None: ...

    @abstractmethod
    def effect(self, subject: Subject, place: Place) -> Effect | None:
        """Say what a move would do, with no solve; None if the subject cannot go there at all."""

    @abstractmethod
    def move(self, subject: Subject, place: Place) -> Edit | None:
        """Move the subject, even against a rule, and lock that decision."""

    @abstractmethod
    def edits(self, subject: Subject | None, place: Place | None = None) -> Sequence[Edit]:
        """List what can be done to a subject, else at a place, else to the whole plan."""

    @abstractmethod
    def reports(self) -> Sequence[Report]: ...

    def pair(self, subject: Subject, other: Subject) -> Edit | None:
        """Pair two subjects and lock the pairing."""
        return None

    def pair_effect(self, subject: Subject, other: Subject) -> Effect | None:
        """Say what `pair` would do, if that can be told."""
        return None

    def pairings(self) -> Pairings:
        return Pairings()

    def derived(self, sheet: str) -> Mapping[Value, Row]:
        """Return the sheet's derived columns, by the name of each row."""
        return {}

    def find(self, text: str) -> Sequence[Subject]:
        """Return the subjects that have this case-folded text in their names, but no bars."""
        return ()

    def analysis(self) -> Analysis | None:
        return None

    def standing_orders(self) -> StandingOrders | None:
        return None
