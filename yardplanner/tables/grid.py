"""Turning the raw cells of a sheet into the table that its declaration describes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from yardplanner.tables.cells import Length, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.spelling import plain
from yardplanner.tables.table import Origin, Row, Table, column_letters
from yardplanner.tables.times import EPOCH_1900, DateHabits
from yardplanner.tables.values import Value, as_text, is_blank

_TITLE_ROWS = 20


@dataclass(frozen=True)
class Grid:
    """One sheet of a file as it was read, from cell A1."""

    name: str
    rows: Sequence[Sequence[Value]]
    epoch: datetime = EPOCH_1900


@dataclass(frozen=True)
class Header:
    row: int
    columns: dict[str, int]
    """Where each declared or derived column stands."""


def find_header(grid: Grid, sheet: Sheet, unit: str = "") -> Header:
    """Find the row that names most of the sheet's columns; a title may stand above it."""
    filled = [i for i, row in enumerate(grid.rows[:_TITLE_ROWS]) if not all(map(is_blank, row))]
    headers = [Header(i, _declared(grid.rows[i], sheet, unit)) for i in filled]
    return max(headers, key=lambda header: len(header.columns), default=Header(0, {}))


def _declared(cells: Sequence[Value], sheet: Sheet, unit: str) -> dict[str, int]:
    typed = [plain(as_text(cell)) for cell in cells]
    columns = (*sheet.columns, *sheet.derived)
    found = {c.name: typed.index(plain(c.name)) for c in columns if plain(c.name) in typed}
    for column in sheet.columns:
        for spelling in map(plain, _spellings(column, unit)):
            if spelling in typed and typed.index(spelling) not in found.values():
                found.setdefault(column.name, typed.index(spelling))
    return found


def _spellings(column: Column, unit: str) -> Iterator[str]:
    for name in (column.name, *column.aliases):
        yield name
        if isinstance(column.cell, Length):
            yield f"{name} ({unit})"


def time_texts(grid: Grid, sheet: Sheet) -> Iterator[str]:
    """Yield the cells of time columns that were typed as text."""
    for name, index in find_header(grid, sheet).columns.items():
        if isinstance(sheet.column(name).cell, Time):
            yield from (c for row in grid.rows for c in row[index : index + 1] if type(c) is str)


def to_table(grid: Grid, sheet: Sheet, habits: DateHabits, unit: str = "") -> Table:
    """Read a grid: declared columns first, then the user's own. No cell is dropped."""
    header = find_header(grid, sheet, unit)
    own = _own_columns(grid, header, sheet)
    places = {name: header.columns[name] for name in sheet.names if name in header.columns} | own
    names = (*sheet.names, *own)
    indices = [places.get(name, -1) for name in names]
    body = grid.rows[header.row + 1 :]
    columns = [[cells[i] if 0 <= i < len(cells) else None for cells in body] for i in indices]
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


def _read_column(raw: list[Value], column: Column, habits: DateHabits) -> list[Value]:
    """Read each different value once: a long sheet has few."""
    if bool in set(map(type, raw)):  # As a key, True is 1.
        return [column.cell.read(cell, habits) for cell in raw]
    values = {cell: column.cell.read(cell, habits) for cell in set(raw)}
    return [values[cell] for cell in raw]


def read_row(raw: Sequence[Value], names: Sequence[str], sheet: Sheet, habits: DateHabits) -> Row:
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
