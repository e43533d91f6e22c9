"""The hump yard as a kind of yard."""

from collections.abc import Iterable

from yardplanner.planning.assessment import Assessment
from yardplanner.planning.kind import Sample, YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.tables.faults import Fault
from yardplanner.yards.hump.assessment import HumpAssessment
from yardplanner.yards.hump.edits import retimed
from yardplanner.yards.hump.faults import name_faults, row_faults
from yardplanner.yards.hump.renaming import with_uses_renamed
from yardplanner.yards.hump.sample import generate
from yardplanner.yards.hump.schema import PLAN, SCHEMA


class Hump(YardKind):
    title = "Hump yard"
    summary = "Choose the hump order, bowl tracks and pull-outs for the least dwell."
    schema = SCHEMA
    solver = "yardplanner.yards.hump.solve"
    analysis_title = "Dwell"
    train_sheets = ("Inbound",)
    samples = (
        Sample("hump-small.xlsx", "Small sample", "10 inbound trains, to learn on", 10, 1),
        Sample("hump-large.xlsx", "Large sample", "51 inbound trains on 60 tracks", 51, 1),
    )

    def generate(self, size: int, seed: int) -> Scenario:
        return generate(size, seed)

    def rename_uses(self, before: Scenario, after: Scenario) -> Scenario:
        if all(before.tables[name] is after.tables[name] for name in ("Cars", "Outbound")):
            return after
        faults = (*self.faults(before), *self.faults(after))
        is_readable = all(fault.sheet in (PLAN.name, LOCKS) for fault in faults)
        return with_uses_renamed(before, after) if is_readable else after

    def follow_up(self, scenario: Scenario) -> Scenario:
        return retimed(scenario) if self.can_solve(scenario, self.faults(scenario)) else scenario

    def aligned(self, scenario: Scenario, other: Scenario) -> tuple[Scenario, Scenario]:
        """What is in the bowl at the start of the new days follows from the plan."""
        return scenario, other.with_table(
            other.tables["Cars"].without(lambda row: not row["Inbound"])
        )

    def _faults(self, scenario: Scenario) -> Iterable[Fault]:
        return row_faults(scenario)

    def _derived_faults(self, scenario: Scenario) -> Iterable[Fault]:
        return name_faults(scenario)

    def _assess(self, scenario: Scenario) -> Assessment:
        return HumpAssessment(scenario)
