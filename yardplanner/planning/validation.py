"""The checks of input that need only a kind's schema."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CLOSURES, NOW, SETTINGS
from yardplanner.planning.slips import likely_slips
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
    yield from (fault for days, fault in _stray_dates(scenario) if days > _MOST_DAYS)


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
    yield from likely_slips(scenario)
    yield from (
        f"{fault.place}: {fault.value} is far from the other dates. Check the year."
        for _, fault in _stray_dates(scenario)
    )


_STRAYS: IdentityCache[list[tuple[int, Fault]]] = IdentityCache(2)
_FAR_DAYS, _MOST_DAYS = 300, 550
"""From the middle of a plan's dates."""


def _stray_dates(scenario: Scenario) -> list[tuple[int, Fault]]:
    tables = [
        scenario.tables[name]
        for name in (SETTINGS, *(sheet.name for sheet in scenario.schema.inputs))
    ]
    return _STRAYS.get(tables, lambda: _far_from_the_middle(scenario))


def _far_from_the_middle(scenario: Scenario) -> list[tuple[int, Fault]]:
    dates = sorted(
        (value, sheet.name, row, column)
        for sheet in scenario.schema.inputs
        if sheet.name != CLOSURES.name
        for column in sheet.names
        if isinstance(sheet.column(column).cell, Time)
        for row, value in enumerate(scenario.tables[sheet.name].values(column))
        if isinstance(value, datetime)
    )
    if not dates:
        return []
    middle, now = dates[len(dates) // 2][0], scenario.setting(NOW.name)
    dates += (
        [(now, SETTINGS, scenario.tables[SETTINGS].row_named[NOW.name], "Value")]
        if isinstance(now, datetime)
        else []
    )
    problem, fix = (
        f"is more than {_MOST_DAYS} days from the middle of the plan, {middle:%Y-%m-%d}",
        "Check the year.",
    )
    far = [
        (abs((value - middle).days), name, row, column)
        for value, name, row, column in dates
        if abs((value - middle).days) > _FAR_DAYS
    ]
    return [
        (days, cell_fault(scenario.tables[name], row, column, problem, fix))
        for days, name, row, column in sorted(far, reverse=True)[:20]
    ]
