"""What marshalling needs of a scenario that was made for re-shunting: lengths and mixing tracks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from yardplanner.planning.freight import with_more_tracks
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.cells import Length, Number
from yardplanner.tables.columns import Column

_CAR_LENGTH = Column("Car length", Length(), "For each car of a group with no length.", default=17)
_TRACK_LENGTH = Column("Track length", Length(), "For each track with no length.", default=750)
_MIXING_TRACKS = Column(
    "Mixing tracks",
    Number(whole=True),
    "How many to add, for cars whose turn has not come.",
    default=2,
)
_FEET = 3.28


def questions(scenario: Scenario) -> list[Column]:
    tracks, unit = scenario.rows("Tracks"), scenario.length_unit
    lacks_mixing = all(track["Use"] != "mixing" for track in tracks)
    lacks_lengths = any(track["Length"] is None and track["Use"] != "entry" for track in tracks)
    lengths = [_CAR_LENGTH] * (None in scenario.tables["Cars"].values("Length"))
    lengths += [_TRACK_LENGTH] * (lacks_lengths or lacks_mixing)
    in_unit = (
        replace(
            c,
            note=f"{c.note[:-1]}, in {unit}.",
            default=round(float(str(c.default)) * (_FEET if unit == "ft" else 1)),
        )
        for c in lengths
    )
    return [*in_unit, *[_MIXING_TRACKS] * lacks_mixing]


def answered(scenario: Scenario, answers: Mapping[str, Any]) -> Scenario:
    per_car, length = answers.get(_CAR_LENGTH.name), answers.get(_TRACK_LENGTH.name)
    cars = {
        (index, "Length"): round(row["Cars"] * per_car, 6)
        for index, row in enumerate(scenario.rows("Cars"))
        if row["Length"] is None and isinstance(row["Cars"], int) and per_car
    }
    tracks = {
        (index, "Length"): length
        for index, row in enumerate(scenario.rows("Tracks"))
        if row["Length"] is None and row["Use"] != "entry"
    }
    scenario = scenario.with_table(
        scenario.tables["Cars"].with_cells(cars), scenario.tables["Tracks"].with_cells(tracks)
    )
    return with_more_tracks(scenario, "mixing", answers.get(_MIXING_TRACKS.name, 0), length)
