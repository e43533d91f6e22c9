"""The sheets, settings and locks of a re-shunting yard."""

from dataclasses import replace

from yardplanner.planning import freight
from yardplanner.planning.schema import CLOSURES, LockType, Schema
from yardplanner.tables.cells import Choice, Minutes, Name, Number, Time
from yardplanner.tables.columns import Column, Sheet

HUMP = "Hump"
FEWEST_TRACKS = "fewest tracks"

TRANSFER_TIME = Column(
    "Transfer time (min)",
    Minutes(),
    "The least time from pulling a temporary train out of the bowl until its roll-in.",
    default=15,
)
MOST_TEMPORARY = Column(
    "Temporary trains", Number(whole=True), "The most that the plan may have.", default=3
)
AT_ONCE = Column(
    "Temporary trains at once",
    Number(whole=True),
    "The most that may be under way together, each from its first car until it is humped.",
    default=1,
)
TEMPORARY_SIZE = Column(
    "Temporary train size (cars)", Number(whole=True), "The most cars that one takes.", default=35
)
GOAL = Column(
    "Goal",
    Choice(("fewest cars", FEWEST_TRACKS)),
    "What comes first: the fewest cars humped twice, or the fewest formation tracks at the peak.",
    default="fewest cars",
)

TRACKS = replace(
    freight.TRACKS,
    note="The entry and formation tracks. Tracks of one use are interchangeable.",
    columns=(
        freight.TRACKS.column("Track"),
        replace(
            freight.TRACKS.column("Use"),
            note="Trains wait for the hump on entry tracks, and are built on formation tracks. "
            "Mixing tracks are not planned.",
        ),
    ),
)


_CLOSED = replace(CLOSURES.columns[0], note=f"The track that is closed, or {HUMP}.", checked=False)

_TRAIN = Column(
    "Train",
    Name(),
    "An inbound train, or a name of your own for a temporary train.",
    required=True,
    refers_to="Inbound",
    checked=False,
)
_GROUP = Column("Group", Name(), "A group of cars.", required=True, refers_to="Cars")
_TEMPORARY = Column("Via", Name(), "A temporary train.", refers_to="Plan", checked=False)

PLAN = Sheet(
    "Plan",
    "When each inbound and temporary train is humped.",
    (
        _TRAIN,
        Column("Pulled", Time(), "For a temporary train, when it is pulled out of the bowl."),
        Column("Roll-in", Time(), "When its humping starts; empty if it is unplaced."),
    ),
    key=("Train",),
    derived=(
        Column("Humped by", Time(), "When its humping ends."),
        Column("Cars", Number(), "How many cars it has."),
        Column("Problem", Name(), "Why it is unplaced, or the rule that it breaks."),
    ),
)

ROUTES = Sheet(
    "Routes",
    "The groups that travel in a temporary train. All others go direct.",
    (_GROUP, _TEMPORARY),
    key=("Group",),
    derived=(
        Column("Inbound", Name(), "The train that brings it."),
        Column("Outbound", Name(), "The train that it is booked on."),
        Column("Cars", Number(), "How many cars it has."),
    ),
)

_SUBJECT = replace(_TRAIN, name="Subject", note="An inbound or temporary train.")
_TIME = Column("Value", Time(), "A time.", required=True)

LOCK_TYPES = (
    LockType(
        "roll-in", "Its humping starts then.", _SUBJECT, _TIME, "{subject} rolls in at {value}"
    ),
    LockType(
        "pulled",
        "It is pulled out of the bowl then.",
        replace(_TEMPORARY, name="Subject"),
        _TIME,
        "{subject} is pulled at {value}",
    ),
    LockType(
        "follows",
        "The train is humped directly after that one. With no value, it is first.",
        _SUBJECT,
        replace(_SUBJECT, name="Value", required=False, note="Such a train; empty for none."),
        "{subject} is humped after {value}",
        "{subject} is humped first",
    ),
    LockType(
        "direct",
        "The group goes straight to its outbound train.",
        replace(_GROUP, name="Subject"),
        Column("Value", Name(), "Nothing."),
        "{subject} goes direct",
    ),
    LockType(
        "via",
        "The group travels in that temporary train, which a solve makes if need be.",
        replace(_GROUP, name="Subject"),
        replace(_TEMPORARY, name="Value", required=True),
        "{subject} goes via {value}",
    ),
)

SCHEMA = Schema(
    "reshunting",
    (
        freight.PREPARATION_TIME,
        freight.HUMP_RATE,
        freight.SET_UP_TIME,
        TRANSFER_TIME,
        MOST_TEMPORARY,
        AT_ONCE,
        TEMPORARY_SIZE,
        GOAL,
    ),
    (
        TRACKS,
        freight.narrowed(freight.INBOUND, "Train", "Arrival"),
        freight.narrowed(freight.OUTBOUND, "Train", "Departure"),
        freight.narrowed(freight.CARS, "Group", "Inbound", "Outbound", "Cars"),
        replace(CLOSURES, columns=(_CLOSED, *CLOSURES.columns[1:])),
    ),
    (PLAN, ROUTES),
    LOCK_TYPES,
    freight.SETTINGS,
)
