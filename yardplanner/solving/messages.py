"""What the window and its solver process say to each other."""

from collections.abc import Callable
from dataclasses import dataclass, replace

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


def slimmed(message: Message, order: Order) -> Message:
    """Leave out the tables that did not change: the window has them, and has checked them."""

    def changed(new: Scenario) -> Scenario:
        old = order.scenario.tables
        return replace(
            new,
            tables={n: t for n, t in new.tables.items() if t != old[n]},
            own_sheets={},
            variants={},
        )

    return _with_scenario(message, changed)


def restored(message: Message, order: Order) -> Message:
    return _with_scenario(message, lambda new: order.scenario.with_table(*new.tables.values()))


def _with_scenario(message: Message, change: Callable[[Scenario], Scenario]) -> Message:
    if isinstance(message, Finished):
        return Finished(replace(message.solution, scenario=change(message.solution.scenario)))
    return (
        replace(message, scenario=change(message.scenario))
        if isinstance(message, Solution)
        else message
    )
