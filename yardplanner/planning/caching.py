"""Remembering work by the identity of the immutable tables that it was done on."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")


class IdentityCache(Generic[T]):
    """An edit shares the tables it leaves alone, so `is` finds them without comparing rows."""

    def __init__(self, size: int) -> None:
        self._entries: deque[tuple[Sequence[object], T]] = deque(maxlen=size)

    def get(self, sources: Sequence[object], make: Callable[[], T]) -> T:
        for known, value in list(self._entries):
            if len(known) == len(sources) and all(map(_same, known, sources)):
                return value
        value = make()
        self._entries.appendleft((sources, value))
        return value


def _same(one: object, other: object) -> bool:
    return one is other
