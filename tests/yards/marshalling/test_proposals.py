"""Roll-ins and pull-backs are proposed where the planner gives none."""

from datetime import timedelta
from itertools import pairwise

from tests.support.marshalling import KIND, at, cleared, emptied, yard
from yardplanner import check, solve
from yardplanner.planning.editing import type_cells


def arrivals_only(scenario):
    return emptied(cleared(scenario, "Inbound", "Roll-in"), "Pull-backs")


def hump_use(scenario):
    cars = {row["Train"]: 0 for row in scenario.rows("Inbound")}
    for group in scenario.rows("Cars"):
        cars[group["Inbound"]] += group["Cars"]
    spans = [(row["Roll-in"], cars[row["Train"]] / 2) for row in scenario.rows("Inbound")]
    spans += [(row["Time"], 25) for row in scenario.rows("Pull-backs")]
    return sorted((start, start + timedelta(minutes=minutes)) for start, minutes in spans)


def test_from_arrivals_alone_every_train_is_built_and_the_hump_does_one_thing_at_a_time(large):
    result = solve(arrivals_only(large))
    inbound = result.scenario.rows("Inbound")
    assert (result.status, result.figures["skippable_pull_backs"]) == ("optimal", 0)
    assert all(row["Roll-in"] >= row["Arrival"] + timedelta(minutes=30) for row in inbound)
    assert all(row["Proposed"] for row in inbound + result.scenario.rows("Pull-backs"))
    assert all(one[1] <= other[0] for one, other in pairwise(hump_use(result.scenario)))
    assert solve(result.scenario).scenario == result.scenario


def test_the_most_urgent_train_is_rolled_in_first_and_given_times_stand():
    trains = {
        "Late": (900, "", [(50, "", 40, 400), (51, "", 40, 90)]),
        "Soon": (200, "", [(52, "")]),
    }
    scenario = yard(trains, [500, 500])
    inbound = scenario.tables["Inbound"].with_cells(
        {(0, "Roll-in"): at(40), (1, "Roll-in"): None, (2, "Roll-in"): None}
    )
    rows = check(scenario.with_table(inbound)).scenario.rows("Inbound")
    assert [(row["Roll-in"], row["Proposed"]) for row in rows] == [
        (at(40), None),
        (at(61), at(61)),
        (at(60), at(60)),
    ]


def test_proposed_roll_ins_make_way_for_a_pull_back_that_a_standing_order_needs():
    busy = [(time, "", 20, 20) for time in range(70, 200, 15)]
    scenario = yard({"X": (150, "AB", [(40, "B"), (60, "A")]), "Y": (900, "", busy)}, [500, 500])
    result = solve(arrivals_only(scenario))
    assert (result.status, result.warnings) == (
        "optimal",
        ["The plan rests on proposed times for 11 roll-ins and 1 pull-back."],
    )
    assert all(one[1] <= other[0] for one, other in pairwise(hump_use(result.scenario)))


def test_a_pull_back_squeezed_between_given_roll_ins_is_pointed_out():
    busy = [(time, "", 20, 20) for time in range(70, 200, 15)]
    result = solve(
        yard(
            {"X": (150, "AB", [(40, "B"), (60, "A")]), "Y": (900, "", busy)},
            [500, 500],
            pull_backs=[],
        )
    )
    assert result.status == "optimal"
    assert "takes 25 min" in result.warnings[1]


def test_checking_a_plan_with_no_pull_backs_proposes_those_that_it_needs(solved):
    result = check(emptied(solved, "Pull-backs"))
    assert result.status == "feasible"
    assert 0 < len(result.scenario.rows("Pull-backs")) < len(solved.rows("Pull-backs"))


def test_a_proposal_follows_a_later_arrival_and_becomes_the_planners_once_typed_over():
    scenario = check(cleared(yard({"X": (900, "", [(50, "")])}), "Inbound", "Roll-in")).scenario
    delayed = KIND.assess(type_cells(scenario, "Inbound", {(0, "Arrival"): at(100)})).scenario
    assert delayed.rows("Inbound")[0]["Roll-in"] == at(130)
    typed = KIND.assess(type_cells(delayed, "Inbound", {(0, "Roll-in"): at(105)})).scenario
    assert (typed.rows("Inbound")[0]["Roll-in"], typed.rows("Inbound")[0]["Proposed"]) == (
        at(105),
        None,
    )


def test_a_solve_proposes_again_when_the_timetable_has_moved():
    first = solve(arrivals_only(yard({"X": (900, "", [(500, "")])}))).scenario
    earlier = type_cells(first, "Inbound", {(0, "Arrival"): at(100)})
    result = solve(type_cells(earlier, "Outbound", {(0, "Departure"): at(200)}))
    assert (result.status, result.scenario.rows("Inbound")[0]["Roll-in"]) == ("optimal", at(130))


def test_a_proposal_changed_in_excel_is_the_planners_too():
    first = solve(arrivals_only(yard({"X": (900, "", [(500, "")])}))).scenario
    changed = first.with_table(first.tables["Inbound"].with_cells({(0, "Roll-in"): at(600)}))
    assert solve(changed).scenario.rows("Inbound")[0]["Roll-in"] == at(600)


def test_a_new_lock_that_needs_another_pull_back_gets_one_proposed():
    trains = {"X": (200, "AB", [(10, "B"), (20, "A")]), "Y": (500, "", [(30, "")])}
    first = solve(yard(trains, [500, 500], pull_backs=[])).scenario
    second = solve(first.with_lock("follows", "Y", "X"))
    assert (len(first.rows("Pull-backs")), len(second.scenario.rows("Pull-backs"))) == (1, 2)
    assert second.status == "optimal"
