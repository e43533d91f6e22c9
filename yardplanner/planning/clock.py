"""Times as whole seconds on the yard's own clock, and how they are put in words."""

from datetime import datetime, timedelta

MINUTE = 60
HOUR = 3600
DAY = 86400
_ZERO = datetime(1970, 1, 1)
# Not strftime's names: those follow the locale, which Qt sets and the command line does not.
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def to_seconds(moment: datetime) -> int:
    return round((moment - _ZERO).total_seconds())


def to_datetime(seconds: float) -> datetime:
    return _ZERO + timedelta(seconds=round(seconds))


def day(seconds: float) -> str:
    moment = to_datetime(seconds)
    return f"{_WEEKDAYS[moment.weekday()]} {moment.day} {_MONTHS[moment.month - 1]}"


def time_of_day(seconds: float) -> str:
    moment = to_datetime(seconds)
    return f"{moment.hour:02d}:{moment.minute:02d}"


def when(seconds: float) -> str:
    """Return a time as in "Tue 2 Mar 04:10"."""
    return f"{day(seconds)} {time_of_day(seconds)}"


def period(start: float, end: float) -> str:
    same_day = start // DAY == end // DAY
    return f"from {when(start)} to {time_of_day(end) if same_day else when(end)}"


def duration(seconds: float) -> str:
    hours, minutes = divmod(int(-(-seconds // MINUTE)), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"
