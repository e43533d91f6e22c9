"""The Pyomo models: the hump order of a queue, and the pull-outs of trains built at once."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from yardplanner.planning.clock import MINUTE
from yardplanner.solving.job import Job
from yardplanner.solving.mip import minimise
from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    Objective,
    Var,
    quicksum,
)
from yardplanner.yards.hump.method.builds import Build
from yardplanner.yards.hump.method.engines import Engines
from yardplanner.yards.hump.method.forecast import Forecast
from yardplanner.yards.hump.method.order import Lateness
from yardplanner.yards.hump.yard import NEVER, Yard

T = TypeVar("T")
U = TypeVar("U")
Units = list[list[int]]

_MOST_WINDOWS = 16
_QUEUE = 10
_ORDER_GRID = 4 * MINUTE
_GROUP = 8
_SLACK_PULLS = 4
"""How many pull-outs' time earlier than it need be a block may be pulled."""


def _on_both_cores(solve: Callable[[T], U], windows: Sequence[T]) -> list[U]:
    """Each solver is a process of its own, so threads are enough."""
    with ThreadPoolExecutor(max_workers=2) as pool:
        return list(pool.map(solve, windows))


def better_order(yard: Yard, units: Units, pinned: int, lateness: Lateness, job: Job) -> Units:
    """Order anew the queues in which most dwell is lost."""
    queues = sorted(_queues(yard, units, pinned, lateness), reverse=True)[:_MOST_WINDOWS]
    orders = _on_both_cores(
        lambda q: _order_queue(yard, units[q[1] : q[2]], q[3], lateness, job), queues
    )
    units = list(units)
    for (_, first, last, free), order in zip(queues, orders, strict=True):
        (old, old_end), (new, new_end) = (
            lateness.run(_flat(part), free) for part in (units[first:last], order)
        )
        if new + lateness.push(_flat(units[last : last + 60]), 0, old_end, new_end) < old:
            units[first:last] = order
    return units


def _flat(units: Units) -> list[int]:
    return [train for unit in units for train in unit]


def _queues(
    yard: Yard, units: Units, pinned: int, lateness: Lateness
) -> Iterator[tuple[float, int, int, int]]:
    """Yield each run of trains that wait for each other: its loss, its ends, and its start."""
    first, free = pinned, lateness.run(_flat(units[:pinned]), -NEVER)[1]
    while first < len(units):
        last = first + 1
        while last < min(len(units), first + _QUEUE):
            if lateness.run(_flat(units[first:last]), free)[1] <= min(
                yard.inbound[u[0]].arrival for u in units[last : last + 5]
            ):
                break
            last += 1
        cost, end = lateness.run(_flat(units[first:last]), free)
        if last - first > 3 and cost > 1:
            yield cost, first, last, free
        first, free = last, end


def _order_queue(yard: Yard, units: Units, free: int, lateness: Lateness, job: Job) -> Units:
    """Each train takes one start on a grid, and the hump holds one train in each of its steps."""
    zero = max(free, min(yard.inbound[unit[0]].arrival for unit in units))
    steps = (lateness.run(_flat(units), free)[1] - zero) // _ORDER_GRID + len(units)
    costs, holders = {}, defaultdict(list)
    for index, unit in enumerate(units):
        for step in range(
            max(0, round((yard.inbound[unit[0]].arrival - zero) / _ORDER_GRID)), min(steps, 400)
        ):
            costs[index, step], end = lateness.run(unit, zero + step * _ORDER_GRID)
            for held in range(step, min(steps, max(step + 1, round((end - zero) / _ORDER_GRID)))):
                holders[held].append((index, step))
    if len({index for index, _ in costs}) < len(units):
        return units
    model = ConcreteModel("hump order")
    model.starts = Var(list(costs), domain=Binary)
    model.rules = ConstraintList()
    for index in range(len(units)):
        model.rules.add(quicksum(x for (unit, _), x in model.starts.items() if unit == index) == 1)
    for keys in holders.values():
        model.rules.add(quicksum(model.starts[key] for key in keys) <= 1)
    model.goal = Objective(expr=quicksum(cost * model.starts[key] for key, cost in costs.items()))
    if not minimise(model, job, nodes=200).solved:
        return units
    return [
        units[index]
        for index, _ in sorted((k for k in costs if model.starts[k].value), key=lambda k: k[1])
    ]


def better_builds(yard: Yard, forecast: Forecast, job: Job) -> dict[int, Build]:
    """Time the pull-outs anew around the departures that found no engine free."""
    groups = list(_engine_groups(yard, forecast))[: 4 * _MOST_WINDOWS]
    others, chosen = Engines(yard.engines, yard.pull_time), dict[int, Build]()
    in_groups = {index for group in groups for index in group}
    for index, build in enumerate(forecast.builds):
        if index not in in_groups:
            build.book(others)
    engines = Engines(yard.engines, yard.pull_time)
    for builds in _on_both_cores(
        lambda g: _BuildModel(yard, forecast, g, others).solve(job), groups
    ):
        starts = [start for build in builds.values() for pulls in build.pulls for start in pulls]
        if _book_all(engines, starts):  # Two groups that were solved apart may have met.
            chosen |= builds
    return chosen


def _book_all(engines: Engines, starts: list[int]) -> bool:
    for count, start in enumerate(starts):
        if engines.latest(start) != start:
            for booked in starts[:count]:
                engines.cancel(booked)
            return False
        engines.book(start)
    return True


def _engine_groups(yard: Yard, forecast: Forecast) -> Iterator[list[int]]:
    taken = -1
    for index, build in reversed(list(enumerate(forecast.builds))):
        if build.displaced and (taken < 0 or index < taken):
            begins = min(
                (start for pulls in build.pulls for start in pulls),
                default=yard.departures[index].time,
            )
            rivals = range(max(0, index - _GROUP + 1), index + 1)
            group = [
                i
                for i in rivals
                if yard.departures[i].time + forecast.builds[i].delay > begins - yard.pull_time
            ]
            taken = group[0]
            yield group


class _BuildModel:
    """`ends[departure, rank, time]` is 1 if that block's last pull-out starts then.

    Its others come just before.
    """

    def __init__(self, yard: Yard, forecast: Forecast, group: list[int], others: Engines) -> None:
        self._yard, self._forecast, self._group = yard, forecast, group
        self._pulls: dict[tuple[int, int, int], tuple[int, ...]] = {}
        self._worth: dict[tuple[int, int, int], float] = {}
        for index in group:
            self._list_choices(index)
        self._model = model = ConcreteModel("pull-outs")
        model.ends = Var(list(self._pulls), domain=Binary)
        model.rules = ConstraintList()
        self._blocks_keep_their_order()
        self._engines_suffice(others)
        model.goal = Objective(
            expr=-quicksum(w * model.ends[key] for key, w in self._worth.items())
        )

    def _list_choices(self, index: int) -> None:
        yard, departure, build = (
            self._yard,
            self._yard.departures[index],
            self._forecast.builds[index],
        )
        needs, step = self._forecast.needs[index], yard.pull_time
        end, opens = departure.time + build.delay, max(yard.start, departure.time - yard.window)
        wanted = [need.by(end - step, build.delay) for need in needs]
        share = min(1, departure.max_length / (sum(load for _, load, _ in wanted) or 1))
        earliest = max(opens, end - (sum(count for *_, count in wanted) + _SLACK_PULLS) * step)
        for rank, need in enumerate(needs):
            for time in range(end - step, earliest - 1, -math.ceil(step / 4)):
                worth, _, count = need.by(time, build.delay)
                if count and time - (count - 1) * step >= opens:
                    self._pulls[index, rank, time] = tuple(
                        range(time - (count - 1) * step, time + 1, step)
                    )
                    self._worth[index, rank, time] = share * worth + (time - earliest) * 1e-6

    def _blocks_keep_their_order(self) -> None:
        """At each time: an earlier block is yet to be pulled, or a later has begun, not both."""
        by_block: dict[tuple[int, int], list[tuple[tuple[int, ...], Any]]] = defaultdict(list)
        for key, pulls in self._pulls.items():
            by_block[key[:2]].append((pulls, self._model.ends[key]))
        for (index, rank), choices in by_block.items():
            self._model.rules.add(quicksum(x for _, x in choices) <= 1)
            for later in (by_block[key] for key in by_block if key[0] == index and key[1] > rank):
                for time in (pulls[-1] for pulls, _ in choices):
                    begun = [x for pulls, x in later if pulls[0] < time + self._yard.pull_time]
                    self._model.rules.add(
                        quicksum([*(x for p, x in choices if p[-1] >= time), *begun]) <= 1
                    )

    def _engines_suffice(self, others: Engines) -> None:
        """Whenever a pull-out may start: Σ pull-outs under way ≤ the engines that others leave."""
        step, starts = (
            self._yard.pull_time,
            {start for pulls in self._pulls.values() for start in pulls},
        )
        near = [s for s in others.starts if starts and min(starts) - step < s < max(starts) + step]
        for time in sorted({*starts, *near}):
            running = [
                self._model.ends[k]
                for k, pulls in self._pulls.items()
                if pulls[0] <= time < pulls[-1] + step
            ]
            if running:
                self._model.rules.add(
                    quicksum(running)
                    <= self._yard.engines - sum(s <= time < s + step for s in near)
                )

    def solve(self, job: Job) -> dict[int, Build]:
        if not self._pulls or not minimise(self._model, job, nodes=200).solved:
            return {}
        chosen = {
            key[:2]: pulls for key, pulls in self._pulls.items() if self._model.ends[key].value
        }
        return {
            index: Build(
                self._forecast.builds[index].delay,
                tuple(
                    chosen.get((index, rank), ())
                    for rank in range(len(self._yard.departures[index].blocks))
                ),
            )
            for index in self._group
        }
