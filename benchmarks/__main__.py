"""`python -m benchmarks`."""

import argparse
import os
import platform
from pathlib import Path

from benchmarks import fuzzing, grid, kills, replanning, solver
from yardplanner.solving.job import SOLVERS
from yardplanner.solving.locate import describe_solvers

parser = argparse.ArgumentParser(prog="benchmarks")
commands = parser.add_subparsers(dest="command", required=True)
solving = commands.add_parser("solver", help="solve cases beside the baseline")
solving.add_argument(
    "cases", type=Path, nargs="?", help="a folder with expected.csv; else cases are generated"
)
solving.add_argument("--only", default="", help="only cases with this in their name")
solving.add_argument("--set", default="", metavar="Name=Value", help="change a setting")
solving.add_argument("--solver", choices=SOLVERS, default=SOLVERS[0])
solving.add_argument("--time-limit", type=float, default=30)
solving.add_argument("--baseline-limit", type=float, default=30, help="0 leaves the baseline out")
showing = commands.add_parser("window", help="time the window's start, drags and solves")
showing.add_argument("workbook", type=Path)
showing.add_argument("--drags", type=int, default=20)
commands.add_parser("grid", help="prove 720 generated transshipment yards")
again = commands.add_parser("replanning", help="lock something elsewhere and solve again")
again.add_argument("workbooks", type=Path, nargs="*", help="else each kind's large sample")
again.add_argument("--rounds", type=int, default=20)
again.add_argument("--time-limit", type=float, default=1)
again.add_argument("--set", default="", metavar="Name=Value", help="change a setting")
commands.add_parser("kills", help="kill saves and solves").add_argument(
    "--rounds", type=int, default=100
)
damaging = commands.add_parser("fuzz", help="read damaged files")
damaging.add_argument("files", type=Path, nargs="*", help="to damage, besides the samples")
damaging.add_argument("--seconds", type=float, default=600)
damaging.add_argument("--seed", type=int, default=1)
commands.add_parser("limits", help="check files at and past the limits")
options = parser.parse_args()

print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}")
print(*describe_solvers(), sep="; ", end="\n\n")
if options.command == "solver":
    trial = solver.Trial(options.solver, options.time_limit, options.set)
    solver.run(options.cases, options.only, trial, options.baseline_limit)
elif options.command == "replanning":
    replanning.run(options.workbooks, options.rounds, options.time_limit, options.set)
elif options.command == "grid":
    grid.run()
elif options.command == "kills":
    kills.run(options.rounds)
elif options.command == "fuzz":
    fuzzing.run(options.files, options.seconds, options.seed)
elif options.command == "limits":
    from benchmarks import limits

    limits.run()
else:
    from benchmarks import window

    window.run(options.workbook.resolve(), options.drags)
