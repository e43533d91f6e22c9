"""Drawing a closure along a track."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from yardplanner.gui import theme
from yardplanner.gui.disruptions import closing
from yardplanner.gui.document import Document
from yardplanner.gui.gantt.dragging import paint_bubble
from yardplanner.gui.gantt.geometry import Geometry
from yardplanner.planning.assessment import Edit
from yardplanner.planning.periods import Period
from yardplanner.planning.timeline import Lane


class ClosureDrag:
    def __init__(self, document: Document, lane: Lane, origin: float) -> None:
        self._document, self._lane, self._origin = document, lane, origin
        self._span, self._pointer = Period(origin, origin), QPointF()
        self.edit: Edit | None = None

    def follow(self, geometry: Geometry, pointer: QPointF) -> None:
        step = 1 if geometry.timeline.slots else 5 * geometry.timeline.step
        start, end = sorted((self._origin, geometry.position(pointer.x())))
        start = max(0, start // step * step)
        self._span, self._pointer = (
            Period(start, max(start + step, -(-end // step) * step)),
            pointer,
        )
        self.edit = closing(self._document, self._lane.key, self._span)

    def lane_notes(self) -> dict[str, tuple[str, str]]:
        return {}

    def paint(self, painter: QPainter, geometry: Geometry) -> None:
        row, colour = geometry.lane_box(self._lane.key), theme.current().danger
        left, right = map(geometry.x, self._span)
        painter.fillRect(
            QRectF(left, row.top, right - left, row.height),
            QBrush(QColor(colour), Qt.BrushStyle.DiagCrossPattern),
        )
        if self.edit:
            paint_bubble(
                painter,
                QRectF(0, 0, geometry.width, geometry.height),
                self._pointer,
                self.edit.label,
                colour,
            )
