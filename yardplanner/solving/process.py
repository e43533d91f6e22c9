"""Owning a solver process."""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from yardplanner.solving.locate import NO_CONSOLE
from yardplanner.solving.messages import Failed, Finished, Message, Order, Stop, restored
from yardplanner.solving.scratch import Scratch

_PACKAGE_PARENT = str(Path(__file__).resolve().parents[2])
# Not `-m`, which would also look for modules in whatever folder the planner is working in.
_START = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from yardplanner.solving.worker import main; main(sys.argv[2:])"
)


class SolverProcess:
    """One process, with a thread each way so that no caller ever waits on a pipe.

    The callbacks are called on the reading thread. `on_death` is not called after `close`.
    """

    def __init__(
        self,
        warm_up: Iterable[str],
        on_message: Callable[[Message], None],
        on_death: Callable[[str], None],
    ) -> None:
        self._on_message, self._on_death = on_message, on_death
        self._closing = False
        self._scratch = Scratch()
        self._errors = self._scratch.folder / "errors.txt"
        with self._errors.open("wb") as errors:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, _PACKAGE_PARENT, *warm_up],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                env=os.environ
                | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(self._scratch.folder)),
                creationflags=NO_CONSOLE,
            )
        self._scratch.guard(self.pid)
        self._outbox: queue.Queue[Order | Stop | None] = queue.Queue()
        self._orders: deque[Order] = deque()
        self._threads = [
            threading.Thread(target=job, daemon=True) for job in (self._write, self._read)
        ]
        for thread in self._threads:
            thread.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, message: Order | Stop) -> None:
        if isinstance(message, Order):
            self._orders.append(message)
        self._outbox.put(message)

    def _write(self) -> None:
        assert self._process.stdin is not None
        with suppress(OSError), self._process.stdin as stream:
            while message := self._outbox.get():
                pickle.dump(message, stream)
                stream.flush()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as stream:
            while True:
                message = restored(pickle.load(stream), self._orders[0])
                if isinstance(message, Finished | Failed):
                    self._orders.popleft()
                self._on_message(message)
        if not self._closing:
            self._scratch.guard(0)
            self._on_death(self._errors.read_text("utf-8", "replace")[-2000:])

    def close(self) -> None:
        """End the process and any CBC that it started, and remove their files."""
        self._closing = True
        self._outbox.put(None)
        self._process.kill()  # If it is running CBC, that is ended by its own Scratch.
        self._process.wait()
        for thread in self._threads:
            thread.join()
        self._scratch.close()
