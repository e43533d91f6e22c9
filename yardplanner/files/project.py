"""The project file: a scenario with its locks and plan, as versioned JSON."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from yardplanner._version import VERSION
from yardplanner.files.atomic import write_atomically
from yardplanner.files.errors import file_error
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Schema
from yardplanner.tables.grid import Grid, to_table
from yardplanner.tables.habits import Habits
from yardplanner.tables.values import BadCell, Value
from yardplanner.yards import KINDS

SUFFIX = ".yardplan"
FORMAT_VERSION = 1
_DECODERS: dict[str, Callable[[Any], Value]] = {
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "seconds": lambda seconds: timedelta(seconds=seconds),
    "unread": lambda parts: BadCell(_decode(parts[0]), str(parts[1]), str(parts[2])),  # type: ignore[arg-type]
}


def save_project(scenario: Scenario, path: Path) -> None:
    content = {
        "format": "yardplan",
        "version": FORMAT_VERSION,
        "written_by": VERSION,
        "kind": scenario.kind,
        **_sheets(scenario),
        "variants": {name: _sheets(variant) for name, variant in scenario.variants.items()},
    }
    write_atomically(path, json.dumps(content, default=_encode).encode())


def _sheets(scenario: Scenario) -> dict[str, Any]:
    tables = {name: {"columns": t.columns, "rows": t.rows} for name, t in scenario.tables.items()}
    return {"tables": tables, "own_sheets": scenario.own_sheets}


def _encode(value: object) -> dict[str, Any]:
    match value:
        case BadCell():
            return {"unread": [value.raw, value.problem, value.fix]}
        case datetime() | date() | time():
            return {type(value).__name__: value.isoformat()}
        case timedelta():
            return {"seconds": value.total_seconds()}
    raise TypeError(f"A cell cannot hold {value!r}")


def _decode(value: Any) -> Value:
    if isinstance(value, dict):
        ((tag, content),) = value.items()
        return _DECODERS[tag](content)
    return tuple(map(str, value)) if isinstance(value, list) else value


def load_project(path: Path) -> Scenario:
    try:
        content = json.loads(path.read_bytes())
        if content["format"] != "yardplan":
            raise ValueError(content["format"])
        if content["version"] > FORMAT_VERSION or content["kind"] not in KINDS:
            problem = f"it is from Yard Planner {content['written_by']}, and this is {VERSION}"
            raise file_error(path, problem, "Update Yard Planner to open it.")
        schema = KINDS[content["kind"]].schema
        variants = {name: _scenario(schema, v) for name, v in content.get("variants", {}).items()}
        return replace(_scenario(schema, content), variants=variants)
    except (
        ValueError,
        KeyError,
        TypeError,
        IndexError,
        AttributeError,
        OverflowError,
        RecursionError,
    ):
        fix = "Open an earlier copy, or the workbook that it was made from."
        raise file_error(path, "this is not a project file, or it is damaged", fix) from None


def _scenario(schema: Schema, content: dict[str, Any]) -> Scenario:
    tables = {}
    for name, table in content["tables"].items():
        # Read like a sheet, so that a column added by a later version is simply empty.
        grid = Grid(name, [table["columns"], *([*map(_decode, row)] for row in table["rows"])])
        tables[name] = to_table(grid, schema.sheets[name], Habits())
    own = {
        name: tuple(tuple(map(_decode, row)) for row in rows)
        for name, rows in content["own_sheets"].items()
    }
    return replace(Scenario.of(schema, tables), own_sheets=own)
