"""Solving a hump yard by the method that its settings name."""

from yardplanner.planning.clock import HOUR
from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Bound, Job, Solution, Step
from yardplanner.solving.replanning import replan
from yardplanner.yards.hump.assessment import HumpAssessment
from yardplanner.yards.hump.bounds import best_bound, first_connections
from yardplanner.yards.hump.edits import retimed
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.from_now import SearchFromNow
from yardplanner.yards.hump.method.order import chains
from yardplanner.yards.hump.method.search import Search
from yardplanner.yards.hump.plan import Plan, read_plan, with_plan
from yardplanner.yards.hump.published import matheuristic
from yardplanner.yards.hump.published.bowl import Bowl
from yardplanner.yards.hump.published.greedy import build_greedily
from yardplanner.yards.hump.reading import read_yard
from yardplanner.yards.hump.rules import breaches
from yardplanner.yards.hump.schema import METHOD
from yardplanner.yards.hump.yard import NEVER, NONE, Yard


def solve(scenario: Scenario, job: Job) -> Solution:
    return replan(_solve, HumpAssessment, scenario, job, reverts=False)


def _solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)
    locks = Locks(yard, scenario)
    may_hold = bool(yard.max_delay or any(any(delays) for delays in locks.delay.values()))
    bound = None if may_hold else best_bound(yard)
    if bound is not None:
        job.report(Bound(bound))
    if scenario.setting(METHOD.name) == METHOD.default or yard.now > -NEVER:
        plan = _search(scenario, yard, locks, job)
    else:
        plan = _published(yard, locks, scenario.setting(METHOD.name), job)
    unplaced = plan.rank(yard)[0]
    hopeless = 0 if may_hold else int((yard.is_served & (first_connections(yard) == NONE)).sum())
    return Solution(
        with_plan(scenario, yard, plan), Proof(None if unplaced else bound, unplaced <= hopeless)
    )


def _search(scenario: Scenario, yard: Yard, locks: Locks, job: Job) -> Plan:
    def report(plan: Plan) -> None:
        unplaced, dwell = plan.rank(yard)
        summary = f"{dwell / HOUR:.3f} h mean dwell" + (
            f", {unplaced} unplaced" if unplaced else ""
        )
        job.report(Solution(with_plan(scenario, yard, plan), summary=summary))

    current = read_plan(scenario, yard)
    if yard.now > -NEVER:
        search: Search = SearchFromNow(yard, locks, job, report, current)
    else:
        search = Search(yard, locks, job, report)
    if scenario.has_plan:
        mended = read_plan(retimed(scenario), yard)
        is_sound = next(breaches(yard, locks, mended), None) is None
        if (
            is_sound
            and not mended.rank(yard)[0]
            and not yard.max_delay
            and len(locks.car_train) == yard.is_served.sum()
        ):
            return mended  # The locks leave no dwell to be saved.
        if is_sound or yard.now > -NEVER:
            search.offer(mended)
    search.run()
    assert search.best is not None
    return search.best


def _published(yard: Yard, locks: Locks, method: str, job: Job) -> Plan:
    order = [train for chain in chains(yard, locks) for train in chain]
    if method == "greedy":
        build_greedily(bowl := Bowl(yard, order))
        return bowl.plan
    job.report(Step("Choosing the hump order"))
    bowl = Bowl(yard, matheuristic.hump_order(yard, order, job.part_of(job.remaining / 3)))
    job.report(Step("Choosing the pull-outs, hour by hour"))
    matheuristic.build_by_model(bowl, job)
    return bowl.plan
