"""By when a car must be in the bowl for each departure, and what making it is worth."""

from dataclasses import dataclass

import numpy as np

from yardplanner.planning.clock import HOUR
from yardplanner.yards.hump.yard import Floats, Ints, Yard

_LAST_CHANCE = 1000.0
"""The hours that making a block's last departure is worth."""
_SURE = 0.2
"""The part of its wait that a car is still taken to save on a train that looks full."""


@dataclass(frozen=True, eq=False)
class CutOffs:
    yard: Yard
    times: list[list[int]]
    """For each departure and each of its blocks, the start of the block's last pull-out."""
    full: frozenset[int] = frozenset()

    @classmethod
    def plain(cls, yard: Yard, hold: int = 0) -> "CutOffs":
        """With one pull-out for each block, and the last ending at the departure."""
        times = [
            [
                d.time + hold - yard.pull_time * (len(d.blocks) - rank)
                for rank in range(len(d.blocks))
            ]
            for d in yard.departures
        ]
        return cls(yard, times)

    def time(self, departure: int, block: int) -> int:
        return self.times[departure][self.yard.departures[departure].blocks.index(block)]

    def of_block(self, block: int) -> tuple[Ints, Floats]:
        """Return the block's cut-offs, and the hours that a car saves by making each.

        A car that gets on a full train only pushes another to the next, which may be full too.
        """
        service = self.yard.services[block]
        leaves = [self.yard.departures[index].time / HOUR for index in service]
        leaves.append(leaves[-1] + _LAST_CHANCE if leaves else 0)
        marginal = list(leaves)
        for place in reversed(range(len(service))):
            if service[place] in self.full:
                marginal[place] = marginal[place + 1]
        worth = (1 - _SURE) * np.diff(marginal) + _SURE * np.diff(leaves)
        times = np.array([self.time(index, block) for index in service], np.int64)
        return np.maximum.accumulate(times), worth
