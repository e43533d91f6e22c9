"""The fewest formation tracks that would do with no temporary train."""

from dataclasses import replace
from functools import lru_cache

from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method.board import Board
from yardplanner.yards.reshunting.method.drafts import (
    first_drafts,
    new_draft,
)
from yardplanner.yards.reshunting.method.problem import NEVER, Problem
from yardplanner.yards.reshunting.method.schedule import Scheduler
from yardplanner.yards.reshunting.method.sweep import Sweep
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.yard import Yard

_WIDTHS = (30, 1000)


@lru_cache(maxsize=4)
def least_direct_peak(yard: Yard) -> tuple[int, bool]:
    """Return the least peak found, whatever the locks, and whether it is proven least."""
    problem = Problem(replace(yard, most_temporary=0), Locks(yard), Plan())
    scheduler = Scheduler(problem)
    schedules = (scheduler.timed(draft, False) for draft in first_drafts(problem))
    first = min(schedules, key=lambda schedule: (schedule.failures, schedule.peak))
    jobs, peak = problem.jobs, None if first.failed else first.peak
    least = problem.least_peak(jobs)
    board = Board(problem, jobs, {}) if problem.can_be_swept and peak != least else None
    while board and peak != least:
        sweep = Sweep(board, len(yard.outbound) if peak is None else peak - 1, ())
        found = (sweep.run(NEVER, max(5, w * 40 // max(40, len(jobs))), bool) for w in _WIDTHS)
        outlines = next(filter(None, found), None)
        if outlines is None:
            return (first.peak, False) if peak is None else (peak, sweep.bound == NEVER)
        peak = scheduler.timed(new_draft(problem, outlines[0].times, {}), False).peak
    return (first.peak, False) if peak is None else (peak, peak == least)
