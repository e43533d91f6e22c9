"""How many of a set of tracks are in use over time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby
from typing import NamedTuple

from yardplanner.yards.reshunting.yard import Span


class Overflow(NamedTuple):
    start: int
    end: int
    most: int
    """How many too many at worst."""
    worst_at: int
    seconds: int
    """Summed over the tracks that are lacking."""


class Usage:
    def __init__(self, spans: Iterable[Span] = ()) -> None:
        changes: dict[int, int] = {}
        for start, end in spans:
            if start < end:
                changes[start] = changes.get(start, 0) + 1
                changes[end] = changes.get(end, 0) - 1
        self.times = sorted(changes)
        self.levels = list(accumulate(changes[time] for time in self.times))

    @property
    def peak(self) -> int:
        return max(self.levels, default=0)

    @property
    def steps(self) -> tuple[tuple[float, float], ...]:
        return tuple(zip(self.times, self.levels, strict=True))

    def _cut(self, time: int) -> int:
        index = bisect_left(self.times, time)
        if index == len(self.times) or self.times[index] != time:
            self.times.insert(index, time)
            self.levels.insert(index, self.levels[index - 1] if index else 0)
        return index

    def add(self, start: int, end: int, amount: int = 1) -> None:
        if start < end:
            for index in range(self._cut(start), self._cut(end)):
                self.levels[index] += amount

    def most(self, start: int, end: int) -> int:
        first, last = bisect_right(self.times, start) - 1, bisect_left(self.times, end)
        return max(self.levels[max(first, 0) : last], default=0) if start < end else 0

    def overflows(self, room: int) -> Iterator[Overflow]:
        pieces = zip(self.times, self.times[1:], self.levels, strict=False)
        for is_over, run in groupby(pieces, key=lambda piece: piece[2] > room):
            if is_over:
                found = list(run)
                worst_at, _, most = max(found, key=lambda piece: piece[2])
                seconds = sum((end - start) * (level - room) for start, end, level in found)
                yield Overflow(found[0][0], found[-1][1], most - room, worst_at, seconds)
