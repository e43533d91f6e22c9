"""One solve: its options, its clock, and how it tells its caller what it has found."""

import threading
import time
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace

from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario

SOLVERS = ("cbc", "highs")
DEFAULT_TIME_LIMIT = 30.0


class SolverError(RuntimeError):
    """The solver is missing or failed. The message is for the planner."""


class SolverCrashError(SolverError):
    """CBC was killed, or crashed."""


@dataclass(frozen=True)
class Options:
    time_limit: float = DEFAULT_TIME_LIMIT
    solver: str = "cbc"
    cbc_path: str = ""
    step: str = ""
    """One of the kind's steps, to be run alone."""
    until_placed: bool = False
    """Whether to end with the first plan that is complete and sound."""

    def __post_init__(self) -> None:
        if self.solver not in SOLVERS:
            raise ValueError(f"solver must be one of {SOLVERS}, not {self.solver!r}")
        if not self.time_limit >= 0:
            raise ValueError(f"time_limit must be 0 or more seconds, not {self.time_limit!r}")


@dataclass(frozen=True)
class Step:
    """What the solver is doing now, in the planner's words."""

    text: str


@dataclass(frozen=True)
class LogLine:
    text: str


@dataclass(frozen=True)
class Bound:
    value: float


@dataclass(frozen=True)
class Solution:
    """A scenario with its plan: the best so far, or the last."""

    scenario: Scenario
    proof: Proof = Proof()
    summary: str = ""
    """The objective in a few words, for a line of progress."""


Progress = Step | LogLine | Bound | Solution


class Job:
    def __init__(
        self,
        options: Options,
        report: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        self.options = options
        self.report = report or (lambda progress: None)
        self.stop = stop or threading.Event()
        self._deadline = time.monotonic() + options.time_limit
        self._over_since: float | None = None

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self._deadline - time.monotonic())

    @property
    def over(self) -> bool:
        return self.remaining <= 0

    @property
    def long_over(self) -> bool:
        """Whether the short grace for finishing work in hand has passed too."""
        if self.over and self._over_since is None:
            self._over_since = time.monotonic()
        return self._over_since is not None and time.monotonic() > self._over_since + 0.15

    def reporting_to(self, report: Callable[[Progress], None]) -> "Job":
        twin = copy(self)
        twin.report = report
        return twin

    def part_of(self, seconds: float) -> "Job":
        """Return a job for a preparatory solve, whose plans and bounds are not the caller's."""

        def report(progress: Progress) -> None:
            if isinstance(progress, Step | LogLine):
                self.report(progress)

        options = replace(self.options, time_limit=min(seconds, self.remaining))
        return Job(options, report, self.stop)
