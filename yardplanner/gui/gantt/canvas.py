"""The chart's surface: its layers, and which part of the timeline they show."""

from collections.abc import Callable

import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QPainter, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt import layers, margins, markers
from yardplanner.gui.gantt.backdrop import Backdrop
from yardplanner.gui.gantt.contents import Contents
from yardplanner.gui.gantt.curves import CurveRow
from yardplanner.gui.gantt.flows import paint_flows
from yardplanner.gui.gantt.geometry import Geometry
from yardplanner.gui.gantt.layers import Layer, Picture
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject

_CLOSEST = 30
"""Steps of the axis that stay in view at the closest zoom."""
_BY_KEYBOARD = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)


class Canvas(pg.GraphicsLayoutWidget):
    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picture = picture = Picture(Geometry(Contents(Timeline()), (0, 1), (1, 1)))
        self.overlay: Callable[[QPainter, Geometry], None] | None = None
        self._compact = self._shows_focus = False
        self.curves: list[CurveRow] = []
        self._corner = Layer(lambda painter, area: painter.fillRect(area, theme.current().window))
        self._axis = Layer(lambda painter, area: margins.paint_axis(painter, picture, area))
        self._header = Layer(margins.Header(picture).paint)
        self.catching_up = QTimer(self, singleShot=True, interval=20)
        self._lanes = Layer(Backdrop(picture, self.catching_up.start).paint)
        self.catching_up.timeout.connect(self._lanes.update)
        self._live = Layer(self._paint_live)
        self._live.setParentItem(self._lanes)
        self.ci.setContentsMargins(0, 0, 0, 0)
        self.ci.setSpacing(0)
        for index, item in enumerate((self._corner, self._axis, self._header, self._lanes)):
            self.ci.addItem(item, *divmod(index, 2))
        self._lanes.geometryChanged.connect(self.set_view)

    @property
    def view(self) -> Geometry:
        return self.picture.geometry

    @property
    def _line(self) -> float:
        return float(self.fontMetrics().height())

    def _paint_live(self, painter: QPainter, area: QRectF) -> None:
        markers.paint_ghosts(painter, self.picture)
        markers.paint_times(painter, self.picture)
        layers.paint_links(painter, self.picture)
        if self.overlay:
            self.overlay(painter, self.view)
        else:
            if self.view.timeline.slots:
                paint_flows(painter, self.picture)
            layers.paint_selection(painter, self.picture)
        layers.paint_veil(painter, self.picture, area)
        if self._shows_focus and self.hasFocus():
            painter.setPen(QPen(theme.translucent(theme.current().accent, 0.8), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(area.adjusted(1, 1, -1, -1))

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Only those who come by keyboard need to be shown where they are."""
        self._shows_focus = event.reason() in _BY_KEYBOARD
        self._live.update()
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._live.update()
        super().focusOutEvent(event)

    def show_timeline(self, timeline: Timeline) -> None:
        self.setBackground(theme.current().base)
        while len(self.curves) > len(timeline.curves):
            row = self.curves.pop()
            self.ci.removeItem(row.header)
            self.ci.removeItem(row.box)
            self.ci.layout.setRowFixedHeight(2 + len(self.curves), 0)
        while len(self.curves) < len(timeline.curves):
            self.curves.append(row := CurveRow(self.picture))
            self.ci.addItem(row.header, 1 + len(self.curves), 0)
            self.ci.addItem(row.box, 1 + len(self.curves), 1)
        for place, (row, curve) in enumerate(zip(self.curves, timeline.curves, strict=True), 2):
            self.ci.layout.setRowFixedHeight(place, round(curve.lines * self._line))
            row.show(curve)
        self.ci.layout.setColumnFixedWidth(0, round(margins.header_width(timeline)))
        self.ci.layout.setRowFixedHeight(0, 2 * self._line + 2)
        self.ci.layout.activate()
        self.set_view(contents=Contents(timeline))

    def set_view(
        self,
        span: tuple[float, float] | None = None,
        scroll: float | None = None,
        contents: Contents | None = None,
    ) -> None:
        old, area = self.view, self._lanes.rect()
        contents = contents or old.contents
        span = _limited(span, contents.timeline) if span else (old.start, old.end)
        scroll = old.scroll if scroll is None else max(0.0, scroll)
        size = (area.width(), area.height())
        self.picture.geometry = Geometry(
            contents, span, size, scroll, self._line + 2, self._compact
        )
        self._live.setGeometry(area)
        self.scene().update()
        for row in self.curves:
            row.follow_view()
        self.view_changed.emit()

    def follow(self, other: Geometry) -> None:
        self._compact = other.compact
        self.set_view((other.start, other.end), other.scroll)

    def show_cursor(self, position: float | None) -> None:
        is_new, self.picture.cursor = position != self.picture.cursor, position
        if is_new and position is not None and not self.view.start <= position <= self.view.end:
            self.reveal(None, position)
        self._live.update()
        self._axis.update()

    def set_compact(self, compact: bool) -> None:
        self._compact = compact
        self.set_view()

    def update_live(self) -> None:
        self._live.update()
        self._header.update()

    def fit(self, most: float = float("inf")) -> None:
        start, end = self.view.timeline.extent
        length = min(end - start, most)
        self.set_view((start - 0.012 * length, start + 1.012 * length))

    def zoom(self, factor: float, x: float | None = None) -> None:
        view = self.view
        centre = view.position(view.width / 2 if x is None else x)
        least, most = _lengths(view.timeline)
        factor = min(max((view.end - view.start) * factor, least), most) / (view.end - view.start)
        self.set_view(
            (centre - (centre - view.start) * factor, centre + (view.end - centre) * factor)
        )

    def pan(self, right: float, down: float) -> None:
        view = self.view
        self.set_view((view.position(right), view.position(view.width + right)), view.scroll + down)

    def reveal(self, subject: Subject | None, position: float | None) -> None:
        view, right, down = self.view, 0.0, 0.0
        index = view.contents.bar_index.get(subject) if subject else None
        key = None if index is None else view.timeline.bars[index].lane
        lane = next(
            (n for n in view.timeline.lanes if n.key == key or (subject and n.subject == subject)),
            None,
        )
        if lane and not lane.pinned:
            row = view.lane_box(lane.key)
            down = min(row.top, 0) or max(row.top + row.height - view.fold, 0)
        if (
            index is not None
            and not 0 <= (box := view.bar_box(index)).left <= box.right <= view.width
        ):
            right = box.left + (min(box.width, view.width) - view.width) / 2
            if (
                view.timeline.slots
            ):  # Few and wide, so that one in the middle could leave much empty.
                right = min(box.left - 8, 0) or box.right + 8 - view.width
        elif index is None and position is not None:
            right = view.x(position) - view.width / 2
        self.pan(right, down)

    def to_lanes(self, point: QPointF) -> QPointF:
        """Turn a point of the widget into one of the lanes, where the geometry counts from."""
        return QPointF(point - self._lanes.pos())

    def from_lanes(self, x: float, y: float) -> QPoint:
        return QPointF(self._lanes.pos() + QPointF(x, y)).toPoint()


def _lengths(timeline: Timeline) -> tuple[float, float]:
    first, last = timeline.extent
    least = 1 if timeline.slots else _CLOSEST * timeline.step
    return least, max(1.5 * (last - first), 2 * least)


def _limited(span: tuple[float, float], timeline: Timeline) -> tuple[float, float]:
    """Keep the middle of the view on the plan, so that it cannot be lost."""
    (first, last), (least, most) = timeline.extent, _lengths(timeline)
    half = min(max(span[1] - span[0], least), most) / 2
    middle = min(max((span[0] + span[1]) / 2, first), last)
    return middle - half, middle + half
