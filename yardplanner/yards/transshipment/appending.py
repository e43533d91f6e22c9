"""Counting another workbook's slots on from those of a scenario."""

from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import Fault, InputError
from yardplanner.yards.transshipment.schema import SLOTS
from yardplanner.yards.transshipment.yard import read_yard


def aligned(scenario: Scenario, other: Scenario) -> tuple[Scenario, Scenario]:
    """Its first slot follows the last, unless both have times that say otherwise."""
    tracks = other.tables["Tracks"] if other.tables["Tracks"].rows else scenario.tables["Tracks"]
    no_flows = other.tables["Containers"].without(lambda _: True)
    yard, more = read_yard(scenario), read_yard(other.with_table(tracks, no_flows))
    offset = yard.slots
    if yard.timing and more.timing:
        offset, rest = divmod(more.timing[0] - yard.timing[0], yard.timing[1])
        if rest or offset < 0 or more.timing[1] != yard.timing[1]:
            fix = "Give it the same slot length, and a start at which one of these slots begins."
            raise InputError([Fault("Settings", "its slots do not fit on to these", fix)])
    windows = {
        train.name: {
            "Earliest slot": offset + train.window.start + 1,
            "Latest slot": offset + min(train.window.stop, max(more.slots, train.window.start + 1)),
        }
        for train in more.trains
    }
    closures = other.tables["Closures"]
    later = {
        (row, end): closure[end] + offset
        for row, closure in enumerate(closures.records())
        for end in ("From", "To")
    }
    other = other.with_table(other.tables["Trains"].updated(windows), closures.with_cells(later))
    if offset + more.slots > yard.slots:  # An open window must not grow into the new days.
        open_ended = (row for row in scenario.rows("Trains") if row["Latest slot"] is None)
        ends = {
            row["Train"]: {"Latest slot": max(yard.slots, row["Earliest slot"] or 1)}
            for row in open_ended
        }
        scenario = scenario.with_table(scenario.tables["Trains"].updated(ends))
    return scenario.with_setting(SLOTS.name, max(yard.slots, offset + more.slots)), other
