"""What the block and standing-order editor needs from a kind."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.verdict import Subject
from yardplanner.tables.cells import LIST_SEPARATOR, Name


@dataclass(frozen=True)
class CarGroup:
    name: str
    cars: int
    length: float
    detail: str


@dataclass(frozen=True)
class Block:
    name: str
    """Empty for the cars that have no block."""
    colour: int | None
    groups: tuple[CarGroup, ...]

    @property
    def length(self) -> float:
        return sum(group.length for group in self.groups)

    @property
    def cars(self) -> int:
        return sum(group.cars for group in self.groups)


@dataclass(frozen=True)
class Consist:
    """An outbound train's blocks, first built first."""

    blocks: tuple[Block, ...]
    ordered: bool
    limit: float
    limit_label: str
    unit: str

    @property
    def length(self) -> float:
        return sum(block.length for block in self.blocks)


class BlockError(ValueError):
    """An edit that cannot be made, with the reason in the planner's words."""


def new_block_name(typed: str, taken: Collection[str]) -> str:
    name = Name().read(typed)
    if not isinstance(name, str) or LIST_SEPARATOR.search(name):
        raise BlockError("A block needs a name, with no comma or semicolon in it.")
    if name in taken:
        raise BlockError(f'There is a block "{name}" already. Merge the two to join them.')
    return name


class StandingOrders(ABC):
    """Each edit returns the changed scenario, or raises BlockError."""

    allows_any_order = True

    def title(self, train: Subject) -> str:
        return train.name

    @abstractmethod
    def trains(self) -> Sequence[Subject]: ...

    @abstractmethod
    def consist(self, train: Subject) -> Consist: ...

    @abstractmethod
    def reorder(self, train: Subject, blocks: Sequence[str]) -> Scenario:
        """Set the standing order. With no blocks, the train is built in any order."""

    @abstractmethod
    def add(self, train: Subject, block: str) -> Scenario: ...

    @abstractmethod
    def remove(self, train: Subject, block: str) -> Scenario: ...

    @abstractmethod
    def rename(self, train: Subject, block: str, name: str) -> Scenario: ...

    @abstractmethod
    def merge(self, train: Subject, block: str, into: str) -> Scenario: ...

    @abstractmethod
    def move_cars(self, train: Subject, cars: Mapping[str, int], block: str) -> Scenario:
        """Move so many cars of each named group to a block."""
