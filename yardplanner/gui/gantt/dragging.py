"""A bar on its way to another place, with the effect of dropping it there."""

import math
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen

from yardplanner.gui import theme
from yardplanner.gui.gantt.bar_painter import BarPainter
from yardplanner.gui.gantt.geometry import Box, Geometry
from yardplanner.gui.gantt.layers import outline, sections
from yardplanner.gui.text import effect_text
from yardplanner.planning.assessment import Assessment, Edit, Effect, Place
from yardplanner.planning.timeline import Bar, Drag
from yardplanner.planning.verdict import signed_text

_MOST_SLOTS = 60


def effect_colour(effect: Effect) -> str:
    colours = theme.current()
    if effect.barrier:
        return colours.danger
    return colours.warning if effect.change is None or effect.change > 0 else colours.good


def outcome_text(assessment: Assessment, effect: Effect) -> str:
    if effect.change is None:
        return effect.reason
    objective = assessment.verdict.objective
    parts = (signed_text(effect.change), objective.unit, objective.label.lower())
    return " ".join(filter(None, parts))


class BarDrag:
    def __init__(self, assessment: Assessment, bar: Bar, grabbed_at: float) -> None:
        self.assessment, self.bar, self._grabbed_at = assessment, bar, grabbed_at
        self.effects: dict[str, Effect] = {}
        self.edit: Edit | None = None
        self._place = Place(bar.lane, bar.start if Drag.TIME in bar.drag else None)
        self._home = self._place
        self._pointer = QPointF()

    def follow(self, geometry: Geometry, pointer: QPointF) -> None:
        bar, self._pointer, start = self.bar, pointer, None
        if Drag.TIME in bar.drag:
            step = geometry.timeline.step
            start = (
                bar.start + round((geometry.position(pointer.x()) - self._grabbed_at) / step) * step
            )
        if not self.effects or start != self._place.start:
            lanes = (
                [lane.key for lane in geometry.timeline.lanes]
                if Drag.LANE in bar.drag
                else [bar.lane]
            )
            effects = {
                lane: self.assessment.effect(bar.subject, Place(lane, start)) for lane in lanes
            }
            self.effects = {lane: effect for lane, effect in effects.items() if effect}
        lane = geometry.lane_at(pointer.y()) if Drag.LANE in bar.drag else None
        self._place = Place(lane.key if lane else bar.lane, start)
        self.edit = (
            None if self._place == self._home else self.assessment.move(bar.subject, self._place)
        )

    @property
    def is_refused(self) -> bool:
        return self.edit is None and self._place != self._home

    def lane_notes(self) -> dict[str, tuple[str, str]]:
        others = {k: e for k, e in self.effects.items() if k != self.bar.lane and effect_text(e)}
        return {
            lane: (effect_text(effect), effect_colour(effect)) for lane, effect in others.items()
        }

    def paint(self, painter: QPainter, geometry: Geometry) -> None:
        bar = self.bar
        self._paint_effects(painter, geometry)
        if self.edit is None:
            return
        row = geometry.lane_box(self._place.lane)
        start = bar.start if self._place.start is None else self._place.start
        left, right = geometry.x(start), geometry.x(start + bar.end - bar.start)
        left = min(geometry.x(bar.start), right) if Drag.END in bar.drag else left
        own = geometry.box_of(bar.subject) if bar.band else None
        height = min(row.height - 4, own.height if own else row.height)
        ghost = Box(left, row.middle - height / 2, right - left, height)
        painter.setOpacity(0.92)
        BarPainter(painter, geometry.width).draw(bar, ghost)
        painter.setOpacity(1)
        outline(painter, ghost, geometry.width)
        effect = self.effects.get(self._place.lane) or Effect(None)
        paint_bubble(
            painter,
            QRectF(0, 0, geometry.width, geometry.height),
            self._pointer,
            f"{self.edit.label}\n{outcome_text(self.assessment, effect)}".strip(),
            effect_colour(effect),
        )

    def _paint_effects(self, painter: QPainter, geometry: Geometry) -> None:
        most = max((effect.change or 0 for effect in self.effects.values()), default=0)
        for lanes in sections(painter, geometry):
            for _, lane, box in lanes:
                if lane.key in self.effects and lane.key != self.bar.lane:
                    self._tint(painter, QRectF(*box), self.effects[lane.key], most)

    def _tint(self, painter: QPainter, row: QRectF, effect: Effect, most: float) -> None:
        """Hatch a row that is barred; else the dearer it is, the deeper its amber."""
        colours = theme.current()
        veil = 0.55 if effect.barrier else 0.2  # Any more, and names fade out in the dark theme.
        painter.fillRect(row, theme.translucent(colours.base, veil))
        if effect.barrier:
            hatch = QBrush(theme.translucent(colours.danger, 0.3), Qt.BrushStyle.FDiagPattern)
            painter.fillRect(row, hatch)
        elif effect.change is not None and effect.change > 0:
            share = effect.change / most
            painter.fillRect(row, theme.translucent("#FFB000", 0.05 + 0.3 * share))
        elif effect.word:
            painter.fillRect(row, theme.translucent("#FFB000", 0.2))
        elif effect.change is not None:
            painter.fillRect(row, theme.translucent("#00B388", 0.28))


class SlotDrag(BarDrag):
    """On a chart of slots every place in view shows its own effect."""

    def __init__(self, assessment: Assessment, bar: Bar, grabbed_at: float) -> None:
        super().__init__(assessment, bar, grabbed_at)
        self._effect = cache(lambda lane, slot: assessment.effect(bar.subject, Place(lane, slot)))

    def follow(self, geometry: Geometry, pointer: QPointF) -> None:
        self._grabbed_at = geometry.position(pointer.x()) % 1 + math.floor(self.bar.start)
        super().follow(geometry, pointer)

    def lane_notes(self) -> dict[str, tuple[str, str]]:
        return {}

    def _paint_effects(self, painter: QPainter, geometry: Geometry) -> None:
        slots = range(max(0, math.floor(geometry.start)), math.ceil(geometry.end))[:_MOST_SLOTS]
        home, width = (self.bar.lane, math.floor(self.bar.start)), geometry.x(1) - geometry.x(0)
        places = [
            (QRectF(geometry.x(slot), box.top, width, box.height), effect)
            for _, lane, box in geometry.visible_lanes(pinned=False)
            for slot in slots
            if (lane.key, slot) != home and (effect := self._effect(lane.key, slot))
        ]
        most = max((effect.change or 0 for _, effect in places), default=0)
        painter.setFont(theme.scaled_font(0.85, bold=True))
        for area, effect in places:
            self._tint(painter, area, effect, most)
            if painter.fontMetrics().horizontalAdvance(text := effect_text(effect)) < width - 8:
                corner = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
                place = painter.boundingRect(area.adjusted(0, 0, -7, -3), corner, text)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.current().base))
                painter.drawRoundedRect(place.adjusted(-3, 0, 3, 0), 3, 3)
                painter.setPen(QColor(effect_colour(effect)))
                painter.drawText(place, corner, text)


class PairDrag:
    """A line drawn from one bar to another, which locks the two as a pair."""

    def __init__(self, assessment: Assessment, bar: Bar) -> None:
        self.assessment, self.bar = assessment, bar
        self.edit: Edit | None = None
        self._other: Bar | None = None
        self._effect: Effect | None = None
        self._pointer = QPointF()

    def follow(self, geometry: Geometry, pointer: QPointF) -> None:
        self._pointer, other = pointer, geometry.bar_at(pointer.x(), pointer.y())
        if other is self._other:
            return
        self._other = other
        self._effect = (
            self.assessment.pair_effect(self.bar.subject, other.subject) if other else None
        )
        self.edit = (
            self.assessment.pair(self.bar.subject, self._other.subject) if self._other else None
        )

    def lane_notes(self) -> dict[str, tuple[str, str]]:
        return {}

    def paint(self, painter: QPainter, geometry: Geometry) -> None:
        accent = theme.current().accent
        if box := geometry.box_of(self.bar.subject):
            painter.setPen(QPen(QColor(accent), 2))
            painter.drawLine(
                QPointF(min(max(self._pointer.x(), box.left), box.right), box.middle), self._pointer
            )
        if self.edit and self._other:
            outline(
                painter, geometry.bar_box(geometry.timeline.bars.index(self._other)), geometry.width
            )
            effect = self._effect
            text = (
                f"{self.edit.label}\n{outcome_text(self.assessment, effect)}"
                if effect
                else self.edit.label
            )
            area = QRectF(0, 0, geometry.width, geometry.height)
            paint_bubble(
                painter, area, self._pointer, text, effect_colour(effect) if effect else accent
            )


def paint_bubble(
    painter: QPainter, within: QRectF, pointer: QPointF, text: str, colour: str
) -> None:
    colours, flags = theme.current(), int(Qt.TextFlag.TextWordWrap)
    painter.setFont(theme.scaled_font())
    area = QFontMetricsF(painter.font()).boundingRect(QRectF(0, 0, 360, 400), flags, text)
    above = pointer.y() - area.height() - 26
    left = max(10.0, min(pointer.x() + 16, within.right() - area.width() - 12))
    area.moveTo(
        left,
        min(above, within.bottom() - area.height() - 8)
        if above > within.top() + 8
        else max(within.top() + 8, pointer.y() + 26),
    )
    painter.setPen(QPen(QColor(colour), 1.5))
    painter.setBrush(QColor(colours.base))
    painter.drawRoundedRect(area.adjusted(-8, -5, 8, 5), 5, 5)
    painter.setPen(QColor(colours.text))
    painter.drawText(area.adjusted(0, 0, 2, 2), flags, text)
