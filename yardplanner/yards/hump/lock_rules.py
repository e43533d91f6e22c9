"""The locks that a plan breaks."""

from collections.abc import Iterator

from yardplanner.planning.clock import MINUTE, duration, when
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject
from yardplanner.yards.hump import words
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.schema import SCHEMA
from yardplanner.yards.hump.yard import NONE

Broken = tuple[Subject, str, int, int]
"""The subject, the reason, when it happens, and up to when the plan can be kept."""


def broken_locks(usage: Usage, locks: Locks) -> Iterator[Broken]:
    """A lock binds only what is placed: where it cannot be kept, its subject is unplaced."""
    yield from _reservations(usage, locks)
    yield from _hump_order(usage, locks)
    yield from _cars(usage, locks)
    yield from _delays(usage, locks)


def _against(state: str, lock: Lock) -> str:
    return f'{state}, against the lock "{SCHEMA.lock_phrase(lock)}".'


def _reservations(usage: Usage, locks: Locks) -> Iterator[Broken]:
    yard = usage.yard
    for track, blocks in locks.reserved.items():
        humped = (car for car in usage.by_track[track].tolist() if car not in yard.standing)
        if (
            car := next((car for car in humped if yard.cars.block[car] not in blocks), None)
        ) is not None:
            time = int(usage.plan.humped[car])
            state = (
                f"{yard.blocks[yard.cars.block[car]]} goes to {yard.tracks[track].name} at "
                f"{when(time)}"
            )
            yield (
                words.track_subject(yard, track),
                _against(state, next(iter(blocks.values()))),
                time,
                time,
            )


def _hump_order(usage: Usage, locks: Locks) -> Iterator[Broken]:
    yard, before = usage.yard, NONE
    for train, first, _ in usage.hump_order:
        for wanted, lock in locks.follows.get(train, {}).items():
            if wanted != before:
                place = "first" if before == NONE else f"after {yard.inbound[before].name}"
                state = f"{yard.inbound[train].name} is humped {place}"
                yield words.inbound_subject(yard, train), _against(state, lock), first, first
        before = train


def _cars(usage: Usage, locks: Locks) -> Iterator[Broken]:
    yard, plan = usage.yard, usage.plan
    for car, tracks in locks.car_track.items():
        time = int(plan.humped[car])
        for track, lock in tracks.items():
            if plan.track[car] not in (NONE, track):
                others = usage.by_track[track]
                since = int(plan.humped[others[plan.pulled[others] > time]].min(initial=time))
                state = f"{yard.cars.names[car]} goes to {yard.tracks[plan.track[car]].name}"
                yield words.car_subject(yard, car), _against(state, lock), time, since
    for car, departures in locks.car_train.items():
        time = int(plan.humped[car])
        for departure, lock in departures.items():
            if plan.departure[car] not in (NONE, departure):
                since = int(plan.humped[usage.by_departure[departure]].min(initial=time))
                state = (
                    f"{yard.cars.names[car]} leaves with {yard.departures[plan.departure[car]].key}"
                )
                yield words.car_subject(yard, car), _against(state, lock), time, since


def _delays(usage: Usage, locks: Locks) -> Iterator[Broken]:
    yard, delays = usage.yard, usage.plan.delays(usage.yard)
    for index, wanted in locks.delay.items():
        departure = yard.departures[index]
        for delay, lock in wanted.items():
            if len(usage.by_departure[index]) and delay != delays[index]:
                held = (
                    f"is held for {duration(delays[index])}" if delays[index] else "leaves on time"
                )
                opens = departure.time - yard.window - MINUTE
                yield (
                    words.departure_subject(yard, index),
                    _against(f"{departure.key} {held}", lock),
                    departure.time,
                    opens,
                )
