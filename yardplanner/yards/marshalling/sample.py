"""Generating a marshalling yard with a given number of outbound trains."""

import random
from dataclasses import dataclass
from datetime import datetime, timedelta

from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.method.greedy import repaired
from yardplanner.yards.marshalling.schema import SCHEMA
from yardplanner.yards.marshalling.yard import read_yard

_MONDAY = datetime(2027, 4, 5)
_DAY = 24 * 60
_ROUTES = (
    ("Bremen", "Hamburg", "Kiel"),
    ("Basel", "Olten", "Chiasso", "Milano"),
    ("Linz", "Wien", "Győr"),
    ("Metz", "Dijon", "Lyon"),
    ("Liège", "Antwerpen", "Gent"),
    ("Poznań", "Łódź", "Warszawa"),
    ("Plzeň", "Praha", "Brno"),
    ("Kolding", "Malmö", "Oslo"),
)
_MOST_EASING = 4


@dataclass(frozen=True)
class _Traffic:
    departures: list[int]
    roll_ins: list[int]
    seed: int


def generate(size: int, seed: int) -> Scenario:
    """Make up a busy yard that has a complete plan: trains that find no track are made easier."""
    chance = random.Random(f"{size}/{seed}")
    tracks = min(30, max(4, round(size / 2.6)))
    headway = _DAY / (tracks * 1.45)
    departures = [round(_DAY * 0.8 + (i + chance.uniform(0, 0.9)) * headway) for i in range(size)]
    end = max(departures, default=_DAY) - 120
    traffic = _Traffic(departures, _spaced(chance, 120, end, 35, 90), seed)
    # Between two roll-ins, every two to four hours.
    gaps = [t + 12 for t in traffic.roll_ins if t > 240]
    pull_backs = [gaps[i] for i in _spaced(chance, 0, len(gaps) - 1, 2, 4)] + [end + 40]
    fixed = {
        "Tracks": _tracks(tracks),
        "Inbound": [_inbound(chance, i, time) for i, time in enumerate(traffic.roll_ins)],
        "Pull-backs": [{"Time": _moment(time)} for time in pull_backs],
    }
    easing = [0] * size
    while True:
        scenario = _scenario(fixed, [_outbound(traffic, i, easing[i]) for i in range(size)])
        yard = read_yard(scenario)
        unplaced = repaired(Forming(yard), Locks(yard), {}).unplaced
        harder = [i for train in unplaced for i in _rivals(train, easing)]
        if not harder:
            return scenario
        for index in set(harder):
            easing[index] += 1


def _rivals(train: int, easing: list[int]) -> list[int]:
    """Ease the train itself or, if it is as easy as can be, those that leave just before it."""
    if easing[train] < _MOST_EASING:
        return [train]
    return [other for other in range(max(0, train - 30), train) if easing[other] < _MOST_EASING]


def _spaced(chance: random.Random, start: int, end: int, least: int, most: int) -> list[int]:
    values = [start]
    while (following := values[-1] + chance.randint(least, most)) <= end:
        values.append(following)
    return values


def _moment(minutes: int) -> datetime:
    return _MONDAY + timedelta(minutes=minutes)


def _tracks(count: int) -> list[Record]:
    """A bowl fans out, so that its middle tracks are the longest."""
    lengths = [760 - 340 * abs(2 * i / (count - 1) - 1.03) ** 1.7 for i in range(count)]
    mixing = [720, 700] if count > 12 else [650]
    return [
        *(
            {"Track": f"T{i + 1}", "Length": round(n), "Use": "formation"}
            for i, n in enumerate(lengths)
        ),
        *({"Track": f"M{i + 1}", "Length": n, "Use": "mixing"} for i, n in enumerate(mixing)),
    ]


def _inbound(chance: random.Random, index: int, roll_in: int) -> Record:
    arrival = roll_in - chance.randint(35, 80)
    return {
        "Train": str(41001 + 2 * index),
        "Arrival": _moment(arrival),
        "Roll-in": _moment(roll_in),
    }


def _outbound(traffic: _Traffic, index: int, easing: int) -> tuple[Record, list[Record]]:
    chance = random.Random(f"{traffic.seed}/{index}/{easing}")
    name, departure, route = (
        str(6200 + 2 * index),
        traffic.departures[index],
        chance.choice(_ROUTES),
    )
    count = chance.choice((1, 2, 2, 2, 3)) if easing < 2 else 1
    blocks = sorted(chance.sample(route, count), key=route.index, reverse=True)
    in_time = [i for i, time in enumerate(traffic.roll_ins) if time <= departure - 150]
    window = chance.randint(14, 24) * 60 // (1 + easing)
    feeders = [i for i in in_time if traffic.roll_ins[i] >= departure - window] or in_time[-1:]
    feeders = sorted(
        chance.sample(feeders, min(len(feeders), chance.randint(count + 2, count + 4)))
    )
    # Cars mostly come in the order in which they are needed, but not always.
    ranks = [
        min(count - 1, max(0, int(count * (i + chance.gauss(0.5, 1.5)) / len(feeders))))
        for i in range(len(feeders))
    ]
    cars = chance.randint(16, 34 - 4 * easing)
    groups = []
    for feeder, rank in zip(feeders, ranks, strict=True):
        number = max(1, round(cars / len(feeders) * chance.uniform(0.5, 1.35)))
        length = round(number * chance.uniform(15, 21))
        inbound = str(41001 + 2 * feeder)
        groups.append(
            {
                "Inbound": inbound,
                "Outbound": name,
                "Block": blocks[rank],
                "Cars": number,
                "Length": length,
            }
        )
    order = tuple(blocks[rank] for rank in sorted(set(ranks)))
    return {"Train": name, "Departure": _moment(departure), "Standing order": order}, groups


def _scenario(
    fixed: dict[str, list[Record]], trains: list[tuple[Record, list[Record]]]
) -> Scenario:
    groups = [group for _, booked in trains for group in booked]
    used = {group["Inbound"] for group in groups}
    sheets = fixed | {
        "Inbound": [train for train in fixed["Inbound"] if train["Train"] in used],
        "Outbound": [train for train, _ in trains],
        "Cars": [{"Group": f"G{i + 1}", **group} for i, group in enumerate(groups)],
    }
    empty = Scenario.of(SCHEMA)
    return empty.with_table(
        *(empty.tables[name].with_records(rows) for name, rows in sheets.items())
    )
