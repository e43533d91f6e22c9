"""Why cars miss their first connections, and why some do not leave at all."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from yardplanner.planning.clock import HOUR, duration, when
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.hump.bounds import first_connections
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.order import cars_without_track, chains
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.schema import SCHEMA
from yardplanner.yards.hump.yard import NEVER, NONE, Ints

TRAIN_FULL = "the train was full"
HUMPED_LATE = "it waited for the hump"
BLOCK_CLOSED = "a later block had to be pulled first"
BLOCKED = "it stood behind cars that left later"
NO_PULL_OUT = "no pull-out took it"
LOCKED = "it is locked to another train"


class Misses:
    def __init__(self, usage: Usage, locks: Locks) -> None:
        self._usage, self._yard, self._plan, self._locks = usage, usage.yard, usage.plan, locks
        self.first = first_connections(usage.yard)

    @cached_property
    def cars(self) -> Ints:
        """The cars that had a first connection, and leave later or never."""
        times = self._yard.departure_times
        return np.flatnonzero(times[self._plan.departure] > times[self.first])

    @cached_property
    def causes(self) -> dict[int, str]:
        plan, in_bowl = self._plan, self._usage.in_bowl
        ahead = np.full(len(self._yard.cars), NONE)
        ahead[in_bowl[1:]] = np.where(np.diff(plan.track[in_bowl]) == 0, in_bowl[:-1], NONE)
        ends = self._yard.departure_times + plan.delays(self._yard)
        return {
            car: self._cause(car, int(ahead[car]), int(ends[self.first[car]]))
            for car in self.cars.tolist()
        }

    def _cause(self, car: int, ahead: int, leaves: int) -> str:
        yard, plan, index = self._yard, self._plan, self.first[car]
        departure, aboard = yard.departures[index], self._usage.by_departure[index]
        ready = plan.humped[car] + yard.car_time
        if car in self._locks.car_train and index not in self._locks.car_train[car]:
            return LOCKED
        if ready + yard.pull_time > leaves:
            return HUMPED_LATE
        if self._usage.loads[index] + yard.cars.length[car] > departure.max_length:
            return TRAIN_FULL
        later = departure.blocks[departure.blocks.index(yard.cars.block[car]) + 1 :]
        pulls = np.unique(plan.pulled[aboard][np.isin(yard.cars.block[aboard], later)])
        if ready + (len(pulls) + 1) * yard.pull_time > leaves:
            could_have = yard.cars.arrival[car] + yard.cars.place[car] * yard.car_time
            return (
                HUMPED_LATE
                if could_have + (len(pulls) + 1) * yard.pull_time <= leaves
                else BLOCK_CLOSED
            )
        is_blocked = (
            ahead != NONE
            and plan.pulled[ahead] > leaves
            and yard.cars.block[ahead] != yard.cars.block[car]
        )
        return BLOCKED if is_blocked else NO_PULL_OUT

    @cached_property
    def unplaced(self) -> list[int]:
        plan = self._plan
        found: list[int] = np.flatnonzero(
            (plan.humped == NEVER) | (self._yard.is_served & (plan.departure == NONE))
        ).tolist()
        return found

    def reason(self, car: int) -> str:
        yard, name = self._yard, self._yard.cars.names[car]
        block, length = yard.blocks[yard.cars.block[car]], yard.cars.length[car]
        if self._plan.humped[car] == NEVER:
            train = int(yard.cars.inbound[car])
            return f"{name} is not humped: {self._not_humped[train]}."
        if self._has_no_time:
            return f"{name} stays in the bowl: {self._has_no_time}."
        if locks := list(self._locks.car_train.get(car, {}).values()):
            return f"{name} stays in the bowl, since it cannot keep {SCHEMA.named_locks(locks)}."
        if self.first[car] == NONE:
            last = yard.departures[yard.services[yard.cars.block[car]][-1]]
            return (
                f"{name} comes too late: the last train for {block} is {last.key} at "
                f"{when(last.time)}."
            )
        if all(length > yard.departures[d].max_length for d in yard.services[yard.cars.block[car]]):
            return f"{name} is {yard.measure(length)}, longer than any train for {block} may be."
        if (front := self._stuck_fronts.get(int(self._plan.track[car]))) is not None:
            return (
                f"{name} stands on {yard.tracks[self._plan.track[car]].name} behind "
                f"{yard.cars.names[front]}, which no train takes."
            )
        cause = self.causes.get(car, NO_PULL_OUT)
        return (
            f"{name} misses {yard.departures[self.first[car]].key} because {cause}, and no later "
            "train takes it."
        )

    @cached_property
    def _has_no_time(self) -> str:
        """Say so if the settings leave no train the time for a single pull-out."""
        yard = self._yard
        if yard.window + yard.max_delay >= yard.pull_time or len(self._usage.leaving):
            return ""
        return (
            f"the build window of {duration(yard.window)} is shorter than the pull-out time of "
            f"{duration(yard.pull_time)}"
        )

    @cached_property
    def _stuck_fronts(self) -> dict[int, int]:
        """The tracks where the first car that stays is one that no train takes, with that car."""
        stay = (cars[self._plan.pulled[cars] == NEVER] for cars in self._usage.by_track)
        return {
            track: int(cars[0])
            for track, cars in enumerate(stay)
            if len(cars) and not self._yard.is_served[cars[0]]
        }

    @cached_property
    def _not_humped(self) -> dict[int, str]:
        yard, locks = self._yard, self._locks
        humpable = {train for chain in chains(yard, locks) for train in chain}
        reasons = {}
        for index, train in enumerate(yard.inbound):
            reasons[index] = (
                f"the bowl has no room for {train.name} that would ever be freed"
                if self._jams
                else f"{train.name} has no place in the hump order"
            )
            if index in humpable:
                continue
            if (car := next(cars_without_track(yard, locks, index), None)) is not None:
                own = [*locks.car_track.get(car, {}).values()]
                reserved = [lock for blocks in locks.reserved.values() for lock in blocks.values()]
                barred = f" with {SCHEMA.named_locks(own + reserved)}" if own or reserved else ""
                reasons[index] = (
                    f"no track can take {yard.cars.names[car]} "
                    f"({yard.measure(yard.cars.length[car])}) of {train.name}{barred}"
                )
            elif wanted := locks.follows.get(index):
                rivals = [
                    k
                    for others in locks.follows.values()
                    for before, k in others.items()
                    if before in wanted
                ]
                leaders = [k for before in wanted for k in locks.follows.get(before, {}).values()]
                reasons[index] = (
                    f"{train.name} cannot keep "
                    f"{SCHEMA.named_locks([*wanted.values(), *rivals, *leaders])}"
                )
        return reasons

    @cached_property
    def _jams(self) -> bool:
        return bool((self._plan.pulled[self._usage.in_bowl] == NEVER).any())

    def shortages(self) -> Iterator[str]:
        yard = self._yard
        if self._has_no_time and self.unplaced:
            yield f"No train can be built: {self._has_no_time}."
            return
        unplaced = np.array(self.unplaced, np.int64)
        waits = self._plan.humped[unplaced] == NEVER
        for train, count in Counter(yard.cars.inbound[unplaced[waits]].tolist()).items():
            yield (
                f"The hump cannot take {counted(count, 'car')} of {yard.inbound[train].name}: "
                f"{self._not_humped[train]}."
            )
        cars = unplaced[~waits]
        is_stuck = np.isin(self._plan.track[cars], list(self._stuck_fronts))
        for block in np.unique(yard.cars.block[cars]).tolist():
            left = yard.cars.block[cars] == block
            last = yard.departures[yard.services[block][-1]]
            need = f"would need a train after {last.key} at {when(last.time)}"
            if (is_stuck & (self.first[cars] != NONE))[left].all():
                need = "cannot get past cars that no train takes"
            elif last.daily:
                need = f"cannot leave, although {last.train} runs daily"
            yield (
                f"{counted(int(left.sum()), 'car')} for {yard.blocks[block]} "
                f"({yard.measure(yard.cars.length[cars[left]].sum())}) {need}."
            )

    def pause_text(self, car: int, since: int, until: int) -> str:
        yard, track = self._yard, int(self._plan.track[car])
        text = f"{duration(until - since)} from {when(since)}, before {yard.cars.names[car]}"
        text += "" if track == NONE else f" goes to {yard.tracks[track].name}"
        locks = self._locks.on_car(car)
        return f"{text}, to keep {SCHEMA.named_locks(locks)}" if locks else text

    def warnings(self) -> Iterator[str]:
        yard = self._yard
        if not len(yard.cars):
            yield "There are no cars to plan."
        stay = yard.cars.block[~yard.is_served]
        if len(stay):
            blocks = listed((yard.blocks[block] for block in np.unique(stay).tolist()), "or")
            yield f"No train takes {blocks}, which leaves {counted(len(stay), 'car')} in the bowl."
        for car, since, until in self._usage.pauses:
            if until - since >= HOUR and self._locks.on_car(car):
                yield f"The hump pauses for {self.pause_text(car, since, until)}."
