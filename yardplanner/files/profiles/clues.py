"""What a heading, or the name of a sheet, speaks of."""

from collections.abc import Sequence

from yardplanner.tables.columns import Column
from yardplanner.tables.spelling import plain, words_of
from yardplanner.tables.synonyms import COUNT_WORDS, column_synonyms, sheet_synonyms

EVENTS = {
    "Inbound": "Arrival",
    "Arrivals": "Arrival",
    "Outbound": "Departure",
    "Departures": "Departure",
}


def mentions(text: str, names: Sequence[str]) -> bool:
    """A short word may have a letter before it, as when a time's heading is HARR."""
    stems = {stem for name in names if len(stem := plain(name)) >= 3} - COUNT_WORDS
    words = [word for word in words_of(text) if len(word) >= 3 and word not in COUNT_WORDS]
    return any(len(stem) > 7 and stem in plain(text) for stem in stems) or any(
        word.startswith(stem) or (stem.startswith(word) and len(word) > 3) or word[1:] == stem
        for word in words
        for stem in stems
    )


def spellings(column: Column) -> list[str]:
    return [column.name, *column.aliases, *column_synonyms(column.name)]


def about(sheet: str | None) -> list[str]:
    event = EVENTS.get(sheet or "")
    return [sheet or "", *sheet_synonyms(sheet or ""), *(column_synonyms(event) if event else ())]
