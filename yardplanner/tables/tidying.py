"""Bringing a sheet as people keep it into the template's shape. Every cell keeps its place."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from yardplanner.tables.cells import Length, Minutes, Number, Time, TimeOrDaily
from yardplanner.tables.clocks import read_clock
from yardplanner.tables.columns import Sheet
from yardplanner.tables.grid import Grid, column_of
from yardplanner.tables.habits import Habits
from yardplanner.tables.headers import Header
from yardplanner.tables.spelling import is_total
from yardplanner.tables.units import METRES, SECONDS, split_cell
from yardplanner.tables.values import BadCell, Value, as_text, is_blank

ClockStyle = Callable[[str, list[Value]], str]
"""Says how the named column, with these cells, writes times as numbers."""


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
    filled = [
        i
        for i in range(header.row + 1, len(rows))
        if any(c is not None and c != "" for c in rows[i])
    ]
    for index in filled:
        row = rows[index]
        label = next((cell for cell in row if not is_blank(cell)), None)
        lacks = any(is_blank(_cell(row, place)) for place in needed)
        if row == rows[header.row]:
            found[index] = "a repeated header"
        elif (
            is_total(label)
            and (lacks or any(_sums(rows, header.row, index, place, found) for place in numbers))
        ) or (
            lacks
            and index == filled[-1]
            and not isinstance(label, str)
            and _is_bare_total(grid, header, index, numbers, found)
        ):
            found[index] = "totals"
    for index in reversed([index for index in filled if index not in found]):
        if len(needed) < 2 or not _is_remark(rows, index):
            break
        found[index] = "a remark"
    return found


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
    read = {raw: Time().read(raw, habits) for raw in dict.fromkeys(dates)}
    joined: list[Value] = []
    day: Value = None
    for raw, clock, date in zip(cells, times, dates, strict=True):
        day = read[date] or day
        if clock is not None and isinstance(day, datetime):
            joined.append(datetime.combine(day, time()) + clock)
        elif is_blank(raw) and isinstance(own := read[date], datetime):
            joined.append(
                own
                if own.time() != time()
                else BadCell(own, "has no time of day beside it", "Fill that in.")
            )
        else:
            joined.append(day if clock is not None and day else raw)
    return joined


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
