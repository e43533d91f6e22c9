"""The fewest formation tracks that would do with no temporary train."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method.board import Board
from yardplanner.yards.reshunting.method.drafts import (
    first_drafts,
    new_draft,
)
from yardplanner.yards.reshunting.method.problem import NEVER, Problem
from yardplanner.yards.reshunting.method.schedule import Scheduler
from yardplanner.yards.reshunting.method.sweep import LAYER_WORK, Sweep
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.yard import Yard

_WIDTHS = (30, 1000)
_MOST_CELLS = 70e6
"""The rule book waits for this, so it has about a second's work at most."""


class Direct(NamedTuple):
    peak: int
    is_least: bool
    plan: Plan


@lru_cache(maxsize=4)
def least_direct_peak(yard: Yard) -> Direct:
    """Find the least peak, whatever the locks."""
    problem = Problem(replace(yard, most_temporary=0, now=-NEVER), Locks(yard), Plan())
    scheduler, jobs = Scheduler(problem), problem.jobs
    schedules = (scheduler.timed(draft, False) for draft in first_drafts(problem))
    best = min(schedules, key=lambda schedule: (schedule.failures, schedule.peak))
    least, states = problem.least_peak(jobs), _MOST_CELLS / (len(jobs) + len(yard.outbound) + 60)
    widths = [max(5, width * 40 // max(40, len(jobs))) for width in _WIDTHS]
    while widths and problem.can_be_swept and (best.failed or best.peak > least):
        if states < len(jobs) * (LAYER_WORK + widths[0]):
            break
        level = len(yard.outbound) if best.failed else best.peak - 1
        sweep = Sweep(Board(problem, jobs, {}), level, ())
        outlines = sweep.run(NEVER, widths[0], bool)
        states -= sweep.work
        if outlines:
            best = scheduler.timed(new_draft(problem, outlines[0].times, {}), False)
        elif sweep.bound == NEVER:
            least, widths = level + 1, []
        else:
            widths.pop(0)
    return Direct(best.peak, not best.failed and best.peak <= least, scheduler.plan(best))
