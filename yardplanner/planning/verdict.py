"""What a rule book says of a plan."""

from dataclasses import dataclass
from typing import NamedTuple


class Subject(NamedTuple):
    """Something that can be selected: a row of a sheet, by the text of its key."""

    sheet: str
    name: str


@dataclass(frozen=True)
class Violation:
    subject: Subject
    reason: str
    rule: str
    time: float | None = None
    """Where on the chart's axis it happens."""


class Unplaced(NamedTuple):
    subject: Subject
    reason: str


@dataclass(frozen=True)
class Figure:
    key: str
    """Its name in JSON and in the API."""
    label: str
    value: float
    unit: str = ""
    note: str = ""
    headline: bool = False
    """Whether the window's strip shows it."""

    @property
    def text(self) -> str:
        return f"{number_text(self.value)} {self.unit}".strip()


@dataclass(frozen=True)
class Verdict:
    objective: Figure
    figures: tuple[Figure, ...]
    violations: tuple[Violation, ...] = ()
    unplaced: tuple[Unplaced, ...] = ()
    shortages: tuple[str, ...] = ()
    """What the yard lacks for a complete plan, and when."""
    warnings: tuple[str, ...] = ()


def number_text(number: float) -> str:
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def signed_text(number: float) -> str:
    size = abs(number)
    digits = f"{float(f'{size:.2g}'):.5f}".rstrip("0") if 5e-6 <= size < 0.1 else number_text(size)
    return ("−" if number < 0 else "+") + digits
