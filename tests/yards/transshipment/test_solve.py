"""The transshipment solver: against brute force, with locks, and on the reference cases."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.transshipment import KIND, best, plan_of, yard, yards
from yardplanner import Scenario, check, load, solve
from yardplanner.solving.job import Job, Options
from yardplanner.yards.transshipment import model
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.method.annealing import Annealing
from yardplanner.yards.transshipment.method.beam import Beam
from yardplanner.yards.transshipment.method.exact import Exact
from yardplanner.yards.transshipment.method.problem import Problem
from yardplanner.yards.transshipment.yard import read_plan, read_yard, with_plan


def problem_of(scenario):
    read = read_yard(scenario)
    return Problem(read, Locks(read, scenario.locks), range(len(read.trains)), {})


@pytest.mark.parametrize("locked", [False, True])
@settings(max_examples=60)
@given(data=st.data())
def test_the_plan_is_the_best_of_all(locked, data):
    scenario = data.draw(yards(locked))
    result, (unplaced, _, cost) = solve(scenario), best(scenario)
    assert (result.violations, len(result.unplaced), result.objective) == ([], unplaced, cost)
    assert unplaced or result.status == "optimal"
    assert not any("there is room" in entry["reason"] for entry in result.unplaced)


@settings(max_examples=30)
@given(yards(locked=True, most=10))
def test_the_searches_keep_every_rule_and_the_bounds_are_true(scenario):
    result, problem = solve(scenario), problem_of(scenario)
    if result.unplaced:
        return
    annealing = Annealing(problem, problem.spots(read_plan(result.scenario, problem.yard)), 0)
    plans = [Beam(problem, 3).run(bool)]
    for number in range(30):
        annealing.step(number, 50)
        plans += [annealing.spots()] * (number % 5 == 0)
    for spots in (spots for spots in plans if spots is not None):
        judged = check(with_plan(scenario, problem.yard, problem.plan(spots)))
        assert (judged.status, judged.objective) == ("feasible", pytest.approx(problem.cost(spots)))
    job = Job(Options(solver="highs"))
    assert (
        max(model.least_cost(problem, job), model._by_tracks(problem, job))
        <= result.objective + 1e-6
    )


def test_the_local_search_finds_the_optimum_where_that_is_known(monkeypatch, solver):
    scenario = KIND.generate(14, 3)
    optimum = solve(scenario).objective
    monkeypatch.setattr(Exact, "seconds", lambda _: math.inf)
    result = solve(scenario, solver=solver)
    assert 0 < result.bound <= optimum == result.objective


def test_windows_that_clash_are_named_with_the_train_left_over():
    result = solve(yard({"a": (1, 1), "b": (1, 1), "c": (1, 1), "d": (2, 2)}, "ab1 ad9"))
    assert (result.status, len(result.unplaced)) == ("incomplete", 1)
    assert "3 trains can only use the 2 places in slot 1" in result.unplaced[0]["reason"]
    assert "a (slot 1), b (slot 1) and c (slot 1)" in result.shortages[0]


def test_locks_that_contradict_are_named_together():
    locks = [("with", "a", "b"), ("slot", "a", 1), ("slot", "b", 2)]
    (entry,) = solve(yard("abc", locks=locks)).unplaced
    assert all(words in entry["reason"] for words in ("with b", "slot 1", "slot 2"))


def test_an_equally_good_plan_stays_and_no_time_still_gives_a_plan():
    assert plan_of(solve(yard("abcd", plan="a22 b11 c21 d12")).scenario) == "a22 b11 c21 d12"
    assert solve(KIND.generate(200, 1), time_limit=0).status == "feasible"


@pytest.mark.parametrize("scenario", [Scenario.of(KIND.schema), yard("ab", "ab1", 0)])
def test_a_yard_with_no_trains_or_tracks_is_answered(scenario):
    assert len(solve(scenario).unplaced) == len(scenario.rows("Trains"))


@pytest.mark.parametrize(
    ("trains", "tracks", "optimum"), [(10, 3, 1119), (14, 5, 3302), (20, 4, 2133)]
)
def test_the_reference_optima_are_proven(cases, trains, tracks, optimum):
    result = solve(load(cases / "transshipment" / f"trains-{trains}-tracks-{tracks}.xlsx"))
    assert (result.status, result.objective) == ("optimal", optimum)
