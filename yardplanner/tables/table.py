"""An immutable table. An edit returns a new one that shares the rows it did not touch."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from yardplanner.tables.values import Value

Row = tuple[Value, ...]
Record = dict[str, Any]


@dataclass(frozen=True)
class Origin:
    """Where a table stood in its file, so that a fault can name the true cell."""

    sheet: str
    header: int
    rows: tuple[int, ...]
    columns: Mapping[str, int]
    across: tuple[int, ...] = ()
    """Where the file had a matrix: the column of each row's number."""


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...] = ()
    origin: Origin | None = field(default=None, compare=False, repr=False)

    def records(self) -> Iterator[Record]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)

    def values(self, column: str) -> list[Value]:
        index = self.columns.index(column)
        return [row[index] for row in self.rows]

    def cell(self, row: int, column: str) -> Value:
        return self.rows[row][self.columns.index(column)]

    @cached_property
    def row_named(self) -> Mapping[Value, int]:
        """The first row with each value of the first column."""
        return {row[0]: index for index, row in reversed(list(enumerate(self.rows)))}

    def row_number(self, row: int) -> int:
        """Return the number that a spreadsheet shows beside this row."""
        if self.origin is None:
            return row + 2
        known = self.origin.rows
        last = known[-1] if known else self.origin.header
        return known[row] if row < len(known) else last + row - len(known) + 1

    def address(self, row: int | None, column: str) -> str:
        """Return a cell's address, such as C12; with no row, that of the header."""
        places = self.origin.columns if self.origin else {}
        across = self.origin.across if self.origin else ()
        if self.origin and row is not None and row < len(across) and column in self.columns[1:3]:
            number = self.origin.header if column == self.columns[1] else self.row_number(row)
            return f"{column_letters(across[row])}{number}"
        added = [name for name in self.columns if name not in places]
        if column in places:
            index = places[column]
        else:
            index = max(places.values(), default=-1) + 1 + added.index(column)
        header = self.origin.header if self.origin else 1
        return f"{column_letters(index)}{header if row is None else self.row_number(row)}"

    def with_cells(self, cells: Mapping[tuple[int, str], Value]) -> "Table":
        rows = list(self.rows)
        for (row, column), value in cells.items():
            index = self.columns.index(column)
            rows[row] = (*rows[row][:index], value, *rows[row][index + 1 :])
        return self if tuple(rows) == self.rows else replace(self, rows=tuple(rows))

    def with_records(self, records: Iterable[Mapping[str, Value]]) -> "Table":
        """Append rows; a column that a record leaves out is empty."""
        added = tuple(tuple(record.get(name) for name in self.columns) for record in records)
        return replace(self, rows=self.rows + added) if added else self

    def with_columns(self, names: Iterable[str]) -> "Table":
        """Add an empty column for each of these names that the table does not have."""
        new = tuple(name for name in dict.fromkeys(names) if name not in self.columns)
        rows = tuple(row + (None,) * len(new) for row in self.rows)
        return replace(self, columns=self.columns + new, rows=rows) if new else self

    def without_rows(self, rows: Iterable[int]) -> "Table":
        gone = set(rows)
        if not gone:
            return self
        kept = tuple(row for index, row in enumerate(self.rows) if index not in gone)
        return Table(self.name, self.columns, kept)

    def rearranged(self, rows: list[tuple[int, Row]]) -> "Table":
        """Take new rows, each with the index of the one in whose place in the file it stands."""
        numbers = tuple(self.row_number(index) for index, _ in rows)
        origin = replace(self.origin, rows=numbers, across=()) if self.origin else None
        return Table(self.name, self.columns, tuple(row for _, row in rows), origin)

    def without(self, unwanted: Callable[[Record], bool]) -> "Table":
        return self.without_rows(i for i, record in enumerate(self.records()) if unwanted(record))

    def updated(self, changes: Mapping[Any, Mapping[str, Value]]) -> "Table":
        """Set cells in the rows named by their first column, adding rows that are not there."""
        known = self.row_named
        cells = {
            (known[name], column): value
            for name, record in changes.items()
            if name in known
            for column, value in record.items()
        }
        new = [{self.columns[0]: name, **changes[name]} for name in changes if name not in known]
        return self.with_cells(cells).with_records(new)


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for the column with this index from 0."""
    ahead, last = divmod(index, 26)
    return (column_letters(ahead - 1) if ahead else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(letters[::-1])) - 1
