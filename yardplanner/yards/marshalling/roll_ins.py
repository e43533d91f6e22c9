"""Proposing roll-ins where the planner gives only arrivals."""

import heapq
import math
from collections.abc import Collection

from yardplanner.planning.clock import MINUTE, to_datetime, to_seconds
from yardplanner.planning.freight import PREPARATION_TIME
from yardplanner.planning.replanning import now_of
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.marshalling.hump import Hump, humping_times, pull_back_time
from yardplanner.yards.marshalling.schema import is_open_proposal, is_proposal


def with_roll_ins(scenario: Scenario, around: Collection[int] = ()) -> Scenario:
    """Roll each such train in as soon as it is prepared and the hump is free, most urgent first.

    An earlier proposal stands unless the train can no longer be ready for it, or it is in the way
    of a pull-back at one of the times in `around`.
    """
    preparation = round(scenario.setting(PREPARATION_TIME.name) * MINUTE)
    rows = scenario.rows("Inbound")
    waiting = [row for row in rows if _is_open(row, preparation)]
    if not waiting and not around:
        return scenario
    durations, pull_back, hump = humping_times(scenario), pull_back_time(scenario), Hump()
    for time in (*around, *(to_seconds(row["Time"]) for row in scenario.rows("Pull-backs"))):
        hump.book(time, pull_back)
    ready = {
        row["Train"]: max(to_seconds(row["Arrival"]) + preparation, now_of(scenario) or 0)
        for row in waiting
    }
    for row in (row for row in rows if row["Train"] not in ready):
        start, duration = to_seconds(row["Roll-in"]), durations[row["Train"]]
        if is_open_proposal(scenario, row) and any(
            start - pull_back < time < start + duration for time in around
        ):
            ready[row["Train"]] = start
        else:
            hump.book(start, duration)
    times = _schedule(ready, _due_times(scenario), durations, hump)
    changes: dict[str, Record] = {
        name: dict.fromkeys(("Roll-in", "Proposed"), to_datetime(times[name])) for name in times
    }
    return scenario.with_table(scenario.tables["Inbound"].updated(changes))


def _is_open(row: Record, preparation: int) -> bool:
    if row["Roll-in"] is None:
        return True
    proposed = is_proposal(row) and row["Arrival"]
    return bool(proposed and (row["Roll-in"] - row["Arrival"]).total_seconds() < preparation)


def _due_times(scenario: Scenario) -> dict[str, float]:
    """A train is due by its first connection, less a pull-back for each block built later."""
    outbound = {row["Train"]: row for row in scenario.rows("Outbound")}
    pull_back = pull_back_time(scenario)
    due: dict[str, float] = {}
    for group in scenario.rows("Cars"):
        train = outbound[group["Outbound"]]
        order = train["Standing order"] or ()
        later = len(order) - 1 - order.index(group["Block"]) if group["Block"] in order else 0
        time = to_seconds(train["Departure"]) - later * pull_back
        due[group["Inbound"]] = min(time, due.get(group["Inbound"], time))
    return due


def _schedule(
    ready: dict[str, int], due: dict[str, float], durations: dict[str, int], hump: Hump
) -> dict[str, int]:
    coming = sorted(ready, key=ready.__getitem__, reverse=True)
    waiting: list[tuple[float, int, str]] = []
    times: dict[str, int] = {}
    now = min(ready.values(), default=0)
    while coming or waiting:
        if not waiting:
            now = max(now, ready[coming[-1]])
        now = hump.first_gap(now, MINUTE)
        while coming and ready[coming[-1]] <= now:
            name = coming.pop()
            heapq.heappush(waiting, (due.get(name, math.inf), ready[name], name))
        name = heapq.heappop(waiting)[-1]
        times[name] = hump.first_gap(ready[name], durations[name])
        hump.book(times[name], durations[name])
    return times
