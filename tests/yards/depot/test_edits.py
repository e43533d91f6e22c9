"""The planner's gestures on a depot, and what the chart and the work lists show."""

from itertools import product

import pytest
from hypothesis import given, settings

from tests.support.depot import KIND, plan_of, yard, yards
from yardplanner import check, solve
from yardplanner.planning.assessment import Place
from yardplanner.planning.editing import remove_rows, type_cells
from yardplanner.planning.verdict import Subject

TRAINS = {"a": (0, "AA"), "b": (60, "A")}, {"x": (120, "A"), "y": (180, "AA")}
PLAN = ["a y AA S1 LL", "b x A S1 LL"]
TRACKS = [(200, "both"), (60, "right", True, 10)]


def block(name):
    return Subject("Plan", name)


def perform(scenario, subject, label):
    return next(
        e for e in KIND.assess(scenario).edits(subject) if e.label.startswith(label)
    ).apply()


def pair(scenario, source, target):
    units = Subject("Arriving units", source), Subject("Departing units", target)
    return KIND.assess(scenario).pair(*units)


def locks(scenario):
    return [scenario.schema.lock_phrase(lock) for lock in scenario.locks]


def edited(before, after):
    return KIND.rename_uses(before, after)


def test_a_move_takes_the_sides_that_work_and_replaces_the_locks_against_it():
    scenario = yard(*TRAINS, TRACKS, PLAN, [("track", "b", "S1"), ("in side", "b", "left")])
    assessment = KIND.assess(scenario)
    assert assessment.effect(block("b:1"), Place("S2")).change == 10
    assert assessment.effect(block("a:1"), Place("S2")).barrier == "too short"
    moved = assessment.move(block("b:1"), Place("S2")).apply()
    assert (plan_of(moved)[1], locks(moved)) == ("b x A S2 RR", ["b parks on S2"])


def test_a_flip_is_locked_and_may_make_a_crossing_which_is_drawn():
    flipped = perform(yard(*TRAINS, TRACKS, PLAN), block("b:1"), "Leave to the right")
    assert (plan_of(flipped)[1], locks(flipped)) == ("b x A S1 LR", ["b leaves to the right"])
    (link,) = KIND.assess(flipped).timeline.links
    assert (link.source, link.target, link.label) == (block("b:1"), block("a:1"), "a blocks b")
    assert solve(flipped).status == "optimal"


def test_moving_a_part_leaves_a_lock_on_its_train_binding_the_rest():
    scenario = perform(
        yard(*TRAINS, TRACKS, PLAN, [("track", "a", "S1")]), block("a:1"), "Uncouple"
    )
    moved = KIND.assess(scenario).move(block("a:2"), Place("S2")).apply()
    assert locks(moved) == ["a:1 parks on S1", "a:2 parks on S2"]
    assert plan_of(perform(scenario, block("a:1"), "Couple")) == PLAN


def test_re_pairing_swaps_departures_splits_what_it_must_and_locks():
    scenario = pair(yard(*TRAINS, TRACKS, PLAN, [("pairing", "a:2", "y:2")]), "b:1", "y:2").apply()
    assert [row.rsplit(" ", 2)[0] for row in plan_of(scenario)] == ["a y A", "a:2 x A", "b y:2 A"]
    assert locks(scenario) == ["b leaves in y:2"]
    assert plan_of(pair(scenario, "a:2", "y:2").apply())[0] == "a y AA S1 LL"


def test_a_displaced_unit_that_comes_too_late_is_spare_and_its_place_short():
    trains = {"a": (0, "A"), "b": (150, "A")}, {"x": (120, "A"), "y": (300, "A")}
    scenario = yard(*trains, plan=["a x A S1 LL", "b y A S1 LL"])
    assert pair(scenario, "b:1", "x:1") is None
    after = pair(scenario, "a:1", "y:1").apply()
    assert [row[:5] for row in plan_of(after)] == ["a y A", "b - A", "- x A"]


def test_a_barred_pairing_is_not_made_again():
    barred = perform(yard(*TRAINS, TRACKS, PLAN), block("b:1"), "Never leave in x")
    assert check(barred).violations == []
    assert "b y" in "".join(plan_of(solve(barred).scenario))


def test_an_edit_on_a_frozen_track_is_a_conflict_and_not_a_new_freeze():
    scenario = yard(*TRAINS, TRACKS, PLAN, [("freeze", "S1")])
    moved = KIND.assess(scenario).move(block("b:1"), Place("S2")).apply()
    assert locks(moved)[0] == "S1 is frozen with a:1, a:2, b:1"
    assert [v["rule"] for v in check(moved).violations] == ["lock"]


@settings(max_examples=25)
@given(yards(units=6, locked=True))
def test_every_gesture_leaves_each_unit_in_one_block_and_costs_what_was_shown(scenario):
    assessment = KIND.assess(solve(scenario, time_limit=0).scenario)
    timeline, pairings = assessment.timeline, assessment.pairings()
    offered = [
        *assessment.edits(None),
        *(e for bar in timeline.bars for e in assessment.edits(bar.subject)),
    ]
    sides = (
        [u.subject for train in side for u in train.units]
        for side in (pairings.arriving, pairings.departing)
    )
    for units in product(*sides):
        if edit := assessment.pair(*units):
            assert {v["rule"] for v in check(edit.apply()).violations} & {"units", "side"} == set()
    for edit in offered:
        after = KIND.assess(edit.apply())
        assert all(violation.rule != "units" for violation in after.verdict.violations)
        assert all(after.card(bar.subject) for bar in after.timeline.bars)
    for bar, lane in product(timeline.bars, timeline.lanes):
        effect = assessment.effect(bar.subject, Place(lane.key))
        if effect and effect.change is not None:
            after = check(assessment.move(bar.subject, Place(lane.key)).apply())
            assert after.objective - assessment.verdict.objective.value == pytest.approx(
                effect.change, abs=1e-5
            )


def test_renaming_and_removing_trains_reaches_locks_on_their_units():
    lock = ("pairing", "s:1", "y:2")
    scenario = solve(yard(*TRAINS, TRACKS, (), [lock], [("s", "S1", "A")])).scenario
    for sheet, row, name in (("Standing", 0, "old"), ("Departures", 1, "z")):
        scenario = edited(scenario, type_cells(scenario, sheet, {(row, "Train"): name}))
    assert (locks(scenario), check(scenario).violations) == (["old:1 leaves in z:2"], [])
    scenario = edited(scenario, remove_rows(scenario, "Standing", [0]))
    assert (locks(scenario), check(scenario).violations) == ([], [])


@pytest.mark.parametrize(
    ("sheet", "plan"),
    [
        ("Tracks", ["a y AA", "b x A"]),
        ("Departures", [PLAN[0], "b - A S1 L-"]),
        ("Arrivals", [PLAN[1], "- y AA"]),
    ],
)
def test_removing_a_track_or_train_keeps_all_else_of_its_blocks(sheet, plan):
    scenario = yard(*TRAINS, TRACKS, PLAN, routes=[("1", "S1", "left", 1)])
    after = edited(scenario, remove_rows(scenario, sheet, [0]))
    assert (plan_of(after), KIND.faults(after)) == (plan, [])


def test_removing_a_unit_type_marks_its_trains_and_leaves_them_whole():
    scenario = yard({"a": (0, "AB")}, {})
    after = edited(scenario, remove_rows(scenario, "Unit types", [1]))
    assert [fault.value for fault in KIND.faults(after)] == ["A, B"]


def test_a_train_that_loses_a_unit_loses_the_locks_on_it():
    scenario = yard(*TRAINS, TRACKS, PLAN, [("pairing", "a:2", "y:2"), ("track", "a:1", "S1")])
    after = edited(scenario, type_cells(scenario, "Arrivals", {(0, "Units"): "A"}))
    assert locks(after) == ["a:1 parks on S1"]


def test_a_unit_dropped_on_another_place_of_its_own_train_goes_there():
    assert locks(pair(yard(*TRAINS, TRACKS, PLAN), "a:1", "y:2").apply()) == ["a:1 leaves in y:2"]


def test_a_standing_block_that_must_go_is_in_the_list_of_moves():
    standing = [("s", "S1", "A"), ("t", "S1", "B")]
    scenario = yard({}, {"x": (200, "B"), "y": (300, "A")}, [(300, "left")], standing=standing)
    moves = KIND.assess(solve(scenario).scenario).reports()[1].table
    assert (moves.rows[0][1], moves.rows[0][5]) == ("clear", "S1")


def test_changing_a_trains_units_leaves_the_rest_of_the_plan_standing():
    scenario = yard(*TRAINS, TRACKS, PLAN)
    scenario = edited(scenario, type_cells(scenario, "Arrivals", {(1, "Units"): "B"}))
    assert plan_of(scenario) == [PLAN[0], "b - B", "- x A"]


@pytest.mark.parametrize(("way", "is_on_top"), [("LL", True), ("RR", False)])
def test_blocks_are_stacked_as_they_stand(way, is_on_top):
    first, second = KIND.assess(yard(*TRAINS, TRACKS, [PLAN[0], f"b x A S1 {way}"])).timeline.bars
    upper, lower = (second, first) if is_on_top else (first, second)
    assert 0 <= upper.band[0] < upper.band[1] <= lower.band[0] < lower.band[1] <= 1
    assert second.ends == tuple(way)


def test_the_moves_are_in_an_order_that_can_be_driven():
    trains = {"a": (0, "A"), "b": (30, "B"), "c": (60, "D")}, {"x": (60, "AB")}
    scenario = yard(*trains, plan=["a x A S1 LL", "b x:2 B S1 LL", "c - D S1 L-"])
    shunt_plan, moves = (report.table for report in KIND.assess(scenario).reports())
    assert [row[1:3] for row in moves.rows] == [
        ("in", "a"),
        ("in", "b"),
        ("out", "x:2"),
        ("out", "x:1"),
        ("in", "c"),
    ]
    assert moves.rows[2][-3:] == ("S1", "left", "couple; from b")
    assert shunt_plan.values("Departure") == ["x:1", "x:2", "spare"]
