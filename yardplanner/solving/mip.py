"""Minimising a Pyomo model within a job's time, with CBC or HiGHS."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from yardplanner.solving.answer import Ending, Request
from yardplanner.solving.cbc import run_cbc
from yardplanner.solving.job import Job, LogLine
from yardplanner.solving.modelling import write_lp
from yardplanner.solving.scratch import Scratch

_TOLERANCE = 1e-5
_WRITING = threading.Lock()  # Pyomo's writer switches the garbage collector off and on.


@dataclass(frozen=True)
class MipResult:
    ending: Ending
    solved: bool = False
    """Whether the model's variables now hold an integral solution."""
    bound: float | None = None


def minimise(
    model: Any,
    job: Job,
    on_bound: Callable[[float], None] = lambda bound: None,
    nodes: int | None = None,
) -> MipResult:
    """Solve the model. The values that its integer variables hold are the start."""
    if job.over:
        return MipResult(Ending.STOPPED)
    with Scratch() as scratch:
        folder = scratch.folder
        with _WRITING:
            variables, offset = write_lp(model, folder / "model.lp")
        start = {n: v.value for n, v in variables.items() if v.is_integer() and v.value is not None}
        request = Request(start, lambda bound: on_bound(bound + offset), nodes)
        job.report(LogLine(f"Model {model.name}: {len(variables):,} variables"))
        if job.options.solver == "highs":
            from yardplanner.solving.highs import run_highs

            answer = run_highs(folder, request, job)
        else:
            answer = run_cbc(scratch, request, job)
    bound = None if answer.bound is None else answer.bound + offset
    if answer.values is None:
        return MipResult(answer.ending, bound=bound)
    values = [(variable, answer.values.get(name, 0.0)) for name, variable in variables.items()]
    # Out of time, a solver may hand over the relaxation's solution as if it were a plan.
    if any(v.is_integer() and abs(value - round(value)) > _TOLERANCE for v, value in values):
        return MipResult(Ending.STOPPED, bound=bound)
    for variable, value in values:
        variable.set_value(round(value) if variable.is_integer() else value, skip_validation=True)
    return MipResult(answer.ending, True, bound)
