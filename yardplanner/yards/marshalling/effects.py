"""What a drag would do to the plan, worked out with no solve."""

from dataclasses import replace

from yardplanner.planning.assessment import Effect
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Verdict
from yardplanner.yards.marshalling.edits import overruled_locks
from yardplanner.yards.marshalling.layout import Layout, Obstacle, Trial
from yardplanner.yards.marshalling.words import blocker
from yardplanner.yards.marshalling.yard import Train


def track_effect(scenario: Scenario, layout: Layout, train: Train, track: int | None) -> Effect:
    """Try a train on another track, or on none. The layout is left as it was."""
    index, home, cost = train.index, layout.plan.get(train.index), layout.cost
    if track == home:
        return Effect(0)
    broken = []
    if home is not None:
        before, after = layout.neighbours(index, home)
        if after is not None:
            broken = [
                k
                for k in layout.locks.against_pairing(after, before)
                if k not in layout.broken_locks(after)
            ]
        layout.lift(index)
    try:
        saved = cost - layout.cost
        trial = (
            None
            if track is None
            else layout.trial(index, track, _overruled(scenario, layout, train, track))
        )
    finally:
        if home is not None:
            layout.place(index, home)
    if track is not None and trial is not None and trial.obstacle:
        return _barred(scenario, layout, train, track, trial)
    if broken:
        return Effect(None, "breaks lock", f"It would break {scenario.schema.named_locks(broken)}.")
    if trial is None:
        return Effect(None, "", f"{train.name} would be unplaced until the next solve.")
    return Effect(trial.change - saved)


def _overruled(scenario: Scenario, layout: Layout, train: Train, track: int) -> list[Lock]:
    return overruled_locks(scenario, train.name, layout.yard.tracks[track].name)


def _barred(scenario: Scenario, layout: Layout, train: Train, track: int, trial: Trial) -> Effect:
    yard, target = layout.yard, layout.yard.tracks[track]
    if trial.obstacle is Obstacle.SHORT:
        lengths = f"{yard.measure(train.length)}; {target.name} is {yard.measure(target.length)}"
        return Effect(None, "too short", f"{train.name} is {lengths}.")
    if trial.obstacle is Obstacle.LATE and not layout.forming.latest_opens(train.index):
        return Effect(None, "late", f"{train.name} cannot be complete in time on any track.")
    if trial.obstacle is Obstacle.LATE:
        cause = blocker(layout, track, trial.before, trial.opens)
        barrier = "closed" if cause.startswith(f"{target.name} is closed") else "taken"
        return Effect(None, barrier, f"{cause}, which is too late.")
    if trial.obstacle is Obstacle.DELAYS_NEXT and trial.after is not None:
        return Effect(
            None, "taken", f"{yard.trains[trial.after].name} would get {target.name} too late."
        )
    if trial.obstacle is Obstacle.LOCKED:
        return Effect(
            None, "breaks lock", f"It would break {scenario.schema.named_locks(trial.locks)}."
        )
    return Effect(
        None,
        "mixing full",
        f"The mixing tracks would overflow by {yard.measure(trial.overflow[0])}.",
    )


def verdict_effect(before: Verdict, after: Verdict) -> Effect:
    """Compare the whole plan before and after an edit that changes the traffic."""
    effect = Effect.between(before, after)
    words = {"": "", "ready in time": "late"}
    return replace(effect, barrier=words.get(effect.barrier, "mixing full"))
