"""Generating a hump yard with a given number of inbound trains."""

import random
from datetime import datetime, time, timedelta

from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.hump.schema import SCHEMA

_MONDAY = datetime(2027, 4, 5)
_DAY = 24 * 60
_PLACES = [
    "Akron",
    "Albany",
    "Amarillo",
    "Augusta",
    "Billings",
    "Boise",
    "Buffalo",
    "Butte",
    "Canton",
    "Casper",
    "Dayton",
    "Decatur",
    "Duluth",
    "Elkhart",
    "Erie",
    "Eugene",
    "Fargo",
    "Flint",
    "Fresno",
    "Gary",
    "Helena",
    "Joliet",
    "Laredo",
    "Lima",
    "Lincoln",
    "Macon",
    "Minot",
    "Mobile",
    "Ogden",
    "Omaha",
    "Peoria",
    "Pueblo",
    "Quincy",
    "Reno",
    "Roanoke",
    "Salem",
    "Selma",
    "Spokane",
    "Tacoma",
    "Toledo",
    "Topeka",
    "Tucson",
    "Utica",
    "Waco",
    "Wichita",
    "Yuma",
]
_CAR_LENGTHS = (45, 50, 55, 55, 55, 60, 60, 65, 75, 90)


def generate(size: int, seed: int) -> Scenario:
    """Make up a yard with daily trains. It grows with the size, up to 17 arrivals a day."""
    chance = random.Random(f"{size}/{seed}")
    a_day = min(17, max(4, size // 2))
    blocks = chance.sample(_PLACES, min(len(_PLACES), round(2.7 * a_day) - 8 * (a_day < 8) // 2))
    shares = {block: chance.lognormvariate(0, 0.6) for block in blocks}
    inbound, cars = _traffic(chance, size, a_day, shares)
    feet = a_day * 72 * 61 / sum(shares.values())
    tracks = [
        {"Track": f"B{i + 1:02d}", "Length": chance.randrange(1400, 3000, 50)}
        for i in range(round(1.25 * len(blocks)) + 2)
    ]
    sheets = {
        "Tracks": tracks,
        "Inbound": inbound,
        "Outbound": _outbound(chance, shares, feet),
        "Cars": cars,
    }
    empty = Scenario.of(SCHEMA).with_setting("Length unit", "ft")
    return empty.with_table(
        *(empty.tables[name].with_records(rows) for name, rows in sheets.items())
    )


def _traffic(
    chance: random.Random, size: int, a_day: int, shares: dict[str, float]
) -> tuple[list[Record], list[Record]]:
    slots = [round((i + chance.random()) * _DAY / a_day) for i in range(a_day)]
    mixes = [chance.sample(list(shares), max(3, round(0.45 * len(shares)))) for _ in slots]
    inbound, cars = list[Record](), list[Record]()
    for index in range(size):
        day, slot = divmod(index, a_day)
        name, mix = f"M{200 + 2 * slot}/{day + 1}", mixes[slot]
        minutes = max(0, day * _DAY + slots[slot] + round(chance.gauss(0, 35)))
        inbound.append({"Train": name, "Arrival": _MONDAY + timedelta(minutes=minutes)})
        block = ""
        for position in range(1, chance.randint(35, 110)):
            if not block or chance.random() < 0.45:
                block = chance.choices(mix, [shares[other] for other in mix])[0]
            car = {"Car": f"W{10001 + len(cars)}", "Inbound": name, "Position": position}
            cars.append(car | {"Block": block, "Length": chance.choice(_CAR_LENGTHS)})
    return inbound, cars


def _outbound(chance: random.Random, shares: dict[str, float], feet: float) -> list[Record]:
    orders, left = [], list(shares)
    while left:
        orders.append(tuple(left[: (count := chance.choice((2, 2, 3, 3)))]))
        del left[:count]
    trains: list[Record] = []
    for index, order in enumerate(orders):
        minutes = round((index + 0.8 * chance.random()) * _DAY / len(orders) / 5) * 5 % _DAY
        room = max(4000, round(1.6 * feet * sum(shares[block] for block in order), -2))
        trains.append(
            {
                "Train": f"X{101 + 2 * index}",
                "Departure": time(*divmod(minutes, 60)),
                "Max length": int(room),
                "Standing order": order,
            }
        )
    return trains
