"""The commands that make, check and write one plan."""

import argparse
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from yardplanner import _api
from yardplanner.cli import console
from yardplanner.cli.files import as_filed, check_output, load, set_aside, writing
from yardplanner.files.errors import file_error
from yardplanner.files.loading import load_scenario, read_grids
from yardplanner.files.profiles.applying import apply_profile
from yardplanner.files.profiles.profile import SUFFIX as PROFILE_SUFFIX
from yardplanner.files.profiles.profile import load_profile, save_profile
from yardplanner.files.profiles.proposing import propose
from yardplanner.files.profiles.sources import sources_of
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
        kept = options.keep_as and with_variant(as_filed(options), options.keep_as, result.scenario)
        if kept and kept.kind != result.scenario.kind:
            raise file_error(
                options.file, "a variant must be of the same kind", "Leave out --keep-as."
            )
        with writing(options.output, partial(_api.export, kept or result)):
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
    scenario, said = appended(
        KINDS[scenario.kind],
        scenario,
        load_scenario(
            [options.more],
            dict(options.set),
            options.new_profile and load_profile(options.new_profile),
        ),
    )
    print(said, file=sys.stderr)
    with writing(options.output):
        _api.export(scenario, options.output)
    return 0


def print_pdf(options: argparse.Namespace) -> int:
    from yardplanner.gui.launch import write_pdf

    scenario = load(options)
    check_output(options.output, (".pdf",))
    assessment = KINDS[scenario.kind].assess(scenario)
    if not scenario.has_plan:
        raise file_error(options.file, "it holds no plan", "Solve it first, with -o.")
    period = read_period(assessment.timeline, options.start, options.end, within_plan=True)
    with writing(options.output):
        return write_pdf(
            assessment,
            Sheets(options.file.stem, period, options.only != "lists", options.only != "chart"),
            options.output,
        )


def profile(options: argparse.Namespace) -> int:
    check_output(options.output, (PROFILE_SUFFIX,))
    grids, notes = read_grids(options.files, answers := dict(options.set))
    proposed = replace(propose(sources_of(grids), KINDS.get(options.kind)), settings=answers)
    if not proposed.sheets:
        raise file_error(
            options.files[0],
            "none of its sheets could be told",
            "Use the import assistant in the window.",
        )
    console.print_profile(proposed, apply_profile(proposed, grids, notes, {}))
    with writing(options.output):
        save_profile(proposed, options.output)
    return 0
