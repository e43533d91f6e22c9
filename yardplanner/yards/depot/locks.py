"""What the planner's locks demand of each unit."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS, Lock
from yardplanner.yards.depot.blocks import NONE, Block, Plan, Spot
from yardplanner.yards.depot.schema import NO_UNITS, SIDES
from yardplanner.yards.depot.yard import Yard


class Pairing(NamedTuple):
    lock: Lock
    sources: range
    targets: range

    def is_made_by(self, block: Block) -> bool:
        return any(
            source in self.sources and target in self.targets
            for source, target in zip(block.sources, block.targets, strict=False)
        )


class Locks:
    """Track and side locks bind only parked blocks: where one cannot be kept, it is unparked."""

    def __init__(self, yard: Yard, locks: Iterable[Lock], plan: Plan) -> None:
        self._yard = yard
        self.by_unit: dict[int, list[Lock]] = defaultdict(list)
        self.pairings: dict[Lock, Pairing] = {}
        """Both those to make and those to avoid."""
        self.frozen: dict[int, dict[Lock, frozenset[int]]] = defaultdict(dict)
        for lock in dict.fromkeys(locks):
            units: Iterable[int]
            if lock.type == "freeze":
                units = self._freeze(lock, plan)
            else:
                units = yard.arrivals.units_named(lock.subject)
            if lock.type.endswith("pairing") and isinstance(units, range):
                targets = yard.departures.units_named(str(lock.value))
                self.pairings[lock] = Pairing(lock, units, targets)
            for unit in units:
                self.by_unit[unit].append(lock)

    def _freeze(self, lock: Lock, plan: Plan) -> frozenset[int]:
        track = self._yard.track_index[lock.subject]
        if isinstance(lock.value, tuple):
            units = (u for name in lock.value for u in self._yard.arrivals.units_named(name))
        else:
            units = (u for b, at in plan.items() if at and at.track == track for u in b.sources)
        self.frozen[track][lock] = frozenset(units)
        return self.frozen[track][lock]

    def on(self, block: Block, *types: str) -> list[Lock]:
        """Return the locks on the block's units, or those of some types."""
        found = (lock for unit in block.sources for lock in self.by_unit.get(unit, ()))
        return [lock for lock in dict.fromkeys(found) if not types or lock.type in types]

    def wanted_pairings(self) -> list[Pairing]:
        return [pairing for lock, pairing in self.pairings.items() if lock.type == "pairing"]

    def made_by(self, block: Block) -> list[Lock]:
        return [lock for lock in self.on(block, "pairing") if self.pairings[lock].is_made_by(block)]

    def against_pairing(self, block: Block) -> list[Lock]:
        return [k for k in self.on(block, "not pairing") if self.pairings[k].is_made_by(block)]

    def against_spot(self, block: Block, spot: Spot) -> list[Lock]:
        track = self._yard.tracks[spot.track].name
        enters = self._yard.arrivals.train_of[block.source].stands_on is None
        broken = [
            lock
            for lock in self.on(block)
            if (lock.type == "track" and lock.value != track)
            or (lock.type == "not track" and lock.value == track)
            or (lock.type == "freeze" and lock.subject != track)
            or (lock.type == "in side" and enters and lock.value != SIDES[spot.side_in])
            or (
                lock.type == "out side"
                and block.target != NONE
                and lock.value != SIDES[spot.side_out]
            )
        ]
        frozen = self.frozen.get(spot.track, {})
        return broken + [k for k, kept in frozen.items() if not kept.issuperset(block.sources)]

    def unmade(self, by_source: Mapping[int, Block]) -> list[Pairing]:
        """Return the locked pairings that these blocks do not make."""
        return [
            pairing
            for pairing in self.wanted_pairings()
            if not any(pairing.is_made_by(by_source[u]) for u in pairing.sources if u in by_source)
        ]


def with_frozen_units_named(scenario: Scenario, yard: Yard, old: Plan, new: Plan) -> Scenario:
    """Write out the units of each frozen track that a new plan changes, or they are forgotten."""
    before, after = (Locks(yard, scenario.locks, plan).frozen for plan in (old, new))
    cells = {}
    for row, lock in enumerate(scenario.locks):
        if lock.type == "freeze" and lock.value is None:
            track = yard.track_index[lock.subject]
            if before[track][lock] != after[track][lock]:
                names = tuple(map(yard.arrivals.unit_name, sorted(before[track][lock])))
                cells[row, "Value"] = names or (NO_UNITS,)
    return scenario.with_table(scenario.tables[LOCKS].with_cells(cells))
