"""The selected bar's flows on a chart of slots: arrows, each with its amount."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt.geometry import Box
from yardplanner.gui.gantt.layers import Picture
from yardplanner.planning.timeline import Link, Mark
from yardplanner.planning.verdict import Subject

_HEAD = 8


def paint_flows(painter: QPainter, picture: Picture) -> None:
    """Bars with no part in the flows are veiled, so that the arrows can be followed."""
    geometry, links, colours = picture.geometry, picture.selection_links, theme.current()
    boxes = {s: box for k in links for s in (k.source, k.target) if (box := geometry.box_of(s))}
    if not boxes:
        return
    veil = QPainterPath()
    veil.addRect(QRectF(0, 0, geometry.width, geometry.height))
    for box in set(boxes.values()):
        veil.addRect(QRectF(*box).adjusted(-1, -1, 1, 1))
    painter.fillPath(veil, theme.translucent(colours.base, 0.68))
    arrows = [_arrow(link, boxes, link.source == picture.selection) for link in links]
    for link, (curve, _) in zip(links, arrows, strict=True):
        _paint_arrow(painter, link, curve)
    painter.setFont(theme.scaled_font(0.85, bold=True))
    for link, (_, centre) in zip(links, arrows, strict=True):
        _paint_amount(painter, link, centre)


def _arrow(
    link: Link, boxes: dict[Subject, Box], is_outgoing: bool
) -> tuple[QPainterPath, QPointF]:
    """Return the arrow, and where its amount stands: on the other bar, where they do not crowd."""
    own, other = (boxes[link.source], boxes[link.target])[:: 1 if is_outgoing else -1]
    side = -1 if is_outgoing else 1
    amount = QPointF(other.left + 0.66 * other.width, other.middle + side * 0.28 * other.height)
    home = QPointF(own.left + 0.66 * own.width, own.middle)
    straight = QLineF(home, amount)
    bow = straight.normalVector()
    bow.setLength(side * min(0.22 * straight.length(), 45))
    bend = straight.center() + bow.p2() - bow.p1()
    near, far = QLineF(home, bend), QLineF(amount, bend)
    near.setLength(min(own.height, own.width) / 3)
    far.setLength(11)
    start, end = (near.p2(), far.p2()) if is_outgoing else (far.p2(), near.p2())
    curve = QPainterPath(start)
    curve.quadTo(bend, end)
    return curve, amount


def _colour(link: Link) -> QColor:
    colours = theme.current()
    if Mark.CONFLICT in link.marks:
        return QColor(colours.warning)
    return QColor(colours.accent if Mark.PROPOSED in link.marks else colours.good)


def _paint_arrow(painter: QPainter, link: Link, curve: QPainterPath) -> None:
    style = Qt.PenStyle.DashLine if Mark.PROPOSED in link.marks else Qt.PenStyle.SolidLine
    painter.strokePath(curve, QPen(_colour(link), 1.8, style))
    tip, angle = curve.currentPosition(), curve.angleAtPercent(0.97)
    wings = (QLineF.fromPolar(_HEAD, angle + turn).translated(tip).p2() for turn in (155, 205))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_colour(link))
    painter.drawPolygon([tip, *wings])


def _paint_amount(painter: QPainter, link: Link, centre: QPointF) -> None:
    metrics = painter.fontMetrics()
    pill = QRectF(0, 0, math.ceil(metrics.horizontalAdvance(link.label)) + 9, metrics.height())
    pill.moveCenter(centre)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_colour(link))
    painter.drawRoundedRect(pill, pill.height() / 2, pill.height() / 2)
    painter.setPen(QColor(theme.current().base))
    painter.drawText(pill, int(Qt.AlignmentFlag.AlignCenter), link.label)
