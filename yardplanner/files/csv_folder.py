"""Reading a folder of CSV files, one for each sheet."""

import codecs
import csv
import io
import locale
import sys
from pathlib import Path

from yardplanner.files.errors import file_error
from yardplanner.tables.grid import Grid

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = ",;\t|"


def read_csv_folder(folder: Path) -> tuple[list[Grid], list[str]]:
    """Return the sheets, and a note for each file whose encoding had to be assumed."""
    files = sorted(p for p in folder.iterdir() if p.suffix.lower() == ".csv" and p.name[0] != ".")
    if not files:
        raise file_error(folder, "the folder has no CSV files", "Put one there for each sheet.")
    grids, notes = [], []
    for path in files:
        text, assumed = _decode(path.read_bytes())
        grids.append(Grid(path.stem, _rows(path, text)))
        if assumed:
            notes.append(
                f'{path.name} was read as {assumed}. If letters look wrong, save it as "CSV UTF-8".'
            )
    return grids, notes


def _decode(content: bytes) -> tuple[str, str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace"), ""
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace"), ""
    try:
        return content.decode("utf-8-sig"), ""
    except UnicodeDecodeError:
        # Excel's plain "CSV" is in the system's code page, which only Windows can tell us.
        encoding = locale.getencoding() if sys.platform == "win32" else "cp1252"
        return content.decode(encoding, "replace"), encoding


def _rows(path: Path, text: str) -> list[list[str]]:
    if text[:4].lower() == "sep=" and len(text) > 4:
        separators, text = text[4], text.partition("\n")[2]
    else:
        separators = _SEPARATORS
    try:
        separator = max(separators, key=lambda s: _width(_split(text[:5000], s)[:20]))
        return _split(text, separator)
    except csv.Error as error:
        raise file_error(path, f"this is not a CSV file ({error})", "Save it again.") from None


def _split(text: str, separator: str) -> list[list[str]]:
    return list(
        csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    )


def _width(rows: list[list[str]]) -> int:
    """Count the cells of the header, a row with no digits. Data may hold any separator."""
    return max(
        (len(row) for row in rows if not any(map(str.isdigit, "".join(row)))), default=0
    ) or max((len(row) for row in rows[:1]), default=0)
