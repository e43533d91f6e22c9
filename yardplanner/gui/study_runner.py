"""Running one study at a time in the background, with a solver process of its own."""

import queue
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Options, Solution, SolverError
from yardplanner.solving.messages import Failed, Finished, Message, Order, Stop
from yardplanner.solving.process import SolverProcess
from yardplanner.studies.trials import Trials
from yardplanner.tables.faults import InputError


class _CancelledError(Exception):
    pass


class StudyRunner(QObject):
    found = Signal(object)
    ended = Signal(str)
    """With what went wrong, if anything did. A study that was cancelled sends nothing more."""
    _arrived = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running = False
        self._cancelled, self._thread = threading.Event(), ThreadPoolExecutor(max_workers=1)
        self._process: SolverProcess | None = None
        self._answers: queue.Queue[Finished | Failed] = queue.Queue()
        self._arrived.connect(self._pass_on, Qt.ConnectionType.QueuedConnection)

    def start(self, study: Callable[[Trials], Iterable[object]], options: Options) -> None:
        self.cancel()
        self.running, self._cancelled = True, threading.Event()
        self._thread.submit(
            self._work,
            study,
            Trials(options, partial(self._solve, self._cancelled)),
            self._cancelled,
        )

    def cancel(self) -> None:
        self._cancelled.set()
        self.running = False

    def close(self) -> None:
        self.cancel()
        self._thread.shutdown()
        self._drop_process()

    def _work(
        self,
        study: Callable[[Trials], Iterable[object]],
        trials: Trials,
        cancelled: threading.Event,
    ) -> None:
        problem = ""
        try:
            for item in study(trials):
                self._arrived.emit(cancelled, item, None)
        except _CancelledError:
            return
        except Exception as error:
            problem = (
                str(error)
                if isinstance(error, SolverError | InputError)
                else f"That did not work. ({error!r})"
            )
        self._arrived.emit(cancelled, None, problem)

    def _pass_on(self, cancelled: threading.Event, item: object, problem: str | None) -> None:
        if cancelled.is_set():
            return
        if problem is None:
            self.found.emit(item)
        else:
            self.running = False
            self.ended.emit(problem)

    def _solve(
        self, cancelled: threading.Event, module: str, scenario: Scenario, options: Options
    ) -> Solution:
        if cancelled.is_set():
            raise _CancelledError
        if self._process is None:
            self._answers = answers = queue.Queue[Finished | Failed]()
            died = Failed("The solver stopped unexpectedly. Try again.")
            self._process = SolverProcess(
                [module], partial(_keep_last, answers), lambda _: answers.put(died)
            )
        self._process.send(Order(module, scenario, options))
        answer = self._wait(cancelled)
        if isinstance(answer, Finished) and not cancelled.is_set():
            return answer.solution
        if not isinstance(answer, Finished):
            self._drop_process()
        raise SolverError(answer.text) if isinstance(answer, Failed) else _CancelledError

    def _wait(self, cancelled: threading.Event) -> Finished | Failed | None:
        """A cancelled solve has a moment to end by itself, which spares starting a new process."""
        assert self._process is not None
        while True:
            if is_last_chance := cancelled.is_set():
                self._process.send(Stop())
            try:
                return self._answers.get(timeout=0.4 if is_last_chance else 0.05)
            except queue.Empty:
                if is_last_chance:
                    return None

    def _drop_process(self) -> None:
        if self._process:
            self._process.close()
            self._process = None


def _keep_last(answers: "queue.Queue[Finished | Failed]", message: Message) -> None:
    if isinstance(message, Finished | Failed):
        answers.put(message)
