"""Trains on tracks, with the mixing load that they cause and the effect of adding one."""

from bisect import bisect_left, insort
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from yardplanner.planning.schema import Lock
from yardplanner.yards.marshalling.forming import Forming, Outcome
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.yard import SLACK, Plan


class Obstacle(Enum):
    SHORT = auto()
    LOCKED = auto()
    LATE = auto()
    """The track opens too late for this train."""
    DELAYS_NEXT = auto()
    """The track would open too late for the train after it."""
    MIXING_FULL = auto()


@dataclass(frozen=True)
class Trial:
    """What putting an unplaced train on a track would do."""

    change: int
    before: int | None
    after: int | None
    opens: int
    obstacle: Obstacle | None = None
    locks: tuple[Lock, ...] = ()
    overflow: tuple[float, int] = (0.0, 0)
    """By how much the mixing tracks would overflow at worst, and in which period."""


class Layout:
    def __init__(self, forming: Forming, locks: Locks, plan: Plan | None = None) -> None:
        self.forming = forming
        self.yard = forming.yard
        self.locks = locks
        self.plan: Plan = {}
        self.rows: list[list[int]] = [[] for _ in self.yard.tracks]
        self.outcomes: dict[int, Outcome] = {}
        self.cost = 0
        self.load = [0.0] * len(forming.capacities)
        for train, track in sorted((plan or {}).items()):
            self.place(train, track)

    @property
    def unplaced(self) -> list[int]:
        return [train.index for train in self.yard.trains if train.index not in self.plan]

    @property
    def rank(self) -> tuple[int, int]:
        """Lower is better: first by trains unplaced, then by car pull-backs."""
        return len(self.yard.trains) - len(self.plan), self.cost

    def neighbours(self, train: int, track: int) -> tuple[int | None, int | None]:
        """Return the trains before and after this one on a track, whether it is there or not."""
        row = self.rows[track]
        place = bisect_left(row, train)
        following = place + (place < len(row) and row[place] == train)
        return row[place - 1] if place else None, row[following] if following < len(row) else None

    def before(self, train: int) -> int | None:
        return self.neighbours(train, self.plan[train])[0]

    def opens(self, train: int) -> int:
        return self.forming.opens(train, self.plan[train], self.before(train))

    def place(self, train: int, track: int) -> None:
        insort(self.rows[track], train)
        self.plan[train] = track
        self._replay(train)
        self._replay(self.neighbours(train, track)[1])

    def lift(self, train: int) -> None:
        track = self.plan.pop(train)
        self.rows[track].remove(train)
        self._count(self.outcomes.pop(train), -1)
        self._replay(self.neighbours(train, track)[1])

    def _replay(self, train: int | None) -> None:
        if train is not None:
            self.record(train, self.forming.outcome(train, self.opens(train)))

    def record(self, train: int, outcome: Outcome) -> None:
        if train in self.outcomes:
            self._count(self.outcomes[train], -1)
        self.outcomes[train] = outcome
        self._count(outcome, 1)

    def _count(self, outcome: Outcome, sign: int) -> None:
        self.cost += sign * outcome.cost
        for period, length in outcome.load.items():
            self.load[period] += sign * length

    def broken_locks(self, train: int) -> list[Lock]:
        track = self.plan[train]
        pairing = self.locks.against_pairing(train, self.before(train))
        return self.locks.against_track(train, track) + pairing

    def overflows(self) -> Iterator[int]:
        for period, capacity in enumerate(self.forming.capacities):
            if self.load[period] > capacity + SLACK:
                yield period

    def is_valid(self) -> bool:
        return next(self.overflows(), None) is None and not any(
            self.outcomes[train].late
            or not self.yard.trains[train].fits(self.yard.tracks[track])
            or self.broken_locks(train)
            for train, track in self.plan.items()
        )

    def trial(self, train: int, track: int, ignored: Collection[Lock] = ()) -> Trial:
        forming = self.forming
        before, after = self.neighbours(train, track)
        opens = forming.opens(train, track, before)
        own = forming.outcome(train, opens)
        change, added, delays_next = own.cost, [(own, 1)], False
        locks = self.locks.against_track(train, track) + self.locks.against_pairing(train, before)
        if after is not None:
            old, new = (
                self.outcomes[after],
                forming.outcome(after, forming.opens(after, track, train)),
            )
            change, delays_next = change + new.cost - old.cost, new.late and not old.late
            added += [(new, 1), (old, -1)]
            locks += self.locks.against_pairing(after, train)
        locks = [lock for lock in locks if lock not in ignored]
        overflow, obstacle = (0.0, 0), None
        if not self.yard.trains[train].fits(self.yard.tracks[track]):
            obstacle = Obstacle.SHORT
        elif own.late or delays_next:
            obstacle = Obstacle.LATE if own.late else Obstacle.DELAYS_NEXT
        elif locks:
            obstacle = Obstacle.LOCKED
        elif (overflow := self.overflow(added))[0] > SLACK:
            obstacle = Obstacle.MIXING_FULL
        return Trial(change, before, after, opens, obstacle, tuple(locks), overflow)

    def overflow(self, changes: list[tuple[Outcome, int]]) -> tuple[float, int]:
        """Return the worst excess, and its period, from adding and taking away these outcomes."""
        added: dict[int, float] = {}
        for outcome, sign in changes:
            for period, length in outcome.load.items():
                added[period] = added.get(period, 0.0) + sign * length
        capacities = self.forming.capacities
        excess = (
            (self.load[p] + more - capacities[p], p) for p, more in added.items() if more > SLACK
        )
        return max(excess, default=(0.0, 0))
