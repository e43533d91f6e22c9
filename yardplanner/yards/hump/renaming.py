"""Keeping derived names in step with an edit: Q300@2027-03-02, or W1#3 of a run of cars."""

from datetime import datetime, time

from yardplanner.planning.clock import DAY, to_datetime
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.table import Table
from yardplanner.tables.values import Value, as_text
from yardplanner.yards.hump.reading import departures_by_name, read_yard
from yardplanner.yards.hump.yard import Departure, Yard

Cells = dict[tuple[int, str], Value]


def with_uses_renamed(before: Scenario, after: Scenario) -> Scenario:
    """Let locks and plan rows follow a car or departure whose row was renamed or re-timed."""
    old = read_yard(before)
    if _same_rows(before, after, "Outbound"):
        table = after.tables["Outbound"]
        if cells := _single_days(before.tables["Outbound"], table):
            after = after.with_table(table.with_cells(cells))
    new = read_yard(after)
    cars = _cars(old, new) if _same_rows(before, after, "Cars") else {}
    departures = _departures(old, new) if _same_rows(before, after, "Outbound") else {}
    if not cars and not departures:
        return after
    return after.with_table(
        after.tables[LOCKS].with_cells(_lock_cells(after, old, cars, departures)),
        after.tables["Plan"].with_cells(_plan_cells(after.tables["Plan"], old, cars, departures)),
    )


def _same_rows(before: Scenario, after: Scenario, sheet: str) -> bool:
    return len(before.tables[sheet].rows) == len(after.tables[sheet].rows)


def _single_days(before: Table, after: Table) -> Cells:
    """A dated row that stands in for one day of a daily train goes where that train goes."""
    cells: Cells = {}
    runs = list(zip(before.values("Train"), before.values("Departure"), strict=True))
    for daily, (name, was) in enumerate(runs):
        renamed, now = after.cell(daily, "Train"), after.cell(daily, "Departure")
        is_one_change = (renamed == name) != (now == was)
        if not (isinstance(was, time) and isinstance(now, time) and is_one_change):
            continue
        for row, (other, moment) in enumerate(runs):
            stands_in = isinstance(moment, datetime) and (other, moment.time()) == (name, was)
            if isinstance(moment, datetime) and stands_in and before.rows[row] == after.rows[row]:
                cells[row, "Train"] = renamed
                cells[row, "Departure"] = datetime.combine(moment.date(), now)
    return cells


def _cars(old: Yard, new: Yard) -> dict[str, str]:
    if old.cars.names == new.cars.names:
        return {}

    def places(yard: Yard) -> dict[tuple[int, int, str], str]:
        cars, firsts = yard.cars, dict[int, int]()
        rows = enumerate(zip(cars.rows.tolist(), cars.block.tolist(), cars.names, strict=True))
        return {
            (row, car - firsts.setdefault(row, car), yard.blocks[block]): name
            for car, (row, block, name) in rows
        }

    now = places(new)
    return {
        name: now[place]
        for place, name in places(old).items()
        if place in now and name not in new.car_index and now[place] not in old.car_index
    }


def _departures(old: Yard, new: Yard) -> dict[int, Departure]:
    def run(departure: Departure) -> tuple[int, int]:
        return departure.row, departure.time // DAY if departure.daily else 0

    now, kept = {run(d): d for d in new.departures}, {(d.train, d.time) for d in new.departures}
    return {
        index: successor
        for index, d in enumerate(old.departures)
        if (d.train, d.time) not in kept and (successor := now.get(run(d)))
        if d.train == successor.train or d.time == successor.time
    }


def _lock_cells(
    scenario: Scenario, old: Yard, cars: dict[str, str], departures: dict[int, Departure]
) -> Cells:
    named, cells = departures_by_name(old), Cells()
    for row, lock in enumerate(scenario.rows(LOCKS)):
        if lock["Lock"] in ("car track", "train") and lock["Subject"] in cars:
            cells[row, "Subject"] = cars[lock["Subject"]]
        if column := {"train": "Value", "delay": "Subject"}.get(lock["Lock"]):
            meant = named.get(as_text(lock[column]), [])
            if len(meant) == 1 and meant[0] in departures:
                cells[row, column] = departures[meant[0]].key
    return cells


def _plan_cells(
    plan: Table, old: Yard, cars: dict[str, str], departures: dict[int, Departure]
) -> Cells:
    runs: dict[tuple[Value, Value], Departure] = {
        (old.departures[index].train, to_datetime(old.departures[index].time)): successor
        for index, successor in departures.items()
    }
    cells = Cells()
    columns = (plan.values(name) for name in ("Car", "Outbound", "Departure"))
    for row, (car, train, moment) in enumerate(zip(*columns, strict=True)):
        if isinstance(car, str) and car in cars:
            cells[row, "Car"] = cars[car]
        if successor := runs.get((train, moment)):
            cells[row, "Outbound"] = successor.train
            cells[row, "Departure"] = to_datetime(successor.time)
    return cells
