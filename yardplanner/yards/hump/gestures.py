"""Which edits are on offer for each subject, and what a drag would do."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from yardplanner.planning.assessment import Alternative, Edit, Effect
from yardplanner.planning.clock import HOUR, MINUTE, duration, when
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.tables.spelling import counted
from yardplanner.yards.hump import edits
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.yard import NONE, SLACK, Ints

_MOST_HOLD = 12 * 60 * MINUTE


class Gestures:
    def __init__(self, scenario: Scenario, usage: Usage, locks: Locks) -> None:
        self._scenario, self._usage, self._locks = scenario, usage, locks
        self._yard, self._plan = usage.yard, usage.plan

    def _release(self, what: str, locks: list[Lock]) -> Iterator[Edit]:
        if locks:
            yield Edit(
                f"Release the locks on {what}",
                partial(edits.relocked, self._scenario, locks, ()),
                "U",
                "Unlock",
            )

    def _names(self, cars: Ints) -> list[str]:
        return [
            self._yard.cars.names[car] for car in cars.tolist() if car not in self._yard.standing
        ]

    def line_to(self, cars: Ints, track: int) -> Edit:
        block, name = (
            self._yard.blocks[self._yard.cars.block[cars[0]]],
            self._yard.tracks[track].name,
        )
        return Edit(
            f"Send {block} to {name}",
            partial(edits.send_to_track, self._scenario, self._names(cars), name),
        )

    def line_effect(self, cars: Ints, track: int) -> Effect:
        """Judge by what stands on the track in this plan; the drop then finds others new places."""
        yard, plan, target = self._yard, self._plan, self._yard.tracks[track]
        start, last, end = plan.humped[cars[0]], plan.humped[cars[-1]], plan.pulled[cars[0]]
        length, others = yard.cars.length[cars].sum(), self._usage.by_track[track]
        if length > target.length + SLACK:
            return Effect(
                None,
                "too short",
                (
                    f"The line is {yard.measure(length)}; {target.name} is "
                    f"{yard.measure(target.length)}."
                ),
            )
        if not self._locks.allows(track, int(yard.cars.block[cars[0]])):
            return Effect(None, "reserved", f"{target.name} is reserved for another block.")
        if any(a < end and start < b for a, b in target.closures):
            return Effect(None, "closed", f"{target.name} is closed meanwhile.")
        met = others[(plan.humped[others] < end) & (plan.pulled[others] > start)]
        ahead = (plan.humped[met] < start) & (plan.pulled[met] + yard.pull_time <= end)
        behind = (plan.humped[met] > last) & (plan.pulled[met] >= end + yard.pull_time)
        too_full = yard.cars.length[met].sum() + length > target.length + SLACK
        if track == plan.track[cars[0]] or ((ahead | behind).all() and not too_full):
            return Effect(0)
        blocks = ", ".join(yard.blocks[block] for block in np.unique(yard.cars.block[met]).tolist())
        return Effect(None, "", f"{blocks} would make way.", "in use")

    def inbound_to(self, index: int, start: float) -> Edit:
        earlier = [
            train for train, first, _ in self._usage.hump_order if first < start and train != index
        ]
        name, before = (
            self._yard.inbound[index].name,
            self._yard.inbound[earlier[-1]].name if earlier else None,
        )
        label = f"Hump {name} after {before}" if before else f"Hump {name} first"
        return Edit(label, partial(edits.hump_after, self._scenario, name, before))

    def inbound_effect(self, index: int, start: float) -> Effect:
        arrival = self._yard.inbound[index].arrival
        return Effect(
            None,
            "",
            f"It arrives at {when(arrival)}; the hump would wait for it."
            if start < arrival
            else "",
        )

    def _delay_at(self, index: int, start: float) -> int:
        opens = self._yard.departures[index].time - self._yard.window
        held = int(self._plan.delay[self._usage.by_departure[index]].max(initial=0))
        return min(max(0, round((held + start - opens) / (5 * MINUTE)) * 5 * MINUTE), _MOST_HOLD)

    def departure_to(self, index: int, start: float) -> Edit:
        return self._hold(index, self._delay_at(index, start))

    def departure_effect(self, index: int, start: float) -> Effect:
        yard, plan, departure = self._yard, self._plan, self._yard.departures[index]
        last = departure.time + self._delay_at(index, start) - yard.pull_time - yard.car_time
        cars = np.concatenate([yard.cars_of_block[block] for block in departure.blocks])
        more = int(
            (
                (plan.humped[cars] <= last)
                & (yard.departure_times[plan.departure[cars]] > departure.time)
            ).sum()
        )
        return Effect(None, "", f"Up to {counted(more, 'more car')} could make it.")

    def _hold(self, index: int, delay: int, shortcut: str = "", button: str = "") -> Edit:
        key = self._yard.departures[index].key
        label = f"Hold {key} for {duration(delay)}" if delay else f"Send {key} on time"
        return Edit(label, partial(edits.hold, self._scenario, index, delay), shortcut, button)

    def other_holds(self, index: int) -> Iterator[Alternative]:
        opens = self._yard.departures[index].time - self._yard.window
        for minutes in (15, 30, 60):
            effect = replace(
                self.departure_effect(index, opens + minutes * MINUTE), word="re-times"
            )
            yield Alternative(
                "Hold", f"{minutes} min", effect, self.departure_to(index, opens + minutes * MINUTE)
            )

    def other_places(self, index: int) -> Iterator[Alternative]:
        order = self._usage.hump_order
        place = next((i for i, (train, _, _) in enumerate(order) if train == index), len(order))
        for other in (
            other
            for other in range(place - 2, place + 3)
            if other != place and 0 <= other < len(order)
        ):
            start, is_after = order[other][1], other > place
            effect = replace(self.inbound_effect(index, start + is_after), word="re-times")
            name = self._yard.inbound[order[other][0]].name
            yield Alternative(
                "After" if is_after else "Before",
                name,
                effect,
                self.inbound_to(index, start + is_after),
            )

    def other_trains(self, car: int) -> Iterator[Alternative]:
        """The change is in the mean dwell, if no other car is affected."""
        yard, own = self._yard, int(self._plan.departure[car])
        service = [
            d
            for d in yard.services[yard.cars.block[car]]
            if yard.departures[d].time > yard.cars.arrival[car]
        ]
        ready = yard.cars.arrival[car] + yard.cars.place[car] * yard.car_time + yard.pull_time
        for index in (index for index in service[:4] if index != own):
            departure = yard.departures[index]
            hours = (
                (departure.time - yard.departure_times[own])
                / HOUR
                / max(1, len(self._usage.leaving))
            )
            effect = (
                Effect(None, word="places it") if own == NONE else Effect(round(float(hours), 7))
            )
            if ready > departure.time + yard.max_delay:
                effect = Effect(
                    None, "too soon", f"The car could be in that train by {when(ready)} at best."
                )
            elif self._usage.loads[index] + yard.cars.length[car] > departure.max_length + SLACK:
                effect = Effect(
                    None, "full", f"{departure.key} is full: another car would have to stay."
                )
            send = partial(
                edits.send_with_train, self._scenario, yard.cars.names[car], departure.key
            )
            yield Alternative(
                departure.train,
                when(departure.time),
                effect,
                Edit(f"Send {yard.cars.names[car]} with {departure.key}", send),
            )

    def line_edits(self, cars: Ints) -> Iterator[Edit]:
        yard, track = self._yard, int(self._plan.track[cars[0]])
        block, name = yard.blocks[yard.cars.block[cars[0]]], yard.tracks[track].name
        locks = [lock for car in cars.tolist() for lock in self._locks.on_car(car)]
        yield from self._release("this line", locks)
        if not locks and self._names(cars):
            yield Edit(
                f"Lock this line to {name}", self.line_to(cars, track).apply, "L", "Lock track"
            )
        if yard.cars.block[cars[0]] not in self._locks.reserved.get(track, ()):
            yield Edit(
                f"Reserve {name} for {block}",
                partial(edits.reserve, self._scenario, block, name),
                "R",
                "Reserve",
            )

    def car_edits(self, car: int) -> Iterator[Edit]:
        yard, name = self._yard, self._yard.cars.names[car]
        yield from self._release(name, self._locks.on_car(car))
        later = (
            d
            for d in yard.services[yard.cars.block[car]]
            if yard.departures[d].time > yard.cars.arrival[car]
        )
        for _, index in zip(range(4), later, strict=False):
            if index not in self._locks.car_train.get(car, ()):
                key, keys = (
                    yard.departures[index].key,
                    ("L", "Lock train") if index == self._plan.departure[car] else (),
                )
                yield Edit(
                    f"Send {name} with {key}",
                    partial(edits.send_with_train, self._scenario, name, key),
                    *keys,
                )

    def inbound_edits(self, index: int) -> Iterator[Edit]:
        order = self._usage.hump_order
        place = next((i for i, (train, _, _) in enumerate(order) if train == index), None)
        yield from self._release(
            self._yard.inbound[index].name, list(self._locks.follows.get(index, {}).values())
        )
        if place is None:
            return
        if index not in self._locks.follows:
            edit = self.inbound_to(index, order[place][1])
            yield Edit(edit.label, edit.apply, "L", "Lock place")
        for other, shift, keys in ((place - 1, 0, "Ctrl+Left"), (place + 1, 1, "Ctrl+Right")):
            if 0 <= other < len(order):
                edit = self.inbound_to(index, order[other][1] + shift)
                yield Edit(edit.label, edit.apply, keys)

    def departure_edits(self, index: int) -> Iterator[Edit]:
        held = self._delay_at(index, self._yard.departures[index].time - self._yard.window)
        yield self._hold(index, held + 15 * MINUTE, "H", "Hold 15 min")
        yield self._hold(index, held + 60 * MINUTE, "Shift+H")
        if 0 not in self._locks.delay.get(index, ()):
            yield self._hold(index, 0)
        yield from self._release(
            self._yard.departures[index].key, list(self._locks.delay.get(index, {}).values())
        )

    def track_edits(self, track: int) -> Iterator[Edit]:
        yard, name = self._yard, self._yard.tracks[track].name
        reserved = self._locks.reserved.get(track, {})
        yield from self._release(name, list(reserved.values()))
        there = [
            block
            for block, _ in Counter(
                yard.cars.block[self._usage.by_track[track]].tolist()
            ).most_common(1)
        ]
        for block in dict.fromkeys(
            [*there, *sorted(range(len(yard.blocks)), key=yard.blocks.__getitem__)]
        ):
            if block not in reserved:
                change = partial(edits.reserve, self._scenario, yard.blocks[block], name)
                yield Edit(
                    f"Reserve {name} for {yard.blocks[block]}", change, "R" * (block in there)
                )

    def plan_edits(self) -> Iterator[Edit]:
        if self._scenario.locks:
            yield Edit(
                "Release all locks",
                partial(edits.relocked, self._scenario, self._scenario.locks, ()),
            )
        if self._scenario.has_plan:
            empty = replace(self._scenario.tables["Plan"], rows=(), origin=None)
            yield Edit("Clear the plan", partial(self._scenario.with_table, empty))
