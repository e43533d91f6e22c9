"""The exact method: a dynamic program over the set of trains that have been served.

A slot's move cost depends only on its own trains, and their revisits only on who is still to come.
Sets are bit masks.
"""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from yardplanner.yards.transshipment.method.arranging import (
    Arranged,
    arranged,
    arranging_work,
    set_sizes,
)
from yardplanner.yards.transshipment.method.problem import Flags, Floats, Ints, Problem

_MOST_TRAINS = 22
_STEPS_A_SECOND = 45e6
_ORDERS_A_SECOND = 300e6
_CELLS = 200_000


def _mask(flags: Flags | np.bool_) -> int:
    return sum(1 << int(index) for index in np.flatnonzero(flags))


def _sizes(count: int) -> NDArray[np.uint8]:
    """Return how many trains each set has."""
    sizes = np.zeros(1, np.uint8)
    for _ in range(count):
        sizes = np.concatenate([sizes, sizes + 1])
    return sizes


class Exact:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._open = problem.is_open.sum(axis=1).tolist()
        self._musts = [
            _mask(~problem.may_slot[:, slot + 1 :].any(axis=1)) for slot in range(problem.slots)
        ]
        self._mays = [
            _mask(problem.may_slot[:, : slot + 1].any(axis=1)) for slot in range(problem.slots)
        ]

    def _served_counts(self, slot: int) -> range:
        """Return how many trains can have been served by the end of a slot."""
        count = self._problem.count
        return range(
            max(0, count - sum(self._open[slot + 1 :])), min(count, sum(self._open[: slot + 1])) + 1
        )

    def _steps(self, slot: int, served: int) -> list[int]:
        before = self._served_counts(slot - 1) if slot else range(1)
        return [k for k in set_sizes(self._problem, self._open[slot]) if served - k in before]

    def _key(self, slot: int) -> tuple[bytes, int]:
        """Slots with the same key are arranged alike."""
        problem = self._problem
        return bytes(problem.is_open[slot]), slot if slot in problem.homes[:, 0] else -1

    def seconds(self) -> float:
        """Estimate the time on a usual machine, the same in every run."""
        problem = self._problem
        if problem.count > _MOST_TRAINS:
            return math.inf
        patterns = {self._key(slot) for slot in range(problem.slots)}
        orders = sum(arranging_work(problem, sum(pattern)) for pattern, _ in patterns)
        steps = 0
        for slot in range(problem.slots):
            must, free = (
                self._musts[slot].bit_count(),
                (self._mays[slot] & ~self._musts[slot]).bit_count(),
            )
            for served in (served for served in self._served_counts(slot) if served >= must):
                ways = sum(math.comb(served, k) for k in self._steps(slot, served))
                steps += math.comb(free, served - must) * (ways + problem.count)
            steps += 2**problem.count // 4 + 20_000
        return orders / _ORDERS_A_SECOND + steps / _STEPS_A_SECOND

    def solve(self, is_over: Callable[[], bool], chooses_tracks: bool = True) -> Ints | None:
        """Return each train's slot and track in the best plan; None if time ran out."""
        problem = self._problem
        every = np.arange(1 << problem.count)
        sizes, best = _sizes(problem.count), np.full(len(every), np.inf)
        best[0], history, tables = 0, [], dict[tuple[bytes, int], list[Arranged]]()
        for slot, is_open in enumerate(problem.is_open):
            if (key := self._key(slot)) not in tables:
                found = [
                    arranged(problem, is_open, k, problem.alone_in(slot), is_over, chooses_tracks)
                    for k in set_sizes(problem, self._open[slot])
                ]
                tables[key] = [table for table in found if table]
            costs, after = self._slot_costs(slot, tables[key]), np.full(len(every), np.inf)
            fitting = np.flatnonzero(
                (every & self._musts[slot] == self._musts[slot]) & (every & ~self._mays[slot] == 0)
            )
            chosen = np.zeros(len(fitting), int)
            for served in self._served_counts(slot):
                rows = np.flatnonzero(sizes[fitting] == served)
                picks = np.array(
                    [
                        [i in c for i in range(served)]
                        for k in self._steps(slot, served)
                        for c in combinations(range(served), k)
                    ],
                    float,
                )
                for part in (
                    np.array_split(rows, 1 + len(rows) * len(picks) // _CELLS) if len(picks) else ()
                ):
                    if is_over():
                        return None
                    after[fitting[part]], chosen[part] = self._best_steps(
                        fitting[part], picks, best, costs
                    )
            history.append((fitting, chosen, tables[key]))
            best = after
        return self._traced(history) if best[-1] < np.inf and not is_over() else None

    def _slot_costs(self, slot: int, tables: list[Arranged]) -> Floats:
        problem = self._problem
        costs = np.full(1 << problem.count, np.inf)
        own = np.where(problem.may_slot[:, slot], 0, np.inf)
        for table in tables:
            costs[(1 << table.trains).sum(axis=1)] = table.costs + own[table.trains].sum(axis=1)
        return costs

    def _best_steps(
        self, served: Ints, picks: Floats, before: Floats, costs: Floats
    ) -> tuple[Floats, Ints]:
        """For each set served, find which of its trains are best in the last slot."""
        problem = self._problem
        is_served = (served[:, None] >> np.arange(problem.count)) & 1 > 0
        members = np.nonzero(is_served)[1].reshape(len(served), picks.shape[1])
        last = ((1 << members).astype(float) @ picks.T).astype(np.intp)
        revisits = np.take_along_axis((~is_served) @ (problem.flows > 0), members, axis=1)
        totals = (problem.revisit * revisits) @ picks.T
        totals += costs.take(last)
        totals += before.take(served[:, None] ^ last)
        rows, columns = np.arange(len(served)), totals.argmin(axis=1)
        return totals[rows, columns], last[rows, columns]

    def _traced(self, history: list[tuple[Ints, Ints, list[Arranged]]]) -> Ints:
        spots, served = np.zeros((self._problem.count, 2), int), (1 << self._problem.count) - 1
        for slot, (fitting, chosen, tables) in reversed(list(enumerate(history))):
            last = int(chosen[np.searchsorted(fitting, served)])
            for table in tables:
                for row in np.flatnonzero((1 << table.trains).sum(axis=1) == last):
                    spots[table.trains[row], 0], spots[table.trains[row], 1] = (
                        slot,
                        table.tracks[row],
                    )
            served ^= last
        return spots
