"""The peer for re-shunting: a direct model of the same rules in OR-Tools CP-SAT, on all cores.

It has no locks or closures, and takes all times to be whole minutes.
"""

import math
from typing import Any

from ortools.sat.python import cp_model

from yardplanner.planning.clock import MINUTE
from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Solution
from yardplanner.yards.reshunting.plan import Plan, Temporary, with_plan
from yardplanner.yards.reshunting.yard import Yard, read_yard


class _Model:
    def __init__(self, yard: Yard) -> None:
        self.yard, self.model = yard, cp_model.CpModel()
        self.zero = min(train.arrival for train in yard.inbound)
        self.end = self.minute(max(train.departure for train in yard.outbound))
        self.hump: list[Any] = []
        self.entry: list[Any] = []
        self.bowl: list[Any] = []
        self.active: list[Any] = []
        self.starts = [self._inbound(index) for index in range(len(yard.inbound))]
        self.via = [
            [self.model.new_bool_var("") for _ in yard.groups] for _ in range(yard.most_temporary)
        ]
        self.temporary = [self._temporary(routes) for routes in self.via]
        for index in range(len(yard.outbound)):
            self._outbound(index)
        for (used, _, roll_in), (next_used, _, next_roll_in) in zip(
            self.temporary, self.temporary[1:], strict=False
        ):
            self.model.add_implication(next_used, used)
            self.model.add(roll_in <= next_roll_in).only_enforce_if(next_used)
        peak = self.model.new_int_var(
            0 if yard.wants_fewest_tracks else len(yard.bowl), len(yard.bowl), ""
        )
        self.model.add_no_overlap(self.hump)
        for intervals, room in (
            (self.entry, len(yard.entry)),
            (self.bowl, peak),
            (self.active, yard.at_once),
        ):
            self.model.add_cumulative(intervals, [1] * len(intervals), room)
        self.car_weight = yard.most_temporary + 1
        self.peak_weight = (
            yard.wants_fewest_tracks
            * self.car_weight
            * (yard.most_temporary * yard.temporary_size + 1)
        )
        cars, trains = sum(map(self._cars, self.via)), sum(used for used, _, _ in self.temporary)
        self.model.minimize(self.peak_weight * peak + self.car_weight * cars + trains)

    def minute(self, seconds: int) -> int:
        return (seconds - self.zero) // MINUTE

    def _time(self, least: int = 0, most: int | None = None) -> Any:
        return self.model.new_int_var(least, self.end if most is None else most, "")

    def _span(self, start: Any, end: Any, present: Any = True) -> Any:
        return self.model.new_optional_interval_var(start, self._time(), end, present, "")

    def _cars(self, routes: list[Any]) -> Any:
        return sum(group.cars * via for group, via in zip(self.yard.groups, routes, strict=True))

    def _inbound(self, index: int) -> Any:
        train, minutes = self.yard.inbound[index], self.yard.inbound[index].duration // MINUTE
        due = min((self.minute(self.yard.due(group)) for group in train.groups), default=self.end)
        start = self._time(self.minute(train.ready), due - minutes)
        self.hump.append(self.model.new_fixed_size_interval_var(start, minutes, ""))
        self.entry.append(self._span(self.minute(train.arrival), start + minutes))
        return start

    def _temporary(self, routes: list[Any]) -> tuple[Any, Any, Any]:
        yard, model, used = self.yard, self.model, self.model.new_bool_var("")
        opens, pulled, roll_in, humped = (self._time() for _ in range(4))
        model.add(self._cars(routes) <= yard.temporary_size * used)
        model.add(roll_in >= pulled + yard.transfer // MINUTE)
        model.add((humped - roll_in) * round(100 * yard.rate) >= 6000 * self._cars(routes))
        for index, (group, via) in enumerate(zip(yard.groups, routes, strict=True)):
            start, minutes = (
                self.starts[group.inbound],
                yard.inbound[group.inbound].duration // MINUTE,
            )
            for rule in (
                opens <= start,
                start + minutes <= pulled,
                humped <= self.minute(yard.due(index)),
            ):
                model.add(rule).only_enforce_if(via)
        self.hump.append(self._span(roll_in, humped, used))
        self.entry.append(self._span(pulled, humped, used))
        self.bowl.append(self._span(opens, pulled, used))
        self.active.append(self._span(opens, humped, used))
        return used, pulled, roll_in

    def _outbound(self, index: int) -> None:
        train = self.yard.outbound[index]
        opens = self._time(most=self.minute(train.departure))
        for group in train.groups:
            routes = [routes[group] for routes in self.via]
            self.model.add_at_most_one(routes)
            start = self.starts[self.yard.groups[group].inbound]
            self.model.add(opens <= start).only_enforce_if([~via for via in routes])
            for via, (_, _, roll_in) in zip(routes, self.temporary, strict=True):
                self.model.add(opens <= roll_in).only_enforce_if(via)
        self.bowl.append(self._span(opens, self.minute(train.departure)))

    def plan(self, value: Any) -> Plan:
        def seconds(variable: Any) -> int:
            return int(self.zero + value(variable) * MINUTE)

        via = {
            g: f"TMP{k + 1}"
            for k, routes in enumerate(self.via)
            for g, v in enumerate(routes)
            if value(v)
        }
        temporary = {
            f"TMP{k + 1}": Temporary(seconds(pulled), seconds(roll_in))
            for k, (_, pulled, roll_in) in enumerate(self.temporary)
            if f"TMP{k + 1}" in via.values()
        }
        return Plan(dict(enumerate(map(seconds, self.starts))), temporary, via)


def solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)
    model, solver, plans = _Model(yard), cp_model.CpSolver(), [scenario]

    class Reporter(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            plans.append(with_plan(scenario, yard, model.plan(self.value)))
            job.report(Solution(plans[-1]))

    solver.parameters.max_time_in_seconds = job.remaining
    status = solver.solve(model.model, Reporter())
    bound = math.floor(solver.best_objective_bound / (model.peak_weight or model.car_weight))
    return Solution(plans[-1], Proof(bound, ties_settled=status == cp_model.OPTIMAL))
