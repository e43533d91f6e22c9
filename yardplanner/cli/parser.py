"""The commands and their options."""

import argparse
import math
from pathlib import Path

from yardplanner.cli import plans, studies
from yardplanner.files.project import SUFFIX
from yardplanner.solving.job import DEFAULT_TIME_LIMIT, SOLVERS
from yardplanner.tables.spelling import listed
from yardplanner.yards import KINDS

_MOST_SIZE = 5000
_EXIT_CODES = """\
With no command, FILE is opened in the window.

exit codes:
  0  a complete plan that breaks no rule
  1  something is unplaced or a rule is broken; the plan is still written
  2  bad input, or a file or solver that cannot be used
"""


COMMANDS = {
    "solve": (plans.solve, "find the best plan"),
    "check": (plans.check, "replay the plan that a file holds"),
    "explain": (studies.explain, "find the locks that clash, and remedies for what is unplaced"),
    "sweep": (studies.sweep, "solve for several values of a setting, the tracks or a column"),
    "compare": (studies.compare, "set the figures of files, and of their variants, side by side"),
    "append": (plans.append, "add the days of another workbook, keeping plan and locks"),
    "print": (plans.print_pdf, "write the chart and the work lists as a PDF file"),
    "profile": (plans.profile, "propose how to read files of another layout, and save that"),
    "template": (plans.template, "write an empty workbook with notes and drop-downs"),
    "sample": (plans.sample, "write a generated workbook"),
}


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="yardplanner",
        usage="yardplanner [FILE]\n       yardplanner COMMAND ...",
        description="Plan a rail yard.",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and the solvers")
    parser.set_defaults(run=lambda _: parser.error("give a command or a file"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="yardplanner")
    named = {}
    for name, (run, text) in COMMANDS.items():
        named[name] = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        named[name].set_defaults(run=run)
    for name in ("solve", "check", "explain", "sweep", "append", "print"):
        _add_input(named[name], takes_several=name != "append")
    for name in ("solve", "check", "explain", "sweep", "compare"):
        named[name].add_argument("--json", action="store_true", help="print one JSON object")
    for name in ("solve", "explain", "sweep"):
        named[name].add_argument(
            "--solver", choices=SOLVERS, default=SOLVERS[0], help="default %(default)s"
        )
    for name in ("solve", "sweep"):
        text = "seconds of wall time for a solve (default %(default)g)"
        named[name].add_argument(
            "--time-limit", type=_seconds, default=DEFAULT_TIME_LIMIT, metavar="S", help=text
        )
    _add_solve_options(named["solve"])
    _add_other_options(named)
    return parser


def _add_input(command: argparse.ArgumentParser, takes_several: bool) -> None:
    add = command.add_argument
    add("file", type=Path, metavar="FILE", help="a workbook, project, CSV folder or JSON scenario")
    if takes_several:
        add("others", type=Path, nargs="*", metavar="FILE", help="more files, to be read as one")
        add("--profile", type=Path, help="how to read them, from the import assistant")
    else:
        add("--profile", dest="new_profile", type=Path, metavar="PROFILE", help="how to read MORE")
        command.set_defaults(others=[], profile=None)
    add(
        "--location",
        type=Path,
        metavar="JSON",
        help="the location of a Robust-Rail scenario, if it is not beside it",
    )
    add("--variant", metavar="NAME", help="take this variant of a project")
    _add_settings(command)


def _add_settings(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--set",
        type=_assignment,
        action="append",
        default=[],
        metavar='"Name=Value"',
        help="change a setting; may be repeated",
    )


def _add_solve_options(solve: argparse.ArgumentParser) -> None:
    solve.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="PLAN.xlsx",
        help=f"write the plan as .xlsx or {SUFFIX}, or as CSV into a folder",
    )
    solve.add_argument(
        "--keep-as", metavar="NAME", help="write the plan as a variant beside the input"
    )
    steps = {step.name: kind.name for kind in KINDS.values() for step in kind.steps}
    solve.add_argument(
        "--step",
        choices=list(steps),
        default="",
        help=f"run only this step of a {listed(dict.fromkeys(steps.values()), 'or')}'s solve",
    )


def _add_other_options(named: dict[str, argparse.ArgumentParser]) -> None:
    add = named["sweep"].add_argument
    add(
        "--vary",
        required=True,
        metavar="WHAT",
        help='a setting, "Tracks", or a column such as "Tracks.Length"',
    )
    add("--values", metavar="LIST", help='such as "2,3,4" or "40..60/5"; for a column, factors')
    named["compare"].add_argument("files", type=Path, nargs="+", metavar="FILE")
    named["append"].add_argument("more", type=Path, metavar="MORE", help="the new days")
    named["append"].add_argument("-o", "--output", type=Path, required=True, metavar="OUT.xlsx")
    add = named["profile"].add_argument
    add("files", type=Path, nargs="+", metavar="FILE")
    add("-o", "--output", type=Path, required=True, metavar="OUT.yardprofile")
    add("--kind", choices=list(KINDS), default="", help="else the likeliest")
    _add_settings(named["profile"])
    add = named["print"].add_argument
    add("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
    add("--from", dest="start", metavar="TIME", help="a date and time, or a slot")
    add("--to", dest="end", metavar="TIME")
    add("--only", choices=("chart", "lists"))
    for name in ("template", "sample"):
        named[name].add_argument("kind", choices=list(KINDS), metavar="KIND", help=", ".join(KINDS))
        named[name].add_argument("output", type=Path, metavar="OUT.xlsx")
    add = named["sample"].add_argument
    add("--size", type=_size, metavar="N", help="how many trains to plan")
    add("--seed", type=int, metavar="N", help="another seed gives another yard")


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(
            f'"{text}" has no "=". Write it as "Set-up time (min)=45".'
        )
    return name.strip(), value.strip()


def _seconds(text: str) -> float:
    try:
        seconds = float(text.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise argparse.ArgumentTypeError(f'"{text}" is not a number of seconds, such as 30')
    return seconds


def _size(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MOST_SIZE:
        raise argparse.ArgumentTypeError(f'"{text}" is not a whole number from 1 to {_MOST_SIZE}')
    return int(text)
