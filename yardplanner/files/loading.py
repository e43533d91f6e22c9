"""Opening whatever a planner points at: workbooks, CSV files or their folder, or a project file."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from yardplanner.files import csv_folder, project, robust_rail
from yardplanner.files.errors import file_error
from yardplanner.files.importing import to_scenario
from yardplanner.files.limits import check_size
from yardplanner.files.profiles.applying import apply_profile
from yardplanner.files.profiles.profile import Profile
from yardplanner.files.reading import Answers
from yardplanner.files.reading_settings import ENCODING
from yardplanner.files.spreadsheets import read_workbook
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.grid import Grid
from yardplanner.tables.values import Value


def load_scenario(
    paths: Sequence[Path],
    answers: Mapping[str, Value] | None = None,
    profile: Profile | None = None,
) -> Scenario:
    """Read files as one, faulty cells and all. Raises InputError if nothing can be made of them.

    `answers` are settings that say how to read them. Robust-Rail's second file need be named only
    if it is not to be found beside the first.
    """
    first = paths[0]
    with _reading(paths):
        suffixes = {p.suffix.lower() for p in (first.iterdir() if first.is_dir() else paths)}
        if robust_rail.SUFFIX in suffixes and not (first.is_dir() and ".csv" in suffixes):
            if len(paths) > 2 or any(
                path.is_file() and path.suffix.lower() != robust_rail.SUFFIX for path in paths
            ):
                raise file_error(
                    first,
                    "this is not a Robust-Rail scenario with its location",
                    "Give just those two JSON files.",
                )
            return robust_rail.load_depot(*paths)
        if project.SUFFIX in suffixes and not first.is_dir():
            if len(paths) > 1:
                raise file_error(
                    first, "a project cannot be opened together with other files", "Open it alone."
                )
            check_size(first)
            return project.load_project(first)
    answers = {**(profile.settings if profile else {}), **(answers or {})}
    grids, notes = read_grids(paths, answers, with_siblings=profile is None)
    return (
        apply_profile(profile, grids, notes, answers).scenario
        if profile
        else to_scenario(first, grids, notes, answers)
    )


def read_grids(
    paths: Sequence[Path], answers: Mapping[str, Value], with_siblings: bool = False
) -> tuple[list[Grid], list[str]]:
    """One CSV file alone may stand for its folder."""
    with _reading(paths):
        if with_siblings and len(paths) == 1 and paths[0].suffix.lower() == ".csv":
            paths = [paths[0].parent]
        files = [
            file
            for path in paths
            for file in (csv_folder.csv_files(path) if path.is_dir() else [path])
        ]
        texts = [path for path in files if path.suffix.lower() in csv_folder.SUFFIXES]
        grids, notes = csv_folder.read_csv_files(texts, Answers(answers).of(ENCODING))
        return [
            *(grid for path in files if path not in texts for grid in read_workbook(path)),
            *grids,
        ], notes


@contextmanager
def _reading(paths: Sequence[Path]) -> Iterator[None]:
    try:
        for path in (path for path in paths if not path.exists()):
            raise file_error(
                path,
                "there is no such file",
                f"Check the name and the folder: {path.absolute().parent}",
            )
        yield
    except OSError as error:
        problem = f"it could not be read ({error.strerror or error})"
        raise file_error(
            Path(error.filename or paths[0]), problem, "Check that you may open it, and try again."
        ) from None
