"""The states of the backward sweep, as arrays with a row for each."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

IDLE, PULLED, IN_BOWL = 0, 1, 2
"""Where the temporary train is. Backwards, it is first pulled, and before that in the bowl."""


class States(NamedTuple):
    waiting: Flags
    """By job: whether it is still to be placed, earlier than all that are."""
    hidden: Flags
    """By outbound train: whether all its cars in the waiting jobs are diverted."""
    time: Ints
    """By when the next job must end."""
    cost: Ints
    phase: Ints
    number: Ints
    """Of the temporary train."""
    humped: Ints
    """When its humping ends."""
    load: Ints
    grade: Ints
    """Its class of load, which sets its time on the hump."""
    job: Ints
    """The one placed last."""
    parent: Ints

    @property
    def size(self) -> int:
        return len(self.time)

    def only(self, kept: Ints | Flags) -> "States":
        rows = np.flatnonzero(kept) if kept.dtype == bool else kept
        return States._make([np.take(part, rows, axis=0) for part in self])

    def joined(self, *others: "States") -> "States":
        return States._make(map(np.concatenate, zip(self, *others, strict=True)))

    def in_phase(self, phase: int) -> "States":
        return self._replace(phase=np.full(self.size, phase))


def undominated(keys: Ints, costs: Ints, times: Ints) -> Ints:
    """Of the states with one key, return those that no other matches in both cost and time."""
    order = np.lexsort((-times, costs, keys))
    group = np.cumsum(np.diff(keys[order], prepend=keys[order][:1]) != 0)
    reach = group * (len(keys) + 1) + np.searchsorted(np.sort(times), times[order])
    return order[np.diff(np.maximum.accumulate(reach), prepend=-1) > 0]


def most_promising(costs: Ints, burdens: Ints, scale: float) -> Ints:
    """Order states so that each cost has its turn, a low one more often, least burden first."""
    order = np.lexsort((burdens, costs))
    ranked = costs[order]
    place = np.arange(len(order)) - np.searchsorted(ranked, ranked)
    return order[np.argsort(np.log(place + 1) + (ranked - ranked[0]) / scale, kind="stable")]
