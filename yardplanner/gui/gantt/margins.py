"""The chart's margins: the time axis above, and the names of the lanes at the left."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPixmap

from yardplanner.gui import theme
from yardplanner.gui.gantt.layers import Picture, axis_ticks, sections
from yardplanner.gui.gantt.markers import paint_flags
from yardplanner.planning.timeline import Mark, Timeline

_LEFT = int(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft)
_RIGHT = int(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight)
_PAD = 8


def header_width(timeline: Timeline) -> float:
    metrics = QFontMetricsF(theme.scaled_font(bold=True))
    names = [f"{lane.label}  {'' if lane.pinned else 'mixing full'}" for lane in timeline.lanes]
    names += [f"{curve.label}  0,000 {curve.unit}" for curve in timeline.curves]
    widest = max(map(metrics.horizontalAdvance, [*names, "Unplaced"]))
    return min(widest, 22 * metrics.averageCharWidth()) + 2 * _PAD


def paint_axis(painter: QPainter, picture: Picture, area: QRectF) -> None:
    geometry, colours, half = picture.geometry, theme.current(), area.height() / 2
    painter.fillRect(area, QColor(colours.window))
    painter.fillRect(QRectF(0, area.height() - 1, area.width(), 1), QColor(colours.line))
    if not geometry.timeline.bars:
        return
    marks = axis_ticks(geometry)
    days = [tick for tick in marks if tick.major]
    painter.setFont(theme.scaled_font(0.95, bold=True))
    painter.setPen(QColor(colours.text))
    ends = [*(geometry.x(tick.position) for tick in days[1:]), area.width()]
    for tick, end in zip(days, ends, strict=False):
        x = round(geometry.x(tick.position))
        painter.fillRect(QRectF(x, 2, 1, area.height()), theme.translucent(colours.muted, 0.5))
        _text_if_it_fits(painter, tick.label, QRectF(max(x, 0) + 5, 1, end - max(x, 0) - 7, half))
    painter.setFont(theme.scaled_font(0.88))
    painter.setPen(QColor(colours.muted))
    for tick in marks:
        if not tick.major and (x := round(geometry.x(tick.position))) >= 0:
            painter.fillRect(QRectF(x, half + 3, 1, half), QColor(colours.line))
            _text_if_it_fits(
                painter, tick.label, QRectF(x + 5, half, area.width() - x - 5, half - 1)
            )
    paint_flags(painter, picture, area)


def _text_if_it_fits(painter: QPainter, text: str, area: QRectF) -> None:
    if painter.fontMetrics().horizontalAdvance(text) <= area.width():
        painter.drawText(area, _LEFT, text)


class Header:
    """Kept as an image, since it stays as it is while the view pans and zooms."""

    def __init__(self, picture: Picture) -> None:
        self._picture, self._image = picture, QPixmap()
        self._shows: object = None

    def paint(self, painter: QPainter, area: QRectF) -> None:
        picture, ratio = self._picture, painter.device().devicePixelRatioF()
        size, geometry = (area.size() * ratio).toSize(), picture.geometry
        shows = (
            geometry.contents,
            geometry.scroll,
            geometry.compact,
            size,
            picture.selection,
            picture.lane_notes,
            theme.current(),
        )
        if shows != self._shows and not size.isEmpty():
            self._shows, self._image = shows, QPixmap(size)
            self._image.setDevicePixelRatio(ratio)
            with QPainter(self._image) as own:
                paint_header(own, picture, area)
        painter.drawPixmap(0, 0, self._image)


def paint_header(painter: QPainter, picture: Picture, area: QRectF) -> None:
    colours = theme.current()
    painter.fillRect(area, QColor(colours.window))
    for lanes in sections(painter, picture.geometry):
        for _, lane, box in lanes:
            row = QRectF(0, box.top, area.width(), box.height)
            if lane.subject and lane.subject == picture.selection:
                painter.fillRect(row, QColor(colours.tint))
            if lane.begins_group:
                painter.fillRect(QRectF(0, box.top, area.width(), 1), QColor(colours.muted))
            if lane.pinned:
                painter.fillRect(QRectF(0, box.top, area.width(), 1), QColor(colours.line))
            note, colour = picture.lane_notes.get(lane.key) or (lane.detail, colours.muted)
            paint_name(painter, row, lane.label, note, colour, Mark.LOCKED in lane.marks)
    painter.fillRect(QRectF(area.width() - 1, 0, 1, area.height()), QColor(colours.line))


def paint_name(
    painter: QPainter, row: QRectF, name: str, note: str, colour: str, locked: bool = False
) -> None:
    colours, inside = theme.current(), row.adjusted(_PAD, 0, -_PAD, 0)
    painter.setFont(theme.scaled_font(0.9, bold=colour != colours.muted))
    painter.setPen(QColor(colour))
    painter.drawText(inside, _RIGHT, note)
    room = inside.width() - painter.fontMetrics().horizontalAdvance(note) - 14 * locked - 2
    painter.setFont(theme.scaled_font(0.95, bold=True))
    painter.setPen(QColor(colours.text))
    name = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, int(room))
    painter.drawText(inside, _LEFT, name)
    if locked:
        left = inside.left() + painter.fontMetrics().horizontalAdvance(name) + 3
        theme.drawing("lock", colours.text).render(
            painter, QRectF(left, row.center().y() - 6, 11, 11)
        )
