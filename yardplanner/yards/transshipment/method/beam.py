"""A beam search that fills one track of one slot at a time."""

from collections.abc import Callable

import numpy as np

from yardplanner.yards.transshipment.method.problem import Flags, Floats, Ints, Problem

_EMPTY = -1


class Beam:
    def __init__(self, problem: Problem, width: int) -> None:
        self._problem, self._width = problem, width
        may = problem.may_slot
        self._last = problem.slots - 1 - may[:, ::-1].argmax(axis=1)
        self._flows = np.pad(problem.flows, (0, 1))
        # Against its usual cost, or light trains would always seem the best to serve first.
        self._alone = problem.alone - problem.alone.mean(axis=1, keepdims=True)

    def run(self, is_over: Callable[[], bool]) -> Ints | None:
        """Return each train's slot and track; None if every partial plan came to a dead end."""
        problem = self._problem
        slots, tracks = (
            np.full((1, problem.count), _EMPTY),
            np.full((1, problem.count), _EMPTY),
        )
        costs, room = np.zeros(1), problem.is_open.sum(axis=1)
        for slot in range(problem.slots):
            standing = np.full((len(costs), problem.tracks), _EMPTY)
            for track in np.flatnonzero(problem.is_open[slot]).tolist():
                if is_over():
                    return None
                room[slot] -= 1
                every = costs[:, None] + self._steps(slots, standing, slot, track, room)
                kept = np.argsort(every, axis=None, kind="stable")[: self._width]
                row, train = np.divmod(kept[every.flat[kept] < np.inf], problem.count + 1)
                slots, tracks, standing, costs = (
                    slots[row],
                    tracks[row],
                    standing[row],
                    every[row, train],
                )
                real = np.flatnonzero(train < problem.count)
                slots[real, train[real]], tracks[real, train[real]], standing[real, track] = (
                    slot,
                    track,
                    train[real],
                )
            to_come = np.pad(slots == _EMPTY, ((0, 0), (0, 1)))
            senders = problem.senders[standing]
            revisits = to_come[np.arange(len(slots))[:, None, None], senders].any(axis=2)
            costs = costs + problem.revisit * revisits.sum(axis=1)
            for one, other in problem.joined:
                costs[slots[:, one] != slots[:, other]] = np.inf
            if not (costs < np.inf).any():
                return None
        best = int(costs.argmin())
        return (
            None
            if (slots[best] == _EMPTY).any()
            else np.column_stack([slots[best], tracks[best]]).astype(int)
        )

    def _steps(self, slots: Ints, standing: Ints, slot: int, track: int, room: Ints) -> Floats:
        """By partial plan and train, and last for no train: the cost of taking this place."""
        problem, waiting = self._problem, slots == _EMPTY
        costs = np.tile(np.append(self._alone[:, track], 0), (len(slots), 1))
        for other in range(track):
            costs += self._flows[standing[:, other]] * problem.together[other, track]
            costs += self._flows.T[standing[:, other]] * problem.together[track, other]
        fits = np.ones(costs.shape, bool)
        fits[:, :-1] = waiting & problem.may_slot[:, slot] & problem.may_track[:, track]
        for pair in problem.parted:
            for one, other in (pair, pair[::-1]):
                fits[:, one] &= slots[:, other] != slot
        return np.where(fits & self._leaves_room(waiting, slot, room), costs, np.inf)

    def _leaves_room(self, waiting: Flags, slot: int, room: Ints) -> Flags:
        """Once the trains due by some slot need all places until then, one of them must be next."""
        problem = self._problem
        rows, trains = np.nonzero(waiting)
        due = np.bincount(
            rows * problem.slots + self._last[trains], minlength=len(waiting) * problem.slots
        )
        is_tight = (
            due.reshape(len(waiting), -1).cumsum(axis=1)
            > np.where(np.arange(problem.slots) >= slot, room, 0).cumsum()
        )
        first = np.where(is_tight.any(axis=1), is_tight.argmax(axis=1), problem.slots)
        fits: Flags = np.append(self._last, problem.slots) <= first[:, None]
        return fits
