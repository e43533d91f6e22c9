"""What the window and its solver process say to each other."""

from dataclasses import dataclass

from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Options, Progress, Solution


@dataclass(frozen=True)
class Order:
    """Solve this. Each order is answered by one Finished or Failed, and stops the one before it."""

    solver: str
    scenario: Scenario
    options: Options


@dataclass(frozen=True)
class Stop:
    """End the solve, and keep its best plan."""


@dataclass(frozen=True)
class Finished:
    solution: Solution


@dataclass(frozen=True)
class Failed:
    text: str
    details: str = ""


Message = Progress | Finished | Failed
