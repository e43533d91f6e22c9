"""A matching at once: the locked pairings, the current ones, and then the longest runs."""

from collections import defaultdict
from collections.abc import Iterator

from yardplanner.yards.depot.blocks import NONE, Block, coupled, left_over
from yardplanner.yards.depot.locks import Pairing
from yardplanner.yards.depot.method.problem import Problem
from yardplanner.yards.depot.yard import Train

_LOOK_BACK = 60
"""How many of the latest free units of a type are tried for a departure."""


def greedy_matching(problem: Problem) -> tuple[Problem, list[Block]]:
    """Return the blocks, with the problem that withholds the units whose locks found no way."""
    while True:
        matcher = _Matcher(problem)
        failed = matcher.keep_current_and_locked()
        if failed is None:
            return problem, matcher.completed()
        problem = problem.withholding({*problem.withheld, failed.sources.start})


class _Matcher:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._yard = problem, problem.yard
        self._by_source: dict[int, Block] = {}
        self._filled: set[int] = set()

    def _is_free(self, block: Block) -> bool:
        return (
            self._by_source.keys().isdisjoint(block.sources)
            and self._filled.isdisjoint(block.targets)
            and self._problem.choice(block) is not None
        )

    def _take(self, block: Block) -> None:
        self._by_source.update(dict.fromkeys(block.sources, block))
        self._filled.update(block.targets)

    def keep_current_and_locked(self) -> Pairing | None:
        """Return a locked pairing that cannot be made, if there is one."""
        current = [b for b in self._problem.current if NONE not in (b.source, b.target)]
        for pairing in sorted(
            self._problem.pairings, key=lambda p: len(p.sources) * len(p.targets)
        ):
            made = (self._by_source.get(unit) for unit in pairing.sources)
            if any(block and pairing.is_made_by(block) for block in made):
                continue
            ways = [block for block in self._units(pairing) if self._is_free(block)]
            if not ways:
                return pairing
            as_now = (w for w in ways for b in current if _holds(b, w))
            self._take(next(as_now, ways[0]))
        self._kept = []
        for block in current:
            units = [block.part(i, i + 1) for i in range(block.size)]
            for unit in filter(self._is_free, units):
                self._take(unit)
            if all(self._by_source.get(unit.source) == unit for unit in units):
                self._kept.append(block)
        return None

    def _units(self, pairing: Pairing) -> Iterator[Block]:
        for source in pairing.sources:
            for target in pairing.targets:
                if self._yard.arrivals.type_of[source] is self._yard.departures.type_of[target]:
                    yield Block(source, target, 1)

    def completed(self) -> list[Block]:
        yard, waiting = self._yard, defaultdict(list)
        arrivals = list(reversed(yard.arrivals.trains))
        for train in yard.departures.trains:
            while arrivals and arrivals[-1].time <= train.time:
                for unit in arrivals.pop().units:
                    waiting[yard.arrivals.type_of[unit]].append(unit)
            for target in train.units:
                if target not in self._filled:
                    units = waiting[yard.departures.type_of[target]]
                    units[:] = [unit for unit in units if unit not in self._by_source]
                    self._fill(train, target, units)
        spare = [block for block in self._problem.current if block.target == NONE]
        kept = [*filter(self._problem.choice, self._kept), *filter(self._is_free, spare)]
        whole = {unit for block in kept for unit in block.sources}
        matched = [*kept, *coupled(yard, {b for u, b in self._by_source.items() if u not in whole})]
        return [*matched, *(part for b in left_over(yard, matched) for part in self._allowed(b))]

    def _fill(self, train: Train, target: int, units: list[int]) -> None:
        def merit(block: Block) -> tuple[bool, int, bool]:
            arrival = self._yard.arrivals.train_of[block.source]
            return arrival.stands_on is not None, block.size, block.size == len(arrival.units)

        for sources in (units[-_LOOK_BACK:], units[:-_LOOK_BACK]):
            runs = (
                run for source in reversed(sources) for run in self._runs(train, source, target)
            )
            if best := next(filter(self._is_free, sorted(runs, key=merit, reverse=True)), None):
                self._take(best)
                return

    def _runs(self, train: Train, source: int, target: int) -> Iterator[Block]:
        arrivals, departures = self._yard.arrivals, self._yard.departures
        room = min(arrivals.train_of[source].units.stop - source, train.units.stop - target)
        for offset in range(room):
            if arrivals.type_of[source + offset] is not departures.type_of[target + offset]:
                return
            yield Block(source, target, offset + 1)

    def _allowed(self, block: Block) -> list[Block]:
        """A withheld unit is a block by itself."""
        if self._problem.choice(block):
            return [block]
        return [block.part(offset, offset + 1) for offset in range(block.size)]


def _holds(block: Block, unit: Block) -> bool:
    return unit.source in block.sources and unit.target - unit.source == block.target - block.source
