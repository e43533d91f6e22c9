"""Faults that concern a whole file."""

from pathlib import Path

from yardplanner.tables.faults import Fault, InputError


def file_error(path: Path, problem: str, fix: str) -> InputError:
    return InputError([Fault(path.name or str(path), problem, fix)])


def write_problem(path: Path, error: OSError) -> str:
    """Say why a file could not be written, and what to do."""
    if isinstance(error, PermissionError):
        cause = "It may be open in Excel, or its folder may be read-only"
    elif isinstance(error, FileNotFoundError):
        cause = f"There is no folder {path.parent}"
    else:
        cause = error.strerror or str(error)
    return f"{path.name} could not be written. {cause}."
