"""The hump solver: never a broken rule or lock, never a deadlock, and near the best."""

import itertools
import random
from datetime import time

import pytest
from hypothesis import given, settings

from tests.support.hump import KIND, rows_of, yard, yards
from tests.support.marshalling import at
from yardplanner import check, export, load, solve
from yardplanner.solving.job import Job, Options
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.cut_offs import CutOffs
from yardplanner.yards.hump.method.order import Lateness
from yardplanner.yards.hump.model import better_order
from yardplanner.yards.hump.reading import read_yard
from yardplanner.yards.hump.yard import NEVER


@settings(max_examples=150)
@given(yards())
def test_no_plan_breaks_a_rule_or_a_lock(scenario):
    result = solve(scenario, time_limit=0)
    assert result.violations == []
    assert result.bound is None or result.objective >= result.bound - 1e-6


@settings(max_examples=60)
@given(yards(awkward=False))
def test_however_few_the_tracks_every_car_leaves_on_a_daily_train(scenario):
    """A car a day gets through the worst of these yards, and daily trains run for long enough."""
    result = solve(scenario, time_limit=0)
    assert (result.violations, result.unplaced) == ([], [])


@settings(max_examples=12)
@given(yards())
def test_the_search_keeps_the_rules_and_never_ends_worse_than_it_began(scenario):
    first, last = solve(scenario, time_limit=0), solve(scenario, solver="highs")
    assert last.violations == []
    assert (len(last.unplaced), last.objective) <= (len(first.unplaced), first.objective)


def best_dwell(inbound, outbound):
    """Try every hump order and every departure for each car, with a track for each block."""
    best = float("inf")
    for order in itertools.permutations(inbound):
        free, cars = 0, []
        for arrival, blocks in map(inbound.get, order):
            start = max(free, arrival)
            free = start + max(20, len(blocks))
            cars += [(arrival, start + place, block) for place, block in enumerate(blocks, start=1)]
        for days in itertools.product((0, 1440), repeat=len(cars)):
            leaves = [
                next(t for t, _, blocks in outbound if car[2] in blocks) + day
                for car, day in zip(cars, days, strict=True)
            ]
            if all(
                can_build([c for c, t in zip(cars, leaves, strict=True) if t == train[0]], *train)
                for train in outbound
            ):
                best = min(best, sum(leaves) - sum(arrival for arrival, _, _ in cars))
    return best / 60 / sum(len(blocks) for _, blocks in inbound.values())


def can_build(cars, departure, most, order):
    taken = [block for block in reversed(order) if any(car[2] == block for car in cars)]
    return 10 * len(cars) <= most and all(
        ready <= departure - 20 * (taken.index(block) + 1) for _, ready, block in cars
    )


@pytest.mark.parametrize("seed", range(30))
def test_with_tracks_to_spare_it_finds_what_brute_force_finds(seed):
    chance = random.Random(seed)
    inbound = {
        name: (chance.randrange(0, 40, 5), chance.choices("ABC", k=chance.randint(2, 3)))
        for name in "abc"
    }
    outbound = [(chance.randrange(60, 100, 5), 90, "AB"), (chance.randrange(41, 100, 5), 90, "C")]
    daily = [(f"Q{i}", at(t).time(), most, blocks) for i, (t, most, blocks) in enumerate(outbound)]
    assert solve(yard(inbound, daily, [200] * 6)).objective <= best_dwell(inbound, outbound) + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_the_order_model_finds_the_best_of_all_orders(solver, seed):
    chance = random.Random(seed)
    inbound = {name: (0, chance.choices("ABCD", k=8)) for name in "abcde"}
    record = read_yard(
        yard(inbound, [(f"Q{b}", time(0, 31 + 8 * i), 500, b) for i, b in enumerate("ABCD")])
    )
    lateness = Lateness(record, Locks(record), CutOffs.plain(record))
    order = better_order(record, [[i] for i in range(5)], 0, lateness, Job(Options(solver=solver)))
    best = min(lateness.run(trains, -NEVER)[0] for trains in itertools.permutations(range(5)))
    assert lateness.run([train for (train,) in order], -NEVER)[0] == pytest.approx(best)


def test_the_pull_out_model_gives_the_last_engine_slot_to_the_train_that_gains_by_it(solver):
    inbound = {"a": (0, "AB"), "b": (270, "BBB")}
    outbound = [("Q", time(5), 99, "A"), ("R", time(5), 99, "B")]
    result = solve(yard(inbound, outbound, settings={"Pull-out engines": 1}), solver=solver)
    assert (result.status, result.figures["missed_connections"]) == ("optimal", 0)


def test_one_track_serves_blocks_that_leave_in_that_order():
    result = solve(yard({"a": (0, "AABBC")}, [("Q", 100, 99, "A"), ("R", 200, 99, "BC")], [100]))
    assert (result.status, result.figures["hump_pauses"]) == ("optimal", 0)


def test_a_full_train_leaves_its_longest_cars():
    scenario = yard({"a": (0, "AAAA")}, [("Q", time(5), 30, "A")])
    cars = scenario.tables["Cars"].with_cells({(0, "Length"): 25})
    assert rows_of(solve(scenario.with_table(cars)).scenario)["a1"]["Departure"] == at(300 + 1440)


def test_a_departure_is_held_just_as_long_as_pays():
    scenario = yard({"a": (0, "A"), "b": (290, "AA")}, [("Q", time(5), 99, "A")])
    result = solve(scenario.with_setting("Max delay (min)", 120))
    assert (rows_of(result.scenario)["b2"]["Delay (min)"], result.bound) == (12, None)
    assert result.objective < solve(scenario).objective


def test_cars_that_start_in_the_bowl_leave_from_the_front():
    outbound = [("Q", time(5), 99, "A"), ("R", time(3), 99, "B")]
    rows = rows_of(
        solve(yard({"a": (0, "A")}, outbound, standing=[("B1", "A"), ("B1", "B")])).scenario
    )
    assert (rows["s1"]["Humped"], rows["s1"]["Departure"], rows["s2"]["Departure"]) == (
        None,
        at(300),
        at(180 + 1440),
    )


def test_every_lock_is_kept_where_it_can_be():
    locks = [
        ("track", "B", "B1"),
        ("follows", "a", "b"),
        ("car track", "a1", "B3"),
        ("train", "b1", "Q@2027-03-02"),
        ("delay", "Q@2027-03-01", 30),
    ]
    result = solve(
        yard({"a": (0, "AAB"), "b": (10, "BA")}, [("Q", time(5), 99, "AB")], [100] * 3, locks=locks)
    )
    rows = rows_of(result.scenario)
    assert (result.violations, result.unplaced) == ([], [])
    assert (rows["a1"]["Track"], rows["a1"]["Delay (min)"], rows["b1"]["Departure"]) == (
        "B3",
        30,
        at(1740),
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"inbound": {"a": (400, "A")}}, "a1 comes too late: the last train for A is Q"),
        ({"tracks": [5]}, "no track can take a1 (10 m)"),
        ({"outbound": [("Q", 300, 5, "A")]}, "longer than any train for A may be"),
        ({"locks": [("follows", "a", "a")]}, 'cannot keep the lock "a is humped after a"'),
        ({"inbound": {"a": (290, "A")}, "locks": [("train", "a1", "Q")]}, '"a1 leaves with Q"'),
        ({"settings": {"Build window (min)": 10}}, "window of 10 min is shorter than the pull-out"),
        ({"standing": [("B1", "Z"), ("B1", "A")]}, "s2 stands on B1 behind s1, which no train"),
    ],
)
def test_an_unplaced_car_has_its_reason(changes, words):
    result = solve(
        yard(**{"inbound": {"a": (0, "A")}, "outbound": [("Q", 300, 99, "A")], **changes})
    )
    assert words in result.unplaced[0]["reason"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"outbound": [("Q", 10, 99, "A")]}, "would need a train after Q"),
        ({"outbound": [("Q", time(5), 5, "A")]}, "cannot leave, although Q runs daily"),
        ({"standing": [("B1", "Z"), ("B1", "A")]}, "cannot get past cars that no train takes"),
        ({"settings": {"Build window (min)": 10}}, "No train can be built"),
        ({"tracks": [5]}, "The hump cannot take 1 car of a: no track can take a1"),
    ],
)
def test_what_is_short_blames_the_timetable_only_where_it_is_at_fault(changes, words):
    usual = {"inbound": {"a": (0, "A")}, "outbound": [("Q", time(5), 99, "A")]}
    assert words in solve(yard(**usual | changes)).shortages[-1]


def test_cars_that_a_closure_catches_at_the_start_still_leave_and_no_more_join_them():
    scenario = yard(
        {"a": (0, "AA")},
        [("Q", time(9), 99, "A")],
        closures=[("B1", 30, 90)],
        standing=[("B1", "A"), ("B1", "A")],
    )
    result = solve(scenario)
    rows = rows_of(result.scenario)
    assert (result.unplaced, len(result.violations)) == ([], 1)
    assert {row["Departure"] for row in rows.values()} == {at(540)}
    assert (rows["a1"]["Track"], rows["a2"]["Track"]) == ("B2", "B2")


def test_the_stale_rows_of_an_old_plan_make_one_note():
    planned = solve(yard({"a": (0, "AAA")}, [("Q", 300, 99, "A")], [100])).scenario
    tracks = planned.tables["Tracks"].with_cells({(0, "Track"): "B2"})
    (note,) = solve(planned.with_table(tracks)).warnings
    assert "without 3 rows of the old plan" in note
    assert "Did you mean" not in note


def test_an_empty_yard_has_an_empty_plan():
    assert solve(yard({}, [], [])).warnings == ["There are no cars to plan."]


@pytest.mark.parametrize("method", ["greedy", "matheuristic"])
def test_the_published_methods_keep_the_rules_and_do_no_better(method):
    scenario = KIND.generate(8, 2)
    theirs = solve(scenario.with_setting("Method", method))
    assert theirs.status == "feasible"
    assert solve(scenario).objective <= theirs.objective


def test_a_solve_repeats_itself_leaves_its_own_plan_alone_and_comes_back_from_an_export(tmp_path):
    scenario = KIND.generate(12, 3)
    result = solve(scenario)
    assert solve(scenario).scenario == result.scenario == solve(result.scenario).scenario
    export(result, tmp_path / "plan.xlsx")
    assert load(tmp_path / "plan.xlsx") == result.scenario


@pytest.mark.parametrize(
    ("name", "bound", "most"),
    [
        ("days-3-tracks-58", 13.1973, 1.025 * 13.1973),
        ("days-42-tracks-42", 12.893, 1.08 * 12.893),
        ("th-week", 12.7468, 13.3591),
    ],
)
def test_even_the_first_plan_of_a_reference_case_meets_its_target(cases, name, bound, most):
    result = solve(load(cases / "hump" / f"{name}.xlsx"), time_limit=0)
    assert (result.status, round(result.bound, 4)) == ("feasible", bound)
    assert result.objective < most


def test_the_planned_workbook_checks_to_its_reference(cases):
    result = check(load(cases / "hump" / "days-3-tracks-58.planned.xlsx"))
    assert (result.status, round(result.objective, 4)) == ("feasible", 13.5807)
