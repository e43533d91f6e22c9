"""The local search: take a few blocks off their tracks, perhaps re-pair some, and put them back."""

import math
import random
import statistics
from collections.abc import Callable, Iterator

from yardplanner.solving.job import Job
from yardplanner.yards.depot.blocks import Plan
from yardplanner.yards.depot.method.layout import Layout, as_plan
from yardplanner.yards.depot.method.problem import OFF_TRACK, Choice
from yardplanner.yards.depot.method.rematching import Matching, Revision

_OVERLOOKED = 0.03
"""The chance that a free spot is passed over, so that blocks do not always go back alike."""
_ROUNDS_A_REPORT = 8000
_COOLING = 0.08
"""The last temperature as a share of the first."""
_ORDERS: tuple[Callable[[Choice], float], ...] = (
    lambda choice: -choice.length,
    lambda choice: choice.order,
)


class Annealing:
    def __init__(self, layout: Layout, may_rematch: bool, seed: int) -> None:
        self._layout, self._chance = layout, random.Random(seed)
        self._blocks = list(layout.at)
        self._unparked = self._find_unparked()
        blocks = (choice.block for choice in layout.at)
        self._matching = Matching(layout.problem, blocks) if may_rematch else None
        self._best, self._least = dict(layout.at), layout.cost
        steps = [
            choice.options[min(8, len(choice.options) - 1)][0] - choice.floor
            for choice in layout.at
            if choice.options
        ]
        self._scale = statistics.fmean(steps or [0])
        """What it usually costs a block to give way."""

    def _find_unparked(self) -> list[Choice]:
        return [
            choice
            for choice, option in self._layout.at.items()
            if option[1] == OFF_TRACK and option[0] > choice.base
        ]

    def run(self, rounds: int, heat: float, enough: float, job: Job) -> Iterator[Plan]:
        """Yield the best plan now and then, and at last. End early at a cost that is `enough`."""
        layout = self._layout
        for done in range(rounds if self._blocks else 0):
            if self._least <= enough + 1e-6 or (done % 32 == 0 and job.over):
                break
            if done % _ROUNDS_A_REPORT == _ROUNDS_A_REPORT // 8:
                yield as_plan(self._best)
            temperature = heat * self._scale * _COOLING ** (done / rounds)
            self._try(layout.cost - temperature * math.log(1 - self._chance.random()) + 1e-7)
            if layout.cost < self._least - 1e-6:
                self._best, self._least = dict(layout.at), layout.cost
        yield as_plan(self._best)

    def _try(self, limit: float) -> None:
        layout, chance = self._layout, self._chance
        urgent = self._unparked and chance.random() < 0.5
        seed = chance.choice(self._unparked if urgent else self._blocks)
        revision = self._revision(seed) if self._matching and chance.random() < 0.7 else None
        old, new = revision or ([seed], [seed])
        lifted = {choice: layout.lift(choice) for choice in old}
        others = []
        for track in self._tracks_to_clear(new):
            for choice in list(layout.rows[track]):
                if chance.random() < 0.6 and choice.start < seed.end and seed.start < choice.end:
                    lifted[choice] = layout.lift(choice)
                    others.append(choice)
        for choice in chance.sample(self._unparked, min(2, len(self._unparked))):
            if choice not in lifted:
                lifted[choice] = layout.lift(choice)
                others.append(choice)
        queue = self._queued(new, others)
        placed = self._put_back(queue, limit)
        if placed == len(queue) and layout.cost <= limit:
            self._accept(revision)
            return
        for choice in queue[:placed]:
            layout.lift(choice)
        for choice, option in lifted.items():
            layout.place(choice, option)

    def _revision(self, seed: Choice) -> Revision | None:
        """Find a change of matching that parking could make up for."""
        assert self._matching is not None
        at, chance = self._layout.at, self._chance
        gain = 4 * self._scale + 1e-6
        if self._unparked and chance.random() < 0.2:
            gain += self._unparked[0].off_track - self._unparked[0].base
        for _ in range(3):
            change = self._matching.split if chance.random() < 0.1 else self._matching.exchange
            revision = change(seed.block, chance)
            if revision and (
                sum([c.floor for c in revision.new]) <= sum([at[c][0] for c in revision.old]) + gain
            ):
                return revision
        return None

    def _tracks_to_clear(self, blocks: list[Choice]) -> list[int]:
        """Choose tracks that these blocks would like, the cheap ones more often."""
        chance, tracks = self._chance, []
        for _ in range(1 + int(chance.random() * 2.5)):
            if options := chance.choice(blocks).options:
                bias = 1 if self._unparked or not self._scale else 4
                tracks.append(options[int(len(options) * chance.random() ** bias)][1])
        return tracks

    def _queued(self, new: list[Choice], others: list[Choice]) -> list[Choice]:
        chance = self._chance
        chance.shuffle(others)
        queue, style = [*new, *others], chance.random()
        if style < 0.3:
            queue.sort(key=_ORDERS[style < 0.1])
        elif style < 0.5:
            chance.shuffle(queue)
        return queue

    def _put_back(self, queue: list[Choice], limit: float) -> int:
        """Insert the blocks until the limit is out of reach, and return how many that was."""
        layout, draw = self._layout, self._chance.random
        rest = sum([choice.floor for choice in queue])
        for placed, choice in enumerate(queue):
            if layout.cost + rest > limit:
                return placed
            layout.insert(choice, lambda: draw() < _OVERLOOKED)
            rest -= choice.floor
        return len(queue)

    def _accept(self, revision: Revision | None) -> None:
        if revision and self._matching:
            self._matching.note(choice.block for choice in revision.new)
            self._blocks = list(self._layout.at)
        self._unparked = self._find_unparked()
