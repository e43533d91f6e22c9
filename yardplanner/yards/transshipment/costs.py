"""What a plan costs in revisits and moves. Unplaced trains' containers are left out."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from yardplanner.yards.transshipment.yard import Plan, Spot, Yard


class Flow(NamedTuple):
    source: int
    target: int
    containers: int
    is_direct: bool
    cost: float
    """Before its weight."""


class Costs(NamedTuple):
    revisits: float
    split: float
    direct: float

    @property
    def total(self) -> float:
        return round(math.fsum(self), 6)


def flow(yard: Yard, plan: Plan, source: int, target: int) -> Flow:
    one, other, containers = plan[source], plan[target], yard.trains[source].sends[target]
    if one.slot == other.slot:
        each = yard.tracks[one.track].to_track[other.track]
    else:
        each = yard.tracks[one.track].to_storage + yard.tracks[other.track].from_storage
    return Flow(source, target, containers, one.slot == other.slot, containers * each)


def flows_of(yard: Yard, plan: Plan, trains: Collection[int]) -> Iterator[Flow]:
    """Yield each flow to or from these trains, once."""
    for train in (train for train in trains if train in plan):
        yield from (flow(yard, plan, train, to) for to in yard.trains[train].sends if to in plan)
        senders = (
            other for other in yard.trains[train].receives if other in plan and other not in trains
        )
        yield from (flow(yard, plan, sender, train) for sender in senders)


def later_senders(yard: Yard, plan: Plan, train: int) -> list[int]:
    """Return the trains for whose containers this one must come back."""
    senders = yard.trains[train].receives if train in plan else ()
    return [other for other in senders if other in plan and plan[other].slot > plan[train].slot]


def costs_of(yard: Yard, plan: Plan, trains: Collection[int]) -> Costs:
    """Return the weighted costs that depend on where these trains are."""
    flows = list(flows_of(yard, plan, trains))
    touched = {*trains, *(target for train in trains for target in yard.trains[train].sends)}
    return Costs(
        yard.weights.revisit * sum(bool(later_senders(yard, plan, train)) for train in touched),
        yard.weights.split * math.fsum(flow.cost for flow in flows if not flow.is_direct),
        yard.weights.direct * math.fsum(flow.cost for flow in flows if flow.is_direct),
    )


def unarranged(yard: Yard, plan: Plan) -> Plan:
    """Keep the slots, but give out the open tracks in the order of the Trains sheet."""
    free: dict[int, list[int]] = {}
    for slot in {spot.slot for spot in plan.values()}:
        free[slot] = [index for index, track in enumerate(yard.tracks) if not track.is_closed(slot)]
    return {
        train: Spot(slot, free[slot].pop(0) if free[slot] else track)
        for train, (slot, track) in sorted(plan.items())
    }
