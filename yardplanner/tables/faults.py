"""Faults in the input: where each is, what is wrong, and the likely fix."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from yardplanner.tables.cells import Length
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.spelling import listed, nearest, plain
from yardplanner.tables.table import Table
from yardplanner.tables.values import BadCell, Value, as_text

# Looking for a likely name is slow, and after this many the fault is not a slip of the keys.
_MOST_GUESSES = 25


@dataclass(frozen=True)
class Fault:
    sheet: str
    problem: str
    fix: str
    cell: str = ""
    value: str = ""
    column: str | None = None
    row: int | None = None
    """The row's index in the table."""
    file_sheet: str = ""
    """The sheet's name as the file spells it."""

    @property
    def place(self) -> str:
        sheet = self.file_sheet or self.sheet
        return f"{sheet}!{self.cell}" if self.cell else sheet

    def __str__(self) -> str:
        column = f" ({self.column})" if self.column and self.row is not None else ""
        return f"{self.place}{column}: {self.problem}. {self.fix}"


class InputError(Exception):
    """The input cannot be used as it is. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    @property
    def summary(self) -> str:
        more = len(self.faults) - 5
        return "\n".join([*map(str, self.faults[:5]), *[f"There are {more:,} more."] * (more > 0)])


def cell_fault(table: Table, row: int, column: str, problem: str, fix: str) -> Fault:
    """Describe a cell. The problem follows its value, or "the cell" if it is empty."""
    value = as_text(table.cell(row, column))
    shown = f'"{value if len(value) <= 60 else value[:59] + "…"}"' if value else "the cell"
    in_file = table.origin.sheet if table.origin else ""
    address = table.address(row, column)
    return Fault(table.name, f"{shown} {problem}", fix, address, value, column, row, in_file)


def table_faults(table: Table, sheet: Sheet, tables: Mapping[str, Table]) -> list[Fault]:
    """Check a table against its declaration, and its names against the other tables."""
    faults = list(_header_faults(table, sheet))
    reported = {fault.column for fault in faults}
    guesses: dict[tuple[str, str], str] = {}
    for name in sheet.names:
        if name not in reported:
            faults += _column_faults(table, sheet, name, tables, guesses)
    return [*faults, *_repeats(table, sheet)]


def _header_faults(table: Table, sheet: Sheet) -> Iterator[Fault]:
    own = table.columns[len(sheet.columns) :]
    for column in sheet.columns if table.rows else ():
        in_file = table.origin is not None and column.name in table.origin.columns
        if in_file or any(value is not None for value in table.values(column.name)):
            continue
        with_odd_unit = (n for n in own if plain(n.partition("(")[0]) == plain(column.name))
        likely = next(with_odd_unit, None) or nearest(
            column.name, own, 0.6 if column.required else 0.8
        )
        if likely:
            problem = f'there is no column "{column.name}", but there is "{likely}"'
            fix = f'If that is the one, name it "{column.name}"; if not, name it less alike.'
            if isinstance(column.cell, Length) and "(" in likely:
                fix = f'If its unit is not the setting "Length unit", change that setting. {fix}'
            yield Fault(table.name, problem, fix, table.address(None, likely), likely, column.name)
        elif column.required and table.origin is not None:
            problem = f'the column "{column.name}" is missing'
            fix = f"Add it to the header and fill it in. {column.note}"
            address = table.address(None, column.name)
            yield Fault(table.name, problem, fix, address, column=column.name)


def _column_faults(
    table: Table,
    sheet: Sheet,
    name: str,
    tables: Mapping[str, Table],
    guesses: dict[tuple[str, str], str],
) -> Iterator[Fault]:
    column = sheet.column(name)
    values = table.values(name)
    if not sheet.variants and _is_sound(set(values), column, tables):
        return
    for row, value in enumerate(values):
        if sheet.variants:
            column = sheet.column(name, table.rows[row])
        if isinstance(value, BadCell):
            yield cell_fault(table, row, name, value.problem, value.fix)
        elif value is None and column.required:
            yield cell_fault(table, row, name, "is empty", f"Fill it in. {column.note}")
        elif value is not None and column.refers_to and column.checked:
            target = tables[column.refers_to]
            for missing in _unknown(value, target, column.none_word):
                fix = f"{_likely_name(missing, target, guesses)} {column.if_unknown}".strip()
                if isinstance(value, tuple) and len(re.split(r"\s*[+/&*]\s*|\s+", missing)) > 1:
                    fix = f"Name each one by itself, with commas between. {fix}"
                what = "is not" if missing == value else f'names "{missing}", which is not'
                yield cell_fault(table, row, name, f"{what} in {target.name}", fix)


def _is_sound(values: set[Value], column: Column, tables: Mapping[str, Table]) -> bool:
    """A quick look at the different values spares going through a long column row by row."""
    if BadCell in set(map(type, values)) or (column.required and None in values):
        return False
    checked = column.refers_to if column.checked else None
    return checked is None or all(v is None or v in tables[checked].row_named for v in values)


def _unknown(value: Value, target: Table, none_word: str | None) -> list[str]:
    known = target.row_named
    if value in known or all(name is None for name in known):  # That sheet has its own fault.
        return []
    names = value if isinstance(value, tuple) else (as_text(value),)
    return [name for name in names if name not in known and name != none_word]


def _likely_name(name: str, target: Table, guesses: dict[tuple[str, str], str]) -> str:
    if (name, target.name) not in guesses:
        known = [known for known in reversed(list(target.row_named)) if isinstance(known, str)]
        likely = nearest(name, known) if len(guesses) < _MOST_GUESSES else None
        guesses[name, target.name] = (
            f'Did you mean "{likely}"? If not, add it to {target.name}.'
            if likely
            else f"Add it, or use one that is there, such as {listed(islice(known, 2), 'or')}."
        )
    return guesses[name, target.name]


def _repeats(table: Table, sheet: Sheet) -> Iterator[Fault]:
    if sheet.key and len(table.row_named) == len(table.rows):
        return
    first: dict[tuple[Value, ...], int] = {}
    keys = zip(*(table.values(name) for name in sheet.key), strict=True)
    for row, key in enumerate(keys):
        if first.setdefault(key, row) != row and _is_readable(key):
            problem = f"is already in row {table.row_number(first[key])}"
            yield cell_fault(table, row, sheet.key[0], problem, _repeat_fix(sheet.columns[0]))


def _is_readable(key: tuple[Value, ...]) -> bool:
    return not any(part is None or isinstance(part, BadCell) for part in key)


def _repeat_fix(column: Column) -> str:
    if column.name == "Train" and not column.refers_to:
        return "Give each train its own name, for example by adding the day: 5012/03."
    return "Change one of the two, or remove its row."
