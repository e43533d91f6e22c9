"""Trains that run on several days: a daily timetable gets dates, and each run its own name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import accumulate

from yardplanner.files.errors import file_limit
from yardplanner.files.limits import MOST_ROWS
from yardplanner.planning.kind import YardKind
from yardplanner.tables.cells import Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.habits import SOME_MONDAY, Habits
from yardplanner.tables.spelling import counted, listed
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import BadCell, Value

_CONNECTION = timedelta(hours=1)
_SPARE_DAYS = 2
Run = tuple[datetime, str]
"""When a train runs, and its name on that day."""
DateColumns = Mapping[tuple[str, str], str]
"""For a column that names trains, by sheet and name: the column with the dates of those runs."""


def _clock(value: Value) -> timedelta | None:
    return value.raw if isinstance(value, BadCell) and isinstance(value.raw, timedelta) else None


class Runs:
    def __init__(
        self, kind: YardKind, tables: Mapping[str, Table], first: datetime | None, days: int | None
    ) -> None:
        self._kind, self.tables, self.notes = kind, dict(tables), list[str]()
        self._sheets = [sheet for sheet in kind.schema.inputs if sheet.name in tables]
        self._daily = [sheet.name for sheet in self._sheets if self._is_daily(sheet)]
        dated = [t for name in kind.train_sheets if name in tables for t in self._times(name) if t]
        self._first = datetime.combine(first or min(dated, default=SOME_MONDAY), time())
        self._days = days or min((max(dated, default=self._first) - self._first).days + 1, 400)
        if self._daily:
            self.notes.append(
                f"{listed(self._daily)}: times of day were taken to repeat daily, "
                f"for {counted(self._days, 'day')} "
                f'from {self._first:%Y-%m-%d}. The settings "First day" and "Days" change that.'
            )

    def _time_places(self, sheet: Sheet) -> list[int]:
        return [
            place for place, column in enumerate(sheet.columns) if isinstance(column.cell, Time)
        ]

    def _is_daily(self, sheet: Sheet) -> bool:
        cells = [
            row[place] for place in self._time_places(sheet) for row in self.tables[sheet.name].rows
        ]
        return any(_clock(cell) is not None for cell in cells) and not any(
            isinstance(cell, datetime) for cell in cells
        )

    def _times(self, name: str) -> list[datetime | None]:
        places = self._time_places(self._kind.schema.sheets[name])
        return [
            next((t for p in places if isinstance(t := row[p], datetime)), None)
            for row in self.tables[name].rows
        ]

    def settle(self, date_columns: DateColumns, habits: Habits) -> None:
        trains = [name for name in self._kind.train_sheets if name in self.tables]
        booking = [s for s in self._sheets if any(c.refers_to in trains for c in s.columns)]
        emptiest = None if booking else self._emptiest(trains)
        for name in (name for name in trains if name in self._daily):
            is_second = name != trains[0]
            self._repeat(
                name,
                self._days + _SPARE_DAYS * (is_second and bool(booking)),
                emptiest or (self._day_begins(trains[0]) if is_second else None),
            )
        runs = {name: self._named(name) for name in trains}
        for sheet in (
            booking
            if self._daily
            or date_columns
            or any(len(r) > 1 for rs in runs.values() for r in rs.values())
            else ()
        ):
            self._book(sheet, runs, date_columns, habits)
        if booking and len(trains) > 1 and trains[1] in self._daily:
            self._drop_unused(trains[1], booking[0], runs[trains[1]])
        last = max((t for name in trains for t in self._times(name) if t), default=self._first)
        for name in (name for name in self._daily if name not in trains):
            self._repeat(name, min((last - self._first).days + 1, 400), None)

    def _emptiest(self, trains: list[str]) -> datetime | None:
        """With no bookings to go by, a day begins after the longest time with fewest units."""
        events = sorted(
            (
                clock % timedelta(1),
                sign * max((len(c) for c in row if isinstance(c, tuple)), default=1),
            )
            for name, sign in zip(trains, (1, -1), strict=False)
            for row in self.tables[name].rows
            for clock in [*(clock for clock in map(_clock, row) if clock is not None)][:1]
        )
        if not events or len(trains) < 2 or not set(trains) <= set(self._daily):
            return None
        nexts = [clock for clock, _ in (*events[1:], events[0])]
        levels = accumulate(change for _, change in events)
        gaps = zip(levels, events, nexts, strict=True)
        return (
            self._first
            + min((level, -((then - now) % timedelta(1)), then) for level, (now, _), then in gaps)[
                2
            ]
        )

    def _day_begins(self, name: str) -> datetime | None:
        return min(filter(None, self._times(name)), default=None) if name in self._daily else None

    def _repeat(self, name: str, days: int, not_before: datetime | None) -> None:
        """What would leave before the first train comes begins to run on the next day."""
        table, places, rows = (
            self.tables[name],
            self._time_places(self._kind.schema.sheets[name]),
            [],
        )
        if days * len(table.rows) > MOST_ROWS:
            raise file_limit(name, f"so many days would make more than {MOST_ROWS:,} rows")
        for day in range(days):
            for index, row in enumerate(table.rows):
                clocks = {
                    place: clock for place in places if (clock := _clock(row[place])) is not None
                }
                is_early = bool(
                    not_before and clocks and self._first + min(clocks.values()) < not_before
                )
                midnight = self._first + timedelta(day + is_early)
                if clocks or not day:
                    rows.append(
                        (
                            index,
                            tuple(
                                midnight + clocks[p] if p in clocks else cell
                                for p, cell in enumerate(row)
                            ),
                        )
                    )
        self.tables[name] = table.rearranged(rows)

    def _named(self, name: str) -> dict[Value, list[Run]]:
        """Put the day into each name that repeats on other days. Return each train's runs."""
        table, times = self.tables[name], self._times(name)
        rows: dict[Value, list[tuple[datetime, int]]] = defaultdict(list)
        for index, (row, moment) in enumerate(zip(table.rows, times, strict=True)):
            if moment and isinstance(row[0], str):
                rows[row[0]].append((moment, index))
        runs, cells = {}, {}
        for train, own in rows.items():
            dates = {moment.date() for moment, _ in own}
            suffix = (
                ""
                if len(dates) < 2
                else "/%d"
                if len({d.day for d in dates}) == len(dates)
                else "/%m-%d"
            )
            names = {index: f"{train}{moment.strftime(suffix)}" for moment, index in own}
            runs[train] = [(moment, names[index]) for moment, index in sorted(own)]
            cells.update({(index, table.columns[0]): new for index, new in names.items() if suffix})
        if cells and name not in self._daily:
            self.notes.append(
                f"{name}: trains that run on several days have the day in their names, "
                f"as in {next(iter(cells.values()))}."
            )
        self.tables[name] = table.with_cells(cells)
        return runs

    def _book(
        self,
        sheet: Sheet,
        runs: Mapping[str, Mapping[Value, list[Run]]],
        date_columns: DateColumns,
        habits: Habits,
    ) -> None:
        table, rows = self.tables[sheet.name], list[tuple[int, Row]]()
        named = [
            (place, column)
            for place, column in enumerate(sheet.columns)
            if column.refers_to in runs
        ]
        used = {
            table.columns.index(own)
            for (name, _), own in date_columns.items()
            if name == sheet.name
        }
        for index, row in enumerate(table.rows):
            cells, choices = list(row), {}
            for place, column in named:
                date = date_columns.get((sheet.name, column.name))
                day = Time().read(table.cell(index, date), habits) if date else None
                own = runs[str(column.refers_to)].get(row[place], [])
                cells[place], choices[place] = self._meant(column, row[place], day, own)
            ways = list(_connections({place: some for place, some in choices.items() if some}))
            if len(rows) > MOST_ROWS:
                raise file_limit(
                    sheet.name, f"so many days would make more than {MOST_ROWS:,} rows"
                )
            for way in ways:
                booked = [
                    way[place][1] if place in way else cell for place, cell in enumerate(cells)
                ]
                if len(ways) > 1 and isinstance(booked[0], str) and 0 not in way:
                    booked[0] = f"{booked[0]}/{way[min(way)][1].rpartition('/')[2]}"
                rows.append(
                    (index, tuple(cell for place, cell in enumerate(booked) if place not in used))
                )
        columns = tuple(name for place, name in enumerate(table.columns) if place not in used)
        self.tables[sheet.name] = replace(table, columns=columns).rearranged(rows)

    def _meant(
        self, column: Column, train: Value, day: Value, own: list[Run]
    ) -> tuple[Value, list[Run]]:
        """Return a booking's cell, and the runs that it can mean."""
        meant = [run for run in own if not isinstance(day, datetime) or run[0].date() == day.date()]
        if own and not meant:
            fix = f"Check the date, or add that run to {column.refers_to}."
            return BadCell(str(train), f"does not run on {day:%Y-%m-%d}", fix), []
        if len({name for _, name in meant}) > 1 and column.refers_to not in self._daily:
            fix = f'Give its day in a column "{column.name} date", or name it as {meant[0][1]}.'
            return BadCell(str(train), "runs on several days", fix), []
        return train, meant

    def _drop_unused(self, name: str, booking: Sheet, runs: Mapping[Value, list[Run]]) -> None:
        """Keep the runs that have cars. A train left with one run needs no day in its name."""
        column = next(c.name for c in booking.columns if c.refers_to == name)
        used, names = set(self.tables[booking.name].values(column)), dict[Value, Value]()
        for train, own in runs.items():
            kept = [run for _, run in own if run in used] or [run for _, run in own[: self._days]]
            names.update({run: train if len(kept) == 1 else run for run in kept})
        every, table = {run for own in runs.values() for _, run in own}, self.tables[name]
        rows = [
            (i, (names.get(r[0], r[0]), *r[1:]))
            for i, r in enumerate(table.rows)
            if r[0] in names or r[0] not in every
        ]
        self.tables[name], cars = table.rearranged(rows), self.tables[booking.name]
        self.tables[booking.name] = cars.with_cells(
            {(i, column): names[v] for i, v in enumerate(cars.values(column)) if v in names}
        )


def _connections(
    choices: dict[int, list[Run]],
) -> Iterator[dict[int, Run]]:
    """Each run that brings cars meets the first that leaves an hour or more later."""
    if len(choices) < 2:
        yield from (
            ({place: run} for place, runs in choices.items() for run in runs) if choices else [{}]
        )
        return
    (first, coming), (second, leaving) = choices.items()
    if len(leaving) == 1:
        coming = [run for run in coming if run[0] + _CONNECTION <= leaving[0][0]][-1:] or coming[:1]
    for run in coming:
        yield {
            first: run,
            second: next(
                (other for other in leaving if run[0] + _CONNECTION <= other[0]), leaving[-1]
            ),
        }
