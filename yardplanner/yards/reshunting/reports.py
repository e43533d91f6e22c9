"""The work lists of an export, and the plan sheets' derived columns."""

from collections import defaultdict

from yardplanner.planning.assessment import Report
from yardplanner.planning.clock import to_datetime
from yardplanner.planning.verdict import Verdict
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import Value
from yardplanner.yards.reshunting.replay import TEMPORARY, Replay


def _groups_of(replay: Replay, name: str) -> list[int]:
    yard = replay.yard
    index = yard.inbound_index.get(name)
    return replay.carried.get(name, []) if index is None else list(yard.inbound[index].groups)


def hump_timetable(replay: Replay) -> Report:
    yard, rows = replay.yard, list[tuple[int, int, Row]]()
    comes = {hold.subject: hold.start for hold in replay.entry}
    for start, end, subject in replay.order:
        groups, cars = _groups_of(replay, subject.name), defaultdict[str, int](int)
        for group in groups:
            own = yard.outbound[yard.groups[group].outbound].name
            cars[own if subject.sheet == TEMPORARY else replay.plan.via.get(group, own)] += (
                yard.groups[group].cars
            )
        goals = ", ".join(f"{count} to {train}" for train, count in cars.items()) or None
        sort = "temporary" if subject.sheet == TEMPORARY else "inbound"
        row = (
            to_datetime(start),
            to_datetime(end),
            "roll-in",
            subject.name,
            sort,
            to_datetime(comes[subject]),
            yard.cars(groups),
            goals,
        )
        rows.append((start, 1, row))
        if subject.sheet == TEMPORARY:
            pull = (
                to_datetime(comes[subject]),
                None,
                "pull",
                subject.name,
                sort,
                None,
                yard.cars(groups),
                "the entry group",
            )
            rows.append((comes[subject], 0, pull))
    columns = (
        "Time",
        "Until",
        "Move",
        "Train",
        "Sort",
        "In the entry group from",
        "Cars",
        "Goes to",
    )
    table = Table(
        "Hump timetable", columns, tuple(row for *_, row in sorted(rows, key=lambda r: r[:2]))
    )
    return Report(table, "Every roll-in and pull, in order.")


def temporary_trains(replay: Replay) -> Report:
    yard, rows = replay.yard, list[Row]()
    for name in sorted(replay.carried, key=replay.plan.temporary.__getitem__):
        joins = {g: replay.plan.roll_ins[yard.groups[g].inbound] for g in replay.carried[name]}
        for index in sorted(joins, key=joins.__getitem__):
            group, train = yard.groups[index], yard.outbound[yard.groups[index].outbound]
            times = map(to_datetime, (joins[index], *replay.plan.temporary[name]))
            rows.append(
                (
                    name,
                    group.name,
                    group.cars,
                    yard.inbound[group.inbound].name,
                    *times,
                    train.name,
                    to_datetime(train.departure),
                )
            )
    columns = (
        "Train",
        "Group",
        "Cars",
        "Inbound",
        "Joins",
        "Pulled",
        "Roll-in",
        "Outbound",
        "Departure",
    )
    note = "Each temporary train's groups, in the order in which they join it."
    return Report(Table("Temporary trains", columns, tuple(rows)), note)


def plan_details(replay: Replay, verdict: Verdict) -> dict[Value, Row]:
    problems = defaultdict(list)
    for found in (verdict.violations, verdict.unplaced):
        for problem in (p for p in found if p.subject.sheet in ("Inbound", TEMPORARY)):
            problems[problem.subject.name].append(problem.reason)
    return {
        name: (
            to_datetime(replay.humping[name].end) if name in replay.humping else None,
            replay.yard.cars(_groups_of(replay, name)),
            " ".join(problems[name]) or None,
        )
        for name in (*replay.yard.inbound_index, *replay.plan.temporary)
    }


def route_details(replay: Replay) -> dict[Value, Row]:
    yard = replay.yard
    return {
        g.name: (yard.inbound[g.inbound].name, yard.outbound[g.outbound].name, g.cars)
        for g in yard.groups
    }
