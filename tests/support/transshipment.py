"""Small transshipment yards, and a brute force that shares no code with the product."""

import random
from itertools import product

from hypothesis import strategies as st

from tests.support.depot import filled
from yardplanner.planning.scenario import Scenario
from yardplanner.yards import KINDS

KIND = KINDS["transshipment"]


def yard(trains, flows="", tracks=2, plan="", locks=(), closures=(), costs=(), settings=()):
    """Trains are letters, or map to windows. "ab3" is three containers from a to b.

    In the plan, "a12" puts a in slot 1 on K2.
    """
    windows = trains if isinstance(trains, dict) else dict.fromkeys(trains, ())
    sheets = {
        "Tracks": tracks if isinstance(tracks, list) else [(f"K{i + 1}",) for i in range(tracks)],
        "Trains": [(name, *window) for name, window in windows.items()],
        "Containers": [(flow[0], flow[1], int(flow[2:])) for flow in flows.split()],
        "Move costs": costs,
        "Closures": closures,
        "Plan": [(spot[0], int(spot[1]), f"K{spot[2]}") for spot in plan.split()],
    }
    scenario = filled(Scenario.of(KIND.schema), sheets)
    for name, value in dict(settings).items():
        scenario = scenario.with_setting(name, value)
    for lock in locks:
        scenario = scenario.with_lock(*lock)
    return scenario


def plan_of(scenario):
    rows = (row for row in scenario.rows("Plan") if row["Slot"])
    return " ".join(sorted(f"{row['Train']}{row['Slot']}{row['Track'][1:]}" for row in rows))


@st.composite
def yards(draw, locked=False, most=5):
    chance = random.Random(draw(st.integers(0, 10**6)))
    names, count, slots = (
        "abcdefghijklmnop"[: chance.randint(2, most)],
        chance.randint(1, 3),
        chance.randint(2, 3),
    )
    slots = max(slots, len(names) // count) if most > 5 else min(slots, 6 // count)
    tracks = [
        (f"K{i + 1}", *(chance.choice([None, None, 0, 2.5]) for _ in "ab")) for i in range(count)
    ]
    windows = {
        n: sorted(chance.choices(range(1, slots + 1), k=2)) if chance.random() < 0.4 else ()
        for n in names
    }
    flows = (
        f"{a}{b}{chance.randint(1, 9)}"
        for a in names
        for b in names
        if a != b and chance.random() < 0.4
    )
    costs = [
        (a[0], b[0], chance.randint(0, 9))
        for a in tracks
        for b in tracks
        if a != b and chance.random() < 0.3
    ]
    closures = [(chance.choice(tracks)[0], 2, 2)] * (chance.random() < 0.25)
    locks = []
    for _ in range(chance.randint(1, 3) * locked):
        one, other = chance.sample(names, 2)
        values = {"slot": chance.randint(1, slots), "with": other, "not with": other}
        type = chance.choice([*values, "track", "not track"])
        locks.append((type, one, values.get(type, chance.choice(tracks)[0])))
    weights = {
        f"{name} weight": chance.choice([0, 1, 1, 7])
        for name in ("Revisit", "Split move", "Direct move")
    }
    return yard(
        windows, " ".join(flows), tracks, "", locks, closures, costs, weights | {"Slots": slots}
    )


def best(scenario):
    """Return the fewest unplaced, then the fewest of them locked, and then the least cost."""
    trains, tracks, locks = scenario.rows("Trains"), scenario.rows("Tracks"), scenario.locks
    closed = {(c["From"], c["Track"]) for c in scenario.rows("Closures")}
    choices = [
        [None]
        + [
            (slot, track["Track"])
            for slot in range(
                t["Earliest slot"] or 1, (t["Latest slot"] or scenario.setting("Slots")) + 1
            )
            for track in tracks
            if (slot, track["Track"]) not in closed
        ]
        for t in trains
    ]
    plans = (
        {t["Train"]: s for t, s in zip(trains, spots, strict=True) if s}
        for spots in product(*choices)
    )
    sound = [
        p for p in plans if len(set(p.values())) == len(p) and all(_keeps(p, k) for k in locks)
    ]
    most, subjects = max(map(len, sound)), {lock.subject for lock in locks}
    return min(
        (len(trains) - most, len(subjects - p.keys()), _cost(scenario, p))
        for p in sound
        if len(p) == most
    )


def _keeps(plan, lock):
    if lock.subject not in plan:
        return True
    slot, track = plan[lock.subject]
    facts = {
        "slot": slot == lock.value,
        "track": track == lock.value,
        "with": plan.get(lock.value, [0])[0] == slot,
    }
    return facts[lock.type.removeprefix("not ")] != lock.type.startswith("not")


def _cost(scenario, plan):
    tracks = {row["Track"]: (number, row) for number, row in enumerate(scenario.rows("Tracks"), 1)}
    given = {(r["From track"], r["To track"]): r["Cost"] for r in scenario.rows("Move costs")}
    total, revisiting = 0, set()
    for flow in (f for f in scenario.rows("Containers") if {f["From"], f["To"]} <= plan.keys()):
        (slot, one), (other_slot, other) = plan[flow["From"]], plan[flow["To"]]
        (p, first), (q, second) = tracks[one], tracks[other]
        if slot == other_slot:
            each = scenario.setting("Direct move weight") * given.get((one, other), abs(p - q))
        else:
            lift, lower = first["To storage"], second["From storage"]
            each = scenario.setting("Split move weight") * (
                (p if lift is None else lift) + (q if lower is None else lower)
            )
        total += each * flow["Count"]
        revisiting |= {flow["To"]} if slot > other_slot else set()
    return total + scenario.setting("Revisit weight") * len(revisiting)
