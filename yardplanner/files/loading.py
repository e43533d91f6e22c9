"""Opening whatever a planner points at: a workbook, a folder of CSV files or a project file."""

from pathlib import Path

from yardplanner.files import project, robust_rail
from yardplanner.files.csv_folder import read_csv_folder
from yardplanner.files.errors import file_error
from yardplanner.files.importing import to_scenario
from yardplanner.files.spreadsheets import read_workbook
from yardplanner.planning.scenario import Scenario


def load_scenario(path: Path, partner: Path | None = None) -> Scenario:
    """Read a file, faulty cells and all. Raises InputError only if nothing can be made of it.

    `partner` is the other of Robust-Rail's two files, if it is not to be found beside the first.
    """
    try:
        if not path.exists():
            raise file_error(
                path,
                "there is no such file",
                f"Check the name and the folder: {path.absolute().parent}",
            )
        suffixes = {p.suffix.lower() for p in (path.iterdir() if path.is_dir() else [path])}
        if robust_rail.SUFFIX in suffixes and ".csv" not in suffixes:
            return robust_rail.load_depot(path, partner)
        if partner:
            raise file_error(path, "this is not a Robust-Rail scenario", "Leave out the location.")
        if path.is_dir() or path.suffix.lower() == ".csv":
            return to_scenario(path, *read_csv_folder(path if path.is_dir() else path.parent))
        if path.suffix.lower() == project.SUFFIX:
            return project.load_project(path)
        return to_scenario(path, read_workbook(path))
    except OSError as error:
        problem = f"it could not be read ({error.strerror or error})"
        raise file_error(path, problem, "Check that you may open it, and try again.") from None
