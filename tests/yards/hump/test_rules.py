"""Each rule of a hump yard, with a plan that breaks it."""

from datetime import time

import pytest

from tests.support.hump import KIND, yard
from yardplanner import InputError, check, solve
from yardplanner.planning.editing import type_cells

INBOUND = {"a": (0, "AAB"), "b": (10, "B")}
OUTBOUND = [("Q", 300, 100, "AB"), ("R", 310, 100, "AB")]
PLAN = {
    "a1": (0, "B1", 200, "Q", 300),
    "a2": (1, "B1", 200, "Q", 300),
    "a3": (2, "B2", 220, "Q", 300),
    "b1": (20, "B2", 220, "Q", 300),
}


def planned(outbound=OUTBOUND, tracks=(100, 100), **others):
    rows = {name: others.pop(name, row) for name, row in PLAN.items()}
    return yard(INBOUND, outbound, tracks, [(name, *row) for name, row in rows.items()], **others)


def rules(scenario):
    return {violation["rule"] for violation in check(scenario).violations}


def test_a_sound_plan_and_its_figures():
    result = check(planned())
    assert (result.status, result.objective) == (
        "feasible",
        pytest.approx((3 * 300 + 290) / 4 / 60),
    )
    expected = {
        "longest_dwell": 5,
        "missed_connections": 0,
        "most_lines": 2,
        "hump_pauses": 0,
        "pull_outs": 2,
    }
    assert result.figures.items() >= expected.items()


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"b1": (9, "B2", 220, "Q", 300), "settings": {"Hump interval (min)": 0}}, "arrival"),
        ({"a2": (0.5, "B1", 200, "Q", 300)}, "hump order"),
        ({"b1": (19, "B2", 220, "Q", 300)}, "hump order"),
        ({"a3": (25, "B2", 220, "Q", 300)}, "hump order"),
        ({"b1": (220, "B2", 220, "Q", 300)}, "pull-out"),
        ({"a1": (0, "B1", 250, "R", 310)}, "first in, first out"),
        ({"tracks": (19, 100)}, "track length"),
        ({"closures": [("B1", 199, 400)]}, "closure"),
        ({"a2": (1, "B1", 210, "R", 310)}, "pull-out"),
        ({"a3": (2, "B2", 219, "Q", 300), "b1": (20, "B2", 219, "Q", 300)}, "pull-out"),
        (
            {
                "a3": (2, "B2", 219, "R", 310),
                "b1": (20, "B2", 219, "R", 310),
                "settings": {"Pull-out engines": 1},
            },
            "engines",
        ),
        ({"settings": {"Build window (min)": 99}}, "build window"),
        ({"b1": (20, "B2", 281, "Q", 300)}, "build window"),
        ({"b1": (20, "B2", 295, "R", 310, 5)}, "build window"),
        ({"outbound": [("Q", 300, 100, "BA")]}, "standing order"),
        ({"outbound": [("Q", 300, 100, "A"), ("R", 310, 100, "B")]}, "standing order"),
        ({"outbound": [("Q", 300, 39, "AB")]}, "train length"),
        ({"settings": {"Max lines": 1}}, "lines"),
        ({"b1": (20, "B2", 250, "Q", 301)}, "itinerary"),
        ({"locks": [("track", "B", "B1")]}, "lock"),
        ({"locks": [("follows", "a", "b")]}, "lock"),
        ({"locks": [("car track", "b1", "B1")]}, "lock"),
        ({"locks": [("train", "b1", "R")]}, "lock"),
        ({"locks": [("delay", "Q", 10)]}, "lock"),
    ],
)
def test_each_rule_is_broken_alone(change, rule):
    assert rules(planned(**change)) == {rule}


@pytest.mark.parametrize(
    "change",
    [
        {"closures": [("B1", 200, 400)]},
        {
            "tracks": (20, 20),
            "outbound": [("Q", 300, 40, "AB")],
            "settings": {"Max lines": 2, "Pull-out engines": 1},
        },
        {"b1": (20, "B2", 295, "R", 310, 5), "settings": {"Max delay (min)": 5}},
        {"b1": (20, "B2", 295, "R", 310, 5), "locks": [("delay", "R", 5)]},
        {"a3": (2, "B1", 200, "Q", 300)},
        {
            "locks": [
                ("track", "A", "B1"),
                ("follows", "b", "a"),
                ("follows", "a"),
                ("train", "b1", "Q"),
            ]
        },
    ],
)
def test_a_plan_at_the_very_limit_is_sound(change):
    assert rules(planned(**change)) == set()


def test_a_car_left_behind_is_unplaced_but_one_that_no_train_takes_is_a_warning():
    left = check(planned(b1=(20, "B2")))
    assert (left.status, [entry["subject"] for entry in left.unplaced]) == ("incomplete", ["b1"])
    stray = solve(yard({"a": (0, "AZ")}, OUTBOUND))
    assert (stray.unplaced, stray.objective) == ([], 5)
    assert stray.warnings == ["No train takes Z, which leaves 1 car in the bowl."]


def test_the_second_bound_counts_the_cars_that_a_full_train_leaves():
    figures = check(yard({"a": (0, "AAAA")}, [("Q", time(1), 25, "A")])).figures
    assert (figures["first_bound"], figures["second_bound"]) == (1, 1 + 24 * 1.5 / 4)


def test_a_missed_connection_has_its_cause():
    result = solve(
        yard(
            {"a": (0, "AAA"), "b": (270, "B"), "c": (500, "CD")},
            [("Q", time(1), 20, "A"), ("R", time(5), 99, "B"), ("S", time(8, 50), 99, "CD")],
            [99] * 5,
            locks=[("follows", "c", "a"), ("follows", "b", "c")],
        )
    )
    causes = {
        row["Block"]: row["Cause"]
        for row in KIND.assess(result.scenario).analysis().report.table.records()
    }
    assert causes.pop("A") == "the train was full"
    assert causes.pop("B") == "it waited for the hump"
    assert list(causes.values()) in (
        ["a later block had to be pulled first"],
        ["no pull-out took it"],
    )


def test_a_row_can_stand_for_a_run_of_cars():
    runs = type_cells(
        yard({"a": (0, "AB")}, OUTBOUND), "Cars", {(0, "Cars"): 3, (1, "Car"): None, (1, "Cars"): 2}
    )
    assert [row["Car"] for row in solve(runs).scenario.rows("Plan")] == [
        "a1#1",
        "a1#2",
        "a1#3",
        "a#4",
        "a#5",
    ]


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (
            yard(INBOUND, [("Q", time(5), 99, "AB")], locks=[("delay", "Q", 5)]),
            "as in Q@2027-03-01",
        ),
        (yard(INBOUND, OUTBOUND, locks=[("track", "X", "B1")]), "is not a block"),
        (yard(INBOUND, OUTBOUND, locks=[("train", "a9", "Q")]), "is not in Cars"),
        (yard(INBOUND, OUTBOUND, [15], standing=[("B1", "A")] * 2), "the cars up to here exceed"),
        (
            type_cells(yard(INBOUND, OUTBOUND), "Cars", {(1, "Position"): 1}),
            "also the position in row 2",
        ),
        (
            type_cells(yard(INBOUND, OUTBOUND), "Cars", {(1, "Inbound"): None}),
            "Name the car's train",
        ),
        (planned(locks=[("follows", "b", "a")], settings={"Method": "greedy"}), "takes no locks"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_are_named(scenario, words):
    with pytest.raises(InputError, match=words):
        check(scenario)
