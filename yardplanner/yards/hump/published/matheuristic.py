"""The published matheuristic: a rolling model for the hump order, and one for the pull-outs."""

from bisect import bisect_left
from collections import defaultdict
from itertools import combinations
from typing import Any, NamedTuple

from yardplanner.planning.clock import DAY, HOUR, MINUTE
from yardplanner.solving.job import Job
from yardplanner.solving.mip import minimise
from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    NonNegativeReals,
    Objective,
    Var,
    quicksum,
)
from yardplanner.yards.hump.method.order import car_step, hold_times
from yardplanner.yards.hump.published.bowl import Bowl
from yardplanner.yards.hump.published.greedy import build_greedily
from yardplanner.yards.hump.yard import NEVER, Yard

_HORIZON, _OVERLAP = 7, 2
_EVERY = HOUR
_GRID = 10 * MINUTE
_SECONDS_FOR_EACH = 2.0


def hump_order(yard: Yard, trains: list[int], job: Job) -> list[int]:
    order, free, holds = list(trains), -NEVER, hold_times(yard)
    for first in range(0, len(order), _HORIZON - _OVERLAP):
        order[first : first + _HORIZON] = _sequence(
            yard, order[first : first + _HORIZON], free, job
        )
        for train in order[first : first + _HORIZON - _OVERLAP]:
            free = max(free, yard.inbound[train].arrival) + holds[train]
    return order


def _sequence(yard: Yard, trains: list[int], free: int, job: Job) -> list[int]:
    """Least total departure day. Train lengths are left out, so a block's cars are alike."""
    if len(trains) < 2 or job.over:
        return trains
    holds, zero = hold_times(yard), min(yard.inbound[train].arrival for train in trains)
    earliest = {train: max(free, yard.inbound[train].arrival) - zero for train in trains}
    big = max(earliest.values()) + sum(holds[train] for train in trains)
    model = ConcreteModel("sequence")
    model.start = Var(trains, bounds=lambda _, train: (earliest[train], big))
    model.before = Var(list(combinations(trains, 2)), domain=Binary)
    risks = _cars_at_risk(yard, trains, zero, big)
    model.misses = Var(list(risks), domain=Binary)
    model.rules = ConstraintList()
    for (one, other), before in model.before.items():
        model.rules.add(
            model.start[other] >= model.start[one] + holds[one] - 2 * big * (1 - before)
        )
        model.rules.add(model.start[one] >= model.start[other] + holds[other] - 2 * big * before)
    for (train, latest), misses in model.misses.items():
        model.rules.add(model.start[train] <= latest + (big - latest) * misses)
    days = quicksum(risks[key] * model.misses[key] for key in risks)
    model.goal = Objective(expr=days + quicksum(model.start.values()) / (10 * DAY))
    if not minimise(model, job.part_of(_SECONDS_FOR_EACH)).solved:
        return trains
    return sorted(trains, key=lambda train: model.start[train].value)


def _cars_at_risk(
    yard: Yard, trains: list[int], zero: int, big: int
) -> dict[tuple[int, int], float]:
    risks: dict[tuple[int, int], float] = defaultdict(float)
    for train in trains:
        for place, car in enumerate(yard.inbound[train].cars, start=1):
            lead = place * car_step(yard) + yard.pull_time
            times = yard.departure_times[yard.services[yard.cars.block[car]]].tolist()
            first = bisect_left(times, yard.inbound[train].arrival + lead)
            if first + 1 < len(times) and (latest := times[first] - lead - zero) < big:
                step = max(latest // (5 * MINUTE) * 5 * MINUTE, yard.inbound[train].arrival - zero)
                risks[train, step] += (times[first + 1] - times[first]) / DAY
    return risks


class Candidate(NamedTuple):
    track: int
    departure: int
    rank: int
    time: int
    length: float


def build_by_model(bowl: Bowl, job: Job) -> None:
    """Every hour, choose the pull-outs that take the most, and carry out those of that hour."""
    yard, clock = bowl.yard, bowl.yard.start
    times = yard.departure_times.tolist()
    while (
        not bowl.is_done
        and not job.over
        and (first := bisect_left(times, clock)) < len(yard.departures)
    ):
        clock = max(clock, times[first] - yard.window)
        bowl.hump_until(clock + yard.window)
        chosen = _choose(bowl, _candidates(bowl, clock), job)
        for pull in sorted(chosen, key=lambda pull: pull.time):
            if pull.time < clock + _EVERY and bowl.engines.earliest(pull.time) == pull.time:
                bowl.pull(pull.track, pull.departure, pull.time)
        clock += _EVERY
    for departure in range(len(yard.departures)):
        bowl.train_free[departure] = max(bowl.train_free[departure], clock)
    build_greedily(bowl, bisect_left(times, clock))


def _candidates(bowl: Bowl, clock: int) -> list[Candidate]:
    yard, found = bowl.yard, []
    for track, block in enumerate(bowl.block):
        service = yard.services[block] if bowl.waiting[track] else []
        index = next(
            (d for d in service if yard.departures[d].time - yard.pull_time >= clock), None
        )
        if index is None or yard.departures[index].time > clock + yard.window:
            continue
        departure = yard.departures[index]
        rank, earliest = (
            departure.blocks.index(block),
            max(clock, bowl.track_free[track], bowl.train_free[index]),
        )
        for time in (
            range(departure.time - yard.pull_time, earliest - 1, -_GRID)
            if rank >= bowl.train_rank[index]
            else ()
        ):
            if length := float(yard.cars.length[bowl.pullable(track, time)].sum()):
                found.append(Candidate(track, index, rank, time, length))
    return found


def _choose(bowl: Bowl, candidates: list[Candidate], job: Job) -> list[Candidate]:
    if not candidates:
        return []
    yard, model = bowl.yard, ConcreteModel("pull-outs")
    tracks = {pull.track: pull.departure for pull in candidates}
    model.chosen = Var(range(len(candidates)), domain=Binary)
    model.length = Var(list(tracks), domain=NonNegativeReals)
    model.rules = ConstraintList()
    pulls: list[tuple[Candidate, Any]] = list(zip(candidates, model.chosen.values(), strict=True))
    for track in tracks:
        model.rules.add(quicksum(x for pull, x in pulls if pull.track == track) <= 1)
        model.rules.add(
            model.length[track] <= quicksum(p.length * x for p, x in pulls if p.track == track)
        )
    for departure in set(tracks.values()):
        model.rules.add(
            quicksum(model.length[t] for t in tracks if tracks[t] == departure)
            <= bowl.train_room[departure]
        )
        _keep_order(
            model, [(pull, x) for pull, x in pulls if pull.departure == departure], yard.pull_time
        )
    for time in {pull.time for pull in candidates}:
        busy = sum(time - yard.pull_time < start <= time for start in bowl.engines.starts[-50:])
        running = [x for pull, x in pulls if time - yard.pull_time < pull.time <= time]
        model.rules.add(quicksum(running) <= max(0, yard.engines - busy))
    # Among equals the later, which may yet get more cars; but the earlier if the hump waits.
    first = min(pull.time for pull in candidates)
    lateness = quicksum((pull.time - first) / DAY * x for pull, x in pulls)
    model.goal = Objective(
        expr=-quicksum(model.length.values()) + lateness * (1 if bowl.is_paused else -1)
    )
    solved = minimise(model, job.part_of(_SECONDS_FOR_EACH)).solved
    return [pull for pull, x in pulls if solved and x.value]


def _keep_order(model: Any, pulls: list[tuple[Candidate, Any]], pull_time: int) -> None:
    """One pull-out at a time for a train, and none before that of an earlier block."""
    ranks = {pull.track: pull.rank for pull, _ in pulls}
    for time in {pull.time for pull, _ in pulls}:
        model.rules.add(
            quicksum(x for pull, x in pulls if time - pull_time < pull.time <= time) <= 1
        )
        for early, late in ((a, b) for a in ranks for b in ranks if ranks[a] < ranks[b]):
            wrong = [
                x
                for p, x in pulls
                if (p.track == early and p.time >= time) or (p.track == late and p.time <= time)
            ]
            if len(wrong) > 1:
                model.rules.add(quicksum(wrong) <= 1)
