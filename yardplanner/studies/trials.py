"""Solving a scenario for a study, wherever the solver runs."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from yardplanner.planning.result import Result
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Options, Solution
from yardplanner.solving.run import run_solver
from yardplanner.yards import KINDS

_QUICK = 1.5
"""Seconds for a solve that is only to place everything."""


def _here(module: str, scenario: Scenario, options: Options) -> Solution:
    return run_solver(module, scenario, Job(options))


@dataclass(frozen=True)
class Trials:
    options: Options
    run: Callable[[str, Scenario, Options], Solution] = _here

    def solved(self, scenario: Scenario) -> Result:
        """Raises InputError and SolverError."""
        kind = KINDS[scenario.kind]
        solution = self.run(kind.solver, kind.solvable(scenario), self.options)
        assessment = kind.assess(solution.scenario)
        return Result(assessment.scenario, assessment.verdict, solution.proof)

    def placed(self, scenario: Scenario) -> Result:
        """Stop at the first plan that is complete."""
        return replace(
            self, options=replace(self.options, time_limit=_QUICK, until_placed=True)
        ).solved(scenario)
