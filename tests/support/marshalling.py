"""Small marshalling yards, written in minutes from a Monday midnight."""

from datetime import datetime, timedelta

from yardplanner.planning.scenario import Scenario
from yardplanner.yards import KINDS

KIND = KINDS["marshalling"]
MONDAY = datetime(2027, 3, 1)


def at(minutes):
    return MONDAY + timedelta(minutes=minutes)


def yard(
    trains,
    tracks=(500,),
    mixing=1000,
    pull_backs=(9000,),
    plan=None,
    locks=(),
    closures=(),
    set_up=30,
):
    """`trains` maps a name to (departure, standing order, groups).

    A group is (roll-in, block), with cars and length if not 1 and 20. Tracks are R1, R2... and M.
    """
    groups = [
        (name, *group, *(1, 20)[len(group) - 2 :])
        for name, (_, _, booked) in trains.items()
        for group in booked
    ]
    sheets = {
        "Tracks": [
            *((f"R{i + 1}", length, "formation") for i, length in enumerate(tracks)),
            *([("M", mixing, "mixing")] if mixing else []),
        ],
        "Inbound": [(f"in{t}", at(t - 40), at(t)) for t in sorted({group[1] for group in groups})],
        "Outbound": [(name, at(t), tuple(order) or None) for name, (t, order, _) in trains.items()],
        "Cars": [
            (f"G{i + 1}", f"in{time}", name, block or None, cars, length)
            for i, (name, time, block, cars, length) in enumerate(groups)
        ],
        "Pull-backs": [(at(time),) for time in pull_backs],
        "Closures": [(track, at(start), at(end)) for track, start, end in closures],
        "Plan": list((plan or {}).items()),
    }
    scenario = Scenario.of(KIND.schema).with_setting("Set-up time (min)", set_up)
    for name, rows in sheets.items():
        table = scenario.tables[name]
        records = [dict(zip(table.columns, row, strict=False)) for row in rows]
        scenario = scenario.with_table(table.with_records(records))
    for lock in locks:
        scenario = scenario.with_lock(*lock)
    return scenario


def plan_of(scenario):
    return {row["Train"]: row["Track"] for row in scenario.rows("Plan")}


def with_plan(scenario, plan):
    rows = {train: {"Track": track} for train, track in plan.items()}
    return scenario.with_table(scenario.tables["Plan"].updated(rows))


def cleared(scenario, sheet, column):
    table = scenario.tables[sheet]
    return scenario.with_table(
        table.with_cells({(r, column): None for r in range(len(table.rows))})
    )


def emptied(scenario, sheet):
    return scenario.with_table(scenario.tables[sheet].without(lambda row: True))
