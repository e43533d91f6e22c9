"""Transshipment on the grid of Grebennik and others: every mix of four sizes, generated."""

import random
import statistics
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

import yardplanner
from benchmarks import beam
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Options
from yardplanner.tables.table import Row
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.method.exact import Exact
from yardplanner.yards.transshipment.method.problem import Problem
from yardplanner.yards.transshipment.schema import SCHEMA, TRACK_COST
from yardplanner.yards.transshipment.yard import read_yard

_GRID: dict[str, Sequence[int]] = {
    "trains": range(6, 15),
    "tracks": range(2, 6),
    "cost": (1, 10, 50, 100),
    "targets": range(1, 6),
}


def _instance(trains: int, tracks: int, cost: int, targets: int) -> Scenario:
    chance, names = (
        random.Random(f"{trains}/{tracks}/{cost}/{targets}"),
        [f"T{i}" for i in range(trains)],
    )
    sheets: dict[str, list[Row]] = {
        "Tracks": [(f"K{i}",) for i in range(tracks)],
        "Trains": [(name,) for name in names],
        "Containers": [
            (name, target, chance.randint(1, 20))
            for name in names
            for target in chance.sample([other for other in names if other != name], targets)
        ],
    }
    scenario = Scenario.of(SCHEMA).with_setting(TRACK_COST.name, cost)
    for name, rows in sheets.items():
        table = scenario.tables[name]
        scenario = scenario.with_table(
            table.with_records(dict(zip(table.columns, row, strict=False)) for row in rows)
        )
    return scenario


def _measure(scenario: Scenario) -> tuple[float, ...]:
    result, yard = yardplanner.solve(scenario), read_yard(scenario)
    problem = Problem(yard, Locks(yard), range(len(yard.trains)), {})
    unarranged = Exact(problem).solve(bool, chooses_tracks=False)
    assert unarranged is not None
    by_beam = yardplanner.check(beam.solve(scenario, Job(Options())).scenario).objective
    over = (100 * (cost / result.objective - 1) for cost in (problem.cost(unarranged), by_beam))
    return result.status == "optimal", result.seconds, *over


def run() -> None:
    groups = defaultdict(list)
    for sizes in product(*_GRID.values()):
        measured = _measure(_instance(*sizes))
        for group in (*zip(_GRID, sizes, strict=True), ("all", 0)):
            groups[group].append(measured)
    print("            proven    mean s   worst s   unarranged, % above   beam, % above (worst)")
    for (name, size), rows in sorted(groups.items()):
        proven, seconds, unarranged, by_beam = zip(*rows, strict=True)
        print(
            f"{name:8}{size or '':3}{sum(proven):4}/{len(rows):3}"
            f"{statistics.mean(seconds):9.3f}{max(seconds):10.3f}"
            f"{statistics.mean(unarranged):22.1f}{statistics.mean(by_beam):16.1f} "
            f"({max(by_beam):.0f})"
        )
