"""The reference cases, where they are at hand."""

import csv

import pytest

from yardplanner import check, load, solve


def test_every_reference_optimum_is_proven(cases, solver, request):
    """The solvers share the fifty like cases between them, and each gets all the others."""
    turn = request.node.callspec.indices["solver"] % 3
    with (cases / "expected.csv").open() as stream:
        rows = [
            r for r in csv.DictReader(stream) if r["case"].startswith("marshalling/") and r["bound"]
        ]
    rows = [r for n, r in enumerate(rows) if n % 3 == turn or "hallsberg" not in r["case"]]
    found = {row["case"]: solve(load(cases / row["case"]), solver=solver) for row in rows}
    assert {case: (result.status, result.objective) for case, result in found.items()} == {
        row["case"]: ("optimal", int(row["reference"])) for row in rows
    }


@pytest.mark.parametrize(("name", "objective"), [("small", 154), ("woippy-week", 184)])
def test_planned_workbooks_check_to_their_reference(cases, name, objective):
    result = check(load(cases / "marshalling" / f"{name}.planned.xlsx"))
    assert (result.status, result.objective) == ("feasible", objective)


def test_the_overloaded_yard_gets_a_sound_plan_and_its_shortages(cases):
    result = solve(load(cases / "marshalling" / "overloaded.xlsx"))
    assert (result.status, len(result.unplaced), result.proof.fewest_unplaced) == (
        "incomplete",
        9,
        True,
    )
    assert all(
        any(entry["subject"] in text for text in result.shortages) for entry in result.unplaced
    )
