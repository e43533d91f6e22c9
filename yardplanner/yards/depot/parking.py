"""The rules of parking for one block or one track: what fits, what crosses, and what it costs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yardplanner.yards.depot.blocks import Block, Spot, Stay
from yardplanner.yards.depot.yard import LEFT, RIGHT, Yard

SLACK = 1e-6
"""Lengths may be fractional, and their sums then miss an exact fit by a rounding error."""


class Parked(NamedTuple):
    block: Block
    stay: Stay
    spot: Spot

    @property
    def place(self) -> int:
        """Sorts the blocks of a track from left to right."""
        return self.block.source + 1 if self.spot.side_in == RIGHT else -self.block.source - 1


class Hindrance(NamedTuple):
    rule: str
    platform: str = ""
    side: int = LEFT
    closure: tuple[int, int] = (0, 0)


class Crossing(NamedTuple):
    leaving: Parked
    in_the_way: Parked


class Excess(NamedTuple):
    entering: Parked
    length: float
    """Of all that is on the track once it has entered."""


def spots_on(yard: Yard, stay: Stay, track: int) -> list[Spot]:
    """Return the ways in and out that the track's open sides offer."""
    sides = yard.tracks[track].sides
    return [
        Spot(track, side_in, side_out)
        for side_in in (sides if stay.stands_on is None else (RIGHT,))
        for side_out in (sides if stay.departure else (side_in,))
    ]


def routes(stay: Stay, spot: Spot) -> Iterator[tuple[str, int]]:
    """Yield the platform and the side of each route that the block runs."""
    if stay.arrival and stay.stands_on is None:
        yield stay.arrival.platform, spot.side_in
    if stay.departure:
        yield stay.departure.platform, spot.side_out


def route_cost(yard: Yard, stay: Stay, spot: Spot) -> float:
    return sum(yard.route_cost(at, spot.track, side) or 0 for at, side in routes(stay, spot))


def track_cost(yard: Yard, stay: Stay, spot: Spot) -> float:
    return yard.tracks[spot.track].cost_per_hour * stay.hours


def hindrances(yard: Yard, stay: Stay, spot: Spot) -> Iterator[Hindrance]:
    """Yield what keeps a block from a spot even if the track is empty."""
    track = yard.tracks[spot.track]
    if stay.stands_on not in (None, spot.track):
        yield Hindrance("standing")
    if stay.length > track.length + SLACK:
        yield Hindrance("track length")
    if stay.is_electric and not track.catenary:
        yield Hindrance("catenary")
    for side in sorted({side for _, side in routes(stay, spot)} - set(track.sides)):
        yield Hindrance("side", side=side)
    for platform, side in dict.fromkeys(routes(stay, spot)):
        if side in track.sides and yard.route_cost(platform, spot.track, side) is None:
            yield Hindrance("route", platform, side)
    for start, end in track.closures:
        if start < stay.end and stay.start < end:
            yield Hindrance("closure", closure=(start, end))


def crossing(one: Parked, other: Parked) -> Crossing | None:
    """Find whether either of two blocks on one track is in the other's way."""
    earlier, later = (one, other) if one.block < other.block else (other, one)
    if earlier.stay.end <= later.stay.start:
        return None
    shut_in = earlier.spot.side_out == later.spot.side_in
    runs_through = later.spot.side_out != later.spot.side_in
    if earlier.stay.end < later.stay.end:
        return Crossing(earlier, later) if shut_in else None
    if later.stay.end < earlier.stay.end:
        return Crossing(later, earlier) if runs_through else None
    return Crossing(later, earlier) if shut_in and runs_through else None


def present_at_entries(row: Sequence[Parked]) -> Iterator[tuple[Parked, list[Parked]]]:
    """Yield each block of a track, in order of entry, with those that are there when it enters."""
    present: list[Parked] = []
    for parked in row:
        present = [other for other in present if other.stay.end > parked.stay.start]
        yield parked, present
        present = [*present, parked]


def crossings(row: Sequence[Parked]) -> Iterator[Crossing]:
    for parked, present in present_at_entries(row):
        yield from filter(None, (crossing(other, parked) for other in present))


def excesses(row: Sequence[Parked], length: float) -> Iterator[Excess]:
    for parked, present in present_at_entries(row):
        load = parked.stay.length + sum(other.stay.length for other in present)
        if load > length + SLACK and present:
            yield Excess(parked, load)


def other_side(side: int) -> int:
    return LEFT + RIGHT - side
