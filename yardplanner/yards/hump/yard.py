"""A hump yard as frozen records, with its cars as arrays, since there may be 50,000 of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from yardplanner.planning.verdict import number_text

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

SLACK = 1e-6
NEVER = 2**60
"""The time of what does not happen."""
NONE = -1
"""The index of no track, train or departure."""


@dataclass(frozen=True)
class Track:
    name: str
    length: float
    closures: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Inbound:
    name: str
    arrival: int
    cars: range


@dataclass(frozen=True)
class Departure:
    train: str
    key: str
    """The name that tells it from the train's other departures."""
    time: int
    max_length: float
    blocks: tuple[int, ...]
    row: int
    daily: bool


@dataclass(frozen=True, eq=False)
class Cars:
    """First those that start in the bowl, front first; then each inbound train's, in order."""

    names: list[str]
    rows: Ints
    inbound: Ints
    place: Ints
    """In its train, from 1; 0 for a car that starts in the bowl."""
    block: Ints
    length: Floats
    start_track: Ints
    arrival: Ints

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True, eq=False)
class Yard:
    unit: str
    car_time: float
    interval: int
    engines: int
    pull_time: int
    window: int
    max_delay: int
    max_lines: int | None
    start: int
    """The first arrival."""
    blocks: tuple[str, ...]
    tracks: tuple[Track, ...]
    inbound: tuple[Inbound, ...]
    """In the order of arrival."""
    departures: tuple[Departure, ...]
    """In the order of time."""
    cars: Cars
    now: int = -NEVER
    """Nothing is planned before it."""

    @cached_property
    def standing(self) -> range:
        """The cars that start in the bowl."""
        return range(int(np.count_nonzero(self.cars.inbound == NONE)))

    @cached_property
    def services(self) -> list[list[int]]:
        """The departures that take each block."""
        found: list[list[int]] = [[] for _ in self.blocks]
        for index, departure in enumerate(self.departures):
            for block in departure.blocks:
                found[block].append(index)
        return found

    @cached_property
    def cars_of_block(self) -> list[Ints]:
        order = np.argsort(self.cars.block, kind="stable")
        return np.split(order, np.searchsorted(self.cars.block[order], range(len(self.blocks))))[1:]

    @cached_property
    def is_served(self) -> NDArray[np.bool_]:
        """Whether any train ever takes each car's block."""
        return np.array([bool(service) for service in self.services], bool)[self.cars.block]

    @cached_property
    def departure_times(self) -> Ints:
        """With one more at the end, so that NONE as an index gives NEVER."""
        return np.array([*(departure.time for departure in self.departures), NEVER], np.int64)

    @cached_property
    def car_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.cars.names)}

    @cached_property
    def track_index(self) -> dict[str, int]:
        return {track.name: index for index, track in enumerate(self.tracks)}

    @cached_property
    def inbound_index(self) -> dict[str, int]:
        return {train.name: index for index, train in enumerate(self.inbound)}

    @cached_property
    def departure_index(self) -> dict[str, int]:
        return {departure.key: index for index, departure in enumerate(self.departures)}

    def measure(self, length: float) -> str:
        return f"{number_text(length)} {self.unit}"
