"""Each rule, with a plan that keeps it and one that breaks it."""

import pytest
from hypothesis import given, settings

from tests.support.marshalling import plan_of, yard
from tests.support.random_yards import yards
from tests.support.simulation import Simulation
from yardplanner import check

BOTH_ON_R1 = {"X": "R1", "Y": "R1"}


def broken(scenario):
    return [(violation["subject"], violation["rule"]) for violation in check(scenario).violations]


def test_a_train_must_fit_its_track():
    trains = {"X": (300, "", [(10, "", 20, 400.1), (20, "", 5, 100.2)])}
    assert broken(yard(trains, [500.3], plan={"X": "R1"})) == []
    (violation,) = check(yard(trains, [500], plan={"X": "R1"})).violations
    assert violation["reason"] == "X is 500.3 m, but R1 is only 500 m."


def test_a_train_cannot_be_built_on_a_mixing_track():
    assert broken(yard({"X": (300, "", [(10, "")])}, plan={"X": "M"})) == [("X", "track use")]


def test_cars_wait_on_the_mixing_track_until_the_train_before_has_left():
    trains = {"X": (100, "", [(10, "")]), "Y": (300, "", [(20, "", 3, 60)])}
    result = check(yard(trains, pull_backs=[50, 150], plan=BOTH_ON_R1))
    assert (result.status, result.objective) == ("feasible", 6)
    assert result.figures["mixing_peak"] == 60


def test_mixed_blocks_in_the_wrong_order_need_a_second_pull_back():
    mixed = [(10, "A"), (20, "B"), (30, "A"), (40, "B"), (50, "B")]
    trains = {"X": (100, "", [(5, "")]), "Y": (400, "AB", mixed)}
    assert check(yard(trains, pull_backs=[150, 200], plan=BOTH_ON_R1)).objective == 6
    assert broken(yard(trains, pull_backs=[150], plan=BOTH_ON_R1)) == [("Y", "ready in time")]


def test_a_block_must_be_active_before_its_batch_begins():
    trains = {"X": (300, "AB", [(10, "A"), (10, "B", 4, 80)])}
    assert check(yard(trains, pull_backs=[50], plan={"X": "R1"})).objective == 4


def test_two_trains_rolled_in_at_one_time_are_one_batch():
    scenario = yard({"X": (300, "AB", [(10, "A"), (11, "B")])}, pull_backs=[50], plan={"X": "R1"})
    inbound = scenario.tables["Inbound"]
    together = inbound.with_cells({(1, "Roll-in"): inbound.cell(0, "Roll-in")})
    assert (check(scenario).objective, check(scenario.with_table(together)).objective) == (0, 1)


def test_with_no_standing_order_or_an_empty_block_nothing_waits():
    groups = [(10, "C"), (20, "B")]
    assert check(yard({"X": (300, "", groups)}, plan={"X": "R1"})).status == "feasible"
    assert check(yard({"X": (300, "ACB", groups)}, plan={"X": "R1"})).status == "feasible"


@pytest.mark.parametrize(
    ("roll_in", "pull_backs", "cost"),
    [
        pytest.param(100, [150], 0, id="a departure comes before a roll-in"),
        pytest.param(20, [100, 150], 2, id="a pull-back comes before a departure"),
        pytest.param(50, [50, 150], 1, id="a pull-back comes before a roll-in"),
    ],
)
def test_events_at_one_time(roll_in, pull_backs, cost):
    trains = {"X": (100, "", [(10, "")]), "Y": (300, "", [(roll_in, "")])}
    assert check(yard(trains, pull_backs=pull_backs, plan=BOTH_ON_R1)).objective == cost


def test_the_mixing_tracks_must_not_overflow():
    trains = {"X": (100, "", [(10, "")]), "Y": (300, "", [(20, "", 3, 60), (30, "", 3, 60)])}
    assert broken(yard(trains, mixing=120, pull_backs=[150], plan=BOTH_ON_R1)) == []
    (violation,) = check(yard(trains, mixing=119, pull_backs=[150], plan=BOTH_ON_R1)).violations
    assert violation["reason"] == (
        "The mixing tracks overflow from Mon 1 Mar 00:30 to 02:30: 120 m of cars on 119 m."
    )


@pytest.mark.parametrize(
    ("closure", "kept"),
    [((0, 20), True), ((0, 21), False), ((149, 200), False), ((150, 200), True)],
)
def test_a_closed_mixing_track_holds_nothing(closure, kept):
    trains = {"X": (100, "", [(10, "")]), "Y": (300, "", [(20, "")])}
    scenario = yard(trains, pull_backs=[150], plan=BOTH_ON_R1, closures=[("M", *closure)])
    assert broken(scenario) == ([] if kept else [("M", "mixing capacity")])


@pytest.mark.parametrize(
    ("closure", "cost"), [((0, 10), 0), ((0, 11), 1), ((50, 150), 1), ((300, 400), 0)]
)
def test_a_track_opens_after_the_last_closure_that_starts_before_the_departure(closure, cost):
    trains = {"X": (300, "", [(10, "")])}
    result = check(yard(trains, pull_backs=[150], plan={"X": "R1"}, closures=[("R1", *closure)]))
    assert (result.status, result.objective) == ("feasible", cost)


def test_a_closure_over_the_departure_is_named_as_the_cause():
    scenario = yard(
        {"X": (300, "", [(10, "")])},
        pull_backs=[400],
        plan={"X": "R1"},
        closures=[("R1", 290, 310)],
    )
    assert "R1 is closed until Mon 1 Mar 05:10" in check(scenario).violations[0]["reason"]


def test_the_last_car_must_be_in_before_the_set_up_time():
    assert broken(yard({"X": (100, "", [(70, "")])}, plan={"X": "R1"})) == []
    (violation,) = check(yard({"X": (100, "", [(71, "")])}, plan={"X": "R1"})).violations
    assert "1 min too late" in violation["reason"]


def test_a_late_train_names_the_train_in_its_way():
    trains = {"X": (100, "", [(10, "")]), "Y": (110, "", [(20, "")])}
    (violation,) = check(yard(trains, pull_backs=[150], plan=BOTH_ON_R1)).violations
    assert violation["reason"] == (
        "Y gets its last car at Mon 1 Mar 02:30, 1 h 10 min too late: "
        "X holds R1 until Mon 1 Mar 01:40."
    )


def test_an_unplaced_train_is_left_out_of_the_replay():
    trains = {"X": (100, "", [(10, "")]), "Y": (300, "", [(20, "")])}
    result = check(yard(trains, pull_backs=[150], plan={"X": None, "Y": "R1"}))
    assert (result.status, result.objective) == ("incomplete", 0)
    assert [entry["subject"] for entry in result.unplaced] == ["X"]


@pytest.mark.parametrize(
    ("kept", "breached"),
    [
        (("track", "Y", "R1"), ("track", "Y", "R2")),
        (("not track", "Y", "R2"), ("not track", "Y", "R1")),
        (("follows", "Y", "X"), ("follows", "Y", None)),
        (("follows", "X", None), ("follows", "Y", "Z")),
        (("not follows", "Y", None), ("not follows", "Y", "X")),
        (("freeze", "R1", "X, Y"), ("freeze", "R1", "X")),
        (("freeze", "R2"), ("freeze", "R2", "Y, Z")),
    ],
)
def test_each_lock_is_kept_or_broken(kept, breached):
    trains = {"X": (100, "", [(10, "")]), "Z": (110, "", [(10, "")]), "Y": (300, "", [(200, "")])}
    plan = BOTH_ON_R1 | {"Z": "R2"}
    assert broken(yard(trains, [500, 500], plan=plan, locks=[kept])) == []
    assert broken(yard(trains, [500, 500], plan=plan, locks=[breached])) == [("Y", "lock")]


def test_figures_part_the_forced_from_the_extra_and_the_useful_from_the_skippable():
    # B waits for A in any case (2 cars at 50 and 150); A waits only for the track (1 car at 150).
    trains = {"X": (100, "", [(5, "")]), "Y": (400, "AB", [(20, "B", 2, 40), (60, "A", 1, 20)])}
    figures = check(yard(trains, pull_backs=[50, 150, 200, 250], plan=BOTH_ON_R1)).figures
    assert figures == {
        "car_pull_backs": 7,
        "forced_by_block_order": 4,
        "extra_car_pull_backs": 3,
        "skippable_pull_backs": 2,
        "car_pull_backs_after_skipping": 5,
        "extra_after_skipping": 3,
        "trains_placed": 2,
        "trains_unplaced": 0,
        "mixing_peak": 60,
        "mixing_capacity": 1000,
        "mixing_peak_percent": 6,
    }


@settings(max_examples=800)
@given(yards(most_trains=3))
def test_the_rule_book_agrees_with_a_simulation_of_the_whole_yard(scenario):
    result = check(scenario)
    cost = None if result.violations else result.objective
    assert cost == Simulation(scenario).cost(plan_of(scenario))
