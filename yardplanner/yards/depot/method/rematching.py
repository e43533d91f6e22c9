"""Small changes to a matching: exchanging the departures of like units, and splitting a block."""

import random
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from yardplanner.yards.depot.blocks import NONE, Block, coupled, is_followed_by, types_of
from yardplanner.yards.depot.method.problem import Choice, Problem

_NEAR = 40
"""A unit is exchanged with one of so many of its type, before or after it in the timetable."""


class Revision(NamedTuple):
    old: list[Choice]
    new: list[Choice]


class Matching:
    """The blocks of a plan, by their units."""

    def __init__(self, problem: Problem, blocks: Iterable[Block]) -> None:
        self._problem, self._yard = problem, problem.yard
        self._by_source: dict[int, Block] = {}
        self._by_target: dict[int, Block] = {}
        self.note(blocks)
        self._alike: list[list[tuple[list[int], int]]] = []
        """For arriving and for departing units: all of its type, and its place among them."""
        for timetable in (self._yard.arrivals, self._yard.departures):
            units: dict[object, list[int]] = defaultdict(list)
            self._alike.append([])
            for unit, kind in enumerate(timetable.type_of):
                self._alike[-1].append((units[kind], len(units[kind])))
                units[kind].append(unit)

    def note(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            self._by_source.update(dict.fromkeys(block.sources, block))
            self._by_target.update(dict.fromkeys(block.targets, block))

    def split(self, block: Block, chance: random.Random) -> Revision | None:
        if block.size < 2:
            return None
        cut = chance.randrange(1, block.size)
        return self._revision([block], block.without(cut, cut))

    def exchange(self, block: Block, chance: random.Random) -> Revision | None:
        """Let a run of the block's units change departures with a like run of another block."""
        start = 0 if chance.random() < 0.7 else int(chance.random() * block.size)
        side = int(block.source == NONE or (block.target != NONE and chance.random() < 0.5))
        alike, place = self._alike[side][block[side] + start]
        first = max(0, place - _NEAR)
        unit = alike[first + int(chance.random() * (min(len(alike), place + _NEAR) - first))]
        other = (self._by_target if side else self._by_source)[unit]
        if other == block:
            return self._rearranged([block], [block])
        offset, size = unit - other[side], 1
        mine, theirs = types_of(self._yard, block)[start:], types_of(self._yard, other)[offset:]
        while size < min(len(mine), len(theirs)) and mine[size] is theirs[size]:
            size += 1
        if size > 1 and chance.random() < 0.2:
            size = chance.randrange(1, size)
        one, two = block.part(start, start + size), other.part(offset, offset + size)
        crossed = [Block(one.source, two.target, size), Block(two.source, one.target, size)]
        rests = [*block.without(start, start + size), *other.without(offset, offset + size)]
        return self._rearranged(
            [block, other], [*rests, *(b for b in crossed if max(b[:2]) > NONE)]
        )

    def _rearranged(self, old: list[Block], pieces: list[Block]) -> Revision | None:
        """Join the pieces with each other, and with the blocks next to them."""
        for piece in list(pieces):
            by_unit, unit = (
                (self._by_target, piece.target)
                if piece.source == NONE
                else (self._by_source, piece.source)
            )
            before, after = by_unit.get(unit - 1), by_unit.get(unit + piece.size)
            for front, rear, next_to in ((before, piece, before), (piece, after, after)):
                if not (front and rear and next_to) or next_to in old:
                    continue
                if is_followed_by(self._yard, front, rear):
                    old.append(next_to)
                    pieces.append(next_to)
        return self._revision(old, coupled(self._yard, pieces))

    def _revision(self, old: list[Block], new: list[Block]) -> Revision | None:
        problem = self._problem
        choices = problem.choices(new)
        if len(choices) < len(new) or sorted(old) == new:
            return None
        if problem.pairings:
            self.note(new)
            kept = problem.keeps_pairings(self._by_source, {u for b in new for u in b.sources})
            self.note(old)
            if not kept:
                return None
        return Revision(problem.choices(old), choices)
