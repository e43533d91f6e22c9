"""The sheets, settings and locks of a hump yard."""

from yardplanner.planning.schema import (
    CLOSURES,
    LENGTH_UNIT,
    TRACK_NAME,
    TRAIN_NAME,
    LockType,
    Schema,
)
from yardplanner.tables.cells import (
    Choice,
    Length,
    Minutes,
    Name,
    Names,
    Number,
    Seconds,
    Time,
    TimeOrDaily,
)
from yardplanner.tables.columns import Column, Sheet

CAR_TIME = Column(
    "Hump time per car (s)",
    Seconds(zero=False),
    "The least time between two cars on the hump.",
    default=30,
)
INTERVAL = Column(
    "Hump interval (min)",
    Minutes(),
    "The least time between the first cars of two trains.",
    default=20,
)
ENGINES = Column(
    "Pull-out engines",
    Number(whole=True, zero=False),
    "How many pull-outs can run at once.",
    default=3,
)
PULL_TIME = Column(
    "Pull-out time (min)", Minutes(zero=False), "How long a pull-out takes.", default=20
)
WINDOW = Column(
    "Build window (min)",
    Minutes(),
    "How long before its scheduled departure a train's pull-outs may start.",
    default=240,
)
MAX_DELAY = Column(
    "Max delay (min)", Minutes(), "How long a solve may hold a departure for more cars.", default=0
)
MAX_LINES = Column(
    "Max lines",
    Number(whole=True, zero=False),
    "The most lines in the bowl at once. Empty means no limit.",
)
METHOD = Column(
    "Method",
    Choice(("look-ahead", "greedy", "matheuristic")),
    "How to solve. The last two are published methods for comparison, and take no locks.",
    default="look-ahead",
)

TRACKS = Sheet(
    "Tracks",
    "The tracks of the bowl.",
    (
        TRACK_NAME,
        Column("Length", Length(), "Its usable length.", required=True, aliases=("Track length",)),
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
        Column(
            "Arrival", Time(), "When it can be humped.", required=True, aliases=("Arrival time",)
        ),
    ),
    key=("Train",),
    required=True,
    aliases=("Inbound trains",),
)
OUTBOUND = Sheet(
    "Outbound",
    (
        "The departures. A dated row replaces that day's run of a daily train with the same "
        "name and time."
    ),
    (
        TRAIN_NAME,
        Column(
            "Departure",
            TimeOrDaily(),
            "When it is to leave. A time of day alone runs daily.",
            required=True,
            aliases=("Departure time",),
        ),
        Column(
            "Max length",
            Length(),
            "The most that it takes.",
            usual="2000 m",
            required=True,
            aliases=("Maximum length",),
        ),
        Column(
            "Standing order",
            Names(),
            "The blocks that it takes, first pulled first, with commas between.",
            required=True,
            aliases=("Block order",),
        ),
    ),
    key=("Train", "Departure"),
    required=True,
    aliases=("Outbound trains",),
)
CARS = Sheet(
    "Cars",
    "A row for each car, or for each run of like cars.",
    (
        Column(
            "Car",
            Name(),
            "The car's name. A run's cars are called Name#1, Name#2 and so on; "
            "with no name, a car is called after its train and place, as in M500#14.",
            aliases=("Wagon", "Car ID", "Car number"),
        ),
        Column(
            "Inbound",
            Name(),
            "The train that brings it.",
            refers_to="Inbound",
            aliases=("Inbound train",),
        ),
        Column(
            "Position",
            Number(is_amount=False),
            "Its place in that train, first humped first. Empty means the order of the rows.",
        ),
        Column("Block", Name(), "Where it is bound.", required=True),
        Column("Length", Length(), "The length of one car.", required=True, usual="17 m"),
        Column(
            "Cars",
            Number(whole=True, zero=False),
            "How many cars the row stands for. Empty means 1.",
            aliases=("Count",),
        ),
        Column(
            "Track",
            Name(),
            "In place of Inbound: the track that it stands on at the start.",
            refers_to="Tracks",
        ),
    ),
    key=("Car",),
    required=True,
    aliases=("Wagons",),
)
_CAR = Column("Car", Name(), "A car.", required=True, refers_to="Cars", checked=False)
PLAN = Sheet(
    "Plan",
    "Each car's way through the yard.",
    (
        _CAR,
        Column("Humped", Time(), "When it crosses the hump."),
        Column("Track", Name(), "Its bowl track.", refers_to="Tracks"),
        Column("Pulled", Time(), "When its pull-out starts; empty if it stays."),
        Column("Outbound", Name(), "The train that takes it.", refers_to="Outbound"),
        Column("Departure", Time(), "That train's scheduled departure."),
        Column("Delay (min)", Minutes(), "How long that departure is held."),
    ),
    key=("Car",),
    derived=(
        Column("Inbound", Name(), "The train that brings it."),
        Column("Block", Name(), "Where it is bound."),
        Column("Dwell (h)", Number(), "From its arrival to its actual departure."),
        Column("Missed because", Name(), "Why it missed its first connection."),
    ),
)

_DEPARTURE_NOTE = "An outbound train; Q300@2027-03-02 where its name repeats."
_TRACK = Column("Value", Name(), "A bowl track.", required=True, refers_to="Tracks")
_LOCKED_CAR = Column("Subject", Name(), "A car.", refers_to="Cars", checked=False)
LOCK_TYPES = (
    LockType(
        "track",
        "Only this block is humped onto the track. It may still use others.",
        Column("Subject", Name(), "A block."),
        _TRACK,
        "{value} is reserved for {subject}",
    ),
    LockType(
        "follows",
        "The train is humped directly after that one. With no value, it is first.",
        Column("Subject", Name(), "An inbound train.", refers_to="Inbound"),
        Column("Value", Name(), "An inbound train; empty for none.", refers_to="Inbound"),
        "{subject} is humped after {value}",
        "{subject} is humped first",
    ),
    LockType(
        "car track", "The car goes to this track.", _LOCKED_CAR, _TRACK, "{subject} goes to {value}"
    ),
    LockType(
        "train",
        "The car leaves with this train.",
        _LOCKED_CAR,
        Column(
            "Value", Name(), _DEPARTURE_NOTE, required=True, refers_to="Outbound", checked=False
        ),
        "{subject} leaves with {value}",
    ),
    LockType(
        "delay",
        "The departure is held for just so long, even beyond Max delay.",
        Column("Subject", Name(), _DEPARTURE_NOTE, refers_to="Outbound", checked=False),
        Column("Value", Minutes(), "Minutes.", required=True),
        "{subject} is held for {value} min",
    ),
)

SCHEMA = Schema(
    "hump",
    (LENGTH_UNIT, CAR_TIME, INTERVAL, ENGINES, PULL_TIME, WINDOW, MAX_DELAY, MAX_LINES, METHOD),
    (TRACKS, INBOUND, OUTBOUND, CARS, CLOSURES),
    (PLAN,),
    LOCK_TYPES,
)
