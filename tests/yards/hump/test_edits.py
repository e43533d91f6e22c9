"""An edit re-times what follows from it, and leaves the rest."""

import random
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.hump import KIND, rows_of, yards
from yardplanner import check, solve
from yardplanner.planning.assessment import Place
from yardplanner.planning.editing import type_cells
from yardplanner.planning.timeline import Drag
from yardplanner.planning.verdict import Subject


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
        timeline = assessment.timeline()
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
