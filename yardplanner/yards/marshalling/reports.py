"""The work lists of an export, and the Plan sheet's derived columns."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from yardplanner.planning.assessment import Report
from yardplanner.planning.clock import to_datetime
from yardplanner.planning.verdict import Verdict
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import Value
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.figures import skippable_pull_backs
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.moves import crossings
from yardplanner.yards.marshalling.yard import Train


def hump_list(layout: Layout) -> Report:
    skippable = set(skippable_pull_backs(layout))
    rows: list[tuple[int, Row]] = [
        (ticks.pull_back(t), (to_datetime(t), "pull-back, can be skipped", *[None] * 7))
        for t in skippable
    ]
    for move in crossings(layout):
        name = "roll-in" if move.is_roll_in else "pull-back"
        if not move.is_roll_in and move.time in skippable:
            name = "pull-back, can be skipped"
        group = move.group
        details = (
            group.inbound,
            group.name,
            group.cars,
            group.length,
            move.train.name,
            group.block or None,
        )
        rows.append((move.tick, (to_datetime(move.time), name, *details, move.to)))
    busy = {tick for tick, row in rows if row[-1]}
    rows = sorted(
        (entry for entry in rows if entry[1][-1] or entry[0] not in busy), key=lambda e: e[0]
    )
    length = f"Length ({layout.yard.unit})"
    columns = ("Time", "Move", "Inbound", "Group", "Cars", length, "Outbound", "Block", "Goes to")
    table = Table("Hump list", columns, tuple(row for _, row in rows))
    return Report(table, "Where each group goes at each roll-in and pull-back.")


def track_list(layout: Layout) -> Report:
    yard = layout.yard
    rows = tuple(
        (track.name, train.name, train.standing_order or "any order", *_train_facts(layout, train))
        for track, trains in zip(yard.tracks, layout.rows, strict=True)
        for train in (yard.trains[index] for index in trains)
    )
    times = ("First car", "Last car", "Departure")
    columns = (
        "Track",
        "Train",
        "Blocks",
        *times,
        "Cars",
        f"Length ({yard.unit})",
        "Car pull-backs",
    )
    return Report(Table("Track list", columns, rows), "The trains built on each track, in order.")


def plan_details(layout: Layout, verdict: Verdict) -> dict[Value, Row]:
    problems = defaultdict(list)
    for violation in verdict.violations:
        problems[violation.subject.sheet, violation.subject.name].append(violation.reason)
    for unplaced in verdict.unplaced:
        problems[unplaced.subject.sheet, unplaced.subject.name].append(unplaced.reason)
    details: dict[Value, Row] = {}
    for train in layout.yard.trains:
        before = layout.before(train.index) if train.index in layout.plan else None
        follows = None if before is None else layout.yard.trains[before].name
        problem = " ".join(problems["Outbound", train.name]) or None
        details[train.name] = (follows, *_train_facts(layout, train), problem)
    return details


def _train_facts(layout: Layout, train: Train) -> Iterator[Value]:
    outcome = layout.outcomes.get(train.index)
    placed = outcome.placed if outcome else ()
    yield _moment(min(placed, default=ticks.NEVER))
    yield _moment(max(placed, default=ticks.NEVER))
    yield from (to_datetime(train.departure), train.cars, round(train.length, 6))
    yield outcome.cost if outcome else None


def _moment(tick: int) -> datetime | None:
    return None if tick == ticks.NEVER else to_datetime(ticks.time_of(tick))
