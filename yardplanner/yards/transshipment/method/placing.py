"""A first plan that places as many trains as can be, and leaves them where they are if it can."""

from collections import deque
from collections.abc import Iterable

import numpy as np

from yardplanner.solving.job import Job
from yardplanner.yards.transshipment import model
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.method.problem import Flags, Problem
from yardplanner.yards.transshipment.yard import Plan, Spot

_FREE = -1


def most_placed(problem: Problem, locks: Locks, current: Plan, job: Job) -> tuple[Plan, bool]:
    """Take the problem of all trains. Also say whether it is proven that no plan places more."""
    allowed, volumes = problem.allowed(), problem.flows.sum(axis=0) + problem.flows.sum(axis=1)
    order = sorted(
        range(problem.count), key=lambda t: (t not in locks.on, t not in current, volumes[t], t)
    )
    plan = _matched(allowed, order, current)
    if not any(locks.against_company(train, plan) for train in locks.on if train in plan):
        return plan, True
    most, (slots, is_proven) = (
        len(plan),
        model.slots_for_most(problem, locks.on, job.part_of(job.remaining / 2)),
    )
    while broken := [t for t in locks.on if t in plan and locks.against_company(t, plan)]:
        del plan[broken[0]]
    if len(slots) >= len(plan):
        for train, slot in slots.items():
            allowed[train] &= (np.arange(problem.slots) == slot)[:, None]
        plan = _matched(allowed, [train for train in order if train in slots], current)
    return plan, is_proven or len(plan) == most


def _matched(allowed: Flags, order: list[int], current: Plan) -> Plan:
    """Add the trains in turn, each by the shortest chain of others that make way."""
    count, slots, tracks = allowed.shape
    may, holder, place_of = (
        allowed.reshape(count, slots * tracks),
        np.full(slots * tracks, _FREE),
        dict[int, int](),
    )
    homes = {t: s * tracks + k for t, (s, k) in current.items() if s < slots and allowed[t, s, k]}
    is_home = np.isin(np.arange(len(holder)), list(homes.values()))
    for train in order:
        if train in homes and holder[homes[train]] == _FREE:
            chain: Iterable[tuple[int, int]] = [(train, homes[train])]
        else:
            chain = _chain(may, holder, is_home, train, place_of)
        for moved, place in chain:
            holder[place], place_of[moved] = moved, place
    return {train: Spot(*divmod(place, tracks)) for train, place in place_of.items()}


def _chain(
    may: Flags, holder: np.ndarray, is_home: Flags, train: int, place_of: dict[int, int]
) -> list[tuple[int, int]]:
    wanted_by, waiting = np.full(len(holder), _FREE), deque([train])
    while waiting:
        places = np.flatnonzero(may[mover := waiting.popleft()] & (wanted_by == _FREE))
        wanted_by[places] = mover
        if len(free := places[holder[places] == _FREE]):
            chain = [(mover, int(free[is_home[free].argmin()]))]
            while (last := chain[-1][0]) != train:
                chain.append((int(wanted_by[place_of[last]]), place_of[last]))
            return chain
        waiting.extend(holder[places].tolist())
    return []
