"""Blocks, the places where they park, and what follows from the timetable for each."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from yardplanner.planning.clock import HOUR
from yardplanner.yards.depot.yard import Train, UnitType, Yard

NONE = -1


class Block(NamedTuple):
    """Adjacent units, by the number of the first. Blocks sort in the order in which they enter."""

    source: int
    """NONE for a shortfall."""
    target: int
    """NONE for spare units."""
    size: int

    @property
    def sources(self) -> range:
        return range(self.source, self.source + self.size * (self.source != NONE))

    @property
    def targets(self) -> range:
        return range(self.target, self.target + self.size * (self.target != NONE))

    def part(self, start: int, end: int) -> "Block":
        source, target = (NONE if unit == NONE else unit + start for unit in self[:2])
        return Block(source, target, end - start)

    def without(self, start: int, end: int) -> list["Block"]:
        """Return what is left before and after a part."""
        return [self.part(a, b) for a, b in ((0, start), (end, self.size)) if a < b]


class Spot(NamedTuple):
    """A standing block counts as entering from the right, and a spare one leaves as it came."""

    track: int
    side_in: int
    side_out: int


Plan = dict[Block, Spot | None]


class Stay(NamedTuple):
    arrival: Train | None
    departure: Train | None
    types: tuple[UnitType, ...]
    length: float
    start: float
    end: float
    """Infinite for spare units."""
    hours: float
    """For spare units, until the last train."""
    needs_track: bool
    is_in_time: bool
    preference_cost: float

    @property
    def stands_on(self) -> int | None:
        return self.arrival.stands_on if self.arrival else None

    @property
    def is_electric(self) -> bool:
        return any(kind.electric for kind in self.types)


def stay_of(yard: Yard, block: Block) -> Stay:
    departure = None if block.target == NONE else yard.departures.train_of[block.target]
    types = types_of(yard, block)
    length = sum([kind.length for kind in types])
    if block.source == NONE:
        assert departure is not None
        time = departure.time
        return Stay(None, departure, types, length, time, time, 0, False, True, 0)
    arrival = yard.arrivals.train_of[block.source]
    standing, end = arrival.stands_on is not None, departure.time if departure else math.inf
    hours = max(0, min(end, yard.end) - arrival.time) / HOUR
    return Stay(
        arrival,
        departure,
        types,
        length,
        arrival.time - standing,
        end + 0.25 * (end == arrival.time - standing),  # A stay of no time still needs room.
        hours,
        standing or end - arrival.time > yard.platform_stay,
        standing or end - arrival.time >= yard.turn_time,
        _preference_cost(yard, hours),
    )


def types_of(yard: Yard, block: Block) -> tuple[UnitType, ...]:
    if block.source == NONE:
        return yard.departures.type_of[block.target : block.target + block.size]
    return yard.arrivals.type_of[block.source : block.source + block.size]


def _preference_cost(yard: Yard, hours: float) -> float:
    costs = yard.costs
    if costs.stay_preference == "even":
        return costs.stay_weight * hours**2
    return costs.stay_weight * (costs.stay_preference == "short or long" and 2 <= hours <= 10)


def is_followed_by(yard: Yard, front: Block, rear: Block) -> bool:
    """Say whether the two could be one block."""
    for timetable, one, other in zip((yard.arrivals, yard.departures), front, rear, strict=False):
        if one == other == NONE:
            continue
        if NONE in (one, other) or other != one + front.size:
            return False
        if timetable.train_of[one] is not timetable.train_of[other]:
            return False
    return True


def coupled(yard: Yard, blocks: Iterable[Block]) -> list[Block]:
    """Join all blocks that could be one."""
    joined: list[Block] = []
    for block in sorted(blocks):
        if joined and is_followed_by(yard, joined[-1], block):
            joined[-1] = Block(*joined[-1][:2], joined[-1].size + block.size)
        else:
            joined.append(block)
    return joined


def left_over(yard: Yard, blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield the units that are in none of these blocks, as spare ones and as shortfalls."""
    sources, targets = (set(range(len(t.type_of))) for t in (yard.arrivals, yard.departures))
    for block in blocks:
        sources.difference_update(block.sources)
        targets.difference_update(block.targets)
    yield from coupled(yard, (Block(unit, NONE, 1) for unit in sources))
    yield from coupled(yard, (Block(NONE, unit, 1) for unit in targets))
