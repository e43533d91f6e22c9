"""Generating a yard whose trains mostly exchange containers with those that come near them."""

import math
import random
from datetime import datetime

from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.transshipment.schema import REVISIT_WEIGHT, SCHEMA, SLOT_LENGTH, START

_MONDAY = datetime(2027, 4, 5, 6)
_MOST_TRACKS = 7


def generate(size: int, seed: int) -> Scenario:
    chance = random.Random(f"transshipment/{size}/{seed}")
    tracks = min(_MOST_TRACKS, max(2, round(math.sqrt(size) * 0.9)))
    slots = math.ceil(size * 1.04 / tracks)
    names = [str(42101 + 2 * index) for index in range(size)]
    trains: list[Record] = []
    flows: list[Record] = []
    for index, name in enumerate(names):
        usual, sort = 1 + index * slots // size, chance.random()
        earliest = max(1, usual - chance.randint(0, 2)) if sort < 0.45 else None
        latest = min(slots, usual + chance.randint(0, 2)) if 0.25 < sort < 0.7 else None
        trains.append({"Train": name, "Earliest slot": earliest, "Latest slot": latest})
        near = [
            other
            for other in names[max(0, index - 2 * tracks) : index + 4 * tracks]
            if other != name
        ]
        targets = sorted(chance.sample(near, min(len(near), chance.randint(2, 4))))
        flows += [
            {"From": name, "To": target, "Count": chance.randint(2, 18)} for target in targets
        ]
    sheets = {
        "Tracks": [{"Track": f"C{i + 1}"} for i in range(tracks)],
        "Trains": trains,
        "Containers": flows,
    }
    scenario = (
        Scenario.of(SCHEMA).with_setting(REVISIT_WEIGHT.name, 100).with_setting("Slots", slots)
    )
    scenario = scenario.with_setting(START.name, _MONDAY).with_setting(SLOT_LENGTH.name, 120)
    return scenario.with_table(
        *(scenario.tables[name].with_records(rows) for name, rows in sheets.items())
    )
