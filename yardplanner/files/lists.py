"""Lists that are not written with commas: "A + B", "2x A" or "Oslo / Malmö"."""

import re
from collections.abc import Collection, Iterator

from yardplanner.planning.schema import Schema
from yardplanner.tables.cells import Names
from yardplanner.tables.table import Table
from yardplanner.tables.values import Value

_BETWEEN = re.compile(r"\s*(?:[+/>→|&]|\s[-–]>?\s)\s*")
_TIMES = re.compile(r"(\d{1,2}) ?[x×*] ?(.+)", re.IGNORECASE)


def with_lists_parted(schema: Schema, tables: dict[str, Table]) -> dict[str, Table]:
    """Only a name that is not known is taken apart, and only if that gives one that is."""
    blocks = {name for t in tables.values() if "Block" in t.columns for name in t.values("Block")}
    parted = dict(tables)
    for sheet in (sheet for sheet in schema.inputs if sheet.name in tables):
        for column in (column for column in sheet.columns if isinstance(column.cell, Names)):
            named = tables.get(str(column.refers_to))
            known = named.row_named if named else blocks
            cells = {
                (row, column.name): tuple(part for name in names for part in _parts(name, known))
                for row, names in enumerate(tables[sheet.name].values(column.name))
                if isinstance(names, tuple)
            }
            parted[sheet.name] = parted[sheet.name].with_cells(cells)
    return parted


def _parts(name: str, known: Collection[Value]) -> list[str]:
    def repeated() -> Iterator[str]:
        for part in _BETWEEN.split(name):
            times = None if part in known else _TIMES.fullmatch(part)
            yield from [times[2]] * int(times[1]) if times else [part]

    parts = [] if name in known else list(repeated())
    return parts if all(parts) and any(part in known for part in parts) else [name]
