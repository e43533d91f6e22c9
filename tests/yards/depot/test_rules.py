"""Each of the depot's rules, with a plan that breaks it."""

from datetime import timedelta
from itertools import product

import pytest

from tests.support.depot import filled, shunts, yard
from yardplanner import InputError, check, load

ONE = {"a": (0, "A", "1")}, {"d": (180, "A", "2")}
NESTED = {"a": (0, "A"), "b": (60, "B")}, {"x": (120, "B"), "y": (180, "A")}
PAIR = {"a": (0, "AB")}, {"d": (120, "AB")}


def broken(scenario):
    return [(v["rule"], v["reason"]) for v in check(scenario).violations]


def test_the_objective_adds_block_stay_route_and_track_costs():
    routes = [("1", "S1", "left", 7), ("2", "S1", "right", 11)]
    settings = {"Stay preference": "even", "Stay weight": 2}
    result = check(
        yard(*ONE, [(99, "both", True, 5)], ["a d A S1 LR"], routes=routes, settings=settings)
    )
    assert (result.status, result.objective) == ("feasible", 1000 + 2 * 9 + 18 + 15)
    assert [result.figures[key] for key in ("parking_cost", "stay_cost")] == [33, 18]


@pytest.mark.parametrize(("minutes", "cost"), [(119, 0), (120, 1), (600, 1), (601, 0)])
def test_short_or_long_charges_stays_of_two_to_ten_hours(minutes, cost):
    settings = {"Stay preference": "short or long"}
    scenario = yard({"a": (0, "A")}, {"d": (minutes, "A")}, plan=["a d A S1 LL"], settings=settings)
    assert check(scenario).figures["stay_cost"] == cost


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        (["a d BA S1 LL"], "The plan has B, A from position 1 of a, but that train is A, B."),
        (["a:2 d:2 BB S1 LL"], "The plan has B, B from position 2 of a, but that train is A, B."),
        (["a d AB S1 LL", "a:2 - B S1 L-"], "Unit a:2 is in two blocks."),
        (["a d A S1 LL", "- d:2 B"], "Arrival a:2 (B) is in no block of the plan."),
        (["a d A S1 LL", "a:2 - B S1 R-"], "Departure d:2 (B) is in no block of the plan."),
    ],
)
def test_each_unit_is_in_one_block_with_the_same_types_at_both_ends(plan, reason):
    assert broken(yard(*PAIR, plan=plan)) == [("units", reason)]


@pytest.mark.parametrize(("minutes", "rules"), [(-5, ["turn time"]), (9, ["turn time"]), (10, [])])
def test_a_block_leaves_no_sooner_than_the_turn_time(minutes, rules):
    scenario = yard({"a": (60, "A")}, {"d": (60 + minutes, "A")}, plan=["a d A"])
    assert [rule for rule, _ in broken(scenario)] == rules


@pytest.mark.parametrize(
    ("minutes", "status", "cost"), [(20, "feasible", 1000), (21, "incomplete", 6000)]
)
def test_only_a_short_stay_needs_no_track(minutes, status, cost):
    result = check(yard({"a": (0, "A")}, {"d": (minutes, "A")}, plan=["a d A"]))
    assert (result.status, result.objective) == (status, cost)


def test_spare_units_need_a_track_and_pay_for_it_until_the_last_train():
    trains = {"a": (0, "A"), "b": (120, "B")}, {}
    result = check(yard(*trains, [(300, "left", True, 4)], ["a - A S1 L-", "b - B"]))
    assert (result.objective, result.figures["spare_units"]) == (2000 + 8 + 5000, 2)
    assert result.unplaced == [{"subject": "b:1", "reason": "b is not parked yet. S1 can take it."}]


def test_a_shortfall_is_unplaced_and_says_what_the_timetable_lacks():
    result = check(yard({"a": (0, "A")}, {"d": (60, "AA")}, plan=["a d A S1 LL", "- d:2 A"]))
    assert (result.status, result.figures["units_short"]) == ("incomplete", 1)
    assert result.unplaced[0]["reason"].startswith("d lacks A in position 2 at Mon 1 Mar 01:00")
    assert result.shortages == ["The timetable needs 1 more unit of A by Mon 1 Mar 01:00."]


@pytest.mark.parametrize(
    ("changes", "rule", "reason"),
    [
        ({"tracks": [(49, "both")]}, "track length", "a is 50 m; S1 is 49 m."),
        (
            {"tracks": [(99, "both", False), (9, "both")]},
            "catenary",
            "a is electric, and S1 has no catenary.",
        ),
        ({"tracks": [(99, "left")]}, "side", "a cannot use the right of S1, which is a dead end."),
        (
            {"routes": [("1", "S1", "left", 1)]},
            "route",
            "a has no route between platform 2 and the right of S1.",
        ),
        (
            {"closures": [("S1", 170, 200)]},
            "closure",
            "a is on S1, which is closed from Mon 1 Mar 02:50 to 03:20.",
        ),
    ],
)
def test_a_block_needs_a_track_that_suits_it(changes, rule, reason):
    assert broken(yard(*ONE, plan=["a d A S1 LR"], **changes)) == [(rule, reason)]


def test_a_side_may_be_left_out_only_where_the_track_has_one():
    assert broken(yard(*ONE, [(99, "right")], ["a d A S1 --"])) == []
    assert broken(yard(*ONE, plan=["a d A S1 L-"])) == [
        ("side", "a has no out side, and S1 can be reached from both.")
    ]


def test_blocks_together_must_fit_and_a_track_is_free_when_its_block_leaves():
    plan = ["a y A S1 LL", "b x B S1 LL"]
    assert broken(yard(*NESTED, [(150, "left")], plan)) == []
    assert broken(yard(*NESTED, [(149, "left")], plan)) == [
        ("track length", "With b, at Mon 1 Mar 01:00, S1 holds 150 m, but it is only 149 m.")
    ]
    in_turn = {"a": (0, "A"), "b": (60, "B")}, {"y": (60, "A"), "x": (120, "B")}
    assert broken(yard(*in_turn, [(100, "left")], plan, closures=[("S1", 120, 130)])) == []


def test_a_crossing_names_who_is_in_the_way_of_whom_and_when():
    assert broken(yard(*NESTED, plan=["a y A S1 LL", "b x B S1 LR"])) == [
        (
            "crossing",
            "a is in the way of b on S1 at Mon 1 Mar 02:00, when b leaves to the right for x.",
        )
    ]


@pytest.mark.parametrize("starts", [(0, 30, 60), (0, 0, 0)])
def test_the_crossing_rule_agrees_with_moving_the_units(starts):
    words = {"L": "left", "R": "right"}
    arrivals = {name: (start, "A") for name, start in zip("abc", starts, strict=True)}
    for ends in [(90, 120, 150), (150, 90, 120), (120, 120, 120), (60, 120, 120), (120, 150, 90)]:
        departures = {name: (end, "A") for name, end in zip("xyz", ends, strict=True)}
        for ways in product(("LL", "LR", "RL", "RR"), repeat=3):
            plan = [f"{a} {d} A S1 {way}" for a, d, way in zip("abc", "xyz", ways, strict=True)]
            blocks = [
                (s, e, 50, words[w[0]], words[w[1]])
                for s, e, w in zip(starts, ends, ways, strict=True)
            ]
            assert (not broken(yard(arrivals, departures, plan=plan))) == shunts(blocks, 300)


def test_standing_units_stand_from_left_to_right_and_are_ready_for_the_first_train():
    def standing(plan):
        departures = {"x": (0, "A", "1"), "y": (60, "B", "1")}
        routes = [("1", "S1", "left", 3), ("1", "S1", "right", 5), ("1", "S2", "left", 1)]
        return yard(
            {}, departures, [(300, "both")] * 2, plan, standing=[("s", "S1", "AB")], routes=routes
        )

    result = check(standing(["s x A S1 -L", "s:2 y B S1 -R"]))
    assert (result.status, result.objective) == ("feasible", 2008)
    assert broken(standing(["s x A S1 -R", "s:2 y B S1 -R"]))[0][1].startswith(
        "s:2 is in the way of s:1"
    )
    assert broken(standing(["s x A S2 -L", "s:2 y B S1 -R"])) == [
        ("standing", "s:1 stands on S1 from the start, not on S2.")
    ]


@pytest.mark.parametrize(
    ("lock", "is_kept"),
    [
        (("pairing", "a", "x"), True),
        (("pairing", "a:2", "x"), False),
        (("pairing", "a:2", "y:1"), True),
        (("not pairing", "a", "y"), False),
        (("not pairing", "a:1", "y"), True),
        (("track", "a:1", "S1"), True),
        (("track", "a", "S1"), False),
        (("not track", "a", "S2"), False),
        (("in side", "a", "left"), True),
        (("in side", "a:2", "right"), False),
        (("out side", "a:2", "right"), True),
        (("out side", "a", "right"), False),
        (("freeze", "S1"), True),
        (("freeze", "S1", "a:2"), False),
        (("freeze", "S2", "no units"), False),
    ],
)
def test_a_plan_against_a_lock_is_invalid(lock, is_kept):
    trains = {"a": (0, "AA")}, {"x": (60, "A"), "y": (90, "A")}
    found = broken(yard(*trains, [(99, "both")] * 2, ["a x A S1 LL", "a:2 y A S2 LR"], [lock]))
    assert {rule for rule, _ in found} == (set() if is_kept else {"lock"})


def test_a_unit_that_a_spreadsheet_took_for_a_duration_is_still_that_unit():
    scenario = yard({"3628": (0, "AB")}, {}).with_lock(
        "track", timedelta(hours=3628, minutes=2), "S1"
    )
    assert scenario.locks[0].subject == "3628:2"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"locks": [("track", "a:3", "S1")]},
            'Locks!B2 (Subject): "a:3" names position 3, but a has 2 units',
        ),
        ({"locks": [("pairing", "a", "e:1")]}, '"e:1" names "e", which is not in Departures'),
        ({"locks": [("freeze", "S1", "a, q")]}, 'names "q", which is not in Arrivals or Standing'),
        ({"standing": [("a", "S1", "A")]}, 'Standing!A2 (Train): "a" is also in Arrivals'),
        ({"standing": [("s", "S1", "Q")]}, 'names "Q", which is not in Unit types'),
        ({"plan": ["- - A"]}, "Plan!A2 (Arrival): the cell is empty, as is Departure"),
    ],
)
def test_bad_input_is_named_by_its_cell(changes, message):
    with pytest.raises(InputError) as raised:
        check(yard(*PAIR, **changes))
    assert message in str(raised.value)


@pytest.mark.parametrize(("other", "is_wired"), [(True, False), (False, True), (None, True)])
def test_an_empty_catenary_cell_is_what_the_other_tracks_are_not(other, is_wired):
    scenario = yard(*ONE, [(99, "both", None), (99, "both", other)], ["a d A S1 LL"])
    assert (not broken(scenario)) == is_wired


def test_a_platform_or_track_without_routes_is_noted():
    scenario = filled(yard(*ONE, [(99, "both")] * 2), {"Route costs": [("1", "S1", "left", 1)]})
    first, second = check(scenario).warnings
    assert ('platform "2", only for 1' in first, "no route to S2" in second) == (True, True)


def test_the_planned_case_has_its_reference_cost(cases):
    result = check(load(cases / "depot" / "small.planned.xlsx"))
    assert (result.status, round(result.objective, 2)) == ("feasible", 15006.07)
