"""The work lists of an export, each car's itinerary, and the dwell analysis."""

from collections import Counter

import numpy as np

from yardplanner.planning.assessment import Analysis, Report
from yardplanner.planning.clock import HOUR, MINUTE, to_datetime
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import Value
from yardplanner.yards.hump import words
from yardplanner.yards.hump.misses import Misses
from yardplanner.yards.hump.pull_outs import Usage, group_starts
from yardplanner.yards.hump.yard import NONE, Ints, Yard


def _load(yard: Yard, cars: Ints) -> Row:
    names = yard.cars.names
    return len(cars), round(float(yard.cars.length[cars].sum()), 6), names[cars[0]], names[cars[-1]]


def _load_columns(yard: Yard) -> tuple[str, ...]:
    return "Cars", f"Length ({yard.unit})", "First car", "Last car"


def hump_list(usage: Usage) -> Report:
    yard, plan, rows = usage.yard, usage.plan, list[Row]()
    for index, _, _ in usage.hump_order:
        train = yard.inbound[index]
        cars = np.array(train.cars)[plan.track[train.cars] != NONE]
        for cut in np.split(cars, group_starts(plan.track[cars], yard.cars.block[cars]))[1:]:
            where = (yard.blocks[yard.cars.block[cut[0]]], yard.tracks[plan.track[cut[0]]].name)
            rows.append(
                (train.name, to_datetime(plan.humped[cut[0]].item()), *where, *_load(yard, cut))
            )
    table = Table(
        "Hump list", ("Inbound", "Humped", "Block", "Track", *_load_columns(yard)), tuple(rows)
    )
    return Report(table, "The trains in hump order, and the track for each cut of cars.")


def engine_jobs(usage: Usage) -> Report:
    yard, plan, rows = usage.yard, usage.plan, list[Row]()
    for engine, cars in sorted(
        zip(usage.engines, usage.pull_outs, strict=True), key=lambda job: job[0]
    ):
        start = plan.pulled[cars[0]].item()
        way = (yard.tracks[plan.track[cars[0]]].name, yard.departures[plan.departure[cars[0]]].key)
        blocks = tuple(
            dict.fromkeys(yard.blocks[block] for block in yard.cars.block[cars].tolist())
        )
        rows.append(
            (
                engine + 1,
                to_datetime(start),
                to_datetime(start + yard.pull_time),
                *way,
                blocks,
                *_load(yard, cars),
            )
        )
    columns = ("Engine", "Start", "End", "Track", "Outbound", "Blocks", *_load_columns(yard))
    return Report(Table("Engine jobs", columns, tuple(rows)), "Each engine's pull-outs, in order.")


def make_up(usage: Usage) -> Report:
    yard, plan, rows = usage.yard, usage.plan, list[Row]()
    for departure, cars in zip(yard.departures, usage.by_departure, strict=True):
        for part in np.split(cars, group_starts(plan.pulled[cars], yard.cars.block[cars]))[1:]:
            delay = plan.delay[part[0]].item()
            train = (departure.key, to_datetime(departure.time + delay), delay // MINUTE or None)
            where = (yard.blocks[yard.cars.block[part[0]]], yard.tracks[plan.track[part[0]]].name)
            rows.append((*train, *where, *_load(yard, part)))
    columns = ("Outbound", "Leaves", "Held (min)", "Block", "From track", *_load_columns(yard))
    return Report(
        Table("Train make-up", columns, tuple(rows)), "Each departure's cars, in the order pulled."
    )


def itineraries(usage: Usage, misses: Misses) -> dict[Value, Row]:
    yard, plan = usage.yard, usage.plan
    dwell = np.full(len(yard.cars), None, object)
    dwell[plan.departure != NONE] = (plan.dwell(yard) / HOUR).round(2).tolist()
    trains = [*(train.name for train in yard.inbound), None]
    columns = zip(yard.cars.inbound.tolist(), yard.cars.block.tolist(), dwell.tolist(), strict=True)
    return {
        yard.cars.names[car]: (trains[train], yard.blocks[block], hours, misses.causes.get(car))
        for car, (train, block, hours) in enumerate(columns)
    }


def dwell_analysis(usage: Usage, misses: Misses) -> Analysis:
    yard, plan = usage.yard, usage.plan
    hours = plan.dwell(yard) / HOUR
    width = max(2, int(np.ceil(hours.max(initial=0) / 48)) * 2)
    counts = np.bincount((hours // width).astype(np.int64)).tolist()
    groups: dict[tuple[int, int, int, str], list[int]] = {}
    for car, cause in misses.causes.items() if len(usage.in_bowl) else ():
        groups.setdefault(
            (int(misses.first[car]), int(yard.cars.block[car]), int(yard.cars.inbound[car]), cause),
            [],
        ).append(car)
    keys = sorted(groups)
    rows = tuple(
        (
            yard.departures[first].key,
            yard.blocks[block],
            words.origin(yard, groups[key][0]),
            len(groups[key]),
            cause,
        )
        for key in keys
        for first, block, _, cause in [key]
    )
    causes = Counter(misses.causes.values()) if groups else Counter()
    summary = "; ".join(f"{count:,} because {cause}" for cause, count in causes.most_common())
    table = Table("Missed connections", ("Missed train", "Block", "Inbound", "Cars", "Cause"), rows)
    subjects = tuple(words.car_subject(yard, groups[key][0]) for key in keys)
    return Analysis(
        "Cars by hours of dwell",
        width,
        tuple(counts),
        Report(table, f"{summary}." if summary else "None."),
        subjects,
    )
