"""Intervals on tracks that never overlap, and the one move that keeps them so."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(eq=False)
class Stay:
    """A train, or trains locked to follow each other, as one interval of moments on one track."""

    trains: list[int]
    start: int
    end: int
    tracks: list[int]
    """The tracks that it may use, shortest first."""
    home: int | None
    track: int = -1
    penalty: dict[int, int] = field(default_factory=dict)
    """By track: 0 where it may stand, and elsewhere the higher the longer it has stood there."""


class Swap(NamedTuple):
    """All that stands on two tracks between two moments at which both are free."""

    one: int
    other: int
    start: int
    end: int
    from_one: list[Stay]
    from_other: list[Stay]

    def added_penalty(self) -> int:
        one, other, added = self.one, self.other, 0
        for stay in self.from_one:
            added += stay.penalty[other] - stay.penalty[one]
        for stay in self.from_other:
            added += stay.penalty[one] - stay.penalty[other]
        return added

    def added_away(self) -> int:
        """Count how many more trains the swap leaves off their home tracks."""
        return sum(
            len(stay.trains) * (1 if stay.track == stay.home else -1)
            for stay in (*self.from_one, *self.from_other)
            if stay.home in (self.one, self.other)
        )


class Bowl:
    def __init__(self, tracks: Iterable[int]) -> None:
        self.rows: dict[int, list[Stay]] = {track: [] for track in tracks}
        self._starts: dict[int, list[int]] = {track: [] for track in self.rows}
        self._spanned = dict.fromkeys(self.rows, 0)
        """Bit n is set if a stay on the track covers both moment n − 1 and moment n."""

    def is_free_from(self, track: int, moment: int) -> bool:
        return not self.rows[track] or self.rows[track][-1].end <= moment

    def append(self, stay: Stay, track: int) -> None:
        stay.track = track
        self.rows[track].append(stay)
        self._starts[track].append(stay.start)
        self._spanned[track] |= (1 << stay.end) - (2 << stay.start)

    def swap_at(self, one: int, other: int, moment: int) -> Swap:
        """Return the smallest swap between two tracks that includes this moment."""
        spanned = self._spanned[one] | self._spanned[other]
        start = (~spanned & ((2 << moment) - 1)).bit_length() - 1
        later = spanned >> (moment + 1)
        end = moment + ((later + 1) & ~later).bit_length()
        from_one = self.rows[one][self._between(one, start, end)]
        return Swap(
            one, other, start, end, from_one, self.rows[other][self._between(other, start, end)]
        )

    def _between(self, track: int, start: int, end: int) -> slice:
        return slice(bisect_left(self._starts[track], start), bisect_left(self._starts[track], end))

    def apply(self, swap: Swap) -> None:
        differ = self._spanned[swap.one] ^ self._spanned[swap.other]
        differ &= (1 << swap.end) - (1 << swap.start)
        for track, arriving in ((swap.one, swap.from_other), (swap.other, swap.from_one)):
            place = self._between(track, swap.start, swap.end)
            self.rows[track][place] = arriving
            self._starts[track][place] = [stay.start for stay in arriving]
            self._spanned[track] ^= differ
            for stay in arriving:
                stay.track = track
