"""Generating a yard whose bowl is too small for its peaks, unless it uses temporary trains."""

import math
import random
from datetime import datetime, timedelta

from yardplanner.planning.freight import with_more_tracks
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method.board import Board
from yardplanner.yards.reshunting.method.direct import least_direct_peak
from yardplanner.yards.reshunting.method.problem import NEVER, Problem
from yardplanner.yards.reshunting.method.sweep import Sweep
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.schema import MOST_TEMPORARY, SCHEMA
from yardplanner.yards.reshunting.yard import read_yard

_MONDAY = datetime(2027, 4, 5)
_HEADWAY = 42
_ENTRY_TRACKS = 4
_MOST_SAVED = 3


def generate(size: int, seed: int) -> Scenario:
    chance = random.Random(f"reshunting/{size}/{seed}")
    arrivals = [30]
    while len(arrivals) < size:
        arrivals.append(arrivals[-1] + chance.randint(16, 2 * _HEADWAY - 16))
    departures = sorted(300 + chance.randint(0, max(240, arrivals[-1])) for _ in range(size))
    groups = [
        group
        for index, time in enumerate(departures)
        for group in _groups(chance, arrivals, index, time)
    ]
    used = {group["Inbound"] for group in groups}
    sheets = {
        "Inbound": [
            {"Train": name, "Arrival": _MONDAY + timedelta(minutes=time)}
            for index, time in enumerate(arrivals)
            if (name := _inbound(index)) in used
        ],
        "Outbound": [
            {"Train": _outbound(index), "Departure": _MONDAY + timedelta(minutes=time)}
            for index, time in enumerate(departures)
        ],
        "Cars": [{"Group": f"G{index + 1}", **group} for index, group in enumerate(groups)],
    }
    scenario = Scenario.of(SCHEMA).with_setting(MOST_TEMPORARY.name, math.ceil(size / 14))
    scenario = scenario.with_table(
        *(scenario.tables[n].with_records(rows) for n, rows in sheets.items())
    )
    scenario = with_more_tracks(scenario, "entry", _ENTRY_TRACKS, None)
    return with_more_tracks(scenario, "formation", _tight_bowl(scenario), None)


def _inbound(index: int) -> str:
    return str(45001 + 2 * index)


def _outbound(index: int) -> str:
    return str(8100 + 2 * index)


def _groups(chance: random.Random, arrivals: list[int], index: int, departure: int) -> list[Record]:
    """Most cars come in the last hours, and a few long before."""
    in_time = [i for i, time in enumerate(arrivals) if time <= departure - 170]
    recent = [i for i in in_time if arrivals[i] >= departure - 430] or in_time[-1:]
    cars = {
        i: chance.randint(4, 10)
        for i in chance.sample(recent, min(len(recent), chance.randint(2, 3)))
    }
    early = [i for i in in_time if departure - 800 <= arrivals[i] < departure - 430]
    if early and chance.random() < 0.6:
        cars[chance.choice(early)] = chance.randint(1, 4)
    return [
        {"Inbound": _inbound(i), "Outbound": _outbound(index), "Cars": cars[i]}
        for i in sorted(cars)
    ]


def _tight_bowl(scenario: Scenario) -> int:
    """Return a number of tracks for which a narrow sweep finds a plan."""
    yard = read_yard(scenario)
    problem, level = Problem(yard, Locks(yard), Plan()), least_direct_peak(yard).peak
    lowest = max(1, level - _MOST_SAVED)
    if problem.can_be_swept:
        board = Board(problem, problem.jobs, {})
        while level > lowest and Sweep(board, level - 1, (), [(yard.temporary_size,) * 2]).run(
            NEVER, 100, bool
        ):
            level -= 1
    return level
