"""The commands that make, check and write one plan."""

import argparse
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from yardplanner import _api
from yardplanner.cli import console
from yardplanner.cli.files import check_output, load, set_aside, writing
from yardplanner.files.errors import file_error
from yardplanner.files.loading import load_scenario
from yardplanner.files.project import SUFFIX
from yardplanner.planning.appending import appended
from yardplanner.planning.periods import Sheets, read_period
from yardplanner.planning.result import Result
from yardplanner.planning.variants import with_variant
from yardplanner.solving.job import Job, Options
from yardplanner.yards import KINDS


def solve(options: argparse.Namespace) -> int:
    scenario = load(options)
    if options.output:
        check_output(options.output, (SUFFIX,) if options.keep_as else (".xlsx", SUFFIX))
    elif options.keep_as:
        raise file_error(
            options.file, "--keep-as needs a project to write", f"Add -o NAME{SUFFIX}."
        )
    if options.step not in ("", *(step.name for step in KINDS[scenario.kind].steps)):
        problem = f'a {scenario.kind} yard has no step "{options.step}"'
        raise file_error(options.file, problem, "Leave out --step.")
    chosen = Options(options.time_limit, options.solver, step=options.step)
    job = Job(chosen, console.ProgressPrinter())
    with _stopping_on_interrupt(job):
        result = _api.solve_as(job, scenario)
    if options.output:
        kept = options.keep_as and with_variant(
            load_scenario(options.file, options.location), options.keep_as, result.scenario
        )
        if kept and kept.kind != result.scenario.kind:
            raise file_error(
                options.file, "a variant must be of the same kind", "Leave out --keep-as."
            )
        with writing(options.output):
            _api.export(kept or result, options.output)
    return _finish(result, options.json)


def check(options: argparse.Namespace) -> int:
    return _finish(_api.check(load(options)), options.json)


def _finish(result: Result, as_json: bool) -> int:
    console.print_result(result, as_json)
    return 0 if result.status in ("optimal", "feasible") else 1


def template(options: argparse.Namespace) -> int:
    from yardplanner.files.exporting import write_template

    check_output(options.output, (".xlsx",))
    with writing(options.output):
        set_aside(options.output)
        write_template(KINDS[options.kind], options.output)
    return 0


def sample(options: argparse.Namespace) -> int:
    kind = KINDS[options.kind]
    usual = kind.samples[0]
    check_output(options.output, (".xlsx", SUFFIX))
    scenario = kind.generate(
        options.size or usual.size, usual.seed if options.seed is None else options.seed
    )
    with writing(options.output):
        set_aside(options.output)
        _api.export(scenario, options.output)
    return 0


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


def append(options: argparse.Namespace) -> int:
    scenario = load(options)
    check_output(options.output, (".xlsx", SUFFIX))
    scenario, said = appended(KINDS[scenario.kind], scenario, load_scenario(options.more))
    print(said, file=sys.stderr)
    with writing(options.output):
        _api.export(scenario, options.output)
    return 0


def print_pdf(options: argparse.Namespace) -> int:
    from yardplanner.gui.launch import write_pdf

    scenario = load(options)
    check_output(options.output, (".pdf",))
    assessment = KINDS[scenario.kind].assess(scenario)
    period = read_period(assessment.timeline, options.start, options.end)
    with writing(options.output):
        return write_pdf(
            assessment,
            Sheets(options.file.stem, period, options.only != "lists", options.only != "chart"),
            options.output,
        )
