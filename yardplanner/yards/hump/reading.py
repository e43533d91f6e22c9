"""Reading a hump yard from tables that have no faults."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

import numpy as np

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.clock import DAY, MINUTE, to_datetime, to_seconds
from yardplanner.planning.replanning import now_of
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import SETTINGS, closures_by_track
from yardplanner.tables.table import Record, Table
from yardplanner.yards.hump import schema
from yardplanner.yards.hump.yard import NEVER, NONE, Cars, Departure, Inbound, Track, Yard

_SPARE_DAYS = 30
_MOST_DAYS = 1000
_YARDS: IdentityCache[Yard] = IdentityCache(2)


def read_yard(scenario: Scenario) -> Yard:
    names = (SETTINGS, *(sheet.name for sheet in schema.SCHEMA.inputs))
    return _YARDS.get([scenario.tables[name] for name in names], lambda: _read(scenario))


def _read(scenario: Scenario) -> Yard:
    def minutes(name: str) -> int:
        return round(float(scenario.setting(name)) * MINUTE)

    closures = closures_by_track(scenario.tables["Closures"])
    tracks = tuple(
        Track(r["Track"], r["Length"], closures[r["Track"]]) for r in scenario.rows("Tracks")
    )
    arrivals = sorted(
        ((r["Train"], to_seconds(r["Arrival"])) for r in scenario.rows("Inbound")),
        key=lambda r: r[1],
    )
    outbound = scenario.rows("Outbound")
    dated = (
        to_seconds(r["Departure"]) - minutes(schema.WINDOW.name)
        for r in outbound
        if isinstance(r["Departure"], datetime)
    )
    start = arrivals[0][1] if arrivals else min(dated, default=0)
    named = [
        *scenario.tables["Cars"].values("Block"),
        *(b for r in outbound for b in r["Standing order"]),
    ]
    blocks = {str(name): index for index, name in enumerate(dict.fromkeys(named))}
    cars = _cars(scenario.tables["Cars"], arrivals, tracks, blocks, start)
    edges = np.searchsorted(cars.inbound, range(len(arrivals) + 1)).tolist()
    car_time, interval = scenario.setting(schema.CAR_TIME.name), minutes(schema.INTERVAL.name)
    last = max((arrival for _, arrival in arrivals), default=start)
    last = max(last, start + int(len(cars) * car_time) + len(arrivals) * interval)
    # A bowl with room for few lines clears its cars only a line or two a day.
    lines = min(len(tracks), scenario.setting(schema.MAX_LINES.name) or len(tracks))
    last += len(cars) // max(1, lines**2) * DAY
    now = now_of(scenario) or -NEVER
    return Yard(
        scenario.length_unit,
        car_time,
        interval,
        scenario.setting(schema.ENGINES.name),
        max(1, minutes(schema.PULL_TIME.name)),
        minutes(schema.WINDOW.name),
        minutes(schema.MAX_DELAY.name),
        scenario.setting(schema.MAX_LINES.name),
        start,
        tuple(blocks),
        tracks,
        tuple(
            Inbound(name, at, range(edges[i], edges[i + 1]))
            for i, (name, at) in enumerate(arrivals)
        ),
        _departures(outbound, blocks, cars, start, max(last, now + len(cars) * int(car_time + 1))),
        cars,
        now,
    )


def _cars(
    table: Table,
    arrivals: list[tuple[str, int]],
    tracks: tuple[Track, ...],
    blocks: dict[str, int],
    start: int,
) -> Cars:
    def column(name: str, index: dict[Any, int]) -> Any:
        return np.array([index.get(value, NONE) for value in table.values(name)], np.int64)

    def numbers(name: str, default: float) -> Any:
        return np.array([default if v is None else v for v in table.values(name)], np.float64)

    inbound = column("Inbound", {name: i for i, (name, _) in enumerate(arrivals)})
    track = column("Track", {track.name: i for i, track in enumerate(tracks)})
    counts = numbers("Cars", 1).astype(np.int64)
    order = np.lexsort((numbers("Position", math.inf), track, inbound))
    rows = np.repeat(order, counts[order])
    trains, on_track = inbound[rows], track[rows]
    holder = np.where(trains == NONE, on_track - len(tracks), trains)
    places = np.arange(len(rows)) - np.searchsorted(holder, holder) + 1
    return Cars(
        list(_car_names(table, rows.tolist(), places.tolist())),
        rows,
        trains,
        np.where(trains == NONE, 0, places),
        column("Block", blocks)[rows],
        numbers("Length", 0)[rows],
        on_track,
        np.array([*(arrival for _, arrival in arrivals), start], np.int64)[trains],
    )


def _car_names(table: Table, rows: list[int], places: list[int]) -> Iterator[str]:
    names, counts = table.values("Car"), table.values("Cars")
    number, previous = 0, NONE
    for row, place in zip(rows, places, strict=True):
        number, previous = (number + 1 if row == previous else 1), row
        if names[row] is None:
            yield f"{table.cell(row, 'Inbound') or table.cell(row, 'Track')}#{place}"
        else:
            yield str(names[row]) if counts[row] in (None, 1) else f"{names[row]}#{number}"


def _departures(
    outbound: list[Record], blocks: dict[str, int], cars: Cars, start: int, last: int
) -> tuple[Departure, ...]:
    loads = np.bincount(cars.block, cars.length, len(blocks))
    runs: dict[tuple[int, str], int] = {}
    for row, train in sorted(
        enumerate(outbound), key=lambda pair: isinstance(pair[1]["Departure"], datetime)
    ):
        load = sum(loads[blocks[block]] for block in train["Standing order"])
        # A daily train runs on until it could have cleared all its blocks twice over.
        days = max((last - start) // DAY, math.ceil(2 * load / train["Max length"])) + _SPARE_DAYS
        for moment in _times(train["Departure"], start, min(days, _MOST_DAYS)):
            runs[moment, train["Train"]] = row
    names = Counter(name for _, name in runs)
    on_day = Counter((moment // DAY, name) for moment, name in runs)
    orders = [tuple(blocks[block] for block in train["Standing order"]) for train in outbound]
    return tuple(
        Departure(
            name,
            name if names[name] == 1 else dated_key(name, moment, on_day[moment // DAY, name] > 1),
            moment,
            outbound[row]["Max length"],
            orders[row],
            row,
            isinstance(outbound[row]["Departure"], time),
        )
        for (moment, name), row in sorted(runs.items(), key=lambda run: (run[0][0], run[1]))
    )


def _times(departure: datetime | time, start: int, days: int) -> list[int]:
    if isinstance(departure, datetime):
        return [to_seconds(departure)]
    first = to_seconds(datetime.combine(to_datetime(start).date(), departure))
    return [first + day * DAY for day in range(days + 1)]


def dated_key(train: str, moment: int, with_time: bool) -> str:
    return f"{train}@{to_datetime(moment).isoformat(' ', 'minutes')[: 16 if with_time else 10]}"


def departures_by_name(yard: Yard) -> dict[str, list[int]]:
    """Return the departures that each name in a lock could mean."""
    found = defaultdict(list)
    for index, d in enumerate(yard.departures):
        for name in (d.train, dated_key(d.train, d.time, False), dated_key(d.train, d.time, True)):
            found[name].append(index)
    return dict(found)
