"""A solved yard of each kind, and what a planner may do to it during the day."""

from datetime import timedelta
from functools import cache

from yardplanner import solve
from yardplanner.planning.clock import to_datetime
from yardplanner.planning.editing import type_cells
from yardplanner.planning.periods import Period, typed_ends
from yardplanner.yards import KINDS

LIMIT = 0.6


@cache
def planned(kind):
    sample = KINDS[kind].samples[0]
    return solve(KINDS[kind].generate(sample.size, sample.seed), time_limit=3).scenario


def assess(scenario):
    return KINDS[scenario.kind].assess(scenario)


def position(scenario, share):
    first, last = assess(scenario).timeline.extent
    return first + share * (last - first)


def with_now(scenario, share):
    timeline, at = assess(scenario).timeline, position(scenario, share)
    return scenario.with_setting(
        "Now", int(at) + 1 if timeline.slots else to_datetime(at // 60 * 60)
    )


def movable(assessment):
    """Return the subjects that have not begun and have an alternative, in a fixed order."""
    subjects = dict.fromkeys(bar.subject for bar in assessment.timeline.bars if bar.drag)
    return [s for s in subjects if s not in assessment.begun and s.sheet != "Pull-backs"]


def locked_elsewhere(scenario, chance):
    assessment = assess(scenario)
    while True:
        others = assessment.alternatives(chance.choice(movable(assessment)))
        if others and (edited := chance.choice(others).edit.apply()).locks != scenario.locks:
            return edited


def delayed(scenario, chance):
    assessment = assess(scenario)
    delays = [delay for s in movable(assessment) for delay in assessment.replanning.delays(s)]
    return chance.choice(delays).apply(1 if assessment.timeline.slots else chance.choice([20, 90]))


def closed(scenario, track, start, end):
    row = len(scenario.rows("Closures"))
    values = (track, *typed_ends(assess(scenario).timeline, Period(start, end)))
    return type_cells(
        scenario,
        "Closures",
        {(row, c): v for c, v in zip(("Track", "From", "To"), values, strict=True)},
    )


def past(scenario):
    """Return what stood where, at moments before Now."""
    assessment = assess(scenario)
    first = assessment.timeline.extent[0]
    moments = (first + (assessment.now - first) * step / 12 for step in range(12))
    is_anonymous = scenario.kind == "reshunting"  # Its tracks are interchangeable.
    return [
        sorted(
            (track.name * (not is_anonymous), piece.label, round(piece.length, 3))
            for track in assessment.replanning.tracks_at(moment)
            for piece in track.pieces
        )
        for moment in moments
    ]


def with_a_clash(kind):
    """Return a scenario with two locks that contradict each other, after a harmless one."""
    scenario = planned(kind)
    first, second = (scenario.rows("Plan")[row] for row in (3, -3))
    tracks = [row["Track"] for row in scenario.rows("Tracks")]
    if kind == "reshunting":
        times = (
            (first, first["Roll-in"]),
            (second, second["Roll-in"]),
            (second, second["Roll-in"] + timedelta(minutes=1)),
        )
        locks = [("roll-in", row["Train"], time) for row, time in times]
    elif kind == "hump":
        other = next(track for track in tracks if track != second["Track"])
        locks = [
            ("car track", row["Car"], t)
            for row, t in ((first, first["Track"]), (second, second["Track"]), (second, other))
        ]
    else:
        first, second = [row for row in scenario.rows("Plan") if row["Track"]][3:6:2]
        name = "Arrival" if kind == "depot" else "Train"
        one, other = (
            row[name] + (f":{row['Arrival position']}" if kind == "depot" else "")
            for row in (first, second)
        )
        locks = [
            ("track", one, first["Track"]),
            ("track", other, second["Track"]),
            ("not track", other, second["Track"]),
        ]
    for lock in locks:
        scenario = scenario.with_lock(*lock)
    return scenario
