"""What the planner's locks demand of each train."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from yardplanner.planning.schema import Lock
from yardplanner.yards.transshipment.yard import Plan, Spot, Yard


class Locks:
    """A lock binds its subject only if that is placed."""

    def __init__(self, yard: Yard, locks: Iterable[Lock] = ()) -> None:
        self._yard = yard
        self.on: dict[int, list[Lock]] = defaultdict(list)
        self.all = list(dict.fromkeys(locks))
        for lock in self.all:
            self.on[yard.train_index[lock.subject]].append(lock)

    def of(self, train: int, *types: str) -> list[Lock]:
        return [lock for lock in self.on.get(train, ()) if lock.type in types]

    def pairs(self, type: str) -> Iterator[tuple[int, int]]:
        for train in self.on:
            yield from ((train, self._yard.train_index[str(k.value)]) for k in self.of(train, type))

    def first_slot(self, train: int) -> int:
        """Only a lock puts a train into a slot that has begun."""
        start = self._yard.trains[train].window.start
        return start if self.of(train, "slot") else max(start, self._yard.begun)

    def against_spot(self, train: int, spot: Spot) -> list[Lock]:
        track = self._yard.tracks[spot.track].name
        return [
            lock
            for lock in self.on.get(train, ())
            if (lock.type == "slot" and lock.value != spot.slot + 1)
            or (lock.type == "track" and lock.value != track)
            or (lock.type == "not track" and lock.value == track)
        ]

    def against_company(self, train: int, plan: Plan) -> list[Lock]:
        def is_together(lock: Lock) -> bool:
            other = plan.get(self._yard.train_index[str(lock.value)])
            return other is not None and other.slot == plan[train].slot

        return [
            k for k in self.of(train, "with", "not with") if is_together(k) != (k.type == "with")
        ]
