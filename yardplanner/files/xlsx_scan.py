"""What the fast reader does not tell about an .xlsx file: its epoch, and cells with no value."""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from defusedxml.ElementTree import fromstring

from yardplanner.files.limits import check_extent
from yardplanner.tables.habits import EPOCH_1900, EPOCH_1904
from yardplanner.tables.table import column_index
from yardplanner.tables.values import BadCell

_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*))")
_VALUE = re.compile(rb"<(?:\w+:)?v\b[^>]*(?<!/)>([^<]+)")
_CELL = re.compile(
    rb'<(?:\w+:)?c\s([^>]*?\br="([A-Z]+)(\d+)"[^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL
)
_FAR_CELL = re.compile(rb' r="([A-Z]{2,7})\d+"[^>]*(?<!/)>')
_LOW_CELL = re.compile(rb' r="[A-Z]+(\d{6,12})"[^>]*(?<!/)>')

Unread = dict[tuple[int, int], BadCell]


@dataclass(frozen=True)
class Scan:
    epoch: datetime = EPOCH_1900
    unread: dict[str, Unread] = field(default_factory=dict)
    """By sheet, the error cells and the formulas never calculated, which would pass as empty."""
    merged: dict[str, list[tuple[tuple[int, int], tuple[int, int]]]] = field(default_factory=dict)
    """By sheet, the first and last cell of each merged range that the reader does not know."""


def error_cell(text: str) -> BadCell:
    return BadCell(text, "is a spreadsheet error", "Mend the formula, or type the value.")


def scan_xlsx(path: Path, archive: zipfile.ZipFile) -> Scan:
    book, unread = archive.read("xl/workbook.xml"), {}
    for name, part in _sheet_parts(archive, book):
        content = archive.read(part)
        _refuse_far_cells(path, name, content)
        unread[name] = dict(_unread_cells(content))
    return Scan(EPOCH_1904 if re.search(rb'date1904="(1|true)"', book) else EPOCH_1900, unread)


def _sheet_parts(archive: zipfile.ZipFile, book: bytes) -> Iterator[tuple[str, str]]:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {
        link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links
    }
    for sheet in fromstring(book).findall(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if targets.get(link) in archive.namelist():
            yield sheet.get("name", ""), targets[link]


def _refuse_far_cells(path: Path, sheet: str, content: bytes) -> None:
    """The reader makes room for all cells up to the last, so a stray one can exhaust memory."""
    rows = max([content.count(b"</row>"), *map(int, _LOW_CELL.findall(content))])
    columns = max(
        [26, *(column_index(letters.decode()) + 1 for letters in set(_FAR_CELL.findall(content)))]
    )
    if columns > 26:
        rows = max([rows, *map(int, re.findall(rb' r="[A-Z]+(\d{3,5})"[^>]*(?<!/)>', content))])
    check_extent(path, sheet, rows, columns if columns > 26 else 1)


def _unread_cells(content: bytes) -> Iterator[tuple[tuple[int, int], BadCell]]:
    if b't="e"' not in content and not re.search(rb"[<:]f[ >]", content):
        return
    for attributes, letters, number, inside in _CELL.findall(content):
        place, value = (int(number) - 1, column_index(letters.decode())), _VALUE.search(inside)
        if b't="e"' in attributes:
            text = value[1].decode("utf-8", "replace") if value else "#N/A"
            yield place, error_cell(text)
        elif not value and b't="str"' not in attributes and (formula := _FORMULA.search(inside)):
            text = "=" + html.unescape((formula[1] or b"").decode("utf-8", "replace"))
            fix = "Open the workbook in Excel or LibreOffice and save it, or type the value."
            yield place, BadCell(text, "is a formula that was never calculated", fix)
