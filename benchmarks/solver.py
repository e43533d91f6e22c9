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
from typing import Any

import psutil

import yardplanner
from yardplanner.solving.job import Job, Options
from yardplanner.solving.run import run_solver
from yardplanner.yards import KINDS

_BASELINES = {"marshalling": "benchmarks.pairings"}


def run(folder: Path | None, only: str, solver: str, limit: float, baseline_limit: float) -> None:
    print(f"{'case':34}{'reference':>10} | {_COLUMNS} | baseline: {_COLUMNS}")
    families = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        for name, path, reference in _listed(folder) if folder else _generated(Path(scratch)):
            if only in name:
                ours = _measure(path, "", solver, limit)
                module = _BASELINES.get(name.partition("/")[0]) if baseline_limit else None
                theirs = _measure(path, module, solver, baseline_limit) if module else None
                print(
                    f"{name:34}{reference:>10} | {_row(ours)} |           {_row(theirs)}",
                    flush=True,
                )
                families[name.rstrip("0123456789-")].append((ours, theirs))
    for family, pairs in families.items():
        if len(pairs) > 2:
            print(f"\n{family}, {len(pairs)} cases")
            for label, results in zip(
                ("product", "baseline"), zip(*pairs, strict=True), strict=True
            ):
                print(f"  {label:9}{_summary([result for result in results if result])}")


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


def _measure(path: Path, module: str, solver: str, limit: float) -> dict[str, Any] | None:
    """Solve in a fresh process, and sample its memory together with CBC's."""
    command = [sys.executable, "-m", __name__, str(path), module, solver, str(limit)]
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


_COLUMNS = f"{'status':11}{'objective':>9}{'bound':>7}{'s':>7}{'MB':>6}"


def _row(result: dict[str, Any] | None) -> str:
    if result is None:
        return "not run"
    bound = "" if result["bound"] is None else f"{result['bound']:.0f}"
    status, objective = result["status"], f"{result['objective']:g}"
    if result["unplaced"] and not result["figures"].get("trains_placed", 1):
        status, objective = "no plan", ""
    return f"{status:11}{objective:>9}{bound:>7}{result['seconds']:7.2f}{result['megabytes']:6.0f}"


def _summary(results: list[dict[str, Any]]) -> str:
    if not results:
        return "not run"
    seconds = [result["seconds"] for result in results]
    proven = sum(result["status"] == "optimal" for result in results)
    return (
        f"{proven} proven optimal; mean {statistics.mean(seconds):.2f} s, "
        f"worst {max(seconds):.2f} s; at most {max(r['megabytes'] for r in results):.0f} MB"
    )


def _solve_one(path: str, module: str, solver: str, limit: str) -> None:
    from benchmarks.pairings import MOST_TRAINS

    scenario = yardplanner.load(path)
    kind = KINDS[scenario.kind]
    if module and len(scenario.rows("Outbound")) > MOST_TRAINS:
        return
    solution = run_solver(module or kind.solver, scenario, Job(Options(float(limit), solver)))
    verdict = kind.assess(solution.scenario).verdict
    print(json.dumps(yardplanner.Result(solution.scenario, verdict, solution.proof).as_dict()))


if __name__ == "__main__":
    _solve_one(*sys.argv[1:])
