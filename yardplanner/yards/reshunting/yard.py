"""A re-shunting yard as frozen records, read from tables that have no faults."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from yardplanner.planning import freight
from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.clock import MINUTE, to_seconds
from yardplanner.planning.replanning import now_of
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import SETTINGS, closures_by_track
from yardplanner.yards.reshunting import schema

Span = tuple[int, int]


@dataclass(frozen=True)
class Track:
    name: str
    closures: tuple[Span, ...]
    """Apart from each other, and in order."""


@dataclass(frozen=True)
class Group:
    name: str
    inbound: int
    outbound: int
    cars: int


@dataclass(frozen=True)
class Inbound:
    name: str
    arrival: int
    ready: int
    cars: int
    duration: int
    groups: tuple[int, ...]


@dataclass(frozen=True)
class Outbound:
    name: str
    departure: int
    due: int
    """When its feeders must have been humped."""
    groups: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Yard:
    rate: float
    transfer: int
    most_temporary: int
    at_once: int
    temporary_size: int
    wants_fewest_tracks: bool
    entry: tuple[Track, ...]
    bowl: tuple[Track, ...]
    hump: Track
    inbound: tuple[Inbound, ...]
    outbound: tuple[Outbound, ...]
    groups: tuple[Group, ...]
    now: int
    """Nothing is planned before it."""

    @cached_property
    def inbound_index(self) -> dict[str, int]:
        return {train.name: index for index, train in enumerate(self.inbound)}

    @cached_property
    def group_index(self) -> dict[str, int]:
        return {group.name: index for index, group in enumerate(self.groups)}

    def cars(self, groups: Iterable[int]) -> int:
        return sum([self.groups[group].cars for group in groups])

    def humping_time(self, cars: int) -> int:
        return freight.humping_time(cars, self.rate)

    def due(self, group: int) -> int:
        return self.outbound[self.groups[group].outbound].due


def closures_of(tracks: Iterable[Track]) -> list[Span]:
    return [closure for track in tracks for closure in track.closures]


def is_hump(name: object) -> bool:
    return isinstance(name, str) and name.casefold() == schema.HUMP.casefold()


_YARDS: IdentityCache[Yard] = IdentityCache(3)


def read_yard(scenario: Scenario) -> Yard:
    names = (SETTINGS, *(sheet.name for sheet in schema.SCHEMA.inputs))
    return _YARDS.get([scenario.tables[name] for name in names], lambda: _read(scenario))


def _read(scenario: Scenario) -> Yard:
    preparation, set_up, transfer = (
        round(scenario.setting(setting.name) * MINUTE)
        for setting in (freight.PREPARATION_TIME, freight.SET_UP_TIME, schema.TRANSFER_TIME)
    )
    arriving = sorted(scenario.rows("Inbound"), key=lambda row: row["Arrival"])
    leaving = sorted(scenario.rows("Outbound"), key=lambda row: row["Departure"])
    ins, outs = ({row["Train"]: i for i, row in enumerate(rows)} for rows in (arriving, leaving))
    groups = tuple(
        Group(row["Group"], ins[row["Inbound"]], outs[row["Outbound"]], row["Cars"])
        for row in scenario.rows("Cars")
    )
    brought: dict[int, tuple[int, ...]] = defaultdict(tuple)
    booked: dict[int, tuple[int, ...]] = defaultdict(tuple)
    for index, group in enumerate(groups):
        brought[group.inbound] += (index,)
        booked[group.outbound] += (index,)
    cars, rate = freight.inbound_cars(scenario), scenario.setting(freight.HUMP_RATE.name)
    closures = closures_by_track(scenario.tables["Closures"])
    tracks = [
        (row["Use"], _track(row["Track"], closures[row["Track"]]))
        for row in scenario.rows("Tracks")
    ]
    return Yard(
        rate,
        transfer,
        scenario.setting(schema.MOST_TEMPORARY.name),
        scenario.setting(schema.AT_ONCE.name),
        scenario.setting(schema.TEMPORARY_SIZE.name),
        scenario.setting(schema.GOAL.name) == schema.FEWEST_TRACKS,
        tuple(track for use, track in tracks if use == "entry"),
        tuple(track for use, track in tracks if use == "formation"),
        _track(
            schema.HUMP, [span for name in closures if is_hump(name) for span in closures[name]]
        ),
        tuple(
            Inbound(
                name,
                time,
                time + preparation,
                cars[name],
                freight.humping_time(cars[name], rate),
                brought[i],
            )
            for i, (name, time) in enumerate(
                (r["Train"], to_seconds(r["Arrival"])) for r in arriving
            )
        ),
        tuple(
            Outbound(name, time, time - set_up, booked[j])
            for j, (name, time) in enumerate(
                (r["Train"], to_seconds(r["Departure"])) for r in leaving
            )
        ),
        groups,
        now_of(scenario) or -(2**59),
    )


def _track(name: str, closures: Iterable[Span]) -> Track:
    joined: list[Span] = []
    for start, end in sorted(closures):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return Track(name, tuple(joined))
