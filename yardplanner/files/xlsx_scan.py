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

from yardplanner.files.errors import file_error
from yardplanner.tables.table import column_index, column_letters
from yardplanner.tables.times import EPOCH_1900, EPOCH_1904
from yardplanner.tables.values import BadCell

_MOST_UNPACKED = 1_000_000_000
_MOST_CELLS = 30_000_000
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*))")
_VALUE = re.compile(rb"<(?:\w+:)?v\b[^>]*(?<!/)>([^<]+)")
_CELL = re.compile(
    rb'<(?:\w+:)?c\s([^>]*?\br="([A-Z]+)(\d+)"[^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL
)
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})(\d+)"[^>]*(?<!/)>')
_LOW_CELL = re.compile(rb' r="([A-Z]+)(\d{6,})"[^>]*(?<!/)>')

Unread = dict[tuple[int, int], BadCell]


@dataclass(frozen=True)
class Scan:
    epoch: datetime = EPOCH_1900
    unread: dict[str, Unread] = field(default_factory=dict)
    """By sheet, the error cells and the formulas never calculated, which would pass as empty."""


def scan_xlsx(path: Path) -> Scan:
    if not zipfile.is_zipfile(path):
        return Scan()
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
            raise file_error(
                path, "the file unpacks to more than 1 GB", "Save only the yard's sheets."
            )
        if "xl/workbook.xml" not in archive.namelist():
            return Scan()
        book = archive.read("xl/workbook.xml")
        unread = {}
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
    far = [*_FAR_CELL.findall(content), *_LOW_CELL.findall(content)]
    if far:
        column = max(column_index(letters.decode()) for letters, _ in far)
        row = max(content.count(b"</row>"), *(int(number) for _, number in far))
        if (column + 1) * row > _MOST_CELLS:
            problem = (
                f'the sheet "{sheet}" reaches to column {column_letters(column)} and row {row}'
            )
            raise file_error(path, problem, "Press Ctrl+End there, and delete the stray cells.")


def _unread_cells(content: bytes) -> Iterator[tuple[tuple[int, int], BadCell]]:
    if b't="e"' not in content and not re.search(rb"[<:]f[ >]", content):
        return
    for attributes, letters, number, inside in _CELL.findall(content):
        place, value = (int(number) - 1, column_index(letters.decode())), _VALUE.search(inside)
        if b't="e"' in attributes:
            text = value[1].decode("utf-8", "replace") if value else "#N/A"
            yield (
                place,
                BadCell(text, "is a spreadsheet error", "Mend the formula, or type the value."),
            )
        elif not value and b't="str"' not in attributes and (formula := _FORMULA.search(inside)):
            text = "=" + html.unescape((formula[1] or b"").decode("utf-8", "replace"))
            fix = "Open the workbook in Excel or LibreOffice and save it, or type the value."
            yield place, BadCell(text, "is a formula that was never calculated", fix)
