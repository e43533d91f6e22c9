"""The chart's layers. Each paints all things of its sort; no bar is a graphics item of its own."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QSizePolicy

from yardplanner.gui import theme
from yardplanner.gui.gantt.axis import Tick, ticks
from yardplanner.gui.gantt.geometry import Box, Geometry
from yardplanner.planning.timeline import Bar, Lane, Link, Mark
from yardplanner.planning.verdict import Subject


@dataclass
class Picture:
    """All that the layers draw from."""

    geometry: Geometry
    moved: frozenset[Subject] = frozenset()
    ghosts: tuple[Bar, ...] = ()
    """The moved bars, where they were."""
    cursor: float | None = None
    selection: Subject | None = None
    outlined: Subject | None = None
    """The bar that shows the selection, which for a car is its line."""
    selection_links: tuple[Link, ...] = ()
    lane_notes: dict[str, tuple[str, str]] = field(default_factory=dict)
    """During a drag: each lane's effect in a word, with its colour."""
    veil: str = ""
    """Why the chart is not to be used now."""


class Layer(pg.GraphicsWidget):
    """A graphics item that paints in pixels."""

    def __init__(self, paint: Callable[[QPainter, QRectF], None]) -> None:
        super().__init__()
        self._paint = paint
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect())

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.save()
        painter.setClipRect(self.rect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint(painter, self.rect())
        painter.restore()


def sections(painter: QPainter, geometry: Geometry) -> Iterator[list[tuple[int, Lane, Box]]]:
    """Yield the scrolling lanes and then the pinned ones, each with the painter clipped to them."""
    parts = ((False, 0.0, geometry.fold), (True, geometry.fold, geometry.height))
    for pinned, top, bottom in parts:
        painter.save()
        painter.setClipRect(
            QRectF(0, top, geometry.width + 1000, bottom - top), Qt.ClipOperation.IntersectClip
        )
        yield list(geometry.visible_lanes(pinned))
        painter.restore()


def axis_ticks(geometry: Geometry) -> list[Tick]:
    room = (
        QFontMetricsF(theme.scaled_font()).horizontalAdvance("00:00")
        + 22
        + 12 * bool(geometry.timeline.slots)
    )
    return ticks(geometry.start, geometry.end, geometry.width, room, geometry.timeline.slots)


Grid = list[tuple[int, QColor]]


def grid_lines(geometry: Geometry) -> Grid:
    muted = theme.current().muted
    return [
        (round(geometry.x(tick.position)), theme.translucent(muted, 0.4 if tick.major else 0.12))
        for tick in (axis_ticks(geometry) if geometry.timeline.bars else ())
    ]


def paint_grid(painter: QPainter, grid: Grid, height: float) -> None:
    for x, colour in grid:
        painter.fillRect(x, 0, 1, int(height), colour)


def _ends(geometry: Geometry, links: Iterable[Link]) -> Iterator[tuple[Link, QPointF, QPointF]]:
    bars, found = geometry.timeline.bars, geometry.contents.bar_index
    for link in links:
        if link.source not in found or link.target not in found:
            continue
        goal = geometry.contents.bars_of[link.target][link.nth]
        source, target = bars[found[link.source]], bars[goal]
        if (
            max(source.end, target.end) < geometry.start
            or min(source.start, target.start) > geometry.end
        ):
            continue
        one, other = geometry.bar_box(found[link.source]), geometry.bar_box(goal)
        start = (
            QPointF(one.right, one.middle)
            if source is not target
            else QPointF(one.left - 22, one.middle)
        )
        end = QPointF(other.left if link.at is None else geometry.x(link.at), other.middle)
        if link.at is not None:
            start.setX(min(max(end.x(), one.left), one.right))
        for point, bar in ((start, source), (end, target)):
            point.setX(min(max(point.x(), -2000), geometry.width + 2000))
            if not geometry.timeline.lanes[geometry.contents.lane_index[bar.lane]].pinned:
                point.setY(min(point.y(), geometry.fold))
        if not start.y() == end.y() == geometry.fold:
            yield link, start, end


def paint_links(painter: QPainter, picture: Picture) -> None:
    """Draw the links that are locked or cross lanes. The others are part of their lane."""
    colours = theme.current()
    for link, start, end in _ends(picture.geometry, picture.geometry.contents.links):
        if not link.marks:
            painter.setPen(theme.translucent(colours.muted, 0.5))
            painter.drawLine(start, end)
            continue
        broken = Mark.CONFLICT in link.marks
        colour = colours.danger if broken else colours.text
        painter.setPen(
            QPen(QColor(colour), 2.2, Qt.PenStyle.DashLine if broken else Qt.PenStyle.SolidLine)
        )
        if link.label:  # Beside the bars' ends, and not over their tags.
            start, end = start + QPointF(8, 0), end + QPointF(8, 0)
        painter.drawLine(start, end)
        middle = (start + end) / 2
        if link.at is None:
            middle.setX(min(middle.x(), max(start.x(), end.x()) - 7))  # Off the next bar's name.
        paint_sign(painter, middle if link.at is None else end, link.marks)
        if link.label:
            _paint_link_label(painter, link.label, start, picture.geometry.width)


def paint_sign(painter: QPainter, centre: QPointF, marks: Mark) -> None:
    """Draw a line's lock or, if it has none, its warning, on a disc."""
    colours = theme.current()
    colour = colours.danger if Mark.CONFLICT in marks else colours.text
    painter.setPen(QPen(QColor(colour), 1))
    painter.setBrush(QColor(colours.base))
    painter.drawEllipse(centre, 7, 7)
    sign = theme.drawing("lock" if Mark.LOCKED in marks else "conflict", colour)
    sign.render(painter, QRectF(centre.x() - 4.5, centre.y() - 5, 9, 9))


def _paint_link_label(painter: QPainter, text: str, beside: QPointF, width: float) -> None:
    painter.setFont(theme.scaled_font(0.88, bold=True))
    metrics = painter.fontMetrics()
    label = QRectF(0, 0, metrics.horizontalAdvance(text) + 10, metrics.height())
    reach = label.width() / 2 - 6
    label.moveCenter(beside + QPointF(reach if beside.x() + 2 * reach < width else -reach - 34, 0))
    painter.setBrush(QColor(theme.current().base))
    painter.drawRoundedRect(label, 4, 4)
    painter.drawText(label, int(Qt.AlignmentFlag.AlignCenter), text)


def paint_selection(painter: QPainter, picture: Picture) -> None:
    geometry, accent = picture.geometry, QColor(theme.current().accent)
    for _, start, end in _ends(
        geometry, () if geometry.timeline.slots else picture.selection_links
    ):
        path = QPainterPath(start)
        path.lineTo(end)
        painter.strokePath(path, QPen(accent, 1.2, Qt.PenStyle.DashLine))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(accent)
        painter.drawEllipse(end + QPointF(0, min(7.0, abs(start.y() - end.y()))), 2.5, 2.5)
    indices = geometry.contents.bars_of.get(picture.outlined, []) if picture.outlined else []
    for lanes in sections(painter, geometry):
        for _, lane, box in lanes:
            if lane.subject and lane.subject == picture.selection:
                painter.fillRect(QRectF(*box), theme.translucent(accent.name(), 0.14))
            for index in (i for i in indices if geometry.timeline.bars[i].lane == lane.key):
                outline(painter, geometry.bar_box(index), geometry.width)


def outline(painter: QPainter, box: Box, width: float) -> None:
    grow = 1.5 if box.width > 4 else 6
    left, right = max(box.left, -20) - grow, min(box.right, width + 20) + grow
    painter.setPen(QPen(QColor(theme.current().accent), 2.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(left, box.top - 1, right - left, box.height + 2), 2, 2)


def paint_veil(painter: QPainter, picture: Picture, area: QRectF) -> None:
    if picture.veil:
        painter.fillRect(area, theme.translucent(theme.current().base, 0.85))
        painter.setPen(QColor(theme.current().muted))
        painter.setFont(theme.scaled_font(1.25))
        painter.drawText(
            area, int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap), picture.veil
        )
