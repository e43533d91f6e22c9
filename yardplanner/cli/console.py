"""What the command line prints."""

import json
import os
import sys
import time
import traceback

from yardplanner.files.profiles.applying import Import
from yardplanner.files.profiles.profile import Profile
from yardplanner.planning.result import Result, shown_figures
from yardplanner.planning.verdict import number_text
from yardplanner.solving.job import Progress, Solution, SolverError, Step
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.spelling import counted, listed

_MOST_LINES = 50


class ProgressPrinter:
    """Prints each new step and each better plan to standard error."""

    def __init__(self) -> None:
        self._began = time.monotonic()

    def __call__(self, progress: Progress) -> None:
        if isinstance(progress, Step):
            text = progress.text
        elif isinstance(progress, Solution):
            text = f"Best so far: {progress.summary}"
        else:
            return
        print(f"{time.monotonic() - self._began:5.1f} s  {text}", file=sys.stderr)


def print_result(result: Result, as_json: bool) -> None:
    if as_json:
        print(json.dumps(result.as_dict()))
        return
    verdict = result.verdict
    rows = [(figure.label, figure.text) for figure in shown_figures(result)]
    if result.bound is not None:
        rows += [
            ("Lower bound", number_text(result.bound)),
            ("Solving time", f"{result.seconds:.2f} s"),
        ]
    print(f"The plan is {result.status}.")
    width = max(len(label) for label, _ in rows)
    print(*(f"  {label:<{width}}  {text}" for label, text in rows), sep="\n")
    for title, lines in (
        ("Rules broken", [violation.reason for violation in verdict.violations]),
        ("What is short", result.shortages),
        ("Unplaced", [unplaced.reason for unplaced in verdict.unplaced]),
        ("Changes", [f"{c.name}: was {c.before}, is {c.after}" for c in result.changed]),
        ("Notes", verdict.warnings),
    ):
        if lines:
            print(f"\n{title}:", *(f"  {line}" for line in lines[:_MOST_LINES]), sep="\n")
        if len(lines) > _MOST_LINES:
            print(f"  and {len(lines) - _MOST_LINES:,} more, which --json lists")


def print_error(error: InputError | SolverError, as_json: bool) -> None:
    faults = error.faults if isinstance(error, InputError) else ()
    if len(faults) > 1:
        print(f"The input has {counted(len(faults), 'fault')}:", file=sys.stderr)
    print(error, file=sys.stderr)
    if as_json:
        print(json.dumps({"error": str(error), "faults": [*map(_fault_object, faults)]}))


def print_unexpected(error: Exception, as_json: bool) -> None:
    if os.environ.get("YARDPLANNER_DEBUG"):
        traceback.print_exception(error)
    if isinstance(error, MemoryError | OSError):
        cause = f"That did not work: {str(error) or 'there is too little memory'}."
    else:
        cause = f"Yard Planner met a fault of its own ({error!r}). YARDPLANNER_DEBUG=1 shows where."
    print_error(SolverError(f"{cause} No file has been damaged."), as_json)


def _fault_object(fault: Fault) -> dict[str, str]:
    return {
        "sheet": fault.file_sheet or fault.sheet,
        "cell": fault.cell,
        "value": fault.value,
        "problem": fault.problem,
        "fix": fault.fix,
    }


def print_table(rows: list[list[str]]) -> None:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for label, *cells in rows:
        print(
            f"{label:<{first}}",
            *(f"{cell:>{width}}" for cell, width in zip(cells, widths, strict=True)),
            sep="  ",
        )


def print_profile(profile: Profile, imported: Import) -> None:
    print(f"Read as a {profile.kind} yard.")
    for name, source in profile.sheets.items():
        print(
            f"{name}: {counted(len(imported.scenario.tables[name].rows), 'row')} from "
            f'"{source.sheet}"'
        )
        for column, title in source.columns.items():
            print(
                f'  {column}: "{title}"'
                + f', on the date in "{source.dates.get(column)}"' * (column in source.dates)
            )
        for column, value in source.defaults.items():
            print(f"  {column}: assumed to be {value}")
    for use, number, length in profile.tracks:
        print(" ".join(filter(None, ("Tracks:", number, use, length and f"of {length}"))))
    print(*imported.scenario.notes, sep="\n")
    if imported.lacking:
        print(f"No sheet was found for {listed(imported.lacking)}. Use --kind, or the window.")
