"""Which edits are on offer for a train, a track, the hump and the whole plan."""

from collections.abc import Iterator
from functools import partial

from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import when
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.tables.spelling import counted
from yardplanner.yards.marshalling import edits
from yardplanner.yards.marshalling.figures import skippable_pull_backs
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.yard import Inbound, Train


def train_edits(scenario: Scenario, layout: Layout, train: Train) -> Iterator[Edit]:
    name, locks = train.name, layout.locks.on(train.index)
    if train.index in layout.plan:
        yield from _placed_train_edits(scenario, layout, train)
    if own := [lock for lock in locks if lock.type != "freeze"]:
        yield Edit(f"Release the locks on {name}", partial(scenario.without_locks, *own), "U")


def _placed_train_edits(scenario: Scenario, layout: Layout, train: Train) -> Iterator[Edit]:
    name, locks = train.name, layout.locks.on(train.index)
    track, index = layout.yard.tracks[layout.plan[train.index]], layout.before(train.index)
    before = None if index is None else layout.yard.trains[index].name
    if (lock := Lock("track", name, track.name)) in locks:
        yield Edit(
            f"Unlock from {track.name}", partial(scenario.without_locks, lock), "L", "Unlock track"
        )
    elif track.use == "formation":
        yield Edit(
            f"Lock to {track.name}",
            partial(edits.move_train, scenario, name, track.name),
            "L",
            "Lock track",
        )
    pairing = f"after {before}" if before else "as first"
    if (lock := Lock("follows", name, before)) in locks:
        yield Edit(
            f"Unlock {pairing}", partial(scenario.without_locks, lock), "P", "Unlock pairing"
        )
    else:
        yield Edit(
            f"Lock {pairing}",
            partial(edits.lock_pairing, scenario, name, before),
            "P",
            "Lock pairing",
        )
    yield Edit(
        f"Keep off {track.name}", partial(edits.bar_track, scenario, name, track.name), "Shift+L"
    )
    yield Edit(f"Never {pairing}", partial(edits.bar_pairing, scenario, name, before), "Shift+P")
    yield Edit(f"Take {name} off its track", partial(edits.move_train, scenario, name, None), "Del")


def track_edits(scenario: Scenario, layout: Layout, track: int) -> Iterator[Edit]:
    name = layout.yard.tracks[track].name
    if freezes := [lock for lock, _ in layout.locks.frozen.get(track, ())]:
        yield Edit(f"Unfreeze {name}", partial(scenario.without_locks, *freezes), "L", "Unfreeze")
    elif track in layout.yard.formation_tracks:
        yield Edit(f"Freeze {name}", partial(scenario.with_lock, "freeze", name), "L", "Freeze")


def inbound_edits(scenario: Scenario, train: Inbound) -> Iterator[Edit]:
    if train.proposed:
        accept = partial(edits.set_roll_in, scenario, train.name, train.roll_in)
        yield Edit("Accept this time", accept, "L", "Accept")


def pull_back_edits(scenario: Scenario, time: int, proposed: bool) -> Iterator[Edit]:
    if proposed:
        yield Edit(
            "Accept this time", partial(edits.set_pull_back, scenario, time, time), "L", "Accept"
        )
    yield Edit(
        "Remove this pull-back", partial(edits.remove_pull_backs, scenario, [time]), "Del", "Remove"
    )


def hump_edits(scenario: Scenario, time: int) -> Iterator[Edit]:
    yield Edit(
        f"Add a pull-back at {when(time)}", partial(edits.set_pull_back, scenario, time, time)
    )


def plan_edits(scenario: Scenario, layout: Layout) -> Iterator[Edit]:
    if edits.has_proposals(scenario):
        yield Edit("Accept all proposed times", partial(edits.accept_proposals, scenario))
        yield Edit("Propose the times afresh", partial(edits.drop_proposals, scenario))
    if layout.plan and (skippable := skippable_pull_backs(layout)):
        label = f"Remove the {counted(len(skippable), 'pull-back')} that can be skipped"
        yield Edit(label, partial(edits.remove_pull_backs, scenario, skippable))
    if scenario.locks:
        yield Edit("Release all locks", partial(scenario.without_locks, *scenario.locks))
    if layout.plan:
        yield Edit("Take all trains off their tracks", partial(edits.clear_plan, scenario))
