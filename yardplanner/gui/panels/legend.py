"""The chart's key, drawn by the chart's own painter."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from yardplanner.gui import theme
from yardplanner.gui.document import Review
from yardplanner.gui.gantt.bar_painter import BarPainter
from yardplanner.gui.gantt.geometry import Box
from yardplanner.planning.timeline import Bar, Shape

_SAMPLE = 40


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[Bar, str, bool]] = []
        self._patches: list[tuple[str, QPen, QBrush]] = []

    @property
    def _row_height(self) -> int:
        return self.fontMetrics().height() + 1

    def show_legend(self, review: Review | None) -> None:
        legend = review.timeline.legend if review else ()
        self._rows = [(bar, text, False) for bar, text in legend]
        if legend:
            marks = next(
                (i for i, (bar, _) in enumerate(legend) if bar.shape is not Shape.BAR), len(legend)
            )
            self._rows.insert(marks, (legend[0][0], "moved by the last solve", True))
        colours, self._patches = theme.current(), []
        if review and review.ghosts:
            dashes = QPen(QColor(colours.text), 1, Qt.PenStyle.DashLine)
            self._patches.append(("where it was before", dashes, QBrush()))
        if review and review.timeline.zones:
            hatch = QBrush(QColor(colours.muted), Qt.BrushStyle.DiagCrossPattern)
            self._patches.append(("closed", QPen(Qt.PenStyle.NoPen), hatch))
        self.setFixedHeight((len(self._rows) + len(self._patches)) * self._row_height)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            bars = BarPainter(painter, self.width())
            for row, (bar, text, moved) in enumerate(self._rows):
                top, wide = row * self._row_height, bar.shape is Shape.BAR
                box = Box(1 if wide else _SAMPLE / 2, top + 1, _SAMPLE * wide, self._row_height - 3)
                if not wide:  # A mark takes only half of a lane.
                    box = box._replace(top=box.top + (3 if bar.shape is Shape.TRIANGLE else -4))
                bars.draw(bar, box, moved, room=10)
                self._paint_text(painter, top, text)
            for row, (text, pen, brush) in enumerate(self._patches, len(self._rows)):
                painter.setPen(pen)
                painter.setBrush(brush)
                painter.drawRect(
                    QRectF(1, row * self._row_height + 2, _SAMPLE, self._row_height - 4)
                )
                self._paint_text(painter, row * self._row_height, text)

    def _paint_text(self, painter: QPainter, top: int, text: str) -> None:
        painter.setFont(self.font())
        painter.setPen(QColor(theme.current().muted))
        area = QRectF(_SAMPLE + 10, top, self.width(), self._row_height)
        painter.drawText(area, int(Qt.AlignmentFlag.AlignVCenter), text)
