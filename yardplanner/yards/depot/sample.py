"""Generating a day at a depot with a given number of arriving trains."""

import random
from datetime import datetime, timedelta
from itertools import accumulate

from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.depot.schema import SCHEMA, SIDES

_MONDAY = datetime(2027, 4, 5)
_FAMILIES = (
    {"Regio-2": 54, "Regio-4": 104},
    {"IC-3": 80, "IC-4": 106},
    {"Duplex-3": 96, "Duplex-4": 122},
    {"Diesel-1": 42, "Diesel-2": 56},
)
_LENGTHS = {name: length for family in _FAMILIES for name, length in family.items()}
_PLATFORMS = ("1a", "1b", "2", "3a", "3b", "4", "5", "6")
_LOAD = 0.8
"""The share of all track that the units take up at night."""

_Train = tuple[int, tuple[str, ...]]


def generate(size: int, seed: int) -> Scenario:
    """Make up a day: some units wait between the peaks, and the rest stay for the night."""
    chance = random.Random(f"depot/{size}/{seed}")
    by_day = round(0.4 * size)
    arrivals, departures = list[_Train](), list[_Train]()
    for count, come, go in (
        (by_day, (8 * 60, 12 * 60), (14 * 60, 18 * 60)),
        (size - by_day, (18 * 60 + 30, 25 * 60), (29 * 60, 32 * 60 + 30)),
    ):
        trains = [(chance.randint(*come), _consist(chance)) for _ in range(count)]
        arrivals += trains
        departures += [(chance.randint(*go), units) for units in _re_formed(chance, trains)]
    tracks = _tracks(chance, _peak(arrivals, departures))
    platforms = _PLATFORMS[: max(2, min(len(_PLATFORMS), size // 4))]
    sheets = {
        "Unit types": [
            {"Unit type": name, "Length": length, "Electric": not name.startswith("Diesel")}
            for name, length in _LENGTHS.items()
        ],
        "Tracks": tracks,
        "Arrivals": _timetable(chance, arrivals, 2400, platforms),
        "Departures": _timetable(chance, departures, 2401 + 200 * (2 + size // 100), platforms),
        "Route costs": [
            {"Platform": at, "Track": track["Track"], "Side": side, "Cost": chance.randint(10, 60)}
            for at in platforms
            for track in tracks
            for side in SIDES
            if track["Access"] in (side, "both")
        ],
    }
    empty = Scenario.of(SCHEMA)
    return empty.with_table(*(empty.tables[n].with_records(rows) for n, rows in sheets.items()))


def _consist(chance: random.Random) -> tuple[str, ...]:
    size = chance.choices((1, 2, 3), (58, 33, 9))[0]
    return tuple(chance.choices(list(chance.choice(_FAMILIES)), k=size))


def _re_formed(chance: random.Random, trains: list[_Train]) -> list[tuple[str, ...]]:
    """Split some trains, and couple some parts of one family."""
    parts: list[tuple[str, ...]] = []
    for _, units in trains:
        cut = chance.randrange(len(units)) if chance.random() < 0.6 else 0
        parts += filter(None, (units[:cut], units[cut:]))
    chance.shuffle(parts)
    formed: list[tuple[str, ...]] = []
    for part in parts:
        family = next(family for family in _FAMILIES if part[0] in family)
        fitting = (i for i, t in enumerate(formed) if t[0] in family and len(t + part) <= 3)
        if (index := next(fitting, None)) is not None and chance.random() < 0.2:
            formed[index] += part
        else:
            formed.append(part)
    return formed


def _peak(arrivals: list[_Train], departures: list[_Train]) -> int:
    changes = sorted(
        (time, sign * sum(_LENGTHS[name] for name in units))
        for sign, trains in ((1, arrivals), (-1, departures))
        for time, units in trains
    )
    return max(accumulate(change for _, change in changes), default=0)


def _tracks(chance: random.Random, peak: int) -> list[Record]:
    tracks: list[Record] = []
    while len(tracks) < 2 or _LOAD * sum(track["Length"] for track in tracks) < peak:
        is_main = len(tracks) % 5 == 0
        tracks.append(
            {
                "Track": f"D{len(tracks) + 1}",
                "Length": chance.randrange(*((370, 400) if is_main else (125, 340)), 5),
                "Access": "both" if is_main else chance.choice(("both", "both", *SIDES)),
                "Catenary": len(tracks) % 9 != 8,
                "Cost per hour": chance.choice((0, 0, 1, 2)),
            }
        )
    return tracks


def _timetable(
    chance: random.Random, trains: list[_Train], first: int, platforms: tuple[str, ...]
) -> list[Record]:
    return [
        {
            "Train": str(first + 2 * index),
            "Time": _MONDAY + timedelta(minutes=time),
            "Platform": chance.choice(platforms),
            "Units": units,
        }
        for index, (time, units) in enumerate(sorted(trains))
    ]
