"""The passenger depot as a kind of yard."""

from collections.abc import Iterable

from yardplanner.planning.assessment import Assessment
from yardplanner.planning.kind import Sample, SolveStep, YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import Fault
from yardplanner.yards.depot.assessment import DepotAssessment
from yardplanner.yards.depot.edits import fitted
from yardplanner.yards.depot.faults import input_faults
from yardplanner.yards.depot.renaming import with_uses_renamed, without_lost_units
from yardplanner.yards.depot.sample import generate
from yardplanner.yards.depot.schema import MATCH, PARK, SCHEMA


class Depot(YardKind):
    title = "Passenger depot"
    summary = "Match arriving to departing train units, and park them without crossings."
    schema = SCHEMA
    solver = "yardplanner.yards.depot.solve"
    has_pairings = True
    steps = (
        SolveStep(MATCH, "Match only", "Pair the units and stop, so that you can review it.", True),
        SolveStep(PARK, "Park only", "Park the blocks, and change no pairing."),
    )
    train_sheets = ("Arrivals", "Departures")
    samples = (
        Sample("depot-small.xlsx", "Small sample", "12 arrivals, to learn on", 12, 1),
        Sample("depot-large.xlsx", "Large sample", "54 arrivals in a day", 54, 1),
    )

    def generate(self, size: int, seed: int) -> Scenario:
        return generate(size, seed)

    def rename_uses(self, before: Scenario, after: Scenario) -> Scenario:
        if all(before.tables[sheet.name] is after.tables[sheet.name] for sheet in SCHEMA.inputs):
            return after
        after = without_lost_units(before, with_uses_renamed(before, after))
        return after if self.faults(after) else fitted(after)

    def aligned(self, scenario: Scenario, other: Scenario) -> tuple[Scenario, Scenario]:
        """What stands at the start of the new days follows from the plan."""
        return scenario, other.with_table(other.tables["Standing"].without(lambda _: True))

    def _faults(self, scenario: Scenario) -> Iterable[Fault]:
        return input_faults(scenario)

    def _assess(self, scenario: Scenario) -> Assessment:
        return DepotAssessment(scenario)
