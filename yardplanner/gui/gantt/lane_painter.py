"""Drawing one lane: its ground, closures, pairing lines and bars."""

from dataclasses import dataclass, field

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from yardplanner.gui import theme
from yardplanner.gui.gantt.bar_painter import BarPainter
from yardplanner.gui.gantt.geometry import Box, Geometry
from yardplanner.gui.gantt.layers import Grid, paint_grid
from yardplanner.planning.timeline import Bar, Lane, Mark, Shape, Zone


@dataclass
class LaneContents:
    lane: Lane
    height: float
    striped: bool
    bars: list[tuple[Bar, Box, bool]] = field(default_factory=list)
    """Each with its box within the lane, and whether the last solve moved it."""
    zones: list[Zone] = field(default_factory=list)
    joins: list[tuple[float, float]] = field(default_factory=list)


def paint_lane(painter: QPainter, geometry: Geometry, contents: LaneContents, grid: Grid) -> None:
    colours, lane = theme.current(), contents.lane

    def between(start: float, end: float, top: float, height: float) -> QRectF:
        left, right = max(-1, geometry.x(start)), min(geometry.width + 1, geometry.x(end))
        return QRectF(left, top, max(0, right - left), height)

    whole = QRectF(0, 0, geometry.width + 2, contents.height + 2)
    painter.fillRect(
        whole, QColor(colours.stripe if contents.striped or lane.pinned else colours.base)
    )
    if Mark.LOCKED in lane.marks:
        painter.fillRect(whole, theme.translucent(colours.accent, 0.13))
    if lane.pinned:
        painter.fillRect(QRectF(0, 0, whole.width(), 1), QColor(colours.line))
    paint_grid(painter, grid, whole.height())
    for zone in contents.zones:
        area = between(zone.start, zone.end, 0, contents.height)
        painter.fillRect(area, theme.translucent(colours.muted, 0.18))
        painter.fillRect(area, QBrush(QColor(colours.muted), Qt.BrushStyle.DiagCrossPattern))
    for start, end in contents.joins:
        painter.fillRect(
            between(start, end, contents.height // 2, 1), theme.translucent(colours.muted, 0.5)
        )
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    bar_painter = BarPainter(painter, geometry.width)
    next_of_shape: dict[Shape, float] = {}
    for bar, box, moved in sorted(contents.bars, key=lambda entry: -entry[0].start):
        bar_painter.draw(bar, box, moved, next_of_shape.get(bar.shape, geometry.width) - box.left)
        next_of_shape[bar.shape] = box.left
