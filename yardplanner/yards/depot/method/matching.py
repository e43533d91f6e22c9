"""The first step: a matching with the fewest units short, and then the cheapest blocks."""

import math
from collections.abc import Iterable

from yardplanner.solving.answer import Ending
from yardplanner.solving.job import Job, Step
from yardplanner.solving.mip import minimise
from yardplanner.yards.depot.blocks import Block, Plan
from yardplanner.yards.depot.method.greedy import greedy_matching
from yardplanner.yards.depot.method.layout import Layout
from yardplanner.yards.depot.method.problem import Choice, Problem
from yardplanner.yards.depot.model import MatchingModel, possible_blocks

_NODES = 2000


class Matcher:
    def __init__(self, problem: Problem, job: Job) -> None:
        self._job = job
        self._most = min(max(1000 * job.options.time_limit, 3000), 30_000)
        """About as many blocks as the model can choose among in a third of the time."""
        self.problem, blocks = greedy_matching(problem)
        self.first = self._parked(blocks)
        """A plan that needs no solver: it withholds and lacks as few units as any found."""
        self.fewest_short = self.problem.rank(self.first)[:2] == (0, 0)
        self.bound: float | None = None
        """For every plan that has as few units short."""
        self.choices: list[Choice] = []
        """All possible blocks, if they are known."""

    def _parked(self, blocks: Iterable[Block]) -> Plan:
        return Layout.of(self.problem, blocks, self.problem.current).plan()

    def matched(self) -> Plan:
        """Match by the model. The current blocks stay, unless others are cheaper as blocks."""
        if self._job.over or not self.first:
            self.bound = None if self.first else 0
            return self.first
        self._job.report(Step("Matching units"))
        if not self.fewest_short:
            self._meet_demand()
        problem = self.problem
        blocks, is_all = possible_blocks(problem, self.first, self._most)
        choices = problem.choices(blocks)
        chosen, bound = self._cheapest(choices, stable=False)
        if is_all and not problem.withheld:
            self.choices, self.bound = choices, bound
        if problem.current and problem.base_cost(chosen) > problem.base_cost(self.first) - 1e-6:
            return self.first
        return self._parked(self._cheapest(choices, stable=True)[0] if problem.current else chosen)

    def _meet_demand(self) -> None:
        free = self.problem.withholding(())
        blocks, is_all = possible_blocks(free, self.first, self._most)
        model = MatchingModel(free, free.choices(blocks), may_withhold=True)
        model.aim_at_supply()
        model.start_from(self.first, self.problem.withheld)
        result = minimise(model.pyomo, self._job, nodes=_NODES)
        self.fewest_short = is_all and result.ending is Ending.OPTIMAL
        if result.solved:
            problem = free.withholding(model.withheld_units())
            if problem.rank(dict.fromkeys(model.chosen()))[:2] < self.problem.rank(self.first)[:2]:
                self.problem = problem
                self.first = self._parked(model.chosen())

    def _cheapest(self, choices: list[Choice], stable: bool) -> tuple[list[Block], float | None]:
        if self._job.over:
            return list(self.first), None
        model = MatchingModel(self.problem, choices)
        model.aim_at_cost(self.problem.rank(self.first)[1], self.problem.current if stable else ())
        model.start_from(self.first)
        result = minimise(model.pyomo, self._job, nodes=_NODES)
        chosen = model.chosen() if result.solved else list(self.first)
        if result.ending is Ending.OPTIMAL:
            return chosen, math.fsum(choice.floor for choice in self.problem.choices(chosen))
        return chosen, result.bound
