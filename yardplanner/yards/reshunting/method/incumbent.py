"""The best plan so far, and the annealing that makes plans of drafts."""

from collections.abc import Callable
from dataclasses import replace

from yardplanner.planning.verdict import Subject
from yardplanner.solving.job import Job
from yardplanner.yards.reshunting.method.annealing import Aim, Annealing, Score
from yardplanner.yards.reshunting.method.drafts import (
    Draft,
    draft_of,
)
from yardplanner.yards.reshunting.method.problem import Problem
from yardplanner.yards.reshunting.method.schedule import Scheduler
from yardplanner.yards.reshunting.method.settling import settled
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.replay import Replay
from yardplanner.yards.reshunting.rules import BOWL_RULE, violations


class Incumbent:
    def __init__(self, problem: Problem, job: Job, report: Callable[[Plan], None]) -> None:
        self._problem, self._job, self._report = problem, job, report
        self._scheduler = Scheduler(problem)
        self.replay = Replay(problem.yard, Plan())
        self._settled: Plan | None = None
        self._is_first, self._seed = True, 0

    def rank(self, replay: Replay | None = None) -> tuple[int, ...]:
        """Among plans that place as many, those that place what is locked come first."""
        problem, replay = self._problem, replay or self.replay
        absent = sum(name not in replay.carried for name in problem.temporary[: problem.called_for])
        dropped = sum(
            is_locked and job not in replay.plan.roll_ins
            for job, is_locked in enumerate(problem.is_locked)
        )
        return replay.rank.unplaced + absent, dropped + absent, *replay.rank[1:]

    def consider(self, plan: Plan, settles: bool = True) -> None:
        if not self._is_first and self.rank(Replay(self._problem.yard, plan)) >= self.rank():
            return
        replay = self._mended(plan)
        if self._is_first or self.rank(replay) < self.rank():
            self.replay, self._is_first = replay, False
            self._settled = None if settles else replay.plan
            is_sound = not (replay.rank.unplaced or replay.rank.tracks_lacking)
            self._report(self.plan() if is_sound else replay.plan)

    def plan(self) -> Plan:
        """Return the best plan with its times settled."""
        self._settled = self._settled or settled(self._problem, self.replay.plan)
        return self._settled

    def _mended(self, plan: Plan) -> Replay:
        """Leave out whatever breaks a rule or a lock. Only the bowl may overflow."""
        plan = self._in_future(plan)
        while True:
            replay = Replay(self._problem.yard, plan)
            broken = next(violations(replay, self._problem.locks), None)
            if broken is None or broken.rule == BOWL_RULE:
                unused = plan.temporary.keys() - replay.carried.keys()
                via = {group: name for name, groups in replay.carried.items() for group in groups}
                return Replay(
                    replay.yard,
                    Plan(
                        plan.roll_ins,
                        {n: t for n, t in plan.temporary.items() if n not in unused},
                        via,
                    ),
                )
            plan = self._without(plan, broken.subject)

    def _in_future(self, plan: Plan) -> Plan:
        """Only a lock puts something before Now."""
        problem = self._problem
        for name, times in plan.temporary.items():
            is_early = times.roll_in < problem.earliest[problem.names.index(name)]
            if is_early or (
                times.pulled < problem.yard.now and not problem.locks.of(name, "pulled")
            ):
                plan = plan.without_temporary(name)
        return replace(
            plan, roll_ins={j: t for j, t in plan.roll_ins.items() if t >= problem.earliest[j]}
        )

    def _without(self, plan: Plan, subject: Subject) -> Plan:
        yard = self._problem.yard
        if subject.sheet == "Cars":
            job = yard.groups[yard.group_index[subject.name]].inbound
        elif (job := yard.inbound_index.get(subject.name, -1)) < 0:
            return plan.without_temporary(subject.name)
        return Plan(
            {i: time for i, time in plan.roll_ins.items() if i != job}, plan.temporary, plan.via
        )

    def draft(self) -> Draft:
        return draft_of(self._problem, self.replay.plan)

    def anneal(self, draft: Draft, aim: Aim, rounds: int, enough: Score) -> Score:
        """Consider the best plan that annealing finds, which ends at a score that is enough."""
        self._seed += 1
        annealing = Annealing(self._scheduler, aim, self._seed)
        score, schedule = annealing.run(draft, rounds, lambda s: s <= enough or self._job.over)
        self.consider(self._scheduler.plan(schedule))
        return score
