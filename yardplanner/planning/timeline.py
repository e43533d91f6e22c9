"""A plan as a picture that any kind can describe and the window or an export can draw.

Positions are seconds on the yard's clock or, where the axis has slots, slot numbers.
"""

from bisect import bisect_right
from dataclasses import dataclass
from enum import Enum, Flag, auto
from functools import cached_property

from yardplanner.planning.clock import DAY
from yardplanner.planning.verdict import Subject

Steps = tuple[tuple[float, float], ...]
"""Positions in order, each with the level that holds from there on."""


class Mark(Flag):
    """States that each have a sign of their own, and never a colour alone."""

    NONE = 0
    LOCKED = auto()
    CONFLICT = auto()
    PROPOSED = auto()
    MUTED = auto()
    """Of no use in this plan, like a pull-back that moves nothing."""


class Drag(Flag):
    NONE = 0
    LANE = auto()
    TIME = auto()
    END = auto()
    """With TIME: only its end moves."""
    PAIR = auto()
    """Onto another bar, as any bar can be with Shift."""


class Fill(Enum):
    SOLID = auto()
    PALE = auto()
    HATCHED = auto()


class Shape(Enum):
    BAR = auto()
    TICK = auto()
    TRIANGLE = auto()


@dataclass(frozen=True)
class Lane:
    key: str
    label: str
    detail: str = ""
    subject: Subject | None = None
    pinned: bool = False
    """Pinned lanes stay in view below the ones that scroll."""
    marks: Mark = Mark.NONE
    lines: float = 1
    """Its least height, in lines of text."""
    fill: Steps = ()
    """How full it is, from 0 to 1."""
    begins_group: bool = False
    walls: tuple[bool, bool] | None = None
    """Where its height stands for a track's length: whether top and bottom are dead ends."""


@dataclass(frozen=True)
class Segment:
    start: float
    end: float
    label: str = ""
    colour: int | None = None
    """Equal numbers get equal colours; None is neutral."""
    fill: Fill = Fill.SOLID


@dataclass(frozen=True)
class Bar:
    """Something in a lane. Bars of the shape BAR that overlap there are stacked."""

    subject: Subject
    lane: str
    start: float
    end: float
    label: str
    segments: tuple[Segment, ...] = ()
    marks: Mark = Mark.NONE
    drag: Drag = Drag.NONE
    shape: Shape = Shape.BAR
    badge: str = ""
    """A few characters at the far end, such as what this bar costs."""
    band: tuple[float, float] | None = None
    """The part of the lane's height to take, from 0 to 1, in place of being stacked.

    Where such bars overlap, the later is drawn over the earlier.
    """
    ends: tuple[str, str] = ("", "")
    """A letter on a tag at its start and at its end."""


@dataclass(frozen=True)
class Link:
    """A line from the end of one bar to the start of another, or to a position along it."""

    source: Subject
    target: Subject
    marks: Mark = Mark.NONE
    at: float | None = None
    label: str = ""
    nth: int = 0
    """Which of the target's bars, if it has several."""


@dataclass(frozen=True)
class Zone:
    """A period when a lane cannot be used."""

    lane: str
    start: float
    end: float
    label: str


@dataclass(frozen=True)
class Curve:
    label: str
    unit: str
    load: Steps
    capacity: Steps = ()
    comparison: Steps = ()
    """A second load, drawn as an outline."""
    comparison_label: str = ""
    lines: float = 3.2


@dataclass(frozen=True)
class Timeline:
    lanes: tuple[Lane, ...] = ()
    bars: tuple[Bar, ...] = ()
    links: tuple[Link, ...] = ()
    zones: tuple[Zone, ...] = ()
    curves: tuple[Curve, ...] = ()
    slots: tuple[str, ...] = ()
    """If the axis counts slots from 0 rather than time: their names, of one or two lines."""
    legend: tuple[tuple[Bar, str], ...] = ()
    """Examples drawn from 0 to 1, each with what it means in this kind."""
    first_view: float = 10 * DAY
    """The most of the axis to show when a file is opened."""
    now: float | None = None

    @cached_property
    def extent(self) -> tuple[float, float]:
        if self.slots or not self.bars:
            return 0, max(len(self.slots), 1)
        return min(bar.start for bar in self.bars), max(bar.end for bar in self.bars)

    @property
    def step(self) -> float:
        """What a drag along the axis snaps to."""
        return 1 if self.slots else 60


def example(
    fill: Fill = Fill.SOLID, shape: Shape = Shape.BAR, marks: Mark = Mark.NONE, badge: str = ""
) -> Bar:
    """Return a bar for a legend."""
    return Bar(
        Subject("", ""),
        "",
        0,
        1,
        "",
        (Segment(0, 1, "", 0, fill),),
        marks,
        shape=shape,
        badge=badge,
    )


def level_at(steps: Steps, position: float) -> float:
    index = bisect_right(steps, position, key=lambda step: step[0])
    return steps[index - 1][1] if index else 0.0
