"""The search: place the trains, find how few tracks will do, and then the fewest cars for those."""

from collections.abc import Callable
from functools import cache, partial

from yardplanner.solving.job import Job, Step
from yardplanner.yards.reshunting import model
from yardplanner.yards.reshunting.method.annealing import Aim, Score
from yardplanner.yards.reshunting.method.board import Board
from yardplanner.yards.reshunting.method.direct import least_direct_peak
from yardplanner.yards.reshunting.method.drafts import (
    first_drafts,
    new_draft,
)
from yardplanner.yards.reshunting.method.incumbent import Incumbent
from yardplanner.yards.reshunting.method.phases import exact_grades
from yardplanner.yards.reshunting.method.problem import NEVER, Problem
from yardplanner.yards.reshunting.method.sweep import Outline, Sweep
from yardplanner.yards.reshunting.plan import Plan

# Effort is counted in states and rounds, not in time, so that every run gives the same plan.
_CELLS_A_SECOND = 55e6
_JOBS_A_SECOND = 300_000
_SHARE_OF_LIMIT = 0.6
_QUICK_WIDTHS = (30, 200, 800, 2500)
_WIDE_WIDTHS = (500, 4000, 25_000)
_PARTS = 6
_RESTARTS = 12
"""Of the annealing, which alone can overlap temporary trains."""
_LONG = 0.5
"""A sweep of so many seconds takes longer than the Pyomo model."""


def _seconds_for(board: Board, states: float) -> float:
    return states * (sum(board.cars.shape) + 60) / _CELLS_A_SECOND


def _effort(board: Board, width: int) -> float:
    """As a rule a sweep is far from full in most of its layers."""
    return _seconds_for(board, board.count * (width * 0.7 + 500))


class Search:
    def __init__(self, problem: Problem, job: Job, report: Callable[[Plan], None]) -> None:
        self._problem, self._yard, self._job = problem, problem.yard, job
        self.best = Incumbent(problem, job, report)
        self.least_cost = 0
        """In cars times the problem's weight plus temporary trains, with no more tracks in use."""
        self.least_level = 0
        """Of formation tracks: in use for the fewest tracks, and otherwise in use or closed."""
        self._seconds = _SHARE_OF_LIMIT * job.options.time_limit
        """The effort that is left, in seconds of a usual machine."""
        self.cannot_fit = False
        """Whether it is proven that the bowl is too small."""
        self._counts_closures = True
        self._swept: dict[int, int] = {}
        """The widest sweep that found outlines, by level."""

    @property
    def _jobs(self) -> list[int]:
        return [job for job in self._problem.jobs if job in self.best.replay.plan.roll_ins]

    @property
    def is_placed(self) -> bool:
        return self.best.rank()[0] <= len(self._problem.barred)

    @property
    def level(self) -> int:
        replay = self.best.replay
        return (
            len(self._yard.bowl) + replay.rank.tracks_lacking
            if self._counts_closures
            else replay.bowl_use.peak
        )

    @property
    def cost(self) -> int:
        return self._problem.weight * self.best.replay.rank.cars + self.best.replay.rank.temporary

    def run(self) -> None:
        self._place()
        room = len(self._yard.bowl)
        must_fit_first = not self._yard.wants_fewest_tracks or self._problem.bowl_closures
        if must_fit_first and not self._reach(room):
            self._lower(room + 1)
            self.cannot_fit = self.least_level > room
        if self._yard.wants_fewest_tracks:
            self._counts_closures, self.least_level = False, 0
            self._lower(0)
        if self.best.replay.rank.tracks_lacking or self._job.over or not self.is_placed:
            self.best.consider(least_direct_peak(self._yard).plan)
        if self.best.replay.rank.tracks_lacking:
            self._job.report(Step("No plan found that fits the bowl: exceeding it least"))
            for _ in range(3):
                self._anneal(Aim(room, must_exceed=True), 80, (-1, 0, 0, 0, 0))
        elif self.cost:
            self._job.report(Step("Looking for fewer cars to hump twice"))
            self._cheapen()

    def _place(self) -> None:
        problem = self._problem
        if problem.current.roll_ins:
            self.best.consider(problem.current, settles=False)
        aim = Aim(len(self._yard.bowl))
        for draft in first_drafts(self._problem):
            self.best.anneal(draft, aim, 0, (0, 0, 0, 0, 0))
        most = len(self._yard.outbound) + problem.weight + len(problem.bowl_closures)
        for level, width in (
            ((aim.level, 30), (most, 30), (most, 500)) if problem.can_be_swept else ()
        ):
            if not self.is_placed:
                self._sweep(Board(problem, problem.jobs, {}), level, NEVER, width)
        if not self.is_placed and not self._job.over:
            self._job.report(Step("Finding every train a time"))
            self._anneal(aim._replace(level=NEVER), 100, (0, 1, 0, NEVER, 0))

    def _anneal(self, aim: Aim, rounds_a_job: int, enough: Score) -> None:
        size = len(self._problem.names) + 15
        rounds = int(min(rounds_a_job * size, max(self._seconds, 0.2) * _JOBS_A_SECOND / size / 3))
        self._seconds -= rounds * size / _JOBS_A_SECOND
        self.best.anneal(self.best.draft(), aim, rounds, enough)

    def _aim(self, level: int) -> Aim:
        return Aim(level, self._counts_closures)

    def _reach(self, level: int) -> bool:
        """Try for a plan that needs no more tracks than this, at any cost."""
        if self.level <= level:
            return True
        self._job.report(Step(f"Looking for a plan on {level} formation tracks"))
        if self._problem.can_be_swept and self._jobs:
            board = Board(self._problem, self._jobs, {})
            for width in _QUICK_WIDTHS:
                bound = self._sweep(board, level, NEVER, width)
                if self.level <= level:
                    return True
                if bound is None:
                    break
                if bound == NEVER:
                    if self._problem.sweep_is_exact:
                        self.least_level = level + 1
                        return False
                    break
        for _ in range(1 if self._problem.sweep_is_exact else _RESTARTS // 3):
            if self.level > level:
                self._anneal(self._aim(level), 80, (0, 0, 0, NEVER, 0))
        return self.level <= level

    def _lower(self, lowest: int) -> None:
        while self.level > max(lowest, self.least_level) and not self._job.over:
            if not self._reach(self.level - 1):
                break
        if self.least_level < self.level and not self._job.over:
            least = model.least_level(self._problem, self._jobs, self._closures(), self._job)
            self.least_level = max(self.least_level, least)
        is_open = self.least_level < self.level and not self._counts_closures
        if is_open and self._prove(level := self.level - 1, NEVER, self._seconds / 3) == NEVER:
            self.least_level = level + 1

    def _cheapen(self) -> None:
        level, problem = self.level, self._problem
        board = Board(problem, self._jobs, {}) if problem.can_be_swept else None
        widths = [width for width in _QUICK_WIDTHS if width > self._swept.get(level, 0)]
        bound_by_model = cache(partial(self._bound_by_model, level))
        for width in widths if board else ():
            assert board is not None
            if _effort(board, width) > _LONG:
                bound_by_model()  # The time limit may end this sweep, and leave no bound.
            bound = self._sweep(board, level, self.cost, width) if self._is_open else None
            self._raise(bound)
            if bound is None or bound >= self.cost:
                break
        if self._is_open:
            self._raise(self._prove(level, self.cost, self._seconds))
        bound_by_model()
        for _ in range(1 if problem.sweep_is_exact else _RESTARTS):
            if self._is_open:
                self._anneal(
                    self._aim(level), 80, (0, 0, 0, *divmod(self.least_cost, problem.weight))
                )

    @property
    def _is_open(self) -> bool:
        return self.least_cost < self.cost and not self._job.over

    def _bound_by_model(self, level: int) -> None:
        if self._is_open:
            cars = model.least_cars(self._problem, self._jobs, level, self._closures(), self._job)
            self.least_cost = max(self.least_cost, self._problem.weight * cars + (cars > 0))

    def _raise(self, bound: int | None) -> None:
        if bound is not None and self._problem.sweep_is_exact:
            self.least_cost = max(self.least_cost, min(bound, self.cost))

    def _prove(self, level: int, below: int, seconds: float) -> int:
        """Sweep ever more of the first jobs. What each part costs at least prunes the next."""
        problem, jobs, until = self._problem, self._jobs, self._seconds - seconds
        if not (problem.can_be_swept and problem.sweep_is_exact):
            return 0
        floors: dict[int, int] = {}
        step, least = max(4, len(jobs) // _PARTS), 0
        for count in (
            *range(step, len(jobs) - step // 2, step)[: _PARTS * (not problem.called_for)],
            len(jobs),
        ):
            board, found = Board(problem, jobs[:count], floors), below
            for width in _WIDE_WIDTHS:
                sweep = Sweep(board, level, self._closures())
                if not self._affords(board, width, until):
                    return least
                outlines = self._run(sweep, board, found, width)
                found, least = min([found, *(o.cost for o in outlines)]), max(least, sweep.bound)
                if count == len(jobs):
                    self._realise(board, level, outlines, width)
                if least >= found:
                    break
            if least < found or least >= below:
                break
            floors[count] = least
        if least >= below or len(jobs) not in floors:
            return least
        del floors[len(jobs)]
        return max(least, self._prove_exactly(Board(problem, jobs, floors), level, below, until))

    def _prove_exactly(self, board: Board, level: int, below: int, until: float) -> int:
        """The cheapest outlines needed more time on the hump, so tell every load apart."""
        grades, least = exact_grades(self._yard, below // self._problem.weight), 0
        for width in _WIDE_WIDTHS:
            below = min(below, self.cost) if self.level <= level else below
            if least >= below or not self._affords(board, width, until):
                break
            sweep = Sweep(board, level, self._closures(), grades)
            self._realise(board, level, self._run(sweep, board, below, width), 0)
            least = max(least, sweep.bound)
        return least

    def _closures(self) -> list[tuple[int, int]]:
        return self._problem.bowl_closures if self._counts_closures else []

    def _affords(self, board: Board, width: int, until: float) -> bool:
        return not self._job.over and (
            width <= _QUICK_WIDTHS[0] or _effort(board, width) < self._seconds - until
        )

    def _run(self, sweep: Sweep, board: Board, below: int, width: int) -> list[Outline]:
        outlines = sweep.run(below, width, lambda: self._job.over)
        self._seconds -= _seconds_for(board, sweep.work)
        return outlines

    def _sweep(self, board: Board, level: int, below: int, width: int) -> int | None:
        """Return the sweep's bound, or None if there is no effort left for it."""
        if not self._affords(board, 3 * width if width > _QUICK_WIDTHS[0] else width, 0):
            return None
        sweep = Sweep(board, level, self._closures())
        if outlines := self._run(sweep, board, below, width):
            self._swept[level] = width
        self._realise(board, level, outlines, width)
        return sweep.bound

    def _realise(self, board: Board, level: int, outlines: list[Outline], width: int) -> None:
        """Time the outlines in full. If the best fails, mend it, or give its trains more time."""
        aim = self._aim(level)

        def tried(outline: Outline, rounds: int) -> bool:
            enough = (0, 0, 0, *divmod(outline.cost, self._problem.weight))
            return (
                self.best.anneal(
                    new_draft(self._problem, outline.times, outline.via), aim, rounds, enough
                )
                <= enough
            )

        cheapest = [outline for outline in outlines if outline.cost == outlines[0].cost]
        if not outlines or any(tried(outline, 0) for outline in cheapest):
            return
        if (
            any(tried(outline, 0) for outline in outlines[len(cheapest) :])
            and width < _QUICK_WIDTHS[-1]
        ):
            return
        if not tried(outlines[0], 150) and width and self._affords(board, width, 0):
            loads = new_draft(self._problem, outlines[0].times, outlines[0].via).routing.loads
            sweep = Sweep(board, level, self._closures(), [(max(loads, default=1),) * 2])
            below = self.cost if self.level <= level and len(self._jobs) == board.count else NEVER
            any(tried(outline, 0) for outline in self._run(sweep, board, below, width))
