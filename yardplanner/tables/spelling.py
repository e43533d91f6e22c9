"""Matching names that people spell in more than one way."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("ol", "01")
_TOTAL = re.compile(r"(sub|grand)?tota(ls?|al|lt|le|ux)|s[ou]m(m[ae])?|(ins)?gesamt\w*|σ")


@lru_cache(maxsize=20_000)
def words_of(text: str) -> tuple[str, ...]:
    """Split at all but letters and digits, and before a capital within a word. Drop accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    letters = (
        letter
        for letter in unicodedata.normalize("NFD", spaced)
        if not unicodedata.combining(letter)
    )
    return tuple(re.findall(r"[^\W_]+", "".join(letters)))


def plain(name: str) -> str:
    """Drop case, spaces and punctuation, so that "Roll in" and "roll-in" compare equal."""
    return "".join(words_of(name))


def nearest(name: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """Return the known name that this one was most likely meant to be, if any is alike enough."""
    by_plain = {plain(candidate).translate(_LOOK_ALIKES): candidate for candidate in known}
    typed = plain(name).translate(_LOOK_ALIKES)
    matches = difflib.get_close_matches(typed, by_plain, n=1, cutoff=likeness)
    return by_plain[matches[0]] if matches else None


def listed(words: Iterable[str], joiner: str = "and", most: int = 8) -> str:
    """Join words as in a sentence: "a, b and c", or "a, b and 5 more"."""
    items = list(words)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def is_total(cell: object) -> bool:
    """Whether a cell heads a row or a column of totals."""
    if not isinstance(cell, str) or (cell.isascii() and not _TOTAL.search(cell.lower())):
        return False  # Long sheets ask this of every row.
    return any(map(_TOTAL.fullmatch, words_of(cell[:40])[:2]))
