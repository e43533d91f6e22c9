"""The bodies of tables, put into a saved workbook as text.

openpyxl spends 30 µs on each cell, with or without lxml, and a month's hump plan has a million.
Here it only types and styles each different value once.
"""

import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils.datetime import to_excel

from yardplanner.tables.table import column_letters
from yardplanner.tables.values import Value

_END = b"</sheetData>"


def rows_as_xml(
    rows: Iterable[Sequence[Value]], first: int, as_cell: Callable[[Value], Any]
) -> bytes:
    """`first` is the number of the first row, and `as_cell` makes an openpyxl cell."""

    @lru_cache(maxsize=None, typed=True)
    def content(value: Value) -> str:
        return _content(as_cell(value))

    letters, lines = lru_cache(maxsize=None)(column_letters), []
    for number, row in enumerate(rows, start=first):
        cells = "".join(
            f'<c r="{letters(column)}{number}"{content(value)}</c>'
            for column, value in enumerate(row)
            if value is not None
        )
        lines.append(f'<row r="{number}">{cells}</row>')
    return "".join(lines).encode(errors="xmlcharrefreplace")


def _content(cell: Any) -> str:
    style = f' s="{cell.style_id}"' if cell.has_style else ""
    if cell.data_type == "s":
        return f'{style} t="inlineStr"><is><t xml:space="preserve">{escape(cell.value)}</t></is>'
    if cell.data_type == "b":
        return f'{style} t="b"><v>{cell.value:d}</v>'
    number = cell.value
    if cell.data_type == "d":
        number = to_excel(number)  # type: ignore[no-untyped-call]
    is_finite = number is not None and math.isfinite(number)
    return f"{style}><v>{number:.16g}</v>" if is_finite else f"{style}>"


def with_bodies(workbook: bytes, bodies: Mapping[str, bytes]) -> bytes:
    """Add rows after the last of each sheet, which is named by its path in the archive."""
    content = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(content, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, part.replace(_END, bodies[name] + _END) if name in bodies else part)
    return content.getvalue()
