"""What can be done with the car on the hump, each with its likely cost in hours of dwell."""

from bisect import bisect_left
from collections.abc import Iterator
from enum import IntEnum
from itertools import islice, takewhile
from random import Random

from yardplanner.planning.clock import DAY, HOUR, MINUTE
from yardplanner.yards.hump.method.progress import Progress
from yardplanner.yards.hump.yard import NEVER, NONE, SLACK

_SPLIT = 6.0
"""One more pull-out, beyond the connections that it costs."""
_EVICT = 20.0
"""Closing a track to a lot whose next car comes at once. It is half if the car is this far off:"""
_EVICT_FADE = 4 * HOUR
_WASTE = 4.0
"""Leaving the longest track's length unused."""
_EARLY_TAIL = 4.0
"""Taking a track that a lot leaving a day sooner could have used."""
_PAUSE = 0.15 / MINUTE
_NOISE = 4.0
_KEEP = 500.0
"""Leaving the track of an earlier plan. Barring a locked car from its track costs twice that."""


class Act(IntEnum):
    JOIN = 0
    EXTEND = 1
    OPEN = 2
    PAUSE = 3
    STAY = 4


Choice = tuple[float, Act, int, int]
"""The cost, the act, the lot, and the track or, for a pause, its end."""


class Chooser:
    def __init__(self, state: Progress, car: int, train_start: int, noise: Random | None) -> None:
        self._state, self._car, self._train_start, self._noise = state, car, train_start, noise
        self._guide, self._book, self._lots = state.guide, state.book, state.lots
        self._now, self._ready = state.book.now, state.book.now + state.guide.step
        self._length, self._target = self._guide.lengths[car], self._lots.of_car[car]
        self._is_standing = car in self._guide.settled
        self._keeps = self._guide.can_keep(car, self._now)
        self._wished = self._guide.wished[car] if self._keeps else NONE
        self._has_wishes = self._keeps or self._guide.has_track_locks
        self._rooms = [self._book.room(track) + SLACK for track in range(len(self._guide.sizes))]

    def choices(self) -> Iterator[Choice]:
        """Yield them cheapest first. Later departures are looked at only if need be."""
        tracks, lots, ends = self._usable_tracks(), self._usable_lots(), self._guide.ends
        soon = list(takewhile(lambda lot: lot < self._target, self._usable_lots()))
        soon = list(islice(lots, len(soon) + 2))
        if soon[:1] == [self._target] and not self._has_wishes:
            # Mostly there is a good track that no other lot wants, and the rest need no look.
            quiet = [track for track in tracks if not self._is_wanted(track, self._target)]
            ways = sorted(way for way in self._ways(self._target, quiet) if way[0] < _SPLIT)
            yield from ((cost, act, self._target, at) for cost, act, at in ways)
        if self._target in soon and self._wished in tracks:
            # Nothing beats the track that the car had, if that still serves.
            ways = sorted(
                way for way in self._ways(self._target, [self._wished]) if way[0] < -_KEEP / 2
            )
            yield from ((cost, act, self._target, at) for cost, act, at in ways)
        found = self._pause() if soon else []
        for lot in soon:
            miss = (ends[self._lots.departure[lot]] - ends[self._lots.departure[soon[0]]]) / HOUR
            miss *= self._cars_soon() if lot > self._target else 1
            miss -= 2 * _KEEP * (self._keeps and lot == self._target)
            found.sort(reverse=True)
            while found and found[-1][0] < miss - 3 * _KEEP * self._has_wishes:
                yield found.pop()
            found += [(miss + cost, act, lot, at) for cost, act, at in self._ways(lot, tracks)]
        yield from sorted(found)
        for lot in lots:
            yield from sorted((cost, act, lot, at) for cost, act, at in self._ways(lot, tracks))
        yield from sorted(self._stays(tracks))
        yield from self._pause()

    def _is_wanted(self, track: int, lot: int) -> bool:
        """Say whether another lot has more cars coming for this track."""
        state, other = self._state, self._state.tail_lot[track]
        return (
            other not in (NONE, lot)
            and state.open_track[other] == track
            and not state.is_complete(other)
        )

    def _cars_soon(self) -> int:
        """What makes this car miss its train is likely to do so to the next of its lot too."""
        if self._target == NONE:
            return 1
        return max(
            1,
            bisect_left(self._lots.times[self._target], self._now + 3 * HOUR)
            - self._state.seen[self._target],
        )

    def _usable_tracks(self) -> list[int]:
        guide, book, car = self._guide, self._book, self._car
        if self._is_standing:
            self._rooms[guide.forced[car]] = NEVER
            return [guide.forced[car]]
        tracks = [guide.forced[car]] if car in guide.forced else list(range(len(guide.sizes)))
        if guide.locks.reserved:
            tracks = [track for track in tracks if guide.locks.allows(track, guide.blocks[car])]
        if guide.yard.max_lines and book.lines() >= guide.yard.max_lines:
            tracks = [
                t
                for t in tracks
                if book.front[t] != NONE and book.last_block[book.tail[t]] == guide.blocks[car]
            ]
        return [
            t
            for t in tracks
            if not guide.yard.tracks[t].closures or guide.usable_until(t, self._now) >= self._ready
        ]

    def _usable_lots(self) -> Iterator[int]:
        guide, block, target = self._guide, self._guide.blocks[self._car], self._target
        first = bisect_left(guide.ends_of_block[block], self._ready + guide.yard.pull_time)
        lots = self._lots.of_block[block][first:]
        if self._car in guide.locks.car_train:
            yield from (lot for lot in lots if lot == target)
            return
        for lot in lots:
            departure = self._lots.departure[lot]
            room = self._state.room[departure]
            if target == NONE or lot < target:  # It must not push out a car that is expected.
                room -= sum(map(self._state.to_come, self._lots.of_departure[departure]))
            if room >= self._length and len(guide.locks.delay.get(departure, ())) < 2:
                yield lot

    def _ways(self, lot: int, tracks: list[int]) -> Iterator[tuple[float, Act, int]]:
        state, book, wished = self._state, self._book, self._wished
        departure, rank, spare = (
            self._lots.departure[lot],
            self._lots.rank[lot],
            state.spare_cuts(lot),
        )
        pull = book.pull[spare[0]] if spare else self._lots.cut_off[lot]
        if pull < self._ready or self._car in self._guide.forced or wished != NONE:
            pull = self._guide.ends[departure] - self._guide.yard.pull_time
        siblings = self._lots.of_departure[departure]
        for track in tracks:
            tail = book.tail[track]
            bonus = self._bonus(lot, track, pull) if self._has_wishes else 0
            is_own = state.tail_lot[track] == lot and self._ready <= book.pull[tail]
            if self._rooms[track] < self._length:
                frees = (
                    book.pull[book.front[track]] if book.front[track] not in (NONE, tail) else NEVER
                )
                if is_own and frees + self._guide.step <= book.pull[tail] and not self._is_standing:
                    yield self._pause_cost(frees), Act.PAUSE, frees
            elif is_own:
                yield bonus - _EARLY_TAIL * self._has_wishes, Act.JOIN, track
            else:
                if (
                    state.tail_lot[track] in siblings
                    and book.can_extend(tail, departure, rank)
                    and state.is_complete(state.tail_lot[track])
                ):
                    yield bonus + self._fit_cost(lot, track, len(spare)), Act.EXTEND, track
                if lot >= self._target and (tail == NONE or book.pull[tail] < pull):
                    yield bonus + self._open_cost(lot, track, pull, len(spare)), Act.OPEN, track

    def _bonus(self, lot: int, track: int, pull: int) -> float:
        guide = self._guide
        bonus = -_KEEP * (track == self._wished) - _SPLIT * (track in guide.locks.reserved)
        claims = guide.claims.get(track, ())
        if rivals := [other for time, other in claims if other != lot and self._now < time <= pull]:
            is_barred = any(other == NONE or self._lots.cut_off[other] <= pull for other in rivals)
            return (
                2 * _KEEP
                if is_barred or self._state.to_come(lot) > self._rooms[track] / 2
                else _EVICT
            )
        return bonus - _EVICT * any(other == lot for _, other in claims)

    def _open_cost(self, lot: int, track: int, pull: int, spares: int) -> float:
        state, lots, tail = self._state, self._lots, self._book.tail[track]
        tail_pull = self._book.pull[tail] if tail != NONE else -NEVER
        cost = _EARLY_TAIL * min(1.0, (pull - max(self._now, tail_pull)) / DAY)
        cost += self._fit_cost(lot, track, spares) + (
            0 if spares else _SPLIT + lots.split_loss[lot]
        )
        if tail_pull > self._now and self._is_wanted(track, NONE):
            other = state.tail_lot[track]
            wait = max(0, lots.times[other][state.seen[other]] - self._now)
            harm = _SPLIT + lots.split_loss[other] + _EVICT / (1 + wait / _EVICT_FADE)
            cost += harm * min(1.0, 2 * self._rooms[track] / state.to_come(other))
        return cost + (self._noise.random() * _NOISE if self._noise else 0)

    def _fit_cost(self, lot: int, track: int, spares: int) -> float:
        """A track too short costs another pull-out, and one too long is missed elsewhere."""
        lots, book, size = self._lots, self._book, self._guide.sizes[track]
        loads, done, tail = lots.loads[lot], self._state.seen[lot], book.tail[track]
        need = max(self._length, (loads[-1] - loads[done]) / max(1, spares))
        holds = size
        if tail != NONE and book.pull[tail] > self._now:
            meanwhile = (
                loads[max(done, bisect_left(lots.times[lot], book.pull[tail]))] - loads[done]
            )
            holds = self._rooms[track] if meanwhile > self._rooms[track] else size
        if holds >= need:
            return _WASTE * (size - need) / self._guide.longest
        split = (_SPLIT + lots.split_loss[lot]) * (1 if spares < 2 else 0.5)
        return split + _WASTE * (need - holds) / self._guide.longest

    def _pause(self) -> list[Choice]:
        book = self._book
        pulls = (book.pull[cut] for cut in book.front if cut != NONE)
        reopenings = (
            end for track in self._guide.yard.tracks for _, end in track.closures if end > self._now
        )
        until = min((*pulls, *reopenings), default=NEVER)
        if until == NEVER or self._is_standing:
            return []
        return [(self._pause_cost(until) + _EVICT + _SPLIT, Act.PAUSE, NONE, until)]

    def _pause_cost(self, until: int) -> float:
        guide, position, wait = self._guide, self._state.position, until - self._now
        train, start = guide.order[position], self._train_start
        own = guide.lateness.of(train, start + wait) - guide.lateness.of(train, start)
        end = start + len(guide.yard.inbound[train].cars) * guide.step
        return own + guide.lateness.push(guide.order, position + 1, end, end + wait) + _PAUSE * wait

    def _stays(self, tracks: list[int]) -> Iterator[Choice]:
        """Cars that no train will take share as few tracks as they can, the shortest first."""
        book = self._book
        for track in tracks:
            never_closes = self._guide.usable_until(track, self._now) == NEVER
            if self._is_standing or (never_closes and self._rooms[track] >= self._length):
                is_taken = book.tail[track] != NONE and book.departure[book.tail[track]] == NONE
                is_wanted = track in self._guide.claims or self._is_wanted(track, NONE)
                size = self._guide.sizes[track] / self._guide.longest
                yield size + 2 * is_wanted - 4 * is_taken, Act.STAY, NONE, track
