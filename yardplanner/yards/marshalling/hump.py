"""The hump's timetable, into which proposed roll-ins and pull-backs must fit."""

import math
from bisect import bisect_right

from yardplanner.planning.clock import DAY, MINUTE
from yardplanner.planning.freight import HUMP_RATE, humping_time, inbound_cars
from yardplanner.planning.scenario import Scenario
from yardplanner.yards.marshalling.schema import PULL_BACK_TIME


def humping_times(scenario: Scenario) -> dict[str, int]:
    """Return the seconds that each inbound train holds the hump, in whole minutes."""
    cars, rate = inbound_cars(scenario), scenario.setting(HUMP_RATE.name)
    trains = (row["Train"] for row in scenario.rows("Inbound"))
    return {t: min(max(MINUTE, humping_time(cars[t], rate)), DAY) for t in trains}


def pull_back_time(scenario: Scenario) -> int:
    return max(1, math.ceil(float(scenario.setting(PULL_BACK_TIME.name)))) * MINUTE


class Hump:
    def __init__(self) -> None:
        self._starts: list[int] = []
        self._ends: list[int] = []

    def book(self, start: int, duration: int) -> None:
        """Note that the hump is busy. The planner's own times may overlap, and are then joined."""
        end = start + duration
        first = last = bisect_right(self._ends, start)
        while last < len(self._starts) and self._starts[last] < end:
            start, end = min(start, self._starts[last]), max(end, self._ends[last])
            last += 1
        self._starts[first:last], self._ends[first:last] = [start], [end]

    def first_gap(self, earliest: int, duration: int) -> int:
        busy = bisect_right(self._ends, earliest)
        while busy < len(self._starts) and self._starts[busy] < earliest + duration:
            earliest = self._ends[busy]
            busy += 1
        return earliest
