"""Solving time, objective and memory for each case, beside the baseline."""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

import yardplanner
from yardplanner.solving.job import Job, Options, Progress, Solution
from yardplanner.solving.run import load_solver, run_solver
from yardplanner.yards import KINDS


class Trial(NamedTuple):
    solver: str
    limit: float
    setting: str = ""
    module: str = ""
    """A solver in place of the kind's own."""
    step: str = ""
    reference: str = ""


_BASELINES: dict[str, dict[str, dict[str, Any]]] = {
    "marshalling": {"pairings": {"module": "benchmarks.pairings"}},
    "hump": {name: {"setting": f"Method={name}"} for name in ("greedy", "matheuristic")},
    "reshunting": {"CP-SAT": {"module": "benchmarks.cp_sat"}},
    "depot": {"two steps": {"step": "park"}},
    "transshipment": {"beam 5": {"module": "benchmarks.beam"}},
}


def run(folder: Path | None, only: str, trial: Trial, baseline_limit: float) -> None:
    print(f"{'case':34}{'reference':>10}  {'method':13}{_COLUMNS}")
    families: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        for name, path, reference in _listed(folder) if folder else _generated(Path(scratch)):
            baselines = _BASELINES[name.partition("/")[0]] if baseline_limit else {}
            trials = {
                m: trial._replace(limit=baseline_limit, **how) for m, how in baselines.items()
            }
            for method, each in {"product": trial, **trials}.items() if only in name else ():
                result = _measure(path, each._replace(reference=reference))
                print(f"{name:34}{reference:>10}  {method:13}{_row(result)}", flush=True)
                families[name.rstrip("0123456789-"), method] += [result] if result else []
    for (family, method), results in families.items():
        if len(results) > 3:
            print(f"{family}, {method}, {len(results)} cases: {_summary(results)}")


def _listed(folder: Path) -> Iterator[tuple[str, Path, str]]:
    with (folder / "expected.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            if row["case"].partition("/")[0] in KINDS:
                yield row["case"].removesuffix(".xlsx"), folder / row["case"], row["reference"]


def _generated(folder: Path) -> Iterator[tuple[str, Path, str]]:
    for kind in KINDS.values():
        usual = kind.samples[-1].size
        for label, size, seed in [
            *((f"usual-{s}", usual, s) for s in range(1, 6)),
            ("tenfold", 10 * usual, 1),
        ]:
            path = folder / f"{kind.name}-{label}.yardplan"
            yardplanner.export(kind.generate(size, seed), path)
            yield f"{kind.name}/{label}", path, ""


def _measure(path: Path, trial: Trial) -> dict[str, Any] | None:
    """Solve in a fresh process, and sample its memory together with CBC's."""
    command = [sys.executable, "-m", __name__, str(path), json.dumps(trial)]
    peak = 0
    with tempfile.TemporaryFile() as output, subprocess.Popen(command, stdout=output) as child:
        while child.poll() is None:
            with suppress(psutil.Error):
                process = psutil.Process(child.pid)
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children())))
            time.sleep(0.02)
        output.seek(0)
        printed = output.read()
    return json.loads(printed) | {"megabytes": peak / 1e6} if printed else None


_COLUMNS = "status      unplaced  objective     bound   gap %  first s  reached       s    MB"


def _row(result: dict[str, Any] | None) -> str:
    if result is None:
        return "not run"
    objective, bound, first = result["objective"], result["bound"], result["first"]
    gap = f"{bound:10.6g}{100 * (objective / bound - 1):8.2f}" if bound else " " * 18
    reached = "" if result["reached"] is None else f"{result['reached']:.3f}"
    times = (
        f"{result['seconds'] if first is None else first:9.2f}{reached:>9}{result['seconds']:8.2f}"
    )
    outcome = f"{result['status']:11}{len(result['unplaced']):9}{objective:11.8g}"
    return f"{outcome}{gap}{times}{result['megabytes']:6.0f}{_remark(result['figures'])}"


def _remark(figures: dict[str, float]) -> str:
    if not figures.get("parking_bound"):
        return ""
    cost, bound = figures["parking_cost"], figures["parking_bound"]
    return f"  parking {cost:.1f}, {100 * (cost / bound - 1):.2f} % over its matching's bound"


def _summary(results: list[dict[str, Any]]) -> str:
    seconds = [result["seconds"] for result in results]
    proven = sum(result["status"] == "optimal" for result in results)
    return (
        f"{proven} proven optimal; mean {statistics.mean(seconds):.2f} s, "
        f"worst {max(seconds):.2f} s; at most {max(r['megabytes'] for r in results):.0f} MB"
    )


def _solve_one(path: str, trial: Trial) -> None:
    from benchmarks.pairings import MOST_TRAINS

    scenario = yardplanner.load(path)
    scenario = scenario.with_setting(*trial.setting.split("=")) if trial.setting else scenario
    kind, found = KINDS[scenario.kind], []
    if trial.module.endswith("pairings") and len(scenario.rows("Outbound")) > MOST_TRAINS:
        return

    def note(progress: Progress) -> None:
        if isinstance(progress, Solution):
            found.append((time.perf_counter() - began, progress.scenario))

    load_solver(module := trial.module or kind.solver)
    began = time.perf_counter()
    solution = run_solver(
        module, scenario, Job(Options(trial.limit, trial.solver, step=trial.step), note)
    )
    result = yardplanner.Result(
        solution.scenario, kind.assess(solution.scenario).verdict, solution.proof
    )
    as_good = (
        seconds
        for seconds, plan in (found if trial.reference else ())
        if (judged := yardplanner.check(plan)).status == "feasible"
        and judged.objective <= float(trial.reference) + 0.005
    )
    times = {"first": found[0][0] if found else None, "reached": next(as_good, None)}
    print(json.dumps(result.as_dict() | times))


if __name__ == "__main__":
    _solve_one(sys.argv[1], Trial(*json.loads(sys.argv[2])))
