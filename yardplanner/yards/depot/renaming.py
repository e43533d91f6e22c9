"""Carrying a renamed, shortened or removed train over to the plan, and to locks on single units."""

from collections.abc import Mapping

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.values import Value, as_text
from yardplanner.yards.depot.faults import train_sizes
from yardplanner.yards.depot.schema import NO_UNITS
from yardplanner.yards.depot.yard import split_name

Fates = Mapping[Value, Value]
"""The new name of each train that has one, and None for each that is gone."""


def with_uses_renamed(before: Scenario, after: Scenario) -> Scenario:
    sources = {**_fates(before, after, "Arrivals"), **_fates(before, after, "Standing")}
    targets = _fates(before, after, "Departures")
    if not sources and not targets:
        return after
    plan, locks = after.tables["Plan"], after.tables[LOCKS]
    arrivals = enumerate(plan.values("Arrival"))
    plan = plan.with_cells({(row, "Arrival"): sources.get(name, name) for row, name in arrivals})
    plan = plan.without(lambda row: row["Arrival"] is None and row["Departure"] is None)
    cells: dict[tuple[int, str], Value] = {}
    for row, lock in enumerate(after.locks):
        if lock.type != "freeze":
            cells[row, "Subject"] = _renamed(lock.subject, sources)
        if lock.type.endswith("pairing") and isinstance(lock.value, str):
            cells[row, "Value"] = _renamed(lock.value, targets)
        elif isinstance(lock.value, tuple):
            names = (_renamed(name, sources) for name in lock.value)
            cells[row, "Value"] = tuple(filter(None, names)) or (NO_UNITS,)
    gone = {row for (row, _), name in cells.items() if name is None}
    return after.with_table(plan, locks.with_cells(cells).without_rows(gone))


def without_lost_units(before: Scenario, after: Scenario) -> Scenario:
    """Release the locks on units that a train has just lost."""
    sheets = (("Arrivals", "Standing"), ("Departures",))
    sizes = [[train_sizes(scenario, *names) for scenario in (before, after)] for names in sheets]

    def is_lost(name: Value, side: int) -> bool:
        (train, position), (old, new) = split_name(as_text(name)), sizes[side]
        return position is not None and old.get(train, 0) >= position > new.get(train, position)

    locks = after.tables[LOCKS]
    cells = {
        (row, "Value"): tuple(name for name in lock.value if not is_lost(name, 0)) or (NO_UNITS,)
        for row, lock in enumerate(after.locks)
        if isinstance(lock.value, tuple)
    }
    lost = (
        row
        for row, lock in enumerate(after.locks)
        if is_lost(lock.subject, 0) or (lock.type.endswith("pairing") and is_lost(lock.value, 1))
    )
    return after.with_table(locks.with_cells(cells).without_rows(lost))


def _fates(before: Scenario, after: Scenario, sheet: str) -> Fates:
    old, new = before.tables[sheet], after.tables[sheet]
    lost = {name: row for name, row in old.row_named.items() if name and name not in new.row_named}
    if len(new.rows) < len(old.rows):
        return dict.fromkeys(lost)
    return {
        name: new.rows[row][0]
        for name, row in lost.items()
        if isinstance(new.rows[row][0], str) and new.rows[row][0] not in old.row_named
        if new.rows[row][1:] == old.rows[row][1:]
    }


def _renamed(name: str, fates: Fates) -> str | None:
    train, position = (name, None) if name in fates else split_name(name)
    if train not in fates:
        return name
    if fates[train] is None:
        return None
    return f"{fates[train]}:{position}" if position else str(fates[train])
