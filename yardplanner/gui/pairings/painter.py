"""Drawing the pairing view."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt.layers import paint_sign
from yardplanner.gui.pairings.geometry import Geometry, Line, PlacedTrain, PlacedUnit
from yardplanner.planning.palette import colour_of
from yardplanner.planning.timeline import Mark
from yardplanner.planning.verdict import Subject

_MIDDLE = Qt.AlignmentFlag.AlignVCenter


def paint_trains(
    painter: QPainter,
    geometry: Geometry,
    area: QRectF,
    selection: Subject | None,
    faded: Collection[Subject],
) -> None:
    for placed in geometry.trains:
        if area.intersects(QRectF(*placed.row)):
            _paint_caption(painter, placed, placed.train.subject == selection)
            for unit in placed.train.units:
                painter.setOpacity(0.22 if unit.subject in faded else 1)
                is_selected = geometry.tie_of[unit.subject].subject == selection
                _paint_unit(painter, geometry.units[unit.subject], is_selected)
            painter.setOpacity(1)


def _paint_caption(painter: QPainter, placed: PlacedTrain, is_selected: bool) -> None:
    colours, area, train = theme.current(), QRectF(*placed.caption), placed.train
    if is_selected:
        painter.fillRect(QRectF(*placed.row), QColor(colours.tint))
    area.adjust(6 * placed.side, 0, -6, 0)
    painter.setFont(theme.scaled_font(0.9))
    painter.setPen(QColor(colours.muted))
    painter.drawText(area, int(_MIDDLE | Qt.AlignmentFlag.AlignRight), train.detail)
    room = int(area.width()) - painter.fontMetrics().horizontalAdvance(train.detail) - 4
    painter.setFont(theme.scaled_font(0.95, bold=True))
    painter.setPen(QColor(colours.text))
    name = painter.fontMetrics().elidedText(train.subject.name, Qt.TextElideMode.ElideMiddle, room)
    painter.drawText(area, int(_MIDDLE), name)


def _paint_unit(painter: QPainter, placed: PlacedUnit, is_selected: bool) -> None:
    """The front unit has a sloping nose."""
    body = QRectF(*placed.box).adjusted(0.5, 0.5, -0.5, -1.5)
    nose = min(body.width() / 3, 0.6 * body.height() if placed.is_front else 2)
    outline = QPainterPath(body.bottomLeft())
    outline.lineTo(body.left(), body.top() + nose)
    outline.quadTo(body.topLeft() + QPointF(nose / 3, 0), body.topLeft() + QPointF(nose, 0))
    outline.lineTo(body.topRight())
    outline.lineTo(body.bottomRight())
    outline.closeSubpath()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.current().muted))
    for x in (body.left() + 6, body.right() - 6) if body.width() > 18 else ():
        painter.drawEllipse(QPointF(x, body.bottom() + 0.5), 2.6, 2.6)
    accent = QPen(QColor(theme.current().accent), 2.5)
    painter.setPen(accent if is_selected else QPen(theme.translucent(theme.INK, 0.55), 1))
    painter.setBrush(QColor(colour_of(placed.unit.colour)))
    painter.drawPath(outline)
    painter.setPen(QColor(theme.INK))
    painter.setFont(theme.scaled_font(0.8))
    metrics = painter.fontMetrics()
    text = metrics.elidedText(placed.unit.type, Qt.TextElideMode.ElideMiddle, int(body.width()) - 2)
    painter.drawText(
        body,
        int(Qt.AlignmentFlag.AlignCenter),
        text if len(text) > 2 or text == placed.unit.type else "",
    )


def paint_lines(
    painter: QPainter, geometry: Geometry, area: QRectF, strong: Collection[Subject]
) -> None:
    """Draw every line that reaches the area; those of the strong ties last."""
    for line in sorted(geometry.lines, key=lambda line: line.tie.subject in strong):
        top, bottom = sorted((line.points[0][1], line.points[-1][1]))
        if top < area.bottom() + 10 and bottom > area.top() - 10:
            _paint_line(painter, geometry, line, line.tie.subject in strong, bool(strong))


def _paint_line(
    painter: QPainter, geometry: Geometry, line: Line, is_strong: bool, others_are: bool
) -> None:
    colours, tie = theme.current(), line.tie
    colour = _colour(geometry, line)
    if is_strong:
        colour = QColor(colours.accent)
    elif others_are and not tie.marks:
        colour.setAlphaF(0.4)
    style = Qt.PenStyle.DashLine if Mark.CONFLICT in tie.marks else Qt.PenStyle.SolidLine
    painter.setPen(QPen(colour, 2.6 if is_strong or tie.marks else 1.4, style))
    painter.drawPolyline([QPointF(*point) for point in line.points])
    painter.setPen(QPen(colour, 2.6))
    for start, end in line.rails:
        painter.drawLine(QPointF(*start), QPointF(*end))
    if tie.note:
        x, y = line.points[-1 if tie.sources else 0]
        painter.setFont(theme.scaled_font(0.85, bold=True))
        width, height = (
            painter.fontMetrics().horizontalAdvance(tie.note) + 6,
            geometry.row_height / 2,
        )
        label = QRectF(x if tie.sources else x - width, y - height / 2, width, height)
        painter.fillRect(label, QColor(colours.base))
        painter.setPen(QColor(colours.muted if tie.sources else colours.danger))
        painter.drawText(label.adjusted(0, -4, 0, 4), int(Qt.AlignmentFlag.AlignCenter), tie.note)
    elif tie.marks:
        for x, y in (line.points[1], line.points[-2]):
            paint_sign(painter, QPointF(x + (9 if x == line.points[1][0] else -9), y), tie.marks)


def _colour(geometry: Geometry, line: Line) -> QColor:
    colours, tie = theme.current(), line.tie
    if Mark.CONFLICT in tie.marks or not tie.sources:
        return QColor(colours.danger)
    if tie.marks:
        return QColor(colours.text)
    return QColor(colour_of(geometry.units[tie.sources[0]].unit.colour)).darker(115)
