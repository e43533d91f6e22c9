"""The pull-outs and lines that a plan's rows add up to."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yardplanner.yards.hump.method.order import car_step
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, Floats, Ints, Yard


def group_starts(*keys: Ints) -> Ints:
    """Return where each run of equal keys begins."""
    differs = np.ones(len(keys[0]), bool)
    differs[1:] = np.any([key[1:] != key[:-1] for key in keys], axis=0)
    return np.flatnonzero(differs)


def running_level(starts: Ints, ends: Ints, amounts: Floats) -> tuple[Ints, Floats]:
    """Return each time at which something starts or ends, and the total from then on."""
    times, index = np.unique(np.concatenate([starts, ends]), return_inverse=True)
    levels = np.bincount(index, np.concatenate([amounts, -amounts]), len(times)).cumsum()
    return times[times != NEVER], levels[times != NEVER]


@dataclass(frozen=True, eq=False)
class Usage:
    yard: Yard
    plan: Plan

    @cached_property
    def in_bowl(self) -> Ints:
        """The cars that reach a track, by track and from its front."""
        plan = self.plan
        cars = np.flatnonzero((plan.track != NONE) & (plan.humped != NEVER))
        return cars[np.lexsort((plan.humped[cars], plan.track[cars]))]

    @cached_property
    def by_track(self) -> list[Ints]:
        edges = np.searchsorted(self.plan.track[self.in_bowl], range(1, len(self.yard.tracks)))
        return np.split(self.in_bowl, edges)[: len(self.yard.tracks)]

    @cached_property
    def leaving(self) -> Ints:
        """The cars that are pulled, by departure and in the order in which they stand in it."""
        plan, cars = self.plan, self.in_bowl
        pulled: Ints = cars[(plan.pulled[cars] != NEVER) & (plan.departure[cars] != NONE)]
        keys = (plan.track[pulled], plan.pulled[pulled], plan.departure[pulled])
        ordered: Ints = pulled[np.lexsort(keys)]
        return ordered

    @cached_property
    def by_departure(self) -> list[Ints]:
        edges = np.searchsorted(
            self.plan.departure[self.leaving], range(1, len(self.yard.departures))
        )
        return np.split(self.leaving, edges)[: len(self.yard.departures)]

    @cached_property
    def loads(self) -> Floats:
        cars = self.leaving
        return np.bincount(
            self.plan.departure[cars], self.yard.cars.length[cars], len(self.yard.departures)
        ).astype(float)

    @cached_property
    def pull_outs(self) -> list[Ints]:
        """The cars of each pull-out, earliest first."""
        plan, cars = self.plan, self.leaving
        starts = group_starts(plan.departure[cars], plan.pulled[cars], plan.track[cars])
        return sorted(np.split(cars, starts)[1:], key=lambda group: plan.pulled[group[0]])

    @cached_property
    def engines(self) -> list[int]:
        """The engine of each pull-out, from 0: the first that is free."""
        free: list[int] = []
        found = []
        for start in (int(self.plan.pulled[cars[0]]) for cars in self.pull_outs):
            found.append(next((i for i, time in enumerate(free) if time <= start), len(free)))
            free[found[-1] : found[-1] + 1] = [start + self.yard.pull_time]
        return found

    @cached_property
    def cuts(self) -> list[Ints]:
        """Each run of cars of one block that stand together and are pulled together."""
        plan, cars = self.plan, self.in_bowl
        return np.split(
            cars, group_starts(plan.track[cars], self.yard.cars.block[cars], plan.pulled[cars])
        )[1:]

    @cached_property
    def line_counts(self) -> tuple[Ints, Floats]:
        """A car starts a line unless the one ahead is of its block and still there."""
        plan, cars = self.plan, self.in_bowl
        begins = np.zeros(len(cars), bool)
        begins[group_starts(plan.track[cars], self.yard.cars.block[cars])] = True
        begins[1:] |= plan.pulled[cars[:-1]] <= plan.humped[cars[1:]]
        starts = np.flatnonzero(begins)
        ends = np.maximum.reduceat(plan.pulled[cars], starts) if len(cars) else starts
        return running_level(plan.humped[cars[starts]], ends, np.ones(len(starts)))

    def fill(self, cars: Ints) -> tuple[Ints, Floats]:
        return running_level(
            self.plan.humped[cars], self.plan.pulled[cars], self.yard.cars.length[cars]
        )

    @cached_property
    def pauses(self) -> list[tuple[int, int, int]]:
        """Each stop in the middle of a train: the car that waits, and from when until when."""
        trains, humped = self.yard.cars.inbound, self.plan.humped
        within = (trains[1:] == trains[:-1]) & (trains[1:] != NONE) & (humped[1:] != NEVER)
        due = humped[:-1] + car_step(self.yard)
        return [
            (ahead + 1, int(due[ahead]), int(humped[ahead + 1]))
            for ahead in np.flatnonzero(within & (humped[1:] > due)).tolist()
        ]

    @cached_property
    def hump_order(self) -> list[tuple[int, int, int]]:
        """Each train that is humped, with the times of its first and last car, earliest first."""
        spans = []
        for index, train in enumerate(self.yard.inbound):
            times = self.plan.humped[train.cars.start : train.cars.stop]
            if len(times := times[times != NEVER]):
                spans.append((index, int(times.min()), int(times.max())))
        return sorted(spans, key=lambda span: span[1])
