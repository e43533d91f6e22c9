"""Cells to and from the clipboard, as Excel has them."""

import csv
import io
from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from yardplanner.tables.values import Value, as_text


def copy_cells(rows: Sequence[Sequence[Value]]) -> None:
    text = io.StringIO()
    csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(
        [*map(as_text, row)] for row in rows
    )
    data = QMimeData()
    data.setText(text.getvalue())
    # Excel prefers this form, which can say that 0471 or =1+1 is text.
    table = "".join(f"<tr>{''.join(map(_html_cell, row))}</tr>" for row in rows)
    data.setHtml(f'<meta charset="utf-8"><table>{table}</table>')
    QApplication.clipboard().setMimeData(data)


def _html_cell(value: Value) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f'<td x:num="{value}" sdval="{value}">{as_text(value)}</td>'
    as_is = (
        ' style="mso-number-format:\'\\@\'" sdnum="1033;0;@"'
        if isinstance(value, str | tuple)
        else ""
    )
    return f"<td{as_is}>{escape(as_text(value))}</td>"


def pasted_cells() -> list[list[str]]:
    text = QApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab, strict=True))
    except csv.Error:  # A quotation mark that is only part of a name.
        rows = [line.split("\t") for line in text.splitlines()]
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    return [row or [""] for row in rows]
