"""Reading a date and time from whatever a spreadsheet cell holds."""

import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from dateutil import parser

from yardplanner.tables.values import CellError, Raw

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_YEARS = range(1970, 2200)
_EXAMPLE = "Write the date and the time, as in 2027-03-01 14:30."
_TIME_OF_DAY = re.compile(
    r"(?P<hours>\d{1,2}):(?P<minutes>[0-5]\d)(:(?P<seconds>[0-5]\d))?\s*(?P<half>[ap]m)?",
    re.IGNORECASE,
)
_DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d{1,2})([/.-])(\d{1,2})\2\d{2,4}")


@dataclass(frozen=True)
class DateHabits:
    """How one file writes its dates."""

    epoch: datetime = EPOCH_1900
    day_first: bool | None = None


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Tell from dates such as 25/03/2027 which way a file writes them; None if it is not plain."""
    found = [match for text in texts if (match := _DAY_AND_MONTH.search(text))]
    day_first = any(int(match[1]) > 12 for match in found)
    month_first = any(int(match[3]) > 12 for match in found)
    return day_first if day_first != month_first else None


def parse_time(raw: Raw, habits: DateHabits) -> datetime:
    moment = _moment(raw, habits)
    if moment.year < 1905:  # Excel keeps 25:30 as a time on its first days.
        raise CellError("is a time with no date", _EXAMPLE)
    if moment.year not in _YEARS:
        raise CellError(f"lies in the year {moment.year}", "Correct the year.")
    if moment.microsecond:  # Spreadsheets store fractions of a day, which are seldom exact.
        moment = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    return moment.replace(tzinfo=None)


def parse_time_of_day(raw: Raw) -> time | None:
    """Return the time if the cell has no date; 25:30 is 01:30."""
    match raw:
        case time():
            seconds = raw.hour * 3600 + raw.minute * 60 + raw.second + raw.microsecond / 1e6
        case timedelta():
            seconds = raw.total_seconds()
        case datetime() if raw.year < 1905:
            return parse_time_of_day(raw.time())
        case int() | float() if 0 <= raw < 2 and not isinstance(raw, bool):
            seconds = raw * 86400
        case str() if clock := _TIME_OF_DAY.fullmatch(raw.strip()):
            hours, half = int(clock["hours"]), (clock["half"] or "").lower()
            hours = hours % 12 + 12 * (half == "pm") if half else hours
            seconds = hours * 3600 + int(clock["minutes"]) * 60 + int(clock["seconds"] or 0)
        case _:
            return None
    if not 0 <= seconds < 2 * 86400:
        raise CellError("is not a time of day", "Write it as in 14:30.")
    return (datetime.min + timedelta(seconds=round(seconds))).time()


def _moment(raw: Raw, habits: DateHabits) -> datetime:
    match raw:
        case datetime():
            return raw
        case date():
            return datetime.combine(raw, time())
        case time() | timedelta():
            raise CellError("is a time with no date", _EXAMPLE)
        case int() | float() if 20_000 < raw < 100_000:
            return habits.epoch + timedelta(days=raw)
        case str():
            return _from_text(raw.strip(), habits)
    raise CellError("is not a date and time", _EXAMPLE)


def _from_text(text: str, habits: DateHabits) -> datetime:
    if _TIME_OF_DAY.fullmatch(text):
        raise CellError("is a time with no date", _EXAMPLE)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _moment(float(text.replace(",", ".")), habits)
    if re.search(r"\d[ T]24:00(:00)?$", text):
        return _from_text(text.replace("24:00", "00:00"), habits) + timedelta(days=1)
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return _from_free_text(text, _day_first(text, habits))


def _day_first(text: str, habits: DateHabits) -> bool:
    match = _DAY_AND_MONTH.search(text)
    if match is None:
        return False
    first, second = int(match[1]), int(match[3])
    if match[2] == "." or first > 12 or second > 12 or first == second:
        return second <= 12
    if habits.day_first is None:
        raise CellError(
            "could be day first or month first",
            "Write the year first, as in 2027-03-01 14:30, or format the cell as a date.",
        )
    return habits.day_first


def _from_free_text(text: str, day_first: bool) -> datetime:
    # dateutil reads 14.30 as two o'clock, and fills in whatever is missing from its default.
    text = re.sub(r"(?<=\s)(\d{1,2})[.h](\d\d)$", r"\1:\2", text)
    try:
        with warnings.catch_warnings(action="ignore"):
            one, other = (
                parser.parse(text, default=default, dayfirst=day_first, ignoretz=True)
                for default in (datetime(2000, 1, 1), datetime(2004, 3, 2))
            )
    except (ValueError, ArithmeticError):
        raise CellError("is not a date and time", _EXAMPLE) from None
    if one != other:
        raise CellError("is not a full date", _EXAMPLE)
    return one
