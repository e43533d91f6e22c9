"""Sweeps."""

import pytest

from tests.support.replanning import planned
from yardplanner import InputError
from yardplanner.solving.job import Options
from yardplanner.studies.sweeps import read_values, sweep, variable_named, variables
from yardplanner.studies.trials import Trials
from yardplanner.yards import KINDS


def swept(kind, name, values):
    scenario = planned(kind)
    return list(sweep(scenario, variable_named(scenario, name), values, Trials(Options(0.4))))


@pytest.mark.parametrize("kind", KINDS)
def test_more_tracks_leave_no_more_problems(kind):
    few, many = (point.result for point in swept(kind, "tracks", [1, 40]))
    assert len(many.scenario.rows("Tracks")) - len(few.scenario.rows("Tracks")) >= 36
    assert many.status in ("optimal", "feasible")
    assert few.status in ("incomplete", "invalid") or few.objective > many.objective


@pytest.mark.parametrize("kind", KINDS)
def test_all_that_is_offered_can_be_varied(kind):
    for variable in variables(scenario := planned(kind)):
        assert variable.applied(scenario, variable.usual[-1]) != scenario


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Tracks.Length", [0.3, 2]),
        ("Pull-out engines", [1, 6]),
        ("Max lines", [3, 60]),
        ("Outbound.Max length", [0.3, 2]),
    ],
)
def test_the_four_studies_of_the_hump_paper(name, values):
    short, ample = (
        (len(p.result.unplaced), p.result.objective) for p in swept("hump", name, values)
    )
    assert ample <= short


def test_a_value_that_cannot_be_used_is_named_and_the_rest_are_solved():
    bad, good = swept("hump", "Pull-out engines", [0.5, 2])
    assert ("whole number" in bad.problem, bad.result, good.result.status) == (
        True,
        None,
        "feasible",
    )


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2, 3,4", [2, 3, 4]),
        ("0,8; 1", [0.8, 1]),
        ("40..50/5", [40, 45, 50]),
        ("0.1..0.3/0.1", [0.1, 0.2, 0.3]),
    ],
)
def test_values_are_a_list_or_a_range(text, values):
    assert read_values(text) == values


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        *((text, "is not a list") for text in ("", "5..1", "1..9999", "1..2/0")),
        ("2, a", '"a" is not a number'),
        ("-1", '"-1" is negative'),
    ],
)
def test_other_values_are_refused(text, problem):
    with pytest.raises(InputError, match=problem):
        read_values(text)
