"""The re-shunting solver: against brute force, with locks, and on the reference cases."""

import random
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.reshunting import KIND, STEP, BruteForce, plan_of, via_of, yard, yards
from yardplanner import Scenario, check, load, solve
from yardplanner.solving.job import Job, Options
from yardplanner.yards.reshunting import model
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method import search
from yardplanner.yards.reshunting.method.problem import NEVER, Problem
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.yard import read_yard

TRAINS = {"a": 0, "b": 60}, {"x": 100, "y": 200, "z": 300}, "ax ay az by"


def problem_of(scenario):
    return Problem(read := read_yard(scenario), Locks(read), Plan())


@settings(max_examples=70)
@given(yards())
def test_the_plan_is_as_good_as_the_best_of_all(scenario):
    result, best = solve(scenario), BruteForce(scenario).best()
    figures, by_tracks = result.figures, scenario.setting("Goal") == "fewest tracks"
    lacking = figures["tracks_lacking"], figures["track_minutes_lacking"] / STEP
    found = (*lacking, figures["peak_tracks"] * by_tracks, figures["cars_humped_twice"])
    assert (None if result.unplaced else found) == best
    assert {violation["rule"] for violation in result.violations} <= {"formation tracks"}


@settings(max_examples=25)
@given(yards())
def test_the_event_model_and_the_peak_without_temporary_trains_are_true(scenario):
    scenario, job = scenario.with_setting("Goal", "fewest cars"), Job(Options())
    problem, best = problem_of(scenario), BruteForce(scenario).best()
    if best and not best[0]:
        room = len(problem.yard.bowl)
        assert model.least_cars(problem, problem.jobs, room, problem.bowl_closures, job) <= best[3]
        assert model.least_level(problem, problem.jobs, problem.bowl_closures, job) <= room
    direct = BruteForce(
        scenario.with_setting("Goal", "fewest tracks").with_setting("Temporary trains", 0)
    )
    direct.room["F"] = 99
    if least := direct.best():
        assert check(scenario).figures["peak_tracks_without_temporary_trains"] == least[2]


def test_each_solver_bounds_the_cars(solver):
    problem = problem_of(yard(*TRAINS))
    assert model.least_cars(problem, problem.jobs, 2, [], Job(Options(solver=solver))) == 1


@settings(max_examples=40)
@given(yards(size=5, locked=True))
def test_no_lock_is_broken_however_little_time_there_is(scenario):
    for limit in (0, 0.5):
        result = solve(scenario, time_limit=limit)
        assert {violation["rule"] for violation in result.violations} <= {"formation tracks"}
        assert all(entry["reason"] for entry in result.unplaced)


@settings(max_examples=12)
@given(st.integers(0, 999))
def test_locks_taken_from_a_plan_lead_back_to_one_as_good(seed):
    chance, scenario = (
        random.Random(seed),
        KIND.generate(14, seed).with_setting("Temporary trains", 2),
    )
    solved = solve(scenario)
    rows = sorted(solved.scenario.rows("Plan"), key=lambda row: row["Roll-in"])
    locks = [("roll-in", row["Train"], row["Roll-in"]) for row in rows]
    locks += [("follows", row["Train"], before["Train"]) for before, row in pairwise(rows)]
    of_temporary = [("pulled", row["Train"], row["Pulled"]) for row in rows if row["Pulled"]]
    of_temporary += [("via", group, name) for group, name in via_of(solved.scenario).items()]
    for lock in (*chance.sample(locks, 3), *chance.sample(of_temporary, min(2, len(of_temporary)))):
        scenario = scenario.with_lock(*lock)
    result = solve(scenario)
    assert (result.violations, result.unplaced, result.objective) == ([], [], solved.objective)


def test_trains_are_humped_as_early_as_the_bowl_allows():
    result = solve(yard(*TRAINS, bowl=3))
    assert (result.status, result.objective, plan_of(result.scenario)) == (
        "optimal",
        0,
        {"a": 10, "b": 70},
    )


def test_a_solve_keeps_the_times_that_it_can():
    result = solve(yard(*TRAINS, plan={"a": 25, "b": 150}))
    assert (result.status, via_of(result.scenario)) == ("optimal", {"ay": "TMP1", "az": "TMP1"})
    assert [plan_of(result.scenario)[name] for name in "ab"] == [25, 150]
    assert solve(result.scenario).scenario == result.scenario


def test_a_bowl_that_cannot_suffice_is_exceeded_least_and_says_when():
    result = solve(yard(*TRAINS, settings={"Temporary trains": 0}))
    assert (result.status, result.bound, result.figures["track_minutes_lacking"]) == (
        "invalid",
        None,
        40,
    )
    assert result.violations[0]["reason"].startswith(
        "The bowl lacks 1 track from Mon 1 Mar 01:00 to 01:40"
    )


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (
            {"settings": {"Set-up time (min)": 70}},
            "a is ready at Mon 1 Mar 00:10 and takes 30 min to hump, but x needs",
        ),
        (
            {"locks": [("roll-in", "b", 65)]},
            'on the hump that keeps the lock "b rolls in at 2027-03-01 01:05"',
        ),
        ({"locks": [("follows", "a"), ("follows", "b")]}, 'is humped first" and "'),
        ({"locks": [("via", "ax", "T"), ("direct", "ax")]}, '"ax goes via T" and "ax goes direct"'),
        ({"locks": [("pulled", "T", 400)]}, "T has no cars yet, and the lock"),
        ({"entry": 0}, "a needs an entry track, and there are none."),
    ],
)
def test_what_cannot_be_placed_has_its_reason(changes, reason):
    result = solve(yard(*TRAINS, bowl=4, **changes))
    assert result.status == "incomplete"
    assert any(reason in entry["reason"] for entry in result.unplaced), result.unplaced


def test_a_temporary_train_that_a_lock_names_is_run():
    result = solve(yard(*TRAINS, bowl=4, locks=[("roll-in", "TMP7", 220)]))
    assert (result.objective, via_of(result.scenario), plan_of(result.scenario)["TMP7"][1]) == (
        1,
        {"az": "TMP7"},
        220,
    )


@pytest.mark.parametrize(("at_once", "peak"), [(1, 4), (2, 3)])
def test_temporary_trains_overlap_where_the_setting_lets_them(at_once, peak):
    trains = {"a": 0}, {"s": 70, "w": 200, "x": 200, "y": 400, "z": 400}, "as aw ax ay az"
    limits = {"Temporary train size (cars)": 2, "Temporary trains at once": at_once}
    scenario = yard(*trains, bowl=9, settings=limits | {"Goal": "fewest tracks"})
    assert solve(scenario).objective == peak


@pytest.mark.parametrize("scenario", [Scenario.of(KIND.schema), yard({"a": 0}, {"x": 50}, "")])
def test_a_yard_with_no_cars_has_a_plan(scenario):
    assert solve(scenario).status == "optimal"


@pytest.mark.parametrize(("name", "cars"), [("out-8", 13), ("out-20", 11), ("out-40-a", 24)])
def test_the_reference_is_reached_and_proven(cases, name, cars):
    result = solve(load(cases / "reshunting" / f"{name}.xlsx"))
    assert (result.status, result.objective) == ("optimal", cars)


def test_the_real_week_needs_21_tracks_with_no_temporary_train(cases):
    scenario = load(cases / "reshunting" / "woippy-week.xlsx")
    assert check(scenario).figures["peak_tracks_without_temporary_trains"] == 21


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (yard(*TRAINS, entry=1, closures=[("E1", 0, 5)]), "finds no entry track when it arrives"),
        (
            yard(*TRAINS, locks=[("via", "az", "T")], settings={"Temporary trains": 0}),
            '"Temporary trains" to be 1',
        ),
    ],
)
def test_the_reason_names_the_true_cause(scenario, words):
    assert words in solve(scenario).unplaced[0]["reason"]


def test_a_lock_that_cannot_be_kept_calls_for_no_temporary_train():
    assert solve(yard(*TRAINS, locks=[("via", "az", "T"), ("direct", "az")])).objective == 0


def test_an_overflow_is_said_to_be_unproven_only_if_it_is():
    scenario = KIND.generate(40, 1)
    hurried = solve(scenario, time_limit=0)
    assert hurried.figures["peak_tracks"] <= hurried.figures["peak_tracks_without_temporary_trains"]
    assert "not proven" in hurried.shortages[0]
    assert solve(yard(*TRAINS, settings={"Temporary trains": 0})).shortages == []


def test_there_is_a_bound_though_a_long_sweep_takes_all_the_time(monkeypatch):
    sweep = search.Search._sweep

    def running_out(self, board, level, below, width):
        if below != NEVER:
            self._job.stop.set()
        return sweep(self, board, level, below, width)

    monkeypatch.setattr(search, "_LONG", 0)
    monkeypatch.setattr(search.Search, "_sweep", running_out)
    result = solve(KIND.generate(40, 2))
    assert 0 < result.bound < result.objective
