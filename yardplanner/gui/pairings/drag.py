"""A line on its way from one unit to a unit on the other side."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt.dragging import effect_colour, outcome_text, paint_bubble
from yardplanner.gui.gantt.layers import outline
from yardplanner.gui.pairings.geometry import Geometry, PlacedUnit
from yardplanner.planning.assessment import Assessment, Edit, Effect
from yardplanner.planning.verdict import Subject


def partners(assessment: Assessment, geometry: Geometry, unit: PlacedUnit) -> dict[Subject, Edit]:
    """Return the units that this one could be paired with, each with the edit that does it."""
    others = (subject for subject, other in geometry.units.items() if other.side != unit.side)
    return {other: edit for other in others if (edit := assessment.pair(unit.unit.subject, other))}


class LineDrag:
    def __init__(self, assessment: Assessment, geometry: Geometry, unit: PlacedUnit) -> None:
        self._assessment, self._geometry, self._unit = assessment, geometry, unit
        self._partners = partners(assessment, geometry, unit)
        self.faded = {
            subject
            for subject, other in geometry.units.items()
            if other.side != unit.side and subject not in self._partners
        }
        self.edit: Edit | None = None
        self.effect = Effect(None)
        self._target: PlacedUnit | None = None
        self._pointer = QPointF()

    def follow(self, pointer: QPointF) -> None:
        """Anywhere in a train's row stands for its nearest unit that would do."""
        self._pointer, train = pointer, self._geometry.train_at(pointer.x(), pointer.y())
        units = (unit.subject for unit in (train.train.units if train else ()))
        target = min(
            (self._geometry.units[unit] for unit in units if unit in self._partners),
            key=lambda unit: max(unit.box.left - pointer.x(), pointer.x() - unit.box.right),
            default=None,
        )
        if target != self._target:
            self._target, self.edit = target, target and self._partners[target.unit.subject]
            effect = target and self._assessment.pair_effect(
                self._unit.unit.subject, target.unit.subject
            )
            self.effect = effect or Effect(None)

    def paint(self, painter: QPainter, area: QRectF) -> None:
        box = self._unit.box
        painter.setPen(QPen(QColor(theme.current().accent), 2.5))
        painter.drawLine(
            QPointF(box.left if self._unit.side else box.right, box.middle), self._pointer
        )
        if self._target and self.edit:
            outline(painter, self._target.box, area.width())
            text = f"{self.edit.label}\n{outcome_text(self._assessment, self.effect)}".strip()
            paint_bubble(painter, area, self._pointer, text, effect_colour(self.effect))
