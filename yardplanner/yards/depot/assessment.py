"""A depot's plan as the window and the exports see it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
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
from yardplanner.planning.pairings import Pairings
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject
from yardplanner.tables.table import Row
from yardplanner.tables.values import Value
from yardplanner.yards.depot import cards, edits, menus, pairing, reports, words
from yardplanner.yards.depot.blocks import NONE, Block
from yardplanner.yards.depot.pairing import ARRIVING_UNITS, DEPARTING_UNITS
from yardplanner.yards.depot.replanning import DepotReplanning
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.rules import judge
from yardplanner.yards.depot.timeline import Chart

_MOST_PAIRINGS = 3


class DepotAssessment(Assessment):
    def __init__(self, scenario: Scenario) -> None:
        self._replay = Replay(scenario)
        self._yard = self._replay.yard
        super().__init__(scenario, judge(self._replay))

    def _timeline(self) -> Timeline:
        return Chart(self._replay, self.verdict).timeline()

    def pairings(self) -> Pairings:
        return pairing.picture(self._replay, self.verdict)

    @cached_property
    def _blocks(self) -> dict[Subject, Block]:
        return {words.block_subject(self._yard, block): block for block in self._replay.plan}

    def _track(self, subject: Subject) -> int | None:
        return self._yard.track_index.get(subject.name) if subject.sheet == "Tracks" else None

    def _replanning(self) -> DepotReplanning:
        return DepotReplanning(self._replay, self.verdict)

    def card(self, subject: Subject) -> Card | None:
        replay, yard = self._replay, self._yard
        if subject in self._blocks:
            return cards.block_card(replay, self._blocks[subject])
        if (track := self._track(subject)) is not None:
            return cards.track_card(replay, track)
        arrives = subject.sheet in ("Arrivals", "Standing")
        train = (yard.arrivals if arrives else yard.departures).named.get(subject.name)
        if train and (arrives or subject.sheet == "Departures"):
            return cards.train_card(replay, train, arrives)
        return None

    def effect(self, subject: Subject, place: Place) -> Effect | None:
        block, replay = self._blocks.get(subject), self._replay
        if block is None or self.move(subject, place) is None:
            return None
        track, spot = self._yard.track_index.get(place.lane), replay.plan[block]
        if track is None:
            name = words.name(self._yard, block)
            if replay.stays[block].needs_track:
                return Effect(None, "", f"{name} would be unparked until the next solve.")
            return Effect(-sum(replay.cost_at(block, spot)[2:]))
        if spot and spot.track == track:
            return Effect(0)
        trial = replay.trial(block, track, edits.overruled_locks(replay, block, track))
        if trial.obstacle:
            return Effect(None, trial.obstacle.word, trial.obstacle.reason)
        return Effect(
            round(sum(replay.cost_at(block, trial.spot)) - sum(replay.cost_at(block, spot)), 6)
        )

    def move(self, subject: Subject, place: Place) -> Edit | None:
        block, track = self._blocks.get(subject), self._yard.track_index.get(place.lane)
        if block is None or block.source == NONE:
            return None
        name = words.name(self._yard, block)
        label = f"Take {name} off its track" if track is None else f"Move {name} to {place.lane}"
        return Edit(label, partial(edits.move_block, self._replay, block, track))

    def _alternatives(self, subject: Subject) -> Iterator[Alternative]:
        """Other tracks, and the departures of the like blocks that leave nearest to its own."""
        yield from super()._alternatives(subject)
        stays, block = self._replay.stays, self._blocks.get(subject)
        if block is None or NONE in block[:2]:
            return
        own = stays[block]
        alike = (
            s
            for s, b in self._blocks.items()
            if b != block and NONE not in b[:2] and stays[b].types == own.types
        )
        later = (s for s in alike if stays[self._blocks[s]].end > own.start)
        for other in sorted(later, key=lambda s: abs(stays[self._blocks[s]].end - own.end))[
            :_MOST_PAIRINGS
        ]:
            if (edit := self.pair(subject, other)) and (effect := self.pair_effect(subject, other)):
                yield Alternative(
                    "Departs as", words.destination(self._yard, self._blocks[other]), effect, edit
                )

    def _moved_units(self, subject: Subject, other: Subject) -> Block | None:
        """Two units in either order, or a block and the block whose departure it is to take."""
        yard = self._yard
        if subject in self._blocks and other in self._blocks:
            source, target = self._blocks[subject].source, self._blocks[other].target
        else:
            named = dict((subject, other))
            if named.keys() != {ARRIVING_UNITS, DEPARTING_UNITS}:
                return None
            source = next(iter(yard.arrivals.units_named(named[ARRIVING_UNITS])), NONE)
            target = next(iter(yard.departures.units_named(named[DEPARTING_UNITS])), NONE)
        return (
            None if NONE in (source, target) else pairing.moved_units(self._replay, source, target)
        )

    def pair(self, subject: Subject, other: Subject) -> Edit | None:
        if subject == other or (moved := self._moved_units(subject, other)) is None:
            return None
        label = (
            f"Let {words.name(self._yard, moved)} leave in {words.destination(self._yard, moved)}"
        )
        return Edit(label, partial(pairing.re_pair, self._replay, moved))

    def pair_effect(self, subject: Subject, other: Subject) -> Effect | None:
        if (edit := self.pair(subject, other)) is None:
            return None
        after = DepotAssessment(edit.apply()).verdict
        effect = Effect.between(self.verdict, after)
        short = [
            next(f.value for f in v.figures if f.key == "units_short")
            for v in (self.verdict, after)
        ]
        if short[1] > short[0] and self.scenario.has_plan:
            return Effect(
                None, "shortfall", "Its own train would be short of units until the next solve."
            )
        if effect.barrier in ("crossing", "track length", "route", "closure"):
            reason = f"Solve would have to park it anew. {effect.reason}"
            return replace(effect, barrier="", word="park anew", reason=reason)
        return effect

    def edits(self, subject: Subject | None, place: Place | None = None) -> Sequence[Edit]:
        if subject is None:
            return [] if place else list(menus.plan_edits(self._replay))
        if subject in self._blocks:
            return list(menus.block_edits(self._replay, self._blocks[subject]))
        track = self._track(subject)
        return [] if track is None else list(menus.track_edits(self._replay, track))

    def reports(self) -> Sequence[Report]:
        return [reports.shunt_plan(self._replay), reports.moves(self._replay)]

    def derived(self, sheet: str) -> Mapping[Value, Row]:
        return reports.plan_details(self._replay, self.verdict) if sheet == "Plan" else {}
