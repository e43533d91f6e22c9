"""What the inspector and the tooltips say about trains, groups and tracks."""

from collections.abc import Iterable

from yardplanner.planning.assessment import Card
from yardplanner.planning.clock import period, time_of_day, when
from yardplanner.planning.schema import Lock
from yardplanner.planning.timeline import Link
from yardplanner.planning.verdict import Subject
from yardplanner.tables.spelling import counted
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.replay import Replay
from yardplanner.yards.reshunting.schema import SCHEMA
from yardplanner.yards.reshunting.yard import Inbound, Outbound, Track

_Facts = list[tuple[str, str]]


class Cards:
    def __init__(self, replay: Replay, locks: Locks) -> None:
        self._replay, self._yard, self._locks = replay, replay.yard, locks

    def _humped(self, name: str) -> _Facts:
        hold = self._replay.humping.get(name)
        return [("Humped", f"{when(hold.start)} to {time_of_day(hold.end)}")] if hold else []

    def _groups(self, groups: Iterable[int], origin: bool, goal: bool, route: bool) -> _Facts:
        facts, via = [], self._replay.plan.via
        for index in groups:
            group = self._yard.groups[index]
            words = [counted(group.cars, "car")]
            words += [f"from {self._yard.inbound[group.inbound].name}"] * origin
            words += [f"for {self._yard.outbound[group.outbound].name}"] * goal
            words += [f"via {via.get(index)}"] * (route and index in via)
            facts.append(
                (group.name, " ".join(words) + ", locked" * (index in self._locks.on_group))
            )
        return facts

    def _links(self, groups: Iterable[int]) -> tuple[Link, ...]:
        """Join each humping to the train that it brings these groups to."""
        links = []
        for group in groups:
            first, last = self._replay.bringer(group), self._replay.feeder(group)
            if first and last:
                train = Subject(
                    "Outbound", self._yard.outbound[self._yard.groups[group].outbound].name
                )
                links.append(Link(last.subject, train, at=last.start))
                links += [Link(first.subject, last.subject, at=first.start, nth=1)] * (
                    first != last
                )
        return tuple(dict.fromkeys(links))

    def _card(
        self, title: str, facts: _Facts, locks: Iterable[Lock], groups: Iterable[int]
    ) -> Card:
        groups = list(groups)
        if twice := self._yard.cars(group for group in groups if group in self._replay.plan.via):
            facts.append(("Cost", f"{counted(twice, 'car')} humped twice"))
        facts += [("Lock", SCHEMA.lock_phrase(lock)) for lock in locks]
        return Card(
            title,
            tuple(facts),
            links=self._links(groups),
            key="Dashed lines show the way of its cars.",
        )

    def inbound(self, train: Inbound) -> Card:
        facts = [
            ("Arrives", when(train.arrival)),
            ("Ready", when(train.ready)),
            *self._humped(train.name),
        ]
        facts += self._groups(train.groups, False, True, True)
        return self._card(
            f"Inbound train {train.name}",
            facts,
            self._locks.on_train.get(train.name, ()),
            train.groups,
        )

    def temporary(self, name: str) -> Card:
        groups, times = self._replay.carried.get(name, []), self._replay.plan.temporary[name]
        facts = [
            ("Cars", f"{self._yard.cars(groups)} of at most {self._yard.temporary_size}"),
            ("Pulled", when(times.pulled)),
            *(self._humped(name) or [("Rolls in", when(times.roll_in))]),
            *self._groups(groups, True, True, False),
        ]
        return self._card(
            f"Temporary train {name}", facts, self._locks.on_train.get(name, ()), groups
        )

    def outbound(self, train: Outbound) -> Card:
        starts = [hold.start for hold in map(self._replay.feeder, train.groups) if hold]
        facts = [("First car", when(min(starts)))] if starts else []
        facts += [("Cars due", when(train.due)), ("Leaves", when(train.departure))]
        facts += self._groups(train.groups, True, False, True)
        return self._card(f"Outbound train {train.name}", facts, (), train.groups)

    def group(self, index: int) -> Card:
        group, via = self._yard.groups[index], self._replay.plan.via.get(index)
        facts = [
            ("Cars", str(group.cars)),
            ("Comes with", self._yard.inbound[group.inbound].name),
            ("Leaves with", self._yard.outbound[group.outbound].name),
            ("Route", f"via {via}" if via else "direct"),
        ]
        card = self._card(
            f"Group {group.name}", facts, self._locks.on_group.get(index, ()), [index]
        )
        return Card(card.title, card.facts, (), card.links, Subject("Outbound", facts[2][1]))

    def track(self, track: Track, use: str) -> Card:
        facts = (("Use", use), *(("Closed", period(*closure)) for closure in track.closures))
        remark = f"The {use} tracks are interchangeable. The chart only shows one way to use them."
        return Card(f"Track {track.name}", facts, (remark,))
