"""Edits to any kind's tables, as a planner makes them in a grid."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CLOSURES, LOCKS
from yardplanner.tables.columns import Sheet
from yardplanner.tables.grid import read_row
from yardplanner.tables.habits import Habits, day_comes_first
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import BadCell, Value, as_text

Cells = Mapping[tuple[int, str], Value]


def type_cells(scenario: Scenario, name: str, typed: Cells) -> Scenario:
    """Enter values as typed, adding the rows and columns that they need.

    A row that is given a new name takes its uses in other sheets with it.
    """
    sheet = scenario.schema.sheets[name]
    before = scenario.tables[name].with_columns(column for _, column in typed)
    by_row: dict[int, dict[str, Value]] = defaultdict(dict)
    for (row, column), raw in typed.items():
        by_row[row][column] = raw
    day_first = day_comes_first(value for value in typed.values() if isinstance(value, str))
    habits = Habits(day_first=day_first, length_unit=scenario.length_unit)
    table = before.with_records({} for _ in range(len(before.rows), max(by_row, default=-1) + 1))
    rows = list(table.rows)
    for row, cells in by_row.items():
        rows[row] = _retyped(rows[row], table.columns, sheet, cells, habits)
    table = replace(table, rows=tuple(rows))
    if table == scenario.tables[name]:
        return scenario
    return with_uses_renamed(
        scenario.with_table(table), name, _renames(scenario, before, table, typed)
    )


def _retyped(
    row: Row, names: tuple[str, ...], sheet: Sheet, cells: dict[str, Value], habits: Habits
) -> Row:
    record = dict(zip(names, row, strict=True))
    if sheet.variants and names[0] in cells:  # The other cells may now mean something else.
        record = {n: v.raw if isinstance(v, BadCell) else v for n, v in record.items()}
    read = dict(
        zip(names, read_row([*(record | cells).values()], names, sheet, habits), strict=True)
    )
    for name in cells:
        copy = sheet.column(name).proposed_in
        if copy and copy not in cells and read[name] != record[name]:
            read[copy] = None
    return tuple(read.values())


def _renames(scenario: Scenario, before: Table, after: Table, typed: Cells) -> dict[str, str]:
    """Find the rows that only changed their name. Pasting over whole rows replaces them."""
    if any(column != before.columns[0] for _, column in typed):
        return {}
    if len(typed) == 1 and (row := next(iter(typed))[0]) < len(before.rows):
        # The name may have been cleared first, which left its uses waiting for the new one.
        new_name = after.rows[row][0]
        if before.rows[row][0] is None and isinstance(new_name, str):
            used = {table.cell(r, column) for table, r, column in _uses(scenario, before.name)}
            lost = [name for name in used if isinstance(name, str) and name not in before.row_named]
            return {lost[0]: new_name} if len(lost) == 1 else {}
    return {
        old[0]: new[0]
        for old, new in zip(before.rows, after.rows, strict=False)
        if isinstance(old[0], str) and isinstance(new[0], str)
        if old[0] not in after.row_named and new[0] not in before.row_named
    }


def _uses(scenario: Scenario, target: str) -> Iterator[tuple[Table, int, str]]:
    """Yield every cell that names a row of the target sheet."""
    for name, sheet in scenario.schema.sheets.items():
        table = scenario.tables[name]
        columns = [c.name for c in sheet.columns if sheet.variants or c.refers_to == target]
        for column in columns:
            for index, row in enumerate(table.rows):
                if sheet.column(column, row).refers_to == target:
                    yield table, index, column


def with_uses_renamed(scenario: Scenario, target: str, renames: Mapping[str, str]) -> Scenario:
    def renamed(value: Value) -> Value:
        if isinstance(value, tuple):
            return tuple(renames.get(name, name) for name in value)
        return renames.get(value, value) if isinstance(value, str) else value

    cells: dict[str, dict[tuple[int, str], Value]] = defaultdict(dict)
    for table, row, column in _uses(scenario, target) if renames else ():
        cells[table.name][row, column] = renamed(table.cell(row, column))
    return scenario.with_table(*(scenario.tables[name].with_cells(cells[name]) for name in cells))


def remove_rows(scenario: Scenario, name: str, rows: Collection[int]) -> Scenario:
    """Remove rows, with the plan rows, locks and closures that have no meaning without them.

    Traffic that names a removed row stays, and is marked as a fault.
    """
    before = scenario.tables[name]
    after = before.without_rows(rows)
    gone = {key for key in before.row_named if key not in after.row_named and key is not None}
    scenario = scenario.with_table(after)
    cells: dict[str, dict[tuple[int, str], Value]] = defaultdict(dict)
    lost: dict[str, set[int]] = defaultdict(set)
    for table, row, column in _uses(scenario, name):
        dependent = table.name in (LOCKS, CLOSURES.name) or scenario.schema.is_plan(table.name)
        goes = scenario.schema.sheets[table.name].column(column).on_removal or "row" * dependent
        value = table.cell(row, column)
        if table.name == LOCKS and isinstance(value, tuple):
            cells[LOCKS][row, column] = tuple(n for n in value if n not in gone) or None
        elif value in gone and goes == "cell":
            cells[table.name][row, column] = None
        elif value in gone and goes == "row":
            lost[table.name].add(row)
    return scenario.with_table(
        *(scenario.tables[n].with_cells(cells[n]).without_rows(lost[n]) for n in {*cells, *lost})
    )


def orphans(scenario: Scenario, name: str, rows: Collection[int]) -> dict[str, set[int]]:
    """Return the rows of traffic that would name nothing if these rows were removed."""
    before, after = scenario.tables[name], remove_rows(scenario, name, rows)
    gone, found = before.row_named.keys() - after.tables[name].row_named.keys(), defaultdict(set)
    for table, row, column in _uses(after, name):
        if (
            table.cell(row, column) in gone - {None}
            and scenario.schema.sheets[table.name].column(column).required
        ):
            found[table.name].add(row)
    return found


def use_column_as(scenario: Scenario, name: str, own: str, declared: str) -> Scenario:
    """Take one of the user's own columns for a declared one whose header was not recognised."""
    table = scenario.tables[name]
    index = table.columns.index(own)
    narrower = Table(
        name,
        table.columns[:index] + table.columns[index + 1 :],
        tuple(row[:index] + row[index + 1 :] for row in table.rows),
    )
    cells = {(row, declared): value for row, value in enumerate(table.values(own))}
    return type_cells(scenario.with_table(narrower), name, cells)


def rename_column(scenario: Scenario, name: str, own: str, new: str) -> Scenario:
    """Rename one of the user's own columns, to a name that the table does not have."""
    table = scenario.tables[name]
    columns = tuple(new if column == own else column for column in table.columns)
    return scenario.with_table(Table(name, columns, table.rows))


def unused_name(table: Table, stem: str) -> str:
    taken = {as_text(name) for name in table.row_named}
    return next(name for n in range(2, len(taken) + 3) if (name := f"{stem}-{n}") not in taken)
