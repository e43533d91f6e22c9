"""Why a train is unplaced, and which windows clash."""

from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.schema import SCHEMA
from yardplanner.yards.transshipment.words import window_text
from yardplanner.yards.transshipment.yard import Plan, Spot, Yard


class Reasons:
    def __init__(self, yard: Yard, locks: Locks, plan: Plan, has_plan: bool) -> None:
        self._yard, self._locks, self._plan, self._has_plan = yard, locks, plan, has_plan
        self._holder = {spot: train for train, spot in plan.items()}
        self._clashes: dict[frozenset[Spot], set[int]] = {}

    def _spots(self, train: int) -> list[Spot]:
        yard, window = self._yard, self._yard.trains[train].window
        spots = (
            Spot(slot, index)
            for slot in range(self._locks.first_slot(train), min(window.stop, yard.slots))
            for index, track in enumerate(yard.tracks)
            if not track.is_closed(slot)
        )
        return [spot for spot in spots if not self._locks.against_spot(train, spot)]

    def _crowd(self, train: int) -> tuple[list[int], set[Spot]] | None:
        """Return the trains that compete with this one and all their spots, unless one is free."""
        trains, spots = [train], set[Spot]()
        for member in trains:
            for spot in (spot for spot in self._spots(member) if spot not in spots):
                if spot not in self._holder:
                    return None
                spots.add(spot)
                trains.append(self._holder[spot])
        return trains, spots

    def of(self, index: int) -> str:
        yard, train = self._yard, self._yard.trains[index]
        own, window = self._locks.on.get(index, []), window_text(yard, train.window)
        if not self._has_plan:
            return f"{train.name} is not planned yet."
        if not yard.tracks:
            return f"{train.name} needs a track, and there are none."
        if train.window.start >= yard.slots:
            return (
                f"{train.name} cannot be served before slot {train.window.start + 1}, "
                f"and the last is {yard.slots}."
            )
        if self._locks.first_slot(index) >= min(train.window.stop, yard.slots):
            return f"{train.name} can only be served in {window}, and slot {yard.begun} has begun."
        if not self._spots(index):
            cause = f"that is open and keeps {SCHEMA.named_locks(own)}" if own else "that is open"
            return f"{train.name} has no track in {window} {cause}."
        if crowd := self._crowd(index):
            self._clashes.setdefault(frozenset(crowd[1]), set()).update(crowd[0])
            return f"{train.name} is left over: {self._clash(*crowd)}"
        company = [
            lock
            for locks in self._locks.on.values()
            for lock in locks
            if lock.type.endswith("with") and train.name in (lock.subject, lock.value)
        ]
        partners = (yard.train_index[str(name)] for k in company for name in (k.subject, k.value))
        company += [lock for other in partners for lock in self._locks.on.get(other, ())]
        if company:
            return f"{train.name} has no slot that keeps {SCHEMA.named_locks(company)}."
        return f"{train.name} is not placed, though there is room for it in {window}."

    def _clash(self, trains: list[int], spots: set[Spot]) -> str:
        slots = sorted({spot.slot + 1 for spot in spots})
        is_run = len(slots) > 1 and slots[-1] - slots[0] == len(slots) - 1
        where = (
            f"slots {slots[0]} to {slots[-1]}"
            if is_run
            else f"slot{'s' * (len(slots) > 1)} {listed(map(str, slots))}"
        )
        locks = [k for train in trains for k in self._locks.of(train, "slot", "track", "not track")]
        bound = f", under {SCHEMA.named_locks(locks)}" if locks else ""
        return (
            f"{counted(len(trains), 'train')} can only use the {counted(len(spots), 'place')} in "
            f"{where}{bound}."
        )

    @property
    def clashes(self) -> list[str]:
        """The windows that cannot all be met, for the trains whose reasons have been asked for."""
        yard, found = self._yard, []
        for spots, trains in self._clashes.items():
            windows = (
                f"{yard.trains[i].name} ({window_text(yard, yard.trains[i].window)})"
                for i in sorted(trains)
            )
            found.append(
                f"{self._clash(sorted(trains), set(spots))} They are {listed(windows, most=30)}."
            )
        return found
