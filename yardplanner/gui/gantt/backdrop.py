"""The lanes with their bars, each kept as an image until what it shows changes."""

import time
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter, QPixmap

from yardplanner.gui import theme
from yardplanner.gui.gantt.geometry import Geometry
from yardplanner.gui.gantt.lane_painter import LanePainter
from yardplanner.gui.gantt.layers import Picture, grid_lines, sections

_FRAME_BUDGET = 0.008
"""Seconds that a frame spends on lanes whose images are only a little out of place."""
_SLIP = 0.3
"""The share of the width by which such an image may be off."""


class _Image(NamedTuple):
    shows: object
    span: tuple[float, float]
    pixmap: QPixmap
    painted_at: float


class Backdrop:
    """So a drag repaints no bar, a drop two lanes, and scrolling the lanes that come into view.

    While the view pans or zooms, lanes are repainted in turn and the others shifted and stretched,
    so that a frame takes as long with 5,000 bars as with 50. Qt's own item cache is shared and
    small, and a large window would never hit it.
    """

    def __init__(self, picture: Picture, paint_again: Callable[[], None]) -> None:
        self._picture, self._paint_again = picture, paint_again
        self._done: object = None
        self._images: dict[str, _Image] = {}

    def paint(self, painter: QPainter, area: QRectF) -> None:
        ratio, geometry = painter.device().devicePixelRatioF(), self._picture.geometry
        if geometry.width < 1:
            return
        if self._done != (state := (geometry, ratio, theme.current())):
            self._done = state if self._update(geometry, ratio) else None
        for lanes in sections(painter, geometry):
            for _, lane, box in lanes:
                image = self._images[lane.key]
                left, right = (round(geometry.x(position)) for position in image.span)
                whole = QRectF(0, 0, geometry.width * ratio, box.height * ratio)
                painter.drawPixmap(
                    QRectF(left, box.top, right - left, box.height), image.pixmap, whole
                )
        line = theme.translucent(theme.current().muted, 0.6)
        painter.fillRect(QRectF(0, geometry.fold, area.width(), 1), line)
        if self._done is None:
            self._paint_again()

    def _update(self, geometry: Geometry, ratio: float) -> bool:
        """Repaint what must be, and what there is time for. Say whether that was all."""
        span, moved, began = (
            (geometry.start, geometry.end),
            self._picture.moved,
            time.perf_counter(),
        )
        slip = _SLIP * (geometry.end - geometry.start)
        lane_painter = LanePainter(geometry, grid_lines(geometry), moved)
        old, self._images = self._images, {}
        shown = [*geometry.visible_lanes(pinned=False), *geometry.visible_lanes(pinned=True)]
        shown.sort(key=lambda entry: old[entry[1].key].painted_at if entry[1].key in old else 0)
        for index, lane, box in shown:
            contents, image = geometry.contents.by_lane[index], old.get(lane.key)
            size = QSizeF(box.width * ratio + 1, box.height * ratio + 1).toSize()
            shows = (contents, size, index % 2, moved & contents.subjects, theme.current())
            is_near = image and all(
                abs(a - b) < slip for a, b in zip(image.span, span, strict=True)
            )
            may_wait = is_near and time.perf_counter() > began + _FRAME_BUDGET
            if image is None or shows != image.shows or not (image.span == span or may_wait):
                pixmap = QPixmap(size)
                pixmap.setDevicePixelRatio(ratio)
                with QPainter(pixmap) as painter:
                    lane_painter.paint(painter, contents, box.height, index % 2 == 1)
                image = _Image(shows, span, pixmap, time.perf_counter())
            self._images[lane.key] = image._replace(shows=shows)
        return all(image.span == span for image in self._images.values())
