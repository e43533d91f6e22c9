"""Random yards, small enough to try every plan. Times lie on a coarse grid, so that many tie."""

import random

from hypothesis import strategies as st

from tests.support.marshalling import yard


def random_yard(chance, most_trains=5):
    tracks = [chance.choice((80, 120, 160, 160)) for _ in range(chance.randint(1, 3))]
    trains = {f"T{i}": _train(chance) for i in range(chance.randint(2, most_trains))}
    names, lines = list(trains), [f"R{i + 1}" for i in range(len(tracks))]
    closures = [
        (
            chance.choice([*lines, *lines, "M"]),
            start := 30 * chance.randint(0, 14),
            start + 30 * chance.randint(1, 3),
        )
        for _ in range(chance.choice((0, 0, 1, 2)))
    ]
    return yard(
        trains,
        tracks,
        mixing=chance.choice((60, 100, 160, 400)),
        pull_backs=sorted(chance.sample(range(30, 510, 30), chance.randint(3, 12))),
        plan={name: chance.choice([*lines, None]) for name in names},
        locks=[_lock(chance, names, lines) for _ in range(chance.choice((0, 0, 1, 2, 3)))],
        closures=closures,
        set_up=chance.choice((0, 30)),
    )


def _train(chance):
    departure = chance.randint(5, 17)
    order = chance.choice(("", "A", "AB", "AB", "ABC"))
    groups = [
        (
            30
            * chance.randint(max(0, departure - 9), departure - chance.choice((0, 2, 3, 3, 3, 3))),
            chance.choice(order or "AB"),
            chance.randint(1, 4),
            chance.choice((20, 30, 40)),
        )
        for _ in range(chance.choice((0, 1, 2, 2, 3, 3, 4, 4)))
    ]
    return 30 * departure, order, groups


def _lock(chance, trains, tracks):
    kind = chance.choice(("track", "not track", "follows", "follows", "not follows", "freeze"))
    if kind == "freeze":
        return kind, chance.choice(tracks), chance.choice([None, chance.choice(trains)])
    values = tracks if kind.endswith("track") else [*trains, None]
    return kind, chance.choice(trains), chance.choice(values)


def crowded_yard(chance):
    """Too large to try every plan, with the locks and closures that counting tracks overlooks."""
    tracks = [chance.choice((100, 120, 160)) for _ in range(chance.randint(3, 5))]
    trains = {}
    for i in range(chance.randint(10, 16)):
        departure = chance.randint(8, 40)
        times = (30 * chance.randint(max(0, departure - 11), departure - 3) for _ in range(3))
        trains[f"T{i}"] = (
            30 * departure,
            "",
            [(t, "", chance.randint(1, 4), chance.choice((20, 40))) for t in times],
        )
    names, lines = sorted(trains, key=trains.get), [f"R{i + 1}" for i in range(len(tracks))]
    locks = [("track", name, chance.choice(lines)) for name in chance.sample(names, 3)]
    for later in chance.sample(range(5, len(names)), chance.randint(0, 2)):
        locks.append(("follows", names[later], names[later - chance.randint(2, 5)]))
    closures = [
        (chance.choice(lines), t, t + 60)
        for t in chance.sample(range(0, 1100, 30), chance.randint(0, 3))
    ]
    return yard(trains, tracks, 300, range(15, 1200, 60), None, locks, closures)


def yards(most_trains=5):
    return st.integers(0, 2**32).map(lambda seed: random_yard(random.Random(seed), most_trains))
