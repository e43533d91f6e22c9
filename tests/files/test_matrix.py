"""Containers and move costs that come as a matrix."""

import openpyxl
import pytest

from tests.support.transshipment import yard
from yardplanner import InputError, check, export, load


def with_sheet(tmp_path, name, rows, trains="abc"):
    export(yard(trains), path := tmp_path / "yard.xlsx")
    book = openpyxl.load_workbook(path)
    book.remove(book[name])
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
    book.save(path)
    return load(path)


@pytest.mark.parametrize("corner", [None, "From", "From \\ To"])
def test_a_matrix_with_a_title_a_margin_and_totals_reads_as_the_list(tmp_path, corner):
    rows = [["Week 9"], [], [None, corner, "a", "b", "c", "Total"], [None, "a", "-", 4, 0, 4]]
    rows += [[None, "c", 5, None, None, 5], [None, "Total", 5, 4, 0, 9]]
    assert with_sheet(tmp_path, "Containers", rows).tables["Containers"].rows == (
        ("a", "b", 4),
        ("c", "a", 5),
    )


def test_trains_may_be_numbers_and_a_move_may_cost_nothing(tmp_path):
    scenario = with_sheet(tmp_path, "Containers", [[None, 1, 2], [1, 0, 2], [2, 1, 0]], "12")
    assert scenario.tables["Containers"].rows == (("1", "2", 2), ("2", "1", 1))
    scenario = with_sheet(tmp_path, "Move costs", [[None, "K1", "K2"], ["K1", 0, 0], ["K2", 3, 0]])
    assert scenario.tables["Move costs"].rows == (("K1", "K2", 0), ("K2", "K1", 3))


def test_a_fault_names_the_cell_of_the_matrix(tmp_path):
    rows = [[None, "a", "b", "x"], ["a", None, "many", 1], ["y", 2]]
    with pytest.raises(InputError) as error:
        check(with_sheet(tmp_path, "Containers", rows))
    assert {(f.cell, f.value) for f in error.value.faults} == {
        ("C2", "many"),
        ("D1", "x"),
        ("A3", "y"),
    }


def test_a_corner_that_says_to_and_from_is_believed(tmp_path):
    rows = [["To \\ From", "a", "b"], ["a", None, 4]]
    assert with_sheet(tmp_path, "Containers", rows).tables["Containers"].rows == (("b", "a", 4),)


@pytest.mark.parametrize("rows", [[[0, 2, 3], [1, 0, 2], [3, 1, 0]], [[None, 1, None], [2, 4, 5]]])
def test_amounts_that_lack_their_names_are_faults(tmp_path, rows):
    with pytest.raises(InputError):
        check(with_sheet(tmp_path, "Containers", rows, "123"))
