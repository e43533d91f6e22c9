"""Solving a hump yard by the method that its settings name."""

from yardplanner.planning.clock import HOUR
from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Bound, Job, Solution, Step
from yardplanner.yards.hump.bounds import best_bound, first_connections
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.order import chains
from yardplanner.yards.hump.method.search import Search
from yardplanner.yards.hump.plan import Plan, read_plan, with_plan
from yardplanner.yards.hump.published import matheuristic
from yardplanner.yards.hump.published.bowl import Bowl
from yardplanner.yards.hump.published.greedy import build_greedily
from yardplanner.yards.hump.reading import read_yard
from yardplanner.yards.hump.rules import breaches
from yardplanner.yards.hump.schema import METHOD
from yardplanner.yards.hump.yard import NONE, Yard


def solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)
    locks = Locks(yard, scenario)
    may_hold = bool(yard.max_delay or any(any(delays) for delays in locks.delay.values()))
    bound = None if may_hold else best_bound(yard)
    if bound is not None:
        job.report(Bound(bound))
    if scenario.setting(METHOD.name) == METHOD.default:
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

    search = Search(yard, locks, job, report)
    if (
        scenario.has_plan
        and next(breaches(yard, locks, current := read_plan(scenario, yard)), None) is None
    ):
        search.best = current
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
