"""The Pyomo model over events, which bounds the cars and the tracks of every plan.

It keeps the bowl just before each departure and the entry tracks at each arrival. It leaves out the
order on the hump, and which temporary train takes which group.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from yardplanner.solving.job import Job
from yardplanner.solving.mip import minimise
from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    NonNegativeReals,
    Objective,
    Var,
    VarList,
    quicksum,
)
from yardplanner.yards.reshunting.method.problem import DIRECT, Problem
from yardplanner.yards.reshunting.usage import Usage
from yardplanner.yards.reshunting.yard import Span

_NODES = 300
_MOST_MOMENTS = 40


class EventModel:
    def __init__(self, problem: Problem, jobs: Sequence[int], closures: Sequence[Span]) -> None:
        self._problem, self._yard = problem, problem.yard
        self._latest = {job: problem.last_start(job) for job in jobs}
        self.pyomo = model = ConcreteModel("events")
        model.choices, model.rules = VarList(domain=Binary), ConstraintList()
        model.level = Var(domain=NonNegativeReals)
        self._begun: dict[int, dict[int, Any]] = defaultdict(dict)
        self._diverted: dict[int, Any] = {
            group: 1
            for group, route in problem.routes.items()
            if route != DIRECT and self._yard.groups[group].inbound in self._latest
        }
        use = Usage([*problem.unavoidable_holds(jobs), *closures])
        fullest = sorted(zip(use.levels, use.times[1:], strict=False), reverse=True)[:_MOST_MOMENTS]
        for moment in sorted(end for _, end in fullest):
            self._bowl_suffices(moment, sum(since < moment <= until for since, until in closures))
        self._entry_tracks_suffice()
        self._require(self.cars() <= len(problem.temporary) * self._yard.temporary_size)
        for begun in self._begun.values():
            for earlier, later in pairwise(sorted(begun)):
                self._require(begun[earlier] <= begun[later])

    def _require(self, rule: Any) -> None:
        if not isinstance(rule, bool):
            self.pyomo.rules.add(rule)

    def _begins_before(self, job: int, time: int) -> Any:
        if time <= self._problem.earliest[job] or time > self._latest[job]:
            return int(time > self._latest[job])
        if time not in self._begun[job]:
            self._begun[job][time] = self.pyomo.choices.add()
        return self._begun[job][time]

    def _hidden(self, group: int, moment: int) -> Any:
        """Return whether a group is in a temporary train that has not rolled in before a moment."""
        booking, problem = self._yard.groups[group], self._problem
        is_in_time = moment + self._yard.humping_time(booking.cars) <= self._yard.due(group)
        if not (is_in_time and problem.temporary) or problem.routes.get(group) == DIRECT:
            return 0
        if group not in self._diverted:
            self._diverted[group] = self.pyomo.choices.add()
        return self._diverted[group]

    def _bowl_suffices(self, moment: int, closed: int) -> None:
        """Σ trains open just before the moment + closed ≤ level, and open ≥ begun − hidden."""
        opened = []
        for train in (train for train in self._yard.outbound if train.departure >= moment):
            jobs = ((group, self._yard.groups[group].inbound) for group in train.groups)
            early = [
                (g, job)
                for g, job in jobs
                if job in self._latest and self._problem.earliest[job] < moment
            ]
            if early:
                opened.append(self.pyomo.choices.add())
            for group, job in early:
                self._require(
                    opened[-1] >= self._begins_before(job, moment) - self._hidden(group, moment)
                )
        self._require(quicksum(opened) + closed <= self.pyomo.level)

    def _entry_tracks_suffice(self) -> None:
        """At each arrival: Σ trains that have come and are not humped + closed ≤ entry tracks."""
        trains, taken = self._yard.inbound, self._problem.entry_taken
        for time in sorted({trains[job].arrival for job in self._latest}):
            room = len(self._yard.entry) - sum(since <= time < until for since, until in taken)
            there = [
                j
                for j, latest in self._latest.items()
                if trains[j].arrival <= time < latest + trains[j].duration
            ]
            if len(there) > room:
                humped = (
                    self._begins_before(job, time - trains[job].duration + 1) for job in there
                )
                self._require(len(there) - quicksum(humped) <= room)

    def cars(self) -> Any:
        return quicksum(
            self._yard.groups[group].cars * is_diverted
            for group, is_diverted in self._diverted.items()
        )

    def least(self, goal: Any, job: Job) -> int:
        if isinstance(goal, int):
            return goal
        self.pyomo.goal = Objective(expr=goal)
        return max(0, math.ceil((minimise(self.pyomo, job, nodes=_NODES).bound or 0) - 1e-3))


def least_level(problem: Problem, jobs: Sequence[int], closures: Sequence[Span], job: Job) -> int:
    model = EventModel(problem, jobs, closures)
    return model.least(model.pyomo.level, job)


def least_cars(
    problem: Problem, jobs: Sequence[int], level: int, closures: Sequence[Span], job: Job
) -> int:
    model = EventModel(problem, jobs, closures)
    model.pyomo.level.setub(level)
    return model.least(model.cars(), job)
