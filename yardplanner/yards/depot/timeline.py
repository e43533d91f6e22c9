"""The chart of a depot's plan. The top of each row is its track's left end."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace

from yardplanner.planning.clock import HOUR, MINUTE, period
from yardplanner.planning.timeline import (
    Bar,
    Curve,
    Drag,
    Fill,
    Lane,
    Link,
    Mark,
    Segment,
    Timeline,
    Zone,
    example,
)
from yardplanner.planning.verdict import Verdict
from yardplanner.yards.depot import parking, words
from yardplanner.yards.depot.blocks import NONE, Block
from yardplanner.yards.depot.parking import Parked
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.yard import LEFT, RIGHT

_LETTERS = "LR"
_LABEL = 0.76
"""The lines of height that a label needs."""
_MARGIN = 0.45
_MOST_LINES = 9
_BEFORE = 30 * MINUTE
"""How long before the first train standing units are drawn."""

Span = tuple[float, float]


class Chart:
    def __init__(self, replay: Replay, verdict: Verdict) -> None:
        self._replay, self._yard = replay, replay.yard
        self._in_conflict = {violation.subject for violation in verdict.violations}
        lengths = [kind.length for kind in self._yard.arrivals.type_of] or [100]
        self._usual = 1.2 * statistics.fmean(lengths)
        """The length that is drawn as high as a label. No block is drawn lower."""

    def timeline(self) -> Timeline:
        replay, yard = self._replay, self._yard
        lanes, bars = [], []
        for index, (track, row) in enumerate(zip(yard.tracks, replay.rows, strict=True)):
            spans = self._spans(row, track.sides == (LEFT,))
            extent = max([track.length, self._usual, *(end for _, end in spans)])
            lanes.append(self._lane(index, extent))
            for parked, (start, end) in zip(row, spans, strict=True):
                band = (start / extent, end / extent)
                band = (1 - band[1], 1 - band[0]) if track.sides == (LEFT,) else band
                bars.append(replace(self._bar(parked.block, track.name), band=band))
        for block in (block for block, spot in replay.plan.items() if spot is None):
            waits = block.source != NONE and not replay.needs_track(block)
            bars.append(self._bar(block, words.PLATFORM_LANE if waits else words.UNPARKED_LANE))
        if any(bar.lane == words.PLATFORM_LANE for bar in bars):
            lanes.append(Lane(words.PLATFORM_LANE, "At platform", pinned=True))
        lanes.append(Lane(words.UNPARKED_LANE, "Unplaced", pinned=True))
        zones = tuple(
            Zone(track.name, start, end, f"{track.name} is closed {period(start, end)}")
            for track in yard.tracks
            for start, end in track.closures
        )
        room = ((0, sum(track.length for track in yard.tracks)),)
        load = list(replay.load)
        if any(train.stands_on is not None for train in yard.arrivals.trains):
            load[0] = load[0][0] - _BEFORE, load[0][1]
        curves = (Curve("In depot", yard.unit, tuple(load), room),)
        return Timeline(
            tuple(lanes), tuple(bars), tuple(self._crossings()), zones, curves, legend=_LEGEND
        )

    def _spans(self, row: Sequence[Parked], from_right: bool) -> list[Span]:
        """Push each block towards one end, as far as those that are there with it allow."""
        spans: dict[Parked, Span] = {}
        for parked in sorted(row, key=lambda parked: parked.place, reverse=from_right):
            stay = parked.stay
            start = max(
                (
                    end
                    for other, (_, end) in spans.items()
                    if other.stay.start < stay.end and stay.start < other.stay.end
                ),
                default=0,
            )
            spans[parked] = start, start + max(stay.length, self._usual)
        return [spans[parked] for parked in row]

    def _lane(self, index: int, extent: float) -> Lane:
        yard, track = self._yard, self._yard.tracks[index]
        return Lane(
            track.name,
            track.name,
            f"{yard.measure(track.length)} {''.join(_LETTERS[side] for side in track.sides)}",
            words.track_subject(yard, index),
            marks=Mark.LOCKED if self._replay.locks.frozen.get(index) else Mark.NONE,
            lines=min(_MOST_LINES, _MARGIN + _LABEL * extent / self._usual),
            walls=(LEFT not in track.sides, RIGHT not in track.sides),
        )

    def _bar(self, block: Block, lane: str) -> Bar:
        yard, replay = self._yard, self._replay
        stay, spot, subject = (
            replay.stays[block],
            replay.plan[block],
            words.block_subject(yard, block),
        )
        start = stay.start if stay.stands_on is None else stay.start - _BEFORE
        end = max(min(stay.end, yard.end + HOUR), start + MINUTE)
        label = f"{words.name(yard, block)} → {words.destination(yard, block)}"
        fill = Fill.SOLID if stay.departure else Fill.PALE
        if block.source == NONE:
            start, end = stay.end - HOUR, stay.end
            label, fill = f"{words.name(yard, block)} short", Fill.HATCHED
        marks = Mark.CONFLICT if subject in self._in_conflict else Mark.NONE
        if any(not k.type.startswith("not") and k.type != "freeze" for k in replay.locks.on(block)):
            marks |= Mark.LOCKED
        ends = (
            _LETTERS[spot.side_in] if spot and stay.stands_on is None else "",
            _LETTERS[spot.side_out] if spot and stay.departure else "",
        )
        segment = Segment(start, end, words.types(stay.types), stay.types[0].index, fill)
        drag = Drag.NONE if block.source == NONE else Drag.LANE
        return Bar(subject, lane, start, end, label, (segment,), marks, drag, ends=ends)

    def _crossings(self) -> Iterator[Link]:
        yard = self._yard
        for row in self._replay.rows:
            for leaving, in_the_way in parking.crossings(row):
                one, other = (words.block_subject(yard, p.block) for p in (leaving, in_the_way))
                label = (
                    f"{words.name(yard, in_the_way.block)} blocks {words.name(yard, leaving.block)}"
                )
                yield Link(one, other, Mark.CONFLICT, leaving.stay.end, label)


_LEGEND = (
    (example(), "a block, coloured by unit type"),
    (replace(example(), ends=("L", "")), "enters from the left (the row's top)"),
    (replace(example(), ends=("", "R")), "leaves to the right (its bottom)"),
    (example(Fill.PALE), "spare units"),
    (example(Fill.HATCHED), "units that a departure lacks"),
    (example(Fill.PALE, marks=Mark.LOCKED), "track, side or pairing locked"),
    (example(Fill.PALE, marks=Mark.CONFLICT), "breaks a rule or a lock"),
)
