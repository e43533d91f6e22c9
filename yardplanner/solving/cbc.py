"""Running CBC as a process that we own, so that it can be stopped and its bound read."""

import os
import re
import signal
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterable
from pathlib import Path

from yardplanner.solving.answer import Answer, Ending, Request
from yardplanner.solving.job import Job, LogLine, SolverCrashError, SolverError
from yardplanner.solving.locate import NO_CONSOLE, find_cbc
from yardplanner.solving.scratch import Scratch

_GRACE = 0.35
"""Seconds that CBC gets to write its best plan once it is told to stop."""
_NUMBER = r"(-?\d+(?:\.\d*)?(?:e[+-]?\d+)?)"
_BOUND = re.compile(
    rf"(?:best possible|Lower bound:|Continuous objective value is)\s+{_NUMBER}", re.IGNORECASE
)


def run_cbc(scratch: Scratch, request: Request, job: Job) -> Answer:
    if request.start:
        lines = (f"{i} {name} {round(v)}\n" for i, (name, v) in enumerate(request.start.items()))
        (scratch.folder / "start.txt").write_text("Feasible - objective value 0\n" + "".join(lines))
    # Preprocessing has called feasible models infeasible, and has crashed on a start.
    try:
        answer = _run(scratch, request, job, [])
        if answer.ending is not Ending.INFEASIBLE:
            return answer
    except SolverCrashError:
        if not request.start:
            raise
    return _run(scratch, request, job, ["-preprocess", "off"])


def _run(scratch: Scratch, request: Request, job: Job, options: list[str]) -> Answer:
    if job.over:
        return Answer(Ending.STOPPED)
    solution = scratch.folder / "solution.txt"
    solution.unlink(missing_ok=True)
    # Bare file names, since CBC ignores a start that has an absolute Windows path.
    arguments = ["model.lp", "-timeMode", "elapsed", "-sec", f"{job.remaining:.2f}", *options]
    arguments += ["-maxNodes", str(request.nodes)] if request.nodes else []
    arguments += ["-mipstart", "start.txt"] if request.start else []
    process = _start(scratch.folder, [*arguments, "-solve", "-solution", solution.name], job)
    scratch.guard(process.pid)
    log = _Log(request, job)
    with process:
        reader = threading.Thread(target=log.read, args=(process.stdout,), daemon=True)
        reader.start()
        try:
            _watch(process, reader, job)
        finally:
            process.kill()
            scratch.guard(0)
            reader.join()
    if process.returncode == 0 and solution.exists():
        return _read_solution(solution, log.bound, in_time=not job.over)
    if job.over:
        return Answer(Ending.STOPPED, bound=log.bound)
    raise SolverCrashError(
        f"CBC ended without an answer (exit code {process.returncode}). "
        f"Solve again, or choose HiGHS. Its last words: {' '.join(log.tail) or 'none'}"
    )


def _start(folder: Path, arguments: list[str], job: Job) -> "subprocess.Popen[bytes]":
    program = find_cbc(job.options.cbc_path)
    try:
        return subprocess.Popen(
            [program, *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            creationflags=NO_CONSOLE,
        )
    except OSError as error:
        raise SolverError(f"CBC ({program}) could not be started: {error.strerror}.") from error


def _watch(process: "subprocess.Popen[bytes]", reader: threading.Thread, job: Job) -> None:
    """Wait for CBC, which overruns its own limit in the root LP."""
    while reader.is_alive() and not job.over:
        reader.join(0.02)
    if reader.is_alive() and os.name != "nt":  # Windows has no signal that CBC would answer.
        process.send_signal(signal.SIGINT)
    deadline = time.monotonic() + _GRACE
    while process.poll() is None and (time.monotonic() < deadline or not job.over):
        time.sleep(0.001)


class _Log:
    def __init__(self, request: Request, job: Job) -> None:
        self._request = request
        self._job = job
        self.bound: float | None = None
        self.tail: deque[str] = deque(maxlen=2)

    def read(self, stream: Iterable[bytes]) -> None:
        for raw in stream:
            if line := raw.decode("utf-8", "replace").rstrip():
                self.tail.append(line.strip())
                self._job.report(LogLine(line))
                self._note_bound(line)

    def _note_bound(self, line: str) -> None:
        match = _BOUND.search(line)
        if match is None or abs(bound := float(match[1])) > 1e20:
            return
        bound -= 1e-5 * abs(bound)  # The log rounds to six digits.
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self._request.on_bound(bound)


def _read_solution(path: Path, bound: float | None, in_time: bool) -> Answer:
    status, *lines = path.read_text(encoding="utf-8", errors="replace").splitlines() or [""]
    if "infeasible" in status.lower():
        # CBC also says this when its time runs out during preprocessing.
        return Answer(Ending.INFEASIBLE if in_time else Ending.STOPPED)
    if "no integer solution" in status or "objective value" not in status:
        return Answer(Ending.STOPPED, bound=bound)
    fields = (line.removeprefix("**").split() for line in lines)
    values = {field[1]: float(field[2]) for field in fields if len(field) > 2}
    if status.startswith("Optimal"):
        return Answer(Ending.OPTIMAL, values, float(status.split()[-1]))
    return Answer(Ending.STOPPED, values, bound)
