"""The four verbs of the public API."""

import os
from pathlib import Path

from yardplanner.files import project
from yardplanner.files.loading import load_scenario
from yardplanner.planning.result import Result
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import DEFAULT_TIME_LIMIT, Job, Options
from yardplanner.solving.run import run_solver
from yardplanner.yards import KINDS


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read a workbook, a folder of CSV files, a project file or a Robust-Rail scenario.

    Raises InputError if the file cannot be read. Faulty cells are reported by `solve` and `check`.
    """
    return load_scenario(Path(path))


def solve(
    scenario: Scenario, *, time_limit: float = DEFAULT_TIME_LIMIT, solver: str = "cbc"
) -> Result:
    """Find the best plan that keeps the locks, within `time_limit` seconds of wall time.

    `solver` is "cbc" or "highs". Raises InputError for faulty input, and SolverError.
    """
    return solve_as(Job(Options(time_limit, solver)), scenario)


def solve_as(job: Job, scenario: Scenario) -> Result:
    kind = KINDS[scenario.kind]
    solution = run_solver(kind.solver, scenario := kind.solvable(scenario), job)
    assessment = kind.assess(solution.scenario)
    is_same = not scenario.has_plan or scenario.plan == assessment.scenario.plan
    changes = () if is_same else assessment.replanning.changes(kind.assess(scenario).replanning)
    return Result(assessment.scenario, assessment.verdict, solution.proof, tuple(changes))


def check(scenario: Scenario) -> Result:
    """Replay the scenario's plan against the rules, with no solver. Raises InputError."""
    assessment = KINDS[scenario.kind].assess(scenario)
    return Result(assessment.scenario, assessment.verdict)


def export(plan: Result | Scenario, path: str | os.PathLike[str]) -> None:
    """Write a workbook, or a project file if the name ends in .yardplan. Raises OSError."""
    scenario, proof = (plan.scenario, plan.proof) if isinstance(plan, Result) else (plan, None)
    if Path(path).suffix.lower() == project.SUFFIX:
        project.save_project(scenario, Path(path))
    else:
        from yardplanner.files.exporting import export_workbook  # openpyxl is slow to import.

        export_workbook(scenario, Path(path), proof)
