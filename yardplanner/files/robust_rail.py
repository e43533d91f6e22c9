"""Finding the two JSON files that describe a depot in Robust-Rail's formats, and reading them."""

import json
from pathlib import Path
from typing import Any

from yardplanner.files.errors import file_error
from yardplanner.files.importing import to_scenario
from yardplanner.files.robust_rail_sheets import Conversion, FieldError
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import InputError
from yardplanner.tables.spelling import listed

SUFFIX = ".json"
_VERSIONS = (None, 1, "1")
_LARGEST = 50_000_000
_SCENARIO_KEYS = {"in", "out", "inStanding", "outStanding"}


class PartnerNeededError(InputError):
    """One of the two files was given, and the other could not be told."""

    wanted = ""


def load_depot(path: Path, partner: Path | None = None) -> Scenario:
    """Read a scenario with its location, given either, or the folder that has one of each."""
    if path.is_dir():
        path = _only(path, "scenario", _beside(path, "scenario"))
    given, content = _read(path)
    wanted = "location" if given == "scenario" else "scenario"
    partner = partner or _only(path, wanted, _beside(path.parent, wanted))
    found, other = _read(partner)
    if found != wanted:
        raise file_error(partner, f"this is a {found}, as is {path.name}", f"Name the {wanted}.")
    paths = {given: path, wanted: partner}
    for name, document in ((given, content), (wanted, other)):
        if (version := document.get("schemaVersion")) not in _VERSIONS:
            problem = f"it has Robust-Rail's schema version {json.dumps(version)[:20]}"
            fix = "Yard Planner reads version 1, and the older form that has no version."
            raise file_error(paths[name], problem, fix)
    try:
        conversion = Conversion(**{given: content, wanted: other})
        return to_scenario(paths["scenario"], conversion.grids(), conversion.notes)
    except FieldError as error:
        raise file_error(paths[error.file], error.problem, error.fix) from None


def _read(path: Path) -> tuple[str, dict[str, Any]]:
    if not path.is_file():
        raise file_error(
            path, "there is no such file", f"Check the folder: {path.absolute().parent}"
        )
    if path.stat().st_size > _LARGEST:
        raise file_error(path, "it is far larger than a depot's file", "Check that it is the one.")
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise file_error(path, f"this is not sound JSON{where}", "Write the file again.") from None
    if isinstance(content, dict) and "trackParts" in content:
        return "location", content
    if isinstance(content, dict) and (
        _SCENARIO_KEYS & content.keys() or content.get("schemaVersion") not in _VERSIONS
    ):
        return "scenario", content
    fix = 'A location has "trackParts", and a scenario has "in" and "out".'
    raise file_error(path, "this is neither a location nor a scenario of Robust-Rail", fix)


def _beside(folder: Path, wanted: str) -> list[Path]:
    """Look in the folder and, since scenarios are often kept a level down, for a location above."""
    found = []
    for path in sorted(p for p in folder.iterdir() if p.suffix.lower() == SUFFIX):
        try:
            found += [path] if _read(path)[0] == wanted else []
        except (InputError, OSError):
            found += [path] if path.stem.lower() == wanted else []
    named = [path for path in found if path.stem.lower() == "location"]
    above = folder.absolute().parent / f"location{SUFFIX}"
    return named or found or [above] * (wanted == "location" and above.is_file())


def _only(path: Path, wanted: str, found: list[Path]) -> Path:
    if len(found) == 1:
        return found[0]
    if found:
        problem = f"it could go with {listed((other.name for other in found), 'or')}"
    else:
        problem = f"its {wanted} file is not beside it"
    fix = "Open the scenario, with location.json in its folder or named by --location."
    error = PartnerNeededError(file_error(path, problem, fix).faults)
    error.wanted = wanted
    raise error
