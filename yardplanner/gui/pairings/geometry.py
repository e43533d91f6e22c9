"""Where the trains, units and lines of the pairing view are, in pixels. Pure."""

import math
from typing import NamedTuple

from yardplanner.gui.gantt.geometry import Box
from yardplanner.planning.pairings import PairedTrain, PairedUnit, Pairings, Tie
from yardplanner.planning.verdict import Subject

Point = tuple[float, float]

MARGIN = 10
_COUPLING = 3
_REACH = 5
_CURVE_STEPS = 20


class PlacedTrain(NamedTuple):
    train: PairedTrain
    side: int
    """0 for arriving, 1 for departing."""
    row: Box
    caption: Box


class PlacedUnit(NamedTuple):
    unit: PairedUnit
    side: int
    box: Box
    is_front: bool


class Line(NamedTuple):
    tie: Tie
    points: list[Point]
    """From under its arriving units, across the middle, to under its departing ones."""
    rails: list[tuple[Point, Point]]
    """The parts that lie under its own units."""


class Geometry:
    def __init__(self, pairings: Pairings, width: float, line: float, only: str = "") -> None:
        """`line` is the height of a line of text. With `only`, just the trains with that type."""
        sides = [
            [t for t in trains if not only or any(unit.type == only for unit in t.units)]
            for trains in (pairings.arriving, pairings.departing)
        ]
        self.row_height = pitch = round(1.65 * line)
        self.height = 2 * MARGIN + pitch * max(map(len, sides))
        caption = min(10 * line, 0.2 * width)
        trains = [train for side in sides for train in side]
        longest = max((unit.length for train in trains for unit in train.units), default=1)
        widths = {
            unit: line * (2.4 + 2.2 * unit.length / longest)
            for train in trains
            for unit in train.units
        }
        widest = max((sum(widths[unit] for unit in train.units) for train in trains), default=1)
        room = max(40.0, min(0.41 * width - caption - MARGIN, widest))
        self._widths = {unit: share * room / widest for unit, share in widths.items()}
        self._edges = (MARGIN + caption + room, width - MARGIN - caption - room)
        self.trains: list[PlacedTrain] = []
        self.units: dict[Subject, PlacedUnit] = {}
        for side, shown in enumerate(sides):
            for index, train in enumerate(shown):
                top, edge = MARGIN + index * pitch, self._edges[side]
                row = Box(edge * side, top, width - edge if side else edge, pitch)
                text = Box(width - MARGIN - caption if side else MARGIN, top, caption, line + 4)
                self.trains.append(PlacedTrain(train, side, row, text))
                self._place_units(train, side, top, line)
        self.tie_of = {unit: tie for tie in pairings.ties for unit in (*tie.sources, *tie.targets)}
        self.lines = [drawn for tie in pairings.ties if (drawn := self._line(tie)).points]

    def _place_units(self, train: PairedTrain, side: int, top: float, line: float) -> None:
        left = self._edges[side] - (0 if side else sum(self._widths[u] for u in train.units))
        for index, unit in enumerate(train.units):
            box = Box(left, top + 2, max(2, self._widths[unit] - _COUPLING), line)
            self.units[unit.subject] = PlacedUnit(unit, side, box, index == 0)
            left += self._widths[unit]

    def _rail(self, units: tuple[Subject, ...], side: int) -> tuple[Point, Point] | None:
        """Units further from the middle get a lower rail, so that it passes under the others."""
        if not units or units[0] not in self.units:
            return None
        first, last = self.units[units[0]].box, self.units[units[-1]].box
        gap = first.left - self._edges[1] if side else self._edges[0] - last.right - _COUPLING
        inner = (self._edges[0] - MARGIN) / 4
        y = first.top + first.height + 3.5 + (0 if gap < 1 else 3 if gap < inner else 5.5)
        return (first.left + 1, y), (last.right - 1, y)

    def _line(self, tie: Tie) -> Line:
        source, target = self._rail(tie.sources, 0), self._rail(tie.targets, 1)
        points: list[Point] = []
        if source and target:
            (left, right), top, bottom = self._edges, source[0][1], target[0][1]
            for step in range(_CURVE_STEPS + 1):
                share = step / _CURVE_STEPS
                rise = (1 - math.cos(math.pi * share)) / 2
                points.append((left + share * (right - left), top + rise * (bottom - top)))
            points = [source[0], *points, target[1]]
        elif source and tie.note:
            points = [source[0], (self._edges[0] + 8, source[0][1])]
        elif target and tie.note:
            points = [(self._edges[1] - 8, target[0][1]), target[1]]
        return Line(tie, points, [rail for rail in (source, target) if rail])

    def unit_at(self, x: float, y: float) -> PlacedUnit | None:
        train = self.train_at(x, y)
        units = (self.units[unit.subject] for unit in train.train.units) if train else ()
        return next((u for u in units if u.box.left <= x <= u.box.right + _COUPLING), None)

    def train_at(self, x: float, y: float) -> PlacedTrain | None:
        rows = (t for t in self.trains if t.row.top <= y < t.row.top + t.row.height)
        return next((train for train in rows if train.row.left <= x <= train.row.right), None)

    def line_at(self, x: float, y: float, favoured: Subject | None = None) -> Line | None:
        """Return the nearest line in the middle, or the favoured one if that is near too."""

        def miss(line: Line) -> float:
            pieces = zip(line.points, line.points[1:], strict=False)
            near = (
                _distance((x, y), a, b) for a, b in pieces if a[0] - _REACH <= x <= b[0] + _REACH
            )
            return min(near, default=math.inf)

        misses = [(m, line) for line in self.lines if (m := miss(line)) <= _REACH]
        if not misses or not self._edges[0] <= x <= self._edges[1]:
            return None
        return min(misses, key=lambda pair: (pair[1].tie.subject != favoured, pair[0]))[1]


def _distance(point: Point, start: Point, end: Point) -> float:
    across, down = end[0] - start[0], end[1] - start[1]
    along = (point[0] - start[0]) * across + (point[1] - start[1]) * down
    share = min(1.0, max(0.0, along / (across**2 + down**2 or 1)))
    return math.dist(point, (start[0] + share * across, start[1] + share * down))
