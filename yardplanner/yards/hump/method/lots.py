"""Lots: the cars of one block for one departure, as a forecast expects them to come."""

from bisect import bisect_right
from itertools import accumulate, pairwise

import numpy as np

from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.builds import saving
from yardplanner.yards.hump.method.forecast import Forecast
from yardplanner.yards.hump.method.order import STRANDED
from yardplanner.yards.hump.yard import NONE, Yard


class Lots:
    def __init__(self, yard: Yard, locks: Locks, forecast: Forecast) -> None:
        sizes = [len(departure.blocks) for departure in yard.departures]
        self.of_departure = [range(a, b) for a, b in pairwise([0, *accumulate(sizes)])]
        self.departure = [index for index, size in enumerate(sizes) for _ in range(size)]
        self.rank = [rank for size in sizes for rank in range(size)]
        self.of_block: list[list[int]] = [[] for _ in yard.blocks]
        for lot, block in enumerate(b for departure in yard.departures for b in departure.blocks):
            self.of_block[block].append(lot)
        targets, of_car = np.array(forecast.targets, np.int64), np.full(len(yard.cars), NONE)
        for service, lots, cars in zip(
            yard.services, self.of_block, yard.cars_of_block, strict=False
        ):
            cars = cars[targets[cars] != NONE]
            of_car[cars] = np.array(lots, np.int64)[np.searchsorted(service, targets[cars])]
        self.of_car: list[int] = of_car.tolist()
        order = np.lexsort((forecast.ready, of_car))
        spans = list(pairwise(np.searchsorted(of_car[order], range(len(self.rank) + 1)).tolist()))
        times, loads = (
            forecast.ready[order].tolist(),
            [0.0, *yard.cars.length[order].cumsum().tolist()],
        )
        self.times: list[list[int]] = [times[a:b] for a, b in spans]
        self.loads: list[list[float]] = [loads[a : b + 1] for a, b in spans]
        """Running totals: the difference of two is the length of the cars between."""
        self.cut_off = [time for row in forecast.cut_offs(yard).times for time in row]
        self.split_loss = self._split_losses(yard, locks, forecast)
        """The hours that the blocks before a lot lose if it needs one more pull-out."""

    def _split_losses(self, yard: Yard, locks: Locks, forecast: Forecast) -> list[float]:
        late = [
            (len(times) - bisect_right(times, self.cut_off[lot] - yard.pull_time))
            * saving(yard, self.departure[lot], self.rank[lot])
            for lot, times in enumerate(self.times)
        ]
        for car in locks.car_train:
            lot = self.of_car[car]
            if lot != NONE and forecast.ready[car] > self.cut_off[lot] - yard.pull_time:
                late[lot] += STRANDED
        return [sum(late[lots.start : lot]) for lots in self.of_departure for lot in lots]
