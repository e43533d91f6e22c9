"""Solving a transshipment yard."""

import math

from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CHANGE_COST
from yardplanner.planning.verdict import number_text
from yardplanner.solving.job import Job, Solution
from yardplanner.solving.replanning import replan
from yardplanner.yards.transshipment.assessment import TransshipmentAssessment
from yardplanner.yards.transshipment.costs import costs_of
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.method.search import Search
from yardplanner.yards.transshipment.schema import BEAM_WIDTH
from yardplanner.yards.transshipment.yard import Plan, read_plan, read_yard, with_plan


def solve(scenario: Scenario, job: Job) -> Solution:
    return replan(_solve, TransshipmentAssessment, scenario, job)


def _solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)

    def report(plan: Plan) -> None:
        summary = f"cost {number_text(costs_of(yard, plan, plan).total)}"
        job.report(Solution(with_plan(scenario, yard, plan), summary=summary))

    current = read_plan(scenario, yard)
    change = scenario.setting(CHANGE_COST.name) if current else 0
    search = Search(yard, Locks(yard, scenario.locks), current, change, job, report)
    search.run(scenario.setting(BEAM_WIDTH.name))
    cost = costs_of(yard, search.plan, search.plan).total
    bound = (
        cost
        if search.is_best and not change
        else search.bound and min(cost, math.floor(100 * search.bound + 1e-4) / 100)
    )
    return Solution(with_plan(scenario, yard, search.plan), Proof(bound, search.is_most))
