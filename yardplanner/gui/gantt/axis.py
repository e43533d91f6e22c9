"""The marks on the chart's axis. Pure, like the geometry."""

import math
from dataclasses import dataclass

from yardplanner.planning.clock import DAY, HOUR, MINUTE, day, time_of_day, to_datetime

_STEPS = (*(m * MINUTE for m in (1, 5, 10, 15, 30)), *(h * HOUR for h in (1, 2, 3, 6, 12)))


@dataclass(frozen=True)
class Tick:
    position: float
    label: str
    major: bool
    """Days and slots are major; times of day are not."""


def ticks(
    start: float, end: float, width: float, room: float, slots: tuple[str, ...] = ()
) -> list[Tick]:
    """Return the ticks from before `start` to `end`, with `room` pixels for a time's label."""
    least = room * (end - start) / max(1.0, width)
    if slots:
        every = max(1, math.ceil(least))
        return [
            Tick(i, line, not is_second)
            for i, name in enumerate(slots)
            for is_second, line in enumerate(name.splitlines())
            if i % every == 0 and start - every < i < end
        ]
    days = _multiples(start, end, math.ceil(1.5 * least / DAY) * DAY)
    found = [Tick(time, day(time), True) for time in days]
    if end - start > 200 * DAY:
        found = [Tick(time, f"{day(time)[4:]} {to_datetime(time).year}", True) for time in days]
    if step := next((step for step in _STEPS if step >= least), None):
        found += [Tick(time, time_of_day(time), False) for time in _multiples(start, end, step)]
    return found


def _multiples(start: float, end: float, step: int) -> range:
    return range(int(start // step) * step, math.ceil(end), step)
