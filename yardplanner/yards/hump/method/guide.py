"""All that a simulation goes by, and that stays the same while it runs."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yardplanner.planning.clock import MINUTE
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.forecast import Forecast
from yardplanner.yards.hump.method.lots import Lots
from yardplanner.yards.hump.method.order import Lateness, car_step
from yardplanner.yards.hump.plan import Plan
from yardplanner.yards.hump.yard import NEVER, NONE, Yard

_BEHIND = 20 * MINUTE
"""Holding on to a plan that the hump is further behind makes pauses that breed more pauses."""


class Past(NamedTuple):
    plan: Plan
    humped: list[int]
    waiting: list[int]
    """Those of the humped cars whose pull-outs are to be booked afresh."""

    def restore(self, yard: Yard, plan: Plan) -> None:
        old, humped = self.plan, np.array(self.humped, int)
        plan.humped[humped], plan.track[humped] = old.humped[humped], old.track[humped]
        pulled = humped[old.pulled[humped] < yard.now]
        plan.pulled[pulled], plan.departure[pulled] = old.pulled[pulled], old.departure[pulled]
        gone = pulled[yard.departure_times[old.departure[pulled]] + old.delay[pulled] < yard.now]
        plan.delay[gone] = old.delay[gone]


class Guide:
    def __init__(
        self,
        yard: Yard,
        locks: Locks,
        order: Sequence[int],
        forecast: Forecast,
        wish: Plan | None = None,
        past: Past | None = None,
    ) -> None:
        """With a `wish`, cars keep that plan's tracks and pauses wherever they still can."""
        self.yard, self.locks, self.order, self.forecast, self.wish = (
            yard,
            locks,
            order,
            forecast,
            wish,
        )
        self.lots = Lots(yard, locks, forecast)
        self.lateness = Lateness(yard, locks, forecast.cut_offs(yard))
        self.step = car_step(yard)
        self.lengths: list[float] = yard.cars.length.tolist()
        self.blocks: list[int] = yard.cars.block.tolist()
        self.sizes = [track.length for track in yard.tracks]
        self.longest = max(self.sizes, default=1.0)
        self.ends = [
            d.time + build.delay for d, build in zip(yard.departures, forecast.builds, strict=True)
        ]
        self.ends_of_block = [[self.ends[index] for index in service] for service in yard.services]
        self.forced = {car: next(iter(tracks)) for car, tracks in locks.car_track.items()}
        self.forced |= {car: int(yard.cars.start_track[car]) for car in yard.standing}
        self.past, self.settled = past, {*yard.standing, *(past.waiting if past else ())}
        """The cars that are on their tracks, and need only a pull-out."""
        self.forced |= {car: int(past.plan.track[car]) for car in past.waiting} if past else {}
        self.wished: list[int] = wish.track.tolist() if wish else [NONE] * len(yard.cars)
        self.usual_lot = list(self.lots.of_car)
        """As `lots.of_car`, but NONE for the cars that need more thought than joining their lot."""
        for car in (*self.forced, *locks.car_train):
            self.usual_lot[car] = NONE
        self.claims: dict[int, list[tuple[int, int]]] = defaultdict(list)
        """By track, when each car that is locked to it comes, and its lot."""
        for car in locks.car_track:
            self.claims[self.forced[car]].append((int(forecast.ready[car]), self.lots.of_car[car]))
        self.has_track_locks = bool(locks.reserved or self.claims)

    def can_keep(self, car: int, now: int) -> bool:
        """Say whether the hump is near enough to the wished plan for that to guide the car."""
        if self.wish is None:
            return False
        return bool(now - _BEHIND < max(self.forecast.ready[car], self.wish.humped[car]))

    def usable_until(self, track: int, now: int) -> int:
        """Return when the track next closes, which is past if it is closed now."""
        return next((start for start, end in self.yard.tracks[track].closures if end > now), NEVER)
