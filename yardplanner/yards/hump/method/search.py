"""The default method: a first simulation, better forecasts from the models, then rollouts."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random

from yardplanner.planning.clock import HOUR
from yardplanner.solving.job import Job, LogLine, Step
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.cut_offs import CutOffs
from yardplanner.yards.hump.method.dispatcher import Dispatcher
from yardplanner.yards.hump.method.forecast import Forecast, Forecaster, Outlook
from yardplanner.yards.hump.method.guide import Guide
from yardplanner.yards.hump.method.order import Lateness, chains, hump_times, improved, start_times
from yardplanner.yards.hump.model import better_builds, better_order
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, Yard

_BOLD = Outlook()
_WARY = Outlook(0.9, 4 * HOUR, leaves_twice=False)
_OTHERS = (Outlook(0.9), Outlook(1.0, leaves_twice=False), Outlook(0.75, 0, leaves_twice=False))
_STRIDE, _LOOK_AHEAD = 8, 20
"""Inbound trains that a rollout varies, and that it then runs on for to see what came of it."""
_ORDER_ROUNDS = 4
_POLISH = 600_000
"""Cars that may be forecast again for the sake of single swaps."""
_TRIES = (2, 6, 16, 40)


class Search:
    def __init__(
        self, yard: Yard, locks: Locks, job: Job, on_better: Callable[[Plan], None]
    ) -> None:
        self._yard, self._locks, self._job, self._on_better = yard, locks, job, on_better
        self.best: Plan | None = None
        self._units = chains(yard, locks)
        self._pinned = int(bool(self._units) and NONE in locks.follows.get(self._units[0][0], ()))
        self._reached: dict[Guide, tuple[int, float]] = {}
        self._pace = 0.0
        """Seconds that the last plain simulation took."""

    def offer(self, plan: Plan) -> None:
        if self.best is None or _is_better(plan.rank(self._yard), self.best.rank(self._yard)):
            self.best = plan
            self._on_better(plan)

    @property
    def _has_time(self) -> bool:
        return self._job.remaining > 1.5 * self._pace

    def run(self) -> None:
        self._job.report(Step("Simulating the yard"))
        yard = self._yard
        outlooks = [_BOLD, _WARY] if len(yard.tracks) > len(yard.blocks) else [_WARY, _BOLD]
        self._reorder(CutOffs.plain(yard, yard.max_delay // 2))
        first = self._forecast(outlooks[0])
        self._simulate(first)
        if self._has_time:
            self._reorder(first.cut_offs(yard))
        for _ in range(_ORDER_ROUNDS):
            if not (self._has_time and self._improve_order(outlooks[0])):
                break
        self._polish_order(outlooks[0])
        for outlook in (*outlooks, *_OTHERS):
            if self._has_time and self._may_win(forecast := self._with_better_builds(outlook)):
                self._simulate(forecast)
        self._try_other_tracks()

    def _try_other_tracks(self) -> None:
        for tries in _TRIES:
            for guide in self._promising():
                self._job.report(
                    Step(f"Trying {tries} other track choices wherever cars miss trains")
                )
                self._keep(guide, self._roll_out(guide, tries))

    def _reorder(self, cut_offs: CutOffs) -> None:
        self._units = improved(
            self._units, Lateness(self._yard, self._locks, cut_offs), self._pinned
        )

    @property
    def _order(self) -> list[int]:
        return [train for unit in self._units for train in unit]

    def _forecast(self, outlook: Outlook) -> Forecast:
        humped = hump_times(self._yard, start_times(self._yard, self._order))
        return Forecaster(self._yard, self._locks, humped, outlook).run()

    def _improve_order(self, outlook: Outlook) -> bool:
        self._job.report(Step("Choosing the hump order where trains queue"))
        before, units = self._forecast(outlook), self._units
        lateness = Lateness(self._yard, self._locks, before.cut_offs(self._yard))
        self._units = better_order(self._yard, units, self._pinned, lateness, self._job)
        if not self._is_gain(before, self._forecast(outlook), "hump order"):
            self._units = units
        return self._units is not units

    def _polish_order(self, outlook: Outlook) -> None:
        """Judge swaps by the whole forecast, since the order moves the cut-offs that chose it."""
        yard, place, idle = self._yard, self._pinned, 0
        budget = _POLISH // (len(yard.cars) + 20 * len(yard.departures) + 1)
        if budget < len(self._units) / 4 or not self._has_time:
            return
        best, lateness = (
            self._forecast(outlook).rank(yard),
            Lateness(yard, self._locks, CutOffs.plain(yard)),
        )
        while idle < len(self._units) - self._pinned - 1 and budget and self._has_time:
            units, idle = self._units, idle + 1
            free = lateness.run([train for unit in units[: place + 1] for train in unit], -NEVER)[1]
            if yard.inbound[units[place + 1][0]].arrival < free:
                self._units = [*units[:place], units[place + 1], units[place], *units[place + 2 :]]
                budget -= 1
                if _is_better(rank := self._forecast(outlook).rank(yard), best):
                    best, idle = rank, 0
                else:
                    self._units = units
            place = place + 1 if place + 2 < len(units) else self._pinned

    def _with_better_builds(self, outlook: Outlook) -> Forecast:
        before = self._forecast(outlook)
        if not any(build.displaced for build in before.builds) or not self._is_close(before):
            return before
        self._job.report(Step("Sharing the engines where trains are built at once"))
        after = self._forecast(
            replace(outlook, builds=better_builds(self._yard, before, self._job))
        )
        return after if self._is_gain(before, after, "pull-out") else before

    def _is_gain(self, before: Forecast, after: Forecast, model: str) -> bool:
        old, new = before.rank(self._yard), after.rank(self._yard)
        self._job.report(
            LogLine(f"The {model} model: forecast {old[1] / HOUR:.4f} h to {new[1] / HOUR:.4f} h")
        )
        return _is_better(new, old)

    def _is_close(self, forecast: Forecast) -> bool:
        """Say whether a forecast is so near the best plan that a model could take it past."""
        unplaced, dwell = forecast.rank(self._yard)
        return self.best is None or (unplaced, 0.998 * dwell) < self.best.rank(self._yard)

    def _may_win(self, forecast: Forecast) -> bool:
        return self.best is None or _is_better(
            forecast.rank(self._yard), self.best.rank(self._yard)
        )

    def _simulate(self, forecast: Forecast) -> None:
        self._run_through(Guide(self._yard, self._locks, self._order, forecast))

    def _start(self, guide: Guide) -> Dispatcher:
        return Dispatcher.started(guide)

    def _run_through(self, guide: Guide) -> None:
        began = time.monotonic()
        self._keep(guide, self._start(guide).run())
        self._pace = time.monotonic() - began

    def _keep(self, guide: Guide, dispatcher: Dispatcher) -> None:
        plan = dispatcher.plan()
        rank = plan.rank(self._yard)
        self._reached[guide] = min(rank, self._reached.get(guide, rank))
        self.offer(plan)

    def _promising(self) -> Iterator[Guide]:
        """Yield the two guides that have done best, of those whose forecast is not yet reached."""
        for place in range(2):
            guides = [guide for guide in self._reached if self._may_win(guide.forecast)]
            guides.sort(key=self._reached.__getitem__)
            if len(guides) > place and self._has_time:
                yield guides[place]

    def _roll_out(self, guide: Guide, tries: int) -> Dispatcher:
        dispatcher, seeds = self._start(guide), Random(tries)
        while not dispatcher.is_done:
            stride = dispatcher.copy().run(_STRIDE)
            if self._job.remaining > self._pace * (
                1 - dispatcher.state.position / len(guide.order)
            ):
                loss = stride.copy().run(_LOOK_AHEAD).loss
                for _ in range(tries):
                    if loss <= dispatcher.loss + 1e-6 or self._job.over:
                        break
                    other = dispatcher.copy().run(_STRIDE, Random(seeds.random()))
                    if (other_loss := other.copy().run(_LOOK_AHEAD).loss) < loss:
                        stride, loss = other, other_loss
            dispatcher = stride
        return dispatcher


def _is_better(one: tuple[int, float], other: tuple[int, float]) -> bool:
    return (one[0], one[1] + 1e-6) < other
