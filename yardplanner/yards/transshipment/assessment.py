"""A transshipment plan as the window and the exports see it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from yardplanner.planning.assessment import (
    Alternative,
    Assessment,
    Card,
    Edit,
    Effect,
    Place,
    Report,
)
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject
from yardplanner.tables.table import Row
from yardplanner.tables.values import Value
from yardplanner.yards.transshipment import cards, reports
from yardplanner.yards.transshipment.edits import Editor
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.replanning import TransshipmentReplanning
from yardplanner.yards.transshipment.rules import judge
from yardplanner.yards.transshipment.timeline import timeline
from yardplanner.yards.transshipment.yard import Spot, read_plan, read_yard

_MOST_ALTERNATIVES = 150


class TransshipmentAssessment(Assessment):
    def __init__(self, scenario: Scenario) -> None:
        self._yard = yard = read_yard(scenario)
        self._plan, self._locks = read_plan(scenario, yard), Locks(yard, scenario.locks)
        self._editor = Editor(scenario, yard, self._locks, self._plan)
        super().__init__(scenario, judge(scenario, yard, self._locks, self._plan))

    def _timeline(self) -> Timeline:
        return timeline(self._yard, self._locks, self._plan, self.verdict)

    @property
    def now(self) -> float | None:
        return self._yard.now

    def _train(self, subject: Subject | None) -> int | None:
        return (
            self._yard.train_index.get(subject.name)
            if subject and subject.sheet == "Trains"
            else None
        )

    def _replanning(self) -> TransshipmentReplanning:
        return TransshipmentReplanning(
            self.scenario, self.verdict, self._yard, self._plan, self._editor
        )

    def card(self, subject: Subject) -> Card | None:
        if (train := self._train(subject)) is not None:
            return cards.train_card(self._yard, self._locks, self._plan, train)
        track = self._yard.track_index.get(subject.name) if subject.sheet == "Tracks" else None
        return None if track is None else cards.track_card(self._yard.tracks[track])

    def _move(self, subject: Subject, place: Place) -> tuple[int, Spot] | None:
        train, track = self._train(subject), self._yard.track_index.get(place.lane)
        if train is None or track is None:
            return None
        slot = self._slot(train) if place.start is None else math.floor(place.start)
        return (train, Spot(slot, track)) if 0 <= slot < self._yard.slots else None

    def _slot(self, train: int) -> int:
        return (
            self._plan[train].slot if train in self._plan else self._yard.trains[train].window.start
        )

    def effect(self, subject: Subject, place: Place) -> Effect | None:
        return self._editor.effect(*move) if (move := self._move(subject, place)) else None

    def move(self, subject: Subject, place: Place) -> Edit | None:
        return self._editor.moving(*move) if (move := self._move(subject, place)) else None

    def _alternatives(self, subject: Subject) -> Iterator[Alternative]:
        """In a long plan, those in the slots nearest to the train's own."""
        yard, editor, train = self._yard, self._editor, self._train(subject)
        if train is None or not yard.tracks:
            return
        slots = sorted(range(yard.slots), key=lambda slot: abs(slot - self._slot(train)))
        for slot in slots[: max(1, _MOST_ALTERNATIVES // len(yard.tracks))]:
            for index, track in enumerate(yard.tracks):
                if (holder := editor.holder.get(spot := Spot(slot, index))) != train:
                    detail = "free" if holder is None else yard.trains[holder].name
                    label = f"Slot {slot + 1}, {track.name}"
                    yield Alternative(
                        label, detail, editor.effect(train, spot), editor.moving(train, spot)
                    )

    def pair(self, subject: Subject, other: Subject) -> Edit | None:
        train, partner = self._train(subject), self._train(other)
        return None if train is None or partner is None else self._editor.joining(train, partner)

    def pair_effect(self, subject: Subject, other: Subject) -> Effect | None:
        edit = self.pair(subject, other)
        return (
            Effect.between(self.verdict, TransshipmentAssessment(edit.apply()).verdict)
            if edit
            else None
        )

    def edits(self, subject: Subject | None, place: Place | None = None) -> Sequence[Edit]:
        if (train := self._train(subject)) is not None:
            return list(self._editor.train_edits(train))
        locks = [] if subject or place else self.scenario.locks
        return [Edit("Release all locks", partial(self.scenario.without_locks, *locks))] * bool(
            locks
        )

    def reports(self) -> Sequence[Report]:
        return [
            reports.slot_plan(self._yard, self._plan),
            reports.crane_moves(self._yard, self._plan),
        ]

    def derived(self, sheet: str) -> Mapping[Value, Row]:
        return reports.plan_details(self._yard, self._plan, self.verdict) if sheet == "Plan" else {}
