"""Tracks drawn to one scale, with what stands on each."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.gantt.bar_painter import fill_colour
from yardplanner.gui.text import tooltip
from yardplanner.planning.replanning import Piece, TrackState
from yardplanner.planning.verdict import number_text

_LEAST_COLUMN = 300
_VERTICALLY_CENTRED = Qt.AlignmentFlag.AlignVCenter


class TrackDrawing(QWidget):
    """In as many columns as it takes to show all tracks at once, as far as they stay readable."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._unit, self.tracks = document, "", list[TrackState]()
        self.setAccessibleName("The tracks at the time cursor")

    def show_tracks(self, tracks: list[TrackState], unit: str) -> None:
        self.tracks, self._unit = tracks, unit
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        rows = math.ceil(len(self.tracks) / max(1, self.width() // _LEAST_COLUMN))
        self.setMinimumHeight(rows * self.fontMetrics().height() + 8)

    def _rows(self) -> Iterator[tuple[TrackState, QRectF, QRectF]]:
        """Yield each track with the room for its name, and its rails."""
        line, count = self.fontMetrics().height(), len(self.tracks)
        columns = max(
            1, min(self.width() // _LEAST_COLUMN, math.ceil(count * (line + 4) / self.height()))
        )
        rows, width = max(1, math.ceil(count / columns)), self.width() / columns
        height = min((self.height() - 8) / rows, 2.2 * line)
        names = min(
            max((self.fontMetrics().horizontalAdvance(t.name) for t in self.tracks), default=0)
            + 20,
            120,
        )
        scale = (width - names - 16) / max([1, *(max(t.length, _load(t)) for t in self.tracks)])
        for index, track in enumerate(self.tracks):
            left, top = index // rows * width + 8, 4 + index % rows * height
            yield (
                track,
                QRectF(left, top, names - 6, height),
                QRectF(left + names, top, track.length * scale, height),
            )

    @staticmethod
    def _pieces(track: TrackState, rails: QRectF) -> Iterator[tuple[Piece, QRectF]]:
        scale = rails.width() / (track.length or 1)
        left = rails.left() + max(0, rails.width() - _load(track) * scale) * track.from_right
        for piece in track.pieces:
            yield piece, QRectF(left, rails.top() + 1.5, piece.length * scale, rails.height() - 3)
            left += piece.length * scale

    def piece_at(self, point: QPointF) -> Piece | None:
        pieces = (found for track, _, rails in self._rows() for found in self._pieces(track, rails))
        return next((piece for piece, area in pieces if area.contains(point)), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.base))
            for track, name, rails in self._rows():
                is_over = _load(track) > track.length + 1e-6
                painter.setFont(theme.scaled_font(0.9, bold=True))
                painter.setPen(QColor(colours.danger if is_over else colours.text))
                text = painter.fontMetrics().elidedText(
                    track.name, Qt.TextElideMode.ElideMiddle, int(name.width())
                )
                painter.drawText(name, int(_VERTICALLY_CENTRED), text)
                middle, grey = round(rails.center().y()), QColor(colours.grip)
                for top in (middle - 3, middle + 2):
                    painter.fillRect(QRectF(rails.left(), top, rails.width(), 1), grey)
                painter.fillRect(QRectF(rails.right(), middle - 5, 2, 10), QColor(colours.muted))
                if track.is_closed:
                    painter.fillRect(
                        rails.adjusted(0, 1, 0, -1),
                        QBrush(QColor(colours.muted), Qt.BrushStyle.DiagCrossPattern),
                    )
                for piece, area in self._pieces(track, rails):
                    self._paint_piece(painter, piece, area)

    def _paint_piece(self, painter: QPainter, piece: Piece, area: QRectF) -> None:
        is_selected = piece.subject == self._document.selection
        painter.setPen(
            QPen(QColor(theme.current().accent), 2)
            if is_selected
            else QPen(theme.translucent(theme.INK, 0.45))
        )
        painter.setBrush(fill_colour(piece.colour, False))
        painter.drawRect(area)
        painter.setFont(theme.scaled_font(0.85))
        painter.setPen(QColor(theme.INK))
        for text in (piece.label, piece.label.partition(" ")[0]):
            if painter.fontMetrics().horizontalAdvance(text) + 4 <= area.width():
                painter.drawText(area, int(Qt.AlignmentFlag.AlignCenter), text)
                break

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if piece := self.piece_at(event.position()):
            self._document.select(piece.subject, reveal=True)

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        point = QPointF(event.pos())
        lines = [
            f"{p.label}: {number_text(p.length)} {self._unit}" for p in [self.piece_at(point)] if p
        ]
        for track, name, rails in self._rows():
            if name.united(rails).contains(point):
                room = (
                    ""
                    if self._document.scenario.length_unit != self._unit
                    else f" of {number_text(track.length)}"
                )
                lines.append(
                    f"{track.name}: {number_text(_load(track))}{room} {self._unit}"
                    + ", closed" * track.is_closed
                )
        QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
        return True


def _load(track: TrackState) -> float:
    return sum(piece.length for piece in track.pieces)
