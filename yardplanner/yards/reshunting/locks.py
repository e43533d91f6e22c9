"""What the planner's locks demand of each train and group."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from yardplanner.planning.clock import to_seconds
from yardplanner.planning.schema import Lock
from yardplanner.yards.reshunting.yard import Yard


class Locks:
    """A lock binds only placed trains, and the groups that they bring."""

    def __init__(self, yard: Yard, locks: Iterable[Lock] = ()) -> None:
        self.on_train: dict[str, list[Lock]] = defaultdict(list)
        self.on_group: dict[int, list[Lock]] = defaultdict(list)
        named: dict[str, None] = {}
        for lock in dict.fromkeys(locks):
            if lock.type in ("direct", "via"):
                self.on_group[yard.group_index[lock.subject]].append(lock)
            else:
                self.on_train[lock.subject].append(lock)
                named[lock.subject] = None
            if lock.type == "follows" and isinstance(lock.value, str):
                named[lock.value] = None
        for group in self.on_group:
            route, *others = self.routes(group)
            if route and not others and yard.groups[group].cars <= yard.temporary_size:
                named[route] = None
        self.temporary = [name for name in named if name not in yard.inbound_index]
        """The temporary trains that locks call for."""

    def of(self, train: str, type: str) -> list[Lock]:
        return [lock for lock in self.on_train.get(train, ()) if lock.type == type]

    def times(self, train: str, type: str) -> set[int]:
        values = (lock.value for lock in self.of(train, type))
        return {to_seconds(value) for value in values if isinstance(value, datetime)}

    def leaders(self, train: str) -> set[str | None]:
        return {
            None if lock.value is None else str(lock.value) for lock in self.of(train, "follows")
        }

    def routes(self, group: int) -> set[str | None]:
        """Return the temporary trains that the group is locked to; None is for direct."""
        return {str(k.value) if k.type == "via" else None for k in self.on_group.get(group, ())}
