"""What each kind must tell so that its plan can be changed all day: see `Assessment.replanning`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple, Self

from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import to_seconds
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import NOW, Lock
from yardplanner.planning.verdict import Subject, Verdict

UNPLACED = "unplaced"


@dataclass(frozen=True)
class Change:
    """One decision of an earlier plan that a later one makes otherwise."""

    subject: Subject
    name: str
    before: str
    after: str
    cost: float | None
    """By how much the subject's own share of the objective has changed."""
    take_back: Edit | None
    """Decide it as before, and lock that."""
    left: Collection[Hashable] = ()
    taken: Collection[Hashable] = ()
    """What it has given up, and what it uses now: a change that took what it left is in its way."""


class Delay(NamedTuple):
    train: str
    apply: Callable[[int], Scenario]
    """Takes minutes or, where the axis has slots, slots."""


class Piece(NamedTuple):
    subject: Subject
    label: str
    length: float
    colour: int | None


class TrackState(NamedTuple):
    name: str
    length: float
    pieces: tuple[Piece, ...]
    is_closed: bool = False
    from_right: bool = False
    """Whether the pieces, which go from left to right, stand at the right end."""


class Replanning(ABC):
    """`earlier` is always another plan for the same input."""

    unit = ""
    """Of the lengths in `tracks_at`, if they are not in the scenario's length unit."""

    def __init__(self, scenario: Scenario, verdict: Verdict) -> None:
        self.scenario, self.verdict = scenario, verdict

    @abstractmethod
    def changes(self, earlier: Self) -> Iterator[Change]: ...

    def reverted(self, earlier: Self, subjects: Collection[Subject]) -> Scenario | None:
        """Undo some changes, with no lock. None in a kind where they cannot be undone apart."""
        return None

    def shortfall(self) -> tuple[float, ...]:
        """Return what counts before the objective, most important first."""
        locked, unplaced = {lock.subject for lock in self.scenario.locks}, self.verdict.unplaced
        return (
            len(self.verdict.violations),
            len(unplaced),
            sum(u.subject.name in locked for u in unplaced),
        )

    def ties(self) -> tuple[float, ...]:
        """Return what counts after the objective."""
        return ()

    @abstractmethod
    def begun(self) -> Collection[Subject]:
        """Return what is under way or over by the setting Now."""

    def past_locks(self) -> Iterable[Lock]:
        """Return the locks with which a solve leaves the past alone."""
        return ()

    def with_past(self, earlier: Self) -> Scenario:
        """Put back what had begun, where a solve left it out because it now breaks a rule."""
        begun = earlier.begun()
        lost = [
            c.subject for c in self.changes(earlier) if c.after == UNPLACED and c.subject in begun
        ]
        return (self.reverted(earlier, lost) if lost else None) or self.scenario

    @abstractmethod
    def delays(self, subject: Subject) -> Iterator[Delay]:
        """Yield the trains that the subject stands for, each with how to make it later."""

    def relaxations(self, subject: Subject) -> Iterator[Edit]:
        """Yield changes of the input that may help a subject. Each is tried before it is shown."""
        yield from ()

    @abstractmethod
    def tracks_at(self, position: float) -> Iterator[TrackState]:
        """Yield what stands on each track at a position on the axis."""


def now_of(scenario: Scenario) -> int | None:
    now = scenario.setting(NOW.name)
    return to_seconds(now) if isinstance(now, datetime) else None


def is_within(time: float, spans: Iterable[tuple[int, int]]) -> bool:
    return any(start <= time < end for start, end in spans)


def timetable_delay(scenario: Scenario, subject: Subject, *columns: str) -> Delay:
    """Return the delay that moves these times of a train's row."""

    def apply(minutes: int) -> Scenario:
        table = scenario.tables[subject.sheet]
        row = table.row_named[subject.name]
        times = {(row, column): table.cell(row, column) for column in columns}
        later = {
            k: t + timedelta(minutes=minutes) for k, t in times.items() if isinstance(t, datetime)
        }
        return scenario.with_table(table.with_cells(later))

    return Delay(subject.name, apply)


def setting_change(scenario: Scenario, name: str, value: float) -> Edit:
    return Edit(f'Set "{name}" to {value:g}', partial(scenario.with_setting, name, value))
