"""Where everything on the chart is, in pixels. Pure: no Qt, and nothing is drawn."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from yardplanner.gui.gantt.contents import Contents
from yardplanner.planning.timeline import Bar, Lane, Shape, Timeline
from yardplanner.planning.verdict import Subject

_REACH = 5
"""Pixels by which a pointer may miss a mark that has no width."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


def bar_heights(lane: Lane, lane_height: float, low: Any, high: Any) -> tuple[Any, Any]:
    """Return the top within its lane, and the height, of one band or of an array of them."""
    margin = (
        min(3.5, lane_height / 10)
        if lane.walls
        else np.clip(0.1 * lane_height * (high - low), 1.5, 5.0)
    )
    inner = lane_height - 2 * margin
    return margin + low * inner, (high - low) * inner


class Geometry:
    """The contents at one zoom, size and scroll position. Pinned lanes lie at the bottom."""

    def __init__(
        self,
        contents: Contents,
        span: tuple[float, float],
        size: tuple[float, float],
        scroll: float = 0,
        line: float = 18,
        compact: bool = False,
    ) -> None:
        """`line` is the least height in which a label can be read. `compact` squeezes lanes."""
        self.contents, self.timeline = contents, contents.timeline
        (self.start, self.end), (self.width, self.height) = span, size
        self.compact, lanes = compact, self.timeline.lanes
        depths = [max(lane.depth, lane.lane.lines) for lane in contents.by_lane]
        pinned = {i: max(1.3, depths[i]) * line for i, lane in enumerate(lanes) if lane.pinned}
        self.fold = max(0.0, self.height - round(sum(pinned.values())))
        """Where the scrolling lanes end."""
        others = [i for i in range(len(lanes)) if i not in pinned]
        even = min(2.6 * line, self.fold / max(1, len(others)))
        heights = pinned | {i: max(even, depths[i] * line) for i in others}
        if any(lane.walls for lane in lanes):  # These heights are to scale, and stay so.
            stretch = min(max(self.fold / (line * sum(depths[i] for i in others)), 1), 1.8)
            heights |= {i: stretch * depths[i] * line for i in others}
        if compact:
            heights |= dict.fromkeys(others, max(even, 0.75 * line))
        self.overflow = max(0, round(sum(heights[i] for i in others) - self.fold))
        self.scroll = min(scroll, self.overflow)
        self._rows: dict[int, tuple[float, float]] = {}
        for indices, top in ((others, -self.scroll), (list(pinned), self.fold)):
            for index in indices:
                self._rows[index] = round(top), round(top + heights[index]) - round(top)
                top += heights[index]

    def x(self, position: float) -> float:
        return (position - self.start) * self.width / (self.end - self.start)

    def position(self, x: float) -> float:
        return self.start + x * (self.end - self.start) / max(1.0, self.width)

    def lane_box(self, key: str) -> Box:
        top, height = self._rows[self.contents.lane_index[key]]
        return Box(0, top, self.width, height)

    def visible_lanes(self, pinned: bool) -> Iterator[tuple[int, Lane, Box]]:
        for index, lane in enumerate(self.timeline.lanes):
            box = self.lane_box(lane.key)
            if lane.pinned == pinned and (pinned or -box.height < box.top < self.fold):
                yield index, lane, box

    def lane_at(self, y: float) -> Lane | None:
        lanes = self.visible_lanes(pinned=y >= self.fold)
        return next((lane for _, lane, box in lanes if box.top <= y < box.top + box.height), None)

    def bar_box(self, index: int) -> Box:
        bar = self.timeline.bars[index]
        lane_top, lane_height = self._rows[lane := self.contents.lane_index[bar.lane]]
        top, height = bar_heights(
            self.timeline.lanes[lane], lane_height, *self.contents.band(index)
        )
        left = self.x(bar.start)
        return Box(left, lane_top + float(top), self.x(bar.end) - left, float(height))

    def box_of(self, subject: Subject | None) -> Box | None:
        index = self.contents.bar_index.get(subject) if subject else None
        return None if index is None else self.bar_box(index)

    def bars_in(self, lanes: Sequence[int], left: float, right: float) -> list[int]:
        contents = self.contents
        inside = (contents.ends >= self.position(left)) & (contents.starts <= self.position(right))
        return np.flatnonzero(inside & np.isin(contents.lanes, lanes)).tolist()

    def bar_at(self, x: float, y: float) -> Bar | None:
        lane = self.lane_at(y)
        if lane is None:
            return None

        def miss(index: int) -> float:
            box = self.bar_box(index)
            across = max(box.left - x, x - box.right, 0)
            # Triangles hang in the upper half of their lane, and ticks stand in the lower.
            shape = self.timeline.bars[index].shape
            wrong_half = shape is not Shape.BAR and (y < box.middle) != (shape is Shape.TRIANGLE)
            return across + max(box.top - y, y - box.top - box.height, 0) + 3 * wrong_half

        near = self.bars_in([self.contents.lane_index[lane.key]], x - _REACH, x + _REACH)
        best = min(reversed(near), key=miss, default=None)
        return self.timeline.bars[best] if best is not None and miss(best) <= 2 * _REACH else None


def neighbour(timeline: Timeline, bar: Bar, across: int, along: int) -> Bar | None:
    """Return the bar that an arrow key leads to: next in the lane, or nearest in the next lane."""
    if along:
        row = sorted((b for b in timeline.bars if b.lane == bar.lane), key=lambda b: b.start)
        index = row.index(bar) + along
        return row[index] if 0 <= index < len(row) else None
    keys = [lane.key for lane in timeline.lanes][::across]
    for key in keys[keys.index(bar.lane) + 1 :]:
        if row := [other for other in timeline.bars if other.lane == key]:
            return min(row, key=lambda b: abs(b.start + b.end - bar.start - bar.end))
    return None
