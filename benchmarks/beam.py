"""The transshipment baseline: a beam search of width 5, with no local search."""

from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Solution
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.method.beam import Beam
from yardplanner.yards.transshipment.method.problem import Problem
from yardplanner.yards.transshipment.yard import read_yard, with_plan

_WIDTH = 5


def solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)
    problem = Problem(yard, Locks(yard, scenario.locks), range(len(yard.trains)), {})
    spots = Beam(problem, _WIDTH).run(lambda: job.over)
    return Solution(with_plan(scenario, yard, {} if spots is None else problem.plan(spots)))
