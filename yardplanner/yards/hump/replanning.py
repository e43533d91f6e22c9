"""Changing a hump yard's plan during the day."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Self

import numpy as np

from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import HOUR, MINUTE
from yardplanner.planning.palette import block_colour
from yardplanner.planning.replanning import (
    UNPLACED,
    Change,
    Delay,
    Piece,
    Replanning,
    TrackState,
    is_within,
    setting_change,
    timetable_delay,
)
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.hump import edits, schema, words
from yardplanner.yards.hump.method.resuming import begun_trains
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.yard import NONE, Floats, Ints


class HumpReplanning(Replanning):
    def __init__(self, scenario: Scenario, verdict: Verdict, usage: Usage) -> None:
        super().__init__(scenario, verdict)
        self._usage, self._yard, self._plan = usage, usage.yard, usage.plan

    def _leaders(self) -> dict[int, str | None]:
        order = [train for train, _, _ in self._usage.hump_order]
        return dict(zip(order, [None, *(self._yard.inbound[t].name for t in order)], strict=False))

    def _hours(self) -> Floats:
        """By car: its dwell, if it leaves."""
        dwell = np.zeros(len(self._yard.cars))
        dwell[self._plan.departure != NONE] = self._plan.dwell(self._yard) / HOUR
        return dwell

    def changes(self, earlier: Self) -> Iterator[Change]:
        """The places in the hump order, and the lines with cars on another track or train."""
        yard, plan, was, leaders = self._yard, self._plan, earlier._plan, self._leaders()
        for train, leader in earlier._leaders().items():
            if leaders.get(train, UNPLACED) != leader:
                name = yard.inbound[train].name
                back = Edit(
                    f"Hump {name} as before", partial(edits.hump_after, self.scenario, name, leader)
                )
                after = _place(leaders[train]) if train in leaders else UNPLACED
                yield Change(
                    words.inbound_subject(yard, train), name, _place(leader), after, None, back
                )
        differs = (plan.track != was.track) | (plan.departure != was.departure)
        lost = (self._hours() - earlier._hours()) / max(1, len(self._usage.leaving))
        for line in earlier._usage.cuts:
            if len(cars := line[differs[line]]):
                name = f"{yard.blocks[yard.cars.block[line[0]]]}, {counted(len(cars), 'car')}"
                back = Edit(f"Put back {name}", partial(self._taken_back, earlier, cars))
                cost = round(float(lost[cars].sum()), 7)
                yield Change(
                    words.line_subject(yard, line[0]),
                    name,
                    earlier._text(cars),
                    self._text(cars),
                    cost,
                    back,
                )

    def _text(self, cars: Ints) -> str:
        yard, plan = self._yard, self._plan
        ways = dict.fromkeys(
            zip(plan.track[cars].tolist(), plan.departure[cars].tolist(), strict=True)
        )
        texts = (
            UNPLACED
            if track == NONE
            else f"{yard.tracks[track].name} → {'stays' if d == NONE else yard.departures[d].key}"
            for track, d in ways
        )
        return listed(texts, most=3)

    def _taken_back(self, earlier: Self, cars: Ints) -> Scenario:
        yard, was, locks = self._yard, earlier._plan, []
        for car in cars.tolist():
            name, departure = yard.cars.names[car], was.departure[car]
            if car not in yard.standing:
                locks.append(Lock("car track", name, yard.tracks[was.track[car]].name))
            if departure not in (NONE, self._plan.departure[car]):
                locks.append(Lock("train", name, yard.departures[departure].key))
        replaced = {(lock.type, lock.subject) for lock in locks}
        return edits.relocked(
            self.scenario,
            [k for k in self.scenario.locks if (k.type, k.subject) in replaced],
            locks,
        )

    def begun(self) -> set[Subject]:
        yard, plan, usage = self._yard, self._plan, self._usage
        found = {words.inbound_subject(yard, train) for train in begun_trains(yard, plan, yard.now)}
        found |= {
            words.line_subject(yard, cars[0])
            for cars in usage.cuts
            if plan.humped[cars[0]] < yard.now
        }
        found |= {
            words.pull_out_subject(yard, c[0])
            for c in usage.pull_outs
            if plan.pulled[c[0]] < yard.now
        }
        return found | {
            words.departure_subject(yard, i)
            for i, d in enumerate(yard.departures)
            if d.time < yard.now
        }

    def delays(self, subject: Subject) -> Iterator[Delay]:
        yard = self._yard
        if subject.sheet == "Inbound" and subject.name in yard.inbound_index:
            yield timetable_delay(self.scenario, subject, "Arrival")
        elif (
            subject.sheet == "Outbound"
            and (index := yard.departure_index.get(subject.name)) is not None
        ):
            held = int(self._plan.delays(yard)[index])
            yield Delay(
                subject.name,
                lambda minutes: edits.hold(self.scenario, index, held + minutes * MINUTE),
            )

    def relaxations(self, subject: Subject) -> Iterator[Edit]:
        yard, scenario = self._yard, self.scenario
        yield setting_change(scenario, schema.ENGINES.name, yard.engines + 1)
        yield setting_change(scenario, schema.WINDOW.name, yard.window // MINUTE + 120)
        yield setting_change(scenario, schema.MAX_DELAY.name, yard.max_delay // MINUTE + 120)
        if yard.max_lines:
            yield setting_change(
                scenario, schema.MAX_LINES.name, yard.max_lines + max(2, yard.max_lines // 10)
            )
        car = yard.car_index.get(subject.name)
        if car is not None and (service := yard.services[yard.cars.block[car]]):
            last, table = yard.departures[service[-1]], scenario.tables["Outbound"]
            waiting = yard.cars.length[
                np.isin(yard.cars.block, last.blocks) & (self._plan.departure == NONE)
            ]
            length = round(last.max_length + float(waiting.sum()), 6)
            longer = table.with_cells({(last.row, "Max length"): length})
            yield Edit(
                f"Let {last.train} be {yard.measure(length)} long",
                partial(scenario.with_table, longer),
            )

    def tracks_at(self, position: float) -> Iterator[TrackState]:
        yard, plan = self._yard, self._plan
        for track, cars in zip(yard.tracks, self._usage.by_track, strict=True):
            come, pieces = cars[plan.humped[cars] <= position], []
            there = come[plan.pulled[come] > position].tolist()
            for (block, _), run in groupby(
                there, lambda car: (yard.cars.block[car], plan.pulled[car])
            ):
                line, name = list(run), yard.blocks[block]
                length = float(yard.cars.length[line].sum())
                pieces.append(
                    Piece(words.line_subject(yard, line[0]), name, length, block_colour(name))
                )
            yield TrackState(
                track.name, track.length, tuple(pieces), is_within(position, track.closures)
            )


def _place(leader: str | None) -> str:
    return f"after {leader}" if leader else "first"
