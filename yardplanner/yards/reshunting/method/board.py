"""Some of a problem's inbound trains as arrays, and what they tell of a state of the sweep.

A temporary train that a lock calls for is an extra job, which brings its locked groups, and an
extra outbound train, which its feeders bring them to.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.random import default_rng

from yardplanner.yards.reshunting.method.problem import DIRECT, FIRST, NEVER, Problem
from yardplanner.yards.reshunting.method.states import IDLE, PULLED, Flags, Ints, States
from yardplanner.yards.reshunting.usage import Usage

NO_LEADER = -2
_LONG = 4000
"""Jobs times outbound trains, from which it pays to leave out what all states share."""


class Board:
    def __init__(self, problem: Problem, jobs: Sequence[int], floors: Mapping[int, int]) -> None:
        """`floors` has, for some numbers, the least cost of the first so many jobs alone."""
        self.problem, self.yard, self.jobs, self.count = problem, problem.yard, jobs, len(jobs)
        yard, extra, trains = (
            problem.yard,
            problem.called_for,
            [problem.yard.inbound[j] for j in jobs],
        )
        self.weight = problem.weight
        self.arrivals = np.array([*(train.arrival for train in trains), NEVER])
        self.durations = np.array([train.duration for train in trains])
        self.earliest = np.array([problem.earliest[job] for job in jobs])
        self.latest = np.array([min(problem.last_start(job), problem.horizon) for job in jobs])
        self.departures = np.array(
            [*(train.departure for train in yard.outbound), *[-NEVER] * extra]
        )
        self.dues = np.array([*(train.due for train in yard.outbound), *[-NEVER] * extra])
        self.cars = np.zeros((self.count + extra, len(self.dues)), np.float32)
        """By job and outbound train. A locked group counts as too many cars to divert."""
        self.locked: list[list[int]] = [[] for _ in range(extra)]
        for row, train in enumerate(trains):
            for group in train.groups:
                self._book(row, group)
        every = [*jobs, *range(problem.inbound, problem.inbound + extra)]
        column = {job: index for index, job in enumerate(every)} | {FIRST: FIRST}
        leaders = (problem.leaders.get(job, NO_LEADER) for job in every)
        self.leaders = np.array([*(column.get(leader, NO_LEADER) for leader in leaders), NO_LEADER])
        stays = list(
            zip(self.arrivals.tolist(), (self.latest + self.durations).tolist(), strict=False)
        )
        use = Usage([*stays, *problem.entry_taken])
        self.is_harmless = np.array(
            [use.most(*s) < len(yard.entry) and not problem.leaders for s in stays]
        )
        """Whether a job can wait as long as it likes without crowding the entry tracks."""
        self._counts, self._floors = np.array([0, *floors]), np.array([0, *floors.values()])
        self._first_cars = np.array([self.cars[:count].sum(axis=0) for count in self._counts]).T
        self._keys = default_rng(0).integers(1, 2**40, sum(self.cars.shape)).astype(float)
        sizes = [group.cars for group in yard.groups] or [1]
        self.least_load, self.usual_load = min(sizes), sum(sizes) / len(sizes)

    def _book(self, row: int, group: int) -> None:
        route, booking = self.problem.routes.get(group), self.yard.groups[group]
        cars = booking.cars + (route is not None) * self.yard.temporary_size
        if route is not None and route != DIRECT:
            self.locked[route].append(group)
            self.cars[row, len(self.yard.outbound) + route] += cars
            row = self.count + route
        self.cars[row, booking.outbound] += cars

    def first_states(self) -> States:
        jobs, trains = self.cars.shape
        cost = sum(self.weight * self.yard.cars(groups) + 1 for groups in self.locked)
        values = np.array([[NEVER, cost, IDLE, 0, 0, 0, 0, jobs, 0]]).T
        return States(np.ones((1, jobs), bool), np.zeros((1, trains), bool), *values)

    def left(self, states: States) -> Ints:
        """By state and outbound train: the cars that come with the jobs not yet placed."""
        if self.cars.size < _LONG:
            return (states.waiting.astype(np.float32) @ self.cars).astype(np.int32)
        # States differ only in the few jobs near their time, however long the plan is.
        always = states.waiting.all(axis=0)
        some = np.flatnonzero(states.waiting.any(axis=0) & ~always)
        fed = np.flatnonzero(self.cars[some].any(axis=0))
        left: Ints = np.tile((always @ self.cars).astype(np.int32), (states.size, 1))
        cars = states.waiting[:, some].astype(np.float32) @ self.cars[np.ix_(some, fed)]
        left[:, fed] += cars.astype(np.int32)
        return left

    def feeds(self, trains: Flags) -> Flags:
        """By state and job: whether it has cars for one of these trains."""
        some = slice(None) if self.cars.size < _LONG else np.flatnonzero(trains.any(axis=0))
        return (trains[:, some].astype(np.float32) @ self.cars[: self.count, some].T) > 0

    def filled_at(self, states: States, room: Ints) -> Ints:
        """Return when the placed jobs first take up so many entry tracks."""
        placed = ~states.waiting[:, : self.count]
        first = int(placed.any(axis=0).argmax())
        counts = placed[:, first:].cumsum(axis=1, dtype=np.int16)
        return np.where(
            room > 0, self.arrivals[first + (counts < room[:, None]).sum(axis=1)], -NEVER
        )

    def entry_room(self, states: States) -> Ints:
        return np.where(states.phase == PULLED, len(self.yard.entry) - 1, len(self.yard.entry))

    def limit(self, states: States) -> Ints:
        """Return by when the next job must end, for the hump and for the entry tracks."""
        return np.minimum(states.time, self.filled_at(states, self.entry_room(states)))

    def waiting_values(self, states: States, starts: Ints) -> Ints:
        """By state and job: its end if it starts so, and less than any time if it is placed."""
        return np.where(states.waiting[:, : self.count], starts + self.durations, -NEVER)

    def least_cost(self, states: States) -> Ints:
        """Add to each cost what the first jobs still need, as far as they are all waiting."""
        is_busy = states.phase != IDLE
        needed = self.weight * self.least_load * (is_busy & (states.load == 0) & (not self.locked))
        if len(self._counts) > 1:
            paid = (states.hidden.astype(np.float32) @ self._first_cars).astype(int)
            lacking = self._floors - self.weight * paid - is_busy[:, None]
            first = np.where(states.waiting.all(axis=1), self.count, states.waiting.argmin(axis=1))
            needed = np.maximum(needed, (lacking * (self._counts <= first[:, None])).max(axis=1))
        costs: Ints = states.cost + needed
        return costs

    def key(self, states: States, *more: Ints) -> Ints:
        keys: Ints = (np.hstack([states.waiting, states.hidden]) @ self._keys).astype(np.int64)
        for part in (self.leaders[states.job], *more):
            keys = keys * 1_000_003 + part
        return keys
