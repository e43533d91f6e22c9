"""What every kind promises of a re-solve."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.replanning import (
    LIMIT,
    assess,
    closed,
    delayed,
    locked_elsewhere,
    past,
    planned,
    position,
    with_now,
)
from yardplanner import check, solve
from yardplanner.planning.clock import to_datetime
from yardplanner.solving.job import Job, Options, Step
from yardplanner.solving.run import run_solver
from yardplanner.yards import KINDS

pytestmark = pytest.mark.parametrize("kind", KINDS)
SEEDS = st.integers(0, 10**6).map(random.Random)


def broken(result):
    """A re-shunting bowl that is too small is exceeded, as its page says."""
    return [v for v in result.violations if v["rule"] != "formation tracks"]


def test_with_no_edit_the_plan_stays(kind):
    result = solve(planned(kind), time_limit=LIMIT)
    assert (result.changes, result.scenario) == ([], planned(kind))


@settings(max_examples=6)
@given(chance=SEEDS)
def test_no_lock_is_overridden_and_closures_are_respected(kind, chance):
    scenario = locked_elsewhere(locked_elsewhere(planned(kind), chance), chance)
    track, start = chance.choice(scenario.rows("Tracks"))["Track"], chance.uniform(0.2, 0.7)
    scenario = closed(scenario, track, position(scenario, start), position(scenario, start + 0.15))
    result = solve(scenario, time_limit=LIMIT)
    assert (broken(result), result.scenario.locks) == ([], scenario.locks)
    if not result.violations:
        states = assess(result.scenario).replanning.tracks_at(position(scenario, start + 0.07))
        assert [state.pieces for state in states if state.is_closed] in ([()], [])


@settings(max_examples=8)
@given(chance=SEEDS)
def test_the_past_never_changes(kind, chance):
    scenario = with_now(planned(kind), chance.uniform(0.15, 0.5))
    scenario = chance.choice([delayed, locked_elsewhere])(scenario, chance)
    track, now = chance.choice(scenario.rows("Tracks"))["Track"], assess(scenario).now
    scenario = closed(scenario, track, now + 0.5, now + (position(scenario, 1) - now) / 3 + 0.5)
    result = solve(scenario, time_limit=LIMIT)
    assert result.scenario.locks == scenario.locks
    assert assess(scenario).begun <= assess(result.scenario).begun
    if not check(scenario).violations or kind in ("depot", "hump"):
        assert past(result.scenario) == past(scenario)


def test_what_has_begun_stays_in_conflict_when_its_track_closes(kind):
    scenario = with_now(planned(kind), 0.6 if kind == "depot" else 0.4)
    now, before = (assessment := assess(scenario)).now, assessment.replanning
    track = next(state.name for state in before.tracks_at(now) if state.pieces)
    result = solve(closed(scenario, track, now, position(scenario, 1)), time_limit=LIMIT)
    assert result.violations or kind == "reshunting"  # There the train takes any other track.
    assert not {c.subject for c in result.changed if c.after == "unplaced"} & assessment.begun


def test_the_future_is_planned_around_a_late_train_and_nothing_before_now(kind):
    scenario = with_now(planned(kind), 0.3)
    assert solve(scenario, time_limit=LIMIT).violations == []
    blank = scenario.with_table(
        *(table.without(lambda _: True) for table in scenario.plan.values())
    )
    times = [
        row[c]
        for row in solve(blank, time_limit=LIMIT).scenario.rows("Plan")
        for c in ("Humped", "Pulled", "Roll-in", "Slot")
        if row.get(c)
    ]
    now = scenario.setting("Now")
    assert all(time > now if kind == "transshipment" else time >= now for time in times)
    assert bool(times) == (kind not in ("marshalling", "depot"))


@settings(max_examples=3)
@given(chance=SEEDS)
def test_a_cost_of_change_buys_fewer_changes(kind, chance):
    edited = locked_elsewhere(planned(kind), chance)
    free, dear = (
        solve(edited.with_setting("Change cost", cost), time_limit=LIMIT) for cost in (0, 900)
    )
    assert (broken(dear), len(dear.unplaced)) == ([], len(free.unplaced))
    assert len(dear.changes) <= len(free.changes)
    assert check(edited).status != "feasible" or dear.changes == []


def test_a_change_can_be_taken_back_and_is_then_locked(kind):
    chance, changes = random.Random(1), []
    while not changes:
        edited = locked_elsewhere(planned(kind), chance)
        edited = edited.without_locks(*edited.locks)
        before, after = assess(edited), assess(solve(edited, time_limit=LIMIT).scenario)
        changes = (
            [] if before.verdict.violations else list(after.replanning.changes(before.replanning))
        )
    again = solve(changes[0].take_back.apply(), time_limit=LIMIT).scenario
    assert again.locks
    assert (changes[0].name, changes[0].after) not in [
        (c.name, c.after) for c in assess(again).replanning.changes(before.replanning)
    ]


def test_a_fully_locked_plan_comes_back_with_no_search(kind):
    scenario = (
        planned(kind)
        if kind != "transshipment"
        else solve(KINDS[kind].generate(40, 1), time_limit=0.3).scenario
    )
    if kind == "hump":
        locks = [
            ("train", r["Car"], f"{r['Outbound']}@{r['Departure']:%Y-%m-%d}")
            for r in scenario.rows("Plan")
            if r["Outbound"]
        ]
    else:
        end = position(scenario, 1)
        over = scenario.with_setting(
            "Now", int(end) if kind == "transshipment" else to_datetime(end + 60)
        )
        locks = [(k.type, k.subject, k.value) for k in assess(over).replanning.past_locks()]
    table = scenario.tables["Locks"]
    scenario = scenario.with_table(
        table.with_records(dict(zip(table.columns, k, strict=True)) for k in locks)
    )
    steps = []
    solution = run_solver(KINDS[kind].solver, scenario, Job(Options(600), steps.append))
    assert (solution.scenario.plan, solution.proof.cut_short) == (scenario.plan, False)
    assert len([step for step in steps if isinstance(step, Step)]) <= 2


def test_everything_selected_has_a_card_and_ranked_alternatives(kind):
    assessment = assess(with_now(planned(kind), 0.3))
    for subject in list(dict.fromkeys(bar.subject for bar in assessment.timeline.bars if bar.drag))[
        ::3
    ]:
        effects = [other.effect for other in assessment.alternatives(subject)]
        costs = [effect.change for effect in effects if not (effect.barrier or effect.word)]
        assert assessment.card(subject).facts
        assert (costs == sorted(costs), all(e.reason for e in effects if e.barrier)) == (True, True)
        assert subject not in assessment.begun or {e.barrier for e in effects} <= {"begun"}
