"""The second step: annealing and column generation in turn, each starting from the other's plan."""

import math
from collections.abc import Callable

from yardplanner.solving.job import Bound, Job, Step
from yardplanner.yards.depot.blocks import NONE, Block, Plan
from yardplanner.yards.depot.method.annealing import Annealing
from yardplanner.yards.depot.method.columns import Columns
from yardplanner.yards.depot.method.layout import Layout
from yardplanner.yards.depot.method.matching import Matcher

# Effort is counted in rounds and labels, not in time, so that every run gives the same plan.
_ROUNDS_A_SECOND = 8000
_LABELS_A_SECOND = 3_000_000
_SECONDS_TO_CHOOSE = 0.6
_SHARE_OF_LIMIT = 0.6
_MOST_CYCLES = 4
_MOST_TO_DIVE = 90
"""With more blocks than this, pricing is too slow to be repeated, and gives only a bound."""
_MOST_FOR_BOUND = 500
_MOST_FOR_PROOF = 110


class Search:
    def __init__(self, matcher: Matcher, job: Job, report: Callable[[Plan], None]) -> None:
        self._problem, self._choices = matcher.problem, matcher.choices
        self._job, self._report = job, report
        self.best = matcher.first
        self.bound = matcher.bound
        """For every plan that has as few units short."""
        self.matching_bound: float | None = None
        """For the plans with the blocks of `best`."""
        self._prices: dict[Block, float] = {}
        self._seconds = _SHARE_OF_LIMIT * job.options.time_limit
        """The effort that is left, in seconds of a usual machine."""

    def _reaches(self, bound: float | None) -> bool:
        cost = self._problem.rank(self.best)[2]
        return bound is not None and cost <= bound + 1e-5 + 1e-10 * cost

    @property
    def is_proven(self) -> bool:
        return self._reaches(self.bound)

    def _consider(self, plan: Plan) -> None:
        if self._problem.rank(plan) < self._problem.rank(self.best):
            self.matching_bound = self.matching_bound if plan.keys() == self.best.keys() else None
            self.best = plan
            self._report(plan)

    def run(self, start: Plan, may_rematch: bool) -> None:
        held = (c for c in self._problem.choices(start) if self._problem.overruled(c.block))
        if (
            self.bound is not None
            and not self._problem.change
            and all(choice.options for choice in held)
        ):
            self._job.report(Bound(self.bound))
        self._consider(start)
        for cycle in range(_MOST_CYCLES if self._problem.yard.tracks else 0):
            began = self._seconds
            if self._job.over or self.is_proven:
                return
            is_better = self._anneal(self.best if cycle else start, cycle, may_rematch)
            if self._job.over or self.is_proven or (cycle and not is_better):
                break
            if len(self.best) <= _MOST_TO_DIVE:
                self._park(max(self._seconds, 0) + 0.2 * self._job.options.time_limit)
            if not may_rematch or self._seconds < 0.7 * (began - self._seconds):
                break
        if self._job.over or self.is_proven or not self._problem.yard.tracks:
            return
        if may_rematch:
            self._prove()
        if self.matching_bound is None and not self.is_proven and len(self.best) <= _MOST_FOR_BOUND:
            self._park(self._seconds)

    def _anneal(self, start: Plan, cycle: int, may_rematch: bool) -> bool:
        self._job.report(Step("Revising the matching" if cycle else "Parking blocks"))
        rounds = len(start) * min(300, 40 + 12 * len(start))
        rounds = int(min(rounds, max(0.3 * self._seconds * _ROUNDS_A_SECOND, 0)))
        self._seconds -= rounds / _ROUNDS_A_SECOND
        annealing = Annealing(Layout.of(self._problem, start, start), may_rematch, cycle)
        floors = math.fsum(choice.floor for choice in self._problem.choices(start))
        enough = (self.bound or 0) if may_rematch else floors
        heat = 0.06 if cycle or self._problem.current else 0.12
        before = self.best
        for plan in annealing.run(rounds, heat, enough, self._job):
            self._consider(plan)
        return self.best is not before

    def _park(self, seconds: float) -> None:
        self._job.report(Step("Parking by column generation"))
        columns = Columns(self._problem, self.best, self._job)
        parking = columns.cost - self._problem.base_cost(self.best)
        is_quick = len(self.best) <= _MOST_TO_DIVE
        if is_quick:
            columns.generate(seconds * _LABELS_A_SECOND, 5e-4 * parking, self._prices)
        else:
            columns.ascend(0.6 * seconds * _LABELS_A_SECOND)
        if is_quick and not self._reaches(columns.bound):
            columns.dive()
            self._consider(columns.plan)
            columns.close_gap(_LABELS_A_SECOND / 4)
            self._consider(columns.plan)
            self._seconds -= _SECONDS_TO_CHOOSE
        if math.isfinite(columns.bound):
            self.matching_bound, self._prices = columns.bound, columns.prices()
        self._seconds -= columns.work / _LABELS_A_SECOND

    def _prove(self) -> None:
        """In a small depot, choose the blocks and their tracks together."""
        choices, types = self._choices, self._problem.yard.arrivals.type_of
        if not self._problem.rank(self.best)[1]:
            spare = {types[unit] for b in self.best if b.target == NONE for unit in b.sources}
            choices = [
                choice
                for choice in choices
                if not choice.short and (choice.stay.departure or spare >= {*choice.stay.types})
            ]
        if self.bound is not None and 0 < len(choices) <= _MOST_FOR_PROOF:
            self._job.report(Step("Matching and parking together"))
            columns = Columns(self._problem, self.best, self._job, choices)
            columns.generate(1.5 * _LABELS_A_SECOND, 1e-6, {})
            columns.close_gap(_LABELS_A_SECOND / 2)
            self._consider(columns.plan)
            self.bound = max(self.bound, columns.bound)
