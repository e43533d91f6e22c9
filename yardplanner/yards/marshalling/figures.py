"""The figures of a plan."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate

from yardplanner.planning.verdict import Figure
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.forming import Outcome
from yardplanner.yards.marshalling.layout import Layout


def cars_pulled(layout: Layout, outcomes: Iterable[tuple[int, Outcome]] | None = None) -> list[int]:
    """Return the number of cars on the mixing tracks at each pull-back."""
    cars = [0] * len(layout.yard.pull_backs)
    for train, outcome in layout.outcomes.items() if outcomes is None else outcomes:
        for group, pulls in zip(layout.yard.trains[train].groups, outcome.pulls, strict=True):
            for pull in pulls:
                cars[pull] += group.cars
    return cars


def skippable_pull_backs(layout: Layout) -> list[int]:
    """Return the times of the pull-backs that move no car to a formation track."""
    used = {tick for outcome in layout.outcomes.values() for tick in outcome.placed}
    return [time for time in layout.yard.pull_backs if ticks.pull_back(time) not in used]


def mixing_steps(layout: Layout) -> tuple[tuple[int, float], ...]:
    """Return the length on the mixing tracks after each time at which it changes."""
    changes: dict[int, float] = defaultdict(float)
    for train, outcome in layout.outcomes.items():
        for group, tick in zip(layout.yard.trains[train].groups, outcome.placed, strict=True):
            if tick != ticks.roll_in(group.roll_in):
                changes[group.roll_in] += group.length
                changes[ticks.time_of(tick)] -= group.length
    changes.pop(ticks.time_of(ticks.NEVER), None)
    times = sorted(changes)
    loads = accumulate(changes[time] for time in times)
    return tuple((time, round(load, 6)) for time, load in zip(times, loads, strict=True))


def figures(layout: Layout) -> list[Figure]:
    """Return all figures, the objective first."""
    return [*_pull_back_figures(layout), *_train_figures(layout), *_mixing_figures(layout)]


def _pull_back_figures(layout: Layout) -> list[Figure]:
    pulled = cars_pulled(layout)
    forced = cars_pulled(layout, ((t, layout.forming.outcome(t, ticks.START)) for t in layout.plan))
    skippable = set(skippable_pull_backs(layout))
    useful = [i for i, time in enumerate(layout.yard.pull_backs) if time not in skippable]
    return [
        Figure(
            "car_pull_backs",
            "Car pull-backs",
            sum(pulled),
            note="The cars on the mixing tracks, summed over all pull-backs. Fewer is better.",
            headline=True,
        ),
        Figure(
            "forced_by_block_order",
            "Forced by block order",
            sum(forced),
            note="The car pull-backs that would remain if every track were open from the start.",
        ),
        Figure(
            "extra_car_pull_backs",
            "Extra for want of tracks",
            sum(pulled) - sum(forced),
            note="The car pull-backs beyond those that block order forces.",
            headline=True,
        ),
        Figure(
            "skippable_pull_backs",
            "Pull-backs to skip",
            len(skippable),
            note="The pull-backs that move no car to a formation track.",
        ),
        Figure(
            "car_pull_backs_after_skipping",
            "Car pull-backs after skipping",
            sum(pulled[i] for i in useful),
            note="The car pull-backs, counted only at pull-backs that move a car.",
        ),
        Figure(
            "extra_after_skipping",
            "Extra after skipping",
            sum(pulled[i] - forced[i] for i in useful),
            note="The extra, counted only at pull-backs that move a car.",
        ),
    ]


def _train_figures(layout: Layout) -> list[Figure]:
    return [
        Figure(
            "trains_placed",
            "Trains placed",
            len(layout.plan),
            note="Outbound trains with a track.",
            headline=True,
        ),
        Figure(
            "trains_unplaced",
            "Trains unplaced",
            len(layout.unplaced),
            note="Outbound trains with none.",
        ),
    ]


def _mixing_figures(layout: Layout) -> list[Figure]:
    yard, peak = layout.yard, round(max(layout.load), 6) + 0.0
    capacity = sum(track.length for track in yard.mixing_tracks)
    return [
        Figure(
            "mixing_peak",
            "Mixing peak",
            peak,
            yard.unit,
            "The most that stands on the mixing tracks.",
        ),
        Figure("mixing_capacity", "Mixing capacity", capacity, yard.unit, "Their summed length."),
        Figure(
            "mixing_peak_percent",
            "Mixing use at peak",
            round(100 * peak / capacity, 1) if capacity else 0,
            "%",
            "The peak as a share of the capacity.",
            headline=True,
        ),
    ]
