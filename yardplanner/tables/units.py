"""Units in cells and headings."""

import re

METRES = {"m": 1.0, "ft": 0.3048, "km": 1000.0, "cm": 0.01, "mm": 0.001, "yd": 0.9144}
SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}
_SPELLINGS = {
    "m": "m metre metres meter meters mètres mtr",
    "ft": "ft feet foot ' ′",
    "km": "km",
    "cm": "cm",
    "mm": "mm",
    "yd": "yd yds yards",
    "s": "s sec secs second seconds sek",
    "min": "min mins minute minutes minuten mn",
    "h": "h hr hrs hour hours std stunden heures uur",
    "cars": "car cars wagon wagons wagen container containers pcs cars/h",
}
_UNITS = {
    spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_IN_CELL = re.compile(r"(.*\d)\s*([^\d\s.,]+)\.?")
_IN_HEADING = re.compile(
    r"(.*?\S)(?:\s*[(\[]\s*(?:in\s+)?([^()\[\]]*?)\s*[)\]]|(?:\s+in\s+|[\s,/_]+)([^\s,/_]+))\s*",
    re.DOTALL,
)


CURRENCIES = "$€£"


def is_unit(text: str) -> bool:
    word = text.strip("()[] .").casefold()
    return word in _UNITS or word in (*CURRENCIES, "hh:mm", "eur", "usd")


def split_cell(text: str) -> tuple[str, str]:
    """Return a number's text and its unit, which is empty if it has none that is known."""
    match = _IN_CELL.fullmatch(text.strip()) if len(text) < 40 else None
    unit = _UNITS.get(match[2].casefold(), "") if match else ""
    return (match[1], unit) if match and unit else (text, "")


def split_heading(text: str) -> tuple[str, str]:
    """Return a heading's name, and its unit or the remark in its brackets."""
    match = _IN_HEADING.fullmatch(text.strip()) if len(text) < 100 else None
    word = (match[2] or match[3] or "").casefold().rstrip(".") if match else ""
    return (
        (match[1], _UNITS.get(word, word)) if match and (match[2] or word in _UNITS) else (text, "")
    )
