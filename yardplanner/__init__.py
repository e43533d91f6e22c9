"""Yard Planner. The names in `__all__` are the public API; every submodule is private."""

from yardplanner._api import check, export, load, solve
from yardplanner._version import VERSION as __version__
from yardplanner.planning.result import Result
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import SolverError
from yardplanner.tables.faults import InputError

__all__ = [
    "InputError",
    "Result",
    "Scenario",
    "SolverError",
    "__version__",
    "check",
    "export",
    "load",
    "solve",
]
