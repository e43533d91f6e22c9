"""What the planner's locks demand, by index."""

from collections import defaultdict

from yardplanner.planning.clock import MINUTE
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.yards.hump.reading import departures_by_name
from yardplanner.yards.hump.yard import NONE, Yard


class Locks:
    """Each demand maps its subject to the values that it is locked to, each with its lock.

    More than one value is a contradiction, except that a track may be reserved for several blocks.
    """

    def __init__(self, yard: Yard, scenario: Scenario | None = None) -> None:
        self.reserved: dict[int, dict[int, Lock]] = defaultdict(dict)
        self.follows: dict[int, dict[int, Lock]] = defaultdict(dict)
        self.car_track: dict[int, dict[int, Lock]] = defaultdict(dict)
        self.car_train: dict[int, dict[int, Lock]] = defaultdict(dict)
        self.delay: dict[int, dict[int, Lock]] = defaultdict(dict)
        locks = scenario.locks if scenario else []
        named = departures_by_name(yard) if any(k.type in ("train", "delay") for k in locks) else {}
        for lock in locks:
            subject, value = lock.subject, str(lock.value)
            if lock.type == "track":
                self.reserved[yard.track_index[value]][yard.blocks.index(subject)] = lock
            elif lock.type == "follows":
                before = NONE if lock.value is None else yard.inbound_index[value]
                self.follows[yard.inbound_index[subject]][before] = lock
            elif lock.type == "car track":
                self.car_track[yard.car_index[subject]][yard.track_index[value]] = lock
            elif lock.type == "train":
                self.car_train[yard.car_index[subject]][named[value][0]] = lock
            else:
                self.delay[named[subject][0]][round(float(value) * MINUTE)] = lock

    def on_car(self, car: int) -> list[Lock]:
        return [*self.car_track.get(car, {}).values(), *self.car_train.get(car, {}).values()]

    def allows(self, track: int, block: int) -> bool:
        return track not in self.reserved or block in self.reserved[track]
