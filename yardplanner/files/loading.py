"""Opening whatever a planner points at: a workbook, a folder of CSV files or a project file."""

from pathlib import Path

from yardplanner.files import project
from yardplanner.files.csv_folder import read_csv_folder
from yardplanner.files.errors import file_error
from yardplanner.files.importing import to_scenario
from yardplanner.files.spreadsheets import read_workbook
from yardplanner.planning.scenario import Scenario


def load_scenario(path: Path) -> Scenario:
    """Read a file, faulty cells and all. Raises InputError only if nothing can be made of it."""
    try:
        if not path.exists():
            raise file_error(
                path,
                "there is no such file",
                f"Check the name and the folder: {path.absolute().parent}",
            )
        if path.is_dir() or path.suffix.lower() == ".csv":
            return to_scenario(path, *read_csv_folder(path if path.is_dir() else path.parent))
        if path.suffix.lower() == project.SUFFIX:
            return project.load_project(path)
        return to_scenario(path, read_workbook(path))
    except OSError as error:
        problem = f"it could not be read ({error.strerror or error})"
        raise file_error(path, problem, "Check that you may open it, and try again.") from None
