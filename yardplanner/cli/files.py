"""How the commands read their input and write their output."""

import argparse
import itertools
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from yardplanner.files.errors import file_error, write_problem
from yardplanner.files.loading import load_scenario
from yardplanner.files.profiles.profile import load_profile
from yardplanner.files.project import SUFFIX
from yardplanner.files.reading import is_reading_setting
from yardplanner.planning.converting import Conversion, are_related
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import YARD_KIND
from yardplanner.planning.variants import opened_variant
from yardplanner.tables.spelling import listed, plain
from yardplanner.yards import KINDS


def as_filed(options: argparse.Namespace) -> Scenario:
    paths = [options.file, *options.others, *[options.location] * bool(options.location)]
    return load_scenario(
        paths, dict(options.set), options.profile and load_profile(options.profile)
    )


def load(options: argparse.Namespace) -> Scenario:
    scenario = as_filed(options)
    if options.variant:
        if options.variant not in scenario.variants:
            fix = (
                f"Use {listed(scenario.variants, 'or')}."
                if scenario.variants
                else "Only a project file has variants."
            )
            raise file_error(options.file, f'it has no variant "{options.variant}"', fix)
        scenario = opened_variant(scenario, options.variant)
    settings = {
        plain(name): (name, value) for name, value in options.set if not is_reading_setting(name)
    }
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


def _free_name(path: Path, word: str) -> Path:
    names = (path.with_name(f"{path.stem} ({word} {n}){path.suffix}") for n in itertools.count(1))
    return next(name for name in names if not name.exists())


def set_aside(path: Path) -> None:
    """A blank or made-up yard must not cost a planner the workbook of that name."""
    if path.is_file() and path.stat().st_size:
        kept = path.rename(_free_name(path, "old"))
        print(f"Kept the file that was there as {kept.name}", file=sys.stderr)


def check_output(path: Path, suffixes: tuple[str, ...]) -> None:
    """Refuse a bad name before the solve, not after it."""
    if path.suffix.lower() not in suffixes and not (
        ".xlsx" in suffixes and SUFFIX in suffixes and path.is_dir()
    ):
        raise file_error(
            path, "this kind of file cannot be written", f"End the name in {' or '.join(suffixes)}."
        )
    if not path.absolute().parent.is_dir():
        raise file_error(path, f"there is no folder {path.parent}", "Make it, or choose another.")
    if not os.access(path if path.is_dir() else path.absolute().parent, os.W_OK):
        raise file_error(path, "the folder is read-only", "Choose another.")


@contextmanager
def writing(path: Path, rescue: Callable[[Path], None] | None = None) -> Iterator[None]:
    """`rescue` writes under another name what would take long to make again."""
    try:
        yield
    except OSError as error:
        problem = write_problem(path, error).removesuffix(".")
        fix = "Try again, or choose another name."
        if rescue and path.is_file():
            with suppress(OSError):
                rescue(other := _free_name(path, "new"))
                fix = f"The plan is in {other.name} instead."
        raise file_error(path, problem, fix) from None
    print(f"Wrote {path}", file=sys.stderr)
