"""Reading Robust-Rail's location and scenario files."""

import json

import pytest

from yardplanner import InputError, check, export, load, solve
from yardplanner.cli import main


def location(**more):
    parts = [
        {"id": 0, "name": "gate", "aSide": [1], "length": 100, "isElectrified": True},
        {"id": 1, "name": "1", "aSide": [0], "bSide": [3], "length": 300, "parkingAllowed": True},
        {
            "id": 2,
            "name": "2",
            "bSide": [0],
            "length": 200,
            "parkingAllowed": True,
            "isElectrified": True,
        },
        {"id": 3, "type": "Bumper", "aSide": [1]},
    ]
    return {"schemaVersion": 1, "trackParts": parts, **more}


def scenario(**more):
    def unit(number=None):
        return {"typePrefix": "X", "carriages": 2, "id": number}

    return {
        "schemaVersion": 1,
        "trainUnitTypes": [
            {"typePrefix": "X", "carriages": 2, "length": 50.5, "needsElectricity": True}
        ],
        "in": [{"id": "7", "members": [unit("1") | {"tasks": [{}]}]}],
        "inStanding": [
            {"id": "s", "firstParkingTrackPart": 2, "standingIndex": 1, "members": [unit()]},
            {"id": "t", "firstParkingTrackPart": 2, "standingIndex": 0, "members": [unit()]},
        ],
        "out": [{"displayName": "8", "departure": "3600", "trainUnits": [unit("1"), unit()]}],
        "outStanding": [{"trainUnits": [unit()]}],
        "disabledTrackPart": [{"trackPart": 1, "departure": 600}],
    } | more


def write(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / f"{name}.json").write_text(json.dumps(content))
    return folder


def test_tracks_trains_and_what_is_left_out(tmp_path):
    depot = load(write(tmp_path, location=location(), day=scenario()) / "day.json")
    assert [row[:4] for row in depot.tables["Tracks"].rows] == [
        ("1", 300, "left", False),
        ("2", 200, "right", True),
    ]
    assert depot.tables["Standing"].rows == (("t", "2", ("X-2",)), ("s", "2", ("X-2",)))
    assert [depot.schema.lock_phrase(lock) for lock in depot.locks] == ["7:1 leaves in 8:1"]
    assert len(depot.rows("Closures")) == 1
    result = solve(depot)
    assert (result.status, result.figures["spare_units"]) == ("optimal", 1)
    assert all(
        part in " ".join(result.warnings) for part in ("routing", "1 service task", "end positions")
    )
    export(result, tmp_path / "plan.xlsx")
    assert check(load(tmp_path / "plan.xlsx")).objective == result.objective


def test_either_file_or_their_folder_opens_the_same(tmp_path):
    write(tmp_path, location=location(), day=scenario())
    assert load(tmp_path) == load(tmp_path / "day.json") == load(tmp_path / "location.json")


def test_a_location_elsewhere_is_named_on_the_command_line(tmp_path, capsys):
    day = str(write(tmp_path / "days", day=scenario()) / "day.json")
    assert main(["solve", day]) == 2
    assert "--location" in capsys.readouterr().err
    site = write(tmp_path / "sites", site=location()) / "site.json"
    assert main(["solve", day, "--location", str(site), "--step", "match"]) == 1


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"day": scenario(schemaVersion=3)}, "day.json: it has Robust-Rail's schema version 3"),
        (
            {"location": location(schemaVersion=2)},
            "location.json: it has Robust-Rail's schema version 2",
        ),
        ({"day": scenario(trainUnitTypes=[])}, "in[0].members[0]: the unit type X-2 has no length"),
        (
            {"day": scenario(out=[{"departure": "noon"}])},
            'out[0].departure: "noon" is not a number',
        ),
        ({"day": scenario(out=7)}, 'out: "7" is not a list'),
        (
            {"day": scenario(inStanding=[{"firstParkingTrackPart": 9}])},
            "is not a track of the location",
        ),
        ({"day": [1]}, "neither a location nor a scenario"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, files, message):
    write(tmp_path, **{"location": location(), "day": scenario()} | files)
    with pytest.raises(InputError) as raised:
        load(tmp_path / "day.json")
    assert message in str(raised.value)


def test_the_legacy_kleine_binckhorst_files_are_the_restated_case(cases):
    depot = load(cases.parent / "real" / "kleine_binckhorst" / "legacy" / "scenario.json")
    restated = load(cases / "depot" / "binckhorst-day.xlsx")
    assert depot.tables["Tracks"] == restated.tables["Tracks"]
    for sheet in ("Arrivals", "Departures"):
        mine, theirs = (
            [(r["Train"], r["Time"].time(), r["Units"]) for r in s.rows(sheet)]
            for s in (depot, restated)
        )
        assert mine == theirs
    result = solve(depot)
    assert (result.status, result.figures["blocks_parked"]) == ("optimal", 21)


def test_each_schema_1_scenario_gives_a_plan_or_reasons(cases):
    paths = sorted((cases.parent / "real" / "kleine_binckhorst" / "schema1").glob("scenario*"))
    results = [solve(load(path)) for path in paths]
    assert [result.status for result in results] == ["optimal", "incomplete", "optimal"]
    assert [text[-20:] for text in results[1].shortages] == ["406.76 m too little."]
