"""An edit re-times what follows from it, and leaves the rest."""

import random
from collections import Counter
from datetime import time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.hump import KIND, rows_of, yard, yards
from tests.support.marshalling import at
from yardplanner import check, solve
from yardplanner.planning.assessment import Place
from yardplanner.planning.editing import type_cells
from yardplanner.planning.timeline import Drag, Fill
from yardplanner.planning.verdict import Subject
from yardplanner.yards.hump.edits import send_to_track


@pytest.fixture(scope="module")
def planned():
    return solve(KIND.generate(24, 1)).scenario


def orders(scenario, name):
    return [row["Standing order"] for row in scenario.rows("Outbound") if row["Train"] == name]


@settings(max_examples=100)
@given(yards(), st.integers(0, 2**32))
def test_no_edit_on_offer_and_no_drag_leaves_a_conflict(scenario, seed):
    chance, assessment = random.Random(seed), KIND.assess(solve(scenario, time_limit=0).scenario)
    for _ in range(4):
        timeline = assessment.timeline
        bar, lane = (
            chance.choice(timeline.bars),
            chance.choice([n for n in timeline.lanes if n.subject]),
        )
        car = Subject("Cars", chance.choice(scenario.rows("Cars"))["Car"])
        subject = chance.choice([bar.subject, bar.subject, lane.subject, car])
        place = (
            Place(bar.lane, bar.start + chance.randint(-9000, 9000))
            if Drag.TIME in bar.drag
            else Place(lane.key)
        )
        dragged = (
            [assessment.move(bar.subject, place)] * 3
            if bar.drag and assessment.effect(bar.subject, place)
            else []
        )
        assert assessment.card(subject).title
        if edits := [*assessment.edits(subject), *dragged]:
            assessment = KIND.assess(chance.choice(edits).apply())
            assert assessment.verdict.violations == ()
    assert all(report.table.columns for report in assessment.reports())


def test_a_late_train_changes_nothing_before_it_and_little_after(planned):
    train = planned.rows("Inbound")[16]
    late = type_cells(planned, "Inbound", {(16, "Arrival"): train["Arrival"] + timedelta(hours=3)})
    assert check(late).violations
    before, after = rows_of(planned), rows_of(retimed := KIND.follow_up(late))
    assert check(retimed).status == "feasible"
    assert all(
        after[car] == row for car, row in before.items() if row["Departure"] < train["Arrival"]
    )
    assert sum(after[car]["Track"] != row["Track"] for car, row in before.items()) < 0.1 * len(
        before
    )


def test_holding_a_departure_lets_late_cars_make_it(planned):
    assessment = KIND.assess(planned)
    missed = next(
        row for row in assessment.analysis().report.table.records() if "full" not in row["Cause"]
    )
    hold = next(
        e for e in assessment.edits(Subject("Outbound", missed["Missed train"])) if "1 h" in e.label
    )
    assert (
        check(hold.apply()).figures["missed_connections"]
        < check(planned).figures["missed_connections"]
    )


def test_a_standing_order_changes_for_every_day_or_for_one_departure(planned):
    editor = KIND.assess(planned).standing_orders()
    (usual,) = orders(planned, "X101")
    every_day = editor.reorder(Subject("Outbound", "X101"), usual[::-1])
    one_day = editor.reorder(Subject("Outbound", "X101@2027-04-06"), usual[::-1])
    assert (orders(every_day, "X101"), orders(one_day, "X101")) == (
        [usual[::-1]],
        [usual, usual[::-1]],
    )
    assert check(every_day).status == check(one_day).status == "feasible"
    shown = KIND.assess(one_day).standing_orders().consist(Subject("Outbound", "X101@2027-04-06"))
    assert tuple(block.name for block in shown.blocks) == usual[::-1]


def test_a_block_added_to_a_second_train_leaves_sooner(planned):
    editor, (block, *_) = KIND.assess(planned).standing_orders(), orders(planned, "X101")[0]
    other = planned.rows("Outbound")[len(planned.rows("Outbound")) // 2]["Train"]
    result = check(editor.add(Subject("Outbound", other), block))
    assert result.status == "feasible"
    assert result.objective < check(planned).objective


def test_blocks_are_renamed_merged_and_given_cars_across_the_yard(planned):
    editor, train = KIND.assess(planned).standing_orders(), Subject("Outbound", "X101")
    first, second, *_ = editor.consist(train).blocks
    renamed = editor.rename(train, first.name, "Elsewhere")
    assert (orders(renamed, "X101")[0][0], rows_of(renamed)) == ("Elsewhere", rows_of(planned))
    merged = editor.merge(train, first.name, second.name)
    assert first.name not in {row["Block"] for row in merged.rows("Cars")}
    moved = editor.move_cars(train, {first.groups[0].name: 1}, second.name)
    assert (
        next(r for r in moved.rows("Cars") if r["Car"] == first.groups[0].name)["Block"]
        == second.name
    )
    assert check(merged).status == check(moved).status == "feasible"


def test_the_work_lists_each_account_for_every_car(planned):
    lists = {report.table.name: report.table for report in KIND.assess(planned).reports()}
    counts = [
        sum(lists[name].values("Cars")) for name in ("Hump list", "Engine jobs", "Train make-up")
    ]
    assert counts == [len(planned.rows("Cars"))] * 3


def typed(scenario, sheet, cells):
    return KIND.follow_up(KIND.rename_uses(scenario, type_cells(scenario, sheet, cells)))


@pytest.mark.parametrize(
    ("column", "text", "train", "minute"),
    [("Train", "R", "R", 300), ("Departure", "6:00", "Q", 360)],
)
def test_one_day_of_a_daily_train_and_its_locks_follow_that_train(column, text, train, minute):
    scenario = yard(
        {"a": (0, "AB")},
        [("Q", time(5), 99, "AB"), ("Q", 1740, 99, "BA")],
        locks=[("train", "a1", "Q@2027-03-02"), ("delay", "Q@2027-03-01 05:00", 10)],
    )
    after = typed(solve(scenario).scenario, "Outbound", {(0, column): text})
    dated = after.rows("Outbound")[1]
    assert (dated["Train"], dated["Departure"]) == (train, at(1440 + minute))
    assert (after.locks[0].value, after.locks[1].subject) == (
        f"{train}@2027-03-02",
        f"{train}@2027-03-01",
    )
    assert check(after).status == "feasible"
    assert rows_of(after)["a2"]["Departure"] == at(minute)


def test_the_cars_of_a_renamed_run_keep_their_locks_and_plan():
    scenario = type_cells(yard({"a": (0, "A")}, [("Q", 300, 99, "A")]), "Cars", {(0, "Cars"): 2})
    planned = solve(scenario.with_lock("car track", "a1#2", "B2")).scenario
    after = typed(planned, "Cars", {(0, "Car"): "W"})
    assert after.locks[0].subject == "W#2"
    assert rows_of(after)["W#1"] == rows_of(planned)["a1#1"] | {"Car": "W#1"}


def test_a_pause_that_a_lock_forces_is_drawn_and_named():
    locks = [("car track", car, "B1") for car in ("a1", "a2")]
    scenario = yard({"a": (0, "AA")}, [("Q", time(9), 99, "A")], [10, 99], locks=locks)
    assessment = KIND.assess(solve(scenario).scenario)
    (note,) = assessment.verdict.warnings
    assert 'before a2 goes to B1, to keep the lock "a2 goes to B1"' in note
    bar = next(bar for bar in assessment.timeline.bars if bar.label == "a")
    assert [segment.fill for segment in bar.segments] == [Fill.SOLID, Fill.HATCHED]
    assert dict(assessment.card(bar.subject).facts)["Pauses"] in note


def test_the_hump_catches_up_after_a_line_is_sent_to_too_short_a_track():
    before = solve(KIND.generate(51, 2)).scenario
    rows = before.rows("Plan")
    lines = [(row["Track"], row["Pulled"]) for row in rows[: len(rows) // 3]]
    ((longest, _),) = Counter(lines).most_common(1)
    cars = [row["Car"] for row in rows if (row["Track"], row["Pulled"]) == longest]
    shortest = min(before.rows("Tracks"), key=lambda row: row["Length"])["Track"]
    after = check(send_to_track(before, cars, shortest))
    assert after.status == "feasible"
    assert after.objective < 1.3 * check(before).objective  # A jam that lasts would double it.
