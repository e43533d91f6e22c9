"""A scenario: all that a planner's file holds, as one immutable value."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from yardplanner.planning.schema import LENGTH_UNIT, LOCKS, SETTINGS, Lock, Schema
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.grid import read_row
from yardplanner.tables.habits import Habits
from yardplanner.tables.spelling import listed, nearest
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import BadCell, Value, as_text

Plan = Mapping[str, Table]
"""The plan sheets, by name."""


@dataclass(frozen=True)
class Scenario:
    """The yard, its traffic, the planner's locks and the current plan.

    `kind`, `rows`, `setting`, `with_setting` and `with_lock` are public; the rest may change.
    """

    schema: Schema = field(compare=False)
    tables: Mapping[str, Table]
    own_sheets: Mapping[str, tuple[Row, ...]] = field(default_factory=dict)
    """Sheets that the product does not use, kept so that an export loses nothing."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What had to be assumed in reading the file."""
    variants: Mapping[str, "Scenario"] = field(default_factory=dict)
    """Other versions of it, by name, which only a project file holds."""

    def __repr__(self) -> str:
        sizes = ", ".join(f"{len(table.rows)} {name}" for name, table in self.tables.items())
        return f"<Scenario of a {self.kind} yard: {sizes}>"

    @classmethod
    def of(cls, schema: Schema, tables: Mapping[str, Table] | None = None) -> "Scenario":
        """Make a scenario. Sheets that are not given are empty, and settings have defaults."""
        whole = {name: Table(name, sheet.names) for name, sheet in schema.sheets.items()}
        whole.update(tables or {})
        given = whole[SETTINGS].row_named
        whole[SETTINGS] = whole[SETTINGS].with_records(
            {"Setting": name, "Value": setting.default}
            for name, setting in schema.settings.items()
            if name not in given
        )
        return cls(schema, whole)

    @property
    def kind(self) -> str:
        return self.schema.kind

    def rows(self, sheet: str) -> list[dict[str, Any]]:
        """Return a sheet's rows, each a dictionary by column name."""
        return list(self.tables[sheet].records())

    def setting(self, name: str) -> Any:
        table = self.tables[SETTINGS]
        value = table.cell(table.row_named[name], "Value") if name in table.row_named else None
        return self.schema.settings[name].default if value is None else value

    @property
    def length_unit(self) -> str:
        """Empty in a kind that has no lengths."""
        has_lengths = LENGTH_UNIT.name in self.schema.settings
        return as_text(self.setting(LENGTH_UNIT.name)) if has_lengths else ""

    def with_setting(self, name: str, value: Value) -> "Scenario":
        """Return a copy with one setting changed. The value is read as a cell would be."""
        known, read = self._read(SETTINGS, [name, value])
        if known not in self.schema.settings:
            likely = nearest(name, self.schema.settings)
            names = listed(self.schema.settings, "or", most=20)
            fix = f'Did you mean "{likely}"?' if likely else f"Use {names}."
            raise InputError([Fault(SETTINGS, f'"{name}" is not a setting', fix, value=name)])
        return self.with_table(self.tables[SETTINGS].updated({known: {"Value": read}}))

    def with_lock(self, lock: str, subject: str, value: Value = None) -> "Scenario":
        """Return a copy with one more row in Locks, unless that row is there already."""
        row = self._read(LOCKS, [lock, subject, value])
        table = self.tables[LOCKS]
        if any(known[:3] == row for known in table.rows):
            return self
        return self.with_table(table.with_records([dict(zip(table.columns, row, strict=False))]))

    def _read(self, name: str, raw: list[Value]) -> Row:
        sheet = self.schema.sheets[name]
        row = read_row(raw, sheet.names, sheet, Habits())
        for cell in row:
            if isinstance(cell, BadCell):
                text = as_text(cell)
                problem = f'{as_text(raw[0])}: "{text}" {cell.problem}'
                raise InputError([Fault(name, problem, cell.fix, value=text)])
        return row

    def with_table(self, *tables: Table) -> "Scenario":
        return replace(self, tables={**self.tables, **{table.name: table for table in tables}})

    @property
    def plan(self) -> Plan:
        return {sheet.name: self.tables[sheet.name] for sheet in self.schema.plan}

    @property
    def has_plan(self) -> bool:
        return any(table.rows for table in self.plan.values())

    @property
    def locks(self) -> list[Lock]:
        return [Lock(as_text(r[0]), as_text(r[1]), r[2]) for r in self.tables[LOCKS].rows]

    def without_locks(self, *locks: Lock) -> "Scenario":
        rows = (row for row, lock in enumerate(self.locks) if lock in locks)
        return self.with_table(self.tables[LOCKS].without_rows(rows))
