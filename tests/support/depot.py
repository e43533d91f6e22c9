"""Small depots, written in minutes from a Monday midnight, and a brute force that shunts them."""

import math
import random
from itertools import combinations, permutations, product

from hypothesis import strategies as st

from tests.support.marshalling import at
from yardplanner.planning.scenario import Scenario
from yardplanner.yards import KINDS

KIND = KINDS["depot"]
TYPES = {"A": (50, True), "B": (100, True), "D": (40, False)}


def filled(scenario, sheets):
    for name, rows in sheets.items():
        table = scenario.tables[name]
        records = (dict(zip(table.columns, row, strict=False)) for row in rows)
        scenario = scenario.with_table(table.with_records(records))
    return scenario


def yard(
    arrivals,
    departures,
    tracks=((300, "both"),),
    plan=(),
    locks=(),
    standing=(),
    routes=(),
    closures=(),
    settings=None,
):
    """Trains map a name to (time, units, platform), a letter a unit. Tracks are S1, S2...

    A row of `plan` is "arrival:position departure:position units track sides", with - for none.
    """
    scenario = Scenario.of(KIND.schema)
    for name, value in (settings or {}).items():
        scenario = scenario.with_setting(name, value)
    scenario = filled(
        scenario,
        {
            "Unit types": [(name, *facts) for name, facts in TYPES.items()],
            "Tracks": [(f"S{i}", *(*t, True)[: max(3, len(t))]) for i, t in enumerate(tracks, 1)],
            **{
                sheet: [(n, at(t[0]), (*t, None)[2], tuple(t[1])) for n, t in trains.items()]
                for sheet, trains in (("Arrivals", arrivals), ("Departures", departures))
            },
            "Standing": [(name, track, tuple(units)) for name, track, units in standing],
            "Route costs": routes,
            "Closures": [(track, at(start), at(end)) for track, start, end in closures],
            "Plan": map(_plan_row, plan),
        },
    )
    for lock in locks:
        scenario = scenario.with_lock(*lock)
    return scenario


def _plan_row(text):
    source, target, units, track, sides = (
        (*text.split(), "-", "--")[:5] if text.count(" ") < 3 else text.split()
    )
    row = []
    for name in (source, target):
        train, _, position = name.partition(":")
        row += [None, None] if name == "-" else [train, int(position or 1)]
    words = {"L": "left", "R": "right", "-": None}
    return (*row, tuple(units), None if track == "-" else track, *(words[s] for s in sides))


def plan_of(scenario):
    """The plan in the form that `yard` takes."""
    rows = []
    for row in scenario.rows("Plan"):
        names = [
            "-"
            if row[c] is None
            else row[c] + f":{row[f'{c} position']}" * (row[f"{c} position"] > 1)
            for c in ("Arrival", "Departure")
        ]
        sides = "".join((row[c] or "-")[0].upper() for c in ("In side", "Out side"))
        rows.append(
            " ".join(
                [*names, "".join(row["Units"]), *[f"{row['Track']} {sides}"] * bool(row["Track"])]
            )
        )
    return rows


def random_yard(chance, units=4, locked=False):
    def trains(stem, kinds, times):
        found = {}
        while kinds:
            size = chance.choice((1, 1, 2))
            found[f"{stem}{len(found)}"] = (
                chance.choice(times),
                "".join(kinds[:size]),
                chance.choice("12"),
            )
            kinds = kinds[size:]
        return found

    supply = chance.choices("AABD", k=chance.randint(1, units))
    demand = [kind for kind in chance.sample(supply, len(supply)) if chance.random() < 0.9]
    demand += ["A"] * (chance.random() < 0.1)
    tracks = [
        (
            chance.choice((100, 150, 250)),
            chance.choice(("left", "right", "both", "both")),
            n == 0 or chance.random() < 0.7,
            chance.choice((0, 6)),
        )
        for n in range(chance.randint(1, 2 if units <= 4 else 4))
    ]
    names = [f"S{i + 1}" for i in range(len(tracks))]
    standing = [("s", "S1", "".join(supply[:2]))] if chance.random() < 0.25 else []
    arrivals = trains("a", supply[2 * len(standing) :], (0, 60, 120, 180, 190))
    departures = trains("d", demand, (120, 200, 200, 300, 420))
    routes = [
        (platform, track, side, chance.randint(0, 40))
        for platform, track, side in product("12", names, ("left", "right"))
        if chance.random() < 0.9
    ]
    settings = {
        "Block penalty": chance.choice((1000, 1000, 5)),
        "Stay preference": chance.choice(("none", "even", "short or long")),
        "Stay weight": 3,
    }
    closures = [(chance.choice(names), 100, 150)] * (chance.random() < 0.15)
    sources = {name: train[1] for name, train in arrivals.items()} | {n: u for n, _, u in standing}
    targets = {name: train[1] for name, train in departures.items()}
    locks = [
        _random_lock(chance, sources, targets, names) for _ in range(locked * chance.randint(1, 4))
    ]
    return yard(
        arrivals,
        departures,
        tracks,
        (),
        locks,
        standing,
        routes * chance.choice((0, 1, 1)),
        closures,
        settings,
    )


def _random_lock(chance, sources, targets, tracks):
    def pick(trains):
        name = chance.choice(list(trains))
        return chance.choice((name, f"{name}:{chance.randint(1, len(trains[name]))}"))

    source, side = pick(sources), chance.choice(("left", "right"))
    pairings = [
        (lock, source, pick(targets)) for lock in ("pairing", "pairing", "not pairing") if targets
    ]
    parkings = [(lock, source, chance.choice(tracks)) for lock in ("track", "not track")]
    return chance.choice(
        [
            *pairings,
            *parkings,
            ("in side", source, side),
            ("out side", source, side),
            ("freeze", tracks[-1]),
        ]
    )


def yards(units=4, locked=False):
    return st.integers(0, 2**32).map(lambda seed: random_yard(random.Random(seed), units, locked))


class BruteForce:
    """Tries every plan, and moves the units along the tracks, with none of the product's code."""

    def __init__(self, scenario):
        self.scenario, self.tracks = scenario, scenario.rows("Tracks")
        self.routes = {
            (r["Platform"], r["Track"], r["Side"]): r["Cost"] for r in scenario.rows("Route costs")
        }
        arrivals = sorted(scenario.rows("Arrivals"), key=lambda row: row["Time"])
        self.times = [row["Time"] for row in (*arrivals, *scenario.rows("Departures"))] or [at(0)]
        self.sources, self.targets = (
            [(train, kind) for train in trains for kind in train["Units"]]
            for trains in ([*scenario.rows("Standing"), *arrivals], scenario.rows("Departures"))
        )

    def minutes(self, train, default):
        return (
            (train["Time"] - min(self.times)).total_seconds() / 60
            if train and "Time" in train
            else default
        )

    def best(self):
        """Return the least (units short, standing units moved off, cost)."""
        places = [*range(len(self.targets)), *[None] * len(self.sources)]
        matchings = [m for m in set(permutations(places, len(self.sources))) if self.is_sound(m)]
        most = max(sum(t is not None for t in matching) for matching in matchings)
        costs = (
            (moved, cost + self.short_cost(matching))
            for matching in matchings
            if sum(t is not None for t in matching) == most
            for blocks in self.divisions(matching)
            for moved, cost in [self.parked(blocks)]
        )
        return len(self.targets) - most, *min(costs)

    def is_sound(self, matching):
        return all(
            t is None
            or (
                kind == self.targets[t][1]
                and self.minutes(self.targets[t][0], 0) - self.minutes(train, -math.inf) >= 10
            )
            for (train, kind), t in zip(self.sources, matching, strict=True)
        )

    def short_cost(self, matching):
        short = [t for t in range(len(self.targets)) if t not in matching]
        runs = sum(
            t - 1 not in short or self.targets[t - 1][0] is not self.targets[t][0] for t in short
        )
        return runs * self.scenario.setting("Block penalty")

    def divisions(self, matching):
        def may_join(i):
            one, two = matching[i - 1], matching[i]
            follows = (
                None not in (one, two)
                and two == one + 1
                and self.targets[one][0] is self.targets[two][0]
            )
            return self.sources[i - 1][0] is self.sources[i][0] and (follows or one is two is None)

        joints = [i for i in range(1, len(matching)) if may_join(i)]
        for joined in (c for n in range(len(joints) + 1) for c in combinations(joints, n)):
            blocks = []
            for i, ((train, kind), t) in enumerate(zip(self.sources, matching, strict=True)):
                if i not in joined:
                    blocks.append((train, None if t is None else self.targets[t][0], []))
                blocks[-1][2].append(kind)
            yield blocks

    def options(self, arrival, departure, kinds):
        setting, stands = self.scenario.setting, "Track" in arrival
        start, end = self.minutes(arrival, -1), self.minutes(departure, math.inf)
        hours = (min(end, self.minutes({"Time": max(self.times)}, 0)) - max(start, 0)) / 60
        stay = {"none": 0, "even": hours**2, "short or long": 2 <= hours <= 10}
        base = setting("Block penalty") + setting("Stay weight") * stay[setting("Stay preference")]
        if end - start <= 20 and not stands:
            return [(0, base, None)]
        found = [(stands * len(kinds), base + 5000, None)]
        for track in self.tracks:
            name = track["Track"]
            sides = [s for s in ("left", "right") if track["Access"] in (s, "both")]
            closures = (c for c in self.scenario.rows("Closures") if c["Track"] == name)
            if any(
                self.minutes({"Time": c["From"]}, 0) < end
                and start < self.minutes({"Time": c["To"]}, 0)
                for c in closures
            ):
                continue
            if arrival.get("Track", name) != name or (
                not track["Catenary"] and set(kinds) != {"D"}
            ):
                continue
            for way in product(["right"] if stands else sides, sides if departure else [None]):
                runs = [
                    (t["Platform"], name, s)
                    for t, s in zip((arrival, departure), way, strict=True)
                    if t and "Time" in t
                ]
                cost = sum(self.routes.get(run, math.inf) for run in runs) if self.routes else 0
                length = sum(TYPES[kind][0] for kind in kinds)
                found.append(
                    (
                        0,
                        base + cost + hours * track["Cost per hour"],
                        (name, start, end, length, *way),
                    )
                )
        return [option for option in found if option[1] < math.inf]

    def parked(self, blocks):
        plans = product(*(self.options(*block) for block in blocks))
        ranked = sorted(
            ((sum(o[0] for o in p), sum(o[1] for o in p)), i, p) for i, p in enumerate(plans)
        )
        return next(
            rank
            for rank, _, plan in ranked
            if all(
                shunts([o[2][1:] for o in plan if o[2] and o[2][0] == t["Track"]], t["Length"])
                for t in self.tracks
            )
        )


def shunts(blocks, room):
    """Say whether blocks, as (start, end, length, side in, side out), can come and go."""
    row = []
    for time in sorted({t for block in blocks for t in block[:2]} - {math.inf}):
        while row and row[0][1] == time and row[0][4] == "left":
            row.pop(0)
        while row and row[-1][1] == time and row[-1][4] == "right":
            row.pop()
        if any(block[1] == time for block in row):
            return False
        for block in (block for block in blocks if block[0] == time):
            row.insert(0 if block[3] == "left" else len(row), block)
        if sum(block[2] for block in row) > room:
            return False
    return True
