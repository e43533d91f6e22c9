"""What is asked of a MIP solver, and what it answers, whichever solver it is."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    STOPPED = auto()


@dataclass(frozen=True)
class Request:
    """The model is in the job's folder, as model.lp."""

    start: Mapping[str, float] = field(default_factory=dict)
    on_bound: Callable[[float], None] = lambda bound: None
    nodes: int | None = None
    """A limit on the search that, unlike time, ends every run alike."""


@dataclass(frozen=True)
class Answer:
    ending: Ending
    values: Mapping[str, float] | None = None
    bound: float | None = None
