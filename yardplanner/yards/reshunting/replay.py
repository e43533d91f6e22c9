"""A plan laid out in time: who holds the hump, an entry track and a formation track, and when."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from yardplanner.planning.verdict import Subject
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.usage import Overflow, Usage
from yardplanner.yards.reshunting.yard import Yard, closures_of

TEMPORARY = "Plan"
"""The sheet of a temporary train's subject."""


class Hold(NamedTuple):
    start: int
    end: int
    subject: Subject


class Rank(NamedTuple):
    """What makes one plan better than another, most important first."""

    unplaced: int
    tracks_lacking: int
    seconds_lacking: int
    peak: int
    """Counts only where the goal is the fewest tracks."""
    cars: int
    temporary: int


class Replay:
    """An unplaced train is left out with its cars, and an empty temporary train holds nothing."""

    def __init__(self, yard: Yard, plan: Plan) -> None:
        self.yard, self.plan = yard, plan
        self.carried: dict[str, list[int]] = defaultdict(list)
        """The groups of each temporary train that has any."""
        for group, name in sorted(plan.via.items()):
            if yard.groups[group].inbound in plan.roll_ins:
                self.carried[name].append(group)
        self.carried = dict(self.carried)
        self.humping: dict[str, Hold] = {}
        self.entry: list[Hold] = []
        for index, start in plan.roll_ins.items():
            train = yard.inbound[index]
            self._hump(Subject("Inbound", train.name), train.arrival, start, train.duration)
        for name, groups in self.carried.items():
            duration = yard.humping_time(yard.cars(groups))
            self._hump(Subject(TEMPORARY, name), *plan.temporary[name], duration)
        self.bowl: list[Hold] = []
        self.active: list[Hold] = []
        for outbound in yard.outbound:
            if starts := [hold.start for hold in map(self.feeder, outbound.groups) if hold]:
                self.bowl.append(
                    Hold(min(starts), outbound.departure, Subject("Outbound", outbound.name))
                )
        for name, groups in self.carried.items():
            start = min(plan.roll_ins[yard.groups[group].inbound] for group in groups)
            self.bowl.append(Hold(start, plan.temporary[name].pulled, Subject(TEMPORARY, name)))
            self.active.append(self.humping[name]._replace(start=start))

    def _hump(self, subject: Subject, comes: int, start: int, duration: int) -> None:
        self.humping[subject.name] = Hold(start, start + duration, subject)
        self.entry.append(Hold(comes, start + duration, subject))

    def bringer(self, group: int) -> Hold | None:
        """Return the humping of the inbound train that brings a group."""
        return self.humping.get(self.yard.inbound[self.yard.groups[group].inbound].name)

    def feeder(self, group: int) -> Hold | None:
        """Return the humping that takes a group to its outbound train."""
        first = self.bringer(group)
        return self.humping[self.plan.via[group]] if first and group in self.plan.via else first

    @cached_property
    def order(self) -> list[Hold]:
        return sorted(self.humping.values())

    @cached_property
    def bowl_use(self) -> Usage:
        return Usage(hold[:2] for hold in self.bowl)

    def overflows(self, of_bowl: bool) -> list[Overflow]:
        holds, tracks = (self.bowl, self.yard.bowl) if of_bowl else (self.entry, self.yard.entry)
        return list(
            Usage([*(hold[:2] for hold in holds), *closures_of(tracks)]).overflows(len(tracks))
        )

    @cached_property
    def rank(self) -> Rank:
        overflows = self.overflows(of_bowl=True)
        return Rank(
            len(self.yard.inbound) - len(self.plan.roll_ins),
            max((overflow.most for overflow in overflows), default=0),
            sum(overflow.seconds for overflow in overflows),
            self.bowl_use.peak * self.yard.wants_fewest_tracks,
            sum(map(self.yard.cars, self.carried.values())),
            len(self.carried),
        )
