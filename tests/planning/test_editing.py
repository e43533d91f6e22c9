"""Edits to the tables."""

import pytest

from tests.support.marshalling import KIND, yard
from yardplanner import InputError
from yardplanner.planning.editing import remove_rows, type_cells
from yardplanner.planning.schema import Lock

YARD = yard(
    {"X": (100, "", [(10, "")]), "Y": (300, "", [(200, "")])},
    [500, 500],
    plan={"X": "R1", "Y": "R1"},
    locks=[("follows", "Y", "X"), ("freeze", "R1", "X, Y")],
    closures=[("R1", 400, 500)],
)


def test_renaming_a_train_renames_its_uses():
    renamed = type_cells(YARD, "Outbound", {(0, "Train"): "Z"})
    assert KIND.faults(renamed) == []
    assert renamed.locks == [Lock("follows", "Y", "Z"), Lock("freeze", "R1", ("Z", "Y"))]


def test_renaming_a_track_renames_its_uses():
    renamed = type_cells(YARD, "Tracks", {(0, "Track"): "North"})
    assert KIND.faults(renamed) == []
    assert renamed.rows("Closures")[0]["Track"] == renamed.locks[1].subject == "North"


def test_clearing_a_name_and_then_typing_another_renames_its_uses_too():
    cleared = type_cells(YARD, "Tracks", {(0, "Track"): None})
    assert KIND.faults(type_cells(cleared, "Tracks", {(0, "Track"): "North"})) == []


def test_a_name_that_is_taken_does_not_merge_two_trains():
    clashing = type_cells(YARD, "Outbound", {(0, "Train"): "Y"})
    assert clashing.tables["Cars"] == YARD.tables["Cars"]
    assert "is already in row 2" in KIND.faults(clashing)[0].problem


def test_removing_a_train_takes_its_plan_row_and_locks_but_never_its_cars():
    fewer = remove_rows(YARD, "Outbound", [0])
    assert fewer.locks == [Lock("freeze", "R1", ("Y",))]
    assert [(fault.sheet, fault.value) for fault in KIND.faults(fewer)] == [("Cars", "X")]


def test_a_locks_value_is_read_by_its_type():
    retyped = type_cells(YARD, "Locks", {(0, "Lock"): "track"})
    assert [fault.problem for fault in KIND.faults(retyped)] == ['"X" is not in Tracks']


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("Setup tme (min)", 5, 'Did you mean "Set-up time'),
        ("set-up time", "soon", "is not a number"),
    ],
)
def test_a_wrong_setting_is_refused_with_its_fix(name, value, message):
    with pytest.raises(InputError, match=message):
        YARD.with_setting(name, value)
