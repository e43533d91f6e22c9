"""How one file writes its dates and numbers, and telling that from what it holds."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from itertools import pairwise

EPOCH_1900 = datetime(1899, 12, 30)
SOME_MONDAY = datetime(2029, 1, 1)
EPOCH_1904 = datetime(1904, 1, 1)
DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d{1,2})([/.-])(\d{1,2})\2(\d{2,4})")
EITHER_MARK = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")
"""A number such as 1,428, whose mark could be the decimal one or that of the thousands."""
_DAYS_APART = 14


@dataclass(frozen=True)
class Habits:
    epoch: datetime = EPOCH_1900
    day_first: bool | None = None
    decimal_mark: str = ""
    length_unit: str = ""
    """The scenario's, into which other units are turned."""
    first_day: datetime = SOME_MONDAY
    """What days given by number or by name are counted from."""


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Tell from dates such as 25/03/2027 which way a file writes them; None if it is not plain."""
    found = [match for text in texts if (match := DAY_AND_MONTH.search(text))]
    day_first = any(int(match[1]) > 12 for match in found)
    month_first = any(int(match[3]) > 12 for match in found)
    return day_first if day_first != month_first else None


def doubtful_dates(texts: Iterable[str]) -> list[str]:
    """Return those that read both ways. With dots, the day always comes first."""
    found = ((text, DAY_AND_MONTH.search(text)) for text in texts)
    return [
        t
        for t, m in found
        if m and m[2] != "." and int(m[1]) != int(m[3]) and max(int(m[1]), int(m[3])) <= 12
    ]


def likely_day_first(texts: Iterable[str], known: Iterable[date]) -> bool | None:
    """A plan's days follow each other. Say if only one way of reading them has that."""
    matches, known = (
        [match for text in set(texts) if (match := DAY_AND_MONTH.search(text))],
        set(known),
    )

    def is_close(day: int, month: int) -> bool:
        with suppress(ValueError):
            read = {
                date(int(m[4]) + 2000 * (len(m[4]) == 2), int(m[month]), int(m[day]))
                for m in matches
            }
            return all((b - a).days <= _DAYS_APART for a, b in pairwise(sorted(read | known)))
        return False

    return day_first if (day_first := is_close(1, 3)) != is_close(3, 1) else None


def decimal_mark(texts: Iterable[str]) -> str:
    """Tell it from numbers such as 612,5 or 1.428,5; empty if that is not plain."""
    marks = set()
    for text in texts:
        if match := re.match(r"\s*-?[\d\s'.,]*\d([.,])(\d+)", text):
            if match[0].count(match[1]) > 1:
                marks.add(".,".replace(match[1], ""))
            elif not EITHER_MARK.fullmatch(match[0].strip()):
                marks.add(match[1])
    return marks.pop() if len(marks) == 1 else ""
