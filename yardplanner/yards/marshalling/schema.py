"""The sheets, settings and locks of a marshalling yard."""

from yardplanner.planning.schema import (
    CLOSURES,
    LENGTH_UNIT,
    TRACK_NAME,
    TRAIN_NAME,
    LockType,
    Schema,
)
from yardplanner.tables.cells import Choice, Length, Minutes, Name, Names, Number, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.table import Record

SET_UP_TIME = Column(
    "Set-up time (min)",
    Minutes(),
    "How long before its departure a train's last car must be on its track.",
    default=30,
)
PREPARATION_TIME = Column(
    "Preparation time (min)",
    Minutes(),
    "For proposals: the time from a train's arrival until it can be rolled in.",
    default=30,
)
HUMP_RATE = Column(
    "Hump rate (cars/h)",
    Number(zero=False),
    "For proposals: how many cars cross the hump in an hour.",
    default=120,
)
PULL_BACK_TIME = Column(
    "Pull-back time (min)",
    Minutes(),
    "For proposals: how long a pull-back holds the hump.",
    default=25,
)

_PROPOSED = Column(
    "Proposed",
    Time(),
    "The time that Yard Planner proposed. While the two agree it may propose another; "
    "change the time, or clear this, to make it yours.",
)


def is_proposal(row: Record) -> bool:
    """Say whether a row of Inbound or Pull-backs still has the time that was proposed for it."""
    return row["Proposed"] is not None and row["Proposed"] == row.get("Roll-in", row.get("Time"))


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
        _PROPOSED,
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
            required=True,
            aliases=("Wagons", "Number of cars"),
        ),
        Column("Length", Length(), "The length of the whole group.", required=True),
    ),
    key=("Group",),
    required=True,
    aliases=("Wagons", "Car groups"),
)
PULL_BACKS = Sheet(
    "Pull-backs",
    "When the mixing tracks are pulled back over the hump. Leave it empty to have times proposed.",
    (
        Column("Time", Time(), "When the pull-back is.", required=True, proposed_in="Proposed"),
        _PROPOSED,
    ),
    key=("Time",),
    aliases=("Pull-back",),
)
PLAN = Sheet(
    "Plan",
    "Each outbound train's formation track.",
    (
        Column("Train", Name(), "The outbound train.", required=True, refers_to="Outbound"),
        Column("Track", Name(), "Its track; empty if it is unplaced.", refers_to="Tracks"),
    ),
    key=("Train",),
    derived=(
        Column("Follows", Name(), "The train before it on that track."),
        Column("First car", Time(), "When its first car reaches the track."),
        Column("Last car", Time(), "When its last car does."),
        Column("Departure", Time(), "When it leaves."),
        Column("Cars", Number(), "How many cars it has."),
        Column("Length", Length(), "How long it is."),
        Column("Car pull-backs", Number(), "Its share of the objective."),
        Column("Problem", Name(), "Why it is unplaced, or the rule that it breaks."),
    ),
)

NO_TRAINS = "no trains"
_TRAIN = Column("Subject", Name(), "An outbound train.", refers_to="Outbound")
_TRACK = Column("Value", Name(), "A formation track.", required=True, refers_to="Tracks")
_BEFORE = Column("Value", Name(), "An outbound train; empty for none.", refers_to="Outbound")
LOCK_TYPES = (
    LockType(
        "track", "The train is built on this track.", _TRAIN, _TRACK, "{subject} stays on {value}"
    ),
    LockType(
        "not track",
        "The train is not built on this track.",
        _TRAIN,
        _TRACK,
        "{subject} keeps off {value}",
    ),
    LockType(
        "follows",
        "The train comes directly after that one, on the same track. With no value, it is first.",
        _TRAIN,
        _BEFORE,
        "{subject} follows {value}",
        "{subject} is first on its track",
    ),
    LockType(
        "not follows",
        "The train does not come directly after that one. With no value, it is not first.",
        _TRAIN,
        _BEFORE,
        "{subject} does not follow {value}",
        "{subject} is not first on its track",
    ),
    LockType(
        "freeze",
        "The track keeps exactly these trains. With no value, those that it has in the plan.",
        Column("Subject", Name(), "A formation track.", refers_to="Tracks"),
        Column(
            "Value",
            Names(),
            f'Outbound trains, or "{NO_TRAINS}"; empty for those in Plan.',
            refers_to="Outbound",
            none_word=NO_TRAINS,
        ),
        "{subject} is frozen with {value}",
        "{subject} is frozen",
        bare_means_plan=True,
    ),
)

SCHEMA = Schema(
    "marshalling",
    (LENGTH_UNIT, SET_UP_TIME, PREPARATION_TIME, HUMP_RATE, PULL_BACK_TIME),
    (TRACKS, INBOUND, OUTBOUND, CARS, PULL_BACKS, CLOSURES),
    (PLAN,),
    LOCK_TYPES,
)
