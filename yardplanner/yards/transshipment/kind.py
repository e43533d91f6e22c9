"""Transshipment as a kind of yard."""

from collections.abc import Iterable

from yardplanner.planning.assessment import Assessment
from yardplanner.planning.kind import Run, Sample, YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import Fault
from yardplanner.tables.table import Record
from yardplanner.yards.transshipment.appending import aligned
from yardplanner.yards.transshipment.assessment import TransshipmentAssessment
from yardplanner.yards.transshipment.faults import input_faults
from yardplanner.yards.transshipment.sample import generate
from yardplanner.yards.transshipment.schema import MOST_SLOTS, SCHEMA


class Transshipment(YardKind):
    title = "Transshipment yard"
    summary = "Give container trains their slots and tracks, for the least crane work."
    schema = SCHEMA
    solver = "yardplanner.yards.transshipment.solve"
    train_sheets = ("Trains",)
    samples = (
        Sample("transshipment-small.xlsx", "Small sample", "14 trains, to learn on", 14, 1),
        Sample("transshipment-large.xlsx", "Large sample", "46 trains on 6 tracks", 46, 1),
    )

    def generate(self, size: int, seed: int) -> Scenario:
        return generate(size, seed)

    def run_of(self, train: Record) -> Run:
        first = train["Earliest slot"] or 1
        return Run(first - 1, train["Latest slot"] or MOST_SLOTS, str(first))

    def aligned(self, scenario: Scenario, other: Scenario) -> tuple[Scenario, Scenario]:
        return aligned(scenario, other)

    def _faults(self, scenario: Scenario) -> Iterable[Fault]:
        return input_faults(scenario)

    def _assess(self, scenario: Scenario) -> Assessment:
        return TransshipmentAssessment(scenario)
