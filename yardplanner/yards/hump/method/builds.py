"""How one departure is built: its delay, and how many pull-outs each of its blocks gets."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate

from yardplanner.planning.clock import HOUR
from yardplanner.yards.hump.method.engines import Engines
from yardplanner.yards.hump.method.order import STRANDED
from yardplanner.yards.hump.yard import Yard


@dataclass(frozen=True)
class Build:
    delay: int
    pulls: tuple[tuple[int, ...], ...]
    """The starts of each block's pull-outs."""
    displaced: bool = False
    """Whether a pull-out is earlier than it need be, for want of an engine."""

    def book(self, engines: Engines) -> None:
        for pulls in self.pulls:
            for start in pulls:
                engines.book(start)


def saving(yard: Yard, index: int, rank: int) -> float:
    """Return the hours that a car saves by making this departure rather than its block's next."""
    service = yard.services[yard.departures[index].blocks[rank]]
    place = bisect_right(service, index)
    if place == len(service):
        return STRANDED
    return max(0.1, (yard.departures[service[place]].time - yard.departures[index].time) / HOUR)


class Need:
    """The cars of one block that wait for a departure, by how late the last pull-out is."""

    def __init__(
        self,
        yard: Yard,
        index: int,
        rank: int,
        times: list[int],
        lengths: list[float],
        musts: list[int],
        per_pull: float,
    ) -> None:
        """The times are in order; `musts` are those of the cars that are locked to it."""
        self._times, self._musts, self._per_pull = times, musts, per_pull
        self._loads = [0.0, *accumulate(lengths)]
        self._saving = saving(yard, index, rank)

    def by(self, time: int, delay: int) -> tuple[float, float, int]:
        """Return the hours saved by taking the cars in by then, their length, and the pull-outs."""
        count = bisect_right(self._times, time)
        worth = count * (self._saving - delay / HOUR) + STRANDED * bisect_right(self._musts, time)
        return worth, self._loads[count], min(count, math.ceil(self._loads[count] / self._per_pull))


def best_counts(yard: Yard, index: int, needs: list[Need], delay: int) -> tuple[float, list[int]]:
    """Choose each block's pull-outs, last block first: one left out makes time for those before."""
    departure = yard.departures[index]
    end = departure.time + delay
    slots = (end - max(yard.start, departure.time - yard.window)) // yard.pull_time
    best: dict[int, tuple[float, float, list[int]]] = {0: (0.0, 0.0, [])}
    for need in reversed(needs):
        following: dict[int, tuple[float, float, list[int]]] = {}
        for used, (gain, length, counts) in best.items():
            worth, load, most = need.by(end - (used + 1) * yard.pull_time, delay)
            for count in dict.fromkeys((max(0, min(most, slots - used)), 0)):
                share = count / most if most else 0
                entry = (gain + share * worth, length + share * load, [count, *counts])
                if used + count not in following or entry[0] > following[used + count][0]:
                    following[used + count] = entry
        best = following
    # What does not fit gains nothing.
    gains = (
        (gain * min(1, departure.max_length / (load or 1)), c) for gain, load, c in best.values()
    )
    return max(gains, key=lambda entry: entry[0])


def latest_build(yard: Yard, index: int, delay: int, counts: list[int], engines: Engines) -> Build:
    departure = yard.departures[index]
    opens = max(yard.start, departure.time - yard.window)
    start, pulls = departure.time + delay, []
    for count in reversed(counts):
        starts = [start := engines.latest(start - yard.pull_time) for _ in range(count)]
        pulls.append(tuple(time for time in reversed(starts) if time >= opens))
    return Build(
        delay, tuple(reversed(pulls)), start < departure.time + delay - sum(counts) * yard.pull_time
    )
