"""What the planner's locks demand of each train."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS, Lock
from yardplanner.yards.marshalling.schema import NO_TRAINS
from yardplanner.yards.marshalling.yard import Plan, Yard


@dataclass(frozen=True)
class Demand:
    """One lock's hold on one train: a track or a train before it, to have or to avoid."""

    lock: Lock
    wanted: bool
    target: int | None
    """A track or a train, by index. None is "no train": first on the track."""

    def is_met(self, actual: int | None) -> bool:
        return (actual == self.target) == self.wanted


class Locks:
    """A lock binds only placed trains: where it cannot be kept, its subject is unplaced."""

    def __init__(self, yard: Yard, locks: Iterable[Lock] = (), plan: Plan | None = None) -> None:
        self.tracks: dict[int, list[Demand]] = defaultdict(list)
        self.pairings: dict[int, list[Demand]] = defaultdict(list)
        self.frozen: dict[int, list[tuple[Lock, frozenset[int]]]] = defaultdict(list)
        for lock in dict.fromkeys(locks):
            if lock.type == "freeze":
                self._freeze(yard, lock, plan or {})
                continue
            train, wanted = yard.train_index[lock.subject], not lock.type.startswith("not")
            if lock.type.endswith("track"):
                self.tracks[train].append(Demand(lock, wanted, yard.track_index[str(lock.value)]))
            else:
                before = None if lock.value is None else yard.train_index[str(lock.value)]
                self.pairings[train].append(Demand(lock, wanted, before))

    def _freeze(self, yard: Yard, lock: Lock, plan: Plan) -> None:
        track = yard.track_index[lock.subject]
        if isinstance(lock.value, tuple):
            trains = frozenset(yard.train_index[name] for name in lock.value if name != NO_TRAINS)
        else:
            trains = frozenset(train for train in plan if plan[train] == track)
        self.frozen[track].append((lock, trains))
        for train in trains:
            self.tracks[train].append(Demand(lock, True, track))

    def against_track(self, train: int, track: int) -> list[Lock]:
        barring = [d.lock for d in self.tracks.get(train, ()) if not d.is_met(track)]
        return barring + [lock for lock, kept in self.frozen.get(track, ()) if train not in kept]

    def against_pairing(self, train: int, before: int | None) -> list[Lock]:
        return [d.lock for d in self.pairings.get(train, ()) if not d.is_met(before)]

    def on(self, train: int) -> list[Lock]:
        return [d.lock for d in (*self.tracks.get(train, ()), *self.pairings.get(train, ()))]

    def pairs(self, wanted: bool) -> Iterator[tuple[int, int | None]]:
        """Yield each train that must, or must not, follow another, with that other."""
        for train, demands in self.pairings.items():
            yield from ((train, d.target) for d in demands if d.wanted == wanted)


def with_frozen_trains_named(scenario: Scenario, tracks: Iterable[str]) -> Scenario:
    """Write out the trains of these frozen tracks, before a change of plan would forget them."""
    plan, tracks = scenario.rows("Plan"), set(tracks)
    cells = {
        (row, "Value"): tuple(p["Train"] for p in plan if p["Track"] == lock.subject)
        or (NO_TRAINS,)
        for row, lock in enumerate(scenario.locks)
        if lock.type == "freeze" and lock.value is None and lock.subject in tracks
    }
    return scenario.with_table(scenario.tables[LOCKS].with_cells(cells))
