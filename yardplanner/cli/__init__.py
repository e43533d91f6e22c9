"""The command line."""

import io
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from yardplanner._version import VERSION
from yardplanner.cli import console
from yardplanner.cli.parser import COMMANDS, make_parser
from yardplanner.solving.job import SolverError
from yardplanner.solving.locate import describe_solvers
from yardplanner.solving.scratch import Scratch
from yardplanner.tables.faults import InputError


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows pipe cannot take every letter.
            stream.reconfigure(errors="replace")
    try:
        with Scratch() as scratch:  # It takes the temporary files of libraries too.
            usual, tempfile.tempdir = tempfile.tempdir, str(scratch.folder)
            try:
                return _run(arguments)
            finally:
                tempfile.tempdir = usual
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        console.print_unexpected(error, "--json" in arguments)
        return 2


def _run(arguments: list[str]) -> int:
    if all(map(_is_file_argument, arguments)) and (
        len(arguments) < 2 or Path(arguments[0]).exists()
    ):
        from yardplanner.gui.launch import open_window

        return open_window([*map(Path, arguments)])
    parser = make_parser()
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
    return argument not in COMMANDS and not argument.startswith("-")
