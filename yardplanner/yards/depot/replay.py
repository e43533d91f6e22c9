"""A plan laid out on its tracks: what stands where, and what each block costs."""

import math
from collections.abc import Collection
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.yards.depot import parking, words
from yardplanner.yards.depot.blocks import NONE, Block, Plan, Spot, Stay, left_over, stay_of
from yardplanner.yards.depot.locks import Locks
from yardplanner.yards.depot.parking import Parked
from yardplanner.yards.depot.plan import read_plan
from yardplanner.yards.depot.words import Obstacle
from yardplanner.yards.depot.yard import read_yard


class Cost(NamedTuple):
    block: float = 0
    stay: float = 0
    routes: float = 0
    track: float = 0
    unparked: float = 0


class Trial(NamedTuple):
    """The best that a block can do on a track, with all else as it is."""

    spot: Spot
    cost: float
    obstacle: Obstacle | None


class Replay:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.yard = yard = read_yard(scenario)
        self.reading = read_plan(scenario, yard)
        self.missing = list(left_over(yard, self.reading.plan))
        """The units that the plan leaves out, as spare ones and as shortfalls."""
        whole = self.reading.plan | dict.fromkeys(self.missing)
        self.plan: Plan = {block: whole[block] for block in sorted(whole)}
        self.stays = {block: stay_of(yard, block) for block in self.plan}
        self.locks = Locks(yard, scenario.locks, self.plan)
        self.rows: list[list[Parked]] = [[] for _ in yard.tracks]
        """Each track's blocks, in order of entry."""
        for block, spot in self.plan.items():
            if spot:
                self.rows[spot.track].append(Parked(block, self.stays[block], spot))
        self.by_source = {unit: block for block in self.plan for unit in block.sources}
        self.by_target = {unit: block for block in self.plan for unit in block.targets}

    def needs_track(self, block: Block, stay: Stay | None = None) -> bool:
        stay = stay or self.stays[block]
        return stay.needs_track or bool(self.locks.on(block, "track", "freeze"))

    def is_unparked(self, block: Block) -> bool:
        return self.plan[block] is None and self.needs_track(block)

    @cached_property
    def unparked(self) -> list[Block]:
        return [block for block in self.reading.plan if self.is_unparked(block)]

    @cached_property
    def unplaced(self) -> list[Block]:
        return [*(block for block in self.reading.plan if block.source == NONE), *self.unparked]

    def cost_at(self, block: Block, spot: Spot | None) -> Cost:
        yard, stay = self.yard, self.stays[block]
        cost = Cost(yard.costs.block, stay.preference_cost)
        if spot is None:
            return cost._replace(unparked=yard.costs.unparked * self.needs_track(block))
        routes, track = parking.route_cost(yard, stay, spot), parking.track_cost(yard, stay, spot)
        return cost._replace(routes=routes, track=track)

    @cached_property
    def costs(self) -> dict[Block, Cost]:
        return {block: self.cost_at(block, spot) for block, spot in self.reading.plan.items()}

    @cached_property
    def cost(self) -> float:
        return round(math.fsum(part for cost in self.costs.values() for part in cost), 6)

    @cached_property
    def load(self) -> tuple[tuple[float, float], ...]:
        """The length of the blocks that have or need a track, after each time when it changes."""
        changes: dict[float, float] = {}
        for block, stay in self.stays.items():
            if (self.plan[block] or self.needs_track(block)) and stay.start < stay.end:
                changes[stay.start] = changes.get(stay.start, 0) + stay.length
                changes[stay.end] = changes.get(stay.end, 0) - stay.length
        times = sorted(changes.keys() - {math.inf})
        loads = accumulate(changes[time] for time in times)
        return tuple((time, round(load, 6)) for time, load in zip(times, loads, strict=True))

    def trial(
        self, block: Block, track: int, released: Collection[Lock] = (), stay: Stay | None = None
    ) -> Trial:
        """Try every way in and out. Where none works, give the one that fails least plainly."""
        yard, stay = self.yard, stay or self.stays[block]
        trials = []
        for spot in parking.spots_on(yard, stay, track):
            cost = parking.route_cost(yard, stay, spot) + parking.track_cost(yard, stay, spot)
            trials.append(Trial(spot, cost, self.obstacle(Parked(block, stay, spot), released)))
        return min(
            trials, key=lambda t: (_PLAINNESS.get(t.obstacle and t.obstacle.rule, 9), t.cost)
        )

    def obstacle(self, parked: Parked, released: Collection[Lock] = ()) -> Obstacle | None:
        yard, (block, stay, spot) = self.yard, parked
        for hindrance in parking.hindrances(yard, stay, spot):
            return words.obstacle(yard, parked, hindrance)
        if locks := [k for k in self.locks.against_spot(block, spot) if k not in released]:
            named = self.scenario.schema.named_locks(locks)
            return Obstacle("lock", "breaks lock", f"It would break {named}.")
        others = [
            other
            for other in self.rows[spot.track]
            if other.stay.start < stay.end and stay.start < other.stay.end
            if other.block.source not in block.sources
        ]
        track = yard.tracks[spot.track]
        for excess in parking.excesses(
            sorted([parked, *others], key=lambda p: p.block), track.length
        ):
            return Obstacle("track length", "full", words.excess(yard, excess))
        for crossing in filter(None, (parking.crossing(parked, other) for other in others)):
            return Obstacle("crossing", "crossing", words.crossing(yard, crossing))
        return None


_PLAINNESS: dict[object, int] = {None: 0, "crossing": 1, "track length": 2, "lock": 3}
