"""Which edits are on offer for a block, a track and the whole plan."""

from collections.abc import Iterator
from functools import partial

from yardplanner.planning.assessment import Edit
from yardplanner.yards.depot import edits, pairing, words
from yardplanner.yards.depot.blocks import NONE, Block, Spot, is_followed_by
from yardplanner.yards.depot.parking import other_side
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import SIDES


def block_edits(replay: Replay, block: Block) -> Iterator[Edit]:
    if block.source == NONE:
        return
    name, spot = words.name(replay.yard, block), replay.plan[block]
    if spot and replay.stays[block].stands_on is None:
        yield from _track_edits(replay, block, spot)
    if block.target != NONE:
        yield from _pairing_edits(replay, block)
    if spot and len(replay.yard.tracks[spot.track].sides) > 1:
        yield from _side_edits(replay, block, spot)
    for size in range(1, block.size):
        unit = replay.yard.arrivals.unit_name(block.source + size - 1)
        yield Edit(f"Uncouple after {unit}", partial(edits.uncouple, replay, block, size))
    before, after = (replay.by_source.get(u) for u in (block.source - 1, block.sources.stop))
    for front, rear, other in ((before, block, before), (block, after, after)):
        if front and rear and other and is_followed_by(replay.yard, front, rear):
            label = f"Couple to {words.name(replay.yard, other)}"
            yield Edit(label, partial(edits.couple, replay, front, rear))
    if own := [lock for lock in replay.locks.on(block) if lock.type != "freeze"]:
        release = partial(edits.released, replay.scenario, replay, block, own)
        yield Edit(f"Release the locks on {name}", release, "U")


def _track_edits(replay: Replay, block: Block, spot: Spot) -> Iterator[Edit]:
    track = replay.yard.tracks[spot.track].name
    if locks := [lock for lock in replay.locks.on(block, "track") if lock.value == track]:
        release = partial(edits.released, replay.scenario, replay, block, locks)
        yield Edit(f"Unlock from {track}", release, "L", "Unlock track")
    else:
        lock = partial(edits.move_block, replay, block, spot.track)
        yield Edit(f"Lock to {track}", lock, "L", "Lock track")
    yield Edit(f"Keep off {track}", partial(edits.bar_track, replay, block, spot), "Shift+L")
    label = f"Take {words.name(replay.yard, block)} off its track"
    yield Edit(label, partial(edits.move_block, replay, block, None), "Del")


def _side_edits(replay: Replay, block: Block, spot: Spot) -> Iterator[Edit]:
    if replay.stays[block].stands_on is None:
        label = f"Enter from the {SIDES[other_side(spot.side_in)]}"
        flip = partial(edits.flip, replay, block, spot, "in side")
        yield Edit(label, flip, "I", "Flip side in", end=0)
    if block.target != NONE:
        label = f"Leave to the {SIDES[other_side(spot.side_out)]}"
        flip = partial(edits.flip, replay, block, spot, "out side")
        yield Edit(label, flip, "O", "Flip side out", end=1)


def _pairing_edits(replay: Replay, block: Block) -> Iterator[Edit]:
    scenario, train = replay.scenario, replay.yard.departures.train_of[block.target].name
    if locks := replay.locks.made_by(block):
        release = partial(scenario.without_locks, *locks)
        yield Edit(f"Unlock from {train}", release, "P", "Unlock pairing")
    else:
        lock = partial(pairing.re_pair, replay, block)
        yield Edit(f"Lock to leave in {train}", lock, "P", "Lock pairing")
    yield Edit(f"Never leave in {train}", partial(pairing.bar_pairing, replay, block), "Shift+P")


def track_edits(replay: Replay, track: int) -> Iterator[Edit]:
    scenario, name = replay.scenario, replay.yard.tracks[track].name
    if freezes := replay.locks.frozen.get(track):
        yield Edit(f"Unfreeze {name}", partial(scenario.without_locks, *freezes), "L", "Unfreeze")
    else:
        yield Edit(f"Freeze {name}", partial(scenario.with_lock, "freeze", name), "L", "Freeze")


def plan_edits(replay: Replay) -> Iterator[Edit]:
    scenario = replay.scenario
    if scenario.has_plan:
        loose = [block for block in replay.plan if not replay.locks.made_by(block)]
        yield Edit(
            "Lock all pairings", partial(pairing.with_pairings_locked, scenario, replay.yard, loose)
        )
        yield Edit("Take all blocks off their tracks", partial(edits.unpark_all, replay))
    if scenario.locks:
        yield Edit("Release all locks", partial(scenario.without_locks, *scenario.locks))
