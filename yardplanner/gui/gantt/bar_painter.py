"""Drawing one bar, with the labels and marks that fit."""

from collections.abc import Callable
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt.geometry import Box
from yardplanner.planning.palette import colour_of, paler
from yardplanner.planning.timeline import Bar, Fill, Mark, Shape

_CENTRED = int(Qt.AlignmentFlag.AlignCenter)
_LEFT = int(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft)
_GAP = 3
TAG_WIDTH = 14
_DARK = "#3A4857"
_HATCH = QBrush(theme.translucent(theme.INK, 0.55), Qt.BrushStyle.BDiagPattern)


@cache
def fill_colour(colour: int | None, pale: bool) -> QColor:
    return QColor(paler(colour_of(colour)) if pale else colour_of(colour))


@cache
def _widths(description: str) -> Callable[[str], float]:
    """Return a measure of text in a font. Measuring takes as long as drawing, so it remembers."""
    font = QFont()
    font.fromString(description)
    metrics = QFontMetricsF(font)
    # The lambda spares PySide from loading all its signatures, which lru_cache would ask for.
    return lru_cache(maxsize=20_000)(lambda text: metrics.horizontalAdvance(text))


class BarPainter:
    def __init__(self, painter: QPainter, width: float) -> None:
        self._painter, self._width, self._theme = painter, width, theme.current()
        self.bold, self._plain = theme.scaled_font(0.92, bold=True), theme.scaled_font(0.88)
        self.bold_width, self._plain_width = (
            _widths(f.toString()) for f in (self.bold, self._plain)
        )
        self.line = QFontMetricsF(self._plain).height()
        self.outline = QPen(theme.translucent(theme.INK, 0.45), 1)

    def on(self, painter: QPainter) -> "BarPainter":
        """Go on with another painter, and spare looking up the fonts again."""
        self._painter = painter
        return self

    def draw(self, bar: Bar, box: Box, moved: bool = False, room: float = 0) -> None:
        """`room` is the free width to the right of a mark, which its label may take."""
        if bar.shape is Shape.BAR:
            self._bar(bar, box, moved)
        else:
            self._mark(bar, box, room)

    def _clipped(self, left: float, right: float, box: Box) -> QRectF:
        left, right = round(max(left, -10)), round(min(right, self._width + 10))
        return QRectF(left, round(box.top), max(0, right - left), round(box.height))

    def _bar(self, bar: Bar, box: Box, moved: bool) -> None:
        painter, scale = self._painter, box.width / (bar.end - bar.start or 1)
        whole = self._clipped(box.left, max(box.right, box.left + 2), box)
        painter.fillRect(
            whole, fill_colour(bar.segments[0].colour if bar.segments else None, False)
        )
        lefts = [box.left + (segment.start - bar.start) * scale for segment in bar.segments]
        for segment, left in zip(bar.segments, lefts, strict=True):
            part = self._clipped(left, left + (segment.end - segment.start) * scale, box)
            painter.fillRect(part, fill_colour(segment.colour, segment.fill is not Fill.SOLID))
            if segment.fill is Fill.HATCHED:
                painter.fillRect(part, _HATCH)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(self.outline)
        for segment, left in list(zip(bar.segments, lefts, strict=True))[1:]:
            if segment.label and box.width > 30 and -10 < left < self._width:
                painter.drawLine(
                    QPointF(round(left) + 0.5, whole.top() + 1),
                    QPointF(round(left) + 0.5, whole.bottom() - 1),
                )
        if Mark.CONFLICT in bar.marks:
            painter.setPen(QPen(QColor(self._theme.danger), 2.5))
        elif Mark.LOCKED in bar.marks:
            painter.setPen(QPen(QColor(self._theme.text), 1.5))
        if box.width > 5 or bar.marks:
            painter.drawRect(whole.adjusted(0.5, 0.5, -0.5, -0.5))
        if box.height >= 0.8 * self.line and box.width > 12:
            self._labels(bar, box, lefts, moved)

    def _labels(self, bar: Bar, box: Box, lefts: list[float], moved: bool) -> None:
        painter = self._painter
        left, right = max(box.left, 0) + _GAP, min(box.right, self._width) - _GAP
        left, right = self._tags(bar, box, left, right)
        size = min(box.height - 3, 0.85 * self.line)
        signs = (
            (Mark.CONFLICT in bar.marks, "conflict", theme.LIGHT.danger),
            (Mark.LOCKED in bar.marks, "lock", theme.INK),
            (moved, "moved", theme.INK),
        )
        for _, name, colour in (sign for sign in signs if sign[0]):
            if left + size <= right + _GAP:
                theme.drawing(name, colour).render(
                    painter, QRectF(left, box.middle - size / 2, size, size)
                )
                left += size + 1
        label = bar.label
        if left + self.bold_width(label) > right + 1:
            label = label.partition(" → ")[0]
        if left + (width := self.bold_width(label)) > right + 1:
            return
        painter.setPen(QColor(theme.INK))
        painter.setFont(self.bold)
        painter.drawText(QRectF(left, box.top, width + 2, box.height), _LEFT, label)
        painter.setFont(self._plain)
        left += width + 2 * _GAP
        right = self._badge(bar.badge, box, left, right)
        named = [(x, s.label) for x, s in zip(lefts, bar.segments, strict=True) if s.label]
        for (start, label), end in zip(named, [*(x for x, _ in named[1:]), right], strict=False):
            start, width = max(start + _GAP + 1, left), self._plain_width(label)
            if start + width < min(end, right):
                painter.drawText(QRectF(start, box.top, width + 2, box.height), _LEFT, label)

    def _tags(self, bar: Bar, box: Box, left: float, right: float) -> tuple[float, float]:
        """Draw the tags at the bar's ends, and return the room between them."""
        painter = self._painter
        if not any(bar.ends) or box.width < 2 * TAG_WIDTH + 4:
            return left, right
        painter.setFont(self.bold)
        painter.setPen(QColor("white"))
        for text, x in zip(bar.ends, (box.left, box.right - TAG_WIDTH), strict=True):
            if text and -TAG_WIDTH < x < self._width:
                tag = self._clipped(x, x + TAG_WIDTH, box)
                painter.fillRect(tag.adjusted(1, 1, -1, -1), QColor(_DARK))
                painter.drawText(tag.adjusted(0, -4, 0, 4), _CENTRED, text)
        first, last = (TAG_WIDTH * bool(text) + _GAP for text in bar.ends)
        return max(left, box.left + first), min(right, box.right - last)

    def _badge(self, text: str, box: Box, left: float, right: float) -> float:
        """Draw the badge if it fits, and return where the free room now ends."""
        width = self._plain_width(text) + 2 * _GAP + 2
        if not text or right - width < left - _GAP:
            return right
        height = min(box.height, self.line)
        pill = QRectF(right - width, box.middle - height / 2, width, height)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(_DARK))
        self._painter.drawRoundedRect(pill, height / 2, height / 2)
        self._painter.setPen(QColor("white"))
        self._painter.drawText(pill.adjusted(0, -4, 0, 4), _CENTRED, text)
        self._painter.setPen(QColor(theme.INK))
        return pill.left() - _GAP

    def _mark(self, bar: Bar, box: Box, room: float) -> None:
        """A proposal is hollow, and what is of no use is small and grey."""
        painter, x = self._painter, round(box.left) + 0.5
        muted, proposed = Mark.MUTED in bar.marks, Mark.PROPOSED in bar.marks
        is_triangle = bar.shape is Shape.TRIANGLE
        colour = QColor(self._theme.accent if is_triangle and not muted else self._theme.muted)
        painter.setPen(QPen(colour, 1.2) if proposed else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self._theme.base) if proposed else colour)
        if is_triangle:
            half = box.height * (0.17 if muted else 0.28)
            corners = (
                QPointF(x - half, box.top),
                QPointF(x + half, box.top),
                QPointF(x, box.top + 1.9 * half),
            )
            painter.drawPolygon(corners)
            return
        half = 1.5 if proposed or room > 8 else 0.5
        painter.drawRect(QRectF(x - half, box.middle, 2 * half, box.height / 2))
        if self._plain_width(bar.label) + 3 * _GAP < room:
            painter.setPen(colour)
            painter.setFont(self._plain)
            painter.drawText(QPointF(x + _GAP + 1, box.top + box.height), bar.label)
