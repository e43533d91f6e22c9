"""What is written comes back the same."""

import json
from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.marshalling import KIND, cleared, emptied
from tests.support.random_yards import yards
from tests.support.workbooks import changed
from yardplanner import InputError, Scenario, check, export, load, solve
from yardplanner.files.exporting import write_template
from yardplanner.planning.editing import type_cells
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.yards import KINDS

FORMATS = pytest.mark.parametrize("name", ["plan.xlsx", "plan.yardplan"])


def round_trip(plan, path):
    export(plan, path)
    return load(path)


@FORMATS
@settings(max_examples=15)
@given(scenario=yards())
def test_scenario_locks_and_plan_come_back(tmp_path, name, scenario):
    assert round_trip(scenario, tmp_path / name) == scenario


@FORMATS
def test_own_columns_and_sheets_come_back_through_a_solve(tmp_path, name):
    def change(book):
        book.create_sheet("Summary").append(
            ["Mine", None, 2.5, datetime(2027, 1, 2), time(8, 30), True]
        )
        book["Plan"].append(["6200", "T1", "ask Kim"])

    source = load(
        changed(tmp_path, change, Cars_H1="Customer", Cars_H3="ACME", Cars_J4=7, Plan_C1="Note")
    )
    result = solve(source)
    again = round_trip(result, tmp_path / name)
    assert again == result.scenario
    assert again.own_sheets == source.own_sheets
    assert (again.rows("Cars")[1]["Customer"], again.rows("Cars")[2]["Column J"]) == ("ACME", 7)
    assert again.rows("Plan")[0]["Note"] == "ask Kim"


@FORMATS
def test_proposals_come_back_as_proposals(tmp_path, small, name):
    result = solve(emptied(cleared(small, "Inbound", "Roll-in"), "Pull-backs"))
    assert round_trip(result, tmp_path / name) == result.scenario


@FORMATS
def test_faulty_cells_are_not_lost(tmp_path, solved, name):
    faulty = type_cells(solved, "Cars", {(0, "Cars"): "five"})
    assert round_trip(faulty, tmp_path / name) == faulty


@pytest.mark.parametrize("text", ["=1+1", "<b>x</b>", "0471", "+46", "@a", "TRUE", "1E5"])
def test_a_name_stays_text_on_every_sheet(tmp_path, solved, text):
    renamed = type_cells(solved, "Outbound", {(0, "Train"): text})
    assert round_trip(renamed, tmp_path / "plan.xlsx") == renamed
    cells = [
        c for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in sheet for c in row
    ]
    assert {cell.data_type for cell in cells if cell.value == text} == {"s"}
    assert not any(cell.data_type == "f" for cell in cells)


def test_an_export_has_the_plan_with_real_dates_and_sheets_for_people(tmp_path, solved):
    export(solve(solved), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    header, first, *_ = book["Plan"].values
    assert book.sheetnames[:4] == ["Summary", "Chart", "Hump list", "Track list"]
    assert header[:2] == ("Train", "Track")
    assert first[header.index("Departure")] == solved.rows("Outbound")[0]["Departure"]
    assert ("Status", "optimal") in [row[:2] for row in book["Summary"].values]
    on_chart = {cell for row in book["Chart"].values for cell in row}
    assert {row["Train"] for row in solved.rows("Outbound")} <= on_chart


def test_a_mistyped_year_does_not_make_an_endless_chart_or_lose_the_plan(tmp_path, solved):
    export(
        type_cells(solved, "Outbound", {(15, "Departure"): "2127-04-07 10:00"}),
        tmp_path / "plan.xlsx",
    )
    assert "Chart" not in openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert load(tmp_path / "plan.xlsx").plan == solved.plan


def test_a_template_has_notes_and_drop_downs_and_reads_as_an_empty_yard(tmp_path):
    write_template(KIND, tmp_path / "blank.xlsx")
    tracks = openpyxl.load_workbook(tmp_path / "blank.xlsx")["Tracks"]
    assert "formation tracks" in tracks["C1"].comment.text
    assert [rule.formula1 for rule in tracks.data_validations.dataValidation] == [
        '"formation,mixing,entry"'
    ]
    assert load(tmp_path / "blank.xlsx") == Scenario.of(KIND.schema)


@FORMATS
def test_a_failed_write_leaves_the_old_file_and_nothing_else(
    tmp_path, monkeypatch, small, solved, name
):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    export(small, tmp_path / name)
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        export(solved, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert load(tmp_path / name) == small


def test_a_project_from_a_later_version_is_refused_by_name(tmp_path, small):
    path = tmp_path / "plan.yardplan"
    export(small, path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 99, "written_by": "7.0"}))
    with pytest.raises(InputError, match=r"from Yard Planner 7\.0"):
        load(path)


@pytest.mark.parametrize("name", ["marshalling.xlsx", "marshalling.yardplan"])
def test_files_of_format_1_open_whole(name):
    """These files are never written again: they stand for what planners have saved."""
    result = check(load(Path(__file__).parent / "format_1" / name))
    assert (result.status, result.objective, result.warnings) == ("feasible", 100, [])
    assert [lock.type for lock in result.scenario.locks] == [
        "track",
        "not track",
        "follows",
        "not follows",
        "freeze",
    ]
    assert result.scenario.rows("Cars")[0]["Customer"] == "ACME"
    assert len(result.scenario.rows("Closures")) == 1


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_the_shipped_samples_are_the_generators_and_tell_their_kind_by_their_sheets(kind, tmp_path):
    for sample in kind.samples:
        assert load(SAMPLE_DATA / sample.file) == kind.generate(sample.size, sample.seed)
    book = openpyxl.load_workbook(SAMPLE_DATA / kind.samples[0].file)
    book.remove(book["Settings"])
    book.save(tmp_path / "bare.xlsx")
    assert load(tmp_path / "bare.xlsx").kind == kind.name


@pytest.mark.parametrize("name", ["depot.xlsx", "depot.yardplan"])
def test_depot_files_of_format_1_open_whole(name):
    result = check(load(Path(__file__).parent / "format_1" / name))
    assert (result.status, result.objective) == ("incomplete", 3025)
    assert (len(result.scenario.locks), len(result.scenario.rows("Standing"))) == (7, 1)


@pytest.mark.parametrize("name", ["reshunting.xlsx", "reshunting.yardplan"])
def test_reshunting_files_of_format_1_open_whole(name):
    result = check(load(Path(__file__).parent / "format_1" / name))
    assert (result.status, result.objective, result.warnings) == ("feasible", 2, [])
    assert (len(result.scenario.locks), len(result.scenario.rows("Closures"))) == (5, 1)


@pytest.mark.parametrize("name", ["hump.xlsx", "hump.yardplan"])
def test_hump_files_of_format_1_open_whole(name):
    result = check(load(Path(__file__).parent / "format_1" / name))
    assert (result.status, result.objective) == ("feasible", 8.8095238)
    assert (len(result.scenario.locks), len(result.scenario.rows("Plan"))) == (5, 7)


@pytest.mark.parametrize("name", ["transshipment.xlsx", "transshipment.yardplan"])
def test_transshipment_files_of_format_1_open_whole(name):
    result = check(load(Path(__file__).parent / "format_1" / name))
    assert (result.status, result.objective, result.warnings) == ("feasible", 57, [])
    assert (len(result.scenario.locks), len(result.scenario.rows("Move costs"))) == (5, 1)


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
@settings(max_examples=8)
@given(
    seed=st.integers(0, 999),
    name=st.text(st.characters(exclude_categories=["C"]), min_size=1, max_size=12).map(
        lambda text: f"x{text}x"
    ),
    ending=st.sampled_from(["", "plan.xlsx", "plan.yardplan"]),
)
def test_any_yard_with_any_name_comes_back(tmp_path_factory, kind, seed, name, ending):
    scenario = solve(kind.generate(5, seed), time_limit=0).scenario
    scenario = type_cells(scenario, "Tracks", {(0, "Track"): name})
    assert round_trip(scenario, tmp_path_factory.mktemp("trip") / ending) == scenario


def test_a_name_like_a_formula_stays_text_in_csv(tmp_path, solved):
    renamed = type_cells(solved, "Outbound", {(0, "Train"): "=1+1"})
    assert round_trip(renamed, tmp_path) == renamed
    assert "\n'=1+1," in (tmp_path / "Outbound.csv").read_text("utf-8")
