"""Drawing one lane: its ground, closures, pairing lines, bars and fill."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QStaticText

from yardplanner.gui import theme
from yardplanner.gui.gantt.bar_painter import BarPainter, fill_colour
from yardplanner.gui.gantt.contents import LaneContents
from yardplanner.gui.gantt.geometry import Box, Geometry, bar_heights
from yardplanner.gui.gantt.layers import Grid, paint_grid
from yardplanner.planning.timeline import Mark, Shape
from yardplanner.planning.verdict import Subject

_LABEL_REACH = 60
"""Pixels by which the label of a mark outside the view may reach into it."""
_NO_DETAIL = 24
"""A bar narrower than this is one colour."""
_WALL = 2
_DENSE = 100
_CROWDED = 40
"""With more bars than this in view, even those of some width are."""


@lru_cache(maxsize=4096)
def _laid_out(text: str) -> QStaticText:
    laid_out = QStaticText(text)
    laid_out.setTextFormat(Qt.TextFormat.PlainText)
    return laid_out


class LanePainter:
    def __init__(self, geometry: Geometry, grid: Grid, moved: frozenset[Subject]) -> None:
        self._geometry, self._grid, self._moved = geometry, grid, moved
        self._colours = theme.current()
        self._bars = BarPainter(QPainter(), geometry.width)
        self._columns = (
            geometry.start
            + np.arange(int(geometry.width)) * (geometry.end - geometry.start) / geometry.width
        )

    def paint(
        self, painter: QPainter, contents: LaneContents, height: float, striped: bool
    ) -> None:
        colours, lane, geometry = self._colours, contents.lane, self._geometry
        whole = QRectF(0, 0, geometry.width + 2, height + 2)
        painter.fillRect(whole, QColor(colours.stripe if striped or lane.pinned else colours.base))
        if Mark.LOCKED in lane.marks:
            painter.fillRect(whole, theme.translucent(colours.accent, 0.13))
        if Mark.CONFLICT in lane.marks:
            painter.fillRect(whole, QColor(colours.faulty))
        if lane.begins_group:
            painter.fillRect(QRectF(0, 0, whole.width(), 1), QColor(colours.muted))
        if lane.pinned:
            painter.fillRect(QRectF(0, 0, whole.width(), 1), QColor(colours.line))
        for is_wall, top in zip(lane.walls or (), (0, height - _WALL), strict=False):
            if is_wall:
                wall = QRectF(0, top, whole.width(), _WALL)
                painter.fillRect(wall, theme.translucent(colours.text, 0.55))
        if lane.walls:
            painter.fillRect(QRectF(0, height - 1, whole.width(), 1), QColor(colours.line))
        paint_grid(painter, self._grid, whole.height())
        for zone in contents.zones:
            area = self._between(zone.start, zone.end, 0, height)
            painter.fillRect(area, theme.translucent(colours.muted, 0.18))
            painter.fillRect(area, QBrush(QColor(colours.muted), Qt.BrushStyle.DiagCrossPattern))
        line = theme.translucent(colours.muted, 0.5)
        for start, end in contents.joins:
            if start < geometry.end and end > geometry.start:
                painter.fillRect(self._between(start, end, height // 2, 1), line)
        self._paint_bars(painter, contents, height)
        if lane.fill:
            self._paint_fill(painter, contents, height)
        self._paint_breached_closures(painter, contents, height)

    def _paint_breached_closures(
        self, painter: QPainter, contents: LaneContents, height: float
    ) -> None:
        """A bar would hide the closure that it stands in."""
        starts, ends, *_ = contents.arrays
        for zone in contents.zones:
            if contents.lane.subject and ((starts < zone.end) & (ends > zone.start)).any():
                hatching = QBrush(QColor(self._colours.danger), Qt.BrushStyle.BDiagPattern)
                painter.fillRect(self._between(zone.start, zone.end, 0, height), hatching)

    def _between(self, start: float, end: float, top: float, height: float) -> QRectF:
        left, right = (
            max(-1, self._geometry.x(start)),
            min(self._geometry.width + 1, self._geometry.x(end)),
        )
        return QRectF(left, top, max(0, right - left), height)

    def _paint_bars(self, painter: QPainter, contents: LaneContents, height: float) -> None:
        """Plain bars are drawn a colour at a time, since a month has thousands in view."""
        geometry, (starts, ends, lows, highs) = self._geometry, contents.arrays
        scale = geometry.width / (geometry.end - geometry.start)
        shown = np.flatnonzero(
            (ends >= geometry.position(-_LABEL_REACH)) & (starts <= geometry.end)
        )
        if len(shown) > _DENSE and (ends - starts)[shown].mean() * scale <= 5:
            self._paint_specks(painter, contents, shown[contents.pixels[shown] > 0], height)
            shown = shown[contents.pixels[shown] == 0]
        lefts = (starts[shown] - geometry.start) * scale
        widths = (ends[shown] - starts[shown]) * scale
        tops, heights = bar_heights(contents.lane, height, lows[shown], highs[shown])
        edges = np.clip([lefts, lefts + widths], -5, geometry.width + 5).round()
        is_wide = len(shown) > 0 and widths.mean() > 5 and heights.min() > 4
        sizes = (np.maximum(edges[1] - edges[0] - 1, 1), heights.round() - 1)
        rects = map(QRectF, *(part.tolist() for part in (edges[0], tops.round(), *sizes)))
        narrow = _NO_DETAIL * (3 if len(shown) > _CROWDED else 1)
        layers: dict[int, dict[Any, list[QRectF]]] = defaultdict(lambda: defaultdict(list))
        labels: dict[int, list[tuple[str, QRectF]]] = defaultdict(list)
        detailed = []
        for place, (index, width, rect) in enumerate(
            zip(shown.tolist(), widths.tolist(), rects, strict=True)
        ):
            bar, look = contents.bars[index], contents.looks[index]
            if look is None or (width > narrow and (not look.is_all or bar.subject in self._moved)):
                detailed.append(
                    (
                        bar,
                        Box(float(lefts[place]), float(tops[place]), width, float(heights[place])),
                    )
                )
                continue
            layers[look.layer][look.colour].append(rect)
            if width > _NO_DETAIL and bar.label:
                labels[look.layer].append((bar.label, rect))
        bars = self._bars.on(painter)
        painter.setFont(bars.bold)
        for layer in sorted(layers):
            painter.setPen(bars.outline if is_wide else Qt.PenStyle.NoPen)
            for (colour, is_pale), same in layers[layer].items():
                painter.setBrush(fill_colour(colour, is_pale and is_wide))
                painter.drawRects(same)
            if labels[layer]:
                later = (layers[other].values() for other in layers if other > layer)
                covers = [rect for by_colour in later for same in by_colour for rect in same]
                self._paint_labels(painter, labels[layer], covers)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        next_of_shape: dict[Shape, float] = {}
        rooms = []
        for bar, box in reversed(detailed):
            rooms.append(next_of_shape.get(bar.shape, geometry.width) - box.left)
            next_of_shape[bar.shape] = box.left
        for (bar, box), room in zip(detailed, reversed(rooms), strict=True):
            bars.draw(bar, box, bar.subject in self._moved, room)

    def _paint_specks(
        self, painter: QPainter, contents: LaneContents, shown: Any, height: float
    ) -> None:
        """Bars of a pixel or two are set straight into an image."""
        geometry, (starts, ends, lows, highs) = self._geometry, contents.arrays[:, shown]
        width, scale = len(self._columns), geometry.width / (geometry.end - geometry.start)
        lefts, rights = np.clip(
            (np.array([starts, ends]) - geometry.start) * scale, 0, width - 1
        ).astype(int)
        counts = np.maximum(rights - lefts - 1, 1) * (ends >= geometry.start)
        bar = np.repeat(np.arange(len(shown)), counts)
        columns = lefts[bar] + np.arange(len(bar)) - np.repeat(counts.cumsum() - counts, counts)
        tops, heights = (
            part.round().astype(int)[bar]
            for part in bar_heights(contents.lane, height, lows, highs)
        )
        pixels = np.zeros((int(height), width), np.uint32)
        for top, tall in set(zip(tops.tolist(), heights.tolist(), strict=True)):
            same = (tops == top) & (heights == tall)
            pixels[top : top + max(1, tall - 1), columns[same]] = contents.pixels[shown][bar[same]]
        _draw_pixels(painter, 0, pixels)

    def _paint_labels(
        self, painter: QPainter, labels: list[tuple[str, QRectF]], covers: list[QRectF]
    ) -> None:
        """A label is left out if it does not fit, or if a bar drawn later would cut it."""
        bars = self._bars
        painter.setPen(QColor(theme.INK))
        for text, rect in labels:
            left, top, height = rect.x(), rect.y(), rect.height()
            start, width = max(left, 0) + 3, bars.bold_width(text)
            room = min(left + rect.width(), self._geometry.width) - start
            if height + 1 >= 0.8 * bars.line and width < room:
                letters = QRectF(start, top + height / 2 - bars.line / 4, width, bars.line / 2)
                if not any(map(letters.intersects, covers)):
                    top = round(top + (height - bars.line) / 2)
                    painter.drawStaticText(int(start), top, _laid_out(text))

    def _paint_fill(self, painter: QPainter, contents: LaneContents, height: float) -> None:
        """Shade the lane from the bottom up, as high as it is full at each pixel."""
        times, levels = contents.fill
        inner = max(1, int(height) - 4)
        full = levels[np.searchsorted(times, self._columns, side="right")] * inner
        pixels = (np.arange(inner, 0, -1)[:, None] - 0.5 <= full) * np.uint32(0x30000000)
        _draw_pixels(painter, 2, pixels)


def _draw_pixels(painter: QPainter, top: int, pixels: Any) -> None:
    height, width = pixels.shape
    painter.drawImage(
        0,
        top,
        QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied),
    )
