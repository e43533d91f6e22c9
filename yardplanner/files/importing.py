"""Making a scenario of a file's sheets, however they are kept."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from yardplanner.files.lists import with_lists_parted
from yardplanner.files.marks import is_for_people
from yardplanner.files.matching import (
    is_named,
    likely_kind,
    match_sheets,
    settings_grid,
    stated_kind,
)
from yardplanner.files.reading import Answers, Found, Reading, is_reading_setting
from yardplanner.files.reading_settings import DAYS, FIRST_DAY
from yardplanner.files.runs import Runs
from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LENGTH_UNIT, SETTINGS, Schema
from yardplanner.tables.cells import Anything
from yardplanner.tables.grid import Grid, column_of, to_table
from yardplanner.tables.headers import TITLE_ROWS, Header, find_header
from yardplanner.tables.matrix import find_matrix, matrix_table
from yardplanner.tables.spelling import listed, plain
from yardplanner.tables.table import Row, Table
from yardplanner.tables.tidying import stray_rows, tidied, with_unit, with_unit_column_folded
from yardplanner.tables.units import SECONDS, split_heading
from yardplanner.tables.values import BadCell, Value, as_text


def to_scenario(
    path: Path,
    grids: Sequence[Grid],
    notes: Sequence[str] = (),
    answers: Mapping[str, Value] | None = None,
) -> Scenario:
    """Read every sheet. Faulty cells are kept: only what cannot be understood is refused."""
    grids = [grid for grid in grids if not is_for_people(grid)]
    kind = stated_kind(grids) or likely_kind(path, grids)
    sheets = kind.schema.sheets
    matched = match_sheets(kind.schema, grids)
    found = {name: (grid, find_header(grid.rows, sheets[name])) for name, grid in matched.items()}
    guesses = [
        f'The sheet "{grid.name}" was read as {name}.'
        for name, grid in matched.items()
        if not is_named(grid, sheets[name])
    ]
    scenario = read_sheets(
        kind, found, Answers(stated_answers(settings_grid(grids), kind.schema), answers or {})
    )
    own = unused_sheets(grids, found)
    unused = unused_notes(kind.schema, grids, found)
    return replace(scenario, own_sheets=own, notes=(*notes, *guesses, *scenario.notes, *unused))


def read_sheets(kind: YardKind, found: Found, answers: Answers) -> Scenario:
    schema, notes, tables = kind.schema, list[str](), dict[str, Table]()
    found = {
        name: (_without_strays(grid, schema, name, header, notes), header)
        for name, (grid, header) in found.items()
    }
    found = {
        name: (with_unit_column_folded(grid, schema.sheets[name], header), header)
        for name, (grid, header) in found.items()
    }
    reading = Reading(schema, found, answers)
    for name, sheet in ((name, sheet) for name, sheet in schema.sheets.items() if name in found):
        grid, header = found[name]
        named = tables.get(str(sheet.columns[0].refers_to)) if sheet.matrix else None
        if named and (matrix := find_matrix(grid, sheet, named.row_named)):
            tables[name] = matrix_table(grid, sheet, matrix)
            continue
        grid = _plain_settings(grid, header, schema) if name == SETTINGS else grid
        grid = tidied(grid, sheet, header, reading.habits, partial(reading.clock_style, sheet))
        tables[name] = to_table(grid, sheet, reading.habits, header)
    runs = Runs(kind, tables, answers.of(FIRST_DAY), answers.of(DAYS))
    runs.settle(dict(_date_columns(schema, found, tables)), reading.habits)
    scenario = Scenario.of(schema, with_lists_parted(schema, runs.tables))
    if scenario.length_unit and (
        SETTINGS not in tables or scenario.length_unit != reading.habits.length_unit
    ):
        scenario = scenario.with_setting(LENGTH_UNIT.name, reading.habits.length_unit)
    return replace(scenario, notes=(*notes, *reading.notes, *runs.notes))


def _without_strays(
    grid: Grid, schema: Schema, name: str, header: Header, notes: list[str]
) -> Grid:
    sheet = schema.sheets[name]
    is_list = len(header.columns) >= 2 or not sheet.matrix
    stray, rows = stray_rows(grid, sheet, header) if is_list else {}, defaultdict(list)
    for index, what in sorted(stray.items()):
        rows[what].append(str(index + 1))
    notes += [
        f"{grid.name}: left out as {what}: row {listed(numbers)}." for what, numbers in rows.items()
    ]
    return (
        replace(grid, rows=[() if index in stray else row for index, row in enumerate(grid.rows)])
        if stray
        else grid
    )


def stated_answers(grid: Grid | None, schema: Schema) -> dict[str, Value]:
    header = find_header(grid.rows, schema.sheets[SETTINGS]) if grid else Header(0, {})
    if grid is None or len(header.columns) < 2:
        return {}
    names, values = (
        column_of(grid, header, header.columns[column]) for column in ("Setting", "Value")
    )
    stated = dict(zip(map(as_text, names), values, strict=True))
    # A unit that cannot be read is marked like any other bad cell.
    return {
        n: v
        for n, v in stated.items()
        if is_reading_setting(n) or not isinstance(LENGTH_UNIT.cell.read(v), BadCell)
    }


def _plain_settings(grid: Grid, header: Header, schema: Schema) -> Grid:
    """Leave out those that are about reading, and take a time in another unit than the usual."""
    if len(header.columns) < 2:
        return grid
    timed = {
        plain(stem): name
        for name in schema.settings
        for stem, unit in [split_heading(name)]
        if unit in SECONDS
    }
    rows, (first, second) = (
        [list(row) for row in grid.rows],
        (header.columns[c] for c in ("Setting", "Value")),
    )
    for row in (row for row in rows[header.row + 1 :] if len(row) > max(first, second)):
        stem, unit = split_heading(as_text(row[first]))
        if is_reading_setting(row[first]):
            row.clear()
        elif (
            unit in SECONDS
            and plain(stem) in timed
            and unit != split_heading(timed[plain(stem)])[1]
        ):
            row[first], row[second] = timed[plain(stem)], with_unit(row[second], unit)
    return replace(grid, rows=rows)


def _date_columns(
    schema: Schema, found: Found, tables: Mapping[str, Table]
) -> Iterator[tuple[tuple[str, str], str]]:
    for name, (_, header) in found.items():
        origin = tables[name].origin
        own = {place: column for column, place in origin.columns.items()} if origin else {}
        for column, place in header.dates.items():
            if schema.sheets[name].column(column).refers_to and place in own:
                yield (name, column), own[place]


def unused_notes(schema: Schema, grids: Sequence[Grid], found: Found) -> Iterator[str]:
    for grid in (grid for grid in grids if all(grid is not used for used, _ in found.values())):
        twins = [
            name
            for name, (other, header) in found.items()
            if header.columns
            and any(row == other.rows[header.row] for row in grid.rows[:TITLE_ROWS])
        ]
        sheet = f'The sheet "{grid.name}"' + f" of {grid.file}" * any(
            g.file != grid.file for g in grids if grid.file
        )
        if twins and twins[0] in (sheet.name for sheet in schema.inputs):
            yield (
                f"{sheet} has the headings of {twins[0]}, but its rows are not used. "
                f"Copy them into {twins[0]}, or add them with File > Append days."
            )
        elif _own_rows(grid):
            yield f"{sheet} is not used in planning. An export keeps its values."


def unused_sheets(grids: Sequence[Grid], found: Found) -> dict[str, tuple[Row, ...]]:
    """Return their values, under names that an export can give them."""
    own: dict[str, tuple[Row, ...]] = {}
    for grid in (grid for grid in grids if all(grid is not used for used, _ in found.values())):
        taken = {name.casefold() for name in (*own, *found)}
        names = (
            grid.name if number == 1 else f"{grid.name[:26]} ({number})"
            for number in range(1, len(taken) + 2)
        )
        if rows := _own_rows(grid):
            own[next(name for name in names if name.casefold() not in taken)] = rows
    return own


def _own_rows(grid: Grid) -> tuple[Row, ...]:
    """Leave out the empty cells at the right and the bottom."""
    rows = [[Anything().read(cell) for cell in row] for row in grid.rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return tuple(map(tuple, rows))
