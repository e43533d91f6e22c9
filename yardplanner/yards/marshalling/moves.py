"""Where each group goes, each time that it crosses the hump."""

from collections.abc import Iterator
from dataclasses import dataclass

from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.yard import Group, Train


@dataclass(frozen=True)
class Crossing:
    tick: int
    train: Train
    group: Group
    to: str
    is_placed: bool

    @property
    def time(self) -> int:
        return ticks.time_of(self.tick)

    @property
    def is_roll_in(self) -> bool:
        return self.tick == ticks.roll_in(self.time)


def train_crossings(layout: Layout, train: Train) -> Iterator[Crossing]:
    yard, outcome = layout.yard, layout.outcomes.get(train.index)
    for index, group in enumerate(train.groups):
        rolled = ticks.roll_in(group.roll_in)
        if outcome is None:
            yield Crossing(rolled, train, group, "unplaced", False)
            continue
        track = yard.tracks[layout.plan[train.index]].name
        for tick in (rolled, *(ticks.pull_back(yard.pull_backs[p]) for p in outcome.pulls[index])):
            is_placed = tick == outcome.placed[index]
            yield Crossing(tick, train, group, track if is_placed else "mixing", is_placed)


def crossings(layout: Layout) -> list[Crossing]:
    """Return all crossings in the order in which they happen: in a pull-back, oldest first."""
    every = (c for train in layout.yard.trains for c in train_crossings(layout, train))
    return sorted(every, key=lambda c: (c.tick, c.group.roll_in, c.group.inbound))
