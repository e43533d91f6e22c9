"""Some of a yard's trains as arrays: where each may stand, and what that costs.

A plan's move cost is each train's cost with all its containers split, plus a term for each flow
within a slot, which takes back the split and adds the direct move.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.yard import Plan, Spot, Yard

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_TIE = 1e-8
"""The least that a change costs, which only breaks ties."""


def _listed(linked: Flags) -> Ints:
    """Return each row's columns, filled up with the number after the last, and a row of those."""
    count = len(linked)
    lists = np.full((count + 1, max(2, int(linked.sum(axis=1).max(initial=0)))), count)
    for row, flags in enumerate(linked):
        lists[row, : flags.sum()] = np.flatnonzero(flags)
    return lists


class Problem:
    def __init__(
        self, yard: Yard, locks: Locks, trains: Sequence[int], current: Plan, change: float = 0
    ) -> None:
        """The trains are numbered by their place in `trains`."""
        self.yard, self.trains, self.count = yard, list(trains), len(trains)
        self.slots, self.tracks = yard.slots, len(yard.tracks)
        number = {train: index for index, train in enumerate(trains)}
        self.flows = np.zeros((self.count, self.count))
        for train, index in number.items():
            for target, containers in yard.trains[train].sends.items():
                if target in number:
                    self.flows[index, number[target]] = containers
        self._links = np.nonzero(self.flows)
        self.senders, self.receivers = _listed(self.flows.T > 0), _listed(self.flows > 0)
        lift, lower = (
            yard.weights.split * np.array([getattr(t, name) for t in yard.tracks], float)
            for name in ("to_storage", "from_storage")
        )
        self.alone = np.outer(self.flows.sum(axis=1), lift) + np.outer(
            self.flows.sum(axis=0), lower
        )
        """By train and track."""
        direct = np.array([track.to_track for track in yard.tracks], float).reshape(
            self.tracks, self.tracks
        )
        self.together = (yard.weights.direct * direct - lift[:, None] - lower) * (
            1 - np.eye(self.tracks)
        )
        """For one container within a slot, by its two tracks."""
        self.revisit = float(yard.weights.revisit)
        self.is_open = np.array(
            [[not t.is_closed(s) for t in yard.tracks] for s in range(self.slots)], bool
        )
        windows = (range(locks.first_slot(t), yard.trains[t].window.stop) for t in trains)
        self.may_slot = np.array(
            [[s in window for s in range(self.slots)] for window in windows], bool
        ).reshape(self.count, self.slots)
        self.may_track = np.ones((self.count, self.tracks), bool)
        for train, index in number.items():
            for lock in locks.of(train, "slot"):
                self.may_slot[index] &= np.arange(1, self.slots + 1) == lock.value
            for lock in locks.of(train, "track", "not track"):
                self.may_track[index] &= np.array([t.name == lock.value for t in yard.tracks]) == (
                    lock.type == "track"
                )
        self.joined, self.parted = (
            [(number[a], number[b]) for a, b in locks.pairs(type) if a in number and b in number]
            for type in ("with", "not with")
        )
        self.homes = np.array([current.get(train, (-1, -1)) for train in trains], int).reshape(
            -1, 2
        )
        """Each train's current slot and track."""
        self.change = change + _TIE
        """What a train gains by staying there."""

    def alone_in(self, slot: int) -> Floats:
        """As `alone`, with the gain for staying."""
        at_home = (self.homes[:, :1] == slot) & (self.homes[:, 1:] == np.arange(self.tracks))
        costs: Floats = self.alone - self.change * at_home
        return costs

    def allowed(self) -> Flags:
        """By train, slot and track."""
        allowed: Flags = self.may_slot[:, :, None] & self.may_track[:, None] & self.is_open
        return allowed

    def plan(self, spots: Ints) -> Plan:
        """Take each train's slot and track."""
        return {train: Spot(*spot) for train, spot in zip(self.trains, spots.tolist(), strict=True)}

    def spots(self, plan: Plan) -> Ints:
        return np.array([plan[train] for train in self.trains], int).reshape(-1, 2)

    def cost(self, spots: Ints) -> float:
        slots, tracks = spots.T
        source, target = self._links
        within = (slots[source] == slots[target]) * self.together[tracks[source], tracks[target]]
        revisits = len(set(target[slots[source] > slots[target]].tolist()))
        trains = np.arange(self.count)
        moves = (
            self.alone[trains, tracks].sum()
            - self.change * (spots == self.homes).all(axis=1).sum()
            + self.flows[source, target] @ within
        )
        return float(moves + self.revisit * revisits)
