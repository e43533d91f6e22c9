"""The transshipment rule book."""

import pytest

from tests.support.transshipment import yard
from yardplanner import InputError, check, load


def test_the_three_costs_are_told_apart():
    weights = {"Revisit weight": 100, "Split move weight": 2, "Direct move weight": 3}
    figures = check(yard("abc", "ab4 ca5 cb1 ac2", plan="a11 b12 c22", settings=weights)).figures
    assert (figures["revisit_cost"], figures["direct_move_cost"]) == (200, 3 * 4)
    assert figures["split_move_cost"] == 2 * (5 * 3 + 1 * 4 + 2 * 3)
    assert (figures["cost"], figures["direct_containers"], figures["split_containers"]) == (
        262,
        4,
        8,
    )


def test_a_train_revisits_once_however_many_come_later():
    assert check(yard("abc", "ba1 ca1", 1, "a11 b21 c31")).figures["revisits"] == 1


def test_the_tables_of_costs_need_not_be_symmetric():
    tracks, costs = [("K1", 7, None), ("K2", None, 0)], [("K1", "K2", 10)]
    assert check(yard("ab", "ab1 ba1", tracks, "a11 b12", costs=costs)).objective == 10 + 1
    assert check(yard("abc", "ab1", tracks, "a11 b22 c12")).objective == 7 + 0


def test_the_saving_is_against_the_order_of_the_sheet():
    figures = check(yard("abcd", "bc10", plan="a12 b11 c21 d22")).figures
    assert (figures["cost"], figures["arrangement_saving"]) == (20, 10)


@pytest.mark.parametrize(
    ("scenario", "rule", "words"),
    [
        (yard("ab", plan="a11 b11"), "one train a track", "a and b are both on K1 in slot 1"),
        (yard({"a": (2, 3)}, plan="a11"), "window", "its window is slot 2"),
        (yard({"a": (1, 1), "b": (), "c": ()}, plan="a21 b11 c12"), "window", "is in slot 2"),
        (yard("a", plan="a31"), "slots", "the last is slot 1"),
        (
            yard("a", plan="a21", closures=[("K1", 1, 2)], settings={"Slots": 2}),
            "closure",
            "closed",
        ),
        (yard("a", plan="a11", locks=[("slot", "a", 2)]), "lock", "a is in slot 2"),
        (yard("a", plan="a11", locks=[("track", "a", "K2")]), "lock", "a stays on K2"),
        (yard("a", plan="a11", locks=[("not track", "a", "K1")]), "lock", "a keeps off K1"),
        (yard("ab", "", 1, "a11 b21", [("with", "a", "b")]), "lock", "a is served with b"),
        (yard("ab", "", 2, "a11 b12", [("not with", "a", "b")]), "lock", "a is not served with b"),
    ],
)
def test_each_rule_is_broken_by_a_plan(scenario, rule, words):
    (violation,) = check(scenario).violations
    assert violation["rule"] == rule
    assert words in violation["reason"]


@pytest.mark.parametrize(
    ("scenario", "slots"),
    [(yard("abcde"), 3), (yard({"a": (4,), "b": ()}), 4), (yard("ab", closures=[("K1", 1, 1)]), 2)],
)
def test_the_slots_are_by_default_the_fewest_that_hold_all_trains(scenario, slots):
    assert check(scenario).figures["slots"] == slots


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (yard({"a": (3, 2)}), r"Trains!C2.*before Earliest slot"),
        (yard("a", closures=[("K1", 3, 2)]), r"Closures!C2"),
        (yard("a", "ax1"), r'Containers!B2.*"x" is not in Trains'),
        (yard("a", settings={"Slots": 10**6}), "too large"),
        (yard("a", locks=[("with", "a", "a")]), "own subject"),
    ],
)
def test_bad_input_is_named(scenario, words):
    with pytest.raises(InputError, match=words):
        check(scenario)


def test_the_planned_workbook_gives_its_reference(cases):
    result = check(load(cases / "transshipment" / "trains-6-tracks-2.planned.xlsx"))
    assert (result.status, result.objective) == ("feasible", 240)


@pytest.mark.parametrize("move", [("Storage", "K1", 3), ("K1", "Yard", 3)])
def test_storage_among_the_move_costs_is_pointed_to_its_own_columns(move):
    with pytest.raises(InputError, match='storage is no track: its costs go under "To storage"'):
        check(yard("ab", "ab1", costs=[move]))
