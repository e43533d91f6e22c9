"""Solving a depot: both steps, or only the one that the planner asks for."""

import math
from dataclasses import replace

from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CHANGE_COST
from yardplanner.planning.verdict import Figure, number_text
from yardplanner.solving.job import Job, Solution
from yardplanner.solving.replanning import replan
from yardplanner.yards.depot.assessment import DepotAssessment
from yardplanner.yards.depot.blocks import Plan
from yardplanner.yards.depot.locks import Locks, with_frozen_units_named
from yardplanner.yards.depot.method.matching import Matcher
from yardplanner.yards.depot.method.problem import Problem
from yardplanner.yards.depot.method.search import Search
from yardplanner.yards.depot.parking import SLACK
from yardplanner.yards.depot.plan import read_plan, with_plan
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import MATCH, PARK
from yardplanner.yards.depot.yard import read_yard


def solve(scenario: Scenario, job: Job) -> Solution:
    return replan(_solve, DepotAssessment, scenario, job)


def _solve(scenario: Scenario, job: Job) -> Solution:
    yard, step = read_yard(scenario), job.options.step
    current = read_plan(scenario, yard).plan

    def written(plan: Plan) -> Scenario:
        return with_plan(with_frozen_units_named(scenario, yard, current, plan), yard, plan)

    def report(plan: Plan) -> None:
        replay = Replay(written(plan))
        unplaced = f", {len(replay.unplaced)} unplaced" if replay.unplaced else ""
        summary = f"cost {number_text(replay.cost)} with {len(plan)} blocks{unplaced}"
        job.report(Solution(replay.scenario, summary=summary))

    change = scenario.setting(CHANGE_COST.name) if current else 0
    matcher = Matcher(Problem(yard, Locks(yard, scenario.locks, current), current, (), change), job)
    if step == MATCH:
        return Solution(written(_unparked(matcher.matched(), matcher.problem)))
    report(matcher.first)
    start = matcher.first if step == PARK and current else matcher.matched()
    search = Search(matcher, job, report)
    search.run(start, may_rematch=step != PARK)
    replay = Replay(written(search.best))
    proof = _proof(search, matcher, replay)
    if step == PARK and not proof.fewest_unplaced:
        proof = replace(proof, fewest_unplaced=None)  # It is not time that is lacking.
    return Solution(replay.scenario, proof)


def _unparked(plan: Plan, problem: Problem) -> Plan:
    """Leave parked only what was parked so before, and what stands or is locked on a track."""
    return {
        block: spot if problem.current.get(block) == spot or problem.overruled(block) else None
        for block, spot in plan.items()
    }


def _proof(search: Search, matcher: Matcher, replay: Replay) -> Proof:
    problem = matcher.problem
    unparked = problem.choices(replay.unparked)
    if (
        problem.change
        or problem.withheld
        or any(problem.overruled(choice.block) for choice in unparked)
    ):
        return Proof(None, matcher.fewest_short and not unparked)
    bound, figures = search.bound, []
    if bound is not None:
        bound = replay.cost if search.is_proven else round(bound, 6)
    if search.matching_bound is not None or search.is_proven:
        blocks = math.fsum(choice.base for choice in problem.choices(search.best))
        least = replay.cost if search.is_proven else max(search.matching_bound or 0, bound or 0)
        note = "No parking of these blocks costs less. With other pairings it might."
        figures = [
            Figure(
                "parking_bound",
                "Parking bound for this matching",
                round(least - blocks, 6),
                note=note,
            )
        ]
    fewest = matcher.fewest_short and (not unparked or _is_overfull(replay))
    return Proof(bound, fewest or (None if search.is_proven else False), figures=tuple(figures))


def _is_overfull(replay: Replay) -> bool:
    """Say whether, whatever the matching, fewer unparked blocks could not make room at the peak."""
    yard = replay.yard
    if len(replay.unplaced) > len(replay.unparked) or not replay.load:
        return False
    time, peak = max(replay.load, key=lambda step: step[1])
    come = [(t.time, sum(kind.length for kind in t.types)) for t in yard.arrivals.trains]
    may_wait = sum(length for at, length in come if time - yard.platform_stay < at <= time)
    longest = sorted((length for at, length in come if at <= time + 1), reverse=True)
    room = sum(track.length for track in yard.tracks) + sum(longest[: len(replay.unparked) - 1])
    return peak - may_wait > room + SLACK
