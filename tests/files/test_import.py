"""An ordinary file is read right, and a faulty one has all its faults named."""

from datetime import datetime

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.support.workbooks import SMALL, as_csv, changed
from yardplanner import InputError, check, load


def faults(path):
    with pytest.raises(InputError) as raised:
        check(load(path))
    return [(fault.place, fault.value) for fault in raised.value.faults], str(raised.value)


def test_all_faults_come_at_once_with_sheet_cell_value_and_fix(tmp_path):
    path = changed(
        tmp_path,
        Settings_B4="soon",
        Tracks_C3="formaton",
        Tracks_B4=None,
        Inbound_B3="#REF!",
        Inbound_C4=datetime(2027, 4, 1),
        Outbound_B4="tomorrow",
        Cars_A3="G1",
        Cars_D4="Dijonn",
        Cars_B5="41O03",
        Cars_F6="=1+1",
        Cars_E7=-2,
    )
    places, text = faults(path)
    assert places == [
        ("Settings!B4", "soon"),
        ("Tracks!C3", "formaton"),
        ("Tracks!B4", ""),
        ("Inbound!B3", "#REF!"),
        ("Inbound!C4", "2027-04-01 00:00"),
        ("Outbound!B4", "tomorrow"),
        ("Cars!A3", "G1"),
        ("Cars!D4", "Dijonn"),
        ("Cars!B5", "41O03"),
        ("Cars!F6", "=1+1"),
        ("Cars!E7", "-2"),
    ]
    assert all(f'Did you mean "{name}"?' in text for name in ("formation", "Dijon", "41003"))


def test_faulty_locks_and_closures_are_named(tmp_path):
    def change(book):
        for row in (
            ["pin", "6200", "T1"],
            ["track", "9999", "T1"],
            ["track", "6200", "M1"],
            ["track", "6200"],
        ):
            book["Locks"].append(row)
        book["Closures"].append(["T1", datetime(2027, 4, 6), datetime(2027, 4, 5)])

    places, _ = faults(changed(tmp_path, change))
    assert [place for place, _ in places] == [
        "Closures!C2",
        "Locks!A2",
        "Locks!B3",
        "Locks!C4",
        "Locks!C5",
    ]


def test_an_error_in_an_optional_cell_does_not_pass_as_empty(tmp_path):
    assert faults(changed(tmp_path, Inbound_C2="#N/A"))[0] == [("Inbound!C2", "#N/A")]


def test_addresses_are_true_under_a_title_and_beside_a_margin(tmp_path, small):
    def change(book):
        book["Cars"].insert_rows(1, 3)
        book["Cars"].insert_cols(1)
        book["Cars"].insert_rows(7)
        book["Cars"]["B1"] = "Bookings, week 14"

    assert load(changed(tmp_path, change)) == small
    assert faults(changed(tmp_path, change, Cars_F9="x"))[0] == [("Cars!F9", "x")]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Outbound_C1": "Standing ordr"}, 'there is no column "Standing order"'),
        ({"Cars_E1": "Zzz"}, 'the column "Cars" is missing'),
        ({"Settings_A4": "Set-up tiem (min)"}, 'Did you mean "Set-up time (min)"'),
    ],
)
def test_a_misspelt_heading_is_one_fault_and_never_ignored(tmp_path, cells, words):
    places, text = faults(changed(tmp_path, **cells))
    assert len(places) == 1
    assert words in text


def test_a_heading_that_is_not_recognised_is_pointed_out_where_it_changes_the_plan(tmp_path):
    (warning,) = check(load(changed(tmp_path, Outbound_C1="Sequence"))).warnings
    assert warning.startswith('Outbound has no column "Standing order". If "Sequence" is that')


def test_a_missing_sheet_is_one_fault(tmp_path):
    places, text = faults(changed(tmp_path, lambda book: book.remove(book["Inbound"])))
    assert places == [("Inbound", "")]
    assert "Train, Arrival, Roll-in" in text


def test_case_spaces_synonyms_and_a_missing_kind_change_nothing(tmp_path, small):
    def change(book):
        book.remove(book["Settings"])
        book["Pull-backs"].title = "pullbacks "
        book["Cars"].title = "Wagons"
        book.epoch = CALENDAR_MAC_1904

    path = changed(
        tmp_path, change, Inbound_C1=" ROLL IN", Tracks_B1="Length (m)", Outbound_A2=6200
    )
    assert load(path) == small


def test_a_cell_merged_downwards_counts_for_each_row(tmp_path, small):
    assert load(changed(tmp_path, lambda book: book["Cars"].merge_cells("C2:C4"))) == small


def test_a_misspelt_sheet_is_read_and_one_set_aside_is_not(tmp_path):
    def change(book):
        book["Pull-backs"].title = "Pull-baks"
        book["Locks"].append(["track", "6200", "T1"])
        book["Locks"].title = "Locks old"

    result = check(load(changed(tmp_path, change)))
    assert result.scenario.locks == []
    assert result.warnings == [
        'The sheet "Pull-baks" was read as Pull-backs.',
        'The sheet "Locks old" is not used in planning. An export keeps its values.',
    ]


def test_a_mistyped_year_is_pointed_out(tmp_path):
    (warning,) = check(load(changed(tmp_path, Outbound_B3=datetime(2028, 4, 5)))).warnings
    assert warning.startswith("Outbound!B3: 2028-04-05 00:00 is far from the other dates")


@pytest.mark.parametrize(
    "habits",
    [
        {},
        {"encoding": "utf-8-sig", "separator": ";", "date_format": "%d.%m.%Y %H:%M"},
        {"encoding": "utf-16", "separator": "\t"},
    ],
)
def test_a_folder_of_csv_files_reads_the_same(tmp_path, small, habits):
    assert load(as_csv(tmp_path, **habits)) == small


def test_a_code_page_is_assumed_aloud(tmp_path):
    result = check(load(as_csv(tmp_path, "cp1252")))
    assert "Liège" in {row["Block"] for row in result.scenario.rows("Cars")}
    assert "Cars.csv was read as cp1252" in result.warnings[0]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("text.xlsx", b"hello", "not a workbook"),
        ("empty.xlsx", b"", "not a workbook"),
        ("cut.xlsx", SMALL.read_bytes()[:5000], "damaged"),
        ("list.yardplan", b"[1]", "not a project file"),
        ("notes.csv", b"a,b\n1,2\n", "are not those of a yard"),
        ("absent.xlsx", None, "no such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(tmp_path, name, content, words):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    assert words in faults(tmp_path / name)[1]


def test_a_stray_far_cell_is_refused_before_it_takes_all_memory(tmp_path):
    assert "column XFD and row 1000000" in faults(changed(tmp_path, Cars_XFD1000000="x"))[1]


def test_an_unknown_kind_is_refused_by_name(tmp_path):
    assert faults(changed(tmp_path, Settings_B2="harbour"))[0] == [("Settings!B2", "harbour")]


def test_a_heading_with_a_unit_that_is_not_known_is_named(tmp_path):
    places, text = faults(changed(tmp_path, lambda book: None, Tracks_B1="Length (wagons)"))
    assert places == [("Tracks!B1", "Length (wagons)")]
    assert '"Length (wagons)"' in text
