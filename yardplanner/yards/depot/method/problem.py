"""The blocks that the locks allow, and what each costs in each spot."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from yardplanner.yards.depot.blocks import NONE, Block, Plan, Spot, Stay, stay_of
from yardplanner.yards.depot.locks import Locks
from yardplanner.yards.depot.parking import SLACK, Parked, crossings
from yardplanner.yards.depot.yard import LEFT, RIGHT, Yard

Floats = NDArray[np.float64]

Option = tuple[float, int, int]
"""A cost, a track and a way. A way is twice the side in plus the side out."""

OFF_TRACK = -1
WAYS = ((LEFT, LEFT), (LEFT, RIGHT), (RIGHT, LEFT), (RIGHT, RIGHT))
_INS, _OUTS = np.array(WAYS).T


def option_spot(track: int, way: int) -> Spot | None:
    return None if track == OFF_TRACK else Spot(track, *WAYS[way])


class Choice:
    """One possible block. All its costs include the block penalty and the stay cost."""

    def __init__(
        self, block: Block, stay: Stay, base: float, off: float, price: Callable[[], Floats]
    ) -> None:
        self.block, self.stay = block, stay
        self.order, self.start, self.end = block.source, stay.start, stay.end
        self.length = stay.length
        self.base = base
        self.off_track = off
        self._price = price
        self.floor = min(off, float(price().min(initial=math.inf)))
        self.short = block.size * (block.source == NONE)

    @cached_property
    def costs(self) -> Floats:
        """By track and way; infinite where it cannot park. Most choices never need them again."""
        return self._price()

    @cached_property
    def options(self) -> list[Option]:
        """The spots that are cheaper than none, cheapest first."""
        flat = self.costs.ravel()
        order = np.argsort(flat, kind="stable")[: int((flat <= self.off_track).sum())]
        return list(
            zip(flat[order].tolist(), (order // 4).tolist(), (order % 4).tolist(), strict=True)
        )

    def cost(self, spot: Spot | None) -> float:
        if spot is None:
            return self.off_track
        return float(self.costs[spot.track, 2 * spot.side_in + spot.side_out])


class Problem:
    def __init__(
        self,
        yard: Yard,
        locks: Locks,
        current: Plan,
        withheld: Collection[int] = (),
        change: float = 0,
    ) -> None:
        """`withheld` has the units that get no train or track, since their pairing lock fails."""
        self.yard, self.locks, self.current = yard, locks, current
        self.withheld, self.change = frozenset(withheld), change
        self._planned = {
            block.source
            for block, spot in current.items()
            if spot or not stay_of(yard, block).needs_track
        }
        self.pairings = [p for p in locks.wanted_pairings() if self.withheld.isdisjoint(p.sources)]
        self._choices: dict[Block, Choice | None] = {}
        self.lengths = np.array([track.length + SLACK for track in yard.tracks])
        self._rates = np.array([track.cost_per_hour for track in yard.tracks], float)
        self._unwired = np.array([not track.catenary for track in yard.tracks], bool)
        self._closures = [(k, *c) for k, track in enumerate(yard.tracks) for c in track.closures]
        trains = (*yard.arrivals.trains, *yard.departures.trains)
        self._routes = {name: self._route_costs(name) for name in {t.platform for t in trains}}
        self._pins = dict(self._frozen_units())
        self._pinned_targets = {t: unit for unit, (t, _) in self._pins.items() if t != NONE}

    def withholding(self, units: Collection[int]) -> "Problem":
        same = self.withheld == frozenset(units)
        return self if same else Problem(self.yard, self.locks, self.current, units, self.change)

    def _route_costs(self, platform: str) -> Floats:
        costs = np.full((len(self.yard.tracks), 2), math.inf)
        for index, track in enumerate(self.yard.tracks):
            for side in track.sides:
                cost = self.yard.route_cost(platform, index, side)
                costs[index, side] = math.inf if cost is None else cost
        return costs

    def _frozen_units(self) -> Iterable[tuple[int, tuple[int, Spot]]]:
        """Yield each unit that is where a freeze wants it, with the departure and spot to keep."""
        rows: dict[int, list[Parked]] = {track: [] for track in self.locks.frozen}
        for block in sorted(self.current):
            if (at := self.current[block]) and at.track in rows:
                rows[at.track].append(Parked(block, stay_of(self.yard, block), at))
        crossed = {parked for row in rows.values() for found in crossings(row) for parked in found}
        for block, stay, spot in (p for row in rows.values() for p in row if p not in crossed):
            broken = self.locks.against_spot(block, spot) + self.locks.against_pairing(block)
            if not broken and stay.is_in_time:
                for offset, unit in enumerate(block.sources):
                    yield unit, (block.part(offset, offset + 1).target, spot)

    @cached_property
    def overruling(self) -> float:
        """The extra cost of unparking a unit that stands, or is locked, on a track."""
        costs, trains = self.yard.costs, self.yard.arrivals.trains
        hours = (self.yard.end - min((train.time for train in trains), default=0)) / 3600
        parking = 2 * max(self.yard.routes.values(), default=0) + hours * self._rates.max(initial=0)
        stay = 0 if costs.stay_preference == "none" else costs.stay_weight * (1 + hours**2)
        return float(20 * (1 + costs.block + costs.unparked + parking + stay))

    def overruled(self, block: Block) -> int:
        """Count the block's units that stand, or are locked, on a track."""
        if block.source == NONE or self.yard.arrivals.train_of[block.source].stands_on is not None:
            return len(block.sources)
        held = (self.locks.by_unit.get(unit, ()) for unit in block.sources)
        return sum(any(lock.type in ("track", "freeze") for lock in locks) for locks in held)

    def choice(self, block: Block) -> Choice | None:
        """None if a rule or a lock forbids the block. Its unit types must agree."""
        if block not in self._choices:
            stay = stay_of(self.yard, block)
            allowed = stay.is_in_time and self._is_allowed(block)
            self._choices[block] = self._priced(block, stay) if allowed else None
        return self._choices[block]

    def choices(self, blocks: Iterable[Block]) -> list[Choice]:
        return [choice for block in blocks if (choice := self.choice(block))]

    def _is_allowed(self, block: Block) -> bool:
        if not self.locks.by_unit or block.source == NONE:
            return True
        if not self.withheld.isdisjoint(block.sources):
            return block.target == NONE and self.withheld.issuperset(block.sources)
        for offset in range(block.size) if self._pins else ():
            source, target, _ = block.part(offset, offset + 1)
            if source in self._pins and self._pins[source][0] != target:
                return False
            if self._pinned_targets.get(target, source) not in (source, *self.withheld):
                return False
        return not self.locks.against_pairing(block)

    def _priced(self, block: Block, stay: Stay) -> Choice:
        base, held = self.yard.costs.block + stay.preference_cost, self.overruled(block)
        # A change is charged to the block that has the first unit of a current one.
        base += self.change * (
            len(self._planned.intersection(block.sources))
            - (block.source in self._planned and self.current.get(block, ()) is None)
        )
        if not (stay.needs_track or held):
            return Choice(
                block, stay, base, base, partial(np.full, (len(self.lengths), 4), math.inf)
            )
        off = base + self.yard.costs.unparked + held * self.overruling
        return Choice(block, stay, base, off, partial(self._spot_costs, block, stay, base))

    def _spot_costs(self, block: Block, stay: Stay, base: float) -> Floats:
        costs: Floats = self._way_costs(stay) + (base + self._rates * stay.hours)[:, None]
        costs[(self.lengths < stay.length) | (self._unwired & stay.is_electric)] = math.inf
        for track, start, end in self._closures:
            if start < stay.end and stay.start < end:
                costs[track] = math.inf
        if spot := self.current.get(block):
            costs[spot.track, 2 * spot.side_in + spot.side_out] -= self.change
        self._keep_locks(block, costs)
        return costs

    def _way_costs(self, stay: Stay) -> Floats:
        assert stay.arrival is not None
        costs = self._routes[stay.arrival.platform][:, _INS]
        if stay.stands_on is not None:
            costs[:] = math.inf
            costs[stay.stands_on, _INS == RIGHT] = 0
        if stay.departure:
            return costs + self._routes[stay.departure.platform][:, _OUTS]
        costs[:, _INS != _OUTS] = math.inf
        return costs

    def _keep_locks(self, block: Block, costs: Floats) -> None:
        if block.source in self.withheld:
            costs[:] = math.inf
        is_locked = any(unit in self.locks.by_unit for unit in block.sources)
        pinned = {self._pins[unit][1] for unit in block.sources if unit in self._pins}
        for track in range(len(costs)) if is_locked else self.locks.frozen:
            for way in np.flatnonzero(costs[track] < math.inf):
                spot = Spot(track, *WAYS[way])
                if pinned - {spot} or self.locks.against_spot(block, spot):
                    costs[track, way] = math.inf

    def base_cost(self, blocks: Iterable[Block]) -> float:
        return math.fsum(choice.base for choice in self.choices(blocks))

    def rank(self, plan: Plan) -> tuple[int, int, float]:
        """Return what makes a plan better, most important first."""
        choices = self.choices(plan)
        cost = math.fsum(choice.cost(plan[choice.block]) for choice in choices)
        return len(self.withheld), sum(choice.short for choice in choices), round(cost, 6)

    def keeps_pairings(self, by_source: Mapping[int, Block], units: Collection[int]) -> bool:
        """Say whether the locked pairings that concern these units are made."""
        return all(
            any(pairing.is_made_by(by_source[unit]) for unit in pairing.sources)
            for pairing in self.pairings
            if any(unit in units for unit in pairing.sources)
        )
