"""A list of From, To and a number, seen as a matrix."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from yardplanner.tables.cells import Name, Number
from yardplanner.tables.columns import Sheet
from yardplanner.tables.grid import Grid
from yardplanner.tables.headers import TITLE_ROWS, find_header
from yardplanner.tables.spelling import is_total, words_of
from yardplanner.tables.table import Origin, Table
from yardplanner.tables.values import Value, as_text, is_blank

_DASHES = ("-", "–", "—", "x", "X", "/", "\\", ".")
Pair = tuple[Value, Value]


class Entry(NamedTuple):
    source: Value
    target: Value
    raw: Value
    row: int
    column: int


class Matrix(NamedTuple):
    header: int
    corner: int
    entries: list[Entry]


def find_matrix(grid: Grid, sheet: Sheet, names: Collection[Value]) -> Matrix | None:
    """A matrix has the names across one row, and down the column to the left of them."""
    if len(find_header(grid.rows, sheet).columns) == len(sheet.columns):
        return None
    for header, cells in enumerate(grid.rows[:TITLE_ROWS]):
        heads = {
            i: Name().read(c) for i, c in enumerate(cells) if not is_blank(c) and not is_total(c)
        }
        known = [index for index, name in heads.items() if name in names]
        if not known:
            continue
        body = grid.rows[header + 1 :]
        counts = [
            sum(Name().read(c) in names for row in body for c in row[i : i + 1])
            for i in range(known[0])
        ]
        if not any(counts):
            return None
        corner = counts.index(max(counts))
        heads = {index: name for index, name in heads.items() if index > corner}
        if _is_number(cells[corner]) or len(set(heads.values())) < len(heads):
            return None  # Bare amounts, some of which happen to be names.
        words = [word for word in words_of(as_text(cells[corner])) if word in ("from", "to")]
        order = -1 if words == ["to", "from"] else 1
        entries = [
            Entry._make(
                [*(Name().read(row[corner]), heads.get(index))[::order], raw, number, index]
            )
            for number, row in enumerate(body, header + 1)
            if len(row) > corner and not is_total(row[corner])
            for index, raw in enumerate(row)
            if index in heads
            or (index > corner and _is_number(raw) and all(map(is_blank, cells[index : index + 1])))
        ]
        return Matrix(header, corner, entries)
    return None


def _is_number(cell: Value) -> bool:
    return isinstance(Number().read(cell), int | float)


def read_amount(sheet: Sheet, pair: Pair, raw: Value) -> Value:
    """Return None for a cell that needs no row."""
    if as_text(raw).strip() in _DASHES:
        return None
    value = sheet.columns[2].cell.read(raw)
    return None if value == 0 and (sheet.matrix == "amounts" or pair[0] == pair[1]) else value


def matrix_table(grid: Grid, sheet: Sheet, matrix: Matrix) -> Table:
    read = [(entry, read_amount(sheet, entry[:2], entry.raw)) for entry in matrix.entries]
    kept = [(entry, value) for entry, value in read if value is not None]
    places = dict.fromkeys(sheet.names, matrix.corner)
    numbers, across = (tuple(e.row + 1 for e, _ in kept), tuple(e.column for e, _ in kept))
    origin = Origin(grid.name, matrix.header + 1, numbers, places, across)
    return Table(sheet.name, sheet.names, tuple((e.source, e.target, v) for e, v in kept), origin)


def amounts(table: Table) -> dict[Pair, Value]:
    """Rows for the same pair add up."""
    found: dict[Pair, Value] = {}
    for source, target, value, *_ in table.rows:
        before = found.get((source, target), 0)
        is_sum = isinstance(before, int | float) and isinstance(value, int | float)
        found[source, target] = before + value if is_sum else before or value  # type: ignore[operator]
    return found


def with_amounts(table: Table, sheet: Sheet, typed: Mapping[Pair, Value]) -> Table:
    """Set cells of the matrix. A pair keeps its first row, with the planner's own columns."""
    known = amounts(table)
    read = {pair: read_amount(sheet, pair, raw) for pair, raw in typed.items()}
    new = {pair: value for pair, value in read.items() if value != known.get(pair)}
    first = {(row[0], row[1]): index for index, row in reversed(list(enumerate(table.rows)))}
    cells = {(first[pair], sheet.names[2]): value for pair, value in new.items() if pair in first}
    gone = [
        index
        for index, row in enumerate(table.rows)
        if (pair := (row[0], row[1])) in new and (new[pair] is None or first[pair] != index)
    ]
    added: Sequence[tuple[Value, ...]] = [
        (*p, v) for p, v in new.items() if p not in first and v is not None
    ]
    records = (dict(zip(sheet.names, row, strict=True)) for row in added)
    return table.with_cells(cells).without_rows(gone).with_records(records)
