"""The moments when trains could want more tracks than there are."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.method.starts import Candidate
from yardplanner.yards.marshalling.yard import Yard


@dataclass(frozen=True)
class Moment:
    """The tick before a train leaves or a closure ends: only then can use be at a peak."""

    holders: tuple[tuple[int, int], ...]
    """Each train that may hold a track now, with the last of its starts that does."""
    leaving: tuple[int, ...]
    closed: frozenset[int]
    reopening: bool


def moments(yard: Yard, trains: Mapping[int, Candidate]) -> list[Moment]:
    closures = [
        (track, ticks.departure(start), ticks.reopening(end))
        for track in yard.formation_tracks
        for start, end in yard.tracks[track].closures
    ]
    reopenings = {end - 1 for _, _, end in closures}
    times = sorted({train.leaves - 1 for train in trains.values()} | reopenings)
    holders: list[list[tuple[int, int]]] = [[] for _ in times]
    for train in trains.values():
        latest = [start.latest for start in train.starts]
        first = latest[0] if train.held_from is None else train.held_from
        for index in range(bisect_left(times, first), bisect_left(times, train.leaves)):
            last = bisect_right(latest, times[index]) if train.held_from is None else len(latest)
            holders[index].append((train.train, last - 1))
    return [
        Moment(
            tuple(held),
            tuple(train for train, _ in held if trains[train].leaves - 1 == time),
            frozenset(track for track, start, end in closures if start <= time < end),
            time in reopenings,
        )
        for time, held in zip(times, holders, strict=True)
    ]


def crowds(
    moment: Moment, tracks: Mapping[int, frozenset[int]], pools: Collection[frozenset[int]]
) -> Iterator[tuple[frozenset[int], list[tuple[int, int]]]]:
    """Yield each pool of tracks with the trains confined to it, where they could outnumber it.

    Pools must come smallest first. One that no train leaves now is as crowded at the next moment.
    """
    seen = set()
    for pool in pools:
        room = pool - moment.closed
        if len(moment.holders) <= len(room):
            continue
        if not moment.reopening and not any(tracks[train] <= pool for train in moment.leaving):
            continue
        crowd = [holder for holder in moment.holders if tracks[holder[0]] <= pool]
        if len(crowd) > len(room) and (key := (*crowd, moment.closed & pool)) not in seen:
            seen.add(key)
            yield room, crowd
