"""A hump plan as arrays by car, and its way to and from the Plan sheet."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.clock import MINUTE, to_seconds
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Table
from yardplanner.yards.hump.schema import PLAN
from yardplanner.yards.hump.yard import NEVER, NONE, Ints, Yard


@dataclass(frozen=True, eq=False)
class Plan:
    """What does not happen to a car has the time NEVER or the index NONE."""

    humped: Ints
    """A car that starts in the bowl has a time before the first arrival, in its order there."""
    track: Ints
    pulled: Ints
    departure: Ints
    delay: Ints
    """In seconds, by car as the sheet has it."""

    @classmethod
    def empty(cls, yard: Yard) -> "Plan":
        count, standing = len(yard.cars), yard.standing
        humped = np.full(count, NEVER, np.int64)
        humped[standing] = standing_times(yard)
        return cls(
            humped,
            yard.cars.start_track.copy(),
            np.full(count, NEVER),
            np.full(count, NONE),
            np.zeros(count, np.int64),
        )

    def delays(self, yard: Yard) -> Ints:
        """Return the delay of each departure, and 0 for NONE."""
        delays = np.zeros(len(yard.departures) + 1, np.int64)
        np.maximum.at(delays, self.departure, self.delay)
        delays[NONE] = 0
        return delays

    def dwell(self, yard: Yard) -> Ints:
        """Return the seconds of each car that leaves."""
        leaves = self.departure != NONE
        actual = (yard.departure_times + self.delays(yard))[self.departure[leaves]]
        dwell: Ints = np.maximum(actual - yard.cars.arrival[leaves], 0)
        return dwell

    def rank(self, yard: Yard) -> tuple[int, float]:
        """Lower is better: first by cars unplaced, then by mean dwell."""
        unplaced = (self.track == NONE) | (yard.is_served & (self.departure == NONE))
        dwell = self.dwell(yard)
        return int(unplaced.sum()), float(dwell.mean()) if len(dwell) else 0.0


def standing_times(yard: Yard) -> Ints:
    return np.arange(len(yard.standing)) + (
        yard.start - yard.window - len(yard.standing) - int(yard.car_time) - 1
    )


_PLANS: IdentityCache[Plan] = IdentityCache(2)


def read_plan(scenario: Scenario, yard: Yard) -> Plan:
    """Read the sheet. A name that the yard does not have is NONE, and a fault of its own."""
    table = scenario.tables["Plan"]
    return _PLANS.get([table, yard], lambda: _read(table, yard))


def _read(table: Table, yard: Yard) -> Plan:
    plan = Plan.empty(yard)
    cars = np.array([yard.car_index.get(str(name), NONE) for name in table.values("Car")], np.int64)
    known, humps = cars != NONE, cars >= len(yard.standing)
    runs: dict[Any, int] = {(d.train, d.time): i for i, d in enumerate(yard.departures)}
    scheduled = zip(table.values("Outbound"), _seconds(table, "Departure").tolist(), strict=True)
    tracks = np.array(
        [yard.track_index.get(str(name), NONE) for name in table.values("Track")], np.int64
    )
    delays = np.array([minutes or 0 for minutes in table.values("Delay (min)")], np.float64)
    plan.humped[cars[humps]] = _seconds(table, "Humped")[humps]
    plan.track[cars[humps]] = tracks[humps]
    plan.pulled[cars[known]] = _seconds(table, "Pulled")[known]
    plan.departure[cars[known]] = np.array([runs.get(run, NONE) for run in scheduled], np.int64)[
        known
    ]
    plan.delay[cars[known]] = np.round(delays * MINUTE)[known]
    return plan


def _seconds(table: Table, column: str) -> Ints:
    values = table.values(column)
    seconds = {value: to_seconds(value) for value in set(values) if isinstance(value, datetime)}
    return np.array([seconds.get(value, NEVER) for value in values], np.int64)  # type: ignore[arg-type]


def _moments(seconds: Ints) -> list[datetime | None]:
    unique, index = np.unique(seconds, return_inverse=True)
    moments = np.where(unique == NEVER, np.datetime64("NaT", "s"), unique.astype("datetime64[s]"))
    found: list[datetime | None] = moments.astype(object)[index].tolist()
    return found


def with_plan(scenario: Scenario, yard: Yard, plan: Plan) -> Scenario:
    """Write a row for every car, keeping what the planner's own columns hold."""
    humped = np.where(yard.cars.inbound == NONE, NEVER, plan.humped)
    tracks = [*(track.name for track in yard.tracks), None]
    trains = [*(departure.train for departure in yard.departures), None]
    minutes = {
        d: (d // MINUTE if d % MINUTE == 0 else d / MINUTE) or None
        for d in set(plan.delay.tolist())
    }
    rows: Any = zip(
        yard.cars.names,
        _moments(humped),
        [tracks[track] for track in plan.track.tolist()],
        _moments(plan.pulled),
        [trains[departure] for departure in plan.departure.tolist()],
        _moments(yard.departure_times[plan.departure]),
        [minutes[delay] for delay in plan.delay.tolist()],
        strict=True,
    )
    old, width = scenario.tables["Plan"], len(PLAN.columns)
    if blank := (None,) * (len(old.columns) - width):
        own = {row[0]: row[width:] for row in old.rows}
        rows = (row + own.get(row[0], blank) for row in rows)
    table = replace(old, rows=tuple(rows), origin=None)
    _PLANS.get([table, yard], lambda: plan)
    return scenario.with_table(table)
