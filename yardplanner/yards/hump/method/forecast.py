"""Which departure each car should make, worked out as if the bowl had room for everything."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from yardplanner.planning.clock import MINUTE
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.builds import Build, Need, best_counts, latest_build
from yardplanner.yards.hump.method.cut_offs import CutOffs
from yardplanner.yards.hump.method.engines import Engines
from yardplanner.yards.hump.method.order import car_step
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK, Ints, Yard

DELAY_STEP = 5 * MINUTE


@dataclass(frozen=True)
class Outlook:
    """What a forecast assumes. The bolder it is, the more tracks it takes to live up to it."""

    track_share: float = 0.97
    """A block needs one pull-out for each such share of the longest track."""
    sorting: int = NEVER
    """From a full train the longest cars are left, among those that come this near its end."""
    leaves_twice: bool = True
    """Whether a car that one full train left may be left by the next."""
    builds: Mapping[int, Build] = field(default_factory=dict)
    """Builds that a model has chosen."""


@dataclass(frozen=True)
class Forecast:
    ready: Ints
    """When each car is expected to be in the bowl."""
    targets: list[int]
    builds: list[Build]
    full: frozenset[int] = frozenset()
    needs: Mapping[int, list[Need]] = field(default_factory=dict)

    def cut_offs(self, yard: Yard) -> CutOffs:
        times = []
        for departure, build in zip(yard.departures, self.builds, strict=True):
            later, row = departure.time + build.delay, []
            for pulls in reversed(build.pulls):
                row.append(pulls[-1] if pulls else later - yard.pull_time)
                later = pulls[0] if pulls else later
            times.append(row[::-1])
        return CutOffs(yard, times, self.full)

    def rank(self, yard: Yard) -> tuple[int, float]:
        """The rank of a plan that would come true to the letter."""
        targets = np.array(self.targets, np.int64)
        actual = yard.departure_times + np.array([*(build.delay for build in self.builds), 0])
        dwell = (actual[targets] - yard.cars.arrival)[targets != NONE]
        return int((yard.is_served & (targets == NONE)).sum()), float(dwell.mean()) if len(
            dwell
        ) else 0.0


class Forecaster:
    def __init__(self, yard: Yard, locks: Locks, humped: Ints, outlook: Outlook) -> None:
        self._yard, self._locks, self._outlook = yard, locks, outlook
        self._ready = humped + car_step(yard)
        self._lengths: list[float] = yard.cars.length.tolist()
        self._times: list[int] = self._ready.tolist()
        self._targets = [NONE] * len(yard.cars)
        self._engines = Engines(yard.engines, yard.pull_time)
        self._coming = [
            m[np.argsort(self._ready[m], kind="stable")].tolist() for m in yard.cars_of_block
        ]
        self._coming_times = [[self._times[car] for car in cars] for cars in self._coming]
        self._taken = [0] * len(self._coming)
        self._left: list[list[int]] = [[] for _ in self._coming]
        """The cars that earlier departures left behind, earliest first."""
        self._needs: dict[int, list[Need]] = {}

    def run(self) -> Forecast:
        for build in self._outlook.builds.values():
            build.book(self._engines)
        builds, full = [], set()
        for index in range(len(self._yard.departures)):
            builds.append(self._outlook.builds.get(index) or self._build(index))
            if not self._load(index, builds[-1]):
                full.add(index)
        return Forecast(self._ready, self._targets, builds, frozenset(full), self._needs)

    def _waiting(self, index: int, block: int, time: int) -> list[int]:
        """Return the block's cars that are in by then, and are not locked to another departure."""
        cars = [car for car in self._left[block] if self._times[car] <= time]
        cars += self._coming[block][
            self._taken[block] : bisect_right(self._coming_times[block], time)
        ]
        locked = self._locks.car_train
        return (
            [car for car in cars if car not in locked or [*locked[car]] == [index]]
            if locked
            else cars
        )

    def _build(self, index: int) -> Build:
        yard, locked = self._yard, self._locks.delay.get(index, {})
        departure, longest = yard.departures[index], max(locked, default=self._yard.max_delay)
        per_pull = self._outlook.track_share * max(
            (track.length for track in yard.tracks), default=1
        )
        needs = self._needs[index] = []
        for rank, block in enumerate(departure.blocks):
            cars = (
                self._waiting(index, block, departure.time + longest - yard.pull_time)
                if len(locked) < 2
                else []
            )
            musts = [self._times[car] for car in cars if car in self._locks.car_train]
            times, lengths = (
                [self._times[car] for car in cars],
                [self._lengths[car] for car in cars],
            )
            needs.append(Need(yard, index, rank, times, lengths, musts, per_pull))
        delays = [longest] if locked else [*range(0, longest, DELAY_STEP), longest]
        (_, counts), delay = max(
            ((best_counts(yard, index, needs, d), d) for d in delays), key=lambda pair: pair[0][0]
        )
        build = latest_build(yard, index, delay, counts, self._engines)
        build.book(self._engines)
        return build

    def _load(self, index: int, build: Build) -> bool:
        """Give the departure its cars; say whether all that could make it fit."""
        departure, cars, favoured = self._yard.departures[index], [], set[int]()
        for block, pulls in zip(departure.blocks, build.pulls, strict=True):
            if pulls:
                favoured.update(() if self._outlook.leaves_twice else self._left[block])
                cars += self._waiting(index, block, pulls[-1])
                end = max(self._taken[block], bisect_right(self._coming_times[block], pulls[-1]))
                self._left[block] += self._coming[block][self._taken[block] : end]
                self._taken[block] = end
        excess = sum([self._lengths[car] for car in cars]) - departure.max_length
        dropped = self._to_leave(cars, favoured, excess) if excess > SLACK else set()
        for car in cars:
            self._targets[car] = NONE if car in dropped else index
        for block in departure.blocks:
            self._left[block] = [car for car in self._left[block] if self._targets[car] == NONE]
        return not dropped

    def _to_leave(self, cars: list[int], favoured: set[int], excess: float) -> set[int]:
        """Leave few cars behind, and late ones, since they need a track of their own meanwhile."""
        times, lengths, locked = self._times, self._lengths, self._locks.car_train
        since = max(times[car] for car in cars) - self._outlook.sorting
        room = sum(lengths[car] for car in cars) - excess

        def claim(car: int) -> tuple[bool, bool, bool, float, int]:
            length = lengths[car] * (times[car] >= since)
            return lengths[car] <= room, car in locked, car in favoured, -length, -times[car]

        dropped: set[int] = set()
        for car in sorted(cars, key=claim):
            if excess <= SLACK:
                break
            dropped.add(car)
            excess -= lengths[car]
        return dropped
