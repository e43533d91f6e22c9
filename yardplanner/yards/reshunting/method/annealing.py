"""The local search over the order on the hump and the groups' routes."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

from yardplanner.yards.reshunting.method.drafts import (
    Draft,
)
from yardplanner.yards.reshunting.method.moves import Moves
from yardplanner.yards.reshunting.method.problem import NEVER
from yardplanner.yards.reshunting.method.schedule import Schedule, Scheduler
from yardplanner.yards.reshunting.usage import Usage

_FAILURE = 60
"""The cost of an unplaced train, in tracks lacking."""


class Aim(NamedTuple):
    level: int
    """The most formation tracks to use."""
    counts_closures: bool = True
    must_exceed: bool = False
    """Whether the level cannot be kept, so that it counts for how long it is exceeded."""


Score = tuple[float, int, int, int, int]
"""Failures, tracks over the level, track-seconds beyond it, cars and temporary trains."""


class Annealing:
    def __init__(self, scheduler: Scheduler, aim: Aim, seed: int) -> None:
        self._scheduler, self._aim, self._chance = scheduler, aim, random.Random(seed)
        self._moves, yard = Moves(scheduler.problem, self._chance), scheduler.problem.yard
        self._group = yard.cars(range(len(yard.groups))) / len(yard.groups) if yard.groups else 1
        """The usual cars of a group, which is the scale of all costs."""

    def _judged(self, draft: Draft) -> tuple[Schedule, Score, float]:
        """Return the schedule, its score, and a smoother cost for the search to follow."""
        aim, loads = self._aim, draft.routing.loads
        schedule = self._scheduler.timed(draft, aim.counts_closures)
        over = [use - aim.level for _, use in schedule.uses if use > aim.level]
        most = max(over, default=0)
        seconds = self._lacking(schedule, aim.level) if aim.must_exceed else 0
        cars, trains = sum(loads), len(schedule.pulls)
        lack = _FAILURE * schedule.failures + most / 2
        if aim.must_exceed:
            cost = (8 * lack + seconds / 1800) * self._group + cars / 20
        else:
            cost = 1.2 * (lack + sum(over)) * self._group + cars + trains / 4
        return schedule, (round(schedule.failures, 3), most, seconds, cars, trains), cost

    def _lacking(self, schedule: Schedule, room: int) -> int:
        problem = self._scheduler.problem
        held = (
            span for span in zip(schedule.opens, schedule.ends, strict=True) if span[0] != NEVER
        )
        overflows = Usage([*held, *problem.bowl_closures]).overflows(room)
        return sum(overflow.seconds for overflow in overflows)

    def run(
        self, draft: Draft, rounds: int, is_enough: Callable[[Score], bool]
    ) -> tuple[Score, Schedule]:
        now, best, cost = self._judged(draft)
        found = now
        for done in range(rounds if draft.order else 0):
            if is_enough(best):
                break
            if (changed := self._moves.propose(now, self._aim.level)) is None:
                continue
            schedule, score, new_cost = self._judged(changed)
            heat = self._group * (0.1 + 0.6 * (1 - done / rounds))
            if score < best:
                best, found = score, schedule
            if new_cost <= cost - heat * math.log(1 - self._chance.random()):
                now, cost = schedule, new_cost
        return best, found
