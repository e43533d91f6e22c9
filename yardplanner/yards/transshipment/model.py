"""The Pyomo models: how many trains can be placed, and what any plan must cost."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np

from yardplanner.solving.answer import Ending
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
from yardplanner.solving.partition import Column, choose_columns
from yardplanner.yards.transshipment.method.arranging import arranged
from yardplanner.yards.transshipment.method.problem import Floats, Problem

_MOST_SETS = 12_000
_ANY_TRACK = -1


def slots_for_most(
    problem: Problem, locked: Collection[int], job: Job
) -> tuple[dict[int, int], bool]:
    """Give slots to as many trains as keep all locks; also say whether that is proven the most.

    Only a train with a lock on its track needs a variable for each track.
    """
    allowed, model = problem.allowed(), ConcreteModel("placing")
    keys = [
        (train, int(slot), int(track))
        for train in range(problem.count)
        for slot in np.flatnonzero(allowed[train].any(axis=1))
        for track in (
            [_ANY_TRACK] if problem.may_track[train].all() else np.flatnonzero(allowed[train, slot])
        )
    ]
    if not keys:
        return {}, True
    model.at, model.rules = Var(keys, domain=Binary), ConstraintList()
    _one_train_a_place(model, problem)
    _company(model, problem)
    worth = 2 * problem.count + 1
    gains = (
        worth * ((len(locked) + 1) + (train in locked)) + int(problem.homes[train, 0] == slot)
        for train, slot, _ in keys
    )
    model.goal = Objective(
        expr=quicksum(-gain * model.at[key] for gain, key in zip(gains, keys, strict=True))
    )
    result = minimise(model, job)
    slots = {
        train: slot
        for train, slot, track in keys
        if result.solved and model.at[train, slot, track].value
    }
    return slots, result.ending is Ending.OPTIMAL


def _one_train_a_place(model: Any, problem: Problem) -> None:
    """Σ over a train ≤ 1;  Σ over a slot ≤ its open tracks;  Σ over a track in a slot ≤ 1."""
    groups = defaultdict(list)
    for (train, slot, track), variable in model.at.items():
        groups["train", train, 1].append(variable)
        groups["slot", slot, int(problem.is_open[slot].sum())].append(variable)
        if track != _ANY_TRACK:
            groups["place", (slot, track), 1].append(variable)
    for (*_, most), variables in groups.items():
        model.rules.add(quicksum(variables) <= most)


def _company(model: Any, problem: Problem) -> None:
    """In each slot: a train ≤ the one it must be with;  two that must be apart ≤ 1."""
    served = defaultdict(list)
    for (train, slot, _), variable in model.at.items():
        served[train, slot].append(variable)
    for pairs, sign, most in ((problem.joined, -1, 0), (problem.parted, 1, 1)):
        for one, other in pairs:
            for slot in (slot for slot in range(problem.slots) if served[one, slot]):
                model.rules.add(
                    quicksum(served[one, slot]) + sign * quicksum(served[other, slot]) <= most
                )


def least_cost(problem: Problem, job: Job) -> float | None:
    """Return a bound: the moves without regard to windows, and the revisits that windows force."""
    sizes = range(
        max(1, problem.count - (problem.slots - 1) * problem.tracks),
        min(problem.tracks, problem.count) + 1,
    )
    work = sum(math.comb(problem.count, size) for size in sizes)
    is_few = work <= _MOST_SETS and math.perm(problem.tracks, sizes[-1]) <= _MOST_SETS
    moves = _by_sets(problem, sizes, job) if is_few else _by_tracks(problem, job)
    first, last = (
        problem.may_slot.argmax(axis=1),
        problem.slots - 1 - problem.may_slot[:, ::-1].argmax(axis=1),
    )
    forced = (np.append(first, -1)[problem.senders[:-1]].max(axis=1) > last).sum()
    return None if moves is None else moves + problem.revisit * float(forced)


def _by_sets(problem: Problem, sizes: range, job: Job) -> float | None:
    """Set partitioning: each train is in one arranged set, and each set needs a slot."""
    tables = (
        arranged(problem, np.ones(problem.tracks, bool), size, problem.alone, bool)
        for size in sizes
    )
    columns = [
        Column(cost, [*trains, problem.count])
        for table in tables
        if table
        for trains, cost in zip(table.trains.tolist(), table.costs.tolist(), strict=True)
    ]
    return choose_columns(
        [*[(1, 1)] * problem.count, (0, problem.slots)], columns, (), job, nodes=20
    )[1].bound


def _by_tracks(problem: Problem, job: Job) -> float | None:
    """Each train has one track, each track its open slots, and all have the best company."""
    costs = problem.alone + _best_company(problem)
    columns = [
        Column(float(costs[train, track]), [train, problem.count + track])
        for train, track in np.argwhere(problem.may_track).tolist()
    ]
    limits = [
        *[(1, 1)] * problem.count,
        *((0, room) for room in problem.is_open.sum(axis=0).tolist()),
    ]
    return choose_columns(limits, columns, (), job, nodes=20)[1].bound


def _best_company(problem: Problem) -> Floats:
    """By train and track: its half of the gain if its heaviest partners took the best tracks."""
    flows = np.sort(problem.flows + problem.flows.T, axis=1)[:, ::-1][:, : problem.tracks]
    gains = np.sort(np.minimum(np.minimum(problem.together, problem.together.T), 0), axis=1)
    best: Floats = flows @ gains[:, : flows.shape[1]].T / 2
    return best
