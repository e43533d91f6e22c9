"""The search where the setting Now holds the past: every simulation takes up the current plan."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from yardplanner.solving.job import Job, Step
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.cut_offs import CutOffs
from yardplanner.yards.hump.method.dispatcher import Dispatcher
from yardplanner.yards.hump.method.guide import Guide
from yardplanner.yards.hump.method.order import Lateness, improved
from yardplanner.yards.hump.method.resuming import Resumption
from yardplanner.yards.hump.method.search import Search
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.rules import breaches
from yardplanner.yards.hump.yard import Yard


class SearchFromNow(Search):
    def __init__(
        self, yard: Yard, locks: Locks, job: Job, on_better: Callable[[Plan], None], old: Plan
    ) -> None:
        super().__init__(yard, locks, job, on_better)
        self._old, self._starts = old, dict[Guide, Dispatcher]()
        self._broken = 0
        """The past may break rules, and stays as it is."""

    def offer(self, plan: Plan) -> None:
        broken = sum(1 for _ in breaches(self._yard, self._locks, plan))
        if self.best is None or broken < self._broken:
            self.best, self._broken = None, broken
        if broken == self._broken:
            super().offer(plan)

    def run(self) -> None:
        self._job.report(Step("Simulating the yard from now on"))
        yard, kept = self._yard, Resumption(self._yard, self._locks, self._old, self._yard.now)
        waiting = tuple(
            replace(train, arrival=max(train.arrival, kept.free)) for train in yard.inbound
        )
        lateness = Lateness(replace(yard, inbound=waiting), self._locks, CutOffs.plain(yard))
        orders = [kept.units, improved(kept.units, lateness, kept.pinned)]
        ways = [(kept.units, range(0), True, keeps_pulls) for keeps_pulls in (True, False)]
        ways += [
            (units, range(len(yard.blocks)), keeps_tracks, keeps_pulls)
            for units in orders[: 1 + (orders[0] != orders[1])]
            for keeps_tracks, keeps_pulls in product((True, False), repeat=2)
        ]
        for number, (units, loosened, keeps_tracks, keeps_pulls) in enumerate(ways):
            if self._has_time or self.best is None or (number == 1 and self._broken):
                start = kept.dispatcher(units, loosened, keeps_tracks, keeps_pulls)
                self._starts[start.guide] = start
                self._run_through(start.guide)
        self._try_other_tracks()

    def _start(self, guide: Guide) -> Dispatcher:
        return self._starts[guide].copy()
