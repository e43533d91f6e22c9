"""Ticks: times that also put events of the same second in order.

A closure ends, then comes a pull-back, then a departure, then a roll-in. A track that opens at
some tick takes the cars of every event with a greater one.
"""

START = -(2**62)
NEVER = 2**62


def reopening(time: int) -> int:
    return 4 * time


def pull_back(time: int) -> int:
    return 4 * time + 1


def departure(time: int) -> int:
    return 4 * time + 2


def roll_in(time: int) -> int:
    return 4 * time + 3


def time_of(tick: int) -> int:
    return tick // 4
