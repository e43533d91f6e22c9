"""A schema in words, for a template's notes and the manual. Each table starts with its header."""

from yardplanner.planning.schema import Schema
from yardplanner.tables.cells import Choice, Length, Names, Number, Time, TimeOrDaily, YesNo
from yardplanner.tables.columns import Column
from yardplanner.tables.spelling import listed
from yardplanner.tables.table import Row
from yardplanner.tables.values import as_text

_WORDS = {
    Time: "date and time",
    TimeOrDaily: "date and time, or time of day",
    Length: "length",
    Names: "list of names",
    YesNo: "yes or no",
}


def holds(column: Column) -> str:
    cell = column.cell
    if isinstance(cell, Choice):
        return listed(cell.options, "or")
    if column.refers_to:
        return f"{'names' if isinstance(cell, Names) else 'a name'} from {column.refers_to}"
    if type(cell) in _WORDS:
        return _WORDS[type(cell)]
    if isinstance(cell, Number):
        return "whole number" if cell.whole else "number"
    return "name"


def column_reference(schema: Schema) -> list[Row]:
    rows: list[Row] = [("Sheet", "Column", "Holds", "Meaning")]
    for sheet in (*schema.inputs, *schema.plan):
        rows.append((sheet.name, None, "needed" if sheet.required else "optional", sheet.note))
        rows += [(None, c.name, holds(c) + ", needed" * c.required, c.note) for c in sheet.columns]
        rows += [(None, column.name, "derived", column.note) for column in sheet.derived]
    return rows


def setting_reference(schema: Schema) -> list[Row]:
    rows = [
        (s.name, as_text(s.default) or "empty", holds(s), s.note) for s in schema.settings.values()
    ]
    return [("Setting", "Default", "Holds", "Meaning"), *rows]


def lock_reference(schema: Schema) -> list[Row]:
    rows = [
        (lock.name, lock.subject.note, lock.value.note, lock.note) for lock in schema.lock_types
    ]
    return [("Lock", "Subject", "Value", "Meaning"), *rows]
