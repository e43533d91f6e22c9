"""A kind's file format: its settings, sheets and locks, with the parts that all kinds have."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from yardplanner.planning.clock import to_seconds
from yardplanner.tables.cells import Anything, Choice, Name, Number, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.spelling import listed
from yardplanner.tables.table import Table
from yardplanner.tables.values import Value, as_text

SETTINGS = "Settings"
LOCKS = "Locks"
YARD_KIND = "Yard kind"

LENGTH_UNIT = Column(
    "Length unit",
    Choice(("m", "ft"), (("metres", "m"), ("meters", "m"), ("feet", "ft"))),
    "The unit of every length.",
    default="m",
)
NOW = Column(
    "Now", Time(), "A solve leaves alone what has begun by then, and plans nothing earlier."
)
CHANGE_COST = Column(
    "Change cost",
    Number(),
    "What a solve must gain, in units of the objective, for each change to the current plan.",
    default=0,
)
CLOSURES = Sheet(
    "Closures",
    "Periods when a track is closed. A closed track holds nothing.",
    (
        Column("Track", Name(), "The track that is closed.", required=True, refers_to="Tracks"),
        Column("From", Time(), "When it closes.", required=True, aliases=("Start",)),
        Column("To", Time(), "When it can be used again.", required=True, aliases=("End", "Until")),
    ),
    aliases=("Closure", "Track closures"),
)
TRACK_NAME = Column("Track", Name(), "The track's name.", required=True, aliases=("Track name",))
TRAIN_NAME = Column(
    "Train",
    Name(),
    "The train's name.",
    required=True,
    aliases=("Train number", "Train no", "Train ID", "Train name"),
)


def closures_by_track(table: Table) -> Mapping[str, tuple[tuple[int, int], ...]]:
    """Return any track's closures in seconds, earliest first."""
    found: dict[str, tuple[tuple[int, int], ...]] = defaultdict(tuple)
    for row in sorted(table.records(), key=lambda row: row["From"]):
        found[row["Track"]] += ((to_seconds(row["From"]), to_seconds(row["To"])),)
    return found


@dataclass(frozen=True)
class Lock:
    type: str
    subject: str
    value: Value = None


@dataclass(frozen=True)
class LockType:
    name: str
    note: str
    subject: Column
    value: Column
    phrase: str
    """The lock in a sentence, with {subject} and {value}."""
    bare_phrase: str = ""
    """The same where the value is empty."""
    bare_means_plan: bool = False
    """Whether an empty value means "as in the plan", so that the plan must be sound."""


@dataclass(frozen=True, eq=False)
class Schema:
    kind: str
    own_settings: tuple[Column, ...]
    inputs: tuple[Sheet, ...]
    plan: tuple[Sheet, ...]
    lock_types: tuple[LockType, ...]
    kept_settings: tuple[str, ...] = ()
    """Settings of a related kind, which a scenario may carry without remark."""

    @cached_property
    def settings(self) -> dict[str, Column]:
        kind = Column(YARD_KIND, Choice((self.kind,)), "The kind of yard.", default=self.kind)
        own = {setting.name: setting for setting in (kind, *self.own_settings)}
        return own | {s.name: s for s in (NOW, CHANGE_COST) if s.name not in own}

    @cached_property
    def sheets(self) -> dict[str, Sheet]:
        """Every sheet, in the order of a workbook."""
        sheets = (self._settings_sheet(), *self.inputs, self._locks_sheet(), *self.plan)
        return {sheet.name: sheet for sheet in sheets}

    def is_plan(self, sheet: str) -> bool:
        return any(sheet == known.name for known in self.plan)

    def lock_phrase(self, lock: Lock) -> str:
        """Return a lock as a sentence, such as "5012 stays on R7"."""
        for known in self.lock_types:
            if known.name == lock.type:
                bare = lock.value is None and known.bare_phrase
                return (bare or known.phrase).format(
                    subject=lock.subject, value=as_text(lock.value)
                )
        return ""

    def named_locks(self, locks: Iterable[Lock]) -> str:
        phrases = [f'"{self.lock_phrase(lock)}"' for lock in dict.fromkeys(locks)]
        return f"the lock{'s' if len(phrases) > 1 else ''} {listed(phrases)}"

    def _settings_sheet(self) -> Sheet:
        return Sheet(
            SETTINGS,
            "One setting a row. An empty value means the default.",
            (
                Column("Setting", Name(), "The setting's name.", required=True),
                Column("Value", Anything(), "Its value."),
            ),
            key=("Setting",),
            aliases=("Setting", "Parameters"),
            variants={name: {"Value": setting} for name, setting in self.settings.items()},
        )

    def _locks_sheet(self) -> Sheet:
        names = tuple(lock.name for lock in self.lock_types)
        return Sheet(
            LOCKS,
            "The planner's decisions. A solve never overrides one.",
            (
                Column("Lock", Choice(names), "The type of lock.", required=True),
                Column("Subject", Name(), "What is locked.", required=True),
                Column("Value", Anything(), "What it is locked to."),
            ),
            aliases=("Lock",),
            variants={
                lock.name: {"Subject": replace(lock.subject, required=True), "Value": lock.value}
                for lock in self.lock_types
            },
        )
