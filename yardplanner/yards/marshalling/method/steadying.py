"""Among the plans near the best one, finding the one that moves the fewest trains."""

from dataclasses import replace

from yardplanner.solving.job import Job, Step
from yardplanner.solving.mip import minimise
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.method.problem import Problem
from yardplanner.yards.marshalling.method.starts import Candidate, candidates
from yardplanner.yards.marshalling.model import StartModel
from yardplanner.yards.marshalling.yard import Plan

_MOST_CHOICES = 400
"""Pairs of train and track in a model. A small yard has no more, so there it is exact."""
_NODES = 60


def steadied(best: Layout, current: Plan, change_cost: float, job: Job) -> Layout:
    def moved(layout: Layout) -> list[int]:
        return [train for train, track in layout.plan.items() if current.get(train, track) != track]

    def score(layout: Layout) -> tuple[float, int]:
        return layout.cost + change_cost * len(moved(layout)), len(moved(layout))

    every = candidates(best.forming, best.locks)
    forced = [train for train in moved(best) if current[train] not in every[train].tracks]
    # In a large yard the colouring has done about as well, unless cost may be traded.
    is_small = sum(len(train.tracks) for train in every.values()) <= _MOST_CHOICES
    if job.over or len(moved(best)) == len(forced) or not (is_small or change_cost):
        return best
    job.report(Step("Moving as few trains as can be"))
    trains = _near(best, {train: every[train] for train in sorted(best.plan)}, current, moved(best))
    model = StartModel(Problem(best.forming, best.locks, trains), trains, 0, counts_tracks=False)
    model.aim_at_steadiness(current, change_cost)
    model.start_from(best)
    if model.impossible or not minimise(model.pyomo, job, nodes=_NODES).solved:
        return best
    found = Layout(best.forming, best.locks, model.chosen_tracks())
    return (
        found
        if len(found.plan) == len(best.plan) and found.is_valid() and score(found) < score(best)
        else best
    )


def _near(
    best: Layout, trains: dict[int, Candidate], current: Plan, moved: list[int]
) -> dict[int, Candidate]:
    """Each train may have its old or its new track. Those nearest to the cause may have any."""
    locked = [train for train in trains if best.locks.on(train) or train not in current]
    causes = [
        t for t in trains if t in moved or t not in current or current[t] not in trains[t].tracks
    ]
    causes = causes or locked
    room, narrowed = _MOST_CHOICES - len(trains) - len(moved), {}
    for train in sorted(trains, key=lambda t: min((abs(t - cause) for cause in causes), default=0)):
        room -= len(trains[train].tracks) - 1
        two = trains[train].tracks & {best.plan[train], current.get(train)}
        narrowed[train] = trains[train] if room >= 0 else replace(trains[train], tracks=two)
    return dict(sorted(narrowed.items()))
