"""The pull-out engines' bookings."""

from bisect import bisect_left, bisect_right, insort


class Engines:
    """All jobs take equally long, so their starts say everything."""

    def __init__(self, count: int, duration: int) -> None:
        self._count, self._duration = count, duration
        self.starts: list[int] = []

    def book(self, start: int) -> None:
        insort(self.starts, start)

    def cancel(self, start: int) -> None:
        del self.starts[bisect_left(self.starts, start)]

    def _clash(self, start: int) -> tuple[int, int] | None:
        """Return the first and last start of jobs that take all engines during this one."""
        starts, duration, count = self.starts, self._duration, self._count
        low, high = bisect_right(starts, start - duration), bisect_left(starts, start + duration)
        for index in range(low, high - count + 1):
            if starts[index + count - 1] - starts[index] < duration:
                return starts[index], starts[index + count - 1]
        return None

    def latest(self, start: int) -> int:
        while clash := self._clash(start):
            start = clash[1] - self._duration
        return start

    def earliest(self, start: int) -> int:
        while clash := self._clash(start):
            start = clash[0] + self._duration
        return start
