"""The types of cell. Each turns what was typed into a value, or says why it cannot."""

import math
import re
import unicodedata
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from yardplanner.tables.habits import EITHER_MARK, Habits
from yardplanner.tables.spelling import listed, nearest, plain
from yardplanner.tables.synonyms import NO, YES, choice_synonyms
from yardplanner.tables.times import parse_time, parse_time_of_day
from yardplanner.tables.units import CURRENCIES, METRES, SECONDS, split_cell
from yardplanner.tables.values import BadCell, CellError, Raw, Value, as_text, is_blank

_EXCEL_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff\ufffe\uffff]")
LIST_SEPARATOR = re.compile(r"[,;\n]")
_LARGEST = 1e9


_WHOLE = re.compile(r"[1-9][0-9]*\.0")
"""A whole number as some programs write it to CSV."""


class CellType(ABC):
    def read(self, raw: Value, habits: Habits = Habits()) -> Value:
        """Return the value, None for a blank, or a BadCell that says what is wrong."""
        if is_blank(raw):
            return None
        if isinstance(raw, BadCell):
            return raw
        if isinstance(raw, tuple):
            raw = as_text(raw)
        if isinstance(raw, str) and _EXCEL_ERROR.fullmatch(raw):
            return BadCell(raw, "is a spreadsheet error", "Mend the formula, or type the value.")
        try:
            return self._parse(raw, habits)
        except CellError as error:
            return BadCell(raw, error.problem, error.fix)

    @abstractmethod
    def _parse(self, raw: Raw, habits: Habits) -> Value: ...


def _tidy(text: str) -> str:
    if not text.isascii() or not text.isprintable():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


@dataclass(frozen=True)
class Anything(CellType):
    """A cell that the product keeps but does not use."""

    def read(self, raw: Value, habits: Habits = Habits()) -> Value:
        if isinstance(raw, BadCell):
            raw = raw.raw
        return self._parse(as_text(raw) if isinstance(raw, tuple) else raw, habits)

    def _parse(self, raw: Raw, habits: Habits) -> Value:
        if isinstance(raw, float) and raw.is_integer():
            return int(raw)
        if type(raw) is date:
            return datetime.combine(raw, time())
        return None if is_blank(raw) else raw


@dataclass(frozen=True)
class Name(CellType):
    def read(self, raw: Value, habits: Habits = Habits()) -> Value:
        is_plain = type(raw) is str and raw.isascii() and raw.isalnum()  # As nearly all are.
        return raw if is_plain else super().read(raw, habits)

    def _parse(self, raw: Raw, habits: Habits) -> str | None:
        if isinstance(raw, date | time | timedelta):
            raise CellError(
                "is a date or time, not a name", "Format the cell as text and type the name again."
            )
        text = _tidy(as_text(raw))
        return text[:-2] if _WHOLE.fullmatch(text) else text or None


@dataclass(frozen=True)
class Names(CellType):
    def _parse(self, raw: Raw, habits: Habits) -> Value:
        text = raw if isinstance(raw, str) else Name()._parse(raw, habits) or ""
        return tuple(filter(None, map(_tidy, LIST_SEPARATOR.split(text)))) or None


@dataclass(frozen=True)
class Time(CellType):
    def _parse(self, raw: Raw, habits: Habits) -> Value:
        return parse_time(raw, habits)


@dataclass(frozen=True)
class TimeOrDaily(Time):
    """A date and time, or a time of day that comes round every day."""

    def _parse(self, raw: Raw, habits: Habits) -> Value:
        of_day = parse_time_of_day(raw)
        return parse_time(raw, habits) if of_day is None else of_day


@dataclass(frozen=True)
class Number(CellType):
    """A number that is not negative."""

    whole: bool = False
    zero: bool = True
    is_amount: bool = True
    """False for a number that only says which one, such as a position."""

    def _parse(self, raw: Raw, habits: Habits) -> Value:
        number = self._amount(raw, habits)
        if number < 0 or (number == 0 and not self.zero):
            fix = "Use 0 or more." if self.zero else "Use a number above 0."
            raise CellError("is negative" if number else "is not allowed here", fix)
        if number > _LARGEST:
            raise CellError("is far too large", "Check for a slip of the keys.")
        if self.whole and not number.is_integer():
            raise CellError("is not a whole number", f"Use {math.ceil(number)}, for example.")
        return int(number) if number.is_integer() else number

    def _amount(self, raw: Raw, habits: Habits) -> float:
        raw = raw.strip(f"{CURRENCIES} ") if isinstance(raw, str) and type(self) is Number else raw
        text, unit = split_cell(raw) if isinstance(raw, str) else (raw, "")
        number = _number(text, habits.decimal_mark)
        factor = self._factor(unit, habits) if unit else 1
        if factor is None:
            raise CellError(f"is in {unit}, which does not suit here", "Type the number alone.")
        return number if factor == 1 else round(number * factor, 6)

    def _factor(self, unit: str, habits: Habits) -> float | None:
        return 1 if unit == "cars" else None


@dataclass(frozen=True)
class Length(Number):
    """A length in the scenario's unit."""

    zero: bool = False

    def _factor(self, unit: str, habits: Habits) -> float | None:
        return METRES[unit] / METRES[habits.length_unit or "m"] if unit in METRES else None


@dataclass(frozen=True)
class Seconds(Number):
    def _factor(self, unit: str, habits: Habits) -> float | None:
        return SECONDS.get(unit)


@dataclass(frozen=True)
class Minutes(Number):
    """A duration, which may also be typed as 0:30."""

    def _parse(self, raw: Raw, habits: Habits) -> Value:
        if isinstance(raw, time):
            raw = timedelta(hours=raw.hour, minutes=raw.minute, seconds=raw.second)
        if isinstance(raw, timedelta):
            raw = round(raw.total_seconds()) / 60
        if isinstance(raw, str) and (
            clock := re.fullmatch(r"\s*(\d{1,9})\s*[:h]\s*(\d\d)(:00|\s*min)?\s*", raw)
        ):
            raw = int(clock[1]) * 60 + int(clock[2])
        if self._amount(raw, habits) > 30 * 24 * 60:
            raise CellError("is more than 30 days", "Give the time in minutes.")
        return super()._parse(raw, habits)

    def _factor(self, unit: str, habits: Habits) -> float | None:
        return SECONDS[unit] / 60 if unit in SECONDS else 1 if unit == "m" else None


def _number(raw: Raw, decimal_mark: str) -> float:
    if isinstance(raw, str):
        raw = _number_from_text(raw.strip().replace("−", "-"), decimal_mark)
    if isinstance(raw, bool) or not isinstance(raw, int | float) or not abs(raw) < 1e300:
        raise CellError("is not a number", "Type digits only, as in 12 or 612.5.")
    return float(f"{raw:.15g}")  # A spreadsheet keeps no more digits than this.


def _number_from_text(text: str, decimal_mark: str) -> float | None:
    if (either := EITHER_MARK.fullmatch(text)) and decimal_mark:
        return float(text.replace(either[1], "." * (either[1] == decimal_mark)))
    if either and either[1] == ",":
        raise CellError(
            "could have a decimal comma or a thousands comma",
            f"Write {text.replace(',', '')} or {text.replace(',', '.')}.",
        )
    grouped = re.fullmatch(r"-?\d{1,3}([\s',.])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", text)
    if grouped and (grouped[1] not in ".," or grouped[2] or grouped[3]):
        text = text.replace(grouped[1], "")
    if re.fullmatch(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?", text):
        return float(text.replace(",", "."))
    return None


@dataclass(frozen=True)
class Choice(CellType):
    options: tuple[str, ...]
    synonyms: tuple[tuple[str, str], ...] = ()

    def _parse(self, raw: Raw, habits: Habits) -> Value:
        typed = plain(as_text(raw))
        for spelling, option in (*zip(self.options, self.options, strict=True), *self.synonyms):
            if plain(spelling) == typed:
                return option
        for option in (option for option in self.options if typed in choice_synonyms(option)):
            return option
        likely = nearest(typed, self.options)
        guess = f'Did you mean "{likely}"? ' if likely else ""
        raise CellError("is not one of the choices", f"{guess}Use {listed(self.options, 'or')}.")


@dataclass(frozen=True)
class YesNo(CellType):
    def _parse(self, raw: Raw, habits: Habits) -> Value:
        typed = plain(as_text(raw))
        if typed in YES or raw in ("✓", "✔"):
            return True
        if typed in NO or raw in ("-", "–", "✗"):
            return False
        raise CellError("is neither yes nor no", "Type yes or no.")
