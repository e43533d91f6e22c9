"""The sheets, settings and locks of a marshalling yard."""

from yardplanner.planning.freight import (
    CARS,
    HUMP_RATE,
    INBOUND,
    OUTBOUND,
    PREPARATION_TIME,
    PROPOSED,
    SET_UP_TIME,
    SETTINGS,
    TRACKS,
)
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import (
    CLOSURES,
    LENGTH_UNIT,
    NOW,
    LockType,
    Schema,
)
from yardplanner.tables.cells import Length, Minutes, Name, Names, Number, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.table import Record

PULL_BACK_TIME = Column(
    "Pull-back time (min)",
    Minutes(),
    "For proposals: how long a pull-back holds the hump.",
    default=25,
)


def is_proposal(row: Record) -> bool:
    """Say whether a row of Inbound or Pull-backs still has the time that was proposed for it."""
    return row["Proposed"] is not None and row["Proposed"] == row.get("Roll-in", row.get("Time"))


def is_open_proposal(scenario: Scenario, row: Record) -> bool:
    """A proposal whose time has passed is history."""
    now = scenario.setting(NOW.name)
    return is_proposal(row) and (now is None or row["Proposed"] >= now)


PULL_BACKS = Sheet(
    "Pull-backs",
    "When the mixing tracks are pulled back over the hump. Leave it empty to have times proposed.",
    (
        Column("Time", Time(), "When the pull-back is.", required=True, proposed_in="Proposed"),
        PROPOSED,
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
    SETTINGS,
)
