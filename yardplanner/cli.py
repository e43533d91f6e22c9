"""The command line."""

import argparse
import io
import itertools
import math
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from yardplanner import _api, console
from yardplanner._version import VERSION
from yardplanner.files.errors import file_error, write_problem
from yardplanner.files.loading import load_scenario
from yardplanner.files.project import SUFFIX
from yardplanner.planning.converting import Conversion, are_related
from yardplanner.planning.result import Result
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import YARD_KIND
from yardplanner.solving.job import DEFAULT_TIME_LIMIT, SOLVERS, Job, Options, SolverError
from yardplanner.solving.locate import describe_solvers
from yardplanner.tables.faults import InputError
from yardplanner.tables.spelling import listed, plain
from yardplanner.yards import KINDS

_COMMANDS = ("solve", "check", "template", "sample")
_MOST_SIZE = 5000
_EXIT_CODES = """\
With no command, FILE is opened in the window.

exit codes:
  0  a complete plan that breaks no rule
  1  something is unplaced or a rule is broken; the plan is still written
  2  bad input, or a file or solver that cannot be used
"""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows pipe cannot take every letter.
            stream.reconfigure(errors="replace")
    if not arguments or (len(arguments) == 1 and _is_file_argument(arguments[0])):
        from yardplanner.gui.launch import open_window

        return open_window(Path(arguments[0]) if arguments else None)
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.version:
        print(f"Yard Planner {VERSION}", *describe_solvers(), sep="\n")
        return 0
    try:
        code = int(options.run(options))
        print(end="", flush=True)
        return code
    except (InputError, SolverError) as error:
        console.print_error(error, getattr(options, "json", False))
        return 2
    except BrokenPipeError:  # The reader, such as `more`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _is_file_argument(argument: str) -> bool:
    return argument not in _COMMANDS and not argument.startswith("-")


def _parser() -> argparse.ArgumentParser:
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
    solve, check, template, sample = (
        commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in zip(
            _COMMANDS,
            (
                "find the best plan",
                "replay the plan that a file holds",
                "write an empty workbook with notes and drop-downs",
                "write a generated workbook",
            ),
            strict=True,
        )
    )
    for command, run in ((solve, _solve), (check, _check)):
        command.add_argument(
            "file",
            type=Path,
            metavar="FILE",
            help="a workbook, project, CSV folder or JSON scenario",
        )
        command.add_argument(
            "--location",
            type=Path,
            metavar="JSON",
            help="the location of a Robust-Rail scenario, if it is not beside it",
        )
        command.add_argument(
            "--set",
            type=_assignment,
            action="append",
            default=[],
            metavar='"Name=Value"',
            help="change a setting; may be repeated",
        )
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(run=run)
    solve.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="PLAN.xlsx",
        help=f"write the plan as .xlsx or {SUFFIX}",
    )
    solve.add_argument(
        "--time-limit",
        type=_seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds of wall time (default %(default)g)",
    )
    solve.add_argument("--solver", choices=SOLVERS, default=SOLVERS[0], help="default %(default)s")
    steps = {step.name: kind.name for kind in KINDS.values() for step in kind.steps}
    solve.add_argument(
        "--step",
        choices=list(steps),
        default="",
        help=f"run only this step of a {listed(dict.fromkeys(steps.values()), 'or')}'s solve",
    )
    for command, run in ((template, _template), (sample, _sample)):
        command.add_argument("kind", choices=list(KINDS), metavar="KIND", help=", ".join(KINDS))
        command.add_argument("output", type=Path, metavar="OUT.xlsx")
        command.set_defaults(run=run)
    sample.add_argument("--size", type=_size, metavar="N", help="how many trains to plan")
    sample.add_argument("--seed", type=int, metavar="N", help="another seed gives another yard")
    return parser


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


def _load(options: argparse.Namespace) -> Scenario:
    scenario = load_scenario(options.file, options.location)
    settings = {plain(name): (name, value) for name, value in options.set}
    wanted = plain(settings.pop(plain(YARD_KIND), ("", scenario.kind))[1])
    source, target = KINDS[scenario.kind], KINDS.get(wanted)
    if target is not source:
        if target is None or not are_related(source, target):
            others = listed(
                (kind.name for kind in KINDS.values() if are_related(source, kind)), "or"
            )
            problem = f'a {source.title.lower()} cannot be planned as "{wanted}"'
            raise file_error(
                options.file, problem, f"Use {others}." if others else "Leave the kind as it is."
            )
        conversion = Conversion(scenario, source, target)
        asked = (question.name for question in conversion.questions)
        scenario = conversion.finished(
            {name: settings.pop(plain(name), ("", None))[1] for name in asked}
        )
    for name, value in settings.values():
        scenario = scenario.with_setting(name, value)
    return scenario


def _solve(options: argparse.Namespace) -> int:
    scenario = _load(options)
    if options.output:
        _check_output(options.output, (".xlsx", SUFFIX))
    if options.step not in ("", *(step.name for step in KINDS[scenario.kind].steps)):
        problem = f'a {scenario.kind} yard has no step "{options.step}"'
        raise file_error(options.file, problem, "Leave out --step.")
    chosen = Options(options.time_limit, options.solver, step=options.step)
    job = Job(chosen, console.ProgressPrinter())
    with _stopping_on_interrupt(job):
        result = _api.solve_as(job, scenario)
    if options.output:
        with _writing(options.output):
            _api.export(result, options.output)
    return _finish(result, options.json)


def _check(options: argparse.Namespace) -> int:
    return _finish(_api.check(_load(options)), options.json)


def _finish(result: Result, as_json: bool) -> int:
    console.print_result(result, as_json)
    return 0 if result.status in ("optimal", "feasible") else 1


def _template(options: argparse.Namespace) -> int:
    from yardplanner.files.exporting import write_template

    _check_output(options.output, (".xlsx",))
    with _writing(options.output):
        _set_aside(options.output)
        write_template(KINDS[options.kind], options.output)
    return 0


def _sample(options: argparse.Namespace) -> int:
    kind = KINDS[options.kind]
    usual = kind.samples[0]
    _check_output(options.output, (".xlsx", SUFFIX))
    scenario = kind.generate(
        options.size or usual.size, usual.seed if options.seed is None else options.seed
    )
    with _writing(options.output):
        _set_aside(options.output)
        _api.export(scenario, options.output)
    return 0


def _set_aside(path: Path) -> None:
    """A blank or made-up yard must not cost a planner the workbook of that name."""
    if path.is_file() and path.stat().st_size:
        names = (path.with_name(f"{path.stem} (old {n}){path.suffix}") for n in itertools.count(1))
        kept = path.rename(next(name for name in names if not name.exists()))
        print(f"Kept the file that was there as {kept.name}", file=sys.stderr)


def _check_output(path: Path, suffixes: tuple[str, ...]) -> None:
    """Refuse a bad name before the solve, not after it."""
    if path.suffix.lower() not in suffixes:
        raise file_error(
            path, "this kind of file cannot be written", f"End the name in {' or '.join(suffixes)}."
        )
    if not path.absolute().parent.is_dir():
        raise file_error(path, f"there is no folder {path.parent}", "Make it, or choose another.")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        problem = write_problem(path, error).removesuffix(".")
        raise file_error(path, problem, "Try again, or choose another name.") from None
    print(f"Wrote {path}", file=sys.stderr)


@contextmanager
def _stopping_on_interrupt(job: Job) -> Iterator[None]:
    """Let Ctrl+C act as the window's Stop, which keeps the best plan so far."""
    signals = (signal.SIGINT, signal.SIGTERM)
    previous = [signal.signal(number, lambda *_: job.stop.set()) for number in signals]
    try:
        yield
    finally:
        for number, handler in zip(signals, previous, strict=True):
            signal.signal(number, handler)
