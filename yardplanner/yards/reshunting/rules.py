"""The rule book: replays any plan, with no solver, and says what it breaks."""

from collections.abc import Iterator

from yardplanner.planning.clock import duration, period, time_of_day, when
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject, Violation
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.replay import TEMPORARY, Hold, Replay
from yardplanner.yards.reshunting.schema import SCHEMA
from yardplanner.yards.reshunting.usage import Usage

BOWL_RULE = "formation tracks"


def violations(replay: Replay, locks: Locks) -> Iterator[Violation]:
    yield from _preparation(replay)
    yield from _one_at_a_time(replay)
    yield from _set_up(replay)
    for name in replay.carried:
        yield from _temporary_train(replay, name)
    yield from _number_of_temporary_trains(replay)
    yield from _locks(replay, locks)
    yield from _tracks(replay, of_bowl=False)
    yield from _tracks(replay, of_bowl=True)


def _preparation(replay: Replay) -> Iterator[Violation]:
    for index, start in sorted(replay.plan.roll_ins.items()):
        if start < (train := replay.yard.inbound[index]).ready:
            reason = (
                f"{train.name} rolls in at {when(start)}, but is ready only at {when(train.ready)}."
            )
            yield Violation(Subject("Inbound", train.name), reason, "preparation", start)


def _one_at_a_time(replay: Replay) -> Iterator[Violation]:
    last: Hold | None = None
    for hold in (hold for hold in replay.order if hold.start < hold.end):
        name = hold.subject.name
        if last and hold.start < last.end:
            reason = (
                f"{name} rolls in at {when(hold.start)}, but {last.subject.name} holds the hump "
                f"until {time_of_day(last.end)}."
            )
            yield Violation(hold.subject, reason, "hump", hold.start)
        for start, end in replay.yard.hump.closures:
            if start < hold.end and hold.start < end:
                reason = f"{name} is humped while the hump is closed, {period(start, end)}."
                yield Violation(hold.subject, reason, "closure", hold.start)
        last = hold if last is None or hold.end > last.end else last


def _set_up(replay: Replay) -> Iterator[Violation]:
    for train in replay.yard.outbound:
        for hold in dict.fromkeys(map(replay.feeder, train.groups)):
            if hold and hold.end > train.due:
                reason = (
                    f"{hold.subject.name} is humped by {when(hold.end)}, which is "
                    f"{duration(hold.end - train.due)} too late for {train.name}, "
                    f"leaving at {time_of_day(train.departure)}."
                )
                yield Violation(hold.subject, reason, "set-up", hold.start)


def _temporary_train(replay: Replay, name: str) -> Iterator[Violation]:
    yard, subject, groups = replay.yard, Subject(TEMPORARY, name), replay.carried[name]
    pulled, roll_in = replay.plan.temporary[name]
    for hold in dict.fromkeys(map(replay.bringer, groups)):
        if hold and hold.end > pulled:
            reason = (
                f"{name} is pulled at {when(pulled)}, but {hold.subject.name}, which brings cars "
                f"for it, is humped only by {when(hold.end)}."
            )
            yield Violation(subject, reason, "pull", pulled)
    if roll_in < pulled + yard.transfer:
        reason = (
            f"{name} rolls in at {when(roll_in)}, but is not back at the hump until "
            f"{when(pulled + yard.transfer)}."
        )
        yield Violation(subject, reason, "transfer", roll_in)
    if (cars := yard.cars(groups)) > yard.temporary_size:
        reason = f"{name} has {counted(cars, 'car')}, and the limit is {yard.temporary_size}."
        yield Violation(subject, reason, "train size", pulled)


def _number_of_temporary_trains(replay: Replay) -> Iterator[Violation]:
    yard, active = replay.yard, sorted(replay.active)
    if len(active) > yard.most_temporary:
        reason = (
            f"The plan has {counted(len(active), 'temporary train')}, and the setting allows "
            f"{yard.most_temporary}."
        )
        yield Violation(active[-1].subject, reason, "temporary trains", active[-1].start)
    for overflow in Usage(hold[:2] for hold in active).overflows(yard.at_once):
        there = [hold.subject for hold in active if hold.start <= overflow.worst_at < hold.end]
        names = f"{listed(subject.name for subject in there)} {'are' if there[1:] else 'is'}"
        during = period(overflow.start, overflow.end)
        reason = f"{names} under way {during}, and the setting allows {yard.at_once} at once."
        yield Violation(there[-1], reason, "at once", overflow.start)


def _tracks(replay: Replay, of_bowl: bool) -> Iterator[Violation]:
    holds, use = (replay.bowl, "formation") if of_bowl else (replay.entry, "entry")
    for overflow in replay.overflows(of_bowl):
        there = [hold for hold in holds if hold.start <= overflow.worst_at < hold.end]
        reason = (
            f"{'The bowl' if of_bowl else 'The entry group'} lacks "
            f"{'up to ' * (overflow.seconds < overflow.most * (overflow.end - overflow.start))}"
            f"{counted(overflow.most, 'track')} {period(overflow.start, overflow.end)}: "
            f"{len(there)} in use, of {len(there) - overflow.most} open."
        )
        yield Violation(max(there).subject, reason, f"{use} tracks", overflow.start)


def _locks(replay: Replay, locks: Locks) -> Iterator[Violation]:
    def broken(subject: Subject, state: str, lock: Lock, time: int) -> Violation:
        return Violation(
            subject, f'{state}, against the lock "{SCHEMA.lock_phrase(lock)}".', "lock", time
        )

    names = [hold.subject.name for hold in replay.order]
    for before, hold in zip([None, *names], replay.order, strict=False):
        name, pulled = hold.subject.name, replay.plan.temporary.get(hold.subject.name, (0,))[0]
        for lock in locks.on_train.get(name, ()):
            alone = Locks(replay.yard, [lock])
            if alone.times(name, "roll-in") - {hold.start}:
                yield broken(
                    hold.subject, f"{name} rolls in at {when(hold.start)}", lock, hold.start
                )
            if alone.times(name, "pulled") - {pulled}:
                yield broken(hold.subject, f"{name} is pulled at {when(pulled)}", lock, pulled)
            if alone.leaders(name) - {before}:
                state = f"{name} is humped {f'after {before}' if before else 'first'}"
                yield broken(hold.subject, state, lock, hold.start)
    for group, on_group in locks.on_group.items():
        via, first = replay.plan.via.get(group), replay.bringer(group)
        for lock in on_group:
            if first and via != (lock.value if lock.type == "via" else None):
                state = f"{lock.subject} goes {f'via {via}' if via else 'direct'}"
                yield broken(Subject("Cars", lock.subject), state, lock, first.start)
