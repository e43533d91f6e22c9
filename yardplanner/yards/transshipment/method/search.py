"""Choosing the method, and sharing out the time."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations, count

from yardplanner.solving.job import Bound, Job, Step
from yardplanner.yards.transshipment import model
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.method.annealing import Annealing
from yardplanner.yards.transshipment.method.beam import Beam
from yardplanner.yards.transshipment.method.exact import Exact
from yardplanner.yards.transshipment.method.placing import most_placed
from yardplanner.yards.transshipment.method.problem import Ints, Problem
from yardplanner.yards.transshipment.yard import Plan, Yard

_SHARE = 0.78
"""Of the time limit, for work whose length is settled beforehand, so that every run is alike."""
_QUICK = 0.3
_ROUNDS_A_PLACE = 220
_RUN = 70
"""Rounds for each train in one cooling. Small yards gain more from several than from a long one."""
_HOT, _COLD = 0.2, 0.028
"""The temperatures, as shares of what a swap usually changes."""
_BEAM_CELLS_A_SECOND = 150e6


class Search:
    def __init__(
        self,
        yard: Yard,
        locks: Locks,
        current: Plan,
        change: float,
        job: Job,
        report: Callable[[Plan], None],
    ) -> None:
        self._yard, self._locks, self._current, self._change = yard, locks, current, change
        self._job, self._report, self._budget = job, report, _SHARE * job.options.time_limit
        self._problem = self._problem_of(list(range(len(yard.trains))))
        self.plan, self.is_most = most_placed(self._problem, locks, current, job)
        if len(self.plan) < len(yard.trains):
            self._problem = self._problem_of(sorted(self.plan))
        self._cost = self._problem.cost(self._problem.spots(self.plan))
        self.is_best = self._is_late = False
        self.bound: float | None = None

    def _problem_of(self, trains: list[int]) -> Problem:
        return Problem(self._yard, self._locks, trains, self._current, self._change)

    def _is_over(self) -> bool:
        return self._job.over

    def _offer(self, problem: Problem, spots: Ints | None) -> None:
        if spots is not None and (cost := problem.cost(spots)) < self._cost - 1e-9:
            self.plan, self._cost = problem.plan(spots), cost

    def run(self, width: int) -> None:
        problem = self._problem
        if (problem.allowed().sum(axis=(1, 2)) == 1).all() and (
            len(self.plan) == len(self._yard.trains) or not self.plan
        ):
            self.is_best = self.is_most
            return
        seconds = Exact(problem).seconds()
        if seconds > min(_QUICK, self._budget):
            self._start(width)
        if seconds <= self._budget:
            self._job.report(Step("Trying every way to fill the slots"))
            self._solve_exactly(seconds)
        elif not self._job.over:
            self._find_bound()
            self._job.report(Step("Swapping trains"))
            self._anneal()

    def _start(self, width: int) -> None:
        """Have a fair plan at once: the current one mended, or else the beam's."""
        problem = self._problem
        if not self._current:
            cells = problem.slots * problem.tracks**2 * problem.count
            affordable = int(_BEAM_CELLS_A_SECOND * self._budget / 5 / cells)
            self._job.report(Step("Filling the slots in turn"))
            self._offer(problem, Beam(problem, max(1, min(width, affordable))).run(self._is_over))
        self._report(self.plan)

    def _solve_exactly(self, seconds: float) -> None:
        left_over = len(self._yard.trains) - self._problem.count
        is_few = math.comb(len(self._yard.trains), left_over) * (seconds + 0.002) <= self._budget
        self._offer(self._problem, Exact(self._problem).solve(self._is_over))
        for problem in self._other_choices(left_over) if is_few and left_over else ():
            self._offer(problem, Exact(problem).solve(self._is_over))
        has_locked_all = not left_over or not self._locks.on
        self.is_best = is_few and has_locked_all and self.is_most and not self._job.over

    def _other_choices(self, left_over: int) -> Iterator[Problem]:
        """Leave other trains over, but no more of the locked ones."""
        trains, locked = range(len(self._yard.trains)), self._locks.on.keys()
        most = len(locked - self.plan.keys())
        for left in map(set, combinations(trains, left_over)):
            is_parted = any(
                one not in left and other in left for one, other in self._locks.pairs("with")
            )
            if len(left & locked) <= most and not is_parted and not self._job.over:
                yield self._problem_of([train for train in trains if train not in left])

    def _find_bound(self) -> None:
        if self._problem.count == len(self._yard.trains):
            self._job.report(Step("Finding a bound"))
            plain = Problem(self._yard, self._locks, self._problem.trains, {})
            self.bound = model.least_cost(plain, self._job.part_of(self._job.remaining / 5))
        if self.bound is not None:
            self._job.report(Bound(round(self.bound, 2)))

    def _anneal(self) -> None:
        problem = self._problem
        first = Annealing(problem, problem.spots(self.plan), 0)
        heat, rounds = (
            first.usual_change(),
            int(min(self._budget / first.seconds_a_round(), _ROUNDS_A_PLACE * problem.count)),
        )
        runs = max(1, rounds // (_RUN * problem.count))
        for run in range(runs):
            annealing = Annealing(problem, problem.spots(self.plan), run)
            self._cool(annealing, max(1, rounds // runs), heat, self._job.remaining / (runs - run))

    def _cool(self, annealing: Annealing, rounds: int, heat: float, seconds: float) -> None:
        """On a slow machine the clock sets the pace, so that the cooling is never cut short."""
        job, began, shown = self._job, self._job.remaining, self.plan
        for number in count(1):
            done, spent = number / rounds, (began - job.remaining) / (seconds or 1)
            self._is_late = self._is_late or spent > 0.1 + 0.9 * done
            done = spent if self._is_late else done
            if done > 1 or job.over:
                break
            annealing.step(number, 0 if done > 0.985 else heat * _HOT * (_COLD / _HOT) ** done)
            if number % 16 == 0 or done > 0.985:
                self._offer(self._problem, annealing.spots())
            if self.plan is not shown and (number % 1000 == 0 or done > 0.999):
                self._report(shown := self.plan)
