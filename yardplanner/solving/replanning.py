"""What every solve of an existing plan does: it leaves the past alone, and changes little."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from yardplanner.planning.assessment import Assessment
from yardplanner.planning.clock import to_datetime
from yardplanner.planning.replanning import Change
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CHANGE_COST, CLOSURES, LOCKS, NOW
from yardplanner.planning.verdict import Subject
from yardplanner.solving.job import Job, Progress, Solution
from yardplanner.tables.table import Record

Solver = Callable[[Scenario, Job], Solution]
Assess = Callable[[Scenario], Assessment]
_TRIES_ROWS = 50_000
"""The tries at undoing changes are so many, divided by the rows that each must replay."""
_MOST_TRIES = 80


def replan(
    solve: Solver, assess: Assess, scenario: Scenario, job: Job, reverts: bool = True
) -> Solution:
    """`reverts` is false for a solver that keeps the past itself, and whose changes are linked."""
    if not (scenario.has_plan or job.options.until_placed):
        return solve(scenario, job)
    return _Replan(solve, assess, scenario, job, reverts).run()


class _Judged:
    def __init__(self, solution: Solution, assessment: Assessment, before: Assessment) -> None:
        self.solution, self.assessment, replanning = solution, assessment, assessment.replanning
        self.changes = list(replanning.changes(before.replanning))
        price = before.scenario.setting(CHANGE_COST.name) * len(self.changes)
        self.shortfall = replanning.shortfall()
        self.score = (
            round(assessment.verdict.objective.value + price, 7),
            replanning.ties(),
            len(self.changes),
        )

    def beats(self, other: "_Judged") -> bool:
        return self.shortfall <= other.shortfall and self.score < other.score


class _Replan:
    def __init__(
        self, solve: Solver, assess: Assess, scenario: Scenario, job: Job, reverts: bool
    ) -> None:
        self._solve, self._assess, self._scenario, self._job = solve, assess, scenario, job
        self._has_past = reverts and scenario.has_plan and scenario.setting(NOW.name) is not None
        self._is_priced = scenario.has_plan and bool(scenario.setting(CHANGE_COST.name))
        self._reverts = reverts and scenario.has_plan and not job.options.step
        self._best: _Judged | None = None

    @cached_property
    def _before(self) -> Assessment:
        return self._assess(self._scenario)

    def _judged(self, solution: Solution) -> _Judged:
        return _Judged(solution, self._assess(solution.scenario), self._before)

    def run(self) -> Solution:
        solution = (
            self._around_the_past()
            if self._has_past
            else self._solve(self._scenario, self._listening())
        )
        if self._job.options.step or not (self._reverts or self._is_priced):
            return solution
        last = best = self._judged(solution)
        for other in (
            self._best,
            _Judged(Solution(self._before.scenario), self._before, self._before),
        ):
            best = other if other and other.beats(best) else best
        best = self._steadied(best) if self._reverts else best
        is_settled = solution.proof.ties_settled and best.score[1] <= last.score[1]
        return Solution(best.solution.scenario, replace(solution.proof, ties_settled=is_settled))

    def _listening(self) -> Job:
        def report(progress: Progress) -> None:
            if isinstance(progress, Solution):
                progress = self._as_given(progress)
                if not self._is_news(progress):
                    return
            self._job.report(progress)

        return self._job.reporting_to(report)

    def _is_news(self, solution: Solution) -> bool:
        """Where changes have a price, a cheaper plan may be a worse one."""
        if not (self._is_priced or self._job.options.until_placed):
            return True
        judged, best = self._judged(solution), self._best
        if self._job.options.until_placed and not any(judged.shortfall):
            self._job.stop.set()
        if best is None or (judged.shortfall, judged.score) < (best.shortfall, best.score):
            self._best = judged
        return self._best is judged

    def _around_the_past(self) -> Solution:
        locks = self._before.replanning.past_locks()
        rows = ({"Lock": lock.type, "Subject": lock.subject, "Value": lock.value} for lock in locks)
        fixed = self._scenario.with_table(self._scenario.tables[LOCKS].with_records(rows))
        solution = self._solve(fixed, self._listening())
        if closures := list(self._held_tracks(solution)):
            closed = fixed.with_table(fixed.tables[CLOSURES.name].with_records(closures))
            solution = self._solve(closed, self._listening())
        return self._as_given(solution)

    def _without_the_past(self, scenario: Scenario) -> Scenario:
        own = len(self._scenario.tables[LOCKS].rows)
        locks = replace(self._scenario.tables[LOCKS], rows=scenario.tables[LOCKS].rows[:own])
        return scenario.with_table(locks, self._scenario.tables[CLOSURES.name])

    def _as_given(self, solution: Solution) -> Solution:
        if not self._has_past:
            return solution
        bare = self._assess(self._without_the_past(solution.scenario))
        whole = bare.replanning.with_past(self._before.replanning)
        is_same = whole is bare.scenario
        proof = (
            solution.proof if is_same else replace(solution.proof, bound=None, fewest_unplaced=None)
        )
        return replace(solution, scenario=whole, proof=proof)

    def _held_tracks(self, solution: Solution) -> Iterator[Record]:
        """What the solver left out still stands on its track, so nothing else may go there."""
        before = self._before
        after = self._assess(self._without_the_past(solution.scenario))
        begun, lost = before.replanning.begun(), {u.subject for u in after.verdict.unplaced}
        if before.timeline.slots or before.now is None or lost.isdisjoint(begun):
            return
        tracks = self._scenario.tables["Tracks"].row_named
        bars = [
            b
            for b in before.timeline.bars
            if b.subject in begun and b.lane in tracks and b.end > before.now
        ]
        for lane in dict.fromkeys(bar.lane for bar in bars if bar.subject in lost):
            end = max(bar.end for bar in bars if bar.lane == lane)
            yield {"Track": lane, "From": to_datetime(before.now), "To": to_datetime(end)}

    def _steadied(self, best: _Judged) -> _Judged:
        """Undo changes, alone and with those in their way, wherever that is no loss."""
        rows = sum(len(table.rows) for table in self._scenario.tables.values())
        tries, tried = min(_MOST_TRIES, _TRIES_ROWS // max(rows, 1)), set[frozenset[Subject]]()
        while len(tried) < tries and not self._job.long_over:
            group = next((g for g in _groups(best.changes) if g not in tried), None)
            if group is None:
                break
            tried.add(group)
            scenario = best.assessment.replanning.reverted(self._before.replanning, group)
            if scenario and (other := self._judged(Solution(scenario))).beats(best):
                best = other
        return best


def _groups(changes: list[Change]) -> Iterator[frozenset[Subject]]:
    def in_the_way(change: Change) -> list[Change]:
        return [c for c in changes if c is not change and not set(change.left).isdisjoint(c.taken)]

    for change in changes:
        group = [change]
        for member in group:
            group += [other for other in in_the_way(member) if other not in group]
        yield frozenset(member.subject for member in group)
    yield from (frozenset([change.subject]) for change in changes)
    for change in changes:
        yield from (frozenset([change.subject, c.subject]) for c in islice(in_the_way(change), 3))
