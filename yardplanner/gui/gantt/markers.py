"""What is drawn over the bars: Now, the time cursor, and where bars were."""

from itertools import islice

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt.geometry import bar_heights
from yardplanner.gui.gantt.layers import Picture, sections

_MOST_GHOSTS = 300
_NOW = "Now"


def paint_times(painter: QPainter, picture: Picture) -> None:
    geometry, colours = picture.geometry, theme.current()
    if (now := geometry.timeline.now) is not None:
        past = QRectF(0, 0, min(max(geometry.x(now), 0), geometry.width), geometry.height)
        painter.fillRect(past, theme.translucent(colours.muted, 0.14))
    for position, colour, _ in flags(picture):
        painter.fillRect(
            QRectF(round(geometry.x(position)) - 1, 0, 2, geometry.height), QColor(colour)
        )


def flags(picture: Picture) -> list[tuple[float, str, str]]:
    geometry, colours = picture.geometry, theme.current()
    both = ((geometry.timeline.now, colours.danger, _NOW), (picture.cursor, colours.accent, "▼"))
    return [
        (at, colour, text)
        for at, colour, text in both
        if at is not None and geometry.start <= at <= geometry.end
    ]


def paint_flags(painter: QPainter, picture: Picture, area: QRectF) -> None:
    """On the axis, the heads of those lines."""
    painter.setFont(theme.scaled_font(0.85, bold=True))
    for position, colour, text in flags(picture):
        flag = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(text) + 10, area.height() / 2)
        flag.moveCenter(
            QPointF(picture.geometry.x(position), (0.75 if text == _NOW else 0.25) * area.height())
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(flag, 3, 3)
        painter.setPen(QColor(theme.current().base))
        painter.drawText(flag, int(Qt.AlignmentFlag.AlignCenter), text)


def paint_ghosts(painter: QPainter, picture: Picture) -> None:
    """The selected bar's is stronger, and joined to it."""
    geometry, colours = picture.geometry, theme.current()
    shown = (
        bar for bar in picture.ghosts if bar.end >= geometry.start and bar.start <= geometry.end
    )
    ghosts = list(islice(shown, _MOST_GHOSTS))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for lanes in sections(painter, geometry) if ghosts else ():
        rows = {lane.key: (lane, box) for _, lane, box in lanes}
        for bar in (bar for bar in ghosts if bar.lane in rows):
            lane, row = rows[bar.lane]
            top, height = map(float, bar_heights(lane, row.height, *(bar.band or (0, 1))))
            left, right = (
                max(geometry.x(bar.start), -5),
                min(geometry.x(bar.end), geometry.width + 5),
            )
            area, is_selected = (
                QRectF(left, row.top + top, max(right - left, 2), height),
                bar.subject == picture.selection,
            )
            colour = QColor(colours.accent) if is_selected else theme.translucent(colours.text, 0.7)
            painter.setPen(QPen(colour, 2 if is_selected else 1, Qt.PenStyle.DashLine))
            painter.drawRect(area.adjusted(0.5, -0.5, -0.5, 0.5))
            if is_selected and (box := geometry.box_of(bar.subject)):
                painter.drawLine(area.center(), QRectF(*box).center())
