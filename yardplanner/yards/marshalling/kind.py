"""Marshalling as a kind of yard."""

from collections.abc import Iterable, Mapping
from typing import Any

from yardplanner.planning import freight
from yardplanner.planning.assessment import Assessment
from yardplanner.planning.kind import Sample, YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.columns import Column
from yardplanner.tables.faults import Fault
from yardplanner.yards.marshalling import adopting
from yardplanner.yards.marshalling.assessment import MarshallingAssessment
from yardplanner.yards.marshalling.faults import input_faults
from yardplanner.yards.marshalling.sample import generate
from yardplanner.yards.marshalling.schema import SCHEMA


class Marshalling(YardKind):
    title = "Marshalling yard"
    summary = "Choose each outbound train's formation track, with the fewest cars pulled back."
    schema = SCHEMA
    solver = "yardplanner.yards.marshalling.solve"
    family = freight.FAMILY
    track_uses = ("formation", "mixing")
    samples = (
        Sample(
            "marshalling-small.xlsx", "Small sample", "16 trains on 6 tracks, to learn on", 16, 2
        ),
        Sample("marshalling-large.xlsx", "Large sample", "118 trains on 30 tracks", 118, 4),
    )

    def generate(self, size: int, seed: int) -> Scenario:
        return generate(size, seed)

    def questions(self, scenario: Scenario) -> list[Column]:
        return adopting.questions(scenario)

    def answered(self, scenario: Scenario, answers: Mapping[str, Any]) -> Scenario:
        return adopting.answered(scenario, answers)

    def _faults(self, scenario: Scenario) -> Iterable[Fault]:
        return input_faults(scenario)

    def _assess(self, scenario: Scenario) -> Assessment:
        return MarshallingAssessment(scenario)
