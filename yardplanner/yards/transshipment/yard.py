"""A transshipment yard as frozen records, read from tables that have no faults.

Slots count from 0 here, and from 1 for the planner.
"""

import heapq
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.clock import MINUTE, to_seconds
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import NOW, SETTINGS
from yardplanner.yards.transshipment import schema
from yardplanner.yards.transshipment.schema import MOST_SLOTS


class Spot(NamedTuple):
    slot: int
    track: int


Plan = dict[int, Spot]
"""The spot of each placed train."""


@dataclass(frozen=True)
class Track:
    name: str
    to_storage: float
    from_storage: float
    to_track: tuple[float, ...]
    closures: tuple[range, ...]

    def is_closed(self, slot: int) -> bool:
        return any(slot in closure for closure in self.closures)


@dataclass(frozen=True)
class Train:
    name: str
    window: range
    sends: Mapping[int, int]
    receives: Mapping[int, int]


class Weights(NamedTuple):
    revisit: float
    split: float
    direct: float


@dataclass(frozen=True, eq=False)
class Yard:
    slots: int
    weights: Weights
    tracks: tuple[Track, ...]
    trains: tuple[Train, ...]
    timing: tuple[int, int] | None
    """When the first slot begins, and how long each lasts."""
    now: float | None
    """On the axis of slots."""

    @property
    def begun(self) -> int:
        """How many slots have."""
        return max(0, math.ceil(self.now or 0))

    @cached_property
    def train_index(self) -> dict[str, int]:
        return {train.name: index for index, train in enumerate(self.trains)}

    @cached_property
    def track_index(self) -> dict[str, int]:
        return {track.name: index for index, track in enumerate(self.tracks)}

    def begins(self, slot: int) -> int | None:
        return None if self.timing is None else self.timing[0] + slot * self.timing[1]


_YARDS: IdentityCache[Yard] = IdentityCache(3)


def read_yard(scenario: Scenario) -> Yard:
    names = (SETTINGS, *(sheet.name for sheet in schema.SCHEMA.inputs))
    return _YARDS.get([scenario.tables[name] for name in names], lambda: _read(scenario))


def _read(scenario: Scenario) -> Yard:
    tracks, trains = _tracks(scenario), _trains(scenario)
    start, length = (scenario.setting(s.name) for s in (schema.START, schema.SLOT_LENGTH))
    weights = (schema.REVISIT_WEIGHT, schema.SPLIT_WEIGHT, schema.DIRECT_WEIGHT)
    timing = (to_seconds(start), round(length * MINUTE) or 1) if start and length else None
    now = scenario.setting(NOW.name)
    if isinstance(now, int):
        now -= 0.5
    elif now is not None:
        now = timing and (to_seconds(now) - timing[0]) / timing[1]
    return Yard(
        scenario.setting(schema.SLOTS.name) or _fewest_slots(tracks, trains),
        Weights(*(scenario.setting(weight.name) for weight in weights)),
        tracks,
        trains,
        timing,
        now,
    )


def _tracks(scenario: Scenario) -> tuple[Track, ...]:
    rows, each = scenario.rows("Tracks"), scenario.setting(schema.TRACK_COST.name)
    given = {(r["From track"], r["To track"]): r["Cost"] for r in scenario.rows("Move costs")}
    closures = scenario.rows("Closures")
    tracks = []
    for index, row in enumerate(rows):
        name, usual = row["Track"], each * (index + 1)
        to_storage, from_storage = (
            usual if row[c] is None else row[c] for c in ("To storage", "From storage")
        )
        costs = tuple(
            given.get((name, other["Track"]), each * abs(index - i)) for i, other in enumerate(rows)
        )
        closed = tuple(range(c["From"] - 1, c["To"]) for c in closures if c["Track"] == name)
        tracks.append(Track(name, to_storage, from_storage, costs, closed))
    return tuple(tracks)


def _trains(scenario: Scenario) -> tuple[Train, ...]:
    rows, index = scenario.rows("Trains"), scenario.tables["Trains"].row_named
    sends, receives = ([Counter[int]() for _ in rows] for _ in range(2))
    for flow in scenario.rows("Containers"):
        source, target = index[flow["From"]], index[flow["To"]]
        if source != target and flow["Count"]:
            sends[source][target] += flow["Count"]
            receives[target][source] += flow["Count"]
    return tuple(
        Train(
            row["Train"],
            range((row["Earliest slot"] or 1) - 1, row["Latest slot"] or MOST_SLOTS),
            sends[i],
            receives[i],
        )
        for i, row in enumerate(rows)
    )


def _fewest_slots(tracks: Sequence[Track], trains: Sequence[Train]) -> int:
    """Serve the most urgent trains in each slot, until all are served that can be."""
    coming = sorted((train.window for train in trains), key=lambda window: -window.start)
    waiting: list[int] = []
    needed = -(-len(trains) // len(tracks)) if tracks else 1
    for slot in range(MOST_SLOTS):
        while coming and coming[-1].start <= slot:
            heapq.heappush(waiting, coming.pop().stop)
        while waiting and waiting[0] <= slot:
            heapq.heappop(waiting)
        if not (waiting or coming):
            break
        for _ in range(min(len(waiting), sum(not track.is_closed(slot) for track in tracks))):
            heapq.heappop(waiting)
            needed = max(needed, slot + 1)
    return min(max(needed, 1), MOST_SLOTS)


def read_plan(scenario: Scenario, yard: Yard) -> Plan:
    rows = (row for row in scenario.rows("Plan") if row["Slot"] and row["Track"])
    return {
        yard.train_index[r["Train"]]: Spot(r["Slot"] - 1, yard.track_index[r["Track"]])
        for r in rows
    }


def with_plan(scenario: Scenario, yard: Yard, plan: Plan) -> Scenario:
    """Write a row for every train, keeping what the planner's own columns hold."""
    rows = {
        train.name: {"Slot": plan[i].slot + 1, "Track": yard.tracks[plan[i].track].name}
        if i in plan
        else {"Slot": None, "Track": None}
        for i, train in enumerate(yard.trains)
    }
    return scenario.with_table(scenario.tables["Plan"].updated(rows))  # type: ignore[arg-type]
