"""The lanes with their bars, each kept as an image until what it shows changes."""

from collections import defaultdict

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter, QPixmap

from yardplanner.gui import theme
from yardplanner.gui.gantt.geometry import Box, Geometry
from yardplanner.gui.gantt.lane_painter import LaneContents, paint_lane
from yardplanner.gui.gantt.layers import Picture, grid_lines, sections
from yardplanner.planning.timeline import Lane

_LABEL_REACH = 60
"""Pixels by which the label of a mark outside the view may reach into it."""


class Backdrop:
    """So a drag repaints no bar, a drop two lanes, and scrolling the lanes that come into view.

    Qt's own item cache is shared and small, and a large window would never hit it.
    """

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._frame: object = None
        self._geometry: Geometry | None = None
        self._images: dict[str, tuple[LaneContents, QPixmap]] = {}

    def paint(self, painter: QPainter, area: QRectF) -> None:
        ratio, geometry = painter.device().devicePixelRatioF(), self._picture.geometry
        frame = (geometry.width, geometry.start, geometry.end, ratio, theme.current())
        if frame != self._frame:
            self._frame, self._geometry, self._images = frame, None, {}
        if geometry is not self._geometry and geometry.width >= 1:
            self._geometry = geometry
            self._update(geometry, ratio)
        for lanes in sections(painter, geometry):
            for _, lane, box in lanes if self._images else ():
                painter.drawPixmap(0, int(box.top), self._images[lane.key][1])
        line = theme.translucent(theme.current().muted, 0.6)
        painter.fillRect(QRectF(0, geometry.fold, area.width(), 1), line)

    def _update(self, geometry: Geometry, ratio: float) -> None:
        shown = [*geometry.visible_lanes(pinned=False), *geometry.visible_lanes(pinned=True)]
        grid, images = grid_lines(geometry), {}
        for (_, lane, box), contents in zip(shown, _contents(self._picture, shown), strict=True):
            known, image = self._images.get(lane.key) or (None, None)
            if image is None or contents != known:
                image = QPixmap(QSizeF(box.width * ratio + 1, box.height * ratio + 0.5).toSize())
                image.setDevicePixelRatio(ratio)
                with QPainter(image) as painter:
                    paint_lane(painter, geometry, contents, grid)
            images[lane.key] = contents, image
        self._images = images


def _contents(picture: Picture, shown: list[tuple[int, Lane, Box]]) -> list[LaneContents]:
    geometry, timeline = picture.geometry, picture.geometry.timeline
    lanes = {lane.key: LaneContents(lane, box.height, index % 2 == 1) for index, lane, box in shown}
    tops = defaultdict(float, {lane.key: box.top for _, lane, box in shown})
    for index in geometry.bars_in([index for index, _, _ in shown], -_LABEL_REACH, geometry.width):
        bar, box = timeline.bars[index], geometry.bar_box(index)
        within = Box(box.left, round(box.top - tops[bar.lane], 3), box.width, box.height)
        lanes[bar.lane].bars.append((bar, within, bar.subject in picture.moved))
    for zone in timeline.zones:
        if zone.lane in lanes:
            lanes[zone.lane].zones.append(zone)
    for one, other in geometry.contents.joined:
        if one.lane in lanes and one.end < geometry.end and other.start > geometry.start:
            lanes[one.lane].joins.append((one.end, other.start))
    return list(lanes.values())
