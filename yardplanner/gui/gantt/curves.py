"""A load curve with its capacity, on the chart's time axis."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from yardplanner.gui import theme
from yardplanner.gui.gantt.contents import Floats, step_arrays
from yardplanner.gui.gantt.layers import Layer, Picture, grid_lines, paint_grid
from yardplanner.gui.gantt.margins import paint_name
from yardplanner.planning.clock import when
from yardplanner.planning.timeline import Curve, level_at
from yardplanner.planning.verdict import number_text


class CurveRow:
    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._curve = Curve("", "", ())
        self._arrays = [step_arrays(())] * 3
        self.header = Layer(self._paint_header)
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self._grid = Layer(self._paint_grid)
        self._grid.setParentItem(self.box)
        self._grid.setZValue(-1000)
        self._load, self._excess, self._comparison, self._capacity = (
            pg.PlotCurveItem() for _ in range(4)
        )
        for item in (self._comparison, self._excess, self._load, self._capacity):
            self.box.addItem(item, ignoreBounds=True)

    def show(self, curve: Curve) -> None:
        self._curve = curve
        self._arrays = [step_arrays(s) for s in (curve.load, curve.capacity, curve.comparison)]
        self.header.update()

    def follow_view(self) -> None:
        """Draw only what is in view, and no finer than two pixels."""
        geometry, curve, colours = self._picture.geometry, self._curve, theme.current()
        edges = np.linspace(geometry.start, geometry.end, max(2, int(geometry.width // 2)))
        load, capacity, comparison = (_peaks(*arrays, edges) for arrays in self._arrays)
        changes = np.flatnonzero(np.diff([load, capacity, comparison], prepend=-1).any(axis=0))
        edges = np.append(edges[changes], geometry.end)
        load, capacity, comparison = load[changes], capacity[changes], comparison[changes]
        held = np.minimum(load, capacity) if curve.capacity else load
        filled = {"stepMode": "center", "fillLevel": 0}
        over = np.where(load > held + 1e-6, load, 0)
        self._excess.setData(
            edges, over, pen=None, brush=theme.translucent(colours.danger, 0.75), **filled
        )
        self._load.setData(
            edges,
            held,
            pen=pg.mkPen(colours.accent),
            brush=theme.translucent(colours.accent, 0.3),
            **filled,
        )
        for item, levels, colour, style in (
            (self._capacity, capacity, colours.danger, Qt.PenStyle.DashLine),
            (self._comparison, comparison, colours.warning, Qt.PenStyle.SolidLine),
        ):
            item.setData(edges, levels, stepMode="center", pen=pg.mkPen(colour, style=style))
            item.setVisible(bool(levels.any()))
        top = max(1.0, *(levels.max() for _, levels in self._arrays))
        self.box.setRange(
            xRange=(geometry.start, geometry.end), yRange=(-0.04 * top, 1.15 * top), padding=0
        )
        self._grid.setGeometry(self.box.rect())
        self._grid.update()

    def describe(self, position: float) -> str:
        curve = self._curve
        text = f"{curve.label}: {number_text(level_at(curve.load, position))}"
        if curve.capacity:
            text += f" of {number_text(level_at(curve.capacity, position))}"
        text += f" {curve.unit}"
        if curve.comparison:
            text += (
                f"\n{curve.comparison_label}: {number_text(level_at(curve.comparison, position))}"
            )
        return text if self._picture.geometry.timeline.slots else f"{when(position)}\n{text}"

    def _paint_grid(self, painter: QPainter, area: QRectF) -> None:
        paint_grid(painter, grid_lines(self._picture.geometry), area.height())
        painter.fillRect(QRectF(0, 0, area.width(), 1), QColor(theme.current().line))

    def _paint_header(self, painter: QPainter, area: QRectF) -> None:
        colours, curve = theme.current(), self._curve
        painter.fillRect(area, QColor(colours.window))
        painter.fillRect(QRectF(0, 0, area.width(), 1), QColor(colours.line))
        painter.fillRect(QRectF(area.width() - 1, 0, 1, area.height()), QColor(colours.line))
        most = max((level for _, level in curve.capacity), default=None)
        note = "" if most is None else f"{number_text(most)} {curve.unit}"
        paint_name(
            painter, QRectF(0, 0, area.width(), area.height() / 2), curve.label, note, colours.muted
        )
        if curve.comparison:
            below = area.adjusted(8, area.height() / 2 - 6, -4, 0)
            painter.setFont(theme.scaled_font(0.85))
            painter.setPen(QColor(colours.warning))
            painter.drawText(below, int(Qt.TextFlag.TextWordWrap), f"— {curve.comparison_label}")


def _peaks(times: Floats, levels: Floats, edges: Floats) -> Floats:
    """Return the highest level between each two edges."""
    index = np.searchsorted(times, edges, side="right")
    peaks: Floats = np.maximum(np.maximum.reduceat(levels, index)[:-1], levels[index[1:]])
    return peaks
