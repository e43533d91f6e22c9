"""The sheets, settings and locks of a depot."""

from dataclasses import dataclass, replace
from datetime import time, timedelta

from yardplanner.planning.schema import (
    CLOSURES,
    LENGTH_UNIT,
    TRACK_NAME,
    TRAIN_NAME,
    LockType,
    Schema,
)
from yardplanner.tables.cells import Choice, Length, Minutes, Name, Names, Number, Time, YesNo
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.habits import Habits
from yardplanner.tables.table import Row
from yardplanner.tables.values import Raw, as_text

BLOCK_PENALTY = Column(
    "Block penalty",
    Number(),
    "The cost of each block. The higher it is, the more units stay coupled.",
    default=1000,
)
UNPARKED_PENALTY = Column(
    "Unparked penalty", Number(), "The cost of each block that gets no track.", default=5000
)
TURN_TIME = Column(
    "Turn time (min)",
    Minutes(),
    "The least time from a unit's arrival to its departure.",
    default=10,
)
PLATFORM_STAY = Column(
    "Platform stay (min)",
    Minutes(),
    "A block that stays no longer than this waits at the platform, and needs no track.",
    default=20,
)
STAY_PREFERENCE = Column(
    "Stay preference",
    Choice(("none", "even", "short or long")),
    "Even stays: a block costs its hours squared. Short or long: a stay of 2 to 10 hours costs 1.",
    default="none",
)
STAY_WEIGHT = Column(
    "Stay weight", Number(), "What the cost of each stay is multiplied by.", default=1
)

MATCH, PARK = "match", "park"
"""The steps of a solve that can be run alone."""

SIDES = ("left", "right")
_SIDE_WORDS = (("l", "left"), ("r", "right"))
_SIDE = Choice(SIDES, _SIDE_WORDS)
_BOTH_WORDS = ("free", "both sides", "both ends", "left and right", "left, right")
_EMPTY_MEANS = "Empty means no if another row says yes, and otherwise yes."
_POSITION = Number(whole=True, zero=False)

UNIT_TYPES = Sheet(
    "Unit types",
    "The types of train unit. Units of one type can stand in for each other.",
    (
        Column("Unit type", Name(), "The type's name.", required=True, aliases=("Type", "Subtype")),
        Column("Length", Length(), "The length of one unit.", required=True),
        Column("Electric", YesNo(), f"Whether it needs catenary. {_EMPTY_MEANS}", expected=True),
    ),
    key=("Unit type",),
    required=True,
    aliases=("Unit type", "Types", "Rolling stock"),
)

TRACKS = Sheet(
    "Tracks",
    "The tracks on which units can be parked.",
    (
        TRACK_NAME,
        Column("Length", Length(), "Its usable length.", required=True, aliases=("Track length",)),
        Column(
            "Access",
            Choice((*SIDES, "both"), (*_SIDE_WORDS, *((word, "both") for word in _BOTH_WORDS))),
            "The sides from which it can be reached. Empty means both.",
            expected=True,
            aliases=("Open side", "Sides"),
        ),
        Column(
            "Catenary",
            YesNo(),
            f"Whether electric units can use it. {_EMPTY_MEANS}",
            expected=True,
            aliases=("Electrified", "Overhead line"),
        ),
        Column("Cost per hour", Number(), "What each block costs for each hour there."),
    ),
    key=("Track",),
    required=True,
    aliases=("Track",),
)

_UNITS = Column(
    "Units",
    Names(),
    "Its unit types, front first, with commas between.",
    required=True,
    refers_to="Unit types",
    aliases=("Composition", "Consist", "Unit types"),
)


def _timetable(name: str, event: str, note: str) -> Sheet:
    columns = (
        TRAIN_NAME,
        Column("Time", Time(), f"Its {event}.", required=True, aliases=(event, f"{event} time")),
        Column("Platform", Name(), "Its platform, for the route costs."),
        _UNITS,
    )
    aliases = (event, f"{event} trains")
    return Sheet(name, note, columns, key=("Train",), required=True, aliases=aliases)


ARRIVALS = _timetable("Arrivals", "arrival", "The trains that bring units.")
DEPARTURES = _timetable("Departures", "departure", "The trains that take units away.")

STANDING = Sheet(
    "Standing",
    "The units that are there at the start. The rows of one track go from left to right.",
    (
        replace(TRAIN_NAME, note="A name for these coupled units, unlike that of any arrival."),
        Column("Track", Name(), "Where they stand.", required=True, refers_to="Tracks"),
        replace(_UNITS, note="Their unit types from left to right, with commas between."),
    ),
    key=("Train",),
    aliases=("Standing units",),
)

ROUTE_COSTS = Sheet(
    "Route costs",
    "The routes between platforms and tracks. If there are any rows, no other route exists.",
    (
        Column("Platform", Name(), "The platform.", required=True),
        Column("Track", Name(), "The track.", required=True, refers_to="Tracks", on_removal="row"),
        Column("Side", _SIDE, "The side of the track.", required=True),
        Column("Cost", Number(), "What one block costs on this route, either way.", required=True),
    ),
    key=("Platform", "Track", "Side"),
    aliases=("Route cost",),
)


def block_name(row: Row) -> str:
    """Name a plan row by its first arriving unit or, for a shortfall, its first departing one."""
    arrival, position, departure, place = map(as_text, row[:4])
    return f"{arrival}:{position or 1}" if arrival else f"{departure}:{place or 1} (short)"


_ARRIVAL = Column(
    "Arrival",
    Name(),
    "The train that brings the block, or its name in Standing. Empty for a shortfall.",
    refers_to="Arrivals",
    checked=False,
)

PLAN = Sheet(
    "Plan",
    "The blocks: adjacent units that come, park and leave together.",
    (
        replace(_ARRIVAL, on_removal="cell"),
        Column("Arrival position", _POSITION, "The place of its first unit in that train, from 1."),
        Column(
            "Departure",
            Name(),
            "The train that it leaves in. Empty for spare units.",
            refers_to="Departures",
            on_removal="cell",
        ),
        Column("Departure position", _POSITION, "The place of its first unit in that train."),
        replace(_UNITS, aliases=()),
        Column(
            "Track",
            Name(),
            "Its track; empty if it is not parked.",
            refers_to="Tracks",
            on_removal="cell",
        ),
        Column("In side", _SIDE, "The side by which it enters. Empty for standing units."),
        Column("Out side", _SIDE, "The side by which it leaves. Empty for spare units."),
    ),
    derived=(
        Column("Arrives", Time(), "When it arrives."),
        Column("Leaves", Time(), "When it leaves."),
        Column("Length", Length(), "How long it is."),
        Column("Cost", Number(), "Its share of the objective."),
        Column("Problem", Name(), "Why it is unplaced, or the rule that it breaks."),
    ),
    naming=block_name,
)


@dataclass(frozen=True)
class _TrainOrUnit(Name):
    """A spreadsheet takes 3628:2 for so many hours and minutes, which still say the same."""

    def _parse(self, raw: Raw, habits: Habits) -> str | None:
        if isinstance(raw, time | timedelta):
            train, position = as_text(raw).split(":")[:2]
            return f"{int(train)}:{int(position)}"
        return super()._parse(raw, habits)


NO_UNITS = "no units"
_SOURCE = replace(
    _ARRIVAL,
    name="Subject",
    cell=_TrainOrUnit(),
    note="An arriving or standing train, or one of its units, as in 3628:2.",
)
_TARGET = Column(
    "Value",
    _TrainOrUnit(),
    "A departing train, or one of its units.",
    required=True,
    refers_to="Departures",
    checked=False,
)
_TRACK = Column("Value", Name(), "A track.", required=True, refers_to="Tracks")
_LOCKED_SIDE = Column("Value", _SIDE, "Left or right.", required=True)

LOCK_TYPES = (
    LockType(
        "pairing",
        "The unit leaves in that train or place. Of a whole train, at least one unit does.",
        _SOURCE,
        _TARGET,
        "{subject} leaves in {value}",
    ),
    LockType(
        "not pairing",
        "None of these units leaves in that train or place.",
        _SOURCE,
        _TARGET,
        "{subject} does not leave in {value}",
    ),
    LockType(
        "track",
        "These units park on this track, however short their stay.",
        _SOURCE,
        _TRACK,
        "{subject} parks on {value}",
    ),
    LockType(
        "not track",
        "These units do not park on this track.",
        _SOURCE,
        _TRACK,
        "{subject} keeps off {value}",
    ),
    LockType(
        "in side",
        "These units enter their track by this side.",
        _SOURCE,
        _LOCKED_SIDE,
        "{subject} enters from the {value}",
    ),
    LockType(
        "out side",
        "These units leave their track by this side.",
        _SOURCE,
        _LOCKED_SIDE,
        "{subject} leaves to the {value}",
    ),
    LockType(
        "freeze",
        "The track holds exactly these units, and a solve keeps their departures and sides. "
        "With no value, those that it has in the plan.",
        Column("Subject", Name(), "A track.", refers_to="Tracks"),
        replace(
            _SOURCE,
            name="Value",
            cell=Names(),
            note=f'Trains or units, or "{NO_UNITS}"; empty for those in Plan.',
        ),
        "{subject} is frozen with {value}",
        "{subject} is frozen",
        bare_means_plan=True,
    ),
)

SCHEMA = Schema(
    "depot",
    (
        LENGTH_UNIT,
        BLOCK_PENALTY,
        UNPARKED_PENALTY,
        TURN_TIME,
        PLATFORM_STAY,
        STAY_PREFERENCE,
        STAY_WEIGHT,
    ),
    (UNIT_TYPES, TRACKS, ARRIVALS, DEPARTURES, STANDING, ROUTE_COSTS, CLOSURES),
    (PLAN,),
    LOCK_TYPES,
)
