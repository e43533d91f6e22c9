"""Two lower bounds on mean dwell. Both assume that every car leaves, and no train is held."""

import heapq
from collections import Counter, defaultdict

import numpy as np

from yardplanner.planning.clock import HOUR
from yardplanner.yards.hump.yard import NONE, SLACK, Ints, Yard


def first_connections(yard: Yard) -> Ints:
    """Return the first departure that each car could catch with the yard to itself, or NONE."""
    cars = yard.cars
    ready = cars.arrival + cars.place * yard.car_time + yard.pull_time
    first = np.full(len(cars), NONE)
    for service, members in zip(yard.services, yard.cars_of_block, strict=False):
        places = np.searchsorted(yard.departure_times[service], ready[members] - SLACK)
        first[members] = np.array([*service, NONE])[places]
    return first


def best_bound(yard: Yard) -> float | None:
    first = first_connections(yard)
    return second_bound(yard, first) or first_bound(yard, first)


def first_bound(yard: Yard, first: Ints) -> float | None:
    """Put each car on its first connection."""
    served = yard.is_served
    if not served.any() or (first[served] == NONE).any():
        return None
    return float((yard.departure_times[first] - yard.cars.arrival)[served].mean()) / HOUR


def second_bound(yard: Yard, first: Ints) -> float | None:
    """Respect train lengths, with cars divisible and the shortest taken first.

    That is sure to be best only if any two trains take the same blocks, or none in common.
    """
    kinds = {frozenset(departure.blocks) for departure in yard.departures}
    if first_bound(yard, first) is None or sum(map(len, kinds)) > len(frozenset().union(*kinds)):
        return None
    served = yard.is_served
    new = defaultdict(list)
    pairs = zip(first[served].tolist(), yard.cars.length[served].tolist(), strict=True)
    for (index, length), count in Counter(pairs).items():
        new[index].append((length, count))
    waiting: dict[frozenset[int], list[tuple[float, float]]] = {kind: [] for kind in kinds}
    total = 0.0
    for index, departure in enumerate(yard.departures):
        queue = waiting[frozenset(departure.blocks)]
        for entry in new[index]:
            heapq.heappush(queue, entry)
        total += _fill(queue, departure.max_length) * (departure.time - yard.start)
    if any(waiting.values()):
        return None
    return (
        (total - float((yard.cars.arrival[served] - yard.start).sum())) / int(served.sum()) / HOUR
    )


def _fill(queue: list[tuple[float, float]], room: float) -> float:
    taken = 0.0
    while queue and room > SLACK:
        length, count = heapq.heappop(queue)
        part = min(count, room / length)
        taken, room = taken + part, room - part * length
        if part < count - SLACK:
            heapq.heappush(queue, (length, count - part))
    return taken
