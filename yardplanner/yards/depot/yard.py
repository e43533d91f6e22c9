"""A depot as frozen records, read from tables that have no faults."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.clock import MINUTE, to_seconds
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import SETTINGS, closures_by_track
from yardplanner.planning.verdict import number_text
from yardplanner.tables.table import Record
from yardplanner.yards.depot import schema

LEFT, RIGHT = 0, 1


@dataclass(frozen=True)
class UnitType:
    index: int
    name: str
    length: float
    electric: bool


@dataclass(frozen=True)
class Track:
    name: str
    length: float
    sides: tuple[int, ...]
    catenary: bool
    cost_per_hour: float
    closures: tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Train:
    name: str
    time: int
    platform: str
    types: tuple[UnitType, ...]
    units: range
    """The numbers of its units, among all that arrive or all that depart."""
    stands_on: int | None = None
    """The track of units that are there at the start."""


class Timetable:
    """Trains in order of time. Units are numbered through, in the order in which they enter."""

    def __init__(self, trains: Iterable[Train]) -> None:
        self.trains = tuple(trains)
        self.named = {train.name: train for train in self.trains}
        self.train_of = tuple(train for train in self.trains for _ in train.units)
        self.type_of = tuple(kind for train in self.trains for kind in train.types)

    def position(self, unit: int) -> int:
        return unit - self.train_of[unit].units.start + 1

    def unit_name(self, unit: int) -> str:
        return f"{self.train_of[unit].name}:{self.position(unit)}"

    def units_named(self, name: str) -> range:
        """Return the units of a train, or the one meant by 3628:2; none if there is no such."""
        if name in self.named:
            return self.named[name].units
        train, position = split_name(name)
        if train not in self.named or not position:
            return range(0)
        return self.named[train].units[position - 1 : position]


def split_name(name: str) -> tuple[str, int | None]:
    """Part 3628:2 into its train and its position."""
    train, colon, position = name.rpartition(":")
    is_unit = colon and position.strip().isdecimal() and len(position) < 10
    return (train.strip(), int(position)) if is_unit else (name, None)


class Costs(NamedTuple):
    block: float
    unparked: float
    stay_preference: str
    stay_weight: float


@dataclass(frozen=True, eq=False)
class Yard:
    unit: str
    costs: Costs
    turn_time: int
    platform_stay: int
    types: tuple[UnitType, ...]
    tracks: tuple[Track, ...]
    arrivals: Timetable
    """Standing units come first, from left to right."""
    departures: Timetable
    routes: Mapping[tuple[str, int, int], float]
    """By platform, track and side."""
    end: int
    """The time of the last train."""

    @cached_property
    def track_index(self) -> dict[str, int]:
        return {track.name: index for index, track in enumerate(self.tracks)}

    def route_cost(self, platform: str, track: int, side: int) -> float | None:
        """None if there is no such route."""
        return self.routes.get((platform, track, side)) if self.routes else 0.0

    def measure(self, length: float) -> str:
        return f"{number_text(length)} {self.unit}"


_YARDS: IdentityCache[Yard] = IdentityCache(3)


def read_yard(scenario: Scenario) -> Yard:
    names = (SETTINGS, *(sheet.name for sheet in schema.SCHEMA.inputs))
    return _YARDS.get([scenario.tables[name] for name in names], lambda: _read(scenario))


def _read(scenario: Scenario) -> Yard:
    rows = scenario.rows("Unit types")
    types = {
        row["Unit type"]: UnitType(index, row["Unit type"], row["Length"], electric)
        for index, (row, electric) in enumerate(zip(rows, _ticks(rows, "Electric"), strict=True))
    }
    tracks = _tracks(scenario)
    index = {track.name: number for number, track in enumerate(tracks)}
    arrivals, departures = (
        sorted(scenario.rows(name), key=lambda row: row["Time"])
        for name in ("Arrivals", "Departures")
    )
    times = [to_seconds(row["Time"]) for row in (*arrivals, *departures)]
    standing = [(row, index[row["Track"]]) for row in scenario.rows("Standing")]
    start = min(times, default=0)
    settings = (schema.BLOCK_PENALTY, schema.UNPARKED_PENALTY, schema.STAY_PREFERENCE)
    return Yard(
        scenario.length_unit,
        Costs(*(scenario.setting(setting.name) for setting in (*settings, schema.STAY_WEIGHT))),
        round(scenario.setting(schema.TURN_TIME.name) * MINUTE),
        round(scenario.setting(schema.PLATFORM_STAY.name) * MINUTE),
        tuple(types.values()),
        tracks,
        _timetable([*standing, *((row, None) for row in arrivals)], types, start),
        _timetable([(row, None) for row in departures], types, start),
        {
            (row["Platform"], index[row["Track"]], schema.SIDES.index(row["Side"])): row["Cost"]
            for row in scenario.rows("Route costs")
        },
        max(times, default=0),
    )


def _ticks(rows: list[Record], column: str) -> list[bool]:
    """People fill in only the exceptions, so an empty cell is what the others are not."""
    empty = not any(row[column] for row in rows)
    return [empty if row[column] is None else row[column] for row in rows]


def _tracks(scenario: Scenario) -> tuple[Track, ...]:
    rows, closures = scenario.rows("Tracks"), closures_by_track(scenario.tables["Closures"])
    return tuple(
        Track(
            row["Track"],
            row["Length"],
            {"left": (LEFT,), "right": (RIGHT,)}.get(row["Access"], (LEFT, RIGHT)),
            catenary,
            row["Cost per hour"] or 0,
            closures[row["Track"]],
        )
        for row, catenary in zip(rows, _ticks(rows, "Catenary"), strict=True)
    )


def _timetable(
    rows: list[tuple[Record, int | None]], types: Mapping[str, UnitType], start: int
) -> Timetable:
    trains, first = [], 0
    for row, track in rows:
        units = tuple(types[name] for name in row["Units"])
        time, platform = (
            (to_seconds(row["Time"]), row["Platform"]) if track is None else (start, "")
        )
        numbers = range(first, first := first + len(units))
        trains.append(Train(row["Train"], time, platform or "", units, numbers, track))
    return Timetable(trains)
