"""Remedies, and the locks that clash."""

import random

import pytest

from tests.support.replanning import LIMIT, assess, closed, planned, position, with_a_clash
from yardplanner import check, solve
from yardplanner.solving.job import Options
from yardplanner.studies.clashes import clashing_locks
from yardplanner.studies.remedies import problems, remedies
from yardplanner.studies.trials import Trials
from yardplanner.yards import KINDS

TRIALS = Trials(Options())


@pytest.mark.parametrize("kind", KINDS)
def test_the_smallest_clash_is_named_and_releasing_either_lock_is_a_remedy(kind):
    scenario = solve(with_a_clash(kind), time_limit=LIMIT).scenario
    assert clashing_locks(scenario, TRIALS) == scenario.locks[1:]
    assessment = assess(scenario)
    found = list(remedies(assessment, assessment.verdict.unplaced[0].subject, TRIALS))
    assert {remedy.label for remedy in found} >= {
        f"Release {scenario.schema.named_locks([k])}" for k in scenario.locks[2:]
    }
    assert clashing_locks(found[0].scenario, TRIALS) == []


@pytest.mark.parametrize("kind", KINDS)
def test_every_remedy_that_is_offered_works(kind):
    scenario, tracks = planned(kind), [row["Track"] for row in planned(kind).rows("Tracks")]
    random.Random(1).shuffle(tracks)
    while not problems(assess(scenario).verdict):
        scenario = solve(
            closed(
                scenario,
                tracks.pop(),
                position(scenario, 0),
                position(scenario, 400 if kind == "hump" else 1),
            ),
            time_limit=0.2,
        ).scenario
    subject = problems(assess(scenario).verdict)[0][0]
    found = list(remedies(assess(scenario), subject, TRIALS))
    assert found
    for remedy in found:
        result = check(remedy.scenario)
        assert subject not in dict(problems(result.verdict))
        assert (result.objective, len(problems(result.verdict))) == (
            remedy.objective,
            remedy.problems,
        )


def test_a_missing_pull_back_is_offered():
    scenario = planned("marshalling")
    times = scenario.tables["Pull-backs"]
    scenario = solve(scenario.with_table(times.without_rows(range(1, len(times.rows))))).scenario
    assessment = assess(scenario)
    offered = (
        r.label
        for u in assessment.verdict.unplaced[:3]
        for r in remedies(assessment, u.subject, TRIALS)
    )
    assert any(label.startswith("Add a pull-back") for label in offered)
