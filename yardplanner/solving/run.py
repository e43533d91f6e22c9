"""Running a kind's solver in the calling process."""

import importlib
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from threadpoolctl import ThreadpoolController

from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Solution

_POOLS: dict[str, ThreadpoolController] = {}


@cache
def load_solver(module: str) -> Callable[[Scenario, Job], Solution]:
    solve: Callable[[Scenario, Job], Solution] = importlib.import_module(module).solve
    # The solvers' matrices are small: threads only fight over them, and more so on a busy machine.
    _POOLS[module] = ThreadpoolController()
    return solve


def run_solver(module: str, scenario: Scenario, job: Job) -> Solution:
    solve = load_solver(module)
    began = time.perf_counter()
    with _POOLS[module].limit(limits=1, user_api="blas"):
        solution = solve(scenario, job)
    seconds = time.perf_counter() - began
    return replace(solution, proof=replace(solution.proof, seconds=seconds, cut_short=job.over))
