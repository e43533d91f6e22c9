"""A hump plan as the window and the exports see it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from yardplanner.planning.assessment import (
    Alternative,
    Analysis,
    Assessment,
    Card,
    Edit,
    Effect,
    Place,
    Report,
)
from yardplanner.planning.consists import StandingOrders
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject, Unplaced, Verdict
from yardplanner.tables.table import Row
from yardplanner.tables.values import Value
from yardplanner.yards.hump import reports, words
from yardplanner.yards.hump.blocks import HumpOrders
from yardplanner.yards.hump.cards import Cards
from yardplanner.yards.hump.figures import figures
from yardplanner.yards.hump.gestures import Gestures
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.misses import Misses
from yardplanner.yards.hump.plan import read_plan
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.reading import read_yard
from yardplanner.yards.hump.replanning import HumpReplanning
from yardplanner.yards.hump.rules import breaches
from yardplanner.yards.hump.timeline import Chart
from yardplanner.yards.hump.yard import Ints


class HumpAssessment(Assessment):
    def __init__(self, scenario: Scenario) -> None:
        self._yard = yard = read_yard(scenario)
        self._usage = usage = Usage(yard, read_plan(scenario, yard))
        self._locks = locks = Locks(yard, scenario)
        self._misses = misses = Misses(usage, locks)
        self._cards, self._gestures = Cards(usage, locks, misses), Gestures(scenario, usage, locks)
        reason = (
            misses.reason
            if scenario.has_plan
            else lambda car: f"{yard.cars.names[car]} is not planned yet."
        )
        found = figures(usage, misses)
        verdict = Verdict(
            found[0],
            tuple(found),
            tuple(breach.violation for breach in breaches(yard, locks, usage.plan, usage)),
            tuple(Unplaced(words.car_subject(yard, car), reason(car)) for car in misses.unplaced),
            tuple(misses.shortages()) if scenario.has_plan else (),
            tuple(misses.warnings()),
        )
        super().__init__(scenario, verdict)

    def _timeline(self) -> Timeline:
        return Chart(self._usage, self._locks, self.verdict).timeline()

    @cached_property
    def _lines(self) -> dict[Subject, Ints]:
        return {words.line_subject(self._yard, cars[0]): cars for cars in self._usage.cuts}

    @cached_property
    def _pull_outs(self) -> dict[Subject, tuple[Ints, int]]:
        jobs = zip(self._usage.pull_outs, self._usage.engines, strict=True)
        return {
            words.pull_out_subject(self._yard, cars[0]): (cars, engine) for cars, engine in jobs
        }

    def _index(self, subject: Subject, sheet: str) -> int | None:
        """A run of cars stands for its first car, and a repeating train for its first with cars."""
        yard, name = self._yard, subject.name
        if subject.sheet != sheet:
            return None
        if sheet == "Cars":
            return yard.car_index.get(name, yard.car_index.get(f"{name}#1"))
        if sheet == "Outbound" and name not in yard.departure_index:
            own = [i for i, departure in enumerate(yard.departures) if departure.train == name]
            return next(
                (i for i in own if len(self._usage.by_departure[i])), own[0] if own else None
            )
        return {
            "Inbound": yard.inbound_index,
            "Outbound": yard.departure_index,
            "Tracks": yard.track_index,
        }[sheet].get(name)

    def _line_of(self, car: int) -> int | None:
        plan = self._usage.plan
        same = (cars for cars in self._usage.cuts if plan.track[cars[0]] == plan.track[car])
        return next((int(cars[0]) for cars in same if car in cars), None)

    def _replanning(self) -> HumpReplanning:
        return HumpReplanning(self.scenario, self.verdict, self._usage)

    def card(self, subject: Subject) -> Card | None:
        cards = self._cards
        if subject in self._lines:
            return cards.line(self._lines[subject])
        if subject in self._pull_outs:
            return cards.pull_out(*self._pull_outs[subject])
        if (car := self._index(subject, "Cars")) is not None:
            return cards.car(car, self._line_of(car))
        for sheet, card in (
            ("Inbound", cards.inbound),
            ("Outbound", cards.departure),
            ("Tracks", cards.track),
        ):
            if (index := self._index(subject, sheet)) is not None:
                return card(index)
        return None

    def find(self, text: str) -> Sequence[Subject]:
        names = sorted((n for n in self._yard.cars.names if text in n.casefold()), key=len)
        return [Subject("Cars", name) for name in islice(names, 500)]

    def effect(self, subject: Subject, place: Place) -> Effect | None:
        gestures, track = self._gestures, self._yard.track_index.get(place.lane)
        if subject in self._lines and track is not None:
            return gestures.line_effect(self._lines[subject], track)
        for sheet, effect in (
            ("Inbound", gestures.inbound_effect),
            ("Outbound", gestures.departure_effect),
        ):
            if place.start is not None and (index := self._index(subject, sheet)) is not None:
                return effect(index, place.start)
        return None

    def move(self, subject: Subject, place: Place) -> Edit | None:
        gestures, track = self._gestures, self._yard.track_index.get(place.lane)
        if subject in self._lines and track is not None:
            return gestures.line_to(self._lines[subject], track)
        for sheet, move in (("Inbound", gestures.inbound_to), ("Outbound", gestures.departure_to)):
            if place.start is not None and (index := self._index(subject, sheet)) is not None:
                return move(index, place.start) if self.scenario.has_plan else None
        return None

    def _alternatives(self, subject: Subject) -> Iterator[Alternative]:
        if subject in self._lines:
            yield from super()._alternatives(subject)
        for sheet, offer in (
            ("Cars", self._gestures.other_trains),
            ("Inbound", self._gestures.other_places),
            ("Outbound", self._gestures.other_holds),
        ):
            if self.scenario.has_plan and (index := self._index(subject, sheet)) is not None:
                yield from offer(index)

    def edits(self, subject: Subject | None, place: Place | None = None) -> Sequence[Edit]:
        gestures = self._gestures
        if subject is None:
            return [] if place else list(gestures.plan_edits())
        if subject in self._lines:
            return list(gestures.line_edits(self._lines[subject]))
        for sheet, offer in (
            ("Cars", gestures.car_edits),
            ("Inbound", gestures.inbound_edits),
            ("Outbound", gestures.departure_edits),
            ("Tracks", gestures.track_edits),
        ):
            if (index := self._index(subject, sheet)) is not None:
                return list(offer(index))
        return []

    def reports(self) -> Sequence[Report]:
        lists = (reports.hump_list, reports.engine_jobs, reports.make_up)
        return [*(report(self._usage) for report in lists), self.analysis().report]

    def derived(self, sheet: str) -> Mapping[Value, Row]:
        return reports.itineraries(self._usage, self._misses) if sheet == "Plan" else {}

    def analysis(self) -> Analysis:
        return reports.dwell_analysis(self._usage, self._misses)

    def standing_orders(self) -> StandingOrders:
        return HumpOrders(self.scenario, self._usage)
