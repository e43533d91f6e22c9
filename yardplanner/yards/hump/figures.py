"""The figures of a hump plan."""

import numpy as np

from yardplanner.planning.clock import HOUR, MINUTE
from yardplanner.planning.verdict import Figure
from yardplanner.yards.hump.bounds import first_bound, second_bound
from yardplanner.yards.hump.misses import Misses
from yardplanner.yards.hump.pull_outs import Usage


def figures(usage: Usage, misses: Misses) -> list[Figure]:
    """Return all figures, the objective first."""
    dwell, counts = usage.plan.dwell(usage.yard) / HOUR, usage.line_counts[1]
    delays = usage.plan.delays(usage.yard)
    return [
        Figure(
            "mean_dwell",
            "Mean dwell",
            round(float(dwell.mean()), 7) if len(dwell) else 0,
            "h",
            "From arrival to actual departure, over the cars that leave.",
            True,
        ),
        Figure(
            "longest_dwell",
            "Longest dwell",
            round(float(dwell.max(initial=0)), 4),
            "h",
            "Of any car that leaves.",
        ),
        Figure(
            "cars_leaving",
            "Cars leaving",
            len(dwell),
            note="The cars that an outbound train takes.",
            headline=True,
        ),
        Figure(
            "cars_staying",
            "Cars staying",
            len(usage.yard.cars) - len(dwell),
            note="Those that none does.",
        ),
        Figure(
            "missed_connections",
            "Missed connections",
            len(misses.cars),
            note=(
                "Cars that miss the first train that they could have caught with the yard to "
                "themselves."
            ),
            headline=True,
        ),
        Figure(
            "most_lines",
            "Most lines",
            int(counts.max(initial=0)),
            note="The most runs of one block in the bowl at once.",
        ),
        *_hump_figures(usage),
        *_engine_figures(usage),
        Figure(
            "departures_held",
            "Departures held",
            int(np.count_nonzero(delays)),
            note="Those that leave late.",
        ),
        *_bounds(usage, misses),
    ]


def _hump_figures(usage: Usage) -> list[Figure]:
    pauses = [until - since for _, since, until in usage.pauses]
    return [
        Figure(
            "hump_pauses",
            "Hump pauses",
            len(pauses),
            note="Stops in the middle of a train.",
        ),
        Figure(
            "hump_pause_minutes",
            "Hump paused for",
            round(sum(pauses) / MINUTE, 1),
            "min",
            "All those stops together.",
        ),
    ]


def _engine_figures(usage: Usage) -> list[Figure]:
    yard, jobs = usage.yard, len(usage.pull_outs)
    span = (
        int(usage.plan.pulled[usage.leaving].max(initial=yard.start)) + yard.pull_time - yard.start
    )
    use = round(100 * jobs * yard.pull_time / (yard.engines * span), 1)
    return [
        Figure("pull_outs", "Pull-outs", jobs, note="The engines' jobs."),
        Figure(
            "engine_use_percent",
            "Engine use",
            use,
            "%",
            "Their share of the time from the first arrival to the last pull-out.",
            True,
        ),
    ]


def _bounds(usage: Usage, misses: Misses) -> list[Figure]:
    note = "No plan in which all cars leave and no train is held has less dwell. "
    bounds = (
        ("first_bound", "Bound by timetable", first_bound, "It puts each car on its first train."),
        ("second_bound", "Bound by train length", second_bound, "It also respects train lengths."),
    )
    return [
        Figure(key, label, round(value, 7), "h", note + how)
        for key, label, bound, how in bounds
        if (value := bound(usage.yard, misses.first)) is not None
    ]
