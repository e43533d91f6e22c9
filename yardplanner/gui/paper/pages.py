"""All pages, each with its heading and number, on a printer or in a PDF file."""

from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from yardplanner.files.atomic import write_atomically
from yardplanner.gui import theme
from yardplanner.gui.paper.chart_pages import chart_pages
from yardplanner.planning.assessment import Assessment, Report
from yardplanner.planning.clock import to_seconds, when
from yardplanner.planning.periods import Sheets, lists_within, period_text
from yardplanner.planning.verdict import number_text
from yardplanner.tables.values import Value, as_text

_HEAD = 30
Page = tuple[str, Callable[[QPainter], None]]


def landscape() -> QPageLayout:
    margins = QMarginsF(12, 10, 12, 10)
    return QPageLayout(
        QPageSize(QPageSize.PageSizeId.A4),
        QPageLayout.Orientation.Landscape,
        margins,
        QPageLayout.Unit.Millimeter,
    )


def screen_resolution() -> int:
    """On paper of this resolution, text is as large as the painters expect."""
    return round(QGuiApplication.primaryScreen().logicalDotsPerInch())


def save_pdf(assessment: Assessment, sheets: Sheets, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(landscape())
    writer.setResolution(screen_resolution())
    writer.setTitle(sheets.title)
    paint_pages(writer, assessment, sheets)
    write_atomically(path, bytes(buffer.data().data()))


def paint_pages(device: QPagedPaintDevice, assessment: Assessment, sheets: Sheets) -> None:
    with theme.for_paper(), QPainter(device) as painter:
        size = QSizeF(device.width(), device.height() - _HEAD)
        pages = list(_pages(assessment, sheets, size)) or [
            ("nothing in this period", lambda _: None)
        ]
        verdict = assessment.verdict
        state = f"{verdict.objective.label} {verdict.objective.text}"
        counts = ((len(verdict.violations), "in conflict"), (len(verdict.unplaced), "unplaced"))
        state += "".join(f", {count} {word}" for count, word in counts if count)
        for number, (title, paint) in enumerate(pages, 1):
            if number > 1:
                device.newPage()
            _paint_heading(
                painter,
                f"{sheets.title}: {title}",
                f"{state}    {number}/{len(pages)}",
                size.width(),
            )
            painter.save()
            painter.translate(0, _HEAD)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint(painter)
            painter.restore()


def _paint_heading(painter: QPainter, title: str, aside: str, width: float) -> None:
    area = QRectF(0, 0, width, _HEAD - 6)
    painter.setFont(theme.scaled_font(0.9))
    painter.setPen(QColor(theme.current().muted))
    painter.drawText(area, int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter), aside)
    room = int(width) - painter.fontMetrics().horizontalAdvance(aside) - 20
    painter.setFont(theme.scaled_font(1.15, bold=True))
    painter.setPen(QColor(theme.current().text))
    title = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideLeft, room)
    painter.drawText(area, int(Qt.AlignmentFlag.AlignVCenter), title)


def _pages(assessment: Assessment, sheets: Sheets, size: QSizeF) -> Iterator[Page]:
    timeline = assessment.timeline
    for span, paint in chart_pages(timeline, sheets.period, size) if sheets.has_chart else ():
        yield period_text(timeline, span), paint
    for report in lists_within(assessment, sheets.period) if sheets.has_lists else ():
        document = QTextDocument()
        document.setDefaultFont(theme.scaled_font(0.9))
        document.setDocumentMargin(0)
        document.setPageSize(size)
        document.setHtml(_html(report))
        for page in range(document.pageCount()):
            area = QRectF(QPointF(0, page * size.height()), size)
            yield (
                f"{report.table.name}, {period_text(timeline, sheets.period)}",
                partial(_paint_part, document, area),
            )


def _paint_part(document: QTextDocument, area: QRectF, painter: QPainter) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = area
    context.palette.setColor(QPalette.ColorRole.Text, QColor(theme.current().text))
    painter.translate(0, -area.top())
    painter.setClipRect(area)
    document.documentLayout().draw(painter, context)


def _html(report: Report) -> str:
    """Rows are shaded in turn by their first cell, which parts one move from the next."""
    colours, rows, shaded, last = theme.current(), [], True, object()
    for row in report.table.rows:
        shaded, last = shaded != (row[0] != last), row[0]
        colour = colours.window if shaded else colours.base
        rows.append(f'<tr bgcolor="{colour}">{"".join(map(_cell, row))}</tr>')
    first = report.table.rows[0]
    heads = "".join(
        f'<th align="{"right" if _is_number(value) else "left"}">{escape(name)}</th>'
        for name, value in zip(report.table.columns, first, strict=True)
    )
    head = f'<thead><tr bgcolor="{colours.tint}">{heads}</tr></thead>'
    style = "<style>td, th { padding: 1px 7px; }</style>"
    return f'{style}<table width="100%" cellspacing="0">{head}{"".join(rows)}</table>'


def _is_number(value: Value) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _cell(value: Value) -> str:
    if isinstance(value, datetime):
        return f'<td style="white-space: pre">{when(to_seconds(value))}</td>'
    if isinstance(value, int | float) and _is_number(value):
        return f'<td align="right">{number_text(value)}</td>'
    return f"<td>{escape(as_text(value))}</td>"
