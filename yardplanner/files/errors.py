"""Faults that concern a whole file."""

from pathlib import Path

from yardplanner.tables.cells import Choice
from yardplanner.tables.columns import Column
from yardplanner.tables.faults import Fault, InputError

_SPELT_OUT = {"m": "metres", "ft": "feet"}


class UnknownLayoutError(InputError):
    """The sheets are not Yard Planner's, and need a profile."""


class SettingNeededError(InputError):
    """A cell can be read in two ways, and a setting with two choices settles which."""

    def __init__(self, setting: Column, sheet: str, cell: str, value: str, problem: str) -> None:
        assert isinstance(setting.cell, Choice)
        self.setting, self.options = setting, setting.cell.options
        self.answers = [_SPELT_OUT.get(option, option).capitalize() for option in self.options]
        """The options as buttons have them. The setting takes these too."""
        self.question = f'{sheet}, cell {cell}: "{value}" {problem}. Which is it?'
        choices = " or ".join(f'--set "{setting.name}={option}"' for option in self.options)
        fix = f'The setting "{setting.name}" settles that: put it in Settings, or use {choices}.'
        super().__init__([Fault(sheet, f'"{value}" {problem}', fix, cell, value)])


def file_limit(name: str, problem: str, fix: str = "Plan fewer days at a time.") -> InputError:
    return InputError([Fault(name, problem, fix)])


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
