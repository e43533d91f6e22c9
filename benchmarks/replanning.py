"""Lock one thing elsewhere and solve again, many times over; and how soon alternatives appear."""

import gc
import random
import statistics
import time
from pathlib import Path

import yardplanner
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Options, Progress, Solution
from yardplanner.solving.run import load_solver, run_solver
from yardplanner.yards import KINDS


def run(paths: list[Path], rounds: int, limit: float, setting: str) -> None:
    print(
        f"{'':30}{'valid plan, s':>16}{'solve ends, s':>16}{'others moved':>16}"
        f"{'alternatives, ms':>19}{'afresh: s':>11}{'moved':>7}"
    )
    usual = {
        f"{k.name}, generated": k.generate(k.samples[-1].size, k.samples[-1].seed)
        for k in KINDS.values()
    }
    for name, scenario in ({path.stem: yardplanner.load(path) for path in paths} or usual).items():
        scenario = scenario.with_setting(*setting.split("=")) if setting else scenario
        load_solver(KINDS[scenario.kind].solver)
        planned, chance = yardplanner.solve(scenario, time_limit=10).scenario, random.Random(1)
        columns = list(zip(*(_round(planned, chance, limit) for _ in range(rounds)), strict=True))
        medians = "".join(f"{statistics.median(c):9.2f} ({max(c):4.3g})" for c in columns[:4])
        print(
            f"{name:30}{medians}{statistics.median(columns[4]):14.2f}{statistics.median(columns[5]):7.0f}",
            flush=True,
        )


def _round(planned: Scenario, chance: random.Random, limit: float) -> tuple[float, ...]:
    """The edit is any alternative that only other trains are in the way of."""
    kind, seconds = KINDS[planned.kind], []
    while True:
        assessment = kind.assess(planned)
        subject = chance.choice([bar for bar in assessment.timeline.bars if bar.drag]).subject
        gc.disable()  # As in the window, which collects between events.
        began = time.perf_counter()
        others = assessment.alternatives(subject)
        seconds.append(time.perf_counter() - began)
        gc.enable()
        if not others or (edited := chance.choice(others).edit.apply()).locks == planned.locks:
            continue
        valid, ends, scenario = _timed(edited, limit)
        if valid is not None:
            break
    blank = edited.with_table(*(table.without(lambda _: True) for table in edited.plan.values()))
    _, afresh, other = _timed(blank, limit)
    moved = (
        sum(
            c.subject != subject
            for c in kind.assess(plan).replanning.changes(assessment.replanning)
        )
        for plan in (scenario, other)
    )
    return valid, ends, next(moved), 1000 * max(seconds), afresh, next(moved)


def _timed(scenario: Scenario, limit: float) -> tuple[float | None, float, Scenario]:
    """Return when the first valid plan came, when the solve ended, and its last plan."""
    found, began = [], time.perf_counter()

    def note(progress: Progress) -> None:
        if isinstance(progress, Solution):
            found.append((time.perf_counter() - began, progress.scenario))

    note(run_solver(KINDS[scenario.kind].solver, scenario, Job(Options(limit), note)))
    valid = (seconds for seconds, plan in found if yardplanner.check(plan).status == "feasible")
    return next(valid, None), *found[-1]
