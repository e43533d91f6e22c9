"""The settings that say how to read a file, and asking for them where the file leaves it open."""

from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any

from yardplanner.files.errors import SettingNeededError
from yardplanner.files.reading_settings import (
    DATE_ORDER,
    DECIMAL_MARK,
    FIRST_DAY,
    READING_SETTINGS,
    TIME_NUMBERS,
)
from yardplanner.planning.schema import LENGTH_UNIT, Schema
from yardplanner.tables import clocks
from yardplanner.tables.cells import Length, Number, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.grid import Grid, column_of
from yardplanner.tables.habits import (
    EITHER_MARK,
    EPOCH_1900,
    SOME_MONDAY,
    Habits,
    day_comes_first,
    decimal_mark,
    doubtful_dates,
    likely_day_first,
)
from yardplanner.tables.headers import Header
from yardplanner.tables.spelling import plain
from yardplanner.tables.table import column_letters
from yardplanner.tables.units import METRES, split_cell
from yardplanner.tables.values import BadCell, Value, as_text

Found = Mapping[str, tuple[Grid, Header]]
"""The sheets of a schema that the files have."""
_SETTINGS = {plain(setting.name): setting for setting in (*READING_SETTINGS, LENGTH_UNIT)}


def is_reading_setting(name: Value) -> bool:
    return plain(as_text(name)) in _SETTINGS and plain(as_text(name)) != plain(LENGTH_UNIT.name)


class Answers:
    def __init__(self, *given: Mapping[str, Value]) -> None:
        """Later answers replace earlier ones. Names that are not about reading are passed over."""
        self._values: dict[str, Any] = {}
        for name, raw in (item for answers in given for item in answers.items()):
            if (setting := _SETTINGS.get(plain(name))) and (
                value := setting.cell.read(raw)
            ) is not None:
                if isinstance(value, BadCell):
                    raise InputError(
                        [Fault(setting.name, f'"{as_text(raw)}" {value.problem}', value.fix)]
                    )
                self._values[setting.name] = value

    def of(self, setting: Column) -> Any:
        return self._values.get(setting.name)


class Reading:
    """Raises SettingNeededError where a file can be read in two ways."""

    def __init__(self, schema: Schema, found: Found, answers: Answers) -> None:
        self._schema, self._found, self._answers, self.notes = schema, found, answers, list[str]()
        epoch = next((grid.epoch for grid, _ in found.values()), EPOCH_1900)
        self.habits = Habits(
            epoch, self._day_first(), self._decimal_mark(), self._length_unit(), self._first_day()
        )

    def _columns(self, sort: type) -> list[tuple[Grid, Header, Column, int]]:
        found = []
        for name, (grid, header) in self._found.items():
            for column in self._schema.sheets[name].columns:
                places = [header.columns.get(column.name)] * isinstance(column.cell, sort)
                places += [header.dates.get(column.name)] * (sort is Time)
                found += [(grid, header, column, place) for place in places if place is not None]
        return found

    def _cells(self, sort: type) -> dict[Value, tuple[Grid, Header, int]]:
        """Return each different cell of such columns, with the first column that has it."""
        columns = reversed(self._columns(sort))
        return {
            cell: (grid, header, place)
            for grid, header, _, place in columns
            for cell in column_of(grid, header, place)[::-1]
        }

    def _needed(
        self, setting: Column, cell: Value, where: tuple[Grid, Header, int], problem: str
    ) -> SettingNeededError:
        grid, header, place = where
        address = (
            f"{column_letters(place)}{header.row + 2 + column_of(grid, header, place).index(cell)}"
        )
        return SettingNeededError(setting, grid.name, address, as_text(cell), problem)

    def _day_first(self) -> bool | None:
        if order := self._answers.of(DATE_ORDER):
            return bool(order == "day first")
        cells = {
            cell: (grid, header, header.columns["Value"])
            for grid, header in self._found.values()
            if "Value" in header.columns
            for cell in column_of(grid, header, header.columns["Value"])
            if isinstance(Time().read(cell, Habits(day_first=True)), date)
        } | self._cells(Time)
        texts = [cell for cell in cells if isinstance(cell, str)]
        if not (doubtful := doubtful_dates(texts)):
            return None
        day_first = day_comes_first(texts)
        if day_first is None:
            known = (
                date(c.year, c.month, c.day) for c in cells if isinstance(c, date) and c.year > 1905
            )
            if (day_first := likely_day_first(texts, known)) is None:
                raise self._needed(
                    DATE_ORDER,
                    doubtful[-1],
                    cells[doubtful[-1]],
                    "could be day first or month first",
                )
            order = "day first" if day_first else "month first"
            self.notes.append(
                f'Dates such as "{doubtful[-1]}" were read {order}, '
                "since only then do they follow each other."
            )
        return day_first

    def _first_day(self) -> datetime:
        first = datetime.combine(self._answers.of(FIRST_DAY) or SOME_MONDAY, time())
        days = (
            c
            for g, h in self._found.values()
            for p in h.dates.values()
            for c in column_of(g, h, p)[:20]
        )
        if any(clocks.day_offset(day, first) is not None for day in days):
            self.notes.append(
                f'Days were counted from {first:%Y-%m-%d}. The setting "First day" changes that.'
            )
        return first

    def _decimal_mark(self) -> str:
        if mark := self._answers.of(DECIMAL_MARK):
            return "," if mark == "comma" else "."
        texts = {
            cell: where for cell, where in self._cells(Number).items() if isinstance(cell, str)
        }
        if mark := decimal_mark(texts):
            return mark
        for text, where in texts.items():
            match = EITHER_MARK.fullmatch(split_cell(text)[0].strip())
            if match and (match[1] == "," or where[0].separator != ","):
                raise self._needed(
                    DECIMAL_MARK, text, where, "could have a decimal mark or a mark for thousands"
                )
        return ""

    def _length_unit(self) -> str:
        """With no setting, lengths with no unit are in metres, unless others are in feet."""
        marked, bare = {}, None
        for grid, header, column, place in self._columns(Length):
            for cell in dict.fromkeys(column_of(grid, header, place)):
                unit = (split_cell(cell)[1] if isinstance(cell, str) else "") or header.units.get(
                    column.name, ""
                )
                if as_text(cell).strip() and unit in METRES:
                    marked[unit] = grid.name
                elif as_text(cell).strip():
                    bare = bare or (cell, (grid, header, place))
        unit = self._answers.of(LENGTH_UNIT)
        if not unit and bare and "ft" in marked:
            raise self._needed(
                LENGTH_UNIT, *bare, f"has no unit, while lengths in {marked['ft']} are in feet"
            )
        unit = unit or ("ft" if set(marked) == {"ft"} else "m")
        self.notes += [
            f"Lengths in {other} in {sheet} were turned into {unit}."
            for other, sheet in marked.items()
            if other != unit
        ]
        return str(unit)

    def clock_style(self, sheet: Sheet, name: str, cells: list[Value]) -> str:
        grid, header = self._found[sheet.name]
        others = (
            c
            for g, h, column, p in self._columns(Time)
            if p == h.columns.get(column.name)
            for c in column_of(g, h, p)
        )
        if (style := clocks.number_style(cells)) in (
            clocks.DOUBTFUL,
            clocks.DECIMAL_HOURS,
            clocks.HOURS_AND_MINUTES,
        ):
            is_in_hours = header.units.get(name) == "h"
            style = self._answers.of(TIME_NUMBERS) or (
                clocks.DECIMAL_HOURS if is_in_hours else clocks.number_style(set(others))
            )
        if style == clocks.DOUBTFUL:
            ways = (clocks.DECIMAL_HOURS, clocks.HOURS_AND_MINUTES)
            for cell in (
                cell
                for cell in cells
                if len({clocks.read_clock(cell, way, self.habits) for way in ways}) > 1
            ):
                raise self._needed(
                    TIME_NUMBERS,
                    cell,
                    (grid, header, header.columns[name]),
                    "could be decimal hours, or hours and minutes",
                )
        return clocks.DECIMAL_HOURS if style == clocks.DOUBTFUL else str(style)
