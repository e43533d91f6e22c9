"""Which kind of yard a file's sheets are for, and which sheet is which."""

from collections.abc import Callable, Sequence
from pathlib import Path

from yardplanner.files.errors import UnknownLayoutError, file_error
from yardplanner.planning.kind import YardKind
from yardplanner.planning.schema import SETTINGS, YARD_KIND, Schema
from yardplanner.tables.columns import Sheet
from yardplanner.tables.faults import InputError, cell_fault
from yardplanner.tables.grid import Grid, to_table
from yardplanner.tables.habits import Habits
from yardplanner.tables.headers import find_header
from yardplanner.tables.spelling import listed, nearest, plain, words_of
from yardplanner.tables.synonyms import sheet_synonyms
from yardplanner.tables.values import as_text
from yardplanner.yards import KINDS


def is_named(grid: Grid, sheet: Sheet) -> bool:
    return plain(grid.name) in (
        *map(plain, (sheet.name, *sheet.aliases)),
        *sheet_synonyms(sheet.name),
    )


def match_sheets(schema: Schema, grids: Sequence[Grid]) -> dict[str, Grid]:
    found: dict[str, Grid] = {}
    tests: tuple[Callable[[Grid, Sheet], bool], ...] = (
        lambda grid, sheet: plain(grid.name) == plain(sheet.name),
        is_named,
        _is_misspelt,
        _is_named_among_other_words,
    )
    for test in tests:
        for name, sheet in schema.sheets.items():
            free = [grid for grid in grids if all(grid is not taken for taken in found.values())]
            fitting = [] if name in found else [grid for grid in free if test(grid, sheet)]
            if len(fitting) == 1 or (fitting and test in tests[:2]):
                found[name] = fitting[0]
    return found


def _has_header(grid: Grid, sheet: Sheet) -> bool:
    header = find_header(grid.rows, sheet).columns
    return all(column.name in header for column in sheet.columns if column.required)


def _is_misspelt(grid: Grid, sheet: Sheet) -> bool:
    """A slip of a letter or two, over the right header."""
    is_as_long = abs(len(plain(grid.name)) - len(plain(sheet.name))) < 2
    return is_as_long and bool(nearest(grid.name, [sheet.name], 0.78)) and _has_header(grid, sheet)


def _is_named_among_other_words(grid: Grid, sheet: Sheet) -> bool:
    """As "Week 14 - Inbound", or Sheet1 of inbound.xlsx. But "Locks old" is a sheet set aside."""
    names = {*map(plain, (sheet.name, *sheet.aliases)), *sheet_synonyms(sheet.name)}
    words = words_of(f"{grid.file} {grid.name}")
    runs = {
        "".join(words[start : start + count]) for start in range(len(words)) for count in (1, 2)
    }
    is_aside = not {"old", "copy", "backup", "draft"}.isdisjoint(words_of(grid.name))
    return not is_aside and not names.isdisjoint(runs) and _has_header(grid, sheet)


def settings_grid(grids: Sequence[Grid]) -> Grid | None:
    """Settings has the same columns in every kind."""
    return match_sheets(Schema("", (), (), (), ()), grids).get(SETTINGS)


def stated_kind(grids: Sequence[Grid]) -> YardKind | None:
    if (grid := settings_grid(grids)) is None:
        return None
    table = to_table(grid, next(iter(KINDS.values())).schema.sheets[SETTINGS], Habits())
    row = table.row_named.get(YARD_KIND)
    if row is None or not (stated := as_text(table.cell(row, "Value"))):
        return None
    if likely := nearest(stated, KINDS, 0.75):  # A misspelling is marked like any other bad cell.
        return KINDS[likely]
    problem = "is not a kind of yard that this version plans"
    raise InputError([cell_fault(table, row, "Value", problem, f"Use {listed(KINDS, 'or')}.")])


def likely_kind(path: Path, grids: Sequence[Grid]) -> YardKind:
    def fit(kind: YardKind) -> tuple[int, int]:
        """Count the columns found, less the needed ones that are missing; and the needed sheets."""
        score, found = 0, match_sheets(kind.schema, grids)
        for name, grid in found.items():
            sheet = kind.schema.sheets[name]
            header = find_header(grid.rows, sheet).columns
            score += sum(1 if c.name in header else -c.required for c in sheet.columns)
        return score, sum(
            sheet.required and sheet.name in found and _has_header(found[sheet.name], sheet)
            for sheet in kind.schema.inputs
        )

    fits = {kind: fit(kind) for kind in KINDS.values()}
    best = max(fits, key=fits.__getitem__)
    if fits[best][1] > 1:
        return best
    names = listed(f'"{grid.name}"' for grid in grids) or "none"
    fix = (
        "Open it in the window, where the import assistant asks which is which, "
        "and saves a profile for --profile. "
        "A blank template has the usual sheets, with notes."
    )
    raise UnknownLayoutError(
        file_error(path, f"its sheets ({names}) are not those of a yard", fix).faults
    )
