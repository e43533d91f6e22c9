"""The simulation: humps the trains in order, and books each car a track and a departure.

A car is humped only once a pull-out that will take it is booked, so the bowl cannot deadlock.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from random import Random
from typing import NamedTuple

import numpy as np

from yardplanner.planning.clock import HOUR, MINUTE
from yardplanner.yards.hump.method.choices import Act, Chooser
from yardplanner.yards.hump.method.guide import Guide
from yardplanner.yards.hump.method.order import STRANDED
from yardplanner.yards.hump.method.progress import Progress
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK


class Humped(NamedTuple):
    """One train's cars, linked to those before, so that copies of a simulation share their past."""

    earlier: "Humped | None"
    cars: Sequence[int]
    times: list[int]
    cuts: list[int]


class Dispatcher:
    def __init__(self, guide: Guide) -> None:
        self.guide, self.state = guide, Progress(guide)
        self.free = -NEVER
        """When the hump can take the next train."""
        self.loss = 0.0
        """The hours of dwell lost so far against the forecast."""
        self.history: Humped | None = None
        self._due = 0
        self._jammed = False

    @classmethod
    def started(cls, guide: Guide) -> "Dispatcher":
        dispatcher = cls(guide)
        for lot, times in enumerate(guide.lots.times):
            departure, rank = guide.lots.departure[lot], guide.lots.rank[lot]
            for pull in guide.forecast.builds[departure].pulls[rank] if times else ():
                dispatcher.state.book.new(departure, rank, pull)
        dispatcher.book_waiting(dict.fromkeys(guide.yard.standing, guide.yard.start - guide.step))
        return dispatcher

    def book_waiting(self, since: Mapping[int, int]) -> None:
        """Find pull-outs for cars that are on their tracks, each from some time on."""
        guide, book = self.guide, self.state.book
        for car, time in since.items():
            self._hump(range(car, car + 1), time, None)
        for track, cut in enumerate(book.tail):
            if cut != NONE and book.pull[cut] > guide.usable_until(track, book.now):
                self.state.tail_lot[track] = NONE  # No more cars may be caught by the closure.

    def copy(self) -> "Dispatcher":
        twin = copy(self)
        twin.state = self.state.copy()
        return twin

    @property
    def is_done(self) -> bool:
        return self._jammed or self.state.position == len(self.guide.order)

    def run(self, trains: int = NEVER, noise: Random | None = None) -> "Dispatcher":
        """Hump so many more trains. With noise, close choices go now one way and now the other."""
        yard, until = self.guide.yard, self.state.position + trains
        while self.state.position < until and not self.is_done:
            train = yard.inbound[self.guide.order[self.state.position]]
            start = max(self.free, train.arrival)
            self._advance_due(start)
            times = self._hump(train.cars, start, noise)
            if len(times) < len(train.cars):
                self._jammed, self.loss = (
                    True,
                    self.loss + STRANDED * (len(yard.cars) - train.cars[len(times)]),
                )
            else:
                self.free = max(times[-1] + self.guide.step, times[0] + yard.interval)
                self.state.position += 1
        return self

    def _advance_due(self, now: int) -> None:
        """Pull what has become free to go, for the departures whose windows are open."""
        yard, index = self.guide.yard, self._due
        while (
            index < len(yard.departures) and yard.departures[index].time - yard.window <= now + HOUR
        ):
            self.state.advance(index)
            self._due += index == self._due and self.guide.ends[index] < now
            index += 1

    def _hump(self, cars: range, now: int, noise: Random | None) -> list[int]:
        guide, state, book, lots = self.guide, self.state, self.state.book, self.guide.lots
        step, times, cuts = guide.step, list[int](), list[int]()
        held = self._earlier_times(cars, now)
        for car in cars:
            book.now = now = max(now, held[car - cars.start]) if held else now
            lot, length = guide.usual_lot[car], guide.lengths[car]
            track = NONE if lot == NONE else state.open_track[lot]
            # Nearly every car just joins its lot, so this is the solver's hot path.
            if (
                track != NONE
                and state.tail_lot[track] == lot
                and now + step <= book.pull[cut := book.tail[track]]
                and state.room[lots.departure[lot]] >= length
                and guide.wished[car] in (NONE, track)
                and book.room(track) + SLACK >= length
            ):
                state.room[lots.departure[lot]] -= length
            elif (cut := self._place(car, now - (car - cars.start) * step, noise)) == NONE:
                break
            book.add(cut, length, book.now + step)
            times.append(book.now)
            cuts.append(cut)
            now = book.now + step
            self.count_in(car)
        self.history = Humped(self.history, cars[: len(times)], times, cuts)
        return times

    def _earlier_times(self, cars: range, start: int) -> list[int]:
        """A train that starts as it did in the wished plan also pauses as it did."""
        wish = self.guide.wish
        times: list[int] = wish.humped[cars.start : cars.stop].tolist() if wish else []
        return (
            times
            if times
            and times[0] - self.guide.yard.window <= start <= times[0]
            and NEVER not in times
            else []
        )

    def count_in(self, car: int) -> None:
        lot = self.guide.lots.of_car[car]
        if lot != NONE:
            self.state.seen[lot] += 1
            if self.state.is_complete(lot):
                self.state.close(lot)

    def _place(self, car: int, train_start: int, noise: Random | None) -> int:
        """Return the car's cut, pausing if need be; NONE if the bowl will never have room."""
        book = self.state.book
        while True:
            for _, act, lot, place in Chooser(self.state, car, train_start, noise).choices():
                if act is Act.PAUSE:
                    train_start, book.now = train_start + place - book.now, place
                    break
                if (cut := self._try(act, car, lot, place)) != NONE:
                    self._account(car, book.departure[cut])
                    return cut
            else:
                return NONE

    def _try(self, act: Act, car: int, lot: int, track: int) -> int:
        guide, state, book = self.guide, self.state, self.state.book
        if act is Act.STAY:
            state.tail_lot[track] = NONE
            return book.stay(track, guide.blocks[car])
        departure, rank = guide.lots.departure[lot], guide.lots.rank[lot]
        ready, latest = book.now + guide.step, guide.usable_until(track, book.now)
        cut = self._book(act, departure, rank, track, latest)
        if cut == NONE and latest != NEVER and car in guide.settled:
            # It cannot be got off its track before that closes, but it must still leave.
            cut = self._book(act, departure, rank, track, NEVER)
        if cut != NONE:
            state.note_tail(track, lot, guide.blocks[car])
            book.ready[cut] = ready
            state.advance(departure)
        return cut

    def _book(self, act: Act, departure: int, rank: int, track: int, latest: int) -> int:
        book = self.state.book
        cut, ready = book.tail[track], book.now + self.guide.step
        if act is Act.OPEN:
            return book.open(departure, rank, track, ready, latest)
        return cut if act is Act.JOIN or book.extend(cut, rank, ready, latest) else NONE

    def _account(self, car: int, departure: int) -> None:
        guide, target = self.guide, self.guide.forecast.targets[car]
        if departure != NONE and car not in guide.locks.car_train:
            self.state.room[departure] -= guide.lengths[car]
        if NONE in (departure, target):
            self.loss += STRANDED * ((departure == NONE) - (target == NONE))
        else:
            self.loss += (guide.ends[departure] - guide.ends[target]) / HOUR

    def plan(self) -> Plan:
        yard, book, plan = self.guide.yard, self.state.book.copy(), Plan.empty(self.guide.yard)
        cuts, history = np.full(len(yard.cars), NONE), self.history
        while history:
            cuts[history.cars] = history.cuts
            if history.cars and history.cars[0] >= len(yard.standing):
                plan.humped[history.cars] = history.times
            history = history.earlier
        delays = []
        for index, departure in enumerate(yard.departures):
            last = book.finish(index)
            needed = (
                0
                if last is None
                else -(-(last + yard.pull_time - departure.time) // MINUTE) * MINUTE
            )
            most = self.guide.ends[index] - departure.time
            delays.append(most if index in self.guide.locks.delay else min(most, max(0, needed)))
        plan.track[:] = np.array([*book.track, NONE])[cuts]
        plan.pulled[:] = np.array([*book.pull, NEVER])[cuts]
        plan.departure[:] = np.array([*book.departure, NONE])[cuts]
        plan.delay[:] = np.array([*delays, 0])[plan.departure]
        if self.guide.past:
            self.guide.past.restore(yard, plan)
        return plan
