"""The published track choice: one block to a track, and the hump pauses when no track is left."""

from bisect import bisect_right
from collections.abc import Sequence
from random import Random

from yardplanner.yards.hump.method.engines import Engines
from yardplanner.yards.hump.method.order import car_step
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK, Yard


class Bowl:
    """Humping may run ahead of the pull-outs, which take the cars in by their time."""

    def __init__(self, yard: Yard, order: Sequence[int]) -> None:
        self.yard, self.plan, self.step = yard, Plan.empty(yard), car_step(yard)
        self.engines = Engines(yard.engines, yard.pull_time)
        self.waiting: list[list[int]] = [[] for _ in yard.tracks]
        """The cars on each track that no pull-out takes yet."""
        self.block = [NONE] * len(yard.tracks)
        self.track_free = [-NEVER] * len(yard.tracks)
        self.train_free = [max(yard.start, d.time - yard.window) for d in yard.departures]
        self.train_room = [departure.max_length for departure in yard.departures]
        self.train_rank = [0] * len(yard.departures)
        self._cars = [
            car for train in reversed(order) for car in reversed(yard.inbound[train].cars)
        ]
        self._leaving: list[list[tuple[int, float]]] = [[] for _ in yard.tracks]
        self._used = [0.0] * len(yard.tracks)
        self._now = self._next_train = -NEVER
        self._random = Random(0)
        self.is_paused = False

    @property
    def is_done(self) -> bool:
        served = (
            self.yard.services[block]
            for block, cars in zip(self.block, self.waiting, strict=True)
            if cars
        )
        return not self._cars and not any(served)

    def hump_until(self, until: int) -> None:
        cars = self.yard.cars
        while self._cars:
            car = self._cars[-1]
            if is_first := cars.place[car] == 1:
                self._now = max(self._now, int(cars.arrival[car]), self._next_train)
            if self._now > until:
                return
            track = self._choose(int(cars.block[car]), float(cars.length[car]))
            self.is_paused = track == NONE
            if track == NONE:
                frees = [time for leaving in self._leaving for time, _ in leaving]
                if not frees:
                    return
                self._now = min(frees)
                continue
            self._next_train = self._now + self.yard.interval if is_first else self._next_train
            self.plan.humped[car], self.plan.track[car] = self._now, track
            self.waiting[track].append(self._cars.pop())
            self.block[track] = int(cars.block[car])
            self._used[track] += cars.length[car]
            self._now += self.step

    def _choose(self, block: int, length: float) -> int:
        empty = []
        for track, leaving in enumerate(self._leaving):
            while leaving and leaving[0][0] <= self._now:
                self._used[track] -= leaving.pop(0)[1]
            if not (leaving or self.waiting[track]):
                empty.append(track)
            elif (
                self.block[track] == block
                and self._used[track] + length <= self.yard.tracks[track].length + SLACK
            ):
                return track
        if len(self._leaving) - len(empty) >= (self.yard.max_lines or NEVER):
            return NONE
        empty = [track for track in empty if length <= self.yard.tracks[track].length + SLACK]
        return self._random.choice(empty) if empty else NONE

    def pullable(self, track: int, time: int) -> list[int]:
        cars = self.waiting[track]
        return cars[: bisect_right(cars, time - self.step, key=self.plan.humped.__getitem__)]

    def pull(self, track: int, departure: int, time: int) -> None:
        """Pull as many of the track's cars as are in by then and fit the train."""
        taken, length = [], 0.0
        for car in self.pullable(track, time):
            if length + self.yard.cars.length[car] > self.train_room[departure] + SLACK:
                break
            taken.append(car)
            length += self.yard.cars.length[car]
        if not taken:
            return
        self.plan.pulled[taken], self.plan.departure[taken] = time, departure
        del self.waiting[track][: len(taken)]
        self._leaving[track].append((time, length))
        self.engines.book(time)
        self.train_room[departure] -= length
        self.train_rank[departure] = self.yard.departures[departure].blocks.index(self.block[track])
        self.track_free[track] = self.train_free[departure] = time + self.yard.pull_time
