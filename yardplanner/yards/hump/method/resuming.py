"""Taking up a simulation in the middle of a plan, so that all before some time stays as it is."""

from collections import Counter
from collections.abc import Collection
from itertools import groupby

import numpy as np

from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.builds import latest_build
from yardplanner.yards.hump.method.dispatcher import Dispatcher, Humped
from yardplanner.yards.hump.method.engines import Engines
from yardplanner.yards.hump.method.forecast import Forecast
from yardplanner.yards.hump.method.guide import Guide, Past
from yardplanner.yards.hump.method.order import car_step, chains, hump_times, start_times
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK, Ints, Yard


def _first_times(yard: Yard, plan: Plan) -> list[int]:
    return [int(plan.humped[train.cars].min(initial=NEVER)) for train in yard.inbound]


def begun_trains(yard: Yard, plan: Plan, now: int) -> list[int]:
    """A train that by the plan was humped before it had come is late, and has not begun."""
    began = _first_times(yard, plan)
    trains = (
        index for index, train in enumerate(yard.inbound) if train.arrival <= began[index] < now
    )
    return sorted(trains, key=began.__getitem__)


def replanned(
    yard: Yard,
    locks: Locks,
    old: Plan,
    since: int,
    loosened: Collection[int],
    keeps_pulls: bool = True,
) -> Plan:
    """Keep the trains humped before `since`, and of the rest as much as still works."""
    kept = Resumption(yard, locks, old, since)
    return kept.dispatcher(kept.units, loosened, True, keeps_pulls).run().plan()


class Resumption:
    """The part of a plan that stays: what has begun by Now, and whole trains until `since`."""

    def __init__(self, yard: Yard, locks: Locks, old: Plan, since: int) -> None:
        self._yard, self._locks, self._old, self._since = yard, locks, old, max(since, yard.now)
        began, self._trains = _first_times(yard, old), begun_trains(yard, old, yard.now)
        self.units = self._chains(began)
        coming = sorted(
            (t for t in range(len(began)) if t not in self._trains), key=began.__getitem__
        )
        for train, was in zip([t for unit in self.units for t in unit], coming, strict=False):
            if (
                train != was
                or began[train] < yard.now
                or old.humped[yard.inbound[train].cars].max() >= since
            ):
                break
            self._trains.append(train)
        self.units = self._chains(began)
        """The other trains in their old order, those that are locked together as one."""
        self.pinned = int(bool(self.units) and self.units[0][0] in locks.follows)
        cars = [
            car
            for train in self._trains
            for car in yard.inbound[train].cars
            if old.humped[car] != NEVER
        ]
        self._cars = [*yard.standing, *cars] if cars or yard.now > -NEVER else []
        self.free = yard.now
        if cars:
            after = old.humped[cars[-1]] + car_step(yard), began[self._trains[-1]] + yard.interval
            self.free = max(self.free, *map(int, after))

    def _chains(self, began: list[int]) -> list[list[int]]:
        """A chain whose head is kept, or is locked as first, goes on at once."""
        inbound, kept = self._yard.inbound, set(self._trains)
        units = (
            [train for train in unit if train not in kept]
            for unit in chains(self._yard, self._locks)
        )
        return sorted(
            filter(None, units),
            key=lambda unit: (
                unit[0] not in self._locks.follows,
                max(
                    inbound[unit[0]].arrival, began[unit[0]] if began[unit[0]] != NEVER else -NEVER
                ),
            ),
        )

    def dispatcher(
        self,
        units: list[list[int]],
        loosened: Collection[int],
        keeps_tracks: bool,
        keeps_pulls: bool,
    ) -> Dispatcher:
        """The cars of the `loosened` blocks look for an earlier train."""
        yard, old, order = self._yard, self._old, [train for unit in units for train in unit]
        humped = hump_times(yard, start_times(yard, order, self.free))
        humped[self._cars] = old.humped[self._cars]
        booked, waiting = self._parted(keeps_pulls)
        forecast = _forecast(yard, self._locks, old, humped, {*self._cars} - {*waiting}, loosened)
        past = Past(old, self._cars, waiting) if yard.now > -NEVER else None
        guide = Guide(
            yard,
            self._locks,
            [*self._trains, *order],
            forecast,
            old if keeps_tracks else None,
            past,
        )
        dispatcher = Dispatcher(guide)
        dispatcher.free, dispatcher.state.position = self.free, len(self._trains)
        _book_kept_cars(dispatcher, old, booked, self._since)
        _book_spare_pulls(dispatcher)
        earliest = max(yard.start, yard.now) - guide.step
        cars = waiting if self._cars else yard.standing
        dispatcher.book_waiting({car: max(earliest, int(old.humped[car])) for car in cars})
        return dispatcher

    def _parted(self, keeps_pulls: bool) -> tuple[list[int], list[int]]:
        """Return the kept cars whose pull-outs stand, and those that need new ones."""
        yard, old = self._yard, self._old
        if yard.now == -NEVER:
            return self._cars, []
        booked, waiting, blocked = [], [], set[int]()
        for car in sorted(self._cars, key=old.humped.__getitem__):
            departure, track = old.departure[car], int(old.track[car])
            has_train = (
                departure != NONE and yard.cars.block[car] in yard.departures[departure].blocks
            )
            if old.pulled[car] < yard.now:
                booked += [car] * bool(has_train)
            elif has_train and keeps_pulls and track not in blocked:
                booked.append(car)
            elif track != NONE:
                waiting.append(car)
                blocked.add(track)
        return booked, waiting


def _forecast(
    yard: Yard, locks: Locks, old: Plan, humped: Ints, fixed: set[int], loosened: Collection[int]
) -> Forecast:
    """Expect each car on its old train, unless it now misses that one or can make an earlier."""
    was = old.delays(yard).tolist()
    delays = [
        max(locks.delay.get(i) or [min(was[i], yard.max_delay)])
        for i in range(len(yard.departures))
    ]
    blocks = yard.cars.block.tolist()
    pulls = Counter(
        (d, b)
        for d, b, _ in set(zip(old.departure.tolist(), blocks, old.pulled.tolist(), strict=True))
    )

    readies = np.maximum(humped + car_step(yard), yard.now)

    def forecast(targets: list[int]) -> Forecast:
        builds, engines, used = (
            [],
            Engines(NEVER, yard.pull_time),
            set(zip(targets, blocks, strict=True)),
        )
        for index, departure in enumerate(yard.departures):
            counts = [
                max(1, pulls[index, block]) * ((index, block) in used) for block in departure.blocks
            ]
            builds.append(latest_build(yard, index, delays[index], counts, engines))
        return Forecast(readies, targets, builds)

    held = {
        block for i, d in enumerate(yard.departures) if delays[i] != was[i] for block in d.blocks
    }
    may_move = ((humped != old.humped) | np.isin(yard.cars.block, [*held, *loosened])).tolist()
    return forecast(
        _retargeted(yard, locks, forecast(old.departure.tolist()), humped, fixed, may_move)
    )


def _retargeted(
    yard: Yard, locks: Locks, old: Forecast, humped: Ints, fixed: set[int], may_move: list[bool]
) -> list[int]:
    """Book the cars that keep their train, then give each other the first that it can make."""
    blocks, lengths = yard.cars.block.tolist(), yard.cars.length.tolist()
    targets, cut_offs, ready = list(old.targets), old.cut_offs(yard), old.ready.tolist()
    room, loose = [d.max_length + SLACK for d in yard.departures], []
    for car in np.argsort(humped, kind="stable").tolist():
        target = targets[car]
        stands = (
            target != NONE
            and blocks[car] in yard.departures[target].blocks
            and room[target] >= lengths[car]
        )
        wanted = [*locks.car_train.get(car, (target,))] == [target]
        if car in fixed or (stands and wanted and not may_move[car]):
            room[target] -= lengths[car] * stands
            targets[car] = target if stands else NONE
        else:
            loose.append(car)
    for car in sorted(
        loose, key=lambda car: (car not in locks.car_train, targets[car] == NONE, targets[car])
    ):
        service = [
            d for d in yard.services[blocks[car]] if [*locks.car_train.get(car, (d,))] == [d]
        ]
        makes = (
            d
            for d in service
            if room[d] >= lengths[car] and cut_offs.time(d, blocks[car]) >= ready[car]
        )
        targets[car] = target = next(makes, NONE)
        room[target] -= lengths[car] * (target != NONE)
    return targets


def _book_kept_cars(dispatcher: Dispatcher, old: Plan, cars: list[int], since: int) -> None:
    guide, state, book, yard = (
        dispatcher.guide,
        dispatcher.state,
        dispatcher.state.book,
        dispatcher.guide.yard,
    )
    cars = sorted(cars, key=lambda car: (old.track[car], old.humped[car]))
    cuts: list[int] = []
    rows = zip(
        cars,
        old.track[cars].tolist(),
        old.pulled[cars].tolist(),
        old.departure[cars].tolist(),
        strict=True,
    )
    for (track, pull, departure), group in groupby(rows, lambda row: row[1:]):
        members = [row[0] for row in group]
        for block, run in groupby(members, guide.blocks.__getitem__):
            if departure == NONE:
                cut = book.stay(track, block)
            else:
                rank = yard.departures[departure].blocks.index(block)
                cut = book.restore(departure, rank, track, pull)
                book.latest[cut] = guide.usable_until(track, int(old.humped[members[-1]]))
                if pull < yard.now:
                    book.latest[cut] = pull
            for car in run:
                # What was pulled before the edit may not move, not even earlier.
                book.add(
                    cut,
                    guide.lengths[car],
                    pull if pull < since else max(int(old.humped[car]) + guide.step, yard.now),
                )
                cuts.append(cut)
                state.note_tail(track, lot := guide.lots.of_car[car], block)
                if lot != NONE:
                    state.seen[lot] += 1
                    state.room[departure] -= guide.lengths[car] * (car not in guide.locks.car_train)
    humped = [(car, cut) for car, cut in zip(cars, cuts, strict=True) if car not in yard.standing]
    standing = [(car, cut) for car, cut in zip(cars, cuts, strict=True) if car in yard.standing]
    for part in (standing, humped):
        members = [car for car, _ in part]
        dispatcher.history = Humped(
            dispatcher.history, members, old.humped[members].tolist(), [cut for _, cut in part]
        )
    book.now = min(since, int(old.humped[cars].max(initial=-NEVER)))


def _book_spare_pulls(dispatcher: Dispatcher) -> None:
    state, book, lots = dispatcher.state, dispatcher.state.book, dispatcher.guide.lots
    for departure, build in enumerate(dispatcher.guide.forecast.builds):
        waiting = [lot for lot in lots.of_departure[departure] if not state.is_complete(lot)]
        for lot in waiting:
            rank = lots.rank[lot]
            made = sum(
                book.low[cut] <= rank <= book.high[cut] for cut in book.of_departure[departure]
            )
            for _ in range(len(build.pulls[rank]) - made):
                book.new(departure, rank, NEVER)
        if waiting and not book.repack(departure):
            for cut in (cut for lot in waiting for cut in state.spare_cuts(lot)):
                book.drop(cut)
