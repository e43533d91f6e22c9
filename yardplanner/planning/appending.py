"""Adding the days of another workbook to a scenario, which keeps its plan and its locks."""

from yardplanner.planning.editing import unused_name, with_uses_renamed
from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.columns import Sheet
from yardplanner.tables.faults import Fault, InputError
from yardplanner.tables.spelling import counted, listed
from yardplanner.tables.table import Record, Table


def appended(kind: YardKind, scenario: Scenario, other: Scenario) -> tuple[Scenario, str]:
    """Return the longer scenario, and a sentence on what was added. Raises InputError.

    A train that is there already stays as it is. One of the same name on another day is renamed.
    """
    _check(kind, scenario, other)
    scenario, other = kind.aligned(scenario, other)
    known, renamed, added = dict[str, set[str]](), 0, []
    for name in kind.train_sheets:
        renames, known[name] = _told_apart(kind, scenario.tables[name], other.tables[name])
        table = other.tables[name].updated({old: {"Train": new} for old, new in renames.items()})
        other = with_uses_renamed(other.with_table(table), name, renames)
        renamed += len(set(renames.values()) - known[name])
    for sheet in scenario.schema.inputs:
        table = scenario.tables[sheet.name].with_columns(other.tables[sheet.name].columns)
        if rows := _new_rows(sheet, table, other.rows(sheet.name), known):
            scenario = scenario.with_table(table.with_records(rows))
            added.append(f"{counted(len(rows), 'row')} to {sheet.name}")
    there = sum(map(len, known.values()))
    said = [f"Added {listed(added) or 'nothing'}."]
    said += [f"Left alone, as already there: {counted(there, 'train')}."] * bool(there)
    said += [f"Renamed, since the name was taken: {counted(renamed, 'train')}."] * bool(renamed)
    return scenario, " ".join(said)


def _check(kind: YardKind, scenario: Scenario, other: Scenario) -> None:
    if other.kind != scenario.kind:
        raise InputError(
            [
                Fault(
                    "Settings",
                    f"it is a {other.kind} yard",
                    f"Choose a {scenario.kind} yard's workbook.",
                )
            ]
        )
    if other.length_unit != scenario.length_unit:
        raise InputError(
            [
                Fault(
                    "Settings",
                    f"its lengths are in {other.length_unit}",
                    f"Give them in {scenario.length_unit}.",
                )
            ]
        )
    # It may name what only the scenario has: its tracks, or trains of the day before.
    inputs = {sheet.name: sheet for sheet in scenario.schema.inputs}
    whole = other
    for name in {target for sheet in inputs.values() for target in sheet.targets}:
        lacking = (
            row
            for row in scenario.rows(name)
            if next(iter(row.values())) not in other.tables[name].row_named
        )
        whole = whole.with_table(other.tables[name].with_records(lacking))
    if faults := [
        fault
        for fault in kind.faults(whole)
        if fault.sheet in inputs and other.tables[fault.sheet].rows
    ]:
        raise InputError(faults)


def _told_apart(kind: YardKind, table: Table, other: Table) -> tuple[dict[str, str], set[str]]:
    """Return new names for the other's trains, and the names of those that the table has."""
    rows, renames, known = list(table.records()), dict[str, str](), set()
    for row in other.records():
        name, own = row["Train"], kind.run_of(row)
        dated = f"{name}/{own.label}"
        runs = (rows[table.row_named[n]] for n in (name, dated) if n in table.row_named)
        same = (
            r for r in runs if (then := kind.run_of(r)).start < own.end and own.start < then.end
        )
        if run := next(same, None):
            known.add(renames.setdefault(name, run["Train"]))
        elif name in table.row_named:
            is_free = dated not in table.row_named and dated not in other.row_named
            renames[name] = (
                dated if is_free else unused_name(table.with_records(other.records()), name)
            )
    return renames, known


def _new_rows(
    sheet: Sheet, table: Table, rows: list[Record], known: dict[str, set[str]]
) -> list[Record]:
    first, trains = sheet.columns[0], [c for c in sheet.columns if c.refers_to in known]
    if not trains:
        key = sheet.key or sheet.names
        there = {tuple(row[name] for name in key) for row in table.records()}
        return [row for row in rows if tuple(row[name] for name in key) not in there]
    rows = [row for row in rows if not all(row[c.name] in known[str(c.refers_to)] for c in trains)]
    taken = {*table.row_named, *(row[first.name] for row in rows)}
    for row in rows if first not in trains else ():
        if row[first.name] is not None and row[first.name] in table.row_named:
            names = (f"{row[first.name]}-{number}" for number in range(2, len(taken) + 3))
            row[first.name] = next(name for name in names if name not in taken)
            taken.add(row[first.name])
    return rows
