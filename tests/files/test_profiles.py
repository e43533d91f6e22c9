"""Files of another layout, read by a profile."""

import json
from datetime import datetime
from pathlib import Path

import pytest

from tests.support.habits import as_workbook
from tests.support.workbooks import own_layout
from yardplanner import InputError, load, solve
from yardplanner.cli import main
from yardplanner.files.loading import read_grids
from yardplanner.files.profiles.clues import mentions, spellings
from yardplanner.files.profiles.profile import save_profile
from yardplanner.files.profiles.proposing import propose
from yardplanner.files.profiles.sources import sources_of
from yardplanner.yards import KINDS

FROZEN = Path(__file__).parent / "format_1" / "week.yardprofile"


def test_the_proposal_goes_by_names_and_contents(tmp_path):
    path = as_workbook(own_layout(), tmp_path)
    save_profile(propose(sources_of(read_grids([path], {})[0])), tmp_path / "p.yardprofile")
    scenario = load(path, profile=tmp_path / "p.yardprofile")
    assert scenario.rows("Inbound")[1]["Arrival"] == datetime(2027, 3, 16, 6, 10)
    assert [row[1:3] for row in scenario.tables["Cars"].rows] == [
        ("501/15", "901"),
        ("501/16", "902"),
    ]
    assert solve(scenario).status == "optimal"


def test_a_profile_of_format_1_reads_next_weeks_file_with_its_columns_moved(tmp_path, capsys):
    sheets = {f"{name} 2": [row[::-1] for row in rows] for name, rows in own_layout(22).items()}
    path = as_workbook(sheets, tmp_path)
    assert main(["solve", str(path), "--profile", str(FROZEN), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "optimal"
    left_out = load(path, profile=FROZEN).own_sheets["Rows left out"]
    assert (len(left_out), "row 4" in left_out[1][0], "TBD" in left_out[1][1]) == (2, True, True)


def test_a_heading_that_has_gone_is_named(tmp_path):
    sheets = own_layout()
    sheets["Ankunft KW"][0][2] = "Other"
    with pytest.raises(InputError, match=r'no sheet has the headings.*"Uhrzeit"'):
        load(as_workbook(sheets, tmp_path), profile=FROZEN)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"version": 2, "written_by": "9.0"}, "Yard Planner 9.0"), ({"sheets": 1}, "damaged")],
)
def test_a_later_or_damaged_profile_is_refused(tmp_path, change, words):
    (tmp_path / "p.yardprofile").write_text(json.dumps(json.loads(FROZEN.read_text()) | change))
    with pytest.raises(InputError, match=words):
        load(as_workbook(own_layout(), tmp_path), profile=tmp_path / "p.yardprofile")


def test_a_profile_reads_the_settings_and_names_the_sheets_that_it_does_not_use(tmp_path):
    more = {"Settings": [["Setting", "Value"], ["Set-up time (min)", 60]], "Bau": [["Gleis"], [1]]}
    scenario = load(as_workbook(own_layout() | more, tmp_path), profile=FROZEN)
    assert scenario.setting("Set-up time (min)") == 60
    assert any('"Bau" is not used' in note for note in scenario.notes)


def test_a_count_of_axles_is_not_taken_for_one_of_cars():
    names = spellings(KINDS["marshalling"].schema.sheets["Cars"].column("Cars"))
    assert mentions("Antal vagnar totalt", names)
    assert not mentions("Antal axlar", names)
