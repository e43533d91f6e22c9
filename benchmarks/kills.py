"""Killing the program while it saves, and the solver while it solves."""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import cycle
from pathlib import Path

import psutil

import yardplanner
from yardplanner.shipped import SAMPLE_DATA

_SAMPLE = SAMPLE_DATA / "marshalling-large.xlsx"


def run(rounds: int) -> None:
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as name:
        for ending in (".yardplan", ".xlsx"):
            _kill_saves(Path(name) / f"plan{ending}", rounds, chance)
        _kill_solves(Path(name), rounds, chance)


def _versions() -> list[yardplanner.Scenario]:
    scenario = yardplanner.load(_SAMPLE)
    return [scenario.with_setting("Change cost", cost) for cost in (1, 2)]


def _kill_saves(path: Path, rounds: int, chance: random.Random) -> None:
    whole, versions = 0, _versions()
    for _ in range(rounds):
        with subprocess.Popen(
            [sys.executable, "-m", __name__, path],
            stdout=subprocess.PIPE,
            env=os.environ | dict.fromkeys(("TMPDIR", "TEMP"), str(path.parent)),
        ) as child:
            assert child.stdout is not None
            child.stdout.readline()
            time.sleep(chance.uniform(0, 0.3))
            child.kill()
        whole += yardplanner.load(path) in versions
    halves = len(list(path.parent.glob(f".{path.name}.*.tmp")))
    print(
        f"{path.suffix}: whole after {whole} of {rounds} kills; "
        f"{halves} half-written copies wait to be cleared"
    )


def _kill_solves(folder: Path, rounds: int, chance: random.Random) -> None:
    from yardplanner.gui.application import create_application
    from yardplanner.gui.preferences import Preferences
    from yardplanner.gui.window import MainWindow

    def wait(until: Callable[[], object]) -> None:
        while not until():
            application.processEvents()
            time.sleep(0.005)

    (scratch := folder / "scratch").mkdir()
    tempfile.tempdir = str(scratch)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = create_application()
    window = MainWindow(Preferences(folder / "preferences.ini"))
    path = folder / "solving.yardplan"
    saved = yardplanner.solve(
        yardplanner.load(SAMPLE_DATA / "depot-large.xlsx"), time_limit=0
    ).scenario
    yardplanner.export(saved, path)
    content, kept = path.read_bytes(), 0
    for _ in range(rounds):
        window.document.history.setClean()
        window.files.open_path(path)
        wait(lambda: not window.files.background.activities)
        window.solve()
        wait(lambda: window.solver.step != "Starting")
        end = time.monotonic() + chance.uniform(0, 1)
        wait(lambda: time.monotonic() > end)  # noqa: B023
        assert window.solver.running and window.solver.process
        psutil.Process(window.solver.process.pid).kill()
        wait(lambda: not window.solver.running)
        is_said = "stopped unexpectedly" in window.banner.label.text()
        is_sound = window.document.scenario.has_plan and not window.document.review.faults
        window.document.history.setIndex(0)
        kept += (
            is_said
            and is_sound
            and window.document.scenario == saved
            and path.read_bytes() == content
        )
    window.shut_down()
    time.sleep(1)
    left = [p for p in psutil.process_iter(["cwd"]) if str(scratch) in (p.info["cwd"] or "")]
    print(
        f"solver: a message, a plan and the saved file after {kept} of {rounds} kills; "
        f"{len(left)} processes and {len(list(scratch.iterdir()))} folders left"
    )


if __name__ == "__main__":
    for version in cycle(_versions()):
        yardplanner.export(version, sys.argv[1])
        print(flush=True)
