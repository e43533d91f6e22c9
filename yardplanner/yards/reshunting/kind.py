"""Re-shunting as a kind of yard."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from yardplanner.planning import freight
from yardplanner.planning.assessment import Assessment
from yardplanner.planning.kind import Sample, YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.cells import Number
from yardplanner.tables.columns import Column
from yardplanner.tables.faults import Fault
from yardplanner.yards.reshunting.assessment import ReshuntingAssessment
from yardplanner.yards.reshunting.edits import with_temporary_names_followed
from yardplanner.yards.reshunting.faults import input_faults
from yardplanner.yards.reshunting.sample import generate
from yardplanner.yards.reshunting.schema import SCHEMA
from yardplanner.yards.reshunting.yard import is_hump

_ENTRY_TRACKS = Column(
    "Entry tracks",
    Number(whole=True, zero=False),
    "How many trains can wait for the hump at once.",
    default=6,
)


class Reshunting(YardKind):
    title = "Re-shunting yard"
    summary = "Fit the peak into too few formation tracks, with hump times and temporary trains."
    schema = SCHEMA
    solver = "yardplanner.yards.reshunting.solve"
    family = freight.FAMILY
    track_uses = ("formation", "entry")
    samples = (
        Sample("reshunting-small.xlsx", "Small sample", "12 outbound trains, to learn on", 12, 1),
        Sample("reshunting-large.xlsx", "Large sample", "40 outbound trains", 40, 1),
    )

    def generate(self, size: int, seed: int) -> Scenario:
        return generate(size, seed)

    def rename_uses(self, before: Scenario, after: Scenario) -> Scenario:
        return with_temporary_names_followed(before, after)

    def handed_over(self, scenario: Scenario) -> Scenario:
        inbound = scenario.tables["Inbound"]
        rows = (row for row in scenario.rows("Plan") if row["Train"] in inbound.row_named)
        times = {row["Train"]: {"Roll-in": row["Roll-in"]} for row in rows if row["Roll-in"]}
        closures = scenario.tables["Closures"].without(lambda row: is_hump(row["Track"]))
        notes = ["The roll-in times are those of the re-shunting plan."] * bool(times)
        notes += ["The hump's closures are left out."] * (closures != scenario.tables["Closures"])
        inbound = inbound.with_columns(["Roll-in"] * bool(times)).updated(times)
        return replace(scenario.with_table(inbound, closures), notes=(*scenario.notes, *notes))

    def questions(self, scenario: Scenario) -> list[Column]:
        return [_ENTRY_TRACKS] * ("entry" not in scenario.tables["Tracks"].values("Use"))

    def answered(self, scenario: Scenario, answers: Mapping[str, Any]) -> Scenario:
        """A train that has only a roll-in is taken to arrive just in time for it."""
        lead = timedelta(minutes=scenario.setting(freight.PREPARATION_TIME.name))
        arrivals = {
            row["Train"]: {"Arrival": row["Roll-in"] - lead}
            for row in scenario.rows("Inbound")
            if row["Arrival"] is None and isinstance(row.get("Roll-in"), datetime)
        }
        note = "Trains with no arrival are taken to arrive just in time for their roll-in."
        scenario = replace(scenario, notes=(*scenario.notes, *[note] * bool(arrivals)))
        scenario = scenario.with_table(scenario.tables["Inbound"].updated(arrivals))
        return freight.with_more_tracks(scenario, "entry", answers.get(_ENTRY_TRACKS.name, 0), None)

    def _faults(self, scenario: Scenario) -> Iterable[Fault]:
        return input_faults(scenario)

    def _assess(self, scenario: Scenario) -> Assessment:
        return ReshuntingAssessment(scenario)
