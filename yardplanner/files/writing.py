"""Writing sheets that look finished, and in which a planner's text stays text."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill

from yardplanner.files.atomic import write_atomically
from yardplanner.files.long_sheets import rows_as_xml, with_bodies
from yardplanner.files.marks import FOR_PEOPLE
from yardplanner.tables.table import column_letters
from yardplanner.tables.values import BadCell, Value, as_text

TIME_FORMAT = "yyyy-mm-dd hh:mm"
_WIDEST = 70


def solid(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour.lstrip("#"))


def _styles() -> list[NamedStyle]:
    def font(**options: Any) -> Font:
        return Font(**{"name": "Calibri", "size": 11, **options})

    left, wrapped = Alignment("left"), Alignment("left", "top", wrap_text=True)
    return [
        NamedStyle("heading", font(bold=True, color="FFFFFF"), solid("#24476B"), alignment=left),
        NamedStyle("derived heading", font(bold=True), solid("#DDE3EA"), alignment=left),
        NamedStyle("sheet title", font(bold=True, size=15, color="24476B")),
        NamedStyle("remark", font(color="5F6B78")),
        NamedStyle("strong", font(bold=True), alignment=left),
        NamedStyle("wrapped", font(), alignment=wrapped),
        NamedStyle("name", font(), number_format="@"),
        NamedStyle("moment", font(), number_format=TIME_FORMAT, alignment=left),
        NamedStyle("exact moment", font(), number_format=f"{TIME_FORMAT}:ss", alignment=left),
        NamedStyle("amount", font(), alignment=left),
    ]


class Book:
    def __init__(self, reserved: Iterable[str] = ()) -> None:
        """Sheets for people give way to the `reserved` names, which hold data."""
        self.workbook = Workbook(write_only=True)
        self._reserved = {name.casefold() for name in reserved}
        self._bodies: list[tuple[Any, bytes]] = []
        for style in _styles():
            self.workbook.add_named_style(style)

    def sheet(self, name: str, widths: Sequence[float], frozen: str | None = None) -> Any:
        name = re.sub(r"[\\/*?:\[\]\x00-\x1f]", " ", name).strip("'")[:31] or "Sheet"
        sheet = self.workbook.create_sheet(name)
        for index, width in enumerate(widths):
            sheet.column_dimensions[column_letters(index)].width = width
        sheet.freeze_panes = frozen
        sheet.page_setup.orientation = "landscape" if sum(widths) > 85 else "portrait"
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.oddFooter.center.text = "&A, page &P of &N"
        return sheet

    def sheet_for_people(
        self,
        name: str,
        note: str,
        widths: Sequence[float],
        frozen: str | None = None,
        row_height: float = 0,
    ) -> Any:
        """Start a sheet with its title, its note and an empty row."""
        free = f"{name} (plan)" if name.casefold() in self._reserved else name
        sheet = self.sheet(free, widths, frozen)
        sheet.sheet_properties.tabColor = "F2B45A"
        if row_height:
            sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = row_height, True
        sheet.sheet_view.showGridLines = False
        sheet.append([cell(sheet, name, "sheet title")])
        sheet.append([cell(sheet, f"{note} {FOR_PEOPLE}", "remark")])
        sheet.append([])
        return sheet

    def finish(self, sheet: Any, rows: Iterable[Sequence[Value]], first: int) -> None:
        """Write a table's rows under its header, from the row with the number `first`."""

        def as_cell(value: Value) -> Any:
            return cell(sheet, value, "amount" * isinstance(value, int | float))

        self._bodies.append((sheet, rows_as_xml(rows, first, as_cell)))

    def save(self, path: Path) -> None:
        content = io.BytesIO()
        self.workbook.save(content)
        bodies = {sheet.path.lstrip("/"): body for sheet, body in self._bodies}
        write_atomically(path, with_bodies(content.getvalue(), bodies))


def cell(sheet: Any, value: Value, style: str = "") -> Any:
    if isinstance(value, BadCell):
        value = value.raw
    if isinstance(value, tuple):
        value = as_text(value)
    if isinstance(value, str):
        value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
    if isinstance(value, datetime):
        style = "exact moment" if value.second else "moment"
    written = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
    # Left alone, "=1+1" would be a formula and "#N/A" an error, and Excel would make 0471 a number
    # once the cell is edited.
    if isinstance(value, str) and not value[:1].isalpha():
        written.data_type = "s"
        # Excel shows a long text as #### in a cell formatted as text.
        style = style or ("name" if len(value) < 256 else "amount")
    if style:
        written.style = style
    return written


def fitted_widths(header: Sequence[str], rows: Sequence[Sequence[Value]]) -> list[float]:
    lengths = [len(name) + 3 for name in header]  # With room for the filter's arrow.
    for row in rows[:2000]:
        lengths = [max(a, len(as_text(b))) for a, b in zip(lengths, row, strict=False)]
    return [min(_WIDEST, max(10, length * 1.05 + 2)) for length in lengths]


def add_filter(sheet: Any, header_row: int, columns: int, rows: int) -> None:
    sheet.print_title_rows = f"{header_row}:{header_row}"
    if rows:
        sheet.auto_filter.ref = f"A{header_row}:{column_letters(columns - 1)}{header_row + rows}"
