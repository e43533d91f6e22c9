"""Small re-shunting yards, written in minutes from a Monday midnight, and a brute force."""

import random
from itertools import product

from hypothesis import strategies as st

from tests.support.depot import filled
from tests.support.marshalling import at
from yardplanner.planning.scenario import Scenario
from yardplanner.yards import KINDS

KIND = KINDS["reshunting"]
STEP = 10
"""The minutes that a car, the preparation, the transfer and the set-up each take."""


def yard(
    inbound, outbound, groups, bowl=2, entry=3, plan=(), via=(), locks=(), closures=(), settings=()
):
    """Trains map a name to a time. A group is named by its trains, as "ax", or "ax2" for 2 cars.

    `plan` maps a train to its roll-in, or a temporary one to its pull and its roll-in.
    """
    scenario = Scenario.of(KIND.schema).with_setting("Hump rate (cars/h)", 60 / STEP)
    usual = {f"{name} time (min)": STEP for name in ("Preparation", "Set-up", "Transfer")}
    for name, value in (usual | dict(settings)).items():
        scenario = scenario.with_setting(name, value)
    rows = [
        (n, *map(at, t)) if isinstance(t, tuple) else (n, None, at(t))
        for n, t in dict(plan).items()
    ]
    sheets = {
        "Tracks": [
            (f"{use[0].upper()}{i + 1}", use)
            for use, n in (("entry", entry), ("formation", bowl))
            for i in range(n)
        ],
        "Inbound": [(name, at(time)) for name, time in inbound.items()],
        "Outbound": [(name, at(time)) for name, time in outbound.items()],
        "Cars": [(g[:2], g[0], g[1], int(g[2:] or 1)) for g in groups.split()],
        "Closures": [(track, at(start), at(end)) for track, start, end in closures],
        "Plan": rows,
        "Routes": dict(via).items(),
    }
    scenario = filled(scenario, sheets)
    for lock, subject, *value in locks:
        scenario = scenario.with_lock(
            lock, subject, *(at(v) if isinstance(v, int) else v for v in value)
        )
    return scenario


def minutes(time):
    return time and round((time - at(0)).total_seconds() / 60)


def plan_of(scenario):
    rows = (
        (r["Train"], minutes(r["Pulled"]), minutes(r["Roll-in"])) for r in scenario.rows("Plan")
    )
    return {
        name: roll_in if pulled is None else (pulled, roll_in) for name, pulled, roll_in in rows
    }


def via_of(scenario):
    return {row["Group"]: row["Via"] for row in scenario.rows("Routes")}


def random_yard(chance, size=3, locked=False):
    """Each inbound train has a close connection, and some bring cars for late departures."""
    inbound = dict(
        zip(
            "abcdefgh",
            (STEP * (4 * i + chance.randint(0, 3)) for i in range(size)),
            strict=False,
        )
    )
    outbound, groups = {}, []
    names = iter("stuvwxyzSTUV")
    for own in inbound:
        outbound[name := next(names)] = inbound[own] + STEP * chance.randint(5, 7)
        groups.append(f"{own}{name}")
    for _ in range(1 + size // 2):
        feeders = sorted(
            {chance.choice(list(inbound)[: size - 1]) for _ in range(chance.choice((1, 1, 2)))}
        )
        outbound[name := next(names)] = max(
            outbound[n] for n in "stuvwxyz"[:size]
        ) + STEP * chance.randint(1, 7)
        groups += [f"{feeder}{name}{chance.choice((1, 1, 1, 2))}" for feeder in feeders]
    settings = {
        "Temporary trains": chance.choice((0, 1, 1, 1)) if size < 4 else chance.randint(1, 3),
        "Temporary trains at once": chance.choice((1, 1, 2)),
        "Temporary train size (cars)": chance.choice((2, 5)),
        "Goal": chance.choice(("fewest cars", "fewest tracks")),
    }
    closed = STEP * chance.randint(0, 12)
    closures = [(chance.choice(("Hump", "E1", "F1")), closed, closed + 2 * STEP)] * (
        chance.random() < 0.25
    )
    locks = [
        _random_lock(chance, list(inbound), groups) for _ in range(locked * chance.randint(1, 3))
    ]
    bowl, entry = chance.randint(2, 3 + size // 3), chance.randint(2, 3)
    return yard(inbound, outbound, " ".join(groups), bowl, entry, (), (), locks, closures, settings)


def _random_lock(chance, inbound, groups):
    train, group, time = (
        chance.choice([*inbound, "TMP1"]),
        chance.choice(groups)[:2],
        STEP * chance.randint(1, 18),
    )
    leader = chance.choice([*inbound, "TMP1", None])
    via = ("via", group, chance.choice(("TMP1", "TMP1", "TMP2")))
    return chance.choice(
        [
            ("roll-in", train, time),
            ("pulled", "TMP1", time),
            ("follows", train, leader),
            ("direct", group),
            via,
            via,
        ]
    )


def yards(size=3, locked=False):
    return st.integers(0, 2**32).map(lambda seed: random_yard(random.Random(seed), size, locked))


class BruteForce:
    """Tries every time and route, with up to one temporary train, by rules of its own."""

    def __init__(self, scenario):
        self.setting, uses = scenario.setting, scenario.tables["Tracks"].values("Use")
        self.room = {use[0].upper(): uses.count(use) for use in ("entry", "formation")} | {"H": 1}
        self.arrival = {r["Train"]: minutes(r["Arrival"]) // STEP for r in scenario.rows("Inbound")}
        self.departure = {
            r["Train"]: minutes(r["Departure"]) // STEP for r in scenario.rows("Outbound")
        }
        self.groups = [(r["Inbound"], r["Outbound"], r["Cars"]) for r in scenario.rows("Cars")]
        self.closed = [
            (r["Track"][0], minutes(r["From"]) // STEP, minutes(r["To"]) // STEP)
            for r in scenario.rows("Closures")
        ]
        self.cars = {name: sum(n for i, _, n in self.groups if i == name) for name in self.arrival}

    def best(self):
        """Return the least (tracks lacking, steps lacking, peak, cars), or None if nothing fits."""
        windows = [
            range(
                time + 1,
                min(self.departure[o] for i, o, _ in self.groups if i == name) - self.cars[name],
            )
            for name, time in self.arrival.items()
        ]
        ranks = (
            rank
            for times in product(*windows)
            for rank in self.ranks(dict(zip(self.arrival, times, strict=True)))
        )
        return min(ranks, default=None)

    def excess(self, sort, holds):
        levels = [0] * 60
        for start, end in (*holds, *(span for track, *span in self.closed if track == sort)):
            for step in range(start, end):
                levels[step] += 1
        return [level - self.room[sort] for level in levels if level > self.room[sort]]

    def ranks(self, starts):
        ends = {name: start + self.cars[name] for name, start in starts.items()}
        hump, entry = (
            [(first[name], ends[name]) for name in starts] for first in (starts, self.arrival)
        )
        if self.excess("H", hump) or self.excess("E", entry):
            return
        yield self.rank(starts, [], 0, 0)
        for chosen in product(
            (False, True), repeat=len(self.groups) * self.setting("Temporary trains")
        ):
            sent = [group for group, is_sent in zip(self.groups, chosen, strict=False) if is_sent]
            cars = sum(n for *_, n in sent)
            if not 0 < cars <= self.setting("Temporary train size (cars)"):
                continue
            first = max(ends[i] for i, *_ in sent)
            for roll_in in range(first + 1, min(self.departure[o] for _, o, _ in sent) - cars):
                if not self.excess("H", [*hump, (roll_in, roll_in + cars)]):
                    pulls = (
                        p
                        for p in range(first, roll_in)
                        if not self.excess("E", [*entry, (p, roll_in + cars)])
                    )
                    if (pulled := next(pulls, None)) is not None:
                        yield self.rank(starts, sent, pulled, roll_in)

    def rank(self, starts, sent, pulled, roll_in):
        holds = [
            (min(roll_in if g in sent else starts[g[0]] for g in self.groups if g[1] == name), time)
            for name, time in self.departure.items()
        ]
        holds += [(min(starts[i] for i, *_ in sent), pulled)] if sent else []
        lacking = self.excess("F", holds)
        peak = max(sum(start <= time < end for start, end in holds) for time, _ in holds)
        wanted = self.setting("Goal") == "fewest tracks"
        return max(lacking, default=0), sum(lacking), peak * wanted, sum(n for *_, n in sent)
