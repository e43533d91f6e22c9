"""Reading a date and time from whatever a spreadsheet cell holds."""

import re
import warnings
from datetime import date, datetime, time, timedelta

from dateutil import parser

from yardplanner.tables.habits import DAY_AND_MONTH, Habits
from yardplanner.tables.spelling import plain
from yardplanner.tables.values import CellError, Raw

_YEARS = range(1970, 2200)
_EXAMPLE = "Write the date and the time, as in 2027-03-01 14:30."
_TIME_OF_DAY = re.compile(
    r"(?P<hours>\d{1,2}):(?P<minutes>[0-5]\d)(:(?P<seconds>[0-5]\d))?\s*(?P<half>[ap]m)?",
    re.IGNORECASE,
)
_MONTHS = {
    "Jan": "janv januar januari janvier",
    "Feb": "fevr februar februari fevrier",
    "Mar": "marz mrz mars maart mrt",
    "Apr": "avr avril",
    "May": "mai mei maj",
    "Jun": "juni juin",
    "Jul": "juli juil juillet",
    "Aug": "aout augustus augusti",
    "Sep": "septembre",
    "Oct": "okt oktober octobre",
    "Nov": "novembre",
    "Dec": "dez dezember decembre",
    "": "mo di mi do fr sa so ma wo vr za zo lun mer jeu ven sam dim uhr um om kl",
}
_IN_ENGLISH = {word: english for english, words in _MONTHS.items() for word in words.split()}


def parse_time(raw: Raw, habits: Habits) -> datetime:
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


def _moment(raw: Raw, habits: Habits) -> datetime:
    match raw:
        case datetime():
            return raw
        case date():
            return datetime.combine(raw, time())
        case time() | timedelta():
            raise CellError("is a time with no date", _EXAMPLE)
        case int() | float() if 20_000 < raw < 100_000:
            return habits.epoch + timedelta(days=raw)
        case int() | float() if 19_700_101 <= raw < 22_000_000 and not raw % 1:
            return _from_text(str(int(raw)), habits)
        case str():
            return _from_text(raw.strip(), habits)
    raise CellError("is not a date and time", _EXAMPLE)


def _from_text(text: str, habits: Habits) -> datetime:
    if _TIME_OF_DAY.fullmatch(text):
        raise CellError("is a time with no date", _EXAMPLE)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _moment(float(text.replace(",", ".")), habits)
    if len(text) > 60:
        raise CellError("is not a date and time", _EXAMPLE)
    if late := re.fullmatch(r"(.*\d[ T])(2[4-9]|[34]\d)(:\d\d(:\d\d)?)", text):
        moment = _from_text(f"{late[1]}{int(late[2]) - 24:02d}{late[3]}", habits)
        return moment + timedelta(days=moment.year in _YEARS)
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return _from_free_text(text, _day_first(text, habits))


def _day_first(text: str, habits: Habits) -> bool:
    match = DAY_AND_MONTH.search(text)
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
    text = re.sub(
        r"[^\W\d]+\.?", lambda word: _IN_ENGLISH.get(plain(word[0]), word[0]), text
    ).strip(" ,")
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
