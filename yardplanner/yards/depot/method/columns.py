"""Column generation: a column fills one track, and a linear program chooses among the columns.

With one block for each unit, that is the best parking of one matching. With all possible blocks,
it is the best plan there is.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from yardplanner.solving.answer import Ending
from yardplanner.solving.job import Job
from yardplanner.solving.lp import GrowingLp
from yardplanner.solving.partition import Column, choose_columns
from yardplanner.yards.depot.blocks import Block, Plan
from yardplanner.yards.depot.method.pricing import Filling, Pricing
from yardplanner.yards.depot.method.problem import OFF_TRACK, Choice, Floats, Problem, option_spot

_WIDTH = 60_000
_EACH = 8
_RECALLED = 800
"""So many of the latest columns set the profits that a new one must beat."""
_SMOOTHING = 0.6
"""Columns are priced this far towards the duals that gave the best bound, which swing less."""
_MOST_LISTED = 1600
_MOST_KNOWN = 800
_NODES = 300


def _total(amounts: Floats, track: int, nodes: Iterable[int]) -> float:
    return sum([amounts.item(node // 4, track, node % 4) for node in nodes], 0.0)


class Columns:
    def __init__(
        self, problem: Problem, plan: Plan, job: Job, choices: Sequence[Choice] = ()
    ) -> None:
        """Improve on a plan, with its own blocks or with a choice of them."""
        self._problem, self._job, self._is_fixed = problem, job, not choices
        self._choices = sorted(choices or problem.choices(plan), key=lambda choice: choice.block)
        self._index = {choice.block: index for index, choice in enumerate(self._choices)}
        self._costs = np.array([choice.costs for choice in self._choices])
        self._pricing = Pricing(self._choices, problem.lengths, lambda: job.over)
        self._limits, self._rows = self._own_rows() if self._is_fixed else self._unit_rows(plan)
        self._counts = np.zeros((len(self._rows), len(self._limits)))
        for index, rows in enumerate(self._rows):
            np.add.at(self._counts[index], rows, 1)
        self._off = np.array([choice.off_track for choice in self._choices])
        self._all_limits = [*self._limits, *[(-math.inf, 1)] * len(problem.lengths)]
        self._lp = GrowingLp(self._all_limits)
        self._pool: dict[Filling, int] = {}
        self._add((OFF_TRACK, (4 * index,)) for index in range(len(self._choices)))
        self.plan, self.cost = plan, problem.rank(plan)[2]
        self._add(self._fillings(plan))
        self.bound = -math.inf
        self._duals: Floats = np.zeros(len(self._limits))
        """Those that gave the bound."""
        self._most: Floats = np.zeros(len(problem.lengths))

    @property
    def work(self) -> int:
        return self._pricing.work

    def _own_rows(self) -> tuple[list[tuple[float, float]], list[list[int]]]:
        """A block may be in two columns, since leaving it out of one costs nothing."""
        count = len(self._choices)
        return [(1, math.inf)] * count, [[index] for index in range(count)]

    def _unit_rows(self, plan: Plan) -> tuple[list[tuple[float, float]], list[list[int]]]:
        """A row for each unit, for each locked pairing, and for the units short."""
        yard, pairings = self._problem.yard, self._problem.pairings
        arriving = len(yard.arrivals.type_of)
        units = arriving + len(yard.departures.type_of)
        limits: list[tuple[float, float]] = [(1, 1)] * units
        limits += [*[(1, math.inf)] * len(pairings), (-math.inf, self._problem.rank(plan)[1])]
        rows = [
            [
                *choice.block.sources,
                *(arriving + unit for unit in choice.block.targets),
                *(units + i for i, p in enumerate(pairings) if p.is_made_by(choice.block)),
                *[len(limits) - 1] * choice.short,
            ]
            for choice in self._choices
        ]
        return limits, rows

    def _fillings(self, plan: Plan) -> list[Filling]:
        off, nodes = [], defaultdict(list)
        for block in sorted(plan):
            if spot := plan[block]:
                nodes[spot.track].append(4 * self._index[block] + 2 * spot.side_in + spot.side_out)
            else:
                off.append((OFF_TRACK, (4 * self._index[block],)))
        return [*off, *((track, tuple(listed)) for track, listed in nodes.items())]

    def _column(self, filling: Filling) -> Column:
        track, nodes = filling
        rows = [row for node in nodes for row in self._rows[node // 4]]
        if track == OFF_TRACK:
            return Column(float(self._off[nodes[0] // 4]), rows)
        cost = _total(self._costs, track, nodes)
        return Column(cost, [*rows, len(self._limits) + track])

    def _add(self, fillings: Iterable[Filling]) -> list[Column]:
        new = [filling for filling in fillings if filling not in self._pool]
        self._pool.update(zip(new, range(len(self._pool), len(self._pool) + len(new)), strict=True))
        columns = [self._column(filling) for filling in new]
        self._lp.add(columns)
        return columns

    def _consider(self, fillings: Iterable[Filling]) -> None:
        plan = {
            self._choices[node // 4].block: option_spot(track, node % 4)
            for track, nodes in sorted(fillings)
            for node in nodes
        }
        if (cost := self._problem.rank(plan)[2]) < self.cost - 1e-6:
            self.plan, self.cost = plan, cost
            self._add(self._fillings(plan))

    def prices(self) -> dict[Block, float]:
        """Return how much more than its least each block is worth, by the duals of the bound."""
        worth = (self._counts @ self._duals).tolist()
        return {c.block: dual - c.floor for c, dual in zip(self._choices, worth, strict=True)}

    def generate(self, work: float, tolerance: float, prices: Mapping[Block, float]) -> None:
        """Add columns until the bound is within a tolerance of the linear program's cost."""
        floors = np.array([choice.floor for choice in self._choices])
        alone = GrowingLp(self._limits)
        alone.add([Column(*column) for column in zip(floors, self._rows, strict=True)])
        if (answer := alone.solve(self._job.remaining)) is None:
            return
        self.bound, _, self._duals = answer
        if prices:
            self._add(self._price(floors + [prices.get(c.block, 0) for c in self._choices])[1])
        smoothing = _SMOOTHING
        while self.work < work and (answer := self._lp.solve(self._job.remaining)):
            cost, _, duals = answer
            if cost - self.bound <= tolerance or self._job.over:
                break
            own, weight = duals[: len(self._limits)], smoothing
            columns = self._add(self._price(weight * self._duals + (1 - weight) * own)[1])
            if any(column.cost < duals[column.rows].sum() - 1e-7 for column in columns):
                smoothing = _SMOOTHING
            elif weight == 0:
                break
            else:
                smoothing = max(0, smoothing - _SMOOTHING / 2)

    def ascend(self, work: float) -> None:
        """Raise the bound by subgradient steps, whose duals stay low and so are quick to price."""
        duals = np.array([choice.floor for choice in self._choices])
        direction, share, idle = np.zeros(len(duals)), 1.0, 0
        while self.work < work and not self._job.over and share > 0.02:
            before = self.bound
            bound, fillings = self._price(duals)
            lacking = np.where(duals < self._off, 1.0, 0.0)
            for nodes in dict(reversed(fillings)).values():
                lacking[[node // 4 for node in nodes]] -= 1
            idle = 0 if bound > before else idle + 1
            share, direction = share * (0.7 if idle > 1 else 1), 0.6 * direction + lacking
            if not lacking.any() or not -math.inf < bound < self.cost:
                return
            step = share * (self.cost - bound) / (direction @ direction + 1e-9)
            duals = np.clip(duals + step * direction, 0, self._off)

    def _price(self, duals: Floats) -> tuple[float, list[Filling]]:
        """Return the bound that these duals give, and each track's best fillings, best first."""
        worth = self._counts @ duals
        profits, known = worth[:, None, None] - self._costs, np.zeros(len(self._most))
        for track, nodes in list(self._pool)[len(self._choices) :][-_RECALLED:]:
            known[track] = max(known[track], _total(profits, track, nodes))
        priced = self._pricing.best(profits, known, _WIDTH, _EACH)
        wanted = [least if math.isfinite(least) else most for least, most in self._limits]
        bound = float(duals @ wanted - priced.most.sum() + np.minimum(self._off - worth, 0).sum())
        if bound > self.bound:
            self.bound, self._duals, self._most = bound, duals, priced.most
        return bound, priced.fillings

    def dive(self) -> None:
        """Fix the columns that the linear program likes best, and price what is left, in turn."""
        fixed: list[int] = []
        costs = self._costs.copy()
        while not self._job.over and (answer := self._lp.solve(self._job.remaining)):
            for _ in range(4 * bool(fixed)):
                profits = (self._counts @ answer[2][: len(self._limits)])[:, None, None] - costs
                least = -answer[2][len(self._limits) :]
                if not self._add(self._pricing.best(profits, least, _WIDTH // 10, _EACH).fillings):
                    break
                if (answer := self._lp.solve(self._job.remaining)) is None:
                    return
            values, pool = answer[1], list(self._pool)
            fractions = np.where(values < 1 - 1e-6, values, 0)
            fractions[: len(self._choices)] = 0
            if answer[0] > self.cost - 1e-6:
                break
            whole = np.flatnonzero(values >= 1 - 1e-6).tolist()
            if fractions.max() < 1e-6:
                self._consider(pool[index] for index in whole)
                break
            for index in (*whole, int(fractions.argmax())):
                track, nodes = pool[index]
                if track != OFF_TRACK:
                    fixed.append(index)
                    self._lp.set_least(index, 1)
                    costs[:, track] = costs[[node // 4 for node in nodes]] = math.inf

    def close_gap(self, work: float) -> None:
        """Choose among the likeliest columns. With all that could help, that is a proof."""
        gap, work = self.cost - self.bound, self.work + work
        if not 1e-6 < gap < math.inf:
            return
        profits = (self._counts @ self._duals)[:, None, None] - self._costs
        listed, reach = list[Filling](), 0.0
        for margin in (gap / 4, gap / 2, gap):
            if self._job.over or self.work > work or len(listed) > _MOST_LISTED / 2:
                break
            likely = np.where(profits >= -margin, profits, -math.inf)
            priced = self._pricing.every(likely, self._most - margin - 1e-6, _WIDTH // 3)
            if not priced.is_complete or len(priced.fillings) > _MOST_LISTED:
                break
            listed, reach = priced.fillings, margin
        losses = {
            (track, nodes): self._most[track] - _total(profits, track, nodes)
            for track, nodes in list(self._pool)[len(self._choices) :]
        }
        known = sorted((f for f in losses if reach < losses[f] < gap), key=losses.__getitem__)
        self._choose([*listed, *known[:_MOST_KNOWN]], self.bound + reach)

    def _choose(self, listed: list[Filling], beyond: float) -> None:
        """A plan that needs a column that is not listed costs `beyond` at least."""
        start = self._fillings(self.plan)
        off = list(self._pool)[: len(self._choices)]
        fillings = list(dict.fromkeys([*start, *off, *listed]))
        columns = [self._column(filling) for filling in fillings]
        chosen, result = choose_columns(
            self._all_limits, columns, range(len(start)), self._job, _NODES
        )
        if chosen is not None:
            self._consider(fillings[index] for index in chosen)
        least = self.cost if result.ending is Ending.OPTIMAL else result.bound
        if least is not None:
            self.bound = max(self.bound, min(least, beyond, self.cost))
