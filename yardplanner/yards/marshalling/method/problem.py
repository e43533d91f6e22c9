"""A marshalling yard as the solver sees it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.method.crowding import Moment, moments
from yardplanner.yards.marshalling.method.starts import Candidate


@dataclass(frozen=True)
class Problem:
    forming: Forming
    locks: Locks
    trains: Mapping[int, Candidate]

    @cached_property
    def moments(self) -> list[Moment]:
        return moments(self.forming.yard, self.trains)

    def usable_tracks(self, all_placed: bool) -> dict[int, frozenset[int]]:
        """Return each train's tracks. If all are placed, a follower's limits bind its leader."""
        tracks = {index: train.tracks for index, train in self.trains.items()}
        if all_placed:
            pairs = [
                (i, train.follows) for i, train in self.trains.items() if train.follows is not None
            ]
            for follower, leader in [*reversed(pairs), *pairs]:
                tracks[leader] = tracks[follower] = tracks[leader] & tracks[follower]
        return tracks

    def is_open(self, train: int, start: int, track: int) -> bool:
        """Say whether the track's closures allow this start."""
        return self.forming.opens(train, track, None) <= self.trains[train].starts[start].latest

    def barred_pairing_trains(self, train: int, before: int | None) -> list[int]:
        """Return the trains whose tracks decide if this one follows that; none if it cannot."""
        involved = [other for other in self.trains if (before or 0) <= other <= train]
        can_follow = train in involved and before != train and before in (None, *involved)
        return involved if can_follow else []
