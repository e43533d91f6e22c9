"""Reading the cells of a workbook."""

import io
import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from yardplanner.files.errors import file_error, file_limit
from yardplanner.files.limits import MOST_UNPACKED, check_extent, check_size
from yardplanner.files.ods_scan import scan_ods
from yardplanner.files.xlsx_scan import Scan, error_cell, scan_xlsx
from yardplanner.tables.grid import Grid
from yardplanner.tables.habits import EPOCH_1900, EPOCH_1904
from yardplanner.tables.values import Value

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    ValueError,
    EOFError,
    RuntimeError,
    LookupError,
    OverflowError,
)


def read_workbook(path: Path) -> list[Grid]:
    try:
        check_size(path)
        scan = _scan(path)
        # From a stream the reader goes by content, so that a wrong file ending does no harm.
        with path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as book:
            names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            return [
                Grid(n, _cells(path, book.get_sheet_by_name(n), scan), scan.epoch, path.stem)
                for n in names
            ]
    except PasswordError:
        raise file_error(path, "the workbook has a password", "Save a copy without it.") from None
    except BaseException as error:
        # A panic of the reader is no Exception.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        fix = "Open it in Excel or LibreOffice, and save it as .xlsx."
        raise file_error(path, "this is not a workbook, or it is damaged", fix) from None


def _scan(path: Path) -> Scan:
    with path.open("rb") as stream:
        if stream.read(4) == _OLD_EXCEL:
            return _scan_xls(path)
    if not zipfile.is_zipfile(path):
        return Scan()
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
            problem = (
                f"the file unpacks to more than {MOST_UNPACKED // 10**6} MB, which is the limit"
            )
            raise file_limit(path.name, problem, "Save only the yard's sheets.")
        if damaged := archive.testzip():  # Or larger than it says.
            raise zipfile.BadZipFile(damaged)
        if "xl/workbook.xml" in archive.namelist():
            return scan_xlsx(path, archive)
        return scan_ods(path, archive) if "content.xml" in archive.namelist() else Scan()


def _scan_xls(path: Path) -> Scan:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=path.read_bytes(), logfile=io.StringIO(), ragged_rows=True
        )
    except Exception:  # The reader proper says what is wrong with it.
        return Scan()
    unread = {}
    for sheet in book.sheets():
        check_extent(path, sheet.name, sheet.nrows, sheet.ncols)
        cells = (
            (row, column, cell)
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
        )
        unread[sheet.name] = {
            (row, column): error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
            for row, column, cell in cells
            if cell.ctype == xlrd.XL_CELL_ERROR
        }
    return Scan(EPOCH_1904 if book.datemode else EPOCH_1900, unread)


def _cells(path: Path, sheet: Any, scan: Scan) -> list[list[Value]]:
    if sheet.end:
        check_extent(path, sheet.name, sheet.end[0] + 1, sheet.end[1] + 1)
    rows: list[list[Value]] = sheet.to_python(skip_empty_area=False)
    for (row, column), cell in scan.unread.get(sheet.name, {}).items():
        rows += [[] for _ in range(len(rows), row + 1)]
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    # A cell merged downwards speaks for every row that it covers.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or scan.merged.get(sheet.name, ()):
        for covered in rows[top + 1 : bottom + 1]:
            if column < min(len(covered), len(rows[top])):
                covered[column] = rows[top][column]
    return rows
