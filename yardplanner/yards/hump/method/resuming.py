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
from yardplanner.yards.hump.method.guide import Guide
from yardplanner.yards.hump.method.order import car_step, chains, hump_times, start_times
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK, Ints, Yard


def replanned(yard: Yard, locks: Locks, old: Plan, since: int, loosened: Collection[int]) -> Plan:
    """Keep the trains humped before `since`, and for the rest as much of the plan as still works.

    The cars of the `loosened` blocks look for an earlier train.
    """
    began = [int(old.humped[train.cars].min(initial=NEVER)) for train in yard.inbound]
    keys = [
        train.arrival if start == NEVER else max(start, train.arrival)
        for train, start in zip(yard.inbound, began, strict=True)
    ]
    units = sorted(
        chains(yard, locks),
        key=lambda unit: (NONE not in locks.follows.get(unit[0], ()), keys[unit[0]]),
    )
    order = [train for unit in units for train in unit]
    kept = 0
    for train, was in zip(order, sorted(range(len(began)), key=began.__getitem__), strict=False):
        if train != was or old.humped[yard.inbound[train].cars].max() >= since:
            break
        kept += 1
    fixed = (
        [*yard.standing, *(car for train in order[:kept] for car in yard.inbound[train].cars)]
        if kept
        else []
    )
    last = yard.inbound[order[kept - 1]].cars if kept else None
    free = (
        max(old.humped[last[-1]] + car_step(yard), old.humped[last[0]] + yard.interval)
        if last
        else -NEVER
    )
    humped = hump_times(yard, start_times(yard, order[kept:], int(free)))
    humped[fixed] = old.humped[fixed]
    dispatcher = Dispatcher(
        Guide(yard, locks, order, _forecast(yard, locks, old, humped, set(fixed), loosened), old)
    )
    dispatcher.free, dispatcher.state.position = int(free), kept
    _book_kept_cars(dispatcher, old, fixed, since)
    _book_spare_pulls(dispatcher)
    if not kept:
        dispatcher.hump_standing()
    return dispatcher.run().plan()


def _forecast(
    yard: Yard, locks: Locks, old: Plan, humped: Ints, fixed: set[int], loosened: Collection[int]
) -> Forecast:
    """Expect each car on its old train, unless it now misses that one or can make an earlier."""
    was = old.delays(yard).tolist()
    delays = [
        max(locks.delay.get(i) or [min(was[i], yard.max_delay)])
        for i in range(len(yard.departures))
    ]
    blocks, lengths = yard.cars.block.tolist(), yard.cars.length.tolist()
    pulls = Counter(
        (d, b)
        for d, b, _ in set(zip(old.departure.tolist(), blocks, old.pulled.tolist(), strict=True))
    )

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
        return Forecast(humped + car_step(yard), targets, builds)

    targets: list[int] = old.departure.tolist()
    cut_offs, ready = forecast(targets).cut_offs(yard), (humped + car_step(yard)).tolist()
    held = {
        block for i, d in enumerate(yard.departures) if delays[i] != was[i] for block in d.blocks
    }
    held.update(loosened)
    room, loose, same = (
        [d.max_length + SLACK for d in yard.departures],
        [],
        (humped == old.humped).tolist(),
    )
    for car in np.argsort(humped, kind="stable").tolist():
        target = targets[car]
        stands = (
            target != NONE
            and blocks[car] in yard.departures[target].blocks
            and room[target] >= lengths[car]
        )
        wanted = [*locks.car_train.get(car, (target,))] == [target]
        if car in fixed or (stands and wanted and same[car] and blocks[car] not in held):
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
    return forecast(targets)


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
            for car in run:
                # What was pulled before the edit may not move, not even earlier.
                book.add(
                    cut,
                    guide.lengths[car],
                    pull if pull < since else int(old.humped[car]) + guide.step,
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
