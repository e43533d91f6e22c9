"""The chart of a marshalling plan."""

from collections.abc import Iterator
from functools import lru_cache

from yardplanner.planning.clock import MINUTE, period, to_seconds
from yardplanner.planning.palette import block_colour
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import (
    Bar,
    Curve,
    Drag,
    Fill,
    Lane,
    Link,
    Mark,
    Segment,
    Shape,
    Timeline,
    Zone,
    example,
)
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.figures import mixing_steps, skippable_pull_backs
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.schema import is_proposal
from yardplanner.yards.marshalling.words import (
    HUMP_LANE,
    UNPLACED_LANE,
    pull_back_subject,
    train_subject,
)
from yardplanner.yards.marshalling.yard import Train


def timeline(scenario: Scenario, layout: Layout, verdict: Verdict) -> Timeline:
    yard = layout.yard
    in_conflict = {violation.subject for violation in verdict.violations}
    trains = [
        _train_bar(layout, train, train_subject(train) in in_conflict) for train in yard.trains
    ]
    zones = tuple(
        Zone(track.name, start, end, f"{track.name} is closed {period(start, end)}")
        for track in yard.tracks
        for start, end in track.closures
    )
    bars = (*trains, *_hump_bars(scenario, layout))
    curves = (_mixing_curve(layout),)
    return Timeline(
        tuple(_lanes(layout)), bars, tuple(_pairings(layout)), zones, curves, legend=_LEGEND
    )


def _lanes(layout: Layout) -> Iterator[Lane]:
    for index, track in enumerate(layout.yard.tracks):
        if track.use == "formation" or layout.rows[index]:
            marks = Mark.LOCKED if index in layout.locks.frozen else Mark.NONE
            detail = layout.yard.measure(track.length)
            yield Lane(track.name, track.name, detail, Subject("Tracks", track.name), marks=marks)
    yield Lane(UNPLACED_LANE, "Unplaced", pinned=True)
    yield Lane(HUMP_LANE, "Hump", pinned=True)


def _train_bar(layout: Layout, train: Train, in_conflict: bool) -> Bar:
    yard, forming = layout.yard, layout.forming
    outcome = layout.outcomes.get(train.index)
    badge = str(outcome.cost) if outcome and outcome.cost else ""
    if outcome is None or outcome.late:  # Drawn over the least time that it needs.
        opens = forming.latest_opens(train.index)
        outcome = forming.outcome(train.index, opens[-1] if opens else ticks.START)
    segments = _segments(train, outcome.placed, train.departure - yard.set_up)
    marks = Mark.CONFLICT if in_conflict else Mark.NONE
    if any(demand.wanted for demand in layout.locks.tracks.get(train.index, ())):
        marks |= Mark.LOCKED
    lane = (
        yard.tracks[layout.plan[train.index]].name if train.index in layout.plan else UNPLACED_LANE
    )
    start = min(segments[0].start, train.departure - MINUTE)
    return Bar(
        train_subject(train),
        lane,
        start,
        train.departure,
        train.name,
        segments,
        marks,
        Drag.LANE,
        badge=badge,
    )


@lru_cache(maxsize=8192)
def _segments(train: Train, placed: tuple[int, ...], due: int) -> tuple[Segment, ...]:
    """Each block is active until its last car is in; then the train waits, and is set up."""
    times = [min(ticks.time_of(tick), due) for tick in placed]
    now, colour = min(times, default=due), None
    segments = []
    for rank in sorted({group.rank for group in train.groups}):
        groups = [(g, time) for g, time in zip(train.groups, times, strict=True) if g.rank == rank]
        name = ", ".join(dict.fromkeys(group.block for group, _ in groups if group.block))
        colour, complete = block_colour(name), max(time for _, time in groups)
        segments.append(Segment(now, complete, name, colour))
        now = complete
    waiting = Segment(now, due, "", colour, Fill.PALE)
    return (*segments, waiting, Segment(due, train.departure, "", colour, Fill.HATCHED))


def _hump_bars(scenario: Scenario, layout: Layout) -> Iterator[Bar]:
    for train in layout.yard.inbound:
        marks = Mark.PROPOSED if train.proposed else Mark.NONE
        subject, time = Subject("Inbound", train.name), train.roll_in
        yield Bar(subject, HUMP_LANE, time, time, train.name, (), marks, Drag.TIME, Shape.TICK)
    skippable = set(skippable_pull_backs(layout)) if layout.plan else set()
    for row in scenario.rows("Pull-backs"):
        time = to_seconds(row["Time"])
        marks = Mark.PROPOSED if is_proposal(row) else Mark.NONE
        marks |= Mark.MUTED if time in skippable else Mark.NONE
        yield Bar(
            pull_back_subject(time), HUMP_LANE, time, time, "", (), marks, Drag.TIME, Shape.TRIANGLE
        )


def _pairings(layout: Layout) -> Iterator[Link]:
    subjects = [train_subject(train) for train in layout.yard.trains]
    locked = {(train, before) for train, before in layout.locks.pairs(wanted=True)}
    for train in layout.plan:
        before = layout.before(train)
        if before is not None and (train, before) not in locked:
            yield Link(subjects[before], subjects[train])
    for train, before in locked:
        broken = train in layout.plan and layout.before(train) != before
        marks = Mark.LOCKED | (Mark.CONFLICT if broken else Mark.NONE)
        yield Link(subjects[train if before is None else before], subjects[train], marks)


def _mixing_curve(layout: Layout) -> Curve:
    forming = layout.forming
    levels = list(zip((0, *forming.period_ends), forming.capacities, strict=True))
    capacity = [
        now for was, now in zip([(0, -1.0), *levels], levels, strict=False) if was[1] != now[1]
    ]
    return Curve("Mixing", layout.yard.unit, mixing_steps(layout), tuple(capacity))


_LEGEND = (
    (example(), "a block is being built"),
    (example(Fill.PALE), "complete and waiting"),
    (example(Fill.HATCHED), "set-up before departure"),
    (example(Fill.PALE, badge="12"), "the train's car pull-backs"),
    (example(Fill.PALE, marks=Mark.LOCKED), "locked to its track"),
    (example(Fill.PALE, marks=Mark.CONFLICT), "breaks a rule or a lock"),
    (example(shape=Shape.TICK), "roll-in"),
    (example(shape=Shape.TRIANGLE), "pull-back"),
    (example(shape=Shape.TRIANGLE, marks=Mark.MUTED), "pull-back that can be skipped"),
    (example(shape=Shape.TRIANGLE, marks=Mark.PROPOSED), "proposed time"),
)
