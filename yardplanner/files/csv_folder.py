"""CSV files, one for each sheet."""

import codecs
import csv
import io
import locale
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from yardplanner.files.atomic import write_atomically
from yardplanner.files.errors import file_error
from yardplanner.files.limits import check_extent, check_size
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.grid import Grid
from yardplanner.tables.habits import EITHER_MARK
from yardplanner.tables.values import Value, as_text

SUFFIXES = (".csv", ".tsv", ".txt")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949"]
_SEPARATORS = ",;\t|"
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def csv_files(folder: Path) -> list[Path]:
    files = sorted(
        p
        for p in folder.iterdir()
        if p.suffix.lower() in SUFFIXES[:2] and p.name[0] != "." and p.is_file()
    )
    if not files:
        raise file_error(folder, "the folder has no CSV files", "Put one there for each sheet.")
    return files


def read_csv_files(files: Sequence[Path], encoding: str | None) -> tuple[list[Grid], list[str]]:
    """Return the sheets, and a note for each file whose encoding had to be assumed."""
    for path in files:
        check_size(path)
    contents = {path: path.read_bytes() for path in files}
    texts = {path: _unicode(content) for path, content in contents.items()}
    others = [path for path, text in texts.items() if text is None]
    page = encoding or (
        _code_page(b"\n".join(contents[path][:200_000] for path in others)) if others else ""
    )
    try:
        texts |= {path: contents[path].decode(page, "replace") for path in others}
    except LookupError:
        raise file_error(
            others[0], f'"{page}" is not an encoding', "Use one such as cp1252 or cp1250."
        ) from None
    fix = 'If letters look wrong, save it as "CSV UTF-8", or give the setting "Encoding".'
    notes = [f"{path.name} was read as {page}. {fix}" for path in others if not encoding]
    return [_grid(path, text or "") for path, text in texts.items()], notes


def _unicode(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return None


def _code_page(content: bytes) -> str:
    """Excel's plain "CSV" is in the system's code page. Another is taken if that gives nonsense."""
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    usual = locale.getencoding() if sys.platform == "win32" else _CODE_PAGES[0]
    words = b" ".join(dict.fromkeys(re.findall(rb"[^\s,;|\"\d]*[\x80-\xff][^\s,;|\"\d]*", content)))
    is_latin = 2 * sum(byte > 127 for byte in words) < len(words)
    best = None if is_latin else from_bytes(words, cp_isolation=_CODE_PAGES[2:]).best()
    return best.encoding if best else usual


def _grid(path: Path, text: str) -> Grid:
    separators = _SEPARATORS
    if text[:4].lower() == "sep=" and len(text) > 4:
        separators, text = text[4], "\n" + text.partition("\n")[2]
    try:
        separator = max(separators, key=lambda s: _width(list(islice(_split(text[:5000], s), 20))))
        check_extent(path, path.stem, max(text.count("\n"), text.count("\r")), 1)
        check_extent(path, path.stem, 1, text.count(separator))
        rows = [[_unescaped(cell) for cell in row] for row in _split(text, separator)]
    except (csv.Error, ValueError, TypeError) as error:
        raise file_error(path, f"this is not a CSV file ({error})", "Save it again.") from None
    check_extent(path, path.stem, len(rows), max(map(len, rows), default=0))
    return Grid(path.stem, rows, separator=separator)


def _split(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _width(rows: list[list[str]]) -> int:
    """Count the cells of the header, a row with no digits. Data may hold any separator."""
    headers = [row for row in rows if not any(map(str.isdigit, "".join(row)))]
    widths = sorted(map(len, rows))
    return max((sum(map(bool, row)) for row in headers), default=0) * 1000 + (
        widths[len(widths) // 2] if widths else 0
    )


def _unescaped(cell: str) -> str:
    if cell[:1] == "'" and _LIKE_A_FORMULA.match(cell):
        return cell[1:]
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' and len(cell) > 2 else cell


def _escaped(value: Value) -> str:
    """A spreadsheet would calculate =1+1, but takes '=1+1 for text."""
    text = as_text(value)
    if isinstance(value, float) and EITHER_MARK.fullmatch(text):
        return f"{text}0"
    return (
        f"'{text}" if not isinstance(value, int | float) and _LIKE_A_FORMULA.match(text) else text
    )


def write_csv_folder(scenario: Scenario, folder: Path) -> None:
    sheets = {name: (table.columns, *table.rows) for name, table in scenario.tables.items()}
    for name, rows in {**scenario.own_sheets, **sheets}.items():
        text = io.StringIO()
        csv.writer(text).writerows(map(_escaped, row) for row in rows)
        safe = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name).strip(". ") or "Sheet"
        write_atomically(folder / f"{safe}.csv", text.getvalue().encode("utf-8-sig", "replace"))
