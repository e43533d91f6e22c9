"""The depot's solver: against brute force, with locks, and step by step."""

import csv

import pytest
from hypothesis import given, settings

from tests.support.depot import KIND, BruteForce, filled, plan_of, yard, yards
from yardplanner import Scenario, check, load, solve
from yardplanner._api import solve_as
from yardplanner.solving.job import Job, Options, Solution
from yardplanner.yards.depot.method import search


def run_step(scenario, step):
    return solve_as(Job(Options(10, step=step)), scenario)


def table_1(access):
    """The example of Freling, Lentink, Kroon and Huisman."""
    scenario = yard({}, {}, [(400, access)])
    times = yard({"": (0, "A")}, {}).rows("Arrivals")[0]["Time"].replace
    return filled(
        scenario,
        {
            "Unit types": [
                ("MAT64_2", 52, True),
                ("MAT64_4", 102, True),
                ("ICM_3", 81, True),
                ("ICM_4", 107, True),
            ],
            "Arrivals": [
                ("3628", times(hour=11, minute=9), "5A", ("MAT64_4",)),
                ("561", times(hour=21, minute=2), "3B", ("ICM_4", "ICM_3")),
                ("3678", times(hour=23, minute=43), "5B", ("MAT64_2", "MAT64_2")),
            ],
            "Departures": [
                ("520", times(day=2, hour=7, minute=18), "1A", ("ICM_4", "ICM_3")),
                ("3629", times(day=2, hour=7, minute=49), "5A", ("MAT64_4", "MAT64_2", "MAT64_2")),
            ],
        },
    )


def test_the_papers_three_blocks_all_park_on_one_free_track():
    result = solve(table_1("both"))
    assert (result.status, result.objective, result.figures["blocks_parked"]) == (
        "optimal",
        3000,
        3,
    )
    sides = {row["Arrival"]: row["In side"] for row in result.scenario.rows("Plan")}
    assert sides["561"] != sides["3678"]


@pytest.mark.parametrize("access", ["left", "right"])
def test_on_a_one_sided_track_they_cannot(access):
    result = solve(table_1(access))
    assert (result.status, result.objective, result.bound) == ("incomplete", 8000, 8000)
    assert "1 track is usable only with a crossing" in result.unplaced[0]["reason"]
    assert result.shortages == []


@settings(max_examples=120)
@given(yards())
def test_the_plan_is_as_good_as_the_best_of_all(scenario):
    result, (short, moved, cost) = solve(scenario), BruteForce(scenario).best()
    assert (result.violations, result.figures["units_short"]) == ([], short)
    assert result.objective == pytest.approx(cost)
    assert result.bound == (None if moved else pytest.approx(cost))


@settings(max_examples=40)
@given(yards())
def test_column_generation_alone_finds_the_best_too(scenario):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_ROUNDS_A_SECOND", 1e-9)
        assert solve(scenario).objective == pytest.approx(BruteForce(scenario).best()[2])


@settings(max_examples=80)
@given(yards(units=7, locked=True))
def test_no_lock_or_rule_is_broken_however_little_time_there_is(scenario):
    plans = []
    result = solve_as(Job(Options(1), lambda p: plans.append(p)), scenario)
    plans = [progress.scenario for progress in plans if isinstance(progress, Solution)]
    for plan in (result.scenario, solve(scenario, time_limit=0).scenario, *plans):
        assert check(plan).violations == []
    assert result.bound is None or result.bound <= result.objective
    assert all(entry["reason"] for entry in result.unplaced)


def test_each_solver_matches_into_the_fewest_blocks(solver):
    trains = {"a": (0, "AB"), "b": (10, "A")}, {"x": (100, "A"), "y": (200, "AB")}
    assert solve(yard(*trains), solver=solver).figures["blocks"] == 2


@pytest.mark.parametrize(("preference", "partner"), [("even", "x"), ("short or long", "y")])
def test_the_stay_preference_decides_the_matching(preference, partner):
    trains = {"a": (0, "A"), "b": (300, "A")}, {"x": (360, "A"), "y": (700, "A")}
    result = run_step(yard(*trains, settings={"Stay preference": preference}), "match")
    assert f"a {partner} A" in plan_of(result.scenario)


SWAP = {"a": (0, "A"), "b": (60, "A")}, {"x": (120, "A"), "y": (180, "A")}


def test_parking_revises_a_matching_that_cannot_be_parked_unless_told_not_to():
    scenario = yard(*SWAP, [(100, "left")], ["a x A", "b y A"])
    assert plan_of(solve(scenario).scenario) == ["a y A S1 LL", "b x A S1 LL"]
    parked = run_step(scenario, "park")
    assert [row[:3] for row in plan_of(parked.scenario)] == ["a x", "b y"]
    assert (parked.figures["parking_bound"], parked.figures["parking_cost"]) == (
        pytest.approx(5000),
        5000,
    )
    assert parked.bound is None


def test_a_block_too_long_for_any_track_is_split():
    result = solve(yard({"a": (0, "BB")}, {"d": (60, "BB")}, [(100, "left")] * 2))
    assert (result.status, result.objective) == ("optimal", 2000)


def test_matching_alone_parks_nothing_new_and_keeps_what_was_parked():
    result = run_step(yard(*SWAP), "match")
    assert (result.status, result.figures["blocks_unparked"], result.shortages) == (
        "incomplete",
        2,
        [],
    )
    solved = solve(result.scenario).scenario
    assert run_step(solved, "match").scenario == solved


@pytest.mark.parametrize(
    ("locks", "reason"),
    [
        ([("pairing", "c", "x")], '"c leaves in x" cannot be kept: it brings B, and A is wanted'),
        ([("pairing", "a", "x"), ("pairing", "a", "y")], "clashes with the lock"),
        ([("pairing", "a", "x"), ("pairing", "b", "x")], "clashes with the lock"),
        (
            [("pairing", "a", "x"), ("not pairing", "a", "x")],
            'clashes with the lock "a does not leave in x"',
        ),
        ([("track", "c", "S2")], '"c parks on S2" cannot be kept. c is 100 m; S2 is 60 m.'),
        ([("track", "a", "S1"), ("track", "a", "S2")], "contradict each other"),
        ([("track", "a", "S2"), ("track", "b", "S2")], 'parks on S2" and '),
    ],
)
def test_a_lock_that_cannot_be_kept_leaves_its_subject_unplaced_and_is_named(locks, reason):
    result = solve(
        yard(SWAP[0] | {"c": (0, "B")}, SWAP[1], [(300, "both"), (60, "left")], (), locks)
    )
    assert result.status == "incomplete"
    assert any(reason in entry["reason"] for entry in result.unplaced), result.unplaced


def test_a_locked_block_gets_its_track_even_if_others_then_find_none():
    trains = {"a": (0, "B"), "b": (0, "A"), "c": (0, "A")}, {}
    result = solve(yard(*trains, [(100, "left")], locks=[("track", "a", "S1")]))
    assert plan_of(result.scenario) == ["a - B S1 L-", "b - A", "c - A"]


def test_a_frozen_track_keeps_its_blocks_pairings_and_sides():
    tracks = [(100, "both", True, 50), (100, "both", True, 0)]
    scenario = yard(
        *SWAP,
        tracks,
        ["a x A S1 LR", "b y A"],
        [("freeze", "S1")],
        settings={"Stay preference": "short or long"},
    )
    first, second = plan_of(solve(scenario).scenario)
    assert (first, second[:8]) == ("a x A S1 LR", "b y A S2")


def test_a_crossing_on_a_frozen_track_is_mended_there():
    scenario = yard(*SWAP, plan=["a x A S1 LL", "b y A S1 LL"], locks=[("freeze", "S1")])
    assert solve(scenario).status == "optimal"


def test_a_block_that_is_dearer_to_park_than_to_leave_says_so():
    result = solve(
        yard(
            {"a": (0, "A")},
            {"x": (600, "A")},
            [(99, "both", True, 20)],
            settings={"Unparked penalty": 100},
        )
    )
    assert result.unplaced[0]["reason"].endswith("1 track is dearer than the Unparked penalty.")
    assert result.proof.fewest_unplaced is None


def test_an_overfull_depot_says_when_and_by_how_much():
    result = solve(yard({name: (i, "B") for i, name in enumerate("abc")}, {}, [(120, "both")]))
    assert result.shortages == [
        "At Mon 1 Mar 00:02 the units need 300 m of track, and there is 120 m: 180 m too little."
    ]


def test_a_solve_repeats_and_leaves_an_optimal_plan_alone():
    scenario = KIND.generate(9, 2)
    first = solve(scenario)
    assert (first.status, solve(scenario).scenario) == ("optimal", first.scenario)
    assert solve(first.scenario).scenario == first.scenario


@pytest.mark.parametrize("scenario", [Scenario.of(KIND.schema), yard(*SWAP, tracks=[])])
def test_a_depot_with_no_trains_or_no_tracks_has_a_plan(scenario):
    result = solve(scenario)
    assert (result.violations, len(result.unplaced)) == ([], len(scenario.rows("Arrivals")))


@pytest.mark.parametrize("name", ["small", "binckhorst-day", "zwolle-like-lifo"])
def test_the_reference_is_reached(cases, name):
    with (cases / "expected.csv").open() as stream:
        references = {row["case"]: row["reference"] for row in csv.DictReader(stream)}
    result = solve(load(cases / "depot" / f"{name}.xlsx"), time_limit=15)
    assert (result.unplaced, result.violations) == ([], [])
    assert result.bound <= result.objective <= float(references[f"depot/{name}.xlsx"])
