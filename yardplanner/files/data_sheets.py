"""Writing a scenario's tables, with the notes and drop-downs that their schema gives."""

from collections.abc import Callable, Mapping
from typing import Any

from openpyxl.comments import Comment
from openpyxl.worksheet.datavalidation import DataValidation

from yardplanner.files.writing import TIME_FORMAT, Book, add_filter, cell, fitted_widths
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.cells import Choice, Name, Names, Time, YesNo
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.table import Row, Table, column_letters
from yardplanner.tables.values import Value, as_text

_LAST_ROW = 100_000


def write_data_sheets(
    book: Book, scenario: Scenario, derived: Callable[[str], Mapping[Value, Row]] = lambda name: {}
) -> None:
    for name, sheet in scenario.schema.sheets.items():
        _write_table(book, scenario.tables[name], sheet, derived(name))
    for name, rows in scenario.own_sheets.items():
        worksheet = book.sheet(name, [18] * min(50, max(map(len, rows), default=0)))
        for row in rows:
            worksheet.append([cell(worksheet, value) for value in row])


def _write_table(book: Book, table: Table, sheet: Sheet, derived: Mapping[Value, Row]) -> None:
    extra = sheet.derived if derived else ()
    columns = [*map(sheet.column, table.columns), *extra]
    flags = [i for i, column in enumerate(columns) if isinstance(column.cell, YesNo)]
    rows = [[*row, *derived.get(sheet.row_name(row), [None] * len(extra))] for row in table.rows]
    for row in rows:
        for index in flags:
            row[index] = as_text(row[index]) or None
    widths = fitted_widths([column.name for column in columns], rows)
    widths = [
        max(w, 19) if isinstance(c.cell, Time | Names) else w
        for w, c in zip(widths, columns, strict=True)
    ]
    worksheet = book.sheet(table.name, widths, "A2")
    for index, name in enumerate(sheet.names):
        _prepare_column(worksheet, column_letters(index), sheet.column(name))
    for index, stored in enumerate(table.rows if sheet.key else ()):
        for name, column in sheet.variants.get(as_text(stored[0]), {}).items():
            _add_drop_down(
                worksheet, f"{column_letters(sheet.names.index(name))}{index + 2}", column
            )
    add_filter(worksheet, 1, len(columns), len(rows))
    worksheet.append([_heading(worksheet, column, column in extra) for column in columns])
    book.finish(worksheet, rows, 2)


def _heading(worksheet: Any, column: Column, is_derived: bool) -> Any:
    heading = cell(worksheet, column.name, "derived heading" if is_derived else "heading")
    if column.note:
        suffix = " Worked out for you, and ignored on import." if is_derived else ""
        heading.comment = Comment(column.note + suffix, "Yard Planner", height=90, width=280)
    return heading


def _prepare_column(worksheet: Any, letters: str, column: Column) -> None:
    """Format the empty cells too, so that Excel keeps a name such as 0471 or 3-1 as it is typed."""
    if isinstance(column.cell, Time):
        worksheet.column_dimensions[letters].number_format = TIME_FORMAT
    elif isinstance(column.cell, Name | Names):
        worksheet.column_dimensions[letters].number_format = "@"
    _add_drop_down(worksheet, f"{letters}2:{letters}{_LAST_ROW}", column)


def _add_drop_down(worksheet: Any, cells: str, column: Column) -> None:
    if isinstance(column.cell, Choice):
        source = f'"{",".join(column.cell.options)}"'
    elif isinstance(column.cell, YesNo):
        source = '"yes,no"'
    elif column.refers_to and isinstance(column.cell, Name):
        source = f"'{column.refers_to}'!$A$2:$A${_LAST_ROW}"
    else:
        return
    validation = DataValidation(type="list", formula1=source, allow_blank=True, sqref=cells)
    worksheet.data_validations.append(validation)
