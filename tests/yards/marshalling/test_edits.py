"""The gestures, and the effects that are promised for them."""

import pytest
from hypothesis import given, settings

from tests.support.marshalling import KIND, at, plan_of, yard
from tests.support.random_yards import yards
from yardplanner import check, solve
from yardplanner.planning.assessment import Place
from yardplanner.planning.clock import to_seconds
from yardplanner.planning.consists import BlockError
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject

X, Y = Subject("Outbound", "X"), Subject("Outbound", "Y")
TRAINS = {"X": (100, "", [(10, "")]), "Y": (400, "AB", [(20, "A", 4, 80), (200, "B", 2, 40)])}
APART = yard(TRAINS, [500, 500], pull_backs=[150], plan={"X": "R1", "Y": "R2"})


def offered(scenario, subject, label):
    return next(
        edit for edit in KIND.assess(scenario).edits(subject) if edit.label == label
    ).apply()


@settings(max_examples=150)
@given(yards())
def test_the_effect_shown_for_a_drop_is_what_the_drop_does(scenario):
    assessment = KIND.assess(solve(scenario, time_limit=0).scenario)
    for row in scenario.rows("Outbound"):
        train = Subject("Outbound", row["Train"])
        for track in (t["Track"] for t in scenario.rows("Tracks") if t["Use"] == "formation"):
            effect = assessment.effect(train, Place(track))
            result = check(assessment.move(train, Place(track)).apply())
            assert bool(effect.barrier) == bool(result.violations)
            if not effect.barrier:
                assert effect.change == result.objective - assessment.verdict.objective.value


@settings(max_examples=60)
@given(yards())
def test_every_subject_has_a_card_and_every_edit_on_offer_leaves_sound_input(scenario):
    assessment = KIND.assess(scenario)
    timeline = assessment.timeline
    subjects = [bar.subject for bar in timeline.bars] + [
        lane.subject for lane in timeline.lanes if lane.subject
    ]
    assert all(assessment.card(subject).title for subject in subjects)
    for edit in (edit for subject in [*subjects, None] for edit in assessment.edits(subject)):
        assert KIND.assess(edit.apply()).scenario != assessment.scenario


def test_a_move_replaces_the_trains_earlier_track_lock():
    moved = KIND.assess(APART.with_lock("track", "Y", "R2")).move(Y, Place("R1")).apply()
    assert (plan_of(moved)["Y"], moved.locks) == ("R1", [Lock("track", "Y", "R1")])


def test_a_move_off_a_frozen_track_is_kept_and_shown_as_a_conflict():
    moved = KIND.assess(APART.with_lock("freeze", "R2")).move(Y, Place("R1")).apply()
    assert plan_of(moved)["Y"] == "R1"
    assert '"R2 is frozen with Y"' in check(moved).violations[0]["reason"]


def test_pairing_brings_the_later_train_to_the_earlier_ones_track():
    paired = KIND.assess(APART).pair(X, Y).apply()
    assert (plan_of(paired)["Y"], paired.locks) == ("R1", [Lock("follows", "Y", "X")])


def test_a_train_kept_off_its_track_is_planned_elsewhere():
    assert plan_of(solve(offered(APART, Y, "Keep off R2")).scenario)["Y"] == "R1"


def test_a_roll_in_cannot_be_dragged_before_its_arrival():
    assessment = KIND.assess(APART)
    hump = assessment.timeline.lanes[-1].key
    moved = assessment.move(Subject("Inbound", "in200"), Place(hump, to_seconds(at(0)))).apply()
    assert moved.rows("Inbound")[-1]["Roll-in"] == at(160)


def blocks(scenario, train=Y):
    consist = KIND.assess(scenario).standing_orders().consist(train)
    return [(block.name, block.cars, block.length) for block in consist.blocks]


def test_blocks_are_reordered_renamed_and_merged():
    orders = KIND.assess(APART).standing_orders()
    assert blocks(orders.reorder(Y, ["B", "A"])) == [("B", 2, 40), ("A", 4, 80)]
    assert blocks(orders.rename(Y, "A", " Oslo ")) == [("Oslo", 4, 80), ("B", 2, 40)]
    assert blocks(orders.merge(Y, "A", "B")) == [("B", 6, 120)]


def test_moving_some_cars_splits_their_group():
    moved = KIND.assess(APART).standing_orders().move_cars(Y, {"G2": 1}, "B")
    assert blocks(moved) == [("A", 3, 60), ("B", 3, 60)]


def test_adding_a_block_to_a_train_with_none_gives_its_cars_one_too():
    assert blocks(KIND.assess(APART).standing_orders().add(X, "Oslo"), X) == [
        ("Other", 1, 20),
        ("Oslo", 0, 0),
    ]


@pytest.mark.parametrize("name", ["", "B", "Oslo, Malmö"])
def test_a_block_name_that_would_not_survive_a_list_is_refused(name):
    with pytest.raises(BlockError):
        KIND.assess(APART).standing_orders().rename(Y, "A", name)


def test_the_chart_shows_each_blocks_active_period():
    bar = next(bar for bar in KIND.assess(APART).timeline.bars if bar.subject == Y)
    periods = [(segment.label, segment.start, segment.end) for segment in bar.segments]
    times = [to_seconds(at(minutes)) for minutes in (20, 20, 200, 370, 400)]
    assert periods == list(zip(["A", "B", "", ""], times, times[1:], strict=False))


def test_the_hump_list_says_where_each_group_goes_each_time():
    scenario = yard(TRAINS, pull_backs=[50, 150], plan={"X": "R1", "Y": "R1"})
    rows = KIND.assess(scenario).reports()[0].table.records()
    assert [(row["Time"], row["Move"], row["Group"], row["Goes to"]) for row in rows] == [
        (at(10), "roll-in", "G1", "R1"),
        (at(20), "roll-in", "G2", "mixing"),
        (at(50), "pull-back, can be skipped", "G2", "mixing"),
        (at(150), "pull-back", "G2", "R1"),
        (at(200), "roll-in", "G3", "R1"),
    ]
