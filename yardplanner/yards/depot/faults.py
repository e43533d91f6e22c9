"""The faults in a depot's input that its schema alone cannot find."""

from collections.abc import Iterator, Mapping

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.faults import Fault, cell_fault
from yardplanner.tables.spelling import counted, nearest
from yardplanner.tables.table import Table
from yardplanner.yards.depot.schema import NO_UNITS
from yardplanner.yards.depot.yard import split_name

_MOST_UNITS = 40
_ARRIVING = ("Arrivals", "Standing")


def input_faults(scenario: Scenario) -> Iterator[Fault]:
    yield from _train_faults(scenario)
    sources, targets = train_sizes(scenario, *_ARRIVING), train_sizes(scenario, "Departures")
    yield from _plan_faults(scenario.tables["Plan"], sources)
    table = scenario.tables[LOCKS]
    for row, lock in enumerate(scenario.locks):
        if lock.type == "freeze":
            for name in lock.value if isinstance(lock.value, tuple) else ():
                if name != NO_UNITS:
                    yield from _unit_faults(table, row, "Value", name, sources, _ARRIVING)
        elif lock.subject and lock.type in scenario.schema.sheets[LOCKS].variants:
            yield from _unit_faults(table, row, "Subject", lock.subject, sources, _ARRIVING)
            if lock.type.endswith("pairing") and isinstance(lock.value, str):
                yield from _unit_faults(table, row, "Value", lock.value, targets, ("Departures",))


def train_sizes(scenario: Scenario, *sheets: str) -> dict[str, int]:
    """A train whose units cannot be read counts as long enough for any position."""
    return {
        row["Train"]: len(row["Units"]) if isinstance(row["Units"], tuple) else _MOST_UNITS
        for sheet in sheets
        for row in scenario.rows(sheet)
        if isinstance(row["Train"], str)
    }


def _train_faults(scenario: Scenario) -> Iterator[Fault]:
    standing, arrivals = scenario.tables["Standing"], scenario.tables["Arrivals"]
    for row, name in enumerate(standing.values("Train")):
        if name is not None and name in arrivals.row_named:
            fix = f'Give the standing units a name of their own, such as "{name} standing".'
            yield cell_fault(standing, row, "Train", "is also in Arrivals", fix)
    for table in (arrivals, scenario.tables["Departures"], standing):
        for row, units in enumerate(table.values("Units")):
            if isinstance(units, tuple) and len(units) > _MOST_UNITS:
                fix = "List whole train units, not their carriages."
                yield cell_fault(table, row, "Units", f"has more than {_MOST_UNITS} units", fix)


def _plan_faults(plan: Table, sources: Mapping[str, int]) -> Iterator[Fault]:
    for row, block in enumerate(plan.records()):
        if block["Arrival"] is None and block["Departure"] is None:
            fix = "Name the block's arrival, its departure or both, or remove the row."
            yield cell_fault(plan, row, "Arrival", "is empty, as is Departure", fix)
        elif isinstance(block["Arrival"], str) and block["Arrival"] not in sources:
            yield _unknown(plan, row, "Arrival", block["Arrival"], sources, _ARRIVING)


def _unit_faults(
    table: Table,
    row: int,
    column: str,
    name: str,
    sizes: Mapping[str, int],
    sheets: tuple[str, ...],
) -> Iterator[Fault]:
    train, position = (name, None) if name in sizes else split_name(name)
    if train not in sizes:
        yield _unknown(table, row, column, train, sizes, sheets)
    elif position is not None and not 1 <= position <= sizes[train]:
        problem = f"names position {position}, but {train} has {counted(sizes[train], 'unit')}"
        yield cell_fault(table, row, column, problem, f'Count from 1, or write only "{train}".')


def _unknown(
    table: Table,
    row: int,
    column: str,
    train: str,
    known: Mapping[str, int],
    sheets: tuple[str, ...],
) -> Fault:
    likely = nearest(train, known)
    fix = (
        f'Did you mean "{likely}"? If not, remove the row.'
        if likely
        else "Add it, or remove the row."
    )
    what = "is not" if table.cell(row, column) == train else f'names "{train}", which is not'
    return cell_fault(table, row, column, f"{what} in {' or '.join(sheets)}", fix)
