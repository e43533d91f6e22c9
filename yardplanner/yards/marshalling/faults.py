"""The faults in a marshalling yard's input that its schema alone cannot find."""

from collections.abc import Iterator
from datetime import datetime

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.planning.validation import repeated_blocks
from yardplanner.tables.faults import Fault, cell_fault
from yardplanner.tables.spelling import listed, nearest
from yardplanner.tables.table import Table
from yardplanner.tables.values import as_text
from yardplanner.yards.marshalling.schema import is_proposal

_CHECKED: IdentityCache[list[Fault]] = IdentityCache(2)


def input_faults(scenario: Scenario) -> Iterator[Fault]:
    tables = scenario.tables
    traffic = [tables[name] for name in ("Tracks", "Inbound", "Outbound", "Cars")]
    yield from _CHECKED.get(traffic, lambda: list(_traffic_faults(*traffic)))
    yield from _locked_tracks(scenario)


def _traffic_faults(tracks: Table, inbound: Table, outbound: Table, cars: Table) -> Iterator[Fault]:
    yield from _track_lengths(tracks)
    yield from _inbound_times(inbound)
    yield from repeated_blocks(outbound)
    yield from _unknown_blocks(cars, outbound)


def _track_lengths(tracks: Table) -> Iterator[Fault]:
    for row, track in enumerate(tracks.records()):
        if track["Length"] is None and track["Use"] != "entry":
            yield cell_fault(tracks, row, "Length", "is empty", "Give the track's usable length.")


def _inbound_times(inbound: Table) -> Iterator[Fault]:
    for row, train in enumerate(inbound.records()):
        arrival, roll_in = train["Arrival"], train["Roll-in"]
        if arrival is None and roll_in is None:
            yield cell_fault(inbound, row, "Arrival", "is empty", "Give the train's arrival.")
        timed = isinstance(arrival, datetime) and isinstance(roll_in, datetime)
        if timed and roll_in < arrival and not is_proposal(train):
            problem = f"is before the train's arrival, {as_text(arrival)}"
            fix = "Check the date, or clear the cell to have a time proposed."
            yield cell_fault(inbound, row, "Roll-in", problem, fix)


def _unknown_blocks(cars: Table, outbound: Table) -> Iterator[Fault]:
    orders = {
        name: outbound.cell(row, "Standing order") for name, row in outbound.row_named.items()
    }
    for row, (train, block) in enumerate(
        zip(cars.values("Outbound"), cars.values("Block"), strict=True)
    ):
        order = orders.get(train)
        if not isinstance(order, tuple) or block in order:
            continue
        if block is None and len(order) > 1:
            problem = f"is empty, but {train} has a standing order"
            yield cell_fault(cars, row, "Block", problem, f"Use {listed(order, 'or')}.")
        elif isinstance(block, str):
            likely = nearest(block, order)
            fix = (
                f'Did you mean "{likely}"? If not,' if likely else f"Use {listed(order, 'or')}, or"
            )
            problem = f"is not in the standing order of {train}"
            yield cell_fault(
                cars, row, "Block", problem, f"{fix} add it to that order in Outbound."
            )


def _locked_tracks(scenario: Scenario) -> Iterator[Fault]:
    table = scenario.tables[LOCKS]
    uses = {track["Track"]: track["Use"] for track in scenario.rows("Tracks")}
    for row, lock in enumerate(scenario.locks):
        column, track = (
            ("Subject", lock.subject) if lock.type == "freeze" else ("Value", lock.value)
        )
        if lock.type in ("track", "freeze") and uses.get(track) in ("mixing", "entry"):
            fix = "Name a track whose Use is formation, or remove the lock."
            yield cell_fault(table, row, column, "is not a formation track", fix)
