"""The sheets, settings and locks of a transshipment yard."""

from dataclasses import dataclass, replace

from yardplanner.planning.schema import CLOSURES, NOW, TRACK_NAME, TRAIN_NAME, LockType, Schema
from yardplanner.tables.cells import Minutes, Name, Number, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.habits import Habits
from yardplanner.tables.values import Raw, Value

MOST_SLOTS = 2000
_SLOT = Number(whole=True, zero=False, is_amount=False)

SLOTS = Column(
    "Slots", _SLOT, "How many slots there are. Empty means the fewest that hold all trains."
)
REVISIT_WEIGHT = Column(
    "Revisit weight", Number(), "The cost of a train that must come back for containers.", default=1
)
SPLIT_WEIGHT = Column(
    "Split move weight",
    Number(),
    "What the cost of moves through storage is multiplied by.",
    default=1,
)
DIRECT_WEIGHT = Column(
    "Direct move weight",
    Number(),
    "What the cost of moves from train to train is multiplied by.",
    default=1,
)
TRACK_COST = Column(
    "Cost per track crossed",
    Number(),
    "For one container, where no table gives the cost.",
    default=1,
)
START = Column("Start", Time(), "When the first slot begins, if slots are to have times.")
SLOT_LENGTH = Column("Slot length (min)", Minutes(zero=False), "How long each slot lasts.")
BEAM_WIDTH = Column(
    "Beam width",
    _SLOT,
    "In a yard too large to solve exactly: how many partial plans the first search keeps.",
    default=20,
)


@dataclass(frozen=True)
class _SlotOrTime(Time):
    def _parse(self, raw: Raw, habits: Habits) -> Value:
        slot = _SLOT.read(raw)
        return slot if isinstance(slot, int) and slot <= MOST_SLOTS else super()._parse(raw, habits)


_NOW = replace(
    NOW, cell=_SlotOrTime(), note=f"{NOW.note} It may also be the number of the slot under way."
)

TRACKS = Sheet(
    "Tracks",
    "The tracks under the cranes, in order from the storage area.",
    (
        TRACK_NAME,
        Column(
            "To storage",
            Number(),
            "The cost of a container from here to storage, if not the usual.",
        ),
        Column("From storage", Number(), "The same from storage to here."),
    ),
    key=("Track",),
    required=True,
    aliases=("Track",),
)

TRAINS = Sheet(
    "Trains",
    "The trains to serve.",
    (
        TRAIN_NAME,
        Column(
            "Earliest slot",
            _SLOT,
            "From 1. Empty means no limit.",
            expected=True,
            aliases=("Earliest", "First slot"),
        ),
        Column(
            "Latest slot",
            _SLOT,
            "Empty means no limit.",
            expected=True,
            aliases=("Latest", "Last slot"),
        ),
    ),
    key=("Train",),
    required=True,
    aliases=("Train",),
)

CONTAINERS = Sheet(
    "Containers",
    "The containers that change trains: a list, "
    "or a matrix with a row for each train that brings them.",
    (
        Column(
            "From",
            Name(),
            "The train that brings them.",
            required=True,
            refers_to="Trains",
            aliases=("From train", "Origin", "Source"),
        ),
        Column(
            "To",
            Name(),
            "The train that takes them on.",
            required=True,
            refers_to="Trains",
            aliases=("To train", "Destination", "Target"),
        ),
        Column(
            "Count",
            Number(whole=True),
            "How many.",
            required=True,
            aliases=("Containers", "Number", "Quantity"),
        ),
    ),
    required=True,
    aliases=("Container", "Container flows", "Flows"),
    matrix="amounts",
)

_STORAGE = 'But storage is no track: its costs go under "To storage" and "From storage" in Tracks.'
MOVE_COSTS = Sheet(
    "Move costs",
    "What a container costs from track to track, where not the usual: a list, or a matrix.",
    (
        Column(
            "From track",
            Name(),
            "Where it is lifted.",
            if_unknown=_STORAGE,
            required=True,
            refers_to="Tracks",
            on_removal="row",
            aliases=("From",),
        ),
        Column(
            "To track",
            Name(),
            "Where it is set down.",
            if_unknown=_STORAGE,
            required=True,
            refers_to="Tracks",
            on_removal="row",
            aliases=("To",),
        ),
        Column("Cost", Number(), "For one container, in this direction.", required=True),
    ),
    key=("From track", "To track"),
    aliases=("Move cost",),
    matrix="prices",
)

SLOT_CLOSURES = replace(
    CLOSURES,
    note="Slots in which a track is closed.",
    columns=(
        CLOSURES.columns[0],
        replace(CLOSURES.columns[1], cell=_SLOT, note="The first slot in which it is closed."),
        replace(CLOSURES.columns[2], cell=_SLOT, note="The last such slot."),
    ),
)

PLAN = Sheet(
    "Plan",
    "Each train's slot and track.",
    (
        Column("Train", Name(), "The train.", required=True, refers_to="Trains"),
        Column("Slot", _SLOT, "Its slot; empty if it is unplaced."),
        Column("Track", Name(), "Its track; empty if it is unplaced.", refers_to="Tracks"),
    ),
    key=("Train",),
    derived=(
        Column("Begins", Time(), "When its slot begins, if slots have times."),
        Column("Revisits for", Name(), "The later trains that have containers for it."),
        Column("Containers off", Number(), "Those that it brings."),
        Column("Containers on", Number(), "Those that it takes on."),
        Column("Problem", Name(), "Why it is unplaced, or the rule that it breaks."),
    ),
)

_TRAIN = Column("Subject", Name(), "A train.", refers_to="Trains")
_TRACK = Column("Value", Name(), "A track.", required=True, refers_to="Tracks")
_OTHER = Column("Value", Name(), "Another train.", required=True, refers_to="Trains")

LOCK_TYPES = (
    LockType(
        "slot",
        "The train is served in this slot.",
        _TRAIN,
        Column("Value", _SLOT, "A slot, from 1.", required=True),
        "{subject} is in slot {value}",
    ),
    LockType(
        "track", "The train stands on this track.", _TRAIN, _TRACK, "{subject} stays on {value}"
    ),
    LockType(
        "not track",
        "The train does not stand on this track.",
        _TRAIN,
        _TRACK,
        "{subject} keeps off {value}",
    ),
    LockType(
        "with",
        "The train is in that one's slot.",
        _TRAIN,
        _OTHER,
        "{subject} is served with {value}",
    ),
    LockType(
        "not with",
        "The train is not in that one's slot.",
        _TRAIN,
        _OTHER,
        "{subject} is not served with {value}",
    ),
)

SCHEMA = Schema(
    "transshipment",
    (
        SLOTS,
        REVISIT_WEIGHT,
        SPLIT_WEIGHT,
        DIRECT_WEIGHT,
        TRACK_COST,
        START,
        SLOT_LENGTH,
        BEAM_WIDTH,
        _NOW,
    ),
    (TRACKS, TRAINS, CONTAINERS, MOVE_COSTS, SLOT_CLOSURES),
    (PLAN,),
    LOCK_TYPES,
)
