"""What a cell can hold, and how that reads as text."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

Raw = str | int | float | bool | datetime | date | time | timedelta | None


@dataclass(frozen=True)
class BadCell:
    """A cell that could not be read. It is kept as typed, so that it can be mended."""

    raw: Raw
    problem: str
    fix: str


Value = Raw | tuple[str, ...] | BadCell


class CellError(ValueError):
    """Raised by a parser. The problem is worded to follow the value: "is not a number"."""

    def __init__(self, problem: str, fix: str) -> None:
        super().__init__(problem, fix)
        self.problem = problem
        self.fix = fix


def is_blank(value: Value) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def as_text(value: Value) -> str:
    """Return the text that a planner would type to get this value."""
    match value:
        case None:
            return ""
        case BadCell():
            return as_text(value.raw)
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.15g}"
        case datetime():
            return value.isoformat(" ", "seconds" if value.second else "minutes")
        case time():
            return value.isoformat("seconds" if value.second else "minutes")
        case timedelta():
            hours, minutes = divmod(round(value.total_seconds() / 60), 60)
            return f"{hours}:{minutes:02d}"
        case tuple():
            return ", ".join(value)
    return str(value)
