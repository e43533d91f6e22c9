"""A marshalling plan as the window and the exports see it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

from yardplanner.planning.assessment import Assessment, Card, Edit, Effect, Place, Report
from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.clock import to_seconds, when
from yardplanner.planning.consists import StandingOrders
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject
from yardplanner.tables.table import Row
from yardplanner.tables.values import Value
from yardplanner.yards.marshalling import cards, edits, menus, reports
from yardplanner.yards.marshalling.blocks import MarshallingOrders
from yardplanner.yards.marshalling.effects import track_effect, verdict_effect
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.pull_backs import (
    needed_pull_backs,
    with_every_gap,
    with_pull_backs,
)
from yardplanner.yards.marshalling.replanning import MarshallingReplanning
from yardplanner.yards.marshalling.roll_ins import with_roll_ins
from yardplanner.yards.marshalling.rules import judge
from yardplanner.yards.marshalling.schema import SCHEMA, is_proposal
from yardplanner.yards.marshalling.timeline import timeline
from yardplanner.yards.marshalling.words import HUMP_LANE, UNPLACED_LANE, pull_back_subject
from yardplanner.yards.marshalling.yard import Inbound, Train, read_plan, read_yard

_FORMINGS: IdentityCache[Forming] = IdentityCache(3)


def _layout(scenario: Scenario) -> Layout:
    sheets = ("Settings", *(sheet.name for sheet in SCHEMA.inputs))
    inputs = [scenario.tables[name] for name in sheets]
    forming = _FORMINGS.get(inputs, lambda: Forming(read_yard(scenario)))
    plan = read_plan(scenario, forming.yard)
    return Layout(forming, Locks(forming.yard, scenario.locks, plan), plan)


class MarshallingAssessment(Assessment):
    _shifts = (-30, 30)  # Each takes a replay of the whole yard.

    def __init__(self, scenario: Scenario) -> None:
        scenario = with_roll_ins(scenario)
        layout = _layout(scenario)
        if not layout.yard.pull_backs and any(o.late for o in layout.outcomes.values()):
            times = needed_pull_backs(with_every_gap(scenario, layout.yard), layout.plan, ())
            scenario = with_pull_backs(scenario, times)
            layout = _layout(scenario)
        super().__init__(scenario, judge(scenario, layout))
        self._layout, self._yard = layout, layout.yard

    def _timeline(self) -> Timeline:
        return timeline(self.scenario, self._layout, self.verdict)

    def _train(self, subject: Subject) -> Train | None:
        index = self._yard.train_index.get(subject.name) if subject.sheet == "Outbound" else None
        return None if index is None else self._yard.trains[index]

    def _track(self, subject: Subject) -> int | None:
        return self._yard.track_index.get(subject.name) if subject.sheet == "Tracks" else None

    @cached_property
    def _inbound(self) -> dict[Subject, Inbound]:
        return {Subject("Inbound", train.name): train for train in self._yard.inbound}

    @cached_property
    def _pull_backs(self) -> dict[Subject, tuple[int, bool]]:
        """Each pull-back's time, and whether it is proposed."""
        rows = ((to_seconds(r["Time"]), is_proposal(r)) for r in self.scenario.rows("Pull-backs"))
        return {pull_back_subject(time): (time, proposed) for time, proposed in rows}

    def _replanning(self) -> MarshallingReplanning:
        return MarshallingReplanning(self.scenario, self.verdict, self._layout)

    def card(self, subject: Subject) -> Card | None:
        layout, scenario = self._layout, self.scenario
        if train := self._train(subject):
            card, locks = cards.train_card(layout, train), layout.locks.on(train.index)
        elif (track := self._track(subject)) is not None:
            card, locks = (
                cards.track_card(layout, track),
                [k for k, _ in layout.locks.frozen.get(track, ())],
            )
        elif subject in self._inbound:
            return cards.inbound_card(layout, self._inbound[subject])
        elif subject in self._pull_backs:
            return cards.pull_back_card(layout, *self._pull_backs[subject])
        else:
            return None
        return replace(
            card, facts=(*card.facts, *(("Lock", scenario.schema.lock_phrase(k)) for k in locks))
        )

    def effect(self, subject: Subject, place: Place) -> Effect | None:
        train = self._train(subject)
        if train and self._takes_trains(place.lane):
            return track_effect(
                self.scenario, self._layout, train, self._yard.track_index.get(place.lane)
            )
        edit = self.move(subject, place)
        if edit is None:
            return None
        return verdict_effect(self.verdict, MarshallingAssessment(edit.apply()).verdict)

    def _takes_trains(self, lane: str) -> bool:
        return (
            lane == UNPLACED_LANE or self._yard.track_index.get(lane) in self._yard.formation_tracks
        )

    def move(self, subject: Subject, place: Place) -> Edit | None:
        if self._train(subject) and self._takes_trains(place.lane):
            track = None if place.lane == UNPLACED_LANE else place.lane
            label = (
                f"Move {subject.name} to {track}" if track else f"Take {subject.name} off its track"
            )
            return Edit(label, partial(edits.move_train, self.scenario, subject.name, track))
        if place.lane == HUMP_LANE and place.start is not None:
            return self._retime(subject, round(place.start))
        return None

    def _retime(self, subject: Subject, time: int) -> Edit | None:
        if inbound := self._inbound.get(subject):
            time = max(time, inbound.arrival or time)
            change = partial(edits.set_roll_in, self.scenario, inbound.name, time)
            return Edit(f"Roll in {inbound.name} at {when(time)}", change)
        if subject in self._pull_backs and pull_back_subject(time) not in self._pull_backs:
            change = partial(edits.set_pull_back, self.scenario, self._pull_backs[subject][0], time)
            return Edit(f"Pull back at {when(time)}", change)
        return None

    def pair(self, subject: Subject, other: Subject) -> Edit | None:
        one, two = self._train(subject), self._train(other)
        if one is None or two is None or one is two:
            return None
        leader, follower = sorted((one, two), key=lambda train: train.index)
        track = self._layout.plan.get(leader.index)
        name = None if track is None else self._yard.tracks[track].name
        change = partial(edits.pair_trains, self.scenario, follower.name, leader.name, name)
        return Edit(f"Lock {follower.name} after {leader.name}", change)

    def edits(self, subject: Subject | None, place: Place | None = None) -> Sequence[Edit]:
        scenario, layout = self.scenario, self._layout
        if subject is None and place is None:
            return list(menus.plan_edits(scenario, layout))
        if subject is None:
            on_hump = place and place.lane == HUMP_LANE
            return (
                list(menus.hump_edits(scenario, round(place.start)))
                if place and on_hump and place.start
                else []
            )
        if train := self._train(subject):
            return list(menus.train_edits(scenario, layout, train))
        if (track := self._track(subject)) is not None:
            return list(menus.track_edits(scenario, layout, track))
        if subject in self._inbound:
            return list(menus.inbound_edits(scenario, self._inbound[subject]))
        if subject in self._pull_backs:
            return list(menus.pull_back_edits(scenario, *self._pull_backs[subject]))
        return []

    def reports(self) -> Sequence[Report]:
        return [reports.hump_list(self._layout), reports.track_list(self._layout)]

    def derived(self, sheet: str) -> Mapping[Value, Row]:
        return reports.plan_details(self._layout, self.verdict) if sheet == "Plan" else {}

    def standing_orders(self) -> StandingOrders:
        return MarshallingOrders(self.scenario, self._layout)
