"""Solving a re-shunting yard."""

from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Solution
from yardplanner.solving.replanning import replan
from yardplanner.tables.spelling import counted
from yardplanner.yards.reshunting.assessment import ReshuntingAssessment
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method.problem import Problem
from yardplanner.yards.reshunting.method.search import Search
from yardplanner.yards.reshunting.plan import Plan, read_plan, with_plan
from yardplanner.yards.reshunting.replay import Replay
from yardplanner.yards.reshunting.yard import read_yard

_MAY_FIT = "It is not proven that the bowl is too small: a longer solve may find a plan that fits."


def solve(scenario: Scenario, job: Job) -> Solution:
    return replan(_solve, ReshuntingAssessment, scenario, job)


def _solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)
    problem = Problem(yard, Locks(yard, scenario.locks), read_plan(scenario, yard))

    def written(plan: Plan) -> Scenario:
        return with_plan(scenario, yard, problem.with_familiar_names(plan))

    def report(plan: Plan) -> None:
        replay = Replay(yard, plan)
        tracks = counted(replay.bowl_use.peak, "formation track")
        summary = f"{counted(replay.rank.cars, 'car')} humped twice, {tracks}"
        unplaced = f", {replay.rank.unplaced} unplaced" * bool(replay.rank.unplaced)
        job.report(Solution(written(plan), summary=summary + unplaced))

    search = Search(problem, job, report)
    search.run()
    return Solution(written(search.best.plan()), _proof(problem, search))


def _proof(problem: Problem, search: Search) -> Proof:
    rank = search.best.replay.rank
    fewest = search.is_placed
    if rank.tracks_lacking or not fewest:
        is_sure = search.cannot_fit or search.least_level > len(problem.yard.bowl)
        return Proof(None, fewest, doubt=_MAY_FIT * (bool(rank.tracks_lacking) and not is_sure))
    is_cheapest = search.least_cost >= search.cost
    if problem.yard.wants_fewest_tracks:
        return Proof(min(search.least_level, rank.peak), fewest, ties_settled=is_cheapest)
    return Proof(
        min(search.least_cost // problem.weight, rank.cars), fewest, ties_settled=is_cheapest
    )
