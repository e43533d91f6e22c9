"""A profile, and its file. It goes by headings, so that columns may move and files be renamed."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import NamedTuple

from yardplanner._version import VERSION
from yardplanner.files.atomic import write_atomically
from yardplanner.files.errors import file_error
from yardplanner.files.limits import check_size
from yardplanner.yards import KINDS

SUFFIX = ".yardprofile"
_VERSION = 1


@dataclass(frozen=True)
class SheetSource:
    sheet: str
    file: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The heading for each declared column."""
    dates: Mapping[str, str] = field(default_factory=dict)
    """The heading of its date, where that stands apart."""
    defaults: Mapping[str, str] = field(default_factory=dict)
    """What a column holds where the file has nothing."""


class TrackCount(NamedTuple):
    use: str
    number: str
    length: str
    """Both as typed."""


@dataclass(frozen=True)
class Profile:
    kind: str
    sheets: Mapping[str, SheetSource] = field(default_factory=dict)
    tracks: tuple[TrackCount, ...] = ()
    settings: Mapping[str, str] = field(default_factory=dict)


def save_profile(profile: Profile, path: Path) -> None:
    content = {
        "format": "yardprofile",
        "version": _VERSION,
        "written_by": VERSION,
        **asdict(profile),
    }
    write_atomically(path, json.dumps(content, indent=2).encode())


def load_profile(path: Path) -> Profile:
    def texts(items: Mapping[str, object]) -> dict[str, str]:
        return {name: str(value) for name, value in items.items()}

    try:
        check_size(path)
        content = json.loads(path.read_bytes())
        if content["version"] > _VERSION or content["kind"] not in KINDS:
            problem = f"it is from Yard Planner {content['written_by']}, and this is {VERSION}"
            raise file_error(path, problem, "Update Yard Planner to use it.")
        declared, sheets = KINDS[content["kind"]].schema.sheets, {}
        for name, given in content["sheets"].items():
            parts = [texts(given.get(part, {})) for part in ("columns", "dates", "defaults")]
            if not {column for part in parts for column in part} <= {*declared[name].names}:
                raise KeyError(name)
            sheets[name] = SheetSource(str(given["sheet"]), str(given.get("file", "")), *parts)
        tracks = tuple(TrackCount(*map(str, row)) for row in content["tracks"])
        return Profile(content["kind"], sheets, tracks, texts(content["settings"]))
    except OSError as error:
        raise file_error(
            path, f"it could not be read ({error.strerror})", "Check the name."
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise file_error(
            path, "this is not a profile, or it is damaged", "Save one from the import assistant."
        ) from None
