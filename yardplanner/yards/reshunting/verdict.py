"""A plan's figures, why a train is unplaced, and what the yard is short of."""

from collections.abc import Iterator

from yardplanner.planning.clock import MINUTE, duration, when
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Figure, Subject, Unplaced, Verdict
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method.direct import least_direct_peak
from yardplanner.yards.reshunting.replay import TEMPORARY, Replay
from yardplanner.yards.reshunting.rules import violations
from yardplanner.yards.reshunting.schema import AT_ONCE, MOST_TEMPORARY, SCHEMA, TEMPORARY_SIZE
from yardplanner.yards.reshunting.usage import Usage
from yardplanner.yards.reshunting.yard import Inbound, closures_of


def judge(replay: Replay, locks: Locks, has_plan: bool) -> Verdict:
    found = _figures(replay)
    objective = found[replay.yard.wants_fewest_tracks]
    unplaced = tuple(_unplaced(replay, locks, has_plan))
    return Verdict(
        objective,
        found,
        tuple(violations(replay, locks)),
        unplaced,
        (),
        tuple(_warnings(replay, locks)),
    )


def _figures(replay: Replay) -> tuple[Figure, ...]:
    yard, rank = replay.yard, replay.rank
    direct, is_least, _ = least_direct_peak(yard)
    if not (is_least or rank.temporary or rank.unplaced):
        direct = min(direct, replay.bowl_use.peak)
    return (
        Figure(
            "cars_humped_twice",
            "Cars humped twice",
            rank.cars,
            "",
            "The cars in temporary trains.",
            True,
        ),
        Figure(
            "peak_tracks",
            "Formation tracks at peak",
            replay.bowl_use.peak,
            "",
            "The most in use at once.",
            True,
        ),
        Figure(
            "temporary_trains",
            "Temporary trains",
            rank.temporary,
            "",
            "Those that carry cars.",
            True,
        ),
        Figure(
            "peak_tracks_without_temporary_trains",
            "Peak with no temporary train",
            direct,
            note=f"The least {'possible' if is_least else 'found'} with every group direct.",
            headline=True,
        ),
        Figure(
            "formation_tracks", "Formation tracks", len(yard.bowl), note="Those that there are."
        ),
        Figure(
            "tracks_lacking",
            "Tracks lacking",
            rank.tracks_lacking,
            note="The most by which the bowl is too small.",
        ),
        Figure(
            "track_minutes_lacking",
            "Track-minutes lacking",
            round(rank.seconds_lacking / MINUTE, 2),
            note="For how long, summed over those tracks.",
        ),
        Figure(
            "peak_entry_tracks",
            "Entry tracks at peak",
            Usage(hold[:2] for hold in replay.entry).peak,
            note="The most in use at once.",
        ),
        Figure(
            "trains_unplaced",
            "Trains unplaced",
            rank.unplaced,
            note="Inbound trains with no roll-in.",
        ),
    )


def _unplaced(replay: Replay, locks: Locks, has_plan: bool) -> Iterator[Unplaced]:
    for index, train in enumerate(replay.yard.inbound):
        if index not in replay.plan.roll_ins:
            reason = (
                _reason(replay, locks, train) if has_plan else f"{train.name} is not planned yet."
            )
            yield Unplaced(Subject("Inbound", train.name), reason)
    for name in locks.temporary if has_plan else ():
        if name not in replay.carried and (own := locks.on_train.get(name)):
            reason = (
                f"{name} has no cars yet, and {SCHEMA.named_locks(own)} calls for some. "
                "Drag an outbound train onto it, or solve."
            )
            yield Unplaced(Subject(TEMPORARY, name), reason)


def _reason(replay: Replay, locks: Locks, train: Inbound) -> str:
    yard = replay.yard
    if not yard.entry:
        return f"{train.name} needs an entry track, and there are none."
    first = min(
        (yard.outbound[yard.groups[g].outbound] for g in train.groups),
        key=lambda t: t.due,
        default=None,
    )
    due = f"{first.name} needs its cars by {when(first.due)}" if first else ""
    if first and train.ready < yard.now and yard.now + train.duration > first.due:
        return f"{train.name} is not humped by now, {when(yard.now)}, and {due}. Rebook those cars."
    if first and train.ready + train.duration > first.due:
        return (
            f"{train.name} is ready at {when(train.ready)} and takes "
            f"{duration(train.duration)} to hump, but {due}. Rebook those cars."
        )
    window = f"it is ready at {when(train.ready)}" + f", and {due}" * bool(due)
    if barrier := next(_barring_settings(replay, locks, train), None):
        return f"{train.name} is not humped, since {barrier}."
    if own := _locks_on(replay, locks, train):
        return (
            f"{train.name} has no time on the hump that keeps {SCHEMA.named_locks(own)}: {window}."
        )
    closed = sum(start <= train.arrival < end for start, end in closures_of(yard.entry))
    there = [h.subject.name for h in replay.entry if h.start <= train.arrival < h.end]
    if closed + len(there) >= len(yard.entry):
        causes = [f"{closed} closed"] * bool(closed) + [
            f"{len(there)} held by {listed(there)}"
        ] * bool(there)
        return (
            f"{train.name} finds no entry track when it arrives, {when(train.arrival)}: "
            f"{listed(causes)}."
        )
    until = first.due if first else train.ready + 1
    if any(start < until and train.ready < end for start, end in yard.hump.closures):
        return f"{train.name} finds no time, with the hump closed: {window}."
    others = [h.subject.name for h in replay.entry if h.start < until and train.arrival < h.end]
    busy = (
        f" The hump and {counted(len(yard.entry), 'entry track')} also serve {listed(others)}."
        * bool(others)
    )
    return f"{train.name} has no time on the hump in this plan: {window}.{busy}"


def _barring_settings(replay: Replay, locks: Locks, train: Inbound) -> Iterator[str]:
    yard = replay.yard
    for group in train.groups:
        limits = (
            (MOST_TEMPORARY, yard.most_temporary, 1),
            (AT_ONCE, yard.at_once, 1),
            (TEMPORARY_SIZE, yard.temporary_size, yard.groups[group].cars),
        )
        own = [lock for lock in locks.on_group.get(group, ()) if lock.type == "via"]
        for setting, value, needed in limits:
            if own and value < needed:
                yield f'{SCHEMA.named_locks(own)} needs "{setting.name}" to be {needed} or more'


def _locks_on(replay: Replay, locks: Locks, train: Inbound) -> list[Lock]:
    """Return a train's own locks, with those that they may clash with."""
    own = [
        *locks.on_train.get(train.name, ()),
        *(
            k
            for g in train.groups
            for k in locks.on_group.get(g, ())
            if k.type == "via" or len(locks.routes(g)) > 1
        ),
    ]
    rivals = [
        lock
        for k in own
        if k.type in ("via", "follows")
        for lock in locks.on_train.get(str(k.value), ())
    ]
    times, leaders = locks.times(train.name, "roll-in"), locks.leaders(train.name)
    for name, hold in replay.humping.items():
        if any(time < hold.end and hold.start < time + train.duration for time in times):
            rivals += locks.of(name, "roll-in")
        if leaders & locks.leaders(name):
            rivals += locks.of(name, "follows")
    return own + rivals


def _warnings(replay: Replay, locks: Locks) -> Iterator[str]:
    yard = replay.yard
    if not yard.inbound:
        yield "There are no inbound trains to plan."
    if empty := [train.name for train in yard.outbound if not train.groups]:
        yield f"No cars are booked on {listed(empty)}, so no formation track is kept for that."
    for name in replay.plan.temporary:
        if name not in replay.carried and name not in locks.on_train:
            yield f"{name} has no cars yet. Drag an outbound train onto it, or solve."
