"""The exact search: choose starts by counting tracks, colour them, and refine where that fails."""

import math
from collections.abc import Callable

from yardplanner.solving.answer import Ending
from yardplanner.solving.job import Bound, Job, LogLine, Step
from yardplanner.solving.mip import MipResult, minimise
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.method.colouring import colour
from yardplanner.yards.marshalling.method.cuts import Cut, broken_cuts
from yardplanner.yards.marshalling.method.greedy import repaired
from yardplanner.yards.marshalling.method.problem import Problem
from yardplanner.yards.marshalling.method.starts import candidates
from yardplanner.yards.marshalling.model import StartModel
from yardplanner.yards.marshalling.yard import Plan

_PATIENCE_PER_TRAIN = 60
_PATIENCE_WHEN_HOPELESS = 40


class Search:
    """Holds the best plan so far, which never breaks a rule or a lock, and what is proven."""

    def __init__(
        self,
        forming: Forming,
        locks: Locks,
        current: Plan,
        job: Job,
        on_better: Callable[[Layout], None] = lambda layout: None,
        known: Plan | None = None,
    ) -> None:
        """Trains keep their `current` tracks where they can. It starts from `known`, if any."""
        self._current, self._job, self._on_better = current, job, on_better
        self.best = repaired(forming, locks, known or current)
        on_better(self.best)
        self._problem = Problem(forming, locks, candidates(forming, locks))
        self._named: set[int] = set()
        self._cuts: dict[bool, list[Cut]] = {True: [], False: []}
        """By whether they hold only when all trains are placed."""
        self._must_leave_out = 0
        self._least_cost: dict[int, int] = {}
        """Proven bounds, by the number of trains that may be left out."""

    @property
    def _left_out(self) -> int:
        return len(self._problem.trains) - len(self.best.plan)

    @property
    def fewest_unplaced(self) -> bool:
        return self._left_out <= self._must_leave_out

    @property
    def bound(self) -> int:
        """A cost that no plan beats while placing as many trains as the best one."""
        unhindered = sorted(train.starts[0].outcome.cost for train in self._problem.trains.values())
        proven = [cost for left_out, cost in self._least_cost.items() if left_out >= self._left_out]
        return max([sum(unhindered[: len(self.best.plan)]), *proven])

    def _is_optimal(self) -> bool:
        return self.fewest_unplaced and self.bound >= self.best.cost

    def run(self) -> None:
        going = True
        while going and not self._job.over and not self._is_optimal():
            overloaded = self._must_leave_out and not self.fewest_unplaced
            going = self._place_most() if overloaded else self._lower_cost()

    def run_for_placement(self) -> None:
        """Place as many trains as can be, at any cost."""
        going = True
        while going and not self._job.over and not self.fewest_unplaced:
            going = self._place_most()

    def _lower_cost(self) -> bool:
        self._job.report(Step("Choosing when each train gets its track"))
        left_out = self._must_leave_out

        def note(bound: float) -> None:
            self._least_cost[left_out] = max(self._least_cost.get(left_out, 0), _rounded_up(bound))
            self._job.report(Bound(self.bound))

        model = StartModel(self._problem, self._named, left_out)
        result = self._solve(model, note, warm=self.fewest_unplaced)
        if result.ending is Ending.INFEASIBLE and not self.fewest_unplaced:
            self._must_leave_out += 1
            return True
        return self._is_optimal() or self._realise(model, result)

    def _place_most(self) -> bool:
        self._job.report(Step("Finding the most trains that the yard can take"))

        def note(bound: float) -> None:
            self._must_leave_out = max(self._must_leave_out, _rounded_up(bound))

        model = StartModel(self._problem, self._named, None)
        result = self._solve(model, note, warm=True)
        return self.fewest_unplaced or self._realise(model, result)

    def _solve(self, model: StartModel, note: Callable[[float], None], warm: bool) -> MipResult:
        model.add(self._cuts[model.all_placed])
        if model.impossible:
            return MipResult(Ending.INFEASIBLE)
        if warm:
            model.start_from(self.best)
        result = minimise(model.pyomo, self._job, note)
        if result.bound is not None:
            note(result.bound)
        return result

    def _realise(self, model: StartModel, result: MipResult) -> bool:
        """Turn the model's starts into a plan, or refine the model. Say whether either was done."""
        if not result.solved:
            return False
        self._job.report(Step("Giving the trains their tracks"))
        starts = model.chosen_starts()
        cuts = broken_cuts(self._problem, starts, model.all_placed)
        patience = _PATIENCE_WHEN_HOPELESS if cuts else _PATIENCE_PER_TRAIN * min(len(starts), 100)
        wish = self._current | model.chosen_tracks()
        # A plan that the solver handed over as time ran out is worth a moment more.
        colouring = colour(self._problem, starts, wish, patience, lambda: self._job.long_over)
        improved = self._offer(colouring.plan)
        if result.ending is not Ending.OPTIMAL:
            return False
        if cuts:
            self._job.report(LogLine(f"Locks and closures add {len(cuts)} cuts"))
            self._cuts[model.all_placed] += cuts
            return True
        return (improved and not colouring.clashing) or self._name(colouring.clashing)

    def _offer(self, plan: Plan) -> bool:
        layout = repaired(self._problem.forming, self._problem.locks, plan)
        better = layout.rank < self.best.rank
        if better:
            self.best = layout
            self._on_better(layout)
        return better

    def _name(self, clashing: list[int]) -> bool:
        """Have the next model give tracks to the trains that clashed, or else to all."""
        trains, count = self._problem.trains, len(self._named)
        new = [train for train in clashing if train not in self._named][: max(8, count)]
        new = new or self._neighbours(clashing)[: max(8, count)] or list(trains)
        self._named.update(new)
        for train, before in self._problem.locks.pairs(wanted=False):
            if train in self._named:
                self._named.update(self._problem.barred_pairing_trains(train, before))
        for train in sorted(trains, reverse=True):
            leader = trains[train].follows
            if train in self._named and leader is not None:
                self._named.add(leader)
        self._job.report(LogLine(f"Some trains clash; {len(self._named)} are now planned by track"))
        return len(self._named) > count

    def _neighbours(self, clashing: list[int]) -> list[int]:
        """Return the trains not yet named, those that leave nearest to a clash first."""
        others = [train for train in self._problem.trains if clashing and train not in self._named]
        return sorted(others, key=lambda train: min(abs(train - other) for other in clashing))


def _rounded_up(bound: float) -> int:
    return math.ceil(bound - 1e-4)
