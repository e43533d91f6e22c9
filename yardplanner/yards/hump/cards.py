"""What the inspector and the tooltips say about cars, lines, trains and tracks."""

from collections import Counter

import numpy as np

from yardplanner.planning.assessment import Card
from yardplanner.planning.clock import duration, period, when
from yardplanner.planning.schema import Lock
from yardplanner.planning.timeline import Link
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.hump import words
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.misses import Misses
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.schema import SCHEMA
from yardplanner.yards.hump.yard import NEVER, NONE, Ints

Facts = list[tuple[str, str]]


class Cards:
    def __init__(self, usage: Usage, locks: Locks, misses: Misses) -> None:
        self._usage, self._yard, self._plan = usage, usage.yard, usage.plan
        self._locks, self._misses = locks, misses

    def _size(self, cars: Ints | range) -> str:
        return (
            f"{counted(len(cars), 'car')}, {self._yard.measure(self._yard.cars.length[cars].sum())}"
        )

    def _blocks(self, cars: Ints | range) -> str:
        counts = Counter(self._yard.cars.block[cars].tolist())
        return listed(f"{self._yard.blocks[block]} {count}" for block, count in counts.items())

    def _leaving(self, car: int) -> Facts:
        plan = self._plan
        if plan.departure[car] == NONE or plan.pulled[car] == NEVER:
            return [("Leaves", "never")]
        departure = self._yard.departures[plan.departure[car]]
        return [
            ("Pulled", when(plan.pulled[car])),
            ("Leaves", f"{when(departure.time + plan.delay[car])} with {departure.train}"),
        ]

    def _way(self, cars: Ints, line: int) -> tuple[Link, ...]:
        """Join a line to the trains that bring and take these cars."""
        yard, plan, subject = self._yard, self._plan, words.line_subject(self._yard, line)
        firsts = {int(yard.cars.inbound[car]): int(plan.humped[car]) for car in cars[::-1].tolist()}
        links = [
            Link(words.inbound_subject(yard, train), subject, at=time)
            for train, time in firsts.items()
            if train != NONE
        ]
        if plan.departure[line] != NONE and plan.pulled[line] != NEVER:
            links.append(
                Link(
                    subject,
                    words.departure_subject(yard, plan.departure[line]),
                    at=int(plan.pulled[line]),
                )
            )
        return tuple(links)

    def car(self, car: int, line: int | None) -> Card:
        yard, plan = self._yard, self._plan
        facts = [
            ("Block", f"{yard.blocks[yard.cars.block[car]]}, {yard.measure(yard.cars.length[car])}")
        ]
        if car in yard.standing:
            facts.append(("Starts", "in the bowl"))
        else:
            facts.append(
                (
                    "Arrives",
                    (
                        f"{when(yard.cars.arrival[car])} with {words.origin(yard, car)}, as no. "
                        f"{yard.cars.place[car]}"
                    ),
                )
            )
            facts.append(
                ("Humped", "never" if plan.humped[car] == NEVER else when(plan.humped[car]))
            )
        if line is not None:
            facts += [("Track", yard.tracks[plan.track[car]].name), *self._leaving(car)]
        if plan.departure[car] != NONE:
            leaves = yard.departure_times[plan.departure[car]] + plan.delay[car]
            facts.append(("Dwell", duration(max(0, leaves - yard.cars.arrival[car]))))
        remarks = []
        if line is not None and car in self._misses.causes:
            remarks.append(
                f"It missed {yard.departures[self._misses.first[car]].key}: "
                f"{self._misses.causes[car]}."
            )
        title, facts = f"Car {yard.cars.names[car]}", facts + _lock_facts(self._locks.on_car(car))
        if line is None:
            return Card(title, tuple(facts))
        return Card(
            title,
            tuple(facts),
            tuple(remarks),
            self._way(np.array([car]), line),
            words.line_subject(yard, line),
        )

    def line(self, cars: Ints) -> Card:
        yard, plan, first = self._yard, self._plan, int(cars[0])
        track = yard.tracks[plan.track[first]]
        facts = [
            ("Size", self._size(cars)),
            ("Track", f"{track.name} ({yard.measure(track.length)})"),
        ]
        facts += [
            (
                "Humped",
                period(max(plan.humped[first], yard.start), max(plan.humped[cars[-1]], yard.start)),
            ),
            *self._leaving(first),
        ]
        facts.append(("Cars", listed((yard.cars.names[car] for car in cars.tolist()), most=4)))
        if locked := sum(bool(self._locks.on_car(car)) for car in cars.tolist()):
            facts.append(("Locked", counted(locked, "car")))
        return Card(
            f"Line of {yard.blocks[yard.cars.block[first]]}",
            tuple(facts),
            links=self._way(cars, first),
            key="Dashed lines show the way of its cars.",
        )

    def pull_out(self, cars: Ints, engine: int) -> Card:
        first = int(cars[0])
        facts = [
            ("From", self._yard.tracks[self._plan.track[first]].name),
            ("Size", self._size(cars)),
            ("Blocks", self._blocks(cars)),
        ]
        links = (
            Link(words.line_subject(self._yard, first), words.pull_out_subject(self._yard, first)),
        )
        return Card(
            f"Pull-out by engine {engine + 1}", (*facts, *self._leaving(first)), links=links
        )

    def inbound(self, index: int) -> Card:
        train = self._yard.inbound[index]
        facts = [("Arrives", when(train.arrival)), ("Size", self._size(train.cars))]
        for humped, first, last in self._usage.hump_order:
            if humped == index:
                facts += [
                    ("Humped", period(first, last)),
                    ("Waits", duration(max(0, first - train.arrival))),
                ]
        pauses = [pause for pause in self._usage.pauses if pause[0] in train.cars]
        pauses.sort(key=lambda pause: pause[1] - pause[2])
        facts += [("Pauses", self._misses.pause_text(*pause)) for pause in pauses[:3]]
        facts += [
            ("Blocks", self._blocks(train.cars)),
            *self._missed(np.isin(self._misses.cars, train.cars)),
        ]
        facts += _lock_facts(list(self._locks.follows.get(index, {}).values()))
        return Card(
            f"Inbound train {train.name}", tuple(facts), ("Drag it to change the hump order.",)
        )

    def departure(self, index: int) -> Card:
        yard, departure, cars = (
            self._yard,
            self._yard.departures[index],
            self._usage.by_departure[index],
        )
        delay = int(self._plan.delay[cars].max(initial=0))
        facts = [
            ("Leaves", when(departure.time) + (f", held {duration(delay)}" if delay else "")),
            ("Size", f"{self._size(cars)} of {yard.measure(departure.max_length)}"),
            ("Order", " → ".join(yard.blocks[block] for block in departure.blocks)),
            ("Takes", self._blocks(cars) or "nothing"),
            *self._missed(self._misses.first[self._misses.cars] == index),
            *_lock_facts(list(self._locks.delay.get(index, {}).values())),
        ]
        lines = (int(cut[0]) for cut in self._usage.cuts if self._plan.departure[cut[0]] == index)
        subject = words.departure_subject(yard, index)
        links = tuple(
            Link(words.line_subject(yard, car), subject, at=int(self._plan.pulled[car]))
            for car in lines
            if self._plan.pulled[car] != NEVER
        )
        return Card(
            f"Train {departure.key}", tuple(facts), ("Drag it later to hold it.",), links, subject
        )

    def _missed(self, which: "np.ndarray") -> Facts:
        if not len(self._usage.in_bowl):
            return []
        causes = Counter(self._misses.causes[car] for car in self._misses.cars[which].tolist())
        return [
            ("Missed", f"{counted(count, 'car')}: {cause}")
            for cause, count in causes.most_common(3)
        ]

    def track(self, index: int) -> Card:
        yard, track, cars = self._yard, self._yard.tracks[index], self._usage.by_track[index]
        peak = self._usage.fill(cars)[1].max(initial=0)
        facts = [
            ("Length", yard.measure(track.length)),
            ("Fullest", yard.measure(peak)),
            ("Blocks", self._blocks(cars) or "none"),
        ]
        facts += [("Closed", period(start, end)) for start, end in track.closures]
        return Card(
            f"Track {track.name}",
            (*facts, *_lock_facts(list(self._locks.reserved.get(index, {}).values()))),
        )


def _lock_facts(locks: list[Lock]) -> Facts:
    return [("Lock", SCHEMA.lock_phrase(lock)) for lock in locks]
