"""Reading the cells of a workbook."""

import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from yardplanner.files.errors import file_error
from yardplanner.files.xlsx_scan import Unread, scan_xlsx
from yardplanner.tables.grid import Grid
from yardplanner.tables.values import Value

_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    KeyError,
    ValueError,
    EOFError,
)


def read_workbook(path: Path) -> list[Grid]:
    try:
        scan = scan_xlsx(path)
        # From a stream the reader goes by content, so that a wrong file ending does no harm.
        with path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as book:
            names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            return [
                Grid(
                    name,
                    _cells(book.get_sheet_by_name(name), scan.unread.get(name, {})),
                    scan.epoch,
                )
                for name in names
            ]
    except PasswordError:
        raise file_error(path, "the workbook has a password", "Save a copy without it.") from None
    except _DAMAGE:
        fix = "Open it in Excel or LibreOffice, and save it as .xlsx."
        raise file_error(path, "this is not a workbook, or it is damaged", fix) from None


def _cells(sheet: Any, unread: Unread) -> list[list[Value]]:
    rows: list[list[Value]] = sheet.to_python(skip_empty_area=False)
    for (row, column), cell in unread.items():
        rows += [[] for _ in range(len(rows), row + 1)]
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    # A cell merged downwards speaks for every row that it covers.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for covered in rows[top + 1 : bottom + 1]:
            if column < min(len(covered), len(rows[top])):
                covered[column] = rows[top][column]
    return rows
