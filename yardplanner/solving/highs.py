"""Running HiGHS, as a second opinion beside CBC."""

import math
import os
import sys
from pathlib import Path
from typing import Any

import highspy
import numpy as np

from yardplanner.solving.answer import Answer, Ending, Request
from yardplanner.solving.job import Job, LogLine, SolverError

_STATUS = highspy.HighsModelStatus
_ENDINGS = {
    _STATUS.kOptimal: Ending.OPTIMAL,
    _STATUS.kInfeasible: Ending.INFEASIBLE,
    _STATUS.kUnboundedOrInfeasible: Ending.INFEASIBLE,
    _STATUS.kTimeLimit: Ending.STOPPED,
    _STATUS.kSolutionLimit: Ending.STOPPED,
    _STATUS.kInterrupt: Ending.STOPPED,
}


def run_highs(folder: Path, request: Request, job: Job) -> Answer:
    highs = highspy.Highs()
    highs.setOptionValue("log_to_console", False)
    if highs.readModel(_for_fopen(folder / "model.lp")) == highspy.HighsStatus.kError:
        raise SolverError(f"HiGHS could not read its model in {folder}. Try CBC.")
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", max(job.remaining, 0.001))
    if request.nodes:
        highs.setOptionValue("mip_max_nodes", request.nodes)
    names = list(highs.getLp().col_names_)
    start = {i: request.start[name] for i, name in enumerate(names) if name in request.start}
    if start:
        highs.setSolution(
            len(start), np.array([*start], np.int32), np.array([*start.values()], float)
        )
    _listen(highs, request, job)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in _ENDINGS:
        raise SolverError(f"HiGHS failed: {highs.modelStatusToString(status)}. Try CBC.")
    ending = _ENDINGS[status]
    bound = info.objective_function_value if ending is Ending.OPTIMAL else info.mip_dual_bound
    known = ending is not Ending.INFEASIBLE and math.isfinite(bound)
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = dict(zip(names, highs.getSolution().col_value, strict=True)) if feasible else None
    return Answer(ending, values, bound if known else None)


def _for_fopen(path: Path) -> bytes:
    """On Windows a path such as C:/Users/Jörg must reach HiGHS in the system's code page."""
    return str(path).encode("mbcs", "replace") if sys.platform == "win32" else os.fsencode(path)


def _listen(highs: Any, request: Request, job: Job) -> None:
    best = -math.inf

    def watch(event: Any) -> None:
        nonlocal best
        if best < event.data_out.mip_dual_bound < math.inf:
            best = event.data_out.mip_dual_bound
            request.on_bound(best)
        if job.over:
            event.interrupt()

    highs.cbMipInterrupt.subscribe(watch)
    highs.cbLogging.subscribe(lambda event: job.report(LogLine(event.message.rstrip())))
