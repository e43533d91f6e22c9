"""The Pyomo model of matching: which parts of arriving trains leave as which parts of others."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    Objective,
    Var,
    quicksum,
)
from yardplanner.yards.depot.blocks import NONE, Block
from yardplanner.yards.depot.method.problem import Choice, Problem
from yardplanner.yards.depot.yard import Timetable, UnitType


def _parts(timetable: Timetable) -> dict[tuple[UnitType, ...], list[int]]:
    """Return the first unit of every run of adjacent units, by the run's types."""
    parts = defaultdict(list)
    for train in timetable.trains:
        for start in range(len(train.types)):
            for end in range(start + 1, len(train.types) + 1):
                parts[train.types[start:end]].append(train.units[start])
    return parts


def possible_blocks(
    problem: Problem, known: Iterable[Block], most: float
) -> tuple[list[Block], bool]:
    """Return the blocks to choose from, the known among them, and whether that is all there are.

    If there are more than `most`, a departing part is offered the arriving parts nearest before it.
    """
    yard = problem.yard
    supply, demand = _parts(yard.arrivals), _parts(yard.departures)
    times = [train.time for train in yard.arrivals.train_of]
    offers = []
    for types, targets in demand.items():
        sources = supply.get(types, [])
        for target in targets:
            arrived = bisect_right(times, yard.departures.train_of[target].time)
            offers.append((target, len(types), sources, bisect_left(sources, arrived)))
    counts = [count for *_, count in offers]
    reach = max(counts, default=0)
    while reach > 2 and sum(min(reach, count) for count in counts) > most:
        reach = reach * 9 // 10
    blocks = {
        *known,
        *(
            Block(s, t, size)
            for t, size, sources, n in offers
            for s in sources[max(0, n - reach) : n]
        ),
        *(Block(unit, NONE, len(types)) for types, units in supply.items() for unit in units),
        *(Block(NONE, unit, len(types)) for types, units in demand.items() for unit in units),
    }
    return sorted(blocks), reach == max(counts, default=0)


class MatchingModel:
    """`used[i]` is 1 if choice i is a block, and `withheld[u]` if unit u gets no train or track."""

    def __init__(self, problem: Problem, choices: list[Choice], may_withhold: bool = False) -> None:
        self._problem, self._choices = problem, choices
        self.pyomo = model = ConcreteModel("matching")
        model.used = Var(range(len(choices)), domain=Binary)
        locked = {unit for pairing in problem.pairings for unit in pairing.sources}
        model.withheld = Var(sorted(locked) if may_withhold else [], domain=Binary)
        model.rules = ConstraintList()
        self._used = list(zip(choices, model.used.values(), strict=True))
        self._by_source: dict[int, list[tuple[Choice, Any]]] = defaultdict(list)
        self._each_unit_is_in_one_block()
        self._locked_pairings_are_made()

    def _withheld(self, units: Iterable[int]) -> Iterator[Any]:
        return (self.pyomo.withheld[unit] for unit in units if unit in self.pyomo.withheld)

    def _each_unit_is_in_one_block(self) -> None:
        """For each arriving and each departing unit: Σ used blocks that have it + withheld = 1."""
        by_target = defaultdict(list)
        for choice, used in self._used:
            for unit in choice.block.sources:
                self._by_source[unit].append((choice, used))
            for unit in choice.block.targets:
                by_target[unit].append(used)
        for unit, having in self._by_source.items():
            terms = [*(used for _, used in having), *self._withheld([unit])]
            self.pyomo.rules.add(quicksum(terms) == 1)
        for terms in by_target.values():
            self.pyomo.rules.add(quicksum(terms) == 1)

    def _locked_pairings_are_made(self) -> None:
        """For each pairing lock: Σ used blocks that make it + Σ its units withheld ≥ 1."""
        for pairing in self._problem.pairings:
            making = {
                choice: used
                for unit in pairing.sources
                for choice, used in self._by_source[unit]
                if pairing.is_made_by(choice.block)
            }
            self.pyomo.rules.add(
                quicksum([*making.values(), *self._withheld(pairing.sources)]) >= 1
            )

    def _short(self) -> list[Any]:
        return [choice.short * used for choice, used in self._used if choice.short]

    def aim_at_supply(self) -> None:
        """Withhold the fewest units, and then leave the fewest short."""
        weight = 1 + len(self._problem.yard.departures.type_of)
        withheld = (weight * unit for unit in self.pyomo.withheld.values())
        self.pyomo.goal = Objective(expr=quicksum([*withheld, *self._short()]))

    def aim_at_cost(self, short: int, favoured: Collection[Block] = ()) -> None:
        """Σ units short ≤ short. Each block costs what it would in its best spot, all else away."""
        if terms := self._short():
            self.pyomo.rules.add(quicksum(terms) <= short)
        costs = (
            (
                (choice.base - 0.01 if choice.block in favoured else choice.base)
                if favoured
                else choice.floor
            )
            * used
            for choice, used in self._used
        )
        self.pyomo.goal = Objective(expr=quicksum(costs))

    def start_from(self, blocks: Collection[Block], withheld: Collection[int] = ()) -> None:
        for choice, used in self._used:
            used.value = int(choice.block in blocks and choice.block.source not in withheld)
        for unit, variable in self.pyomo.withheld.items():
            variable.value = int(unit in withheld)

    def withheld_units(self) -> list[int]:
        return [unit for unit, variable in self.pyomo.withheld.items() if variable.value]

    def chosen(self) -> list[Block]:
        withheld = [Block(unit, NONE, 1) for unit in self.withheld_units()]
        return [*(choice.block for choice, used in self._used if used.value), *withheld]
