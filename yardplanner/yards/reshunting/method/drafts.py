"""A draft of a plan: the order on the hump and the groups' routes, with no times yet."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from yardplanner.yards.reshunting.method.problem import DIRECT, FIRST, NEVER, Problem
from yardplanner.yards.reshunting.plan import Plan


class Routing:
    """Which groups travel in which temporary train, and what that asks of each job."""

    def __init__(
        self, problem: Problem, via: Mapping[int, int], like: "Routing | None" = None
    ) -> None:
        yard, count = problem.yard, problem.inbound
        self.via = via
        self.carried: list[list[int]] = [[] for _ in problem.temporary]
        for group, number in via.items():
            self.carried[number].append(group)
        self.loads = [yard.cars(groups) for groups in self.carried]
        self.feeders = [{yard.groups[g].inbound for g in groups} for groups in self.carried]
        self.durations = [*(t.duration for t in yard.inbound), *map(yard.humping_time, self.loads)]
        self.latest: list[int] = list(like.latest if like else problem.latest)
        self.opens: list[Sequence[int]] = list(like.opens) if like else [()] * len(problem.names)
        """The trains that each job brings cars to: outbound ones, and after them temporary ones."""
        changed = (
            (g for g, _ in via.items() ^ like.via.items()) if like else range(len(yard.groups))
        )
        jobs = {yard.groups[group].inbound: None for group in changed}
        for job in (*jobs, *range(count, len(problem.names))):
            groups = yard.inbound[job].groups if job < count else self.carried[job - count]
            arriving = [g for g in groups if job >= count or g not in via]
            due = min(map(yard.due, arriving), default=NEVER)
            self.latest[job] = min(problem.latest[job], due - self.durations[job])
            onward = {len(yard.outbound) + via[g] for g in groups if job < count and g in via}
            self.opens[job] = (*{yard.groups[g].outbound for g in arriving}, *onward)


class Draft(NamedTuple):
    order: list[int]
    """Jobs, and pulls: temporary train k is pulled at the token `len(problem.names) + k`."""
    routing: Routing


def first_drafts(problem: Problem) -> Iterator[Draft]:
    """Yield the order of the current plan, that of urgency and that of arrival."""
    if problem.current.roll_ins:
        yield draft_of(problem, problem.current)
    yield new_draft(problem, {}, {})
    yield new_draft(problem, dict(enumerate(problem.earliest[: problem.inbound])), {})


def draft_of(problem: Problem, plan: Plan) -> Draft:
    times = {
        t: time - 0.5 * (t >= len(problem.names)) for t, time in problem.times_of(plan).items()
    }
    numbers = {name: number for number, name in enumerate(problem.temporary)}
    return new_draft(
        problem, times, {g: numbers[name] for g, name in plan.via.items() if name in numbers}
    )


def new_draft(problem: Problem, times: Mapping[int, float], via: Mapping[int, int]) -> Draft:
    """Order the tokens by these times. Those that have none go as late as they can."""
    yard = problem.yard
    routes, loads = {}, [0] * len(problem.temporary)
    for group, number in (*problem.routes.items(), *via.items(), *_seeds(problem, via)):
        booking = yard.groups[group]
        if group in routes or booking.inbound in problem.barred:
            continue
        if number == DIRECT or loads[number] + booking.cars <= yard.temporary_size:
            routes[group] = number
            if number != DIRECT:
                loads[number] += booking.cars
    routing = Routing(problem, {group: k for group, k in routes.items() if k != DIRECT})
    firsts = (problem.inbound, len(problem.names))
    tokens = [
        *problem.jobs,
        *(first + k for k, load in enumerate(routing.loads) if load for first in firsts),
    ]
    late = [*routing.latest, *(problem.pulled.get(k, -NEVER) for k in range(len(loads)))]
    tokens.sort(key=lambda token: times.get(token, late[token]))
    return Draft(in_order(problem, tokens, routing), routing)


def _seeds(problem: Problem, via: Mapping[int, int]) -> Iterator[tuple[int, int]]:
    """Give each temporary train that is called for, but empty, a small group to take."""
    yard, taken = problem.yard, {**via, **problem.routes}
    for number in set(range(problem.called_for)) - set(taken.values()):
        job = problem.inbound + number
        pulled = problem.pulled.get(number, problem.latest[job] - yard.transfer)
        offers = []
        for index, group in enumerate(yard.groups):
            train = yard.inbound[group.inbound]
            there = train.ready + train.duration
            roll_in = max(problem.earliest[job], problem.pulled.get(number, there) + yard.transfer)
            if (
                index not in taken
                and there <= pulled
                and roll_in + yard.humping_time(group.cars) <= yard.due(index)
            ):
                offers.append((group.cars, -there, index))
        if offers:
            taken[min(offers)[2]] = number
            yield min(offers)[2], number


def in_order(problem: Problem, order: list[int], routing: Routing) -> list[int]:
    """Put followers behind their leaders, pulls behind feeders, and roll-ins behind pulls."""
    for job, leader in problem.leaders.items():
        if job in order and (leader == FIRST or leader in order) and leader != job:
            at = 0 if leader == FIRST else order.index(leader) + 1
            if next((t for t in order[at:] if t < len(problem.names)), None) != job:
                order.remove(job)
                order.insert(0 if leader == FIRST else order.index(leader) + 1, job)
    for number, feeders in enumerate(routing.feeders):
        job, pull = problem.inbound + number, len(problem.names) + number
        for token, before in ((pull, feeders), (job, (pull,))) if feeders else ():
            last = max(map(order.index, before))
            if order.index(token) < last:
                order.remove(token)
                order.insert(last, token)
    return order
