"""The checks of input that need only a kind's schema."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CLOSURES, SETTINGS
from yardplanner.tables.cells import Time
from yardplanner.tables.faults import Fault, cell_fault, table_faults
from yardplanner.tables.spelling import listed, nearest
from yardplanner.tables.table import Table
from yardplanner.tables.values import as_text

_CHECKED: IdentityCache[list[Fault]] = IdentityCache(40)


def schema_faults(scenario: Scenario) -> Iterator[Fault]:
    for name, sheet in scenario.schema.sheets.items():
        table = scenario.tables[name]
        named = [scenario.tables[target] for target in sheet.targets]
        yield from _CHECKED.get(
            [table, *named], partial(table_faults, table, sheet, scenario.tables)
        )
    yield from _empty_sheets(scenario)
    yield from _misspelt_settings(scenario)
    yield from _backward_closures(scenario)


def _empty_sheets(scenario: Scenario) -> Iterator[Fault]:
    """A needed sheet may be empty, as in a template, until another sheet relies on it."""
    sheets = scenario.schema.sheets.values()
    for sheet in sheets:
        table = scenario.tables[sheet.name]
        if not sheet.required or table.rows:
            continue
        users = [
            other.name
            for other in sheets
            for column in other.columns
            if column.refers_to == sheet.name
            and column.checked
            and any(scenario.tables[other.name].values(column.name))
        ]
        from_file = any(other.origin and other.rows for other in scenario.tables.values())
        if users or (from_file and table.origin is None):
            state = "missing" if table.origin is None else "empty"
            fix = f"It needs the columns {listed(sheet.names)}. {sheet.note}"
            if likely := nearest(sheet.name, scenario.own_sheets):
                fix = f'If "{likely}" is that sheet, name it "{sheet.name}". {fix}'
            yield Fault(sheet.name, f"the sheet is {state}", fix)


def _unknown_settings(scenario: Scenario) -> Iterator[tuple[int, str, str | None]]:
    """Yield each setting that the kind does not have, with the one it is nearly."""
    known = scenario.schema.settings
    for row, name in enumerate(scenario.tables[SETTINGS].values("Setting")):
        if isinstance(name, str) and name not in (*known, *scenario.schema.kept_settings):
            stem = name.partition("(")[0]
            likely = nearest(stem, (setting.partition("(")[0] for setting in known), 0.8)
            yield row, name, next((s for s in known if likely and s.startswith(likely)), None)


def _misspelt_settings(scenario: Scenario) -> Iterator[Fault]:
    for row, _, likely in _unknown_settings(scenario):
        if likely:
            fix = f'Did you mean "{likely}"?'
            yield cell_fault(scenario.tables[SETTINGS], row, "Setting", "is not a setting", fix)


def _backward_closures(scenario: Scenario) -> Iterator[Fault]:
    table = scenario.tables.get(CLOSURES.name)
    for row, closure in enumerate(table.records() if table else ()):
        start, end = closure["From"], closure["To"]
        if table and isinstance(start, datetime) and isinstance(end, datetime) and end <= start:
            problem = f"is not after the closure's start, {as_text(start)}"
            yield cell_fault(table, row, "To", problem, "Check both dates, or swap them.")


def repeated_blocks(outbound: Table) -> Iterator[Fault]:
    for row, order in enumerate(outbound.values("Standing order")):
        if isinstance(order, tuple) and len(set(order)) < len(order):
            twice = next(block for block in order if order.count(block) > 1)
            problem = f'names "{twice}" twice'
            yield cell_fault(outbound, row, "Standing order", problem, "Name each block once.")


def input_warnings(scenario: Scenario) -> Iterator[str]:
    """Say what in the input has no effect or looks like a slip, though it can be planned."""
    yield from scenario.notes
    for _, name, _ in _unknown_settings(scenario):
        yield f'The setting "{name}" is not used in a {scenario.kind} yard.'
    yield from _unrecognised_headings(scenario)
    inputs = [scenario.tables[sheet.name] for sheet in scenario.schema.inputs]
    yield from _STRAYS.get(inputs, lambda: _stray_dates(scenario))


def _unrecognised_headings(scenario: Scenario) -> Iterator[str]:
    for sheet in scenario.schema.inputs:
        table = scenario.tables[sheet.name]
        own = [f'"{name}"' for name in table.columns[len(sheet.columns) :]]
        for column in sheet.columns if own and table.origin else ():
            if column.expected and table.origin and column.name not in table.origin.columns:
                yield (
                    f'{sheet.name} has no column "{column.name}". '
                    f"If {listed(own, 'or')} is that column, rename it: as it is, it is not used."
                )


_STRAYS: IdentityCache[list[str]] = IdentityCache(2)


def _stray_dates(scenario: Scenario) -> list[str]:
    dates = sorted(
        (value, sheet.name, row, column)
        for sheet in scenario.schema.inputs
        if sheet.name != CLOSURES.name
        for column in sheet.names
        if isinstance(sheet.column(column).cell, Time)
        for row, value in enumerate(scenario.tables[sheet.name].values(column))
        if isinstance(value, datetime)
    )
    strays = [d for d in dates if abs(d[0] - dates[len(dates) // 2][0]) > timedelta(days=300)]
    return [
        f"{name}!{scenario.tables[name].address(row, column)}: {as_text(value)} is far from the "
        "other dates. Check the year."
        for value, name, row, column in strays[:5]
    ]
