"""The solver: exact, faithful to locks, and never without a plan."""

import random

import pytest
from hypothesis import given, settings

from tests.support.marshalling import KIND, plan_of, with_plan, yard
from tests.support.random_yards import crowded_yard, yards
from tests.support.simulation import Simulation
from yardplanner import InputError, Scenario, check, solve
from yardplanner.solving.job import Job, Options
from yardplanner.solving.mip import minimise
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.method import search
from yardplanner.yards.marshalling.method.colouring import Colouring
from yardplanner.yards.marshalling.method.problem import Problem
from yardplanner.yards.marshalling.method.starts import candidates
from yardplanner.yards.marshalling.model import StartModel
from yardplanner.yards.marshalling.yard import read_yard


def assert_best(scenario, solver="cbc"):
    result, simulation = solve(scenario, solver=solver), Simulation(scenario)
    assert result.violations == []
    assert simulation.cost(plan_of(result.scenario)) == result.objective
    assert (len(result.unplaced), result.objective) == simulation.best()
    assert result.bound == result.objective
    assert result.proof.fewest_unplaced


@settings(max_examples=120)
@given(scenario=yards())
def test_every_solver_finds_what_brute_force_finds(solver, scenario):
    assert_best(scenario, solver)


@settings(max_examples=120)
@given(scenario=yards())
def test_the_model_by_track_is_exact_by_itself(monkeypatch, scenario):
    """With a colouring that only copies the model's tracks, every train has to be named."""

    def copy_tracks(problem, starts, wish, patience, is_over):
        return Colouring({train: wish[train] for train in starts if train in wish}, list(starts))

    monkeypatch.setattr(search, "colour", copy_tracks)
    assert_best(scenario, "highs")


def by_track_optimum(scenario, left_out):
    """Solve the model with every train named, which needs neither colouring nor cuts."""
    record = read_yard(scenario)
    forming, locks = Forming(record), Locks(record, scenario.locks)
    trains = candidates(forming, locks)
    spare = left_out - (len(record.trains) - len(trains))
    model = StartModel(Problem(forming, locks, trains), trains, spare)
    if spare < 0 or model.impossible:
        return None
    bound = minimise(model.pyomo, Job(Options(solver="highs"))).bound
    return None if bound is None else round(bound)


@pytest.mark.parametrize("seed", range(25))
def test_cuts_never_cut_off_the_best_plan(seed):
    scenario = crowded_yard(random.Random(seed))
    result = solve(scenario)
    assert result.objective == result.bound == by_track_optimum(scenario, len(result.unplaced))
    assert by_track_optimum(scenario, len(result.unplaced) - 1) is None


def test_an_empty_scenario_has_an_empty_plan():
    result = solve(Scenario.of(KIND.schema))
    assert (result.objective, result.warnings) == (0, ["There are no outbound trains to plan."])


def test_a_plan_that_is_locked_throughout_comes_back_as_it_is(solved):
    locked = solved
    for train, track in plan_of(solved).items():
        locked = locked.with_lock("track", train, track)
    result = solve(with_plan(locked, dict.fromkeys(plan_of(solved))))
    assert (result.status, plan_of(result.scenario)) == ("optimal", plan_of(solved))


def test_an_optimal_plan_stays_as_it_is(large):
    first = solve(large).scenario
    assert solve(first, solver="highs").scenario == first


def test_a_solve_gives_the_same_plan_every_time(large):
    assert solve(large).scenario == solve(large).scenario


def test_a_new_lock_moves_few_other_trains():
    trains = {f"T{i}": (100 + i, "", [(10, "")]) for i in range(6)}
    plan = {f"T{i}": f"R{6 - i}" for i in range(6)}
    result = solve(yard(trains, [500] * 6, plan=plan, locks=[("track", "T0", "R1")]))
    assert plan_of(result.scenario) == plan | {"T0": "R1", "T5": "R6"}


def test_with_no_time_there_is_still_a_plan_that_breaks_no_rule(large):
    result = solve(large, time_limit=0)
    assert result.status in ("feasible", "incomplete")
    assert result.figures["trains_placed"] > 100


@pytest.mark.parametrize("seed", range(3))
def test_locks_and_closures_on_a_full_size_yard_get_the_same_optimum_from_both_solvers(large, seed):
    chance = random.Random(seed)
    tracks = [
        row["Track"]
        for row in large.rows("Tracks")
        if row["Length"] > 700 and row["Use"] == "formation"
    ]
    for train, track in zip(
        chance.sample(large.rows("Outbound"), 8), chance.sample(tracks, 8), strict=True
    ):
        large = large.with_lock("track", train["Train"], track)
    closures = [
        {"Track": chance.choice(tracks), "From": a["Departure"], "To": b["Departure"]}
        for a, b in (large.rows("Outbound")[i : i + 7 : 6] for i in (20, 60))
    ]
    large = large.with_table(large.tables["Closures"].with_records(closures))
    one, other = solve(large), solve(large, solver="highs")
    assert one.violations == other.violations == []
    assert (one.objective, one.bound, len(one.unplaced)) == (
        other.objective,
        one.objective,
        len(other.unplaced),
    )


def test_a_frozen_train_that_cannot_stay_is_not_placed_elsewhere_by_a_later_solve():
    trains = {"X": (100, "", [(10, "", 30, 600)])}
    first = solve(yard(trains, [500, 700], plan={"X": "R1"}, locks=[("freeze", "R1")]))
    second = solve(first.scenario)
    assert plan_of(second.scenario) == {"X": None}
    assert '"R1 is frozen with X"' in second.unplaced[0]["reason"]


def test_stale_plan_rows_do_not_stop_a_solve():
    scenario = yard({"X": (100, "", [(10, "")])}, plan={"Gone": "R1", "X": "R9"})
    result = solve(scenario)
    assert plan_of(result.scenario) == {"X": "R1"}
    assert '"Gone" is not in Outbound' in result.warnings[0]
    with pytest.raises(InputError, match='"R9" is not in Tracks'):
        solve(scenario.with_lock("freeze", "R1"))


@pytest.mark.parametrize(("size", "seed"), [(1, 0), (7, 1), (40, 2), (90, 3)])
def test_a_generated_yard_has_a_complete_plan(size, seed):
    scenario = KIND.generate(size, seed)
    result = solve(scenario)
    assert scenario == KIND.generate(size, seed)
    assert (result.status, result.figures["trains_placed"]) == ("optimal", size)
    assert check(result.scenario).objective == result.objective
