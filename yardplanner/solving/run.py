"""Running a kind's solver in the calling process."""

import importlib
import time
from collections.abc import Callable
from dataclasses import replace

from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Solution


def load_solver(module: str) -> Callable[[Scenario, Job], Solution]:
    solve: Callable[[Scenario, Job], Solution] = importlib.import_module(module).solve
    return solve


def run_solver(module: str, scenario: Scenario, job: Job) -> Solution:
    solve = load_solver(module)
    began = time.perf_counter()
    solution = solve(scenario, job)
    seconds = time.perf_counter() - began
    return replace(solution, proof=replace(solution.proof, seconds=seconds, cut_short=job.over))
