"""The planner's gestures on a re-shunting plan, its work lists, and planning it as marshalling."""

import json

import pytest

from tests.support.marshalling import at
from tests.support.reshunting import KIND, plan_of, via_of, yard
from yardplanner import InputError, check, export, load, solve
from yardplanner.cli import main
from yardplanner.planning.assessment import Place
from yardplanner.planning.clock import to_seconds
from yardplanner.planning.converting import Conversion
from yardplanner.planning.editing import remove_rows, type_cells
from yardplanner.planning.verdict import Subject
from yardplanner.yards import KINDS

TRAINS = {"a": 0, "b": 60}, {"x": 100, "y": 200, "z": 300}, "ax ay az by"
TWICE = yard(*TRAINS, plan={"a": 10, "b": 70, "T": (40, 100)}, via={"ay": "T", "az": "T"})
TEMPORARY, MARSHALLING = Subject("Plan", "T"), KINDS["marshalling"]
ANSWERS = {"Car length": 20, "Track length": 500, "Mixing tracks": 1}


def perform(scenario, subject, label):
    return next(e for e in KIND.assess(scenario).edits(subject) if label in e.label).apply()


def locks(scenario):
    return [(lock.type, lock.subject) for lock in scenario.locks]


@pytest.mark.parametrize(
    ("bar", "times", "lock"),
    [(0, (40, 105), "roll-in"), (1, (45, 100), "pulled"), (2, (40, 105), "roll-in")],
)
def test_each_bar_of_a_temporary_train_moves_its_own_end(bar, times, lock):
    assessment = KIND.assess(TWICE)
    held = [b for b in assessment.timeline.bars if b.subject == TEMPORARY][bar]
    moved = assessment.move(TEMPORARY, Place(held.lane, held.start + 300)).apply()
    assert (plan_of(moved)["T"], locks(moved)) == (times, [(lock, "T")])


def test_a_drag_tells_the_rule_that_it_would_break():
    effect = KIND.assess(TWICE).effect(TEMPORARY, Place(" hump", to_seconds(at(85))))
    assert (effect.barrier, "The bowl lacks 1 track" in effect.reason) == ("formation tracks", True)


def test_a_new_temporary_train_gets_times_that_suit_its_groups():
    scenario = perform(
        yard(*TRAINS, bowl=3, plan={"a": 10, "b": 70}), Subject("Outbound", "z"), "a new temporary"
    )
    assert (plan_of(scenario)["TMP1"], check(scenario).violations) == ((40, 280), [])
    scenario = KIND.assess(scenario).pair(Subject("Outbound", "y"), Subject("Plan", "TMP1")).apply()
    assert (plan_of(scenario)["TMP1"], via_of(scenario)) == (
        (40, 170),
        {"az": "TMP1", "ay": "TMP1"},
    )
    assert locks(scenario) == [("via", "az"), ("via", "ay")]


def test_sending_the_last_group_direct_or_removing_the_train_leaves_no_trace_of_it():
    direct = TWICE
    for group in ("ay", "az"):
        direct = perform(direct, Subject("Cars", group), "direct")
    removed = perform(
        TWICE.with_lock("via", "ay", "T").with_lock("follows", "b", "T"), TEMPORARY, "Remove"
    )
    assert (list(plan_of(direct)), locks(direct)) == (
        ["a", "b"],
        [("direct", "ay"), ("direct", "az")],
    )
    assert (list(plan_of(removed)), via_of(removed), locks(removed)) == (["a", "b"], {}, [])


def test_an_added_temporary_train_is_loaded_by_the_next_solve():
    scenario = yard(*TRAINS, plan={"a": 10, "b": 70})
    (edit,) = KIND.assess(scenario).edits(None, Place(" hump", to_seconds(at(130))))
    result = solve(edit.apply())
    assert (result.status, plan_of(result.scenario)["TMP1"][1]) == ("optimal", 130)


def test_renaming_or_removing_a_temporary_train_in_the_table_reaches_its_uses():
    scenario = TWICE.with_lock("roll-in", "T", at(100)).with_lock("via", "ay", "T")
    renamed = KIND.rename_uses(scenario, type_cells(scenario, "Plan", {(2, "Train"): "Night"}))
    assert (check(renamed).status, set(via_of(renamed).values())) == ("feasible", {"Night"})
    assert locks(renamed)[0] == ("roll-in", "Night")
    removed = KIND.rename_uses(scenario, remove_rows(scenario, "Plan", [2]))
    assert (locks(removed), via_of(removed)) == ([], {})


def test_the_chart_has_a_row_for_each_track_lacking_and_the_use_without_temporary_trains():
    lanes = KIND.assess(yard(*TRAINS, plan={"a": 10, "b": 70})).timeline.lanes
    assert [lane.label for lane in lanes][3:] == ["F1", "F2", "No track", "Hump", "Temporary"]
    (curve,) = KIND.assess(TWICE).timeline.curves
    assert [max(level for _, level in steps) for steps in (curve.load, curve.comparison)] == [2, 3]


def test_the_hump_timetable_and_each_temporary_trains_make_up():
    timetable, make_up = (report.table for report in KIND.assess(TWICE).reports())
    assert [(row[2], row[3], row[-1]) for row in timetable.rows] == [
        ("roll-in", "a", "1 to x, 2 to T"),
        ("pull", "T", "the entry group"),
        ("roll-in", "b", "1 to y"),
        ("roll-in", "T", "1 to y, 1 to z"),
    ]
    assert make_up.rows[0] == ("T", "ay", 1, "a", at(10), at(40), at(100), "y", at(200))


def test_planning_as_marshalling_asks_for_what_is_missing_and_carries_the_roll_ins():
    conversion = Conversion(TWICE.with_lock("direct", "ax"), KIND, MARSHALLING)
    assert [question.name for question in conversion.questions] == list(ANSWERS)
    with pytest.raises(InputError, match='Car length: "long" is not a number'):
        conversion.finished(ANSWERS | {"Car length": "long"})
    scenario = conversion.finished(ANSWERS)
    assert [row["Roll-in"] for row in scenario.rows("Inbound")] == [at(10), at(70)]
    assert (scenario.kind, scenario.locks, scenario.has_plan) == ("marshalling", [], False)
    result = solve(scenario)
    assert result.status == "optimal"
    assert not any("setting" in warning for warning in result.warnings)


def test_there_and_back_loses_nothing_of_a_marshalling_yard(small, tmp_path):
    there = Conversion(small, MARSHALLING, KIND).finished({"Entry tracks": 4})
    export(there, tmp_path / "there.xlsx")
    conversion = Conversion(load(tmp_path / "there.xlsx"), KIND, MARSHALLING)
    back = conversion.finished({})
    for sheet in ("Inbound", "Outbound", "Cars", "Pull-backs"):
        assert back.tables[sheet] == small.tables[sheet]


def test_the_command_line_changes_the_kind_and_names_what_it_needs(tmp_path, capsys):
    export(TWICE, path := tmp_path / "yard.xlsx")
    command = ["solve", str(path), "--json", "--set", "Yard kind=marshalling"]
    assert main(command) == 2
    assert '--set "Car length=17"' in capsys.readouterr().err
    assert main([*command, *(f"--set={name}={value}" for name, value in ANSWERS.items())]) == 0
    assert json.loads(capsys.readouterr().out)["kind"] == "marshalling"
    assert main(["check", str(path), "--set", "Yard kind=depot"]) == 2
