"""Moves on a transshipment plan, and its work lists."""

import pytest
from hypothesis import given, settings

from tests.support.transshipment import KIND, plan_of, yard, yards
from yardplanner import check, export, load, solve
from yardplanner.planning.assessment import Place
from yardplanner.planning.verdict import Subject

A, C = Subject("Trains", "a"), Subject("Trains", "c")
PLANNED = yard("abc", "ab4 ca5", plan="a11 b12 c22")


@settings(max_examples=30)
@given(yards(locked=True))
def test_each_alternative_does_what_it_says(scenario):
    result = solve(scenario)
    for other in KIND.assess(result.scenario).alternatives(A):
        after = check(other.edit.apply())
        assert bool(after.violations) == (other.effect.barrier not in ("", "taken"))
        if not other.effect.barrier:
            assert after.objective - result.objective == pytest.approx(other.effect.change)


def test_joining_two_trains_moves_one_and_locks_the_pair():
    joined = KIND.assess(PLANNED).pair(A, C).apply()
    assert (plan_of(joined), [k.type for k in joined.locks]) == ("a21 b12 c22", ["with"])
    assert KIND.assess(PLANNED).move(A, Place("K1", 7)) is None


def test_the_crane_moves_add_up_to_the_cost_and_survive_an_export(tmp_path):
    timed = PLANNED.with_setting("Start", "2027-03-01 06:00").with_setting("Slot length", 90)
    slots, moves = (list(report.table.records()) for report in KIND.assess(timed).reports())
    assert [(row["Train"], row["Revisits for"]) for row in slots] == [
        ("a", "c"),
        ("b", None),
        ("c", None),
    ]
    assert [(row["Slot"], row["Move"], row["From"], row["To"]) for row in moves] == [
        (1, "direct", "K1", "K2"),
        (1, "on revisit", "storage", "K1"),
        (2, "to storage", "K2", "storage"),
    ]
    assert (sum(row["Cost"] for row in moves) + 1, f"{moves[-1]['Begins']:%H:%M}") == (
        check(timed).objective,
        "07:30",
    )
    export(timed, tmp_path / "plan.xlsx")
    assert load(tmp_path / "plan.xlsx") == timed
