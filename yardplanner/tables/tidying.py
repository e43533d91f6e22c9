"""Bringing a sheet as people keep it into the template's shape. Every cell keeps its place."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import filterfalse, pairwise

from yardplanner.tables.cells import Length, Minutes, Number, Seconds, Time, TimeOrDaily
from yardplanner.tables.clocks import day_offset, read_clock
from yardplanner.tables.columns import Sheet
from yardplanner.tables.grid import Grid, column_of, read_row
from yardplanner.tables.habits import Habits
from yardplanner.tables.headers import Header
from yardplanner.tables.spelling import is_total, plain
from yardplanner.tables.synonyms import UNIT_HEADINGS
from yardplanner.tables.units import METRES, SECONDS, is_unit, split_cell
from yardplanner.tables.values import BadCell, Value, as_text, is_blank

ClockStyle = Callable[[str, list[Value]], str]
"""Says how the named column, with these cells, writes times as numbers."""
_EMPTY = frozenset((None, ""))


def stray_rows(grid: Grid, sheet: Sheet, header: Header) -> dict[int, str]:
    """Return the rows that are no data, each with what it is."""
    rows, found = grid.rows, {}
    needed = [
        header.columns[c.name] for c in sheet.columns if c.required and c.name in header.columns
    ]
    numbers = [
        header.columns[c.name]
        for c in sheet.columns
        if isinstance(c.cell, Number) and c.name in header.columns
    ]
    filled = [i for i in range(header.row + 1, len(rows)) if not _EMPTY.issuperset(rows[i])]
    for index in filled:
        row = rows[index]
        label = next(filterfalse(is_blank, row), None)
        if row == rows[header.row]:
            found[index] = "a repeated header"
        elif is_total(label):
            if (
                _lacks(row, needed)
                or (len(needed) < 2 and index == filled[-1])
                or any(_sums(rows, header.row, index, place, found) for place in numbers)
            ):
                found[index] = "totals"
        elif (
            index == filled[-1]
            and _lacks(row, needed)
            and not isinstance(label, str)
            and _is_bare_total(grid, header, index, numbers, found)
        ):
            found[index] = "totals"
    for index in reversed([index for index in filled if index not in found]):
        is_apart = all(map(is_blank, rows[index - 1]))
        if not (_is_remark(rows, index) and (is_apart or len(needed) > 1)):
            break
        found[index] = "a remark"
    return found


def _lacks(row: Sequence[Value], places: list[int]) -> bool:
    return any(is_blank(_cell(row, place)) for place in places)


def _cell(row: Sequence[Value], place: int) -> Value:
    return row[place] if place < len(row) else None


def _sums(
    rows: Sequence[Sequence[Value]], header: int, index: int, place: int, stray: dict[int, str]
) -> bool:
    """Say whether a cell is the sum of two or more above it: all, or those since the last total."""
    read = Number().read
    total = read(_cell(rows[index], place))
    for start in {header, max((row for row in stray if row < index), default=header)}:
        above = [
            read(_cell(rows[row], place)) for row in range(start + 1, index) if row not in stray
        ]
        parts = [number for number in above if isinstance(number, int | float)]
        if (
            isinstance(total, int | float)
            and len(parts) > 1
            and abs(sum(parts) - total) < 1e-6 * max(total, 1)
        ):
            return True
    return isinstance(total, BadCell) and as_text(total).upper().startswith(("=SUM", "=SUBTOTAL"))


def _is_bare_total(
    grid: Grid, header: Header, index: int, numbers: list[int], stray: dict[int, str]
) -> bool:
    places = [
        place for place in header.columns.values() if not is_blank(_cell(grid.rows[index], place))
    ]
    return bool(places) and all(
        p in numbers and _sums(grid.rows, header.row, index, p, stray) for p in places
    )


def _is_remark(rows: Sequence[Sequence[Value]], index: int) -> bool:
    """A line of several words by itself, under the table."""
    cells = [cell for cell in rows[index] if not is_blank(cell)]
    return (
        len(cells) == 1
        and isinstance(cells[0], str)
        and (len(cells[0].split()) > 3 or ": " in cells[0])
    )


def with_unit_column_folded(grid: Grid, sheet: Sheet, header: Header) -> Grid:
    """Where a column gives each row's unit, put that with the row's length or duration."""
    titles = enumerate(map(as_text, grid.rows[header.row] if grid.rows else ()))
    places = [
        i for i, text in titles if plain(text) in UNIT_HEADINGS and i not in header.columns.values()
    ]
    if len(places) != 1 or not all(
        is_blank(c) or is_unit(as_text(c)) for c in column_of(grid, header, places[0])
    ):
        return grid
    rows, names = [list(row) for row in grid.rows], [n for n in sheet.names if n in header.columns]
    for row in rows[header.row + 1 :]:
        first = read_row(
            [_cell(row, header.columns.get(sheet.names[0], 0))], names[:1], sheet, Habits()
        )
        for name in names if not is_blank(unit := _cell(row, places[0])) else ():
            cell, folded = (
                sheet.column(name, first).cell,
                with_unit(_cell(row, header.columns[name]), as_text(unit)),
            )
            if isinstance(cell, Length | Minutes | Seconds) and isinstance(
                cell.read(folded), int | float
            ):
                row[header.columns[name]], row[places[0]] = folded, None
    return replace(grid, rows=rows)


def tidied(grid: Grid, sheet: Sheet, header: Header, habits: Habits, style: ClockStyle) -> Grid:
    """Join dates to their times, and give each number the unit of its heading.

    A column of nothing but times of day is left as durations since midnight.
    """
    columns = dict(_with_units(grid, sheet, header)) | dict(
        _times(grid, sheet, header, habits, style)
    )
    if not columns:
        return grid
    rows = [[*row, *[None] * (max(columns) + 1 - len(row))] for row in grid.rows]
    for place, cells in columns.items():
        for row, cell in zip(rows[header.row + 1 :], cells, strict=True):
            row[place] = cell
    for place in (
        header.dates[c.name]
        for c in sheet.columns
        if isinstance(c.cell, Time) and c.name in header.dates
    ):
        if columns.get(place) is not None and all(cell is None for cell in columns[place]):
            rows[header.row][place] = None
    return replace(grid, rows=rows)


def _with_units(grid: Grid, sheet: Sheet, header: Header) -> Iterator[tuple[int, list[Value]]]:
    for name, unit in header.units.items():
        cell = sheet.column(name).cell
        if unit in (
            METRES if isinstance(cell, Length) else SECONDS if isinstance(cell, Minutes) else ()
        ):
            cells = column_of(grid, header, header.columns[name])
            yield header.columns[name], [with_unit(raw, unit) for raw in cells]


def with_unit(raw: Value, unit: str) -> Value:
    if (
        isinstance(raw, str)
        and raw.strip()[-1:].isdigit()
        and ":" not in raw
        and not split_cell(raw)[1]
    ):
        return f"{raw} {unit}"
    # With an exponent, the point cannot be taken for a mark of thousands.
    return (
        f"{raw!r}e0 {unit}"
        if isinstance(raw, int | float) and not isinstance(raw, bool) and 1e-4 < raw < 1e15
        else raw
    )


def _times(
    grid: Grid, sheet: Sheet, header: Header, habits: Habits, style: ClockStyle
) -> Iterator[tuple[int, list[Value]]]:
    first: list[Value] = []
    for column in (
        c for c in sheet.columns if isinstance(c.cell, Time) and c.name in header.columns
    ):
        cells = column_of(grid, header, place := header.columns[column.name])
        distinct = list(dict.fromkeys(cells))
        how = style(column.name, distinct)
        clock = {raw: read_clock(raw, how, habits) for raw in distinct}
        times = [clock[raw] for raw in cells]
        if column.name in header.dates:
            dates = column_of(grid, header, header.dates[column.name])
            cells = _on_dates(cells, times, dates, habits)
            yield header.dates[column.name], [None] * len(cells)
            yield place, cells
        elif any(time is not None for time in clock.values()):
            is_daily = isinstance(column.cell, TimeOrDaily) or not any(
                isinstance(Time().read(raw, habits), datetime) for raw in distinct
            )
            cells = [
                _after(*parts, is_daily, habits)
                for parts in zip(cells, times, first or [None] * len(cells), strict=True)
            ]
            yield place, cells
        first = first or cells


def _on_dates(
    cells: list[Value], times: list[timedelta | None], dates: list[Value], habits: Habits
) -> list[Value]:
    """A date that is written only at the top of its day counts for the rows under it."""
    read = {raw: read_day(raw, habits) for raw in dict.fromkeys(dates)}
    nights = _past_midnight(times, dates)
    joined: list[Value] = []
    day: Value = None
    for row, (raw, clock, date) in enumerate(zip(cells, times, dates, strict=True)):
        day = read[date] or day
        if clock is not None and isinstance(day, datetime):
            joined.append(datetime.combine(day, time()) + clock + timedelta(row in nights))
        elif is_blank(raw) and isinstance(own := read[date], datetime):
            joined.append(
                own
                if own.time() != time()
                else BadCell(own, "has no time of day beside it", "Fill that in.")
            )
        else:
            joined.append(day if clock is not None and day else raw)
    return joined


def _past_midnight(times: list[timedelta | None], dates: list[Value]) -> set[int]:
    """Find the rows under one date that are in order only if they run into the next day."""
    tops, later = [row for row, date in enumerate(dates) if not is_blank(date)], set[int]()
    for top, end in pairwise([*tops, len(dates)]):
        clocks = [(row, clock) for row in range(top, end) if (clock := times[row]) is not None]
        falls = [
            (row, before - clock)
            for (_, before), (row, clock) in pairwise(clocks)
            if clock < before
        ]
        if len(falls) == 1 and falls[0][1] > timedelta(hours=12) and clocks[-1][1] < clocks[0][1]:
            later.update(range(falls[0][0], end))
    return later


def read_day(raw: Value, habits: Habits) -> Value:
    """Read a date, or a day that counts from the first: 2, or Tue."""
    offset = day_offset(raw, habits.first_day)
    return Time().read(raw, habits) if offset is None else habits.first_day + timedelta(offset)


def _after(
    raw: Value, clock: timedelta | None, earlier: Value, is_daily: bool, habits: Habits
) -> Value:
    """A bare time beside a row's first time is the next such time from then on."""
    earlier = earlier if isinstance(earlier, timedelta) else Time().read(earlier, habits)
    if clock is None:
        return raw
    if isinstance(earlier, datetime):
        moment = datetime.combine(earlier, time()) + clock
        return moment + timedelta(moment < earlier)
    if isinstance(earlier, timedelta):
        return clock + timedelta(clock < earlier)
    return clock if is_daily else raw
