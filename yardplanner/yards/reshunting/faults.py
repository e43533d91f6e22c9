"""The faults in a re-shunting yard's input that its schema alone cannot find."""

from collections.abc import Iterator

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.faults import Fault, cell_fault
from yardplanner.tables.spelling import nearest
from yardplanner.tables.table import Table
from yardplanner.yards.reshunting.schema import HUMP
from yardplanner.yards.reshunting.yard import is_hump


def input_faults(scenario: Scenario) -> Iterator[Fault]:
    yield from _closed_tracks(scenario.tables["Closures"], scenario.tables["Tracks"])
    yield from _plan_rows(scenario.tables["Plan"], scenario.tables["Inbound"])
    yield from _routes(scenario)
    yield from _locked_trains(scenario)


def _guess(name: str, *tables: Table) -> str:
    likely = nearest(
        name, (n for table in tables for n in table.row_named if isinstance(n, str) and n != name)
    )
    return f'Did you mean "{likely}"? ' if likely else ""


def _closed_tracks(closures: Table, tracks: Table) -> Iterator[Fault]:
    for row, name in enumerate(closures.values("Track")):
        if isinstance(name, str) and name not in tracks.row_named and not is_hump(name):
            fix = f"{_guess(name, tracks)}Name a track, or {HUMP}."
            yield cell_fault(closures, row, "Track", "is not in Tracks", fix)


def _plan_rows(plan: Table, inbound: Table) -> Iterator[Fault]:
    for row, train in enumerate(plan.records()):
        if not isinstance(name := train["Train"], str):
            continue
        if name in inbound.row_named and train["Pulled"] is not None:
            fix = "Clear the cell: only temporary trains are pulled."
            yield cell_fault(plan, row, "Pulled", f"is given for the inbound train {name}", fix)
        elif name not in inbound.row_named and train["Pulled"] is None:
            fix = f"{_guess(name, inbound)}If it is a temporary train, say when it is pulled."
            yield cell_fault(plan, row, "Train", "is not in Inbound", fix)
        elif name not in inbound.row_named and train["Roll-in"] is None:
            yield cell_fault(
                plan, row, "Roll-in", "is empty", "Say when the temporary train rolls in."
            )


def _routes(scenario: Scenario) -> Iterator[Fault]:
    routes, plan, inbound = (scenario.tables[name] for name in ("Routes", "Plan", "Inbound"))
    for row, name in enumerate(routes.values("Via")):
        if isinstance(name, str) and (name not in plan.row_named or name in inbound.row_named):
            fix = f"{_guess(name, plan)}Add it to Plan, or clear the cell to send the group direct."
            yield cell_fault(routes, row, "Via", "is not a temporary train in Plan", fix)


def _locked_trains(scenario: Scenario) -> Iterator[Fault]:
    """A via lock may name a new temporary train. Other locks must name a known train."""
    table, plan, inbound = (scenario.tables[name] for name in (LOCKS, "Plan", "Inbound"))
    routed = {lock.value for lock in scenario.locks if lock.type == "via"}
    pulled = {lock.subject for lock in scenario.locks if lock.type == "pulled"}
    known = {*plan.row_named, *inbound.row_named, *routed, *pulled}
    for row, lock in enumerate(scenario.locks):
        for column, name in (("Subject", lock.subject), ("Value", lock.value)):
            place = lock.type, column
            if not name or not isinstance(name, str):
                continue
            if place in (("pulled", "Subject"), ("via", "Value")) and name in inbound.row_named:
                fix = "Name a temporary train, such as TMP1."
                yield cell_fault(table, row, column, "is an inbound train", fix)
            is_train = lock.type == "follows" or place == ("roll-in", "Subject")
            if is_train and name not in known and not name.upper().startswith("TMP"):
                fix = f"{_guess(name, inbound, plan)}Name an inbound or temporary train."
                yield cell_fault(table, row, column, "is in neither Inbound nor Plan", fix)
