"""Each kind's sample gives the same scenario however it is kept, or a question."""

from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

import pytest

from tests.support.habits import (
    HABITS,
    as_csv_files,
    as_workbook,
    dated,
    sample,
    saved_by_libreoffice,
    sheets_of,
)
from tests.support.replanning import planned
from tests.support.workbooks import changed
from yardplanner import InputError, check, export, load
from yardplanner.yards import KINDS

EACH_KIND = pytest.mark.parametrize("kind", KINDS)
FREIGHT = {
    "Tracks": [["Track", "Length", "Use"], ["T1", 700, "formation"], ["M1", 700, "mixing"]],
    "Inbound": [["Train", "Arrival"], ["A", datetime(2027, 3, 1, 6)]],
    "Outbound": [["Train", "Departure"], ["Z", datetime(2027, 3, 1, 20)]],
    "Cars": [["Group", "Inbound", "Outbound", "Cars", "Length"], ["G", "A", "Z", 2, 40]],
}


def freight(tmp_path, settings=None, **sheets):
    return load(as_workbook(FREIGHT | sheets, tmp_path), settings=settings)


@EACH_KIND
@pytest.mark.parametrize("save", [as_workbook, as_csv_files])
@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_changes_nothing(tmp_path, kind, save, habit):
    scenario = sample(kind)
    kept = HABITS[habit](sheets_of(scenario), scenario.schema)
    settings = {"Time numbers": "decimal hours"} if habit == "decimal hours" else None
    assert load(save(kept, tmp_path), settings=settings).tables == scenario.tables


@EACH_KIND
@pytest.mark.parametrize(
    ("encoding", "separator"), [("utf-16", "\t"), ("utf-8-sig", ","), ("cp1252", "|")]
)
def test_csv_files_may_have_any_encoding_and_be_given_one_by_one(
    tmp_path, kind, encoding, separator
):
    scenario = sample(kind)
    sheets = {
        n: [
            [
                c.encode(encoding, "replace").decode(encoding) if isinstance(c, str) else c
                for c in row
            ]
            for row in rows
        ]
        for n, rows in sheets_of(scenario).items()
    }
    as_csv_files(sheets, tmp_path, encoding, separator)
    assert load(*tmp_path.glob("*.csv")).tables == load(as_workbook(sheets, tmp_path)).tables


@pytest.mark.parametrize("ending", ["xlsx", "xlsm", "xls", "ods"])
def test_exports_import_unchanged_after_libreoffice_has_saved_them(tmp_path, ending):
    paths = [tmp_path / f"{kind}.xlsx" for kind in KINDS]
    for path in paths:
        export(planned(path.stem), path)
    broken = changed(tmp_path, Inbound_C2="=1/0")
    *saved, error = saved_by_libreoffice([*paths, broken], ending, tmp_path / "again")
    assert [load(path) for path in saved] == [planned(kind) for kind in KINDS]
    with pytest.raises(InputError, match=r"Inbound!C2.*#DIV/0"):
        check(load(error))


@EACH_KIND
def test_a_plan_comes_back_from_csv(tmp_path, kind):
    export(planned(kind), tmp_path)
    assert load(tmp_path) == planned(kind)


def test_dates_that_could_go_either_way_name_the_setting(tmp_path):
    sheets = dated("%d/%m/%Y %H:%M")(FREIGHT, None)
    with pytest.raises(InputError, match=r'"01/03/2027.*"Date order=day first"'):
        freight(tmp_path, **sheets)
    for order, day in (
        ("day first", datetime(2027, 3, 1, 6)),
        ("month first", datetime(2027, 1, 3, 6)),
    ):
        assert (
            freight(tmp_path, {"Date order": order}, **sheets).rows("Inbound")[0]["Arrival"] == day
        )


def test_feet_beside_bare_lengths_name_the_setting(tmp_path):
    tracks = [["Track", "Length (ft)", "Use"], ["T1", 1000, "formation"]]
    with pytest.raises(InputError, match="Length unit=m"):
        freight(tmp_path, Tracks=tracks)
    for unit, length in (("m", 304.8), ("ft", 1000)):
        assert (
            freight(tmp_path, {"Length unit": unit}, Tracks=tracks).rows("Tracks")[0]["Length"]
            == length
        )


def test_a_setting_in_another_unit_is_converted(tmp_path):
    scenario = freight(tmp_path, Settings=[["Setting", "Value"], ["Set-up time (h)", 1.5]])
    assert scenario.setting("Set-up time (min)") == 90


def test_times_of_day_repeat_daily_and_cars_meet_the_next_departure(tmp_path):
    scenario = freight(
        tmp_path,
        {"First day": "2027-03-01", "Days": 2},
        Inbound=[["Train", "Arrival"], ["A", time(22)]],
        Outbound=[["Train", "Departure"], ["Z", "06:30"]],
    )
    assert [(row["Inbound"], row["Outbound"]) for row in scenario.rows("Cars")] == [
        ("A/01", "Z/02"),
        ("A/02", "Z/03"),
    ]
    assert scenario.rows("Outbound")[1]["Departure"] == datetime(2027, 3, 3, 6, 30)


def test_train_numbers_that_repeat_are_told_apart_by_date(tmp_path):
    inbound = [["Train", "Arrival"], *(["A", datetime(2027, 2, day, 6)] for day in (27, 28))]
    with pytest.raises(InputError, match=r"Cars!B2.*runs on several days"):
        check(freight(tmp_path, Inbound=inbound))
    cars = [[*FREIGHT["Cars"][0], "Inbound date"], [*FREIGHT["Cars"][1], "28.02.2027"]]
    assert freight(tmp_path, Inbound=inbound, Cars=cars).rows("Cars")[0]["Inbound"] == "A/28"


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "transshipment"])
def test_a_year_that_is_far_off_is_a_fault_and_a_near_one_a_note(kind):
    def mistyped(years):
        scenario = sample(kind)
        table = scenario.tables[KINDS[kind].train_sheets[0]]
        cells = {
            (0, c): v.replace(year=v.year - years)
            for c, v in next(table.records()).items()
            if isinstance(v, datetime)
        }
        return scenario.with_table(replace(table.with_cells(cells), origin=None))

    with pytest.raises(InputError, match="Check the year"):
        check(mistyped(20))
    assert any("Check the year" in note for note in check(mistyped(1)).warnings)


def test_dates_whose_times_were_not_found_are_pointed_out(tmp_path):
    inbound = [["Train", "Date", "Due"], *([name, "2027-03-01", "06:00"] for name in "AB")]
    assert "every Arrival is at midnight" in " ".join(
        check(freight(tmp_path, Inbound=inbound)).warnings
    )


def test_a_date_in_the_settings_follows_the_date_order(tmp_path):
    settings = [["Setting", "Value"], ["Now", "01/03/2027 05:00"]]
    assert freight(tmp_path, Settings=settings).setting("Now") == datetime(2027, 3, 1, 5)


@pytest.mark.parametrize("name", ["marshalling-small.xls", "depot-small.ods"])
def test_samples_that_libreoffice_saved_read_the_same(name):
    assert load(Path(__file__).parent / "libreoffice" / name) == sample(name.partition("-")[0])


@pytest.mark.parametrize("last", [[[], ["Updated 3 April by JK"]], [["Total"]], [["Insgesamt"]]])
def test_a_remark_or_total_under_a_list_of_names_is_no_row(tmp_path, last):
    sheets = sheets_of(scenario := sample("transshipment"))
    sheets["Tracks"] += last
    assert load(as_workbook(sheets, tmp_path)).tables == scenario.tables


@pytest.mark.parametrize(
    ("rows", "days"),
    [
        ([["2027-03-01", "22:41"], [None, "23:30"], [None, "00:41"]], [1, 1, 2]),
        ([["2027-03-01", "12:41"], [None, "23:30"], [None, "14:00"]], [1, 1, 1]),
        ([[1, "22:41"], ["Wed", "06:00"], [2, "07:00"]], [1, 3, 2]),
    ],
)
def test_days_may_be_written_once_counted_or_named(tmp_path, rows, days):
    inbound = [["Train", "Day", "Time"], *([n, *row] for n, row in zip("ABC", rows, strict=True))]
    scenario = freight(tmp_path, {"First day": "2027-03-01"}, Inbound=inbound)
    assert [row["Arrival"].day for row in scenario.rows("Inbound")] == days


def test_units_may_stand_in_a_column_and_uses_in_other_words(tmp_path):
    settings = [["Setting", "Value", "Unit"], ["Set-up time", 1, "h"], ["Length unit", "m"]]
    tracks = [["Track", "Length", "Unit", "Use"], ["T1", 1000, "ft", "Richtungsgleis"]]
    scenario = freight(tmp_path, Settings=settings, Tracks=tracks)
    assert scenario.setting("Set-up time (min)") == 60
    assert scenario.tables["Tracks"].rows[0][:3] == ("T1", 304.8, "formation")


def test_a_depots_night_begins_when_it_is_empty_and_units_may_be_added_up(tmp_path):
    head = ["Train", "Time", "Units"]
    sheets = {
        "Tracks": [["Track", "Length"], [1, 400]],
        "Unit types": [["Unit type", "Length"], ["A", 80], ["B+", 60]],
        "Arrivals": [head, [1, "22:41", "2x A"], [3, "00:41", "B+"]],
        "Departures": [head, [2, "05:10", "B+"], [4, "05:40", "A+A"]],
    }
    scenario = load(as_workbook(sheets, tmp_path))
    assert [
        (r["Time"].day, r["Units"])
        for name in ("Arrivals", "Departures")
        for r in scenario.rows(name)
    ] == [(1, ("A", "A")), (2, ("B+",)), (2, ("B+",)), (2, ("A", "A"))]


@pytest.mark.parametrize(
    ("sheet", "rows", "words"),
    [
        (
            "Outbound",
            [["Train", "Departure", "Days"], ["Z", datetime(2027, 3, 1, 20), "Sa Su"]],
            '"Days" is not used',
        ),
        (
            "Inbound",
            [["Train", "Arrival", "Status"], ["A", datetime(2027, 3, 1, 6), "cancelled"]],
            '"cancelled" in 1 row',
        ),
        (
            "Tracks",
            [["Track", "Length", "Use", "Usable length"], ["T", 700, "formation", 650]],
            'not of "Usable length"',
        ),
        (
            "Tracks",
            [
                ["Track", "Length", "Use"],
                *([n, 3 ** (n == "All"), "formation"] for n in ("a", "b", "c", "All")),
            ],
            "their total",
        ),
        (
            "Closures",
            [["Track", "From", "To"], ["T1", "2027-03-05", "2027-03-06"]],
            "as 06 March begins",
        ),
        ("Cars Tuesday", FREIGHT["Cars"], "has the headings of Cars, but its rows are not used"),
    ],
)
def test_what_may_not_mean_what_was_meant_is_pointed_out(tmp_path, sheet, rows, words):
    assert words in " ".join(check(freight(tmp_path, **{sheet: rows})).warnings)
