"""Small hump yards, written in minutes from a Monday midnight, and random ones."""

import random
from datetime import time

from hypothesis import strategies as st

from tests.support.marshalling import at
from yardplanner.planning.scenario import Scenario
from yardplanner.yards import KINDS

KIND = KINDS["hump"]


def yard(
    inbound, outbound, tracks=(100, 100), plan=(), locks=(), closures=(), standing=(), settings=None
):
    """`inbound` maps a name to (arrival, blocks), a letter a car; the cars are a1, a2... of 10 m.

    `outbound` has (name, departure, max length, blocks). Tracks are B1, B2...
    `standing` has (track, block), for cars s1, s2... `plan` has the sheet's rows.
    """
    cars = [
        (f"{name}{i}", name, i, block, 10)
        for name, (_, blocks) in inbound.items()
        for i, block in enumerate(blocks, start=1)
    ]
    cars += [
        (f"s{i}", None, None, b, 10, None, track) for i, (track, b) in enumerate(standing, start=1)
    ]
    sheets = {
        "Tracks": [(f"B{i + 1}", length) for i, length in enumerate(tracks)],
        "Inbound": [(name, at(arrival)) for name, (arrival, _) in inbound.items()],
        "Outbound": [
            (n, t if isinstance(t, time) else at(t), most, tuple(b)) for n, t, most, b in outbound
        ],
        "Cars": cars,
        "Closures": [(track, at(start), at(end)) for track, start, end in closures],
        "Plan": [
            [at(v) if i in (1, 3, 5) and v is not None else v for i, v in enumerate(row)]
            for row in plan
        ],
    }
    scenario = Scenario.of(KIND.schema).with_setting("Hump time per car (s)", 60)
    for name, value in (settings or {}).items():
        scenario = scenario.with_setting(name, value)
    for name, rows in sheets.items():
        table = scenario.tables[name]
        scenario = scenario.with_table(
            table.with_records(dict(zip(table.columns, row, strict=False)) for row in rows)
        )
    for lock in locks:
        scenario = scenario.with_lock(*lock)
    return scenario


def rows_of(scenario):
    return {row["Car"]: row for row in scenario.rows("Plan")}


def random_yard(chance, awkward=True):
    """Every block runs daily. An awkward yard has locks, closures and cars that stay."""
    blocks = "ABCDE"[: chance.randint(1, 5)]
    inbound = {
        name: (
            chance.randrange(0, 2000, 10),
            chance.choices(
                blocks + "Z" * (awkward and chance.random() < 0.1), k=chance.randint(1, 14)
            ),
        )
        for name in "abcdefgh"[: chance.randint(1, 8)]
    }
    orders = [blocks[i::2] for i in range(2) if blocks[i::2]] + [
        chance.sample(blocks, 1)
    ] * chance.randint(0, 1)
    outbound = [
        (
            f"Q{i}",
            time(chance.randrange(24), chance.choice((0, 30))),
            chance.choice((60, 150, 500)),
            order,
        )
        for i, order in enumerate(orders)
    ]
    tracks = [chance.choice((30, 60, 120)) for _ in range(chance.randint(1, 6))]
    settings = {
        "Pull-out engines": chance.choice((1, 1, 3)),
        "Build window (min)": chance.choice((20, 60, 240, 240)),
        "Max delay (min)": chance.choice((0, 0, 45)),
        "Max lines": chance.choice((None, None, 1, 3)),
        "Hump time per car (s)": chance.choice((60, 200, 22.5)),
    }
    if not awkward:
        return yard(inbound, outbound, tracks, settings=settings)
    names = [f"B{i + 1}" for i in range(len(tracks))]
    standing = [
        (names[0], chance.choice(blocks))
        for _ in range(chance.choice((0, 0, 1 if settings["Max lines"] else 3)))
    ]
    closures = [
        (chance.choice(names[1:]), t, t + 300)
        for t in chance.sample(range(0, 3000, 50), 2)
        if names[1:] and chance.random() < 0.4
    ]
    locks = [random_lock(chance, inbound, outbound, names) for _ in range(chance.choice((0, 1, 3)))]
    return yard(inbound, outbound, tracks, (), locks, closures, standing, settings)


def random_lock(chance, inbound, outbound, tracks):
    train = chance.choice(list(inbound))
    car = f"{train}{chance.randint(1, len(inbound[train][1]))}"
    departure = f"{chance.choice(outbound)[0]}@2027-03-0{chance.randint(2, 4)}"
    return chance.choice(
        [
            ("track", inbound[train][1][0], chance.choice(tracks)),
            ("follows", train, chance.choice([*inbound, None])),
            ("car track", car, chance.choice(tracks)),
            ("train", car, departure),
            ("delay", departure, chance.choice((0, 25, 90))),
        ]
    )


def yards(awkward=True):
    return st.integers(0, 2**32).map(lambda seed: random_yard(random.Random(seed), awkward))
