"""A timeline arranged for fast drawing and lookup. Pure, and the same at every zoom and size."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplanner.planning.palette import colour_of
from yardplanner.planning.timeline import (
    Bar,
    Fill,
    Lane,
    Link,
    Shape,
    Steps,
    Timeline,
    Zone,
)
from yardplanner.planning.verdict import Subject

Floats = NDArray[np.float64]
Band = tuple[float, float]


class Look(NamedTuple):
    layer: int
    """How many bars in a row it is drawn over."""
    colour: tuple[int | None, bool]
    """Its main colour, and whether that is pale."""
    is_all: bool
    """Whether that colour and the label are all there is to it."""


def stack(bars: Sequence[Bar]) -> list[tuple[int, int]]:
    """Give each bar of one lane its level, and the number of levels among the bars it touches."""
    levels = [(0, 1)] * len(bars)
    cluster: dict[int, int] = {}
    ends: list[float] = []

    def close() -> None:
        for member, level in cluster.items():
            levels[member] = level, len(ends)
        cluster.clear()
        ends.clear()

    for index in sorted(range(len(bars)), key=lambda i: bars[i].start):
        bar = bars[index]
        if ends and max(ends) <= bar.start:
            close()
        cluster[index] = next((i for i, end in enumerate(ends) if end <= bar.start), len(ends))
        ends[cluster[index] : cluster[index] + 1] = [bar.end]
    close()
    return levels


def step_arrays(steps: Steps) -> tuple[Floats, Floats]:
    """Return the times, and the levels with the 0 that comes before the first."""
    return np.array([time for time, _ in steps], float), np.array(
        [0, *(level for _, level in steps)], float
    )


@dataclass
class LaneContents:
    """Equal contents look the same, so that a lane that an edit left alone is not painted again."""

    lane: Lane
    bars: list[Bar] = field(default_factory=list)
    """In the order of their starts."""
    zones: list[Zone] = field(default_factory=list)
    joins: list[tuple[float, float]] = field(default_factory=list)
    """The plain links within the lane."""

    @cached_property
    def _stacking(self) -> tuple[int, list[Band]]:
        stacked = [
            i for i, bar in enumerate(self.bars) if bar.shape is Shape.BAR and bar.band is None
        ]
        levels = stack([self.bars[index] for index in stacked])
        depth = min(3 if self.lane.pinned else 2, max((count for _, count in levels), default=1))
        bands = [bar.band or (0.0, 1.0) for bar in self.bars]
        for index, (level, count) in zip(stacked, levels, strict=True):
            bands[index] = level / max(count, depth), (level + 1) / max(count, depth)
        return depth, bands

    @property
    def depth(self) -> int:
        """How many lines high the lane is. Deeper stacks than that get thinner bars."""
        return self._stacking[0]

    @property
    def bands(self) -> list[Band]:
        return self._stacking[1]

    @cached_property
    def arrays(self) -> Floats:
        """The bars' starts and ends, and the tops and bottoms of their bands."""
        rows = [
            (bar.start, bar.end, *band) for bar, band in zip(self.bars, self.bands, strict=True)
        ]
        return np.array(rows, float).reshape(-1, 4).T

    @cached_property
    def looks(self) -> list[Look | None]:
        """None for a bar that has marks, or a shape of its own."""
        found, layer, before = list[Look | None](), 0, None
        for bar in self.bars:
            covers = before and bar.band and not self.lane.pinned and bar.start < before.end
            layer, before = layer + 1 if covers else 0, bar
            if bar.marks or bar.shape is not Shape.BAR or not bar.segments:
                found.append(None)
                continue
            first, *others = bar.segments
            is_all = not (
                others or bar.badge or first.label or any(bar.ends) or first.fill is Fill.HATCHED
            )
            found.append(Look(layer, (first.colour, first.fill is not Fill.SOLID), is_all))
        return found

    @cached_property
    def pixels(self) -> NDArray[np.uint32]:
        """Each bar's main colour as ARGB; 0 for one that is always drawn in full."""
        colours = (colour_of(look.colour[0]) if look else None for look in self.looks)
        return np.array(
            [int(f"FF{colour[1:]}", 16) if colour else 0 for colour in colours], np.uint32
        )

    @cached_property
    def subjects(self) -> frozenset[Subject]:
        return frozenset(bar.subject for bar in self.bars)

    @cached_property
    def fill(self) -> tuple[Floats, Floats]:
        return step_arrays(self.lane.fill)


class Contents:
    def __init__(self, timeline: Timeline) -> None:
        self.timeline, bars = timeline, timeline.bars
        self.lane_index = {lane.key: index for index, lane in enumerate(timeline.lanes)}
        self.bar_index = {bar.subject: index for index, bar in reversed(list(enumerate(bars)))}
        self.bars_of: dict[Subject, list[int]] = {}
        for index, bar in enumerate(bars):
            self.bars_of.setdefault(bar.subject, []).append(index)
        self.starts = np.array([bar.start for bar in bars], float)
        self.ends = np.array([bar.end for bar in bars], float)
        self.lanes = np.array([self.lane_index[bar.lane] for bar in bars], int)
        self.by_lane = [LaneContents(lane) for lane in timeline.lanes]
        self._places = [0] * len(bars)
        for index in np.argsort(self.starts, kind="stable").tolist():
            row = self.by_lane[self.lane_index[bars[index].lane]].bars
            self._places[index] = len(row)
            row.append(bars[index])
        for zone in (zone for zone in timeline.zones if zone.lane in self.lane_index):
            self.by_lane[self.lane_index[zone.lane]].zones.append(zone)
        self.links: list[Link] = []
        """The links that are marked or cross lanes."""
        for link in timeline.links:
            one, other = bars[self.bar_index[link.source]], bars[self.bar_index[link.target]]
            if link.marks or one.lane != other.lane:
                self.links.append(link)
            else:
                self.by_lane[self.lane_index[one.lane]].joins.append((one.end, other.start))

    def band(self, index: int) -> Band:
        return self.by_lane[int(self.lanes[index])].bands[self._places[index]]
