"""A train drawn to scale against its limit, whose blocks and cars can be dragged."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from yardplanner.gui import theme
from yardplanner.gui.text import tooltip
from yardplanner.planning.consists import Block, CarGroup, Consist
from yardplanner.planning.palette import colour_of, paler
from yardplanner.planning.verdict import number_text
from yardplanner.tables.spelling import counted

NO_BLOCK = "no block"
_MARGIN = 12


@dataclass(frozen=True)
class Piece:
    """A block's name plate, or one of its groups."""

    area: QRectF
    block: Block
    group: CarGroup | None = None


class ConsistView(QWidget):
    reordered = Signal(list)
    cars_moved = Signal(object, str)
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.consist = Consist((), False, 0, "", "")
        self.current: str | None = None
        self._held: Piece | None = None
        self._pressed = QPointF()
        self._pointer: QPointF | None = None
        self.setMinimumSize(320, round(7.5 * self.fontMetrics().height()))
        self.setMouseTracking(True)

    def show_consist(self, consist: Consist) -> None:
        self.consist, self._held, self._pointer = consist, None, None
        self.update()

    @property
    def _scale(self) -> float:
        consist = self.consist
        empty = sum(not block.groups for block in consist.blocks)
        room = max(60, self.width() - 2 * _MARGIN - empty * self._empty_width)
        return room / (max(consist.limit, consist.length) or 1)

    @property
    def _empty_width(self) -> float:
        return 9 * self.fontMetrics().averageCharWidth()

    def pieces(self) -> list[Piece]:
        """Lay the blocks out. One with no cars has no length, and gets a fixed width."""
        line, left, pieces = self.fontMetrics().height(), float(_MARGIN), []
        for block in self.consist.blocks:
            width = block.length * self._scale or self._empty_width
            pieces.append(Piece(QRectF(left, 1.7 * line, width, 1.7 * line), block))
            for group in block.groups:
                pieces.append(
                    Piece(
                        QRectF(left, 3.7 * line, group.length * self._scale, 1.5 * line),
                        block,
                        group,
                    )
                )
                left += group.length * self._scale
            left += 0 if block.groups else width
        return pieces

    def _piece_at(self, point: QPointF) -> Piece | None:
        return next((piece for piece in self.pieces() if piece.area.contains(point)), None)

    def _plates(self) -> list[Piece]:
        return [piece for piece in self.pieces() if piece.group is None]

    def _order_at(self, held: Block, x: float) -> list[str]:
        """The held block takes the place of the one under the pointer."""
        plates = self._plates()
        names = [plate.block.name for plate in plates if plate.block.name != held.name]
        names.insert(sum(plate.area.right() < x for plate in plates), held.name)
        return names

    def _block_at(self, x: float) -> Piece | None:
        return next((p for p in self._plates() if p.area.left() <= x <= p.area.right()), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (
            piece := self._piece_at(event.position())
        ):
            self._held, self._pressed = piece, event.position()
            self.picked.emit(piece)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self._held or self._piece_at(event.position())
        self.setCursor(Qt.CursorShape.OpenHandCursor if over else Qt.CursorShape.ArrowCursor)
        if self._held and (self._pointer or abs(event.position().x() - self._pressed.x()) > 4):
            self._pointer = event.position()
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, pointer, self._held, self._pointer = self._held, self._pointer, None, None
        self.update()
        if held is None or pointer is None:
            return
        if held.group is None:
            order = self._order_at(held.block, pointer.x())
            if order != [block.name for block in self.consist.blocks]:
                self.reordered.emit(order)
        elif (target := self._block_at(pointer.x())) and target.block.name != held.block.name:
            self.cars_moved.emit({held.group.name: held.group.cars}, target.block.name)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(
                event.globalPos(), tooltip(self._describe(QPointF(event.pos()))), self
            )
            return True
        return super().event(event)

    def _describe(self, point: QPointF) -> str:
        piece = self._piece_at(point)
        if piece is None:
            return ""
        part = piece.group or piece.block
        size = f"{counted(part.cars, 'car')}, {number_text(part.length)} {self.consist.unit}"
        if piece.group:
            return f"{piece.group.name}: {size}\n{piece.group.detail}\nDrag it to another block."
        return f"{part.name or NO_BLOCK}: {size}\nDrag it to change the order."

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(theme.current().base))
            self._paint_track(painter)
            for piece in self.pieces():
                self._paint_piece(painter, piece, piece.area)
            if self._held and self._pointer:
                if target := self._block_at(self._pointer.x()):
                    painter.setPen(QPen(QColor(theme.current().accent), 2, Qt.PenStyle.DashLine))
                    painter.setBrush(Qt.BrushStyle.NoBrush)
                    painter.drawRoundedRect(
                        target.area.adjusted(0, -3, 0, 1.3 * target.area.height()), 4, 4
                    )
                painter.setOpacity(0.85)
                self._paint_piece(
                    painter,
                    self._held,
                    self._held.area.translated(self._pointer.x() - self._pressed.x(), -6),
                )

    def _paint_track(self, painter: QPainter) -> None:
        consist, colours, line = self.consist, theme.current(), self.fontMetrics().height()
        empty = sum(not block.groups for block in consist.blocks) * self._empty_width
        rail, end = 5.45 * line, _MARGIN + consist.limit * self._scale + empty
        spare = consist.limit - consist.length
        painter.setPen(QPen(QColor(colours.muted), 2))
        painter.drawLine(QPointF(_MARGIN, rail), QPointF(end, rail))
        painter.setPen(QPen(QColor(colours.danger if spare < -1e-6 else colours.text), 3))
        painter.drawLine(QPointF(end, rail + 4), QPointF(end, 3.5 * line))
        below = QRectF(_MARGIN, rail + 5, self.width() - 2 * _MARGIN, 1.2 * line)
        verdict = "too long" if spare < -1e-6 else "to spare"
        state = f"{number_text(abs(spare))} {consist.unit} {verdict}"
        limit = f"{consist.limit_label}, {number_text(consist.limit)} {consist.unit}: {state}"
        painter.drawText(below, int(Qt.AlignmentFlag.AlignRight), limit)
        painter.setPen(QColor(colours.text))
        cars = counted(sum(block.cars for block in consist.blocks), "car")
        painter.drawText(below, f"{cars}, {number_text(consist.length)} {consist.unit}")
        painter.setPen(QColor(colours.muted))
        hint = "Built from left to right." if consist.ordered else "Built in any order."
        painter.drawText(
            QRectF(_MARGIN, 0.35 * line, self.width(), 1.2 * line),
            f"{hint} Drag a block, or its cars.",
        )

    def _paint_piece(self, painter: QPainter, piece: Piece, area: QRectF) -> None:
        colour, chosen = colour_of(piece.block.colour), piece.block.name == self.current
        painter.setPen(QPen(theme.translucent(theme.INK, 0.55), 1))
        if piece.group:
            painter.setBrush(QColor(paler(colour, 0.3)))
            cars = piece.group.cars if area.width() > 5 * piece.group.cars else 1
            for car in range(cars):
                body = QRectF(
                    area.left() + car * area.width() / cars,
                    area.top(),
                    area.width() / cars,
                    area.height(),
                )
                painter.drawRoundedRect(body.adjusted(0.8, 0, -0.8, -2), 2, 2)
                for share in (0.25, 0.75) if body.width() > 14 else ():
                    painter.drawEllipse(
                        QPointF(body.left() + share * body.width(), body.bottom()), 2.2, 2.2
                    )
            return
        if chosen:
            painter.setPen(QPen(QColor(theme.current().accent), 2.5))
        painter.setBrush(QColor(colour if piece.block.groups else paler(colour)))
        painter.drawRoundedRect(area.adjusted(1, 0, -1, 0), 4, 4)
        painter.setPen(QColor(theme.INK))
        name = self.fontMetrics().elidedText(
            piece.block.name or NO_BLOCK, Qt.TextElideMode.ElideRight, int(area.width() - 6)
        )
        painter.drawText(area, int(Qt.AlignmentFlag.AlignCenter), name)
