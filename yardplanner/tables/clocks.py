"""Reading times of day. What a bare number means can be told only from its whole column."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta

from yardplanner.tables.habits import Habits
from yardplanner.tables.spelling import plain
from yardplanner.tables.values import Value, as_text

DECIMAL_HOURS, HOURS_AND_MINUTES = "decimal hours", "hours.minutes"
DOUBTFUL = "either"
_DAYS, _DIGITS = "days", "hhmm"
_CLOCK = re.compile(
    r"(\d{1,3})\s*(?:[:hu]\s*([0-5]\d)?(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?|h|hrs|uhr)?\s*(?:\(?\+(\d)d?\)?)?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(\d{1,4})(?:[.,](\d{1,17}))?\s*h?")
_MOST_HOURS = 24 * 62
_WEEKDAYS = (
    "monday montag",
    "tuesday dienstag",
    "wednesday mittwoch",
    "thursday donnerstag",
    "friday freitag",
    "saturday samstag",
    "sunday sonntag",
)


def _number(raw: Value) -> float | None:
    if isinstance(raw, str) and (match := _NUMBER.fullmatch(raw.strip())):
        return float(f"{match[1]}.{match[2] or 0}")
    return (
        raw
        if isinstance(raw, int | float) and not isinstance(raw, bool) and 0 <= raw < 4800
        else None
    )


def number_style(cells: Iterable[Value]) -> str:
    """Say how a column writes times as numbers: as 0.25, 630, 6.5 or 6.30."""
    raws = [raw for raw in cells if _number(raw) is not None]
    numbers = [_number(raw) or 0 for raw in raws]
    fractions = {round(number % 1 * 100, 6) for number in numbers}
    if fractions <= {0}:
        is_padded = any(isinstance(raw, str) and len(raw.strip()) == 4 for raw in raws)
        return (
            _DIGITS
            if (is_padded or max(numbers, default=0) >= 100) and all(n % 100 < 60 for n in numbers)
            else DECIMAL_HOURS
        )
    if max(numbers) < 2:
        return _DAYS
    decimals = [
        len(m[2] or "")
        for raw in raws
        if isinstance(raw, str) and (m := _NUMBER.fullmatch(raw.strip()))
    ]
    if any(f >= 60 or f % 1 for f in fractions):
        return DECIMAL_HOURS
    if len(decimals) == len(raws) and set(decimals) == {2} and not fractions <= {0, 25, 50}:
        return HOURS_AND_MINUTES
    return DECIMAL_HOURS if fractions <= {0, 25, 50} else DOUBTFUL


def read_clock(raw: Value, style: str, habits: Habits) -> timedelta | None:
    """Return the time since midnight, which may be more than a day; None if it is no such time."""
    seconds: float | None = None
    if isinstance(raw, time):
        seconds = raw.hour * 3600 + raw.minute * 60 + raw.second + raw.microsecond / 1e6
    elif isinstance(raw, timedelta):
        seconds = raw.total_seconds()
    elif isinstance(raw, datetime) and raw.year < 1905:  # Excel keeps 25:30 on its first days.
        first = (
            habits.epoch
            if raw.year == 1904 or raw.year + raw.day == 1899 + 30
            else datetime(1899, 12, 31)
        )
        seconds = (raw - first).total_seconds()
    elif (number := _number(raw)) is not None:
        seconds = _from_number(number, style)
    elif isinstance(raw, str) and (clock := _CLOCK.fullmatch(raw.strip())):
        hours = int(clock[1]) % 12 + 12 * (clock[4].lower() == "p") if clock[4] else int(clock[1])
        seconds = (
            (hours + 24 * int(clock[5] or 0)) * 3600 + int(clock[2] or 0) * 60 + int(clock[3] or 0)
        )
    return (
        timedelta(seconds=round(seconds))
        if seconds is not None and 0 <= seconds < _MOST_HOURS * 3600
        else None
    )


def _from_number(number: float, style: str) -> float | None:
    if style == _DAYS:
        return number * 86400
    if style == DECIMAL_HOURS:
        return round(number * 60) * 60
    hours, minutes = divmod(round(number * (1 if style == _DIGITS else 100)), 100)
    return (hours * 60 + minutes) * 60 if minutes < 60 else None


def day_offset(raw: Value, first: datetime) -> int | None:
    """Return how many days after the first a day's number or its name is."""
    text = plain(as_text(raw)) if isinstance(raw, str | int | float) else ""
    if text.isdecimal() and len(text) < 3 and text == as_text(raw).strip() and int(text):
        return int(text) - 1
    named = (
        n
        for n, names in enumerate(_WEEKDAYS)
        if len(text) > 1 and any(name.startswith(text) for name in names.split())
    )
    return next(((number - first.weekday()) % 7 for number in named), None)
