"""A file's sheets as tables of unknown meaning: their headings, and what each column holds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from yardplanner.files.marks import is_for_people
from yardplanner.tables.cells import Name, Number, Time
from yardplanner.tables.clocks import read_clock
from yardplanner.tables.grid import Grid
from yardplanner.tables.habits import Habits
from yardplanner.tables.headers import TITLE_ROWS, header_titles
from yardplanner.tables.spelling import is_total, plain
from yardplanner.tables.table import column_letters
from yardplanner.tables.values import BadCell, Value, as_text, is_blank

PANELS = ", panels"
_SAMPLE = 2000
_ANY_ORDER = Habits(day_first=True, decimal_mark=",")


class Sort(Enum):
    MOMENT = auto()
    DATE = auto()
    CLOCK = auto()
    NUMBER = auto()
    TEXT = auto()


def _sort(cell: Value) -> Sort:
    if not isinstance(Number().read(cell, _ANY_ORDER), BadCell) and ":" not in as_text(cell):
        return Sort.NUMBER
    if read_clock(cell, "", _ANY_ORDER) is not None:
        return Sort.CLOCK
    moment = Time().read(cell, _ANY_ORDER) if any(map(str.isdigit, as_text(cell))) else None
    return (
        (Sort.DATE if moment.time() == time() else Sort.MOMENT)
        if isinstance(moment, datetime)
        else Sort.TEXT
    )


@dataclass(frozen=True)
class SourceColumn:
    title: str
    place: int
    cells: tuple[Value, ...]
    """The first that are filled."""

    @cached_property
    def sort(self) -> Sort:
        sorts = Counter(map(_sort, self.cells[:60]))
        most = sorts.most_common(1)[0][0] if sorts else Sort.TEXT
        return Sort.MOMENT if most is Sort.DATE and sorts[Sort.MOMENT] else most

    @cached_property
    def names(self) -> set[Value]:
        return {Name().read(cell) for cell in self.cells}


@dataclass(frozen=True, eq=False)
class Source:
    grid: Grid
    header: int
    columns: dict[str, SourceColumn]

    def at(self, place: int) -> SourceColumn:
        return next(column for column in self.columns.values() if column.place == place)

    @property
    def label(self) -> str:
        return f"{self.grid.name} ({self.grid.file})" if self.grid.file else self.grid.name


def sources_of(grids: Sequence[Grid]) -> list[Source]:
    every = (
        each for grid in grids if not is_for_people(grid) for each in (grid, *_stacked_panels(grid))
    )
    return [source for source in map(_source, every) if source.columns]


def _is_heading(cell: Value) -> bool:
    return isinstance(cell, str) and bool(cell.strip()) and _sort(cell) is Sort.TEXT


def _source(grid: Grid) -> Source:
    """The header is the first row that has as many headings as most rows have cells."""
    top = grid.rows[: 2 * TITLE_ROWS]
    widths = sorted(filter(None, (sum(not is_blank(cell) for cell in row) for row in top)))
    counts = [sum(map(_is_heading, row)) for row in top[:TITLE_ROWS]]
    enough = min(widths[len(widths) // 2], max(counts)) if widths else 0
    header, titles = header_titles(
        grid.rows, next((row for row, count in enumerate(counts) if count >= enough), 0)
    )
    body, columns = grid.rows[header + 1 : header + 1 + _SAMPLE], {}
    for place in range(max(map(len, [titles, *body]))):
        cells = tuple(row[place] for row in body if place < len(row) and not is_blank(row[place]))
        title = " ".join(titles[place].split()) if place < len(titles) else ""
        if title or cells:
            is_usable = title and title not in columns
            title = title if is_usable else f"{title or 'Column'} {column_letters(place)}"
            columns[title] = SourceColumn(title, place, cells)
    return Source(grid, header, columns)


def _stacked_panels(grid: Grid) -> Iterator[Grid]:
    """Where like tables stand side by side, yield them as one, each row with its panel's labels."""
    rows = [[*map(as_text, row)] for row in grid.rows[:TITLE_ROWS]]
    repeats = [(index, starts) for index, row in enumerate(rows) if len(starts := _starts(row)) > 1]
    if not repeats:
        return
    starts = repeats[0][1]
    width = min(b - a for a, b in pairwise(starts))
    alike = (
        i
        for i, _ in repeats
        if len({tuple(filter(None, rows[i][s : s + width])) for s in starts}) == 1
    )
    header = next(
        (i for i in alike if sum(map(bool, rows[i][starts[0] : starts[0] + width])) > 1), None
    )
    if header is None:
        return
    labels = [index for index, own in repeats if index < header and own == starts]
    titles = [
        index
        for index in range(header)
        if index not in labels and all(any(rows[index][s : s + width]) for s in starts)
    ]
    offsets = [
        offset for offset, text in enumerate(rows[header][starts[0] : starts[0] + width]) if text
    ]

    def at(row: int, place: int) -> Value:
        return grid.rows[row][place] if place < len(grid.rows[row]) else None

    heads = [
        *("Panel" for _ in titles),
        *(rows[i][starts[0]].rstrip(": ") for i in labels),
        *(rows[header][starts[0] + o] for o in offsets),
    ]
    stacked: list[list[Value]] = [list(heads)]
    for start in starts:
        own = [*(at(i, start) for i in titles), *(at(i, start + 1) for i in labels)]
        bodies = (
            [at(row, start + offset) for offset in offsets]
            for row in range(header + 1, len(grid.rows))
        )
        stacked += [
            [*own, *cells]
            for cells in bodies
            if not all(map(is_blank, cells)) and not is_total(cells[0])
        ]
    yield replace(grid, name=grid.name + PANELS, rows=stacked)


def _starts(row: list[str]) -> list[int]:
    """Return where a row's first heading stands, each time that it comes."""
    first = next((text for text in row if text.strip()), "")
    return [
        place
        for place, text in enumerate(row)
        if _is_heading(first) and plain(text) == plain(first)
    ]
