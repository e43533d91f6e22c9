"""Solving a marshalling scenario, with proposals for what the planner left open."""

from dataclasses import replace

from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CHANGE_COST
from yardplanner.solving.job import Job, Solution, Step
from yardplanner.solving.replanning import replan
from yardplanner.yards.marshalling.assessment import MarshallingAssessment
from yardplanner.yards.marshalling.edits import drop_proposals
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.locks import Locks, with_frozen_trains_named
from yardplanner.yards.marshalling.method.search import Search
from yardplanner.yards.marshalling.method.steadying import steadied
from yardplanner.yards.marshalling.pull_backs import (
    needed_pull_backs,
    own_pull_backs,
    with_every_gap,
    with_pull_backs,
    with_room_for_pull_backs,
)
from yardplanner.yards.marshalling.roll_ins import with_roll_ins
from yardplanner.yards.marshalling.schema import is_proposal
from yardplanner.yards.marshalling.yard import Plan, Yard, read_plan, read_yard, with_plan


def solve(scenario: Scenario, job: Job) -> Solution:
    return replan(_solve, MarshallingAssessment, scenario, job)


def _solve(scenario: Scenario, job: Job) -> Solution:
    return _Solve(_with_current_roll_ins(scenario), job).run()


def _with_current_roll_ins(scenario: Scenario) -> Scenario:
    """Propose roll-ins afresh. If they come out as before, the proposed pull-backs stand too."""
    fresh = with_roll_ins(drop_proposals(scenario))
    if any(map(is_proposal, fresh.rows("Inbound"))) and not fresh.tables["Pull-backs"].rows:
        fresh = with_room_for_pull_backs(fresh)
    return scenario if fresh.tables["Inbound"] == scenario.tables["Inbound"] else fresh


class _Solve:
    def __init__(self, scenario: Scenario, job: Job) -> None:
        self._scenario, self._job = scenario, job
        self._yard = read_yard(scenario)
        self._current = read_plan(scenario, self._yard)
        self._locks = Locks(self._yard, scenario.locks, self._current)
        self._own_pull_backs = own_pull_backs(scenario)

    def run(self) -> Solution:
        yard, plan = self._with_enough_pull_backs()
        while True:
            search = Search(
                Forming(yard), self._locks, self._current, self._job, self._report, plan
            )
            search.run()
            plan = search.best.plan
            if yard is self._yard or self._job.over:
                break
            # The cheapest plan may need fewer of the new pull-backs than the first one did.
            needed = needed_pull_backs(yard, plan, self._own_pull_backs)
            if needed == yard.pull_backs:
                break
            yard = replace(yard, pull_backs=needed)
        price = self._scenario.setting(CHANGE_COST.name)
        best = (
            steadied(search.best, self._current, price, self._job) if self._current else search.best
        )
        return Solution(self._written(best), Proof(search.bound, search.fewest_unplaced))

    def _with_enough_pull_backs(self) -> tuple[Yard, Plan]:
        """Propose pull-backs if there are none, or if earlier proposals leave trains unplaced."""
        yard = self._yard
        if yard.pull_backs and self._own_pull_backs == set(yard.pull_backs):
            return yard, {}
        plan = self._place_most(yard, 0.2) if yard.pull_backs else {}
        if len(plan) == len(yard.trains):
            return yard, plan
        self._job.report(Step("Proposing pull-backs"))
        busy_yard = with_every_gap(self._scenario, yard)
        fuller = self._place_most(busy_yard, 0.5)
        if len(fuller) <= len(plan):
            return yard, plan
        needed = needed_pull_backs(busy_yard, fuller, self._own_pull_backs)
        return replace(yard, pull_backs=needed), fuller

    def _place_most(self, yard: Yard, share: float) -> Plan:
        search = Search(
            Forming(yard),
            self._locks,
            self._current,
            self._job.part_of(share * self._job.remaining),
        )
        search.run_for_placement()
        return search.best.plan

    def _report(self, layout: Layout) -> None:
        unplaced, cost = layout.rank
        summary = f"{cost:,} car pull-backs" + (f", {unplaced} unplaced" if unplaced else "")
        self._job.report(Solution(self._written(layout), summary=summary))

    def _written(self, layout: Layout) -> Scenario:
        thinned = [
            layout.yard.tracks[track].name
            for track, freezes in self._locks.frozen.items()
            if any(not trains <= layout.plan.keys() for _, trains in freezes)
        ]
        scenario = with_frozen_trains_named(self._scenario, thinned)
        return with_plan(
            with_pull_backs(scenario, layout.yard.pull_backs), layout.yard, layout.plan
        )
