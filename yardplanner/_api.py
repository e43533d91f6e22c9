"""The four verbs of the public API."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from yardplanner.files import project
from yardplanner.files.csv_folder import write_csv_folder
from yardplanner.files.loading import load_scenario
from yardplanner.files.profiles.profile import load_profile
from yardplanner.files.reading import is_reading_setting
from yardplanner.planning.result import Proof, Result
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import (
    DEFAULT_TIME_LIMIT,
    Job,
    Options,
    Progress,
    Solution,
    SolverCrashError,
)
from yardplanner.solving.run import run_solver
from yardplanner.yards import KINDS


def load(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    profile: str | os.PathLike[str] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Scenario:
    """Read workbooks, CSV files or their folder, a project file or a Robust-Rail scenario.

    `profile` is a file from the import assistant. `settings` may also say how to read the files.
    Raises InputError if they cannot be read. Faulty cells are reported by `solve` and `check`.
    """
    paths, answers = [Path(each) for each in (path, *more)], settings or {}
    scenario = load_scenario(
        paths, answers, None if profile is None else load_profile(Path(profile))
    )
    for name, value in answers.items():
        scenario = scenario if is_reading_setting(name) else scenario.with_setting(name, value)
    return scenario


def solve(
    scenario: Scenario, *, time_limit: float = DEFAULT_TIME_LIMIT, solver: str = "cbc"
) -> Result:
    """Find the best plan that keeps the locks, within `time_limit` seconds of wall time.

    `solver` is "cbc" or "highs". Raises InputError for faulty input, and SolverError.
    """
    return solve_as(Job(Options(time_limit, solver)), scenario)


def solve_as(job: Job, scenario: Scenario) -> Result:
    kind = KINDS[scenario.kind]
    solution = _solved(job, kind.solver, scenario := kind.solvable(scenario))
    assessment = kind.assess(solution.scenario)
    is_same = not scenario.has_plan or scenario.plan == assessment.scenario.plan
    changes = () if is_same else assessment.replanning.changes(kind.assess(scenario).replanning)
    return Result(assessment.scenario, assessment.verdict, solution.proof, tuple(changes))


def _solved(job: Job, solver: str, scenario: Scenario) -> Solution:
    """If CBC is killed, the best plan so far is the answer, with a note."""
    found: list[Scenario] = []

    def report(progress: Progress) -> None:
        if isinstance(progress, Solution):
            found[:] = [progress.scenario]
        job.report(progress)

    began = time.perf_counter()
    try:
        return run_solver(solver, scenario, job.reporting_to(report))
    except SolverCrashError as error:
        if not found:
            raise
        notes = (*found[0].notes, f"This is the best plan so far. {error}")
        proof = Proof(seconds=time.perf_counter() - began, cut_short=True)
        return Solution(replace(found[0], notes=notes), proof)


def check(scenario: Scenario) -> Result:
    """Replay the scenario's plan against the rules, with no solver. Raises InputError."""
    assessment = KINDS[scenario.kind].assess(scenario)
    return Result(assessment.scenario, assessment.verdict)


def export(plan: Result | Scenario, path: str | os.PathLike[str]) -> None:
    """Write a workbook; a project if the name ends in .yardplan; CSV files if it is a folder.

    Raises OSError.
    """
    scenario, proof = (plan.scenario, plan.proof) if isinstance(plan, Result) else (plan, None)
    if Path(path).is_dir():
        write_csv_folder(scenario, Path(path))
    elif Path(path).suffix.lower() == project.SUFFIX:
        project.save_project(scenario, Path(path))
    else:
        from yardplanner.files.exporting import export_workbook  # openpyxl is slow to import.

        export_workbook(scenario, Path(path), proof)
