"""Which arriving units leave as which departing ones, as a picture that the window can draw."""

from dataclasses import dataclass

from yardplanner.planning.timeline import Mark
from yardplanner.planning.verdict import Subject


@dataclass(frozen=True)
class PairedUnit:
    subject: Subject
    """What `Assessment.pair` takes."""
    type: str
    length: float
    colour: int


@dataclass(frozen=True)
class PairedTrain:
    subject: Subject
    detail: str
    units: tuple[PairedUnit, ...]


@dataclass(frozen=True)
class Tie:
    """Adjacent units that stay together. Each unit is in one tie, which may lack one side."""

    subject: Subject
    sources: tuple[Subject, ...]
    targets: tuple[Subject, ...]
    marks: Mark = Mark.NONE
    note: str = ""
    """A word for the side that it lacks."""


@dataclass(frozen=True)
class Pairings:
    arriving: tuple[PairedTrain, ...] = ()
    departing: tuple[PairedTrain, ...] = ()
    ties: tuple[Tie, ...] = ()
