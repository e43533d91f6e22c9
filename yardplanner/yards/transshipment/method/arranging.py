"""The best tracks for every set of trains that could share a slot."""

import math
from collections.abc import Callable
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from yardplanner.yards.transshipment.method.problem import Flags, Floats, Ints, Problem

_CELLS = 1_000_000


class Arranged(NamedTuple):
    """Sets of one size."""

    trains: Ints
    tracks: Ints
    costs: Floats


def set_sizes(problem: Problem, open_tracks: int) -> range:
    """Return how many trains a slot can have, if the others are to hold the rest."""
    spare = int(problem.is_open.sum()) - problem.count
    return range(max(0, open_tracks - spare), min(open_tracks, problem.count) + 1)


def arranging_work(problem: Problem, open_tracks: int) -> int:
    sizes = set_sizes(problem, open_tracks)
    return sum(
        math.comb(problem.count, k) * math.perm(open_tracks, k) * (1 + k * k // 8) for k in sizes
    )


def arranged(
    problem: Problem,
    is_open: Flags,
    size: int,
    alone: Floats,
    is_over: Callable[[], bool],
    chooses: bool = True,
) -> Arranged | None:
    """Try every order on the open tracks or, if it does not choose, only the trains' own."""
    sets = np.array(list(combinations(range(problem.count), size)), int).reshape(
        -1 if size else 1, size
    )
    for pairs, is_wanted in ((problem.joined, True), (problem.parted, False)):
        for pair in pairs:
            one, other = ((sets == train).any(axis=1) for train in pair)
            sets = sets[one == other if is_wanted else ~(one & other)]
    orders = np.array(list(permutations(np.flatnonzero(is_open), size)), int).reshape(
        -1 if size else 1, size
    )
    orders = orders if chooses else orders[:1]
    barrier = 4 * (
        1 + np.abs(problem.alone).sum() + np.abs(problem.together).max() * problem.flows.sum()
    )
    alone = alone + barrier * ~problem.may_track
    # A set's cost in each order is its flows and own costs times a table of the orders.
    pairs_table = problem.together[orders[:, :, None], orders[:, None]].reshape(len(orders), -1)
    own_table = (orders[:, :, None] == np.arange(problem.tracks)).reshape(len(orders), -1)
    table, best, costs = np.hstack([pairs_table, own_table]).T, [], []
    for part in np.array_split(sets, 1 + len(sets) * len(orders) // _CELLS):
        if is_over():
            return None
        flows = problem.flows[part[:, :, None], part[:, None]].reshape(len(part), size * size)
        every = np.hstack([flows, alone[part].reshape(len(part), size * problem.tracks)]) @ table
        best.append(every.argmin(axis=1))
        costs.append(every[np.arange(len(part)), best[-1]])
    tracks = orders[np.concatenate(best)]
    fits = problem.may_track[sets, tracks].all(axis=1)
    return Arranged(sets[fits], tracks[fits], np.concatenate(costs)[fits])
