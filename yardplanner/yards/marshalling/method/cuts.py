"""Cuts for what counting tracks overlooks around locks and closures.

A track that is free now is of no use to a train that stays until a locked train needs it, or that
began before a closure ended. Where the trains of one moment cannot be matched to the tracks that
they could really use, those that compete for too few tracks give a cut.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from yardplanner.yards.marshalling.method.crowding import Moment
from yardplanner.yards.marshalling.method.problem import Problem

TrainStart = tuple[int, int]


@dataclass(frozen=True)
class Cut:
    """At most `limit` of these trains take the given start or an earlier one."""

    starts: tuple[TrainStart, ...]
    limit: int


def broken_cuts(problem: Problem, chosen: Mapping[int, int], all_placed: bool) -> list[Cut]:
    finder = _Finder(problem, chosen, all_placed)
    return list(dict.fromkeys(cut for moment in problem.moments for cut in finder.cuts(moment)))


class _Finder:
    def __init__(self, problem: Problem, chosen: Mapping[int, int], all_placed: bool) -> None:
        self._problem, self._chosen = problem, chosen
        self._tracks = problem.usable_tracks(all_placed)
        self._pinned = {t: min(self._tracks[t]) for t in chosen if len(self._tracks[t]) == 1}
        self._spans = {
            index: [
                (start.latest if train.held_from is None else train.held_from, train.leaves)
                for start in train.starts
            ]
            for index, train in problem.trains.items()
        }
        self._reach = self._chain_spans() if all_placed else self._spans
        pins = [(train, chosen[train]) for train in self._pinned]
        self._usable = {t: self._free(t, chosen[t], pins) for t in chosen if t not in self._pinned}

    def _chain_spans(self) -> dict[int, list[tuple[int, int]]]:
        """A train that is paired needs its track for as long as its partners do."""
        spans = dict(self._spans)
        pairs = [(i, t.follows) for i, t in self._problem.trains.items() if t.follows is not None]
        for follower, leader in pairs:
            spans[follower] = [(spans[leader][-1][0], end) for _, end in spans[follower]]
        for follower, leader in reversed(pairs):
            spans[leader] = [(start, spans[follower][-1][1]) for start, _ in spans[leader]]
        return spans

    def _meets(self, train: int, start: int, pin: TrainStart) -> bool:
        (begins, ends), (pin_begins, pin_ends) = (
            self._reach[train][start],
            self._spans[pin[0]][pin[1]],
        )
        return begins < pin_ends and pin_begins < ends

    def _free(self, train: int, start: int, pins: list[TrainStart]) -> set[int]:
        taken = {self._pinned[pin[0]] for pin in pins if self._meets(train, start, pin)}
        return {k for k in self._tracks[train] - taken if self._problem.is_open(train, start, k)}

    def cuts(self, moment: Moment) -> Iterator[Cut]:
        holders = [t for t, last in moment.holders if t in self._usable and self._chosen[t] <= last]
        for crowd, room in _unmatched(holders, self._usable):
            pins = self._pins_against(crowd, room)
            counted = [
                (train, start)
                for train, last in moment.holders
                if train not in self._pinned
                if (start := self._last_confined(train, last, room, pins)) is not None
            ]
            # Each pinned train that starts later than this frees at most its own track.
            yield Cut((*counted, *pins), len(room) + len(pins))

    def _pins_against(self, crowd: set[int], room: set[int]) -> list[TrainStart]:
        """Return the pinned trains that keep the crowd in the room, each as late as still does."""
        kept_off = defaultdict(list)
        for train in sorted(crowd):
            start = self._chosen[train]
            for track in self._free(train, start, []) - room:
                pins = (p for p, k in self._pinned.items() if k == track)
                meeting = [p for p in pins if self._meets(train, start, (p, self._chosen[p]))]
                kept_off[next((p for p in meeting if p in kept_off), meeting[0])].append(train)
        return [
            (pin, max(s for s in range(len(self._spans[pin])) if self._meets_all(trains, (pin, s))))
            for pin, trains in sorted(kept_off.items())
        ]

    def _meets_all(self, trains: list[int], pin: TrainStart) -> bool:
        return all(self._meets(train, self._chosen[train], pin) for train in trains)

    def _last_confined(
        self, train: int, last: int, room: set[int], pins: list[TrainStart]
    ) -> int | None:
        return next((s for s in range(last, -1, -1) if self._free(train, s, pins) <= room), None)


def _unmatched(
    trains: list[int], usable: Mapping[int, set[int]]
) -> Iterator[tuple[set[int], set[int]]]:
    """Match trains to tracks; yield each set of trains with too few tracks, and those tracks."""
    holder: dict[int, int] = {}

    def seat(train: int, tried: set[int]) -> bool:
        if free := usable[train] - holder.keys():
            holder[min(free)] = train
            return True
        for track in sorted(usable[train]):
            if track not in tried:
                tried.add(track)
                if seat(holder[track], tried):
                    holder[track] = train
                    return True
        return False

    for train in trains:
        tried: set[int] = set()
        if not seat(train, tried):
            yield {train, *(holder[track] for track in tried)}, tried
