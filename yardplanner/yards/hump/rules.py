"""The rule book of a hump yard. It works on arrays, so that 50,000 cars take a moment."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from yardplanner.planning.clock import duration, period, when
from yardplanner.planning.verdict import Subject, Violation
from yardplanner.yards.hump import words
from yardplanner.yards.hump.lock_rules import broken_locks
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.pull_outs import Usage, group_starts
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK, Floats, Ints, Yard

_MOST_OF_A_KIND = 100


@dataclass(frozen=True)
class Breach:
    violation: Violation
    since: int
    """The plan can be kept up to here."""


def breaches(yard: Yard, locks: Locks, plan: Plan, usage: Usage | None = None) -> Iterator[Breach]:
    """Yield what the plan breaks; of each kind of fault, only the first hundred."""
    usage = usage or Usage(yard, plan)
    book = _RuleBook(usage, locks)
    for check in (
        book.rows_are_whole,
        book.cars_are_humped_in_order,
        book.trains_are_humped_in_turn,
        book.tracks_are_first_in_first_out,
        book.tracks_hold_their_cars,
        book.closed_tracks_are_empty,
        book.pull_outs_keep_apart,
        book.engines_suffice,
        book.trains_are_built_in_their_windows,
        book.trains_keep_order_and_length,
        book.lines_are_few_enough,
    ):
        yield from islice(check(), _MOST_OF_A_KIND)
    for subject, reason, time, since in islice(broken_locks(usage, locks), _MOST_OF_A_KIND):
        yield Breach(Violation(subject, reason, "lock", time), since)


class _RuleBook:
    def __init__(self, usage: Usage, locks: Locks) -> None:
        self._locks = locks
        self._usage, self._yard, self._plan = usage, usage.yard, usage.plan
        self._names = usage.yard.cars.names

    def _breach(
        self, rule: str, subject: Subject, reason: str, time: int, cars: Ints | list[int]
    ) -> Breach:
        since = int(self._plan.humped[cars].min(initial=time))
        return Breach(Violation(subject, reason, rule, None if time == NEVER else time), since)

    def _of_car(self, rule: str, car: int, reason: str, time: int, *others: int) -> Breach:
        return self._breach(
            rule,
            words.car_subject(self._yard, car),
            f"{self._names[car]} {reason}.",
            time,
            [car, *others],
        )

    def rows_are_whole(self) -> Iterator[Breach]:
        plan = self._plan
        humped, pulled = plan.humped != NEVER, plan.pulled != NEVER
        for wrong, reason in (
            (humped != (plan.track != NONE), "needs both a time over the hump and a track"),
            (pulled & ~humped, "is pulled, but never humped"),
            (
                pulled & (plan.departure == NONE),
                "is pulled for a departure that is not in Outbound",
            ),
            (~pulled & (plan.departure != NONE), "has a train, but is never pulled"),
        ):
            for car in np.flatnonzero(wrong).tolist():
                yield self._of_car(
                    "itinerary",
                    car,
                    reason,
                    int(min(plan.humped[car], self._yard.cars.arrival[car])),
                )

    def cars_are_humped_in_order(self) -> Iterator[Breach]:
        yard, humped, trains = self._yard, self._plan.humped, self._yard.cars.inbound
        follows = (trains[1:] == trains[:-1]) & (trains[1:] != NONE) & (humped[1:] != NEVER)
        for ahead in np.flatnonzero(follows & (np.diff(humped) < yard.car_time - SLACK)).tolist():
            reason = (
                f"is humped at {when(humped[ahead + 1])}, which is not {yard.car_time:g} s after "
                f"{self._names[ahead]} ahead of it"
            )
            yield self._of_car("hump order", ahead + 1, reason, int(humped[ahead + 1]), ahead)

    def trains_are_humped_in_turn(self) -> Iterator[Breach]:
        yard, order = self._yard, self._usage.hump_order
        for index, first, _ in order:
            if first < (train := yard.inbound[index]).arrival:
                reason = (
                    f"{train.name} is humped at {when(first)}, before it arrives at "
                    f"{when(train.arrival)}."
                )
                yield self._breach("arrival", words.inbound_subject(yard, index), reason, first, [])
        for (one, began, ended), (other, first, _) in pairwise(order):
            earlier, later = yard.inbound[one], yard.inbound[other].name
            if (
                first < ended + yard.car_time - SLACK
                or self._plan.humped[earlier.cars[-1]] == NEVER
            ):
                reason = (
                    f"{later} is humped at {when(first)}, while {earlier.name} still has the hump."
                )
            elif first < began + yard.interval:
                reason = (
                    f"{later} is humped {duration(first - began)} after {earlier.name}; the "
                    f"least is {duration(yard.interval)}."
                )
            else:
                continue
            yield self._breach(
                "hump order", words.inbound_subject(yard, other), reason, first, list(earlier.cars)
            )

    def tracks_are_first_in_first_out(self) -> Iterator[Breach]:
        yard, plan, cars = self._yard, self._plan, self._usage.in_bowl
        for car in cars[plan.pulled[cars] < plan.humped[cars] + yard.car_time - SLACK].tolist():
            yield self._of_car(
                "pull-out",
                car,
                f"is pulled at {when(plan.pulled[car])}, before it is on its track",
                int(plan.pulled[car]),
            )
        blocked = (np.diff(plan.track[cars]) == 0) & (np.diff(plan.pulled[cars]) < 0)
        for ahead, car in zip(cars[:-1][blocked].tolist(), cars[1:][blocked].tolist(), strict=True):
            reason = (
                f"is pulled from {yard.tracks[plan.track[car]].name} at "
                f"{when(plan.pulled[car])}, but {self._names[ahead]} stands in front of it"
            )
            yield self._of_car("first in, first out", car, reason, int(plan.pulled[car]), ahead)

    def tracks_hold_their_cars(self) -> Iterator[Breach]:
        yard = self._yard
        for index, (track, cars) in enumerate(zip(yard.tracks, self._usage.by_track, strict=True)):
            for time, peak in _excesses(*self._usage.fill(cars), track.length + SLACK):
                reason = (
                    f"From {when(time)} {track.name} holds up to {yard.measure(peak)}, but it is "
                    f"{yard.measure(track.length)}."
                )
                yield self._breach(
                    "track length", words.track_subject(yard, index), reason, time, []
                )

    def closed_tracks_are_empty(self) -> Iterator[Breach]:
        yard, plan = self._yard, self._plan
        for index, (track, cars) in enumerate(zip(yard.tracks, self._usage.by_track, strict=True)):
            for start, end in track.closures:
                there = cars[
                    (np.maximum(plan.humped[cars], yard.start) < end) & (plan.pulled[cars] > start)
                ]
                if len(there):
                    reason = (
                        f"{track.name} is closed {period(start, end)}, but "
                        f"{self._names[there[0]]} stands on it."
                    )
                    yield self._breach(
                        "closure", words.track_subject(yard, index), reason, start, there
                    )

    def pull_outs_keep_apart(self) -> Iterator[Breach]:
        yard, plan = self._yard, self._plan
        firsts = np.array([cars[0] for cars in self._usage.pull_outs], np.int64)
        for holders, subject_of, word in (
            (plan.track, words.track_subject, "from"),
            (plan.departure, words.departure_subject, "for"),
        ):
            cars = firsts[np.argsort(holders[firsts], kind="stable")]
            close = (np.diff(holders[cars]) == 0) & (np.diff(plan.pulled[cars]) < yard.pull_time)
            for one, other in zip(cars[:-1][close].tolist(), cars[1:][close].tolist(), strict=True):
                subject, time = subject_of(yard, holders[one]), int(plan.pulled[other])
                reason = (
                    f"A pull-out {word} {subject.name} starts at {when(time)}, while that of "
                    f"{when(plan.pulled[one])} is under way."
                )
                yield self._breach("pull-out", subject, reason, time, [one, other])

    def engines_suffice(self) -> Iterator[Breach]:
        yard = self._yard
        for cars, engine in zip(self._usage.pull_outs, self._usage.engines, strict=True):
            if engine >= yard.engines:
                time, track = (
                    int(self._plan.pulled[cars[0]]),
                    yard.tracks[self._plan.track[cars[0]]],
                )
                reason = f"No engine is free for the pull-out from {track.name} at {when(time)}."
                yield self._breach(
                    "engines", words.pull_out_subject(yard, cars[0]), reason, time, cars
                )

    def trains_are_built_in_their_windows(self) -> Iterator[Breach]:
        yard, plan = self._yard, self._plan
        for index, cars in self._built():
            departure, delay = yard.departures[index], int(plan.delay[cars].max())
            first, end = int(plan.pulled[cars[0]]), int(plan.pulled[cars[-1]]) + yard.pull_time
            if first < departure.time - yard.window:
                reason = (
                    f"is built from {when(first)}, before its window opens at "
                    f"{when(departure.time - yard.window)}"
                )
            elif end > departure.time + delay:
                reason = (
                    f"leaves at {when(departure.time + delay)}, but its last pull-out ends at "
                    f"{when(end)}"
                )
            elif plan.delay[cars].min() != delay:
                reason = "has different delays in the rows of its cars"
            elif delay > yard.max_delay and delay not in self._locks.delay.get(index, ()):
                reason = f"is held for {duration(delay)}; the most is {duration(yard.max_delay)}"
            else:
                continue
            yield self._of_departure("build window", index, reason, cars)

    def trains_keep_order_and_length(self) -> Iterator[Breach]:
        yard = self._yard
        for index, cars in self._built():
            departure, blocks = yard.departures[index], yard.cars.block[cars]
            pulled = blocks[group_starts(blocks)].tolist()
            if strangers := [block for block in pulled if block not in departure.blocks]:
                yield self._of_departure(
                    "standing order", index, f"does not take {yard.blocks[strangers[0]]}", cars
                )
            elif wrong := [
                (a, b)
                for a, b in pairwise(pulled)
                if departure.blocks.index(a) > departure.blocks.index(b)
            ]:
                reason = (
                    f"gets {yard.blocks[wrong[0][0]]} before {yard.blocks[wrong[0][1]]}, against "
                    "its standing order"
                )
                yield self._of_departure("standing order", index, reason, cars)
            if (load := self._usage.loads[index]) > departure.max_length + SLACK:
                reason = (
                    f"is {yard.measure(load)}; the most is {yard.measure(departure.max_length)}"
                )
                yield self._of_departure("train length", index, reason, cars)

    def _built(self) -> Iterator[tuple[int, Ints]]:
        return ((index, cars) for index, cars in enumerate(self._usage.by_departure) if len(cars))

    def _of_departure(self, rule: str, index: int, reason: str, cars: Ints) -> Breach:
        subject = words.departure_subject(self._yard, index)
        return self._breach(
            rule, subject, f"{subject.name} {reason}.", self._yard.departures[index].time, cars
        )

    def lines_are_few_enough(self) -> Iterator[Breach]:
        most = self._yard.max_lines
        for time, peak in _excesses(*self._usage.line_counts, most) if most else ():
            reason = f"From {when(time)} the bowl holds up to {peak:.0f} lines; the most is {most}."
            yield self._breach("lines", Subject("Settings", "Max lines"), reason, time, [])


def _excesses(times: Ints, levels: Floats, most: float) -> Iterator[tuple[int, float]]:
    """Yield the start and the peak of each spell above the limit."""
    starts = group_starts((levels > most).astype(np.int64)).tolist()
    for start, end in pairwise([*starts, len(levels)]):
        if levels[start] > most:
            yield int(times[start]), float(levels[start:end].max())
