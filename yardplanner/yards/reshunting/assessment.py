"""A re-shunting plan as the window and the exports see it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial

from yardplanner.planning.assessment import (
    Alternative,
    Assessment,
    Card,
    Edit,
    Effect,
    Place,
    Report,
)
from yardplanner.planning.clock import when
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject
from yardplanner.tables.table import Row
from yardplanner.tables.values import Value
from yardplanner.yards.reshunting import menus, reports
from yardplanner.yards.reshunting.cards import Cards
from yardplanner.yards.reshunting.edits import Editor
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.plan import read_plan
from yardplanner.yards.reshunting.replanning import ReshuntingReplanning
from yardplanner.yards.reshunting.replay import TEMPORARY, Replay
from yardplanner.yards.reshunting.timeline import HUMP_LANE, UNPLACED_LANE, Chart
from yardplanner.yards.reshunting.verdict import judge
from yardplanner.yards.reshunting.yard import read_yard

_MOST_ROUTES = 6


class ReshuntingAssessment(Assessment):
    def __init__(self, scenario: Scenario) -> None:
        self._yard = yard = read_yard(scenario)
        self._replay, self._locks = (
            Replay(yard, read_plan(scenario, yard)),
            Locks(yard, scenario.locks),
        )
        self._editor = Editor(scenario, self._replay, self._locks)
        self._outbound = {
            Subject("Outbound", t.name): index for index, t in enumerate(yard.outbound)
        }
        super().__init__(scenario, judge(self._replay, self._locks, scenario.has_plan))

    @cached_property
    def _chart(self) -> Chart:
        return Chart(self._replay, self._locks, self.verdict)

    def _timeline(self) -> Timeline:
        return self._chart.timeline()

    def _is_temporary(self, subject: Subject) -> bool:
        return subject.sheet == TEMPORARY and subject.name in self._replay.plan.temporary

    def _is_inbound(self, subject: Subject) -> bool:
        return subject.sheet == "Inbound" and subject.name in self._yard.inbound_index

    def _group(self, subject: Subject) -> int | None:
        return self._yard.group_index.get(subject.name) if subject.sheet == "Cars" else None

    def _replanning(self) -> ReshuntingReplanning:
        return ReshuntingReplanning(self._editor, self.verdict)

    def card(self, subject: Subject) -> Card | None:
        cards, yard = Cards(self._replay, self._locks), self._yard
        if self._is_inbound(subject):
            return cards.inbound(yard.inbound[yard.inbound_index[subject.name]])
        if self._is_temporary(subject):
            return cards.temporary(subject.name)
        if subject in self._outbound:
            return cards.outbound(yard.outbound[self._outbound[subject]])
        if (group := self._group(subject)) is not None:
            return cards.group(group)
        uses = (
            (("entry", yard.entry), ("formation", yard.bowl)) if subject.sheet == "Tracks" else ()
        )
        return next(
            (cards.track(t, use) for use, ts in uses for t in ts if t.name == subject.name), None
        )

    def find(self, text: str) -> Sequence[Subject]:
        return [Subject("Cars", name) for name in self._yard.group_index if text in name.casefold()]

    def _effect_of(self, edit: Edit | None) -> Effect | None:
        return (
            Effect.between(self.verdict, ReshuntingAssessment(edit.apply()).verdict)
            if edit
            else None
        )

    def effect(self, subject: Subject, place: Place) -> Effect | None:
        return self._effect_of(self.move(subject, place))

    def move(self, subject: Subject, place: Place) -> Edit | None:
        """A bar on the hump moves whole. On a track, its end does: the roll-in, or the pull."""
        replay, name = self._replay, subject.name
        if place.start is None or not (self._is_inbound(subject) or self._is_temporary(subject)):
            return None
        time = round(place.start)
        if place.lane == self._chart.bowl_lanes.get(subject):
            opens = next(hold.start for hold in replay.bowl if hold.subject == subject)
            time = max(opens, time - opens + replay.plan.temporary[name].pulled)
            return Edit(f"Pull {name} at {when(time)}", partial(self._editor.pull, name, time))
        if place.lane == self._chart.entry_lanes.get(subject):
            comes = next(hold.start for hold in replay.entry if hold.subject == subject)
            time += max(0, replay.humping[name].start - comes)
        elif place.lane not in (HUMP_LANE, UNPLACED_LANE):
            return None
        if self._is_inbound(subject):
            train = self._yard.inbound[self._yard.inbound_index[name]]
            time = max(
                train.arrival, time + (train.ready - train.arrival) * (place.lane == UNPLACED_LANE)
            )
        return Edit(f"Roll in {name} at {when(time)}", partial(self._editor.roll_in, name, time))

    def _alternatives(self, subject: Subject) -> Iterator[Alternative]:
        """Other times for a train on the hump, and other routes for groups."""
        if subject not in self._outbound and self._group(subject) is None:
            yield from super()._alternatives(subject)
            return
        for edit in [edit for edit in self.edits(subject) if edit.label.startswith("Send")][
            :_MOST_ROUTES
        ]:
            groups, _, route = edit.label.removeprefix("Send ").partition(" (")
            if effect := self._effect_of(edit):
                yield Alternative(groups, route.partition(") ")[2], effect, edit)

    def pair(self, subject: Subject, other: Subject) -> Edit | None:
        train, temporary = (subject, other) if subject in self._outbound else (other, subject)
        if train in self._outbound:
            groups = self._editor.early_groups(self._outbound[train], temporary.name)
            return (
                menus.sending(self._editor, groups, temporary.name)
                if groups and self._is_temporary(temporary)
                else None
            )
        if subject == other or not {subject.name, other.name} <= self._replay.humping.keys():
            return None
        return Edit(
            f"Hump {subject.name} after {other.name}",
            partial(self._editor.follow, subject.name, other.name),
        )

    def pair_effect(self, subject: Subject, other: Subject) -> Effect | None:
        return self._effect_of(self.pair(subject, other))

    def edits(self, subject: Subject | None, place: Place | None = None) -> Sequence[Edit]:
        editor = self._editor
        if subject is None or subject.sheet == "Tracks":
            if place and place.start and self.scenario.has_plan:
                return [menus.adding(editor, round(place.start))]
            return [] if place or subject else list(menus.plan_edits(editor))
        if self._is_inbound(subject) or self._is_temporary(subject):
            return list(menus.train_edits(editor, subject.name))
        if subject in self._outbound:
            return list(menus.outbound_edits(editor, self._outbound[subject]))
        group = self._group(subject)
        return [] if group is None else list(menus.group_edits(editor, group))

    def reports(self) -> Sequence[Report]:
        return [reports.hump_timetable(self._replay), reports.temporary_trains(self._replay)]

    def derived(self, sheet: str) -> Mapping[Value, Row]:
        if sheet == "Plan":
            return reports.plan_details(self._replay, self.verdict)
        return reports.route_details(self._replay) if sheet == "Routes" else {}
