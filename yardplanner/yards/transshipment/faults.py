"""The faults in a transshipment yard's input that its schema alone cannot find."""

from collections.abc import Iterator

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS, SETTINGS
from yardplanner.tables.faults import Fault, cell_fault
from yardplanner.yards.transshipment.schema import BEAM_WIDTH, MOST_SLOTS, SLOTS

_WIDEST_BEAM = 5000
_MOST_TRACKS = 100


def input_faults(scenario: Scenario) -> Iterator[Fault]:
    tables = scenario.tables
    for sheet, first, last in (
        ("Trains", "Earliest slot", "Latest slot"),
        ("Closures", "From", "To"),
    ):
        for row, record in enumerate(scenario.rows(sheet)):
            if (
                isinstance(record[first], int)
                and isinstance(record[last], int)
                and record[last] < record[first]
            ):
                yield cell_fault(
                    tables[sheet], row, last, f"is before {first}, {record[first]}", "Swap the two."
                )
    for setting, most in ((SLOTS, MOST_SLOTS), (BEAM_WIDTH, _WIDEST_BEAM)):
        if isinstance(value := scenario.setting(setting.name), int) and value > most:
            row = tables[SETTINGS].row_named[setting.name]
            yield cell_fault(
                tables[SETTINGS], row, "Value", "is too large", f"Use {most:,} or less."
            )
    for sheet, column in (("Trains", "Earliest slot"), ("Plan", "Slot")):
        for row, slot in enumerate(tables[sheet].values(column)):
            if isinstance(slot, int) and slot > MOST_SLOTS:
                yield cell_fault(tables[sheet], row, column, "is too large", "Count slots from 1.")
    if len(tables["Tracks"].rows) > _MOST_TRACKS:
        fix = "List only the tracks under the cranes."
        yield cell_fault(
            tables["Tracks"], _MOST_TRACKS, "Track", f"is past track {_MOST_TRACKS}", fix
        )
    for row, lock in enumerate(scenario.locks):
        if lock.type.endswith("with") and lock.subject == lock.value:
            yield cell_fault(
                tables[LOCKS], row, "Value", "is the lock's own subject", "Name another train."
            )
