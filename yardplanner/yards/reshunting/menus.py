"""Which edits are on offer for a train, a group, the hump and the whole plan."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import MINUTE, when
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.reshunting.edits import Editor

_STEP = 5 * MINUTE


def train_edits(editor: Editor, name: str) -> Iterator[Edit]:
    """For an inbound or a temporary train."""
    replay, release = editor.replay, editor.scenario.without_locks
    order = [None, *(hold.subject.name for hold in replay.order)]
    if locks := editor.locks.of(name, "roll-in"):
        yield Edit("Unlock the roll-in", partial(release, *locks), "L", "Unlock time")
    elif name in order:
        lock = partial(editor.roll_in, name, replay.humping[name].start)
        yield Edit("Lock the roll-in", lock, "L", "Lock time")
    if locks := editor.locks.of(name, "follows"):
        yield Edit("Unlock its place in the order", partial(release, *locks), "P", "Unlock order")
    elif name in order:
        leader = order[order.index(name) - 1]
        label = f"Lock after {leader}" if leader else "Lock as first"
        yield Edit(label, partial(editor.follow, name, leader), "P", "Lock order")
    if name in replay.plan.temporary:
        yield from _temporary_edits(editor, name)
    elif (index := replay.yard.inbound_index.get(name)) is not None:
        yield from _route_edits(editor, replay.yard.inbound[index].groups)
    if locks := editor.locks.on_train.get(name, []):
        yield Edit(f"Release the locks on {name}", partial(release, *locks), "U")


def _temporary_edits(editor: Editor, name: str) -> Iterator[Edit]:
    pulled = editor.replay.plan.temporary[name].pulled
    if locks := editor.locks.of(name, "pulled"):
        yield Edit(
            "Unlock the pull",
            partial(editor.scenario.without_locks, *locks),
            "Shift+L",
            "Unlock pull",
        )
    else:
        yield Edit("Lock the pull", partial(editor.pull, name, pulled), "Shift+L", "Lock pull")
    yield Edit(f"Remove {name}", partial(editor.remove_temporary, name), "Del", "Remove")
    yield Edit("Pull 5 min earlier", partial(editor.pull, name, pulled - _STEP), "Shift+Left")
    yield Edit("Pull 5 min later", partial(editor.pull, name, pulled + _STEP), "Shift+Right")
    for group in editor.replay.carried.get(name, ()):
        yield sending(editor, [group], None)


def sending(editor: Editor, groups: Sequence[int], name: str | None, button: str = "") -> Edit:
    yard = editor.replay.yard
    first = yard.groups[groups[0]]
    cars = f"{counted(yard.cars(groups), 'car')} for {yard.outbound[first.outbound].name}"
    what = f"{listed(yard.groups[group].name for group in groups)} ({cars})"
    route = (
        "direct"
        if name is None
        else f"via {name}"
        if name in editor.replay.plan.temporary
        else "via a new temporary train"
    )
    return Edit(f"Send {what} {route}", partial(editor.send, groups, name), button=button)


def _route_edits(editor: Editor, groups: Iterable[int]) -> Iterator[Edit]:
    """Offer each group the temporary trains that roll in between its two trains."""
    replay = editor.replay
    for group in groups:
        if (first := replay.bringer(group)) is None:
            continue
        if group in replay.plan.via:
            yield sending(editor, [group], None)
        for name, times in replay.plan.temporary.items():
            if name != replay.plan.via.get(group) and first.start < times.roll_in < replay.yard.due(
                group
            ):
                yield sending(editor, [group], name)


def outbound_edits(editor: Editor, train: int) -> Iterator[Edit]:
    has_room = len(editor.replay.carried) < editor.replay.yard.most_temporary
    if has_room and (early := editor.early_groups(train, None)):
        yield sending(editor, early, editor.new_name(), "New temporary train")
    yield from _route_edits(editor, editor.replay.yard.outbound[train].groups)


def group_edits(editor: Editor, group: int) -> Iterator[Edit]:
    via = editor.replay.plan.via.get(group)
    if locks := editor.locks.on_group.get(group):
        yield Edit(
            "Unlock its route", partial(editor.scenario.without_locks, *locks), "L", "Unlock route"
        )
    else:
        yield Edit("Lock its route", partial(editor.send, [group], via), "L", "Lock route")
    if via:
        yield sending(editor, [group], None, "Send direct")
    for name in (*editor.replay.plan.temporary, editor.new_name()):
        if name != via and editor.replay.bringer(group):
            yield sending(editor, [group], name)


def adding(editor: Editor, time: int) -> Edit:
    return Edit(
        f"Add a temporary train that rolls in at {when(time)}", partial(editor.add_temporary, time)
    )


def plan_edits(editor: Editor) -> Iterator[Edit]:
    use = editor.replay.bowl_use
    if use.peak:
        yield adding(editor, use.times[use.levels.index(use.peak) + 1])
    if editor.scenario.locks:
        yield Edit(
            "Release all locks", partial(editor.scenario.without_locks, *editor.scenario.locks)
        )
