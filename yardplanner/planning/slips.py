"""What in the input can be planned, but may not mean what the planner meant."""

from collections.abc import Iterator
from datetime import datetime, time

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import CLOSURES
from yardplanner.tables.cells import Time
from yardplanner.tables.columns import Sheet
from yardplanner.tables.spelling import counted, listed, plain
from yardplanner.tables.synonyms import CANCELLED, RUNNING_DAYS, column_synonyms
from yardplanner.tables.table import Table
from yardplanner.tables.values import Value


def likely_slips(scenario: Scenario) -> Iterator[str]:
    for sheet in scenario.schema.inputs:
        table = scenario.tables[sheet.name]
        for find in (_own_columns, _unrecognised_headings, _midnights, _sum_as_a_track):
            yield from find(sheet, table)


def _own_columns(sheet: Sheet, table: Table) -> Iterator[str]:
    for name in table.columns[len(sheet.columns) :]:
        cells = table.values(name)
        words = {
            c for c in set(cells) if isinstance(c, str) and len(c) < 20 and plain(c) in CANCELLED
        }
        if words:
            rows = counted(sum(cell in words for cell in cells), "row")
            yield (
                f'{sheet.name}: "{name}" says "{min(words)}" in {rows}, but every row is planned. '
                "Remove what does not run."
            )
        if plain(name) in RUNNING_DAYS:
            yield (
                f'{sheet.name}: "{name}" is not used. '
                "Give a train that does not run daily a row for each date."
            )
        if "Length" in sheet.names and plain(name) in map(plain, column_synonyms("Length")):
            yield (
                f'{sheet.name}: the lengths are those of "Length", not of "{name}". '
                "If that is wrong, swap the headings."
            )


def _unrecognised_headings(sheet: Sheet, table: Table) -> Iterator[str]:
    own = [f'"{n}"' for n in table.columns[len(sheet.columns) :] if plain(n) not in RUNNING_DAYS]
    for column in sheet.columns:
        if own and column.expected and table.origin and column.name not in table.origin.columns:
            yield (
                f'{sheet.name} has no column "{column.name}". '
                f"If {listed(own, 'or')} is that column, rename it: as it is, it is not used."
            )


def _is_midnight(cell: Value) -> bool:
    return isinstance(cell, datetime) and cell.time() == time()


def _midnights(sheet: Sheet, table: Table) -> Iterator[str]:
    if sheet.name == CLOSURES.name:
        for track, start, end, *_ in table.rows if table.origin else ():
            if _is_midnight(start) and _is_midnight(end):
                yield (
                    f"{track} opens again as {end:%d %B} begins. If that day is closed too, "
                    "write the next."
                )
        return
    for column in (column for column in sheet.columns if isinstance(column.cell, Time)):
        if len(table.rows) > 1 and all(map(_is_midnight, table.values(column.name))):
            yield (
                f"{sheet.name}: every {column.name} is at midnight. If the times stand in a "
                f'column of their own, name that "{column.name}", and the other "Date".'
            )


def _sum_as_a_track(sheet: Sheet, table: Table) -> Iterator[str]:
    if sheet.name == "Tracks" and "Length" in sheet.names and len(table.rows) > 3:
        *others, last = (n if isinstance(n, int | float) else 0 for n in table.values("Length"))
        if last and abs(sum(others) - last) < 1e-6 and sum(map(bool, others)) > 2:
            yield (
                f'The track "{table.rows[-1][0]}" is as long as all others together. '
                "If it is their total, remove it."
            )
