"""A marshalling yard as frozen records, read from tables that have no faults."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from yardplanner.planning.clock import MINUTE, to_seconds
from yardplanner.planning.freight import SET_UP_TIME
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import closures_by_track
from yardplanner.planning.verdict import number_text
from yardplanner.tables.table import Record
from yardplanner.yards.marshalling.schema import is_proposal

SLACK = 1e-6
"""Lengths may be fractional, and their sums then miss an exact fit by a rounding error."""

Plan = dict[int, int]
"""The track of each placed train, both by index."""


@dataclass(frozen=True)
class Track:
    name: str
    length: float
    use: str
    closures: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Inbound:
    name: str
    arrival: int | None
    roll_in: int
    proposed: bool


@dataclass(frozen=True)
class Group:
    name: str
    inbound: str
    roll_in: int
    block: str
    rank: int
    """Its block's place in the standing order; 0 for all where there is none."""
    cars: int
    length: float


@dataclass(frozen=True, eq=False)
class Train:
    index: int
    name: str
    departure: int
    standing_order: tuple[str, ...]
    groups: tuple[Group, ...]
    """In the order of their roll-ins."""

    @cached_property
    def length(self) -> float:
        return sum(group.length for group in self.groups)

    @cached_property
    def cars(self) -> int:
        return sum(group.cars for group in self.groups)

    def fits(self, track: Track) -> bool:
        return track.use == "formation" and self.length <= track.length + SLACK


@dataclass(frozen=True, eq=False)
class Yard:
    unit: str
    set_up: int
    tracks: tuple[Track, ...]
    inbound: tuple[Inbound, ...]
    trains: tuple[Train, ...]
    """In the order of departure, which is the order in which they use a track."""
    pull_backs: tuple[int, ...]

    @cached_property
    def formation_tracks(self) -> tuple[int, ...]:
        return tuple(i for i, track in enumerate(self.tracks) if track.use == "formation")

    @cached_property
    def mixing_tracks(self) -> tuple[Track, ...]:
        return tuple(track for track in self.tracks if track.use == "mixing")

    @cached_property
    def train_index(self) -> dict[str, int]:
        return {train.name: train.index for train in self.trains}

    @cached_property
    def track_index(self) -> dict[str, int]:
        return {track.name: index for index, track in enumerate(self.tracks)}

    def measure(self, length: float) -> str:
        return f"{number_text(length)} {self.unit}"


def read_yard(scenario: Scenario) -> Yard:
    """Read the records. Every inbound train must have its roll-in by now, given or proposed."""
    inbound = {row["Train"]: _inbound(row) for row in scenario.rows("Inbound")}
    booked = defaultdict(list)
    for row in scenario.rows("Cars"):
        booked[row["Outbound"]].append(row)
    outbound = sorted(scenario.rows("Outbound"), key=lambda row: row["Departure"])
    return Yard(
        scenario.length_unit,
        round(scenario.setting(SET_UP_TIME.name) * MINUTE),
        _tracks(scenario),
        tuple(sorted(inbound.values(), key=lambda train: train.roll_in)),
        tuple(_train(i, row, booked[row["Train"]], inbound) for i, row in enumerate(outbound)),
        tuple(sorted(to_seconds(row["Time"]) for row in scenario.rows("Pull-backs"))),
    )


def _tracks(scenario: Scenario) -> tuple[Track, ...]:
    closures = closures_by_track(scenario.tables["Closures"])
    return tuple(
        Track(row["Track"], row["Length"] or 0, row["Use"], closures[row["Track"]])
        for row in scenario.rows("Tracks")
    )


def _inbound(row: Record) -> Inbound:
    arrival = to_seconds(row["Arrival"]) if row["Arrival"] else None
    return Inbound(row["Train"], arrival, to_seconds(row["Roll-in"]), is_proposal(row))


def _train(index: int, row: Record, booked: list[Record], inbound: dict[str, Inbound]) -> Train:
    order: tuple[str, ...] = row["Standing order"] or ()
    groups = []
    for group in booked:
        block = group["Block"] or (order[0] if order else "")
        feeder = inbound[group["Inbound"]]
        rank = order.index(block) if order else 0
        groups.append(
            Group(
                group["Group"],
                feeder.name,
                feeder.roll_in,
                block,
                rank,
                group["Cars"],
                group["Length"],
            )
        )
    groups.sort(key=lambda group: group.roll_in)
    return Train(index, row["Train"], to_seconds(row["Departure"]), order, tuple(groups))


def read_plan(scenario: Scenario, yard: Yard) -> Plan:
    rows = (row for row in scenario.rows("Plan") if row["Track"])
    return {yard.train_index[row["Train"]]: yard.track_index[row["Track"]] for row in rows}


def with_plan(scenario: Scenario, yard: Yard, plan: Plan) -> Scenario:
    """Write a row for every train, keeping what the planner's own columns hold."""
    rows = {
        train.name: {"Track": yard.tracks[plan[train.index]].name if train.index in plan else None}
        for train in yard.trains
    }
    return scenario.with_table(scenario.tables["Plan"].updated(rows))
