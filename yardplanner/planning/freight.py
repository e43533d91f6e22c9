"""The tables and settings that marshalling and re-shunting share, and what both read from them."""

import math
from collections import Counter
from dataclasses import replace

from yardplanner.planning.clock import MINUTE
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import TRACK_NAME, TRAIN_NAME
from yardplanner.tables.cells import Choice, Length, Minutes, Name, Names, Number, Time
from yardplanner.tables.columns import Column, Sheet

FAMILY = "freight"
SETTINGS = (
    *("Length unit", "Pull-back time (min)", "Transfer time (min)", "Temporary trains"),
    *("Temporary trains at once", "Temporary train size (cars)", "Goal"),
)
"""Those that only one of the two kinds uses."""

SET_UP_TIME = Column(
    "Set-up time (min)",
    Minutes(),
    "How long before its departure a train's last car must be on its track.",
    default=30,
)
PREPARATION_TIME = Column(
    "Preparation time (min)",
    Minutes(),
    "The time from a train's arrival until it can be rolled in.",
    default=30,
)
HUMP_RATE = Column(
    "Hump rate (cars/h)",
    Number(zero=False),
    "How many cars cross the hump in an hour.",
    default=120,
)
PROPOSED = Column(
    "Proposed",
    Time(),
    "The time that Yard Planner proposed. While the two agree it may propose another; "
    "change the time, or clear this, to make it yours.",
)


TRACKS = Sheet(
    "Tracks",
    "The tracks of the bowl.",
    (
        TRACK_NAME,
        Column("Length", Length(), "Its usable length.", aliases=("Track length",)),
        Column(
            "Use",
            Choice(("formation", "mixing", "entry")),
            "Trains are built on formation tracks; cars wait on mixing tracks. "
            "Entry tracks are not planned.",
            required=True,
            aliases=("Usage",),
            usual="formation",
        ),
    ),
    key=("Track",),
    required=True,
    aliases=("Track",),
)
INBOUND = Sheet(
    "Inbound",
    "The trains that bring cars.",
    (
        TRAIN_NAME,
        Column("Arrival", Time(), "When it reaches the yard.", aliases=("Arrival time",)),
        Column(
            "Roll-in",
            Time(),
            "When it crosses the hump. Leave it empty to have a time proposed.",
            expected=True,
            aliases=("Roll-in time", "Hump time", "Humped", "Humped at"),
            proposed_in="Proposed",
        ),
        PROPOSED,
    ),
    key=("Train",),
    required=True,
    aliases=("Inbound trains",),
)
OUTBOUND = Sheet(
    "Outbound",
    "The trains to build.",
    (
        TRAIN_NAME,
        Column(
            "Departure",
            Time(),
            "When it leaves the bowl.",
            required=True,
            aliases=("Departure time",),
        ),
        Column(
            "Standing order",
            Names(),
            "Its blocks, first built first, with commas between. Empty means any order.",
            expected=True,
            aliases=("Block order", "Block sequence", "Blocks", "Order of blocks"),
        ),
    ),
    key=("Train",),
    required=True,
    aliases=("Outbound trains",),
)
CARS = Sheet(
    "Cars",
    "The bookings: a group is cars of one block that come and go with the same trains.",
    (
        Column("Group", Name(), "The group's name.", required=True, aliases=("Group ID",)),
        Column(
            "Inbound",
            Name(),
            "The train that brings it.",
            required=True,
            refers_to="Inbound",
            aliases=("Inbound train",),
        ),
        Column(
            "Outbound",
            Name(),
            "The train that it is booked on.",
            required=True,
            refers_to="Outbound",
            aliases=("Outbound train",),
        ),
        Column("Block", Name(), "Its block in that train's standing order."),
        Column(
            "Cars",
            Number(whole=True, zero=False),
            "How many cars it has.",
            usual="1",
            required=True,
            aliases=("Wagons", "Number of cars"),
        ),
        Column(
            "Length",
            Length(),
            "The length of the whole group.",
            required=True,
            usual="17 m",
            usual_per="Cars",
        ),
    ),
    key=("Group",),
    numbered="G",
    required=True,
    aliases=("Wagons", "Car groups"),
)


def narrowed(sheet: Sheet, *names: str) -> Sheet:
    """Return a sheet with only these columns, all needed. The others are kept as the user's own."""
    columns = tuple(replace(sheet.column(name), required=True) for name in names)
    return replace(sheet, columns=columns)


def inbound_cars(scenario: Scenario) -> Counter[str]:
    cars = Counter[str]()
    for group in scenario.rows(CARS.name):
        cars[group["Inbound"]] += group["Cars"]
    return cars


def humping_time(cars: int, rate: float) -> int:
    """Return the seconds that so many cars hold the hump, in whole minutes."""
    return min(math.ceil(cars * 60 / rate - 1e-9), 10**6) * MINUTE


def with_more_tracks(scenario: Scenario, use: str, count: int, length: float | None) -> Scenario:
    tracks = scenario.tables[TRACKS.name]
    names = (f"{use[0].upper()}{number}" for number in range(1, count + len(tracks.rows) + 1))
    free = [name for name in names if name not in tracks.row_named][:count]
    rows = ({"Track": name, "Use": use, "Length": length} for name in free)
    return scenario.with_table(tracks.with_records(rows))
