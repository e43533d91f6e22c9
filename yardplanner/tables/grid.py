"""Turning the raw cells of a sheet into the table that its declaration describes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.habits import EPOCH_1900, Habits
from yardplanner.tables.headers import Header, find_header
from yardplanner.tables.spelling import plain
from yardplanner.tables.table import Origin, Row, Table, column_letters
from yardplanner.tables.values import Value, as_text, is_blank


@dataclass(frozen=True)
class Grid:
    """One sheet of a file as it was read, from cell A1."""

    name: str
    rows: Sequence[Sequence[Value]]
    epoch: datetime = EPOCH_1900
    file: str = ""
    """The workbook's name, with no ending."""
    separator: str = ""
    """Of a CSV file."""


def column_of(grid: Grid, header: Header, place: int) -> list[Value]:
    return [
        cells[place] if 0 <= place < len(cells) else None for cells in grid.rows[header.row + 1 :]
    ]


def to_table(grid: Grid, sheet: Sheet, habits: Habits, header: Header | None = None) -> Table:
    """Read a grid: declared columns first, then the user's own. No cell is dropped."""
    header = header or find_header(grid.rows, sheet)
    own = _own_columns(grid, header, sheet)
    places = {name: header.columns[name] for name in sheet.names if name in header.columns} | own
    names = (*sheet.names, *own)
    columns = [column_of(grid, header, places.get(name, -1)) for name in names]
    if sheet.variants:
        read = [read_row(raw, names, sheet, habits) for raw in zip(*columns, strict=True)]
    else:
        pairs = zip(names, columns, strict=True)
        read = list(
            zip(*(_read_column(raw, sheet.column(n), habits) for n, raw in pairs), strict=True)
        )
    numbers = [n for n, row in enumerate(read, start=header.row + 2) if row.count(None) < len(row)]
    rows = [read[number - header.row - 2] for number in numbers]
    origin = Origin(grid.name, header.row + 1, tuple(numbers), places)
    return Table(sheet.name, names, tuple(rows), origin)


def _read_column(raw: list[Value], column: Column, habits: Habits) -> list[Value]:
    """Read each different value once: a long sheet has few."""
    if bool in set(map(type, raw)):  # As a key, True is 1.
        return [column.cell.read(cell, habits) for cell in raw]
    values = {cell: column.cell.read(cell, habits) for cell in set(raw)}
    return [values[cell] for cell in raw]


def read_row(raw: Sequence[Value], names: Sequence[str], sheet: Sheet, habits: Habits) -> Row:
    first = sheet.columns[0].cell.read(raw[0], habits)
    if isinstance(first, str):
        first = _variant_named(first, sheet)
    rest = zip(names[1:], raw[1:], strict=True)
    return (first, *(sheet.column(name, [first]).cell.read(cell, habits) for name, cell in rest))


def _variant_named(typed: str, sheet: Sheet) -> str:
    for name in sheet.variants:
        if plain(typed) in (plain(name), plain(name.partition("(")[0])):
            return name
    return typed


def _own_columns(grid: Grid, header: Header, sheet: Sheet) -> dict[str, int]:
    body = grid.rows[header.row :]
    own: dict[str, int] = {}
    for index in range(max(map(len, body), default=0)):
        if index in header.columns.values():
            continue
        if all(is_blank(row[index]) for row in body if index < len(row)):
            continue
        title = as_text(body[0][index]).strip() if index < len(body[0]) else ""
        name = title or f"Column {column_letters(index)}"
        while name in own or name in sheet.names or name in header.columns:
            name = f"{name} ({column_letters(index)})"
        own[name] = index
    return own
