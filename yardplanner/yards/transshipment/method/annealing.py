"""The local search: annealing over swaps of two places, with all swaps priced at once.

Each round accepts as many swaps as leave each other's move costs alone, and now and then a round
reorders whole slots. An empty place holds a train with no containers.
"""

import numpy as np
from numpy.random import default_rng

from yardplanner.yards.transshipment.method.problem import Floats, Ints, Problem

_MOST_PLACES = 170
"""In a larger yard, each round takes some of the slots."""
_BARRED = np.float32(1e30)
_REORDER_EVERY = 5
_ORDERS_DRAWN, _ORDERS_PRICED = 200, 24


class Annealing:
    def __init__(self, problem: Problem, spots: Ints, seed: int) -> None:
        self._problem, self._chance = problem, default_rng(seed)
        self._none, tracks = problem.count, problem.tracks
        self._grid = np.full((problem.slots, tracks), self._none)
        self._grid[spots[:, 0], spots[:, 1]] = np.arange(problem.count)
        self._slots = np.append(spots[:, 0], -1)
        self._flows = np.pad(problem.flows, (0, 1)).astype(np.float32)
        self._together = problem.together.astype(np.float32)
        self._alone, self._barred = (
            np.pad(np.where(may, cost, _BARRED), ((0, 1), (0, 0))).astype(np.float32)
            for may, cost in (
                (problem.may_track, problem.alone),
                (problem.may_slot, 0),
            )
        )
        self._homes = np.vstack([problem.homes, [-1, -1]])
        self._homes[self._homes[:, 0] >= problem.slots] = -1
        self._is_priced = problem.change > 1e-6
        self._linked = [
            sum(1 << other for other in {*senders, *receivers} - {self._none})
            for senders, receivers in zip(
                problem.senders.tolist(), problem.receivers.tolist(), strict=True
            )
        ]
        for one, other in (*problem.joined, *problem.parted):
            self._linked[one] |= 1 << other
            self._linked[other] |= 1 << one
        self._layouts = np.unique(problem.is_open, axis=0, return_inverse=True)[1].ravel()
        self._taken = min(problem.slots, max(2, _MOST_PLACES // tracks))
        self.places = self._taken * tracks
        self._within = np.kron(
            np.eye(self._taken, dtype=np.float32), self._together + self._together.T
        )
        self._luck = self._chance.standard_exponential(4 * self.places**2, np.float32)
        self._is_upper = np.triu(np.ones((self.places, self.places), bool), 1)

    def spots(self) -> Ints:
        slots, tracks = np.nonzero(self._grid < self._none)
        return np.column_stack([slots, tracks])[np.argsort(self._grid[slots, tracks])]

    def seconds_a_round(self) -> float:
        """Estimate the time on a usual machine, the same in every run."""
        problem = self._problem
        return 240e-6 + 19e-9 * self.places**2 + 25e-9 * problem.senders.size + 3e-6 * problem.slots

    def usual_change(self) -> float:
        changes = np.abs(self._swap_costs(self._some_slots()))
        possible = changes[(changes > 0) & (changes < _BARRED / 2)]
        return float(np.median(possible)) if len(possible) else 0.0

    def step(self, number: int, heat: float) -> None:
        self._swap(heat)
        if number % _REORDER_EVERY == 0:
            self._note_slots()
            self._reorder(heat)
        self._note_slots()

    def _note_slots(self) -> None:
        self._slots[self._grid] = np.arange(len(self._grid))[:, None]
        self._slots[-1] = -1

    def _some_slots(self) -> Ints:
        if self._taken == self._problem.slots:
            return np.arange(self._taken)
        return np.sort(self._chance.permutation(self._problem.slots)[: self._taken])

    def _swap(self, heat: float) -> None:
        slots, tracks, size = self._some_slots(), self._problem.tracks, self.places**2
        changes, start = self._swap_costs(slots), self._chance.integers(3 * size)
        luck = self._luck[start : start + size].reshape(changes.shape)
        accepted = np.flatnonzero((changes < np.float32(heat) * luck) & self._is_upper)
        drawn = self._chance.permutation(accepted)[: 3 * self.places // 2]
        places, trains = np.array(np.divmod(drawn, self.places)), self._grid[slots].ravel()
        linked, upset, moved, done = self._linked, [0] * len(slots), [False] * self.places, []
        swaps = np.vstack([places, places // tracks, trains[places]]).T.tolist()
        for here, there, first, second, one, other in swaps:
            if moved[here] or moved[there] or one == other:
                continue
            if not (upset[first] | upset[second]) & (1 << one | 1 << other):
                upset[first] |= (touched := linked[one] | linked[other])
                upset[second] |= touched
                moved[here] = moved[there] = True
                done += [here, there]
        trains[done] = trains[np.reshape(done, (-1, 2))[:, ::-1].ravel().astype(int)]
        self._grid[slots] = trains.reshape(-1, tracks)

    def _reorder(self, heat: float) -> None:
        """Let two slots change places, or put one elsewhere. That changes no move."""
        problem, same = self._problem, np.arange(self._problem.slots)
        taken, put = self._chance.integers(problem.slots, size=(2, _ORDERS_DRAWN, 1))
        swapped = np.where(same == put, taken, same)
        shifted = same - ((same > taken) & (same <= put)) + ((same < taken) & (same >= put))
        orders = np.where(
            same == taken, put, np.where(np.arange(_ORDERS_DRAWN)[:, None] % 2, swapped, shifted)
        )
        moving = self._barred[self._grid].sum(axis=1) + _BARRED * (
            self._layouts[:, None] != self._layouts
        )
        if self._is_priced:
            home_slots, home_tracks = self._homes[self._grid].transpose(2, 0, 1)
            rows, tracks = np.nonzero(home_tracks == np.arange(problem.tracks))
            np.subtract.at(moving, (rows, home_slots[rows, tracks]), problem.change)
        orders = np.vstack([same, orders[(taken != put)[:, 0]]])
        costs = moving[same, orders].sum(axis=1, dtype=float)
        fits = np.flatnonzero(costs < _BARRED / 2)[:_ORDERS_PRICED]
        places = np.full((problem.slots + 1, len(fits)), -1, np.int16)
        places[:-1] = orders[fits].T
        revisits = places[self._slots[problem.senders.T]].max(axis=0) > places[self._slots]
        costs = costs[fits] + problem.revisit * revisits.sum(axis=0)
        best = (costs - heat * self._chance.gumbel(size=len(fits))).argmin()
        self._grid[orders[fits[best]]] = self._grid.copy()

    def _swap_costs(self, slots: Ints) -> Floats:
        """By two places of these slots: the change in cost if their trains change places."""
        problem, trains = self._problem, self._grid[slots].ravel()
        flows = self._flows[trains].take(trains, axis=1)
        at = flows.reshape(-1, problem.tracks) @ self._together.T
        at += flows.T.reshape(-1, problem.tracks) @ self._together
        at = at.reshape(self.places, len(slots), problem.tracks)
        at += self._alone[trains][:, None]
        at += self._slot_costs(trains, slots)[:, :, None]
        if self._is_priced:
            rows, columns = np.nonzero(self._homes[trains, :1] == slots)
            at[rows, columns, self._homes[trains[rows], 1]] -= problem.change
        at = at.reshape(flows.shape)
        if not problem.is_open.all():
            at += np.outer(trains < self._none, _BARRED * ~problem.is_open[slots].ravel())
        at -= at.diagonal()[:, None].copy()
        at += flows * self._within
        changes: Floats = at + at.T
        return changes

    def _slot_costs(self, trains: Ints, targets: Ints) -> Floats:
        """By train and slot: the revisits and broken locks, if it alone went there."""
        problem, slots = self._problem, self._slots
        sent = np.sort(slots[problem.senders], axis=1)
        last, second, receivers = sent[:, -1], sent[:, -2], problem.receivers[trains]
        others = np.where(
            last[receivers] == slots[trains, None], second[receivers], last[receivers]
        )
        # The receivers that no other train calls back do revisit, once this one comes after them.
        rows, columns = np.nonzero((others <= slots[receivers]) & (receivers < self._none))
        places = rows * (len(targets) + 1) + np.searchsorted(
            targets, slots[receivers[rows, columns]], "right"
        )
        called = np.bincount(places, minlength=len(trains) * (len(targets) + 1)).reshape(
            len(trains), -1
        )
        revisits = called[:, :-1].cumsum(axis=1) + (last[trains, None] > targets)
        costs = (problem.revisit * revisits).astype(np.float32) + self._barred[trains].take(
            targets, axis=1
        )
        for pairs, is_wanted in ((problem.joined, True), (problem.parted, False)):
            for one, other in (*pairs, *(pair[::-1] for pair in pairs)):
                costs[trains == one] += _BARRED * ((targets == slots[other]) != is_wanted)
        found: Floats = costs
        return found
