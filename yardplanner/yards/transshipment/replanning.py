"""Changing a transshipment plan during the day."""

import math
from collections.abc import Collection, Iterator
from functools import partial
from typing import Self

from yardplanner.planning.assessment import Edit
from yardplanner.planning.replanning import (
    UNPLACED,
    Change,
    Delay,
    Piece,
    Replanning,
    TrackState,
    setting_change,
)
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.transshipment.costs import flows_of, later_senders
from yardplanner.yards.transshipment.edits import Editor
from yardplanner.yards.transshipment.schema import SLOTS
from yardplanner.yards.transshipment.words import train_subject
from yardplanner.yards.transshipment.yard import Plan, Spot, Yard, with_plan


class TransshipmentReplanning(Replanning):
    unit = "containers"

    def __init__(
        self, scenario: Scenario, verdict: Verdict, yard: Yard, plan: Plan, editor: Editor
    ) -> None:
        super().__init__(scenario, verdict)
        self._yard, self._plan, self._editor = yard, plan, editor

    def _text(self, spot: Spot | None) -> str:
        return f"slot {spot.slot + 1}, {self._yard.tracks[spot.track].name}" if spot else UNPLACED

    def _share(self, train: int) -> float:
        """Its revisit, and half of each of its flows."""
        yard, weights = self._yard, self._yard.weights
        flows = (
            f.cost * (weights.direct if f.is_direct else weights.split)
            for f in flows_of(yard, self._plan, [train])
        )
        return math.fsum(flows) / 2 + weights.revisit * bool(later_senders(yard, self._plan, train))

    def changes(self, earlier: Self) -> Iterator[Change]:
        for train, was in sorted(earlier._plan.items(), key=lambda item: item[1]):
            if (spot := self._plan.get(train)) != was:
                subject, back = train_subject(self._yard, train), self._editor.moving(train, was)
                cost = round(self._share(train) - earlier._share(train), 6) if spot else None
                yield Change(
                    subject,
                    subject.name,
                    self._text(was),
                    self._text(spot),
                    cost,
                    back,
                    [was],
                    [spot],
                )

    def reverted(self, earlier: Self, subjects: Collection[Subject]) -> Scenario:
        trains = (self._yard.train_index[subject.name] for subject in subjects)
        return with_plan(
            self.scenario, self._yard, self._plan | {t: earlier._plan[t] for t in trains}
        )

    def _served(self) -> dict[int, Spot]:
        """A train that the plan served before its window is late, and has not begun."""
        yard = self._yard
        return {
            t: spot
            for t, spot in self._plan.items()
            if yard.trains[t].window.start <= spot.slot < yard.begun
        }

    def begun(self) -> set[Subject]:
        return {train_subject(self._yard, train) for train in self._served()}

    def past_locks(self) -> Iterator[Lock]:
        for train, (slot, track) in self._served().items():
            name = self._yard.trains[train].name
            yield from (
                Lock("slot", name, slot + 1),
                Lock("track", name, self._yard.tracks[track].name),
            )

    def delays(self, subject: Subject) -> Iterator[Delay]:
        if subject.sheet == "Trains" and subject.name in self._yard.train_index:
            yield Delay(subject.name, partial(self._delayed, self._yard.train_index[subject.name]))

    def _delayed(self, index: int, slots: int) -> Scenario:
        """The train can be served no sooner than so many slots after its own."""
        yard, train, scenario = self._yard, self._yard.trains[index], self.scenario
        first = 1 + slots + (self._plan[index].slot if index in self._plan else train.window.start)
        window = {"Earliest slot": first} | (
            {"Latest slot": first} if train.window.stop < first else {}
        )
        scenario = scenario.with_table(scenario.tables["Trains"].updated({train.name: window}))
        scenario = scenario.without_locks(
            *(k for k in scenario.locks if (k.type, k.subject) == ("slot", train.name))
        )
        return (
            scenario.with_setting(SLOTS.name, first)
            if scenario.setting(SLOTS.name) and first > yard.slots
            else scenario
        )

    def relaxations(self, subject: Subject) -> Iterator[Edit]:
        yard, scenario = self._yard, self.scenario
        window = yard.trains[yard.train_index[subject.name]].window
        wider = scenario.with_table(
            scenario.tables["Trains"].updated({subject.name: {"Latest slot": None}})
        )
        if window.stop < yard.slots:
            yield Edit(f"Let {subject.name} be served after slot {window.stop}", lambda: wider)
        slots = max(yard.slots, window.start, yard.begun) + 1
        yield setting_change(scenario, SLOTS.name, slots)
        if window.stop < slots:
            yield Edit(
                f"Add slot {slots}, and let {subject.name} be served then",
                partial(wider.with_setting, SLOTS.name, slots),
            )

    def tracks_at(self, position: float) -> Iterator[TrackState]:
        """A train is drawn as the containers that it brings, and those that it takes on."""
        yard, slot = self._yard, min(math.floor(position), self._yard.slots - 1)
        longest = max([1, *(sum(t.sends.values()) + sum(t.receives.values()) for t in yard.trains)])
        for index, track in enumerate(yard.tracks):
            pieces = []
            if (holder := self._editor.holder.get(Spot(slot, index))) is not None:
                train, subject = yard.trains[holder], train_subject(yard, holder)
                parts = (("off", train.sends, 0), ("on", train.receives, 2))
                pieces = [
                    Piece(subject, f"{train.name} {word}", sum(f.values()), colour)
                    for word, f, colour in parts
                    if f
                ]
                pieces = pieces or [Piece(subject, train.name, 1, None)]
            yield TrackState(track.name, longest, tuple(pieces), track.is_closed(slot))
