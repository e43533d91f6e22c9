"""Making a scenario of a file's sheets: which kind of yard it is, and which sheet is which."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from yardplanner.files.errors import file_error
from yardplanner.files.marks import is_for_people
from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import SETTINGS, YARD_KIND, Schema
from yardplanner.tables.cells import Anything
from yardplanner.tables.columns import Sheet
from yardplanner.tables.faults import InputError, cell_fault
from yardplanner.tables.grid import Grid, find_header, time_texts, to_table
from yardplanner.tables.matrix import find_matrix, matrix_table
from yardplanner.tables.spelling import listed, nearest, plain
from yardplanner.tables.table import Row
from yardplanner.tables.times import DateHabits, day_comes_first
from yardplanner.tables.values import as_text
from yardplanner.yards import KINDS


def to_scenario(path: Path, grids: Sequence[Grid], notes: Sequence[str] = ()) -> Scenario:
    """Read every sheet. Faulty cells are kept; only a file of no known kind is refused."""
    grids = [grid for grid in grids if not is_for_people(grid)]
    schema = (_stated_kind(grids) or _likely_kind(path, grids)).schema
    found = _match(schema, grids)
    texts = (text for name, grid in found.items() for text in time_texts(grid, schema.sheets[name]))
    habits = DateHabits(grids[0].epoch, day_comes_first(texts))
    unit = _length_unit(schema, found, habits)
    tables = {
        name: to_table(grid, schema.sheets[name], habits, unit) for name, grid in found.items()
    }
    for name, grid in found.items():
        sheet = schema.sheets[name]
        named = tables.get(str(sheet.columns[0].refers_to)) if sheet.matrix else None
        if named and (matrix := find_matrix(grid, sheet, named.row_named)):
            tables[name] = matrix_table(grid, sheet, matrix)
    others = {
        grid.name: own_rows(grid) for grid in grids if all(grid is not g for g in found.values())
    }
    own = {name: rows for name, rows in others.items() if rows}
    guesses = [
        f'The sheet "{grid.name}" was read as {name}.'
        for name, grid in found.items()
        if not _is_named(grid, schema.sheets[name])
    ]
    unused = [
        f'The sheet "{name}" is not used in planning. An export keeps its values.' for name in own
    ]
    return replace(Scenario.of(schema, tables), own_sheets=own, notes=(*notes, *guesses, *unused))


def own_rows(grid: Grid) -> tuple[Row, ...]:
    """Return a sheet's values, without the empty cells at its right and bottom."""
    rows = [[Anything().read(cell) for cell in row] for row in grid.rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return tuple(map(tuple, rows))


def _is_named(grid: Grid, sheet: Sheet) -> bool:
    return plain(grid.name) in map(plain, (sheet.name, *sheet.aliases))


def _match(schema: Schema, grids: Sequence[Grid]) -> dict[str, Grid]:
    found: dict[str, Grid] = {}
    tests = (lambda grid, sheet: plain(grid.name) == plain(sheet.name), _is_named, _is_misspelt)
    for test in tests:
        for name, sheet in schema.sheets.items():
            free = (grid for grid in grids if all(grid is not taken for taken in found.values()))
            if name not in found and (grid := next((g for g in free if test(g, sheet)), None)):
                found[name] = grid
    return found


def _is_misspelt(grid: Grid, sheet: Sheet) -> bool:
    """A slip of a letter or two, over the right header. "Locks old" is a sheet set aside."""
    alike = abs(len(plain(grid.name)) - len(plain(sheet.name))) < 2 and nearest(
        grid.name, [sheet.name], 0.78
    )
    header = find_header(grid, sheet).columns if alike else ()
    return bool(alike) and all(column.name in header for column in sheet.columns if column.required)


def _stated_kind(grids: Sequence[Grid]) -> YardKind | None:
    schema = next(iter(KINDS.values())).schema  # Settings has the same columns in every kind.
    grid = _match(schema, grids).get(SETTINGS)
    if grid is None:
        return None
    table = to_table(grid, schema.sheets[SETTINGS], DateHabits())
    row = table.row_named.get(YARD_KIND)
    if row is None or not (stated := as_text(table.cell(row, "Value"))):
        return None
    if likely := nearest(stated, KINDS, 0.75):  # A misspelling is marked like any other bad cell.
        return KINDS[likely]
    problem = "is not a kind of yard that this version plans"
    raise InputError([cell_fault(table, row, "Value", problem, f"Use {listed(KINDS, 'or')}.")])


def _likely_kind(path: Path, grids: Sequence[Grid]) -> YardKind:
    def fit(kind: YardKind) -> int:
        """Count the columns found, less the needed ones that are missing."""
        score = 0
        for name, grid in _match(kind.schema, grids).items():
            sheet = kind.schema.sheets[name]
            header = find_header(grid, sheet).columns
            score += sum(1 if c.name in header else -c.required for c in sheet.columns)
        return score

    best = max(KINDS.values(), key=fit)
    if fit(best) > 0:
        return best
    needs = (
        f"A {kind.title.lower()} needs {listed(s.name for s in kind.schema.inputs if s.required)}."
        for kind in KINDS.values()
    )
    names = listed(f'"{grid.name}"' for grid in grids) or "none"
    fix = f"{' '.join(needs)} A blank template has them all, with notes."
    raise file_error(path, f"its sheets ({names}) are not those of a yard", fix)


def _length_unit(schema: Schema, found: dict[str, Grid], habits: DateHabits) -> str:
    grid = found.get(SETTINGS)
    settings = {SETTINGS: to_table(grid, schema.sheets[SETTINGS], habits)} if grid else {}
    return Scenario.of(schema, settings).length_unit
