"""Solving in the background: the one owner of the solver process."""

import time
from collections import deque
from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from yardplanner.gui.document import Document, Review
from yardplanner.planning.assessment import Assessment
from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Bound, LogLine, Options, Solution, Step
from yardplanner.solving.messages import Failed, Finished, Message, Order, Stop
from yardplanner.solving.process import SolverProcess
from yardplanner.yards import KINDS

_CHANGED = "The solve was stopped, since you changed the plan. Solve again when ready."
_PATIENCE = 3.0
"""Seconds that a solver may take to answer Stop or its limit, before it is replaced."""


@dataclass(frozen=True)
class _Plan:
    review: Review
    proof: Proof | None
    """None until the solve has ended."""


def _reviewed(message: Message, befores: deque[Assessment | None]) -> Message | _Plan:
    """Replay a plan on the thread that receives it: a large one takes most of a second."""
    before = befores.popleft() if isinstance(message, Finished | Failed) else befores[0]
    if isinstance(message, Finished):
        return _Plan(Review(message.solution.scenario, before), message.solution.proof)
    return (
        _Plan(Review(message.scenario, before), None) if isinstance(message, Solution) else message
    )


class SolveController(QObject):
    progressed = Signal()
    logged = Signal(str)
    ended = Signal(str)
    """With a sentence for the planner if the solve did not end as asked."""
    _received = Signal(object, object)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.running = False
        self.step = ""
        self.bound: float | None = None
        self.limit = 0.0
        self._began = self._give_up_at = 0.0
        self._serial = self._unanswered = 0
        self._solving: Scenario | None = None
        self._best: _Plan | None = None
        self._applying = False
        # A plan waits for the next tick, so that a quick solve shows only its last.
        self._ticker = QTimer(self, interval=200)
        self._ticker.timeout.connect(self._tick)
        self._received.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._abandon_if_outdated)
        document.about_to_wait.connect(lambda: self.abandon(_CHANGED))
        self.process: SolverProcess | None = None
        self._token = object()
        self._start_process()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def _start_process(self) -> None:
        self.close()
        self._unanswered = 0
        token = self._token
        self._befores = befores = deque[Assessment | None]()
        """For each order not yet answered, the plan that it started from."""
        self.process = SolverProcess(
            [kind.solver for kind in KINDS.values()],
            lambda message: self._received.emit(token, _reviewed(message, befores)),
            lambda last_words: self._received.emit(token, last_words),
        )

    def close(self) -> None:
        self._token = object()  # Whatever the old process still has in the queue is void.
        self._ticker.stop()
        if self.process:
            self.process.close()
            self.process = None

    def solve(self, options: Options) -> None:
        if self.running or not self._document.can_solve:
            return
        if self.process is None:
            self._start_process()
        assert self.process is not None
        kind, self._solving = self._document.kind, self._document.scenario
        self._befores.append(self._document.assessment if self._solving.has_plan else None)
        self.process.send(Order(kind.solver, kind.solvable(self._solving), options))
        self._serial += 1
        self._unanswered += 1
        self.running, self.step, self.bound, self.limit = True, "Starting", None, options.time_limit
        self._began = time.monotonic()
        self._give_up_at = self._began + 1.05 * self.limit + 3 * _PATIENCE
        self._ticker.start()
        self.progressed.emit()

    def stop(self) -> None:
        """End the solve, and keep its best plan."""
        if self.running and self.process:
            self.process.send(Stop())
            self.step = "Stopping"
            self._give_up_at = min(self._give_up_at, time.monotonic() + _PATIENCE)
            self.progressed.emit()

    def abandon(self, why: str = "") -> None:
        """End the solve, and take nothing more from it."""
        if self.running:
            self.stop()
            self._best = None
            self._end(why)

    def _abandon_if_outdated(self) -> None:
        if not self._applying and self._document.scenario is not self._solving:
            self.abandon(_CHANGED)

    def _receive(self, token: object, message: "Message | _Plan | str") -> None:
        if token is not self._token:
            return
        if isinstance(message, str):
            self._replace_process("The solver stopped unexpectedly", message)
            return
        is_current = self.running and self._unanswered == 1
        self._unanswered -= isinstance(message, Failed) or (
            isinstance(message, _Plan) and bool(message.proof)
        )
        if is_current:
            self._follow(message)

    def _follow(self, message: "Message | _Plan") -> None:
        match message:
            case LogLine(text):
                self.logged.emit(text)
            case Step(text):
                self.step = text
                self.logged.emit(f"[{self.elapsed:.2f} s] {text}")
            case Bound(value):
                self.bound = value
            case _Plan(proof=None):
                self._best = message
                if self.elapsed > 1:
                    self._show_best()
            case _Plan():
                self._best = None
                self._apply(message)
                self._end("")
            case Failed(text, details):
                self.logged.emit(f"{text}\n{details}")
                self._show_best()
                self._end(text)

    def _tick(self) -> None:
        self._show_best()
        if time.monotonic() > self._give_up_at:
            self._replace_process("The solver did not answer", "")
        self.progressed.emit()

    def _replace_process(self, what: str, last_words: str) -> None:
        self.logged.emit(f"{what}. {last_words}")
        was_running = self.running
        self._show_best()
        if (
            last_words and not was_running
        ):  # It may fail at every start, so wait until it is needed.
            self.close()
        else:
            self._start_process()
        kept = "The best plan so far is kept, and you can solve again." if was_running else ""
        self._end(f"{what}, and a new one takes over. {kept}".strip())

    def _show_best(self) -> None:
        best, self._best = self._best, None
        if best:
            self._apply(best)

    def _apply(self, plan: _Plan) -> None:
        self._applying = True
        try:
            self._document.take_plan(self._serial, plan.review, plan.proof)
        finally:
            self._applying = False
        self._solving = self._document.scenario

    def _end(self, problem: str) -> None:
        self.running = False
        self._ticker.stop()
        self.progressed.emit()
        self.ended.emit(problem)
