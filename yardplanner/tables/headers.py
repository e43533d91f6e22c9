"""Finding a sheet's header, and which of its cells is which column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from yardplanner.tables.cells import Length, Minutes, Name, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.spelling import plain, words_of
from yardplanner.tables.synonyms import DATE_WORDS, FILLERS, TIME_WORDS, column_synonyms
from yardplanner.tables.units import METRES, SECONDS, is_unit, split_heading
from yardplanner.tables.values import Value, as_text, is_blank

TITLE_ROWS = 20
Rows = Sequence[Sequence[Value]]
_TIMES_OF_TRAINS = {"Inbound": "Arrival", "Outbound": "Departure"}


@dataclass(frozen=True)
class Header:
    row: int
    columns: dict[str, int]
    """Where each declared or derived column stands."""
    dates: dict[str, int] = field(default_factory=dict)
    """Where the date of a column stands, if apart: that of a time, or of a train that it names."""
    units: dict[str, str] = field(default_factory=dict)


def find_header(rows: Rows, sheet: Sheet) -> Header:
    """Find the row that names most of the sheet's columns. It may be the second of two."""
    filled = [i for i, row in enumerate(rows[:TITLE_ROWS]) if not all(map(is_blank, row))]
    headers = []
    for index in filled:
        header = _Matching(rows[index], sheet).header(index)
        headers += [] if _has_units_below(rows, index) else [header]
        if (two := header_titles(rows, index))[0] > index:
            headers.append(_Matching(two[1], sheet).header(index + 1))
        elif all(column.name in header.columns for column in sheet.columns):
            break
    return max(
        headers, key=lambda header: len(header.columns) + len(header.dates), default=Header(0, {})
    )


def header_titles(rows: Rows, index: int) -> tuple[int, list[str]]:
    """Return a header's last row and its titles. "Arrival" may be merged over "Date" and "Time"."""
    upper, lower = [*rows[index : index + 2], (), ()][:2]
    if _has_units_below(rows, index):
        pairs = zip_longest(map(as_text, upper), map(as_text, lower), fillvalue="")
        return index + 1, [
            f"{name} ({unit.strip('()[] ')})" if unit.strip() else name for name, unit in pairs
        ]
    if any(isinstance(cell, str) and plain(cell) in DATE_WORDS for cell in lower):
        return index + 1, _joined(upper, lower)
    return index, [*map(as_text, upper)]


def _has_units_below(rows: Rows, index: int) -> bool:
    """A row of data would have a name in its first column."""
    upper, lower = [*rows[index : index + 2], (), ()][:2]
    first = next((place for place, cell in enumerate(upper) if not is_blank(cell)), 0)
    filled = {place: cell for place, cell in enumerate(lower) if not is_blank(cell)}
    return bool(filled) and first not in filled and all(map(is_unit, map(as_text, filled.values())))


def _joined(upper: Sequence[Value], lower: Sequence[Value]) -> list[str]:
    joined, above = [], ""
    for one, other in zip_longest(map(as_text, upper), map(as_text, lower), fillvalue=""):
        above = one or above * bool(other)
        joined.append(" ".join(dict.fromkeys((above, other))).strip())
    return joined


def _core(text: str, *spare: frozenset[str]) -> str:
    return "".join(word for word in words_of(text) if not any(word in words for words in spare))


class _Matching:
    """The closest spellings are given out first, and each cell to one column."""

    def __init__(self, cells: Sequence[Value], sheet: Sheet) -> None:
        self._sheet, self._texts = (
            sheet,
            {i: cell for i, cell in enumerate(cells) if isinstance(cell, str) and cell.strip()},
        )
        self._found = Header(0, {})

    def header(self, row: int) -> Header:
        columns = self._sheet.columns
        for column in (*columns, *self._sheet.derived):
            self._take(
                column, [i for i, text in self._free() if plain(text) == plain(column.name)][:1]
            )
        for alike in (plain, lambda text: _core(text, FILLERS)):
            for own in (True, False):
                for column in columns:
                    spellings = (
                        [column.name, *column.aliases] if own else column_synonyms(column.name)
                    )
                    self._take_spelt(
                        column, {alike(spelling) for spelling in spellings} - {""}, alike
                    )
        times = [
            column
            for column in columns
            if isinstance(column.cell, Time) and column.name != "Proposed"
        ]
        for column in (*times, *(c for c in columns if c.refers_to in _TIMES_OF_TRAINS)):
            self._take_parts(column, is_first_time=column in times[:1])
        if columns[0].required and not columns[0].refers_to and isinstance(columns[0].cell, Name):
            self._take(
                columns[0],
                [i for i, text in self._free() if plain(text) in ("name", "id", "no", "number")],
            )
        return Header(row, self._found.columns, self._found.dates, self._found.units)

    def _free(self) -> list[tuple[int, str]]:
        taken = {*self._found.columns.values(), *self._found.dates.values()}
        return [(index, text) for index, text in self._texts.items() if index not in taken]

    def _take(self, column: Column, indices: list[int]) -> None:
        """Of two that are equally like it, neither is taken."""
        if len(indices) == 1:
            self._found.columns.setdefault(column.name, indices[0])

    def _take_spelt(self, column: Column, spellings: set[str], alike: Callable[[str], str]) -> None:
        if column.name in self._found.columns:
            return
        units = (
            METRES
            if isinstance(column.cell, Length)
            else SECONDS
            if isinstance(column.cell, Minutes)
            else None
        )
        spellings |= {alike(split_heading(column.name)[0])}
        parts = {index: split_heading(text) for index, text in self._free()}
        whole = [
            index
            for index, text in self._free()
            if alike(text) in spellings and not (units and parts[index][1])
        ]
        marked = [
            i
            for i, (name, unit) in parts.items()
            if unit and alike(name) in spellings and (units is None or unit in units)
        ]
        self._take(column, whole or marked)
        if len(marked) == 1 and not whole:
            self._found.units[column.name] = parts[marked[0]][1]

    def _take_parts(self, column: Column, is_first_time: bool) -> None:
        """Find a date beside a time, under headings such as "Arrival date", or just "Date"."""
        name, found = column.name, self._found
        about = [name, *column.aliases, *column_synonyms(name)]
        if event := _TIMES_OF_TRAINS.get(str(column.refers_to)):
            about += [event, *column_synonyms(event)]
        stems = {_core(text, FILLERS, TIME_WORDS) for text in about}
        if name == "Time":
            stems |= {
                plain(text)
                for event in _TIMES_OF_TRAINS.values()
                for text in column_synonyms(event)
            }
        for wanted in (stems - {""}, {""} if is_first_time else set()):
            for words, places in ((TIME_WORDS, found.columns), (DATE_WORDS, found.dates)):
                cells = [(index, split_heading(text)[0]) for index, text in self._free()]
                some = [
                    i
                    for i, text in cells
                    if _core(text, FILLERS, DATE_WORDS, TIME_WORDS) in wanted
                    and words & {*words_of(text)}
                ]
                if len(some) == 1 and name not in places and not (event and words is TIME_WORDS):
                    places[name] = some[0]
        if name in found.dates and name not in found.columns:
            clocks = [i for i, text in self._free() if TIME_WORDS & {*words_of(text)}]
            if is_first_time and len(clocks) == 1:
                found.columns[name] = clocks[0]
            else:
                index = found.dates.pop(name)
                found.columns.update({} if event else {name: index})
        elif name not in found.dates and name in found.columns and not event:
            later = [
                i
                for i, text in self._free()
                if _core(text, FILLERS, TIME_WORDS) in stems and TIME_WORDS & {*words_of(text)}
            ]
            if len(later) == 1:  # "Arrival" beside "Arrival time".
                found.dates[name], found.columns[name] = found.columns[name], later[0]
