"""How one train's cars reach its track, given when that track opens to it.

Trains meet only on their formation tracks and in the length on the mixing tracks. So each is
replayed alone, and the rule book, the drag preview and the solver all share the result.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass
from itertools import groupby

from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.yard import Train, Yard


@dataclass(frozen=True)
class Outcome:
    placed: tuple[int, ...]
    """The tick at which each group reaches the formation track."""
    pulls: tuple[range, ...]
    """The pull-backs that each group goes through, by index."""
    cost: int
    load: Mapping[int, float]
    """The length that the train has on the mixing tracks at the end of each period."""
    late: bool


@dataclass(frozen=True)
class Wait:
    """A block whose cars need a pull-back between two times."""

    block: str
    since: int
    until: int


class Forming:
    """The outcomes of a yard's trains, each worked out once.

    Time is cut into periods at each pull-back, and where a mixing track closes or reopens. Within
    a period the mixing load only grows, so its end is the only moment to check.
    """

    def __init__(self, yard: Yard) -> None:
        self.yard = yard
        closures = [
            time for track in yard.mixing_tracks for span in track.closures for time in span
        ]
        self.period_ends = sorted({*yard.pull_backs, *closures})
        self.capacities = [self._capacity(start) for start in (ticks.START, *self.period_ends)]
        self._pull_backs = [ticks.pull_back(time) for time in yard.pull_backs]
        self._roll_ins = [sorted({ticks.roll_in(g.roll_in) for g in t.groups}) for t in yard.trains]
        self._outcomes: dict[tuple[int, int, int], Outcome] = {}

    def _capacity(self, time: int) -> float:
        return sum(
            track.length
            for track in self.yard.mixing_tracks
            if not any(start <= time < end for start, end in track.closures)
        )

    def with_pull_backs(self, times: Iterable[int]) -> "Forming":
        """Return the forming with only some of its pull-backs, and its periods as they are."""
        fewer = copy(self)
        fewer._pull_backs, fewer._outcomes = [ticks.pull_back(time) for time in times], {}
        return fewer

    def opens(self, train: int, track: int, before: int | None, until: int = ticks.NEVER) -> int:
        """Return the tick from which the track is open to a train that follows `before`.

        Closures that start at `until` or later are left out.
        """
        trains = self.yard.trains
        tick = ticks.START if before is None else ticks.departure(trains[before].departure)
        for start, end in self.yard.tracks[track].closures:
            if start < trains[train].departure and start < until:
                tick = max(tick, ticks.reopening(end))
        return tick

    def deadline(self, train: int) -> int:
        """Return the last tick at which a car may reach the track."""
        departure = self.yard.trains[train].departure
        return min(ticks.roll_in(departure - self.yard.set_up), ticks.departure(departure))

    def outcome(self, train: int, opens: int) -> Outcome:
        roll_ins = self._roll_ins[train]
        missed = bisect_right(roll_ins, opens)
        if not roll_ins:
            too_late = opens >= ticks.departure(self.yard.trains[train].departure)
            return Outcome((), (), 0, {}, too_late)
        key = (train, missed, bisect_right(self._pull_backs, opens) if missed else 0)
        if key not in self._outcomes:
            self._outcomes[key] = self._replay(self.yard.trains[train], opens)
        return self._outcomes[key]

    def latest_opens(self, train: int) -> list[int]:
        """List, for each way to build the train in time, the last tick at which its track opens."""
        roll_ins = self._roll_ins[train]
        if not roll_ins:
            return [ticks.departure(self.yard.trains[train].departure) - 1]
        first, last = (
            bisect_right(self._pull_backs, t) for t in (roll_ins[0], self.deadline(train))
        )
        events = sorted([*roll_ins, *self._pull_backs[first:last]])
        in_time = bisect_left(events, True, key=lambda event: self.outcome(train, event - 1).late)
        return [event - 1 for event in events[:in_time]]

    def unmet_wait(self, train: int) -> Wait | None:
        """Find the pull-back that the standing order lacks, even on a track open from the start."""
        record, deadline = self.yard.trains[train], self.deadline(train)
        outcome = self.outcome(train, ticks.START)
        if not outcome.late or ticks.roll_in(record.groups[-1].roll_in) > deadline:
            return None
        placed = list(zip(record.groups, outcome.placed, strict=True))
        stuck = min((group for group, tick in placed if tick > deadline), key=lambda g: g.rank)
        since = max(ticks.time_of(tick) for group, tick in placed if group.rank < stuck.rank)
        return Wait(stuck.block, since, ticks.time_of(deadline))

    def _replay(self, train: Train, opens: int) -> Outcome:
        placed = self._placements(train, opens)
        pulls, cost = [], 0
        load: dict[int, float] = defaultdict(float)
        for group, tick in zip(train.groups, placed, strict=True):
            rolled = ticks.roll_in(group.roll_in)
            pulls.append(range(*(bisect_right(self._pull_backs, t) for t in (rolled, tick))))
            cost += group.cars * len(pulls[-1])
            if tick != rolled:
                first = bisect_right(self.period_ends, group.roll_in)
                for period in range(first, bisect_left(self.period_ends, ticks.time_of(tick)) + 1):
                    load[period] += group.length
        late = max(placed) > self.deadline(train.index)
        return Outcome(tuple(placed), tuple(pulls), cost, dict(load), late)

    def _placements(self, train: Train, opens: int) -> list[int]:
        """Send the train's batches over the hump. A late train is replayed as if it waited."""
        placed = [ticks.NEVER] * len(train.groups)
        off_track = Counter(group.rank for group in train.groups)

        def hump(batch: list[int], tick: int) -> list[int]:
            active = min(off_track) if tick > opens else None
            for index in batch:
                if train.groups[index].rank == active:
                    placed[index] = tick
                    off_track[active] -= 1
            if active is not None and not off_track[active]:
                del off_track[active]
            return [index for index in batch if placed[index] != tick]

        mixed: list[list[int]] = []
        now = opens
        arriving = groupby(range(len(placed)), lambda i: ticks.roll_in(train.groups[i].roll_in))
        for rolled, batch in [
            *((tick, list(batch)) for tick, batch in arriving),
            (ticks.NEVER, []),
        ]:
            pull = bisect_right(self._pull_backs, now)
            while mixed and pull < len(self._pull_backs) and self._pull_backs[pull] < rolled:
                mixed = [rest for old in mixed if (rest := hump(old, self._pull_backs[pull]))]
                pull += 1
            if batch and (rest := hump(batch, rolled)):
                mixed.append(rest)
            now = max(rolled, opens)
        return placed
