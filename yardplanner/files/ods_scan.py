"""What the fast reader does not tell about an .ods file: its extent, errors and merged cells."""

import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from yardplanner.files.limits import check_extent
from yardplanner.files.xlsx_scan import Scan, error_cell

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def scan_ods(path: Path, archive: zipfile.ZipFile) -> Scan:
    scan, sheet, row, width = Scan(), "", 0, 0
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                sheet, row, width = element.get(f"{_TABLE}name", ""), 0, 0
                scan.unread[sheet], scan.merged[sheet] = {}, []
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                used = _scan_row(element, row, scan, sheet)
                row, width = (
                    row + int(element.get(f"{_TABLE}number-rows-repeated", 1)),
                    max(width, used),
                )
                if used:
                    check_extent(path, sheet, row, width)
                element.clear()
    return scan


def _scan_row(element: Element, row: int, scan: Scan, sheet: str) -> int:
    """Return the row's width, as far as its cells hold anything."""
    column = used = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        types = [value for key, value in cell.items() if key.endswith("}value-type")]
        if "error" in types:
            text = "".join(cell.itertext())
            scan.unread[sheet].update(
                {(row, column + i): error_cell(text) for i in range(min(repeats, 100))}
            )
        if (rows := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            scan.merged[sheet].append(((row, column), (row + rows - 1, column)))
        column += repeats
        used = column if types else used
    return used
