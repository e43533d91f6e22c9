"""The hump order: what each inbound train loses by starting later, and a search for a good one."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from yardplanner.planning.clock import HOUR
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.cut_offs import CutOffs
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK, Floats, Ints, Yard

STRANDED = 10_000.0
"""The hours that a car counts for if it never leaves."""
_REACH = 5
_WAITING = 0.002
"""Hours counted for each hour that a car waits for the hump, so that ties go by arrival."""


def car_step(yard: Yard) -> int:
    return math.ceil(yard.car_time)


def hold_times(yard: Yard) -> list[int]:
    """Return how long after each train's first car the next train's may come."""
    return [max(yard.interval, len(train.cars) * car_step(yard)) for train in yard.inbound]


def start_times(yard: Yard, order: Sequence[int], free: int = -NEVER) -> dict[int, int]:
    holds, starts = hold_times(yard), {}
    for train in order:
        starts[train] = max(free, yard.inbound[train].arrival)
        free = starts[train] + holds[train]
    return starts


def hump_times(yard: Yard, starts: dict[int, int]) -> Ints:
    """Return each car's time if humping never pauses. Those in the bowl are there at the start."""
    by_train = np.array(
        [*(starts.get(i, NEVER) for i in range(len(yard.inbound))), yard.start], np.int64
    )
    times = by_train[yard.cars.inbound]
    return np.where(times == NEVER, NEVER, times + (yard.cars.place - 1) * car_step(yard))


def chains(yard: Yard, locks: Locks) -> list[list[int]]:
    """Join the trains that are locked to follow each other, and order the chains by arrival.

    A train that cannot be humped, for its locks or for a car that has no track, is left out.
    """
    humpable = [
        i for i, train in enumerate(yard.inbound) if train.cars and _has_tracks(yard, locks, i)
    ]
    follower: dict[int, int] = {}
    for train in humpable:
        if len(locks.follows.get(train, ())) == 1:
            follower.setdefault(next(iter(locks.follows[train])), train)
    found = []
    for head in (NONE, *(train for train in humpable if not locks.follows.get(train))):
        chain = [head]
        while chain[-1] in follower:
            chain.append(follower[chain[-1]])
        found.append(chain[head == NONE :])
    return [chain for chain in found if chain]


def _has_tracks(yard: Yard, locks: Locks, train: int) -> bool:
    return next(cars_without_track(yard, locks, train), None) is None


def cars_without_track(yard: Yard, locks: Locks, train: int) -> Iterator[int]:
    cars, lengths = yard.inbound[train].cars, yard.cars.length
    open_to_all = max(
        (t.length for i, t in enumerate(yard.tracks) if i not in locks.reserved), default=0
    )
    if not locks.car_track and lengths[cars.start : cars.stop].max(initial=0) <= open_to_all:
        return
    for car in cars:
        locked = list(locks.car_track.get(car, ()))
        if (locked or lengths[car] > open_to_all) and not any(
            yard.tracks[t].length + SLACK >= lengths[car]
            and locks.allows(t, int(yard.cars.block[car]))
            for t in (range(len(yard.tracks)) if not locked else locked if len(locked) == 1 else ())
        ):
            yield car


class Lateness:
    """For each inbound train, the hours of dwell that it adds by starting at some time."""

    def __init__(self, yard: Yard, locks: Locks, cut_offs: CutOffs) -> None:
        self._yard, self.holds = yard, hold_times(yard)
        self._arrivals = [train.arrival for train in yard.inbound]
        self._waiting = [_WAITING * len(train.cars) / HOUR for train in yard.inbound]
        trains, latest, costs = _deadlines(yard, locks, cut_offs)
        order = np.lexsort((latest, trains))
        edges = np.searchsorted(trains[order], range(len(yard.inbound) + 1))
        parts = [order[a:b] for a, b in pairwise(edges)]
        self.deadlines: list[list[int]] = [latest[part].tolist() for part in parts]
        self.totals: list[list[float]] = [[0.0, *costs[part].cumsum().tolist()] for part in parts]

    def of(self, train: int, start: int) -> float:
        missed = self.totals[train][bisect_left(self.deadlines[train], start)]
        return missed + self._waiting[train] * (start - self._arrivals[train])

    def run(self, trains: Sequence[int], free: int) -> tuple[float, int]:
        """Return the cost of humping these in turn, and when the hump is free again."""
        cost = 0.0
        for train in trains:
            start = max(free, self._arrivals[train])
            cost, free = cost + self.of(train, start), start + self.holds[train]
        return cost, free

    def push(self, trains: Sequence[int], first: int, old: int, new: int) -> float:
        """Return what the trains from index `first` add if the hump is free at another time."""
        cost = 0.0
        for train in trains[first:]:
            old, new = max(old, self._arrivals[train]), max(new, self._arrivals[train])
            if old == new:
                break
            cost += self.of(train, new) - self.of(train, old)
            old, new = old + self.holds[train], new + self.holds[train]
        return cost


def _deadlines(yard: Yard, locks: Locks, cut_offs: CutOffs) -> tuple[Ints, Ints, Floats]:
    """For each car's next two connections: its train, that train's latest start, and the worth."""
    cars, parts = yard.cars, []
    lead = cars.place * car_step(yard)
    for block, members in enumerate(yard.cars_of_block):
        members = members[cars.inbound[members] != NONE]
        times, worth = cut_offs.of_block(block)
        first = np.searchsorted(times, cars.arrival[members] + lead[members])
        for place in (first, first + 1):
            some = members[place < len(times)]
            parts.append(
                (
                    cars.inbound[some],
                    times[place[place < len(times)]] - lead[some],
                    worth[place[place < len(times)]],
                )
            )
    for car, trains in locks.car_train.items():
        for departure in (d for d in trains if cars.block[car] in yard.departures[d].blocks):
            latest = cut_offs.time(departure, int(cars.block[car])) - lead[car]
            parts.append((cars.inbound[[car]], np.array([latest]), np.array([STRANDED])))
    nothing = (np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))
    trains_, latest_, costs = (
        np.concatenate(column) for column in zip(nothing, *parts, strict=True)
    )
    return trains_, latest_, costs


def improved(units: list[list[int]], lateness: Lateness, pinned: int) -> list[list[int]]:
    """Move chains a few places up or down while that lowers the cost. The first `pinned` stay."""
    units, index = list(units), pinned
    frees = [-NEVER] * (len(units) + 1)
    for place in range(pinned):
        frees[place + 1] = lateness.run(units[place], frees[place])[1]
    while index < len(units):
        if better := _better_window(units, index, frees[index], lateness):
            units[index : index + len(better)] = better
            index = max(pinned, index - _REACH)
        else:
            frees[index + 1] = lateness.run(units[index], frees[index])[1]
            index += 1
    return units


def _better_window(
    units: list[list[int]], index: int, free: int, lateness: Lateness
) -> list[list[int]]:
    def flat(part: list[list[int]]) -> list[int]:
        return [train for unit in part for train in unit]

    for end in range(index + 2, min(index + _REACH, len(units)) + 1):
        window = units[index:end]
        cost, old = lateness.run(flat(window), free)
        for moved in ([window[-1], *window[:-1]], [*window[1:], window[0]])[: end - index - 1]:
            new_cost, new = lateness.run(flat(moved), free)
            if new_cost < cost - 1e-3 or new < old:
                later = flat(units[end : end + 60]) if new != old else []
                if new_cost + lateness.push(later, 0, old, new) < cost - 1e-3:
                    return moved
    return []
