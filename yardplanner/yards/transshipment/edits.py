"""The planner's gestures on a transshipment plan, each from one scenario to the next."""

from collections.abc import Iterator
from functools import partial

from yardplanner.planning.assessment import Edit, Effect
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.yards.transshipment.costs import costs_of
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.rules import breaches
from yardplanner.yards.transshipment.yard import Plan, Spot, Yard, with_plan

_PLACE_LOCKS = ("slot", "track")


class Editor:
    def __init__(self, scenario: Scenario, yard: Yard, locks: Locks, plan: Plan) -> None:
        self._scenario, self._yard, self._locks, self._plan = scenario, yard, locks, plan
        self.holder = {spot: train for train, spot in plan.items()}

    def _after(self, train: int, spot: Spot) -> tuple[Plan, list[int]]:
        """Return the plan and who has moved. The train that stood there takes this one's place."""
        plan, other = {**self._plan, train: spot}, self.holder.get(spot, train)
        if other != train and train in self._plan:
            plan[other] = self._plan[train]
        elif other != train:
            del plan[other]
        return plan, list(dict.fromkeys((train, other)))

    def _replaced(self, train: int, spot: Spot) -> list[Lock]:
        return [*self._locks.of(train, *_PLACE_LOCKS), *self._locks.against_spot(train, spot)]

    def effect(self, train: int, spot: Spot) -> Effect:
        yard, (plan, moved) = self._yard, self._after(train, spot)
        replaced = self._replaced(train, spot)
        locks = (
            Locks(yard, (k for k in self._locks.all if k not in replaced))
            if replaced
            else self._locks
        )
        bound = (
            one
            for type in ("with", "not with")
            for one, other in locks.pairs(type)
            if other in moved
        )
        for touched in (touched for touched in (*moved, *bound) if touched in plan):
            for breach in breaches(yard, locks, plan, touched):
                return Effect(None, *breach)
        if spot.slot < yard.begun:
            return Effect(None, "begun", f"Slot {spot.slot + 1} has begun.")
        if moved[-1] not in plan:
            return Effect(None, "taken", f"{yard.trains[moved[-1]].name} would be unplaced.")
        return Effect(
            round(costs_of(yard, plan, moved).total - costs_of(yard, self._plan, moved).total, 6)
        )

    def moving(self, train: int, spot: Spot) -> Edit:
        yard, other = self._yard, self.holder.get(spot, train)
        name, track = yard.trains[train].name, yard.tracks[spot.track].name

        def apply() -> Scenario:
            scenario = with_plan(self._scenario, yard, self._after(train, spot)[0])
            scenario = scenario.without_locks(*self._replaced(train, spot))
            return scenario.with_lock("slot", name, spot.slot + 1).with_lock("track", name, track)

        if other != train and train in self._plan:
            return Edit(f"Swap {name} with {yard.trains[other].name}", apply)
        return Edit(f"Put {name} on {track} in slot {spot.slot + 1}", apply)

    def joining(self, train: int, other: int) -> Edit | None:
        """Serve a train with another, on the track where that costs least."""
        if train == other or other not in self._plan:
            return None
        yard, slot, plan = self._yard, self._plan[other].slot, self._plan
        if train not in plan or plan[train].slot != slot:
            spots = (Spot(slot, track) for track in range(len(yard.tracks)))
            effects = {spot: self.effect(train, spot) for spot in spots if spot != plan[other]}
            if not effects:
                return None
            plan = self._after(
                train,
                min(effects, key=lambda s: (bool(effects[s].barrier), effects[s].change or 0)),
            )[0]
        name, partner = yard.trains[train].name, yard.trains[other].name
        old = [Lock("not with", name, partner), Lock("not with", partner, name)]
        old += self._locks.against_spot(train, plan[train])

        def apply() -> Scenario:
            return (
                with_plan(self._scenario, yard, plan)
                .without_locks(*old)
                .with_lock("with", name, partner)
            )

        return Edit(f"Serve {name} with {partner}", apply)

    def train_edits(self, train: int) -> Iterator[Edit]:
        yard, scenario, spot = self._yard, self._scenario, self._plan.get(train)
        name, release = yard.trains[train].name, scenario.without_locks
        values = (spot.slot + 1, yard.tracks[spot.track].name) if spot else (None, None)
        for type, key, value in zip(_PLACE_LOCKS, ("S", "L"), values, strict=True):
            if locks := self._locks.of(train, type):
                yield Edit(f"Unlock the {type}", partial(release, *locks), key, f"Unlock {type}")
            elif value:
                yield Edit(
                    f"Lock the {type}",
                    partial(scenario.with_lock, type, name, value),
                    key,
                    f"Lock {type}",
                )
        if spot:
            free = release(*self._locks.of(train, "track"))
            yield Edit(
                f"Keep off {values[1]}", partial(free.with_lock, "not track", name, values[1])
            )
            for mate in (
                yard.trains[t].name
                for t, (slot, _) in self._plan.items()
                if slot == spot.slot and t != train
            ):
                for type, other, words in (
                    ("with", "not with", "with"),
                    ("not with", "with", "apart from"),
                ):
                    free = release(Lock(other, name, mate), Lock(other, mate, name))
                    yield Edit(f"Keep {words} {mate}", partial(free.with_lock, type, name, mate))
        if locks := self._locks.on.get(train, []):
            yield Edit(f"Release the locks on {name}", partial(release, *locks), "U")
