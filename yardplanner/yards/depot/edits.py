"""The planner's gestures on a depot's parking, each from one scenario to the next."""

from collections.abc import Iterable

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.yards.depot.blocks import Block, Plan, Spot
from yardplanner.yards.depot.locks import with_frozen_units_named
from yardplanner.yards.depot.parking import other_side
from yardplanner.yards.depot.plan import with_plan
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import SIDES
from yardplanner.yards.depot.yard import Timetable


def with_blocks(replay: Replay, new: Plan, old: Iterable[Block] = ()) -> Scenario:
    gone = set(old)
    plan = {block: spot for block, spot in replay.plan.items() if block not in gone} | new
    scenario = with_frozen_units_named(replay.scenario, replay.yard, replay.plan, plan)
    return with_plan(scenario, replay.yard, plan)


def lock_names(timetable: Timetable, units: Iterable[int]) -> list[str]:
    """Name a whole train by itself, and a part by each of its units."""
    units = list(units)
    if units and units == list(timetable.train_of[units[0]].units):
        return [timetable.train_of[units[0]].name]
    return [timetable.unit_name(unit) for unit in units]


def locked(scenario: Scenario, replay: Replay, block: Block, lock: str, value: str) -> Scenario:
    for name in lock_names(replay.yard.arrivals, block.sources):
        scenario = scenario.with_lock(lock, name, value)
    return scenario


def released(scenario: Scenario, replay: Replay, block: Block, locks: Iterable[Lock]) -> Scenario:
    """Free a block of these locks. One on its whole train goes on binding the other units."""
    arrivals = replay.yard.arrivals
    for lock in locks:
        scenario = scenario.without_locks(lock)
        for unit in arrivals.units_named(lock.subject) if lock.type != "pairing" else ():
            if unit not in block.sources:
                scenario = scenario.with_lock(lock.type, arrivals.unit_name(unit), lock.value)
    return scenario


def overruled_locks(replay: Replay, block: Block, track: int | None) -> list[Lock]:
    """Return the block's own locks that a newer decision about its track replaces."""
    locks = replay.locks.on(block, "track")
    if track is None:
        return locks
    name, sides = replay.yard.tracks[track].name, replay.yard.tracks[track].sides
    locks += [lock for lock in replay.locks.on(block, "not track") if lock.value == name]
    open_sides = [SIDES[side] for side in sides]
    return locks + [
        k for k in replay.locks.on(block, "in side", "out side") if k.value not in open_sides
    ]


def move_block(replay: Replay, block: Block, track: int | None) -> Scenario:
    """Park a block by its best sides and lock it there, or with no track, unpark it."""
    overruled, spot = overruled_locks(replay, block, track), replay.plan[block]
    if track is None or spot is None or spot.track != track:
        spot = None if track is None else replay.trial(block, track, overruled).spot
    scenario = released(with_blocks(replay, {block: spot}), replay, block, overruled)
    if track is None:
        return scenario
    return locked(scenario, replay, block, "track", replay.yard.tracks[track].name)


def bar_track(replay: Replay, block: Block, spot: Spot) -> Scenario:
    name = replay.yard.tracks[spot.track].name
    return locked(move_block(replay, block, None), replay, block, "not track", name)


def flip(replay: Replay, block: Block, spot: Spot, lock: str) -> Scenario:
    """Change the side in or the side out, as the lock's type says, and lock it."""
    side = other_side(spot.side_in if lock == "in side" else spot.side_out)
    spot = spot._replace(side_in=side) if lock == "in side" else spot._replace(side_out=side)
    scenario = with_blocks(replay, {block: spot})
    scenario = released(scenario, replay, block, replay.locks.on(block, lock))
    return locked(scenario, replay, block, lock, SIDES[side])


def uncouple(replay: Replay, block: Block, size: int) -> Scenario:
    parts: Plan = dict.fromkeys(block.without(size, size), replay.plan[block])
    return with_blocks(replay, parts, [block])


def couple(replay: Replay, front: Block, rear: Block) -> Scenario:
    whole = front._replace(size=front.size + rear.size)
    return with_blocks(replay, {whole: replay.plan[front] or replay.plan[rear]}, [front, rear])


def unpark_all(replay: Replay) -> Scenario:
    moved = (block for block, stay in replay.stays.items() if stay.stands_on is None)
    return with_blocks(replay, dict.fromkeys(moved, None))


def fitted(scenario: Scenario) -> Scenario:
    """After a train has changed, drop the rows that no longer fit, and list what is left over."""
    if not scenario.has_plan:
        return scenario
    replay = Replay(scenario)
    homes = {
        block: replay.trial(block, track).spot
        for block in replay.missing
        if (track := replay.stays[block].stands_on) is not None
    }
    return with_blocks(replay, dict(homes))
