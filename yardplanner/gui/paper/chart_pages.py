"""The chart as pages, drawn by the window's own painters."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt import layers, margins, markers
from yardplanner.gui.gantt.contents import Contents, LaneContents
from yardplanner.gui.gantt.geometry import Geometry
from yardplanner.gui.gantt.lane_painter import LanePainter
from yardplanner.gui.gantt.layers import Picture
from yardplanner.planning.clock import HOUR
from yardplanner.planning.periods import Period
from yardplanner.planning.timeline import Curve, Lane, Steps, Timeline, level_at
from yardplanner.planning.verdict import number_text

_MOST_HOURS, _MOST_SLOTS, _MOST_PERIODS = 36, 12, 60
_CURVE_LINES = 2.6


def chart_pages(
    timeline: Timeline, period: Period, size: QSizeF
) -> Iterator[tuple[Period, Callable[[QPainter], None]]]:
    line = QFontMetricsF(theme.scaled_font()).height()
    left, top = margins.header_width(timeline), 2 * line + 2
    room = (size.width() - left, size.height() - top - _CURVE_LINES * line * len(timeline.curves))
    length = period.end - period.start
    count = min(
        math.ceil(length / (_MOST_SLOTS if timeline.slots else _MOST_HOURS * HOUR)), _MOST_PERIODS
    )
    step = math.ceil(length / count) if timeline.slots else length / count
    parts = [
        Contents(_with_lanes(timeline, lanes)) for lanes in _page_lanes(timeline, room[1], line)
    ]
    for start in (period.start + index * step for index in range(math.ceil(length / step - 1e-9))):
        span = Period(start, start + step)
        for contents in parts:
            picture = Picture(Geometry(contents, span, room, 0, line))
            yield (
                Period(start, min(span.end, period.end)),
                partial(_paint, picture, QPointF(left, top), line),
            )


def _page_lanes(timeline: Timeline, height: float, line: float) -> list[list[Lane]]:
    """Share the lanes evenly among as few pages as hold them. The pinned ones are on all."""
    whole = Geometry(Contents(timeline), (0, 1), (1, height), 0, line)
    lanes = [lane for lane in timeline.lanes if not lane.pinned]
    heights = [whole.lane_box(lane.key).height for lane in lanes]
    even = sum(heights) / math.ceil(max(sum(heights), 1) / max(whole.fold, line))
    pages, used = [list[Lane]()], 0.0
    for lane, own in zip(lanes, heights, strict=True):
        if pages[-1] and (used + own > whole.fold + 1 or used >= even):
            pages.append([])
            used = 0
        pages[-1].append(lane)
        used += own
    return [[*page, *(lane for lane in timeline.lanes if lane.pinned)] for page in pages]


def _with_lanes(timeline: Timeline, lanes: list[Lane]) -> Timeline:
    keys = {lane.key for lane in lanes}
    bars = tuple(bar for bar in timeline.bars if bar.lane in keys)
    subjects = {bar.subject for bar in bars}
    links = tuple(link for link in timeline.links if {link.source, link.target} <= subjects)
    return replace(timeline, lanes=tuple(lanes), bars=bars, links=links)


def _within(painter: QPainter, area: QRectF, paint: Callable[[QRectF], None]) -> None:
    painter.save()
    painter.translate(area.topLeft())
    painter.setClipRect(own := QRectF(QPointF(), area.size()))
    paint(own)
    painter.restore()


def _paint(picture: Picture, corner: QPointF, line: float, painter: QPainter) -> None:
    geometry, left, top = picture.geometry, corner.x(), corner.y()
    lanes = LanePainter(geometry, layers.grid_lines(geometry), frozenset())
    _within(
        painter, QRectF(left, 0, geometry.width, top), partial(margins.paint_axis, painter, picture)
    )
    _within(
        painter,
        QRectF(0, top, left, geometry.height),
        partial(margins.paint_header, painter, picture),
    )

    def paint_lane(contents: LaneContents, striped: bool, area: QRectF) -> None:
        lanes.paint(painter, contents, area.height(), striped)

    for index, contents in enumerate(geometry.contents.by_lane):
        row, striped = (
            QRectF(*geometry.lane_box(contents.lane.key)).translated(corner),
            index % 2 == 1,
        )
        _within(painter, row, partial(paint_lane, contents, striped))
    whole = QRectF(left, top, geometry.width, geometry.height)
    _within(painter, whole, lambda _: layers.paint_links(painter, picture))
    _within(painter, whole, lambda _: markers.paint_times(painter, picture))
    for index, curve in enumerate(geometry.timeline.curves):
        row = QRectF(0, whole.bottom() + index * _CURVE_LINES * line, left, _CURVE_LINES * line)
        most = max([1, *(level for steps in (curve.load, curve.capacity) for _, level in steps)])
        margins.paint_name(
            painter, row, curve.label, f"{number_text(most)} {curve.unit}", theme.current().muted
        )
        _within(
            painter,
            QRectF(left, row.top(), geometry.width, row.height()),
            partial(_paint_curve, painter, geometry, curve, most),
        )


def _paint_curve(
    painter: QPainter, geometry: Geometry, curve: Curve, most: float, area: QRectF
) -> None:
    def outline(steps: Steps) -> list[QPointF]:
        times = [
            geometry.start,
            *(t for t, _ in steps if geometry.start < t < geometry.end),
            geometry.end,
        ]
        return [
            QPointF(geometry.x(time), area.height() * (1 - 0.88 * level_at(steps, start) / most))
            for start, end in itertools.pairwise(times)
            for time in (start, end)
        ]

    colours = theme.current()
    painter.setPen(QColor(colours.accent))
    painter.setBrush(theme.translucent(colours.accent, 0.3))
    painter.drawPolygon([area.bottomLeft(), *outline(curve.load), area.bottomRight()])
    if curve.capacity:
        painter.setPen(QPen(QColor(colours.danger), 1, Qt.PenStyle.DashLine))
        painter.drawPolyline(outline(curve.capacity))
