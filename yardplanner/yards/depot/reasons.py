"""Why a block is unplaced, and what the depot is short of."""

from collections import Counter
from collections.abc import Iterator
from itertools import product

from yardplanner.planning.clock import duration, period, when
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.depot import words
from yardplanner.yards.depot.blocks import NONE, Block, stay_of
from yardplanner.yards.depot.locks import Pairing
from yardplanner.yards.depot.parking import SLACK
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.yard import Train, UnitType

_COUNTED_AS = {
    "too short": "too short",
    "no wire": "without catenary",
    "no route": "without a route",
    "closed": "closed",
    "breaks lock": "barred by a lock",
    "full": "full",
    "crossing": "usable only with a crossing",
}


class Reasons:
    def __init__(self, replay: Replay) -> None:
        self._replay, self._yard, self._locks = replay, replay.yard, replay.locks
        self._named = replay.scenario.schema.named_locks
        self._unmade = replay.locks.unmade(replay.by_source)

    def of(self, block: Block) -> str:
        if block.source == NONE:
            return self._shortfall(block)
        name = words.name(self._yard, block)
        for pairing in self._unmade if block.target == NONE else ():
            if any(unit in pairing.sources for unit in block.sources):
                lock = self._named([pairing.lock])
                return f"{name} has no train or track, since {lock} {self._failure(pairing)}."
        return self._held(block) or self._without_track(block)

    def _failure(self, pairing: Pairing) -> str:
        yard = self._yard
        alike = [
            Block(source, target, 1)
            for source, target in product(pairing.sources, pairing.targets)
            if yard.arrivals.type_of[source] is yard.departures.type_of[target]
        ]
        if not alike:
            have = words.types(yard.arrivals.type_of[unit] for unit in pairing.sources)
            want = words.types(yard.departures.type_of[unit] for unit in pairing.targets)
            return f"cannot be kept: it brings {have}, and {want} is wanted"
        if not (stay := stay_of(yard, alike[0])).is_in_time:
            times = f"it arrives {when(stay.start)}, and that train leaves {when(stay.end)}"
            return f"cannot be kept: {times}, with a turn time of {duration(yard.turn_time)}"
        rivals = [lock for block in alike for lock in self._locks.against_pairing(block)]
        for block in alike:
            for holder in (
                self._replay.by_source[block.source],
                self._replay.by_target[block.target],
            ):
                rivals += self._locks.on(holder, "freeze") + [
                    lock for lock in self._locks.on(holder, "pairing") if lock != pairing.lock
                ]
        return f"clashes with {self._named(rivals)}" if rivals else "is not kept yet"

    def _held(self, block: Block) -> str:
        """Explain a block that has only one track open to it."""
        yard, name = self._yard, words.name(self._yard, block)
        locks, home = self._locks.on(block, "track", "freeze"), self._replay.stays[block].stands_on
        tracks = {
            yard.track_index[k.subject if k.type == "freeze" else str(k.value)] for k in locks
        }
        if len(tracks) > 1:
            return f"{name} is not parked, since {self._named(locks)} contradict each other."
        if not tracks and home is None:
            return ""
        track = tracks.pop() if tracks else home or 0
        obstacle = self._replay.trial(block, track).obstacle
        if obstacle is None:
            return f"{name} is not parked yet. {yard.tracks[track].name} can take it."
        if not locks:
            return f"{name} must be moved off {yard.tracks[track].name}. {obstacle.reason}"
        rivals = [
            lock
            for other in self._replay.rows[track]
            if obstacle.word in ("full", "crossing")
            and other.stay.start < self._replay.stays[block].end
            and self._replay.stays[block].start < other.stay.end
            for lock in self._locks.on(other.block, "track", "freeze")
        ]
        locks += [*self._locks.on(block, "in side", "out side"), *rivals]
        return f"{name} is not parked, since {self._named(locks)} cannot be kept. {obstacle.reason}"

    def _without_track(self, block: Block) -> str:
        yard, stay, name = self._yard, self._replay.stays[block], words.name(self._yard, block)
        if not yard.tracks:
            return f"{name} needs a track, and there are none."
        longest = max(yard.tracks, key=lambda track: track.length)
        if stay.length > longest.length + SLACK:
            track = f"the longest track, {longest.name}, is {yard.measure(longest.length)}"
            return f"{name} is {yard.measure(stay.length)}; {track}."
        causes = Counter[str]()
        for index in range(len(yard.tracks)):
            _, cost, obstacle = self._replay.trial(block, index)
            if obstacle is None and cost <= yard.costs.unparked:
                return f"{name} is not parked yet. {yard.tracks[index].name} can take it."
            causes[
                _COUNTED_AS[obstacle.word] if obstacle else "dearer than the Unparked penalty"
            ] += 1
        tracks = (
            f"{counted(n, 'track')} {'is' if n == 1 else 'are'} {cause}"
            for cause, n in causes.most_common()
        )
        during = period(stay.start, stay.end) if stay.departure else f"from {when(stay.start)} on"
        locks = self._locks.on(block, "not track", "in side", "out side")
        return (
            f"{name} ({words.types(stay.types)}, {yard.measure(stay.length)}) has no track "
            f"{during}: {listed(tracks)}."
        ) + (f" It is bound by {self._named(locks)}." if locks else "")

    def _shortfall(self, block: Block) -> str:
        yard, stay = self._yard, self._replay.stays[block]
        assert stay.departure is not None
        lack = (
            f"{stay.departure.name} lacks {words.types(stay.types)} in position "
            f"{yard.departures.position(block.target)} at {when(stay.end)}"
        )
        for kind in stay.types:
            supply, demand = self._balance(kind, stay.departure)
            if supply < demand:
                need = f"the trains until then need {demand} {kind.name}"
                return f"{lack}: {need}, and the arrivals bring {supply} in time."
        locks = [
            lock
            for lock, pairing in self._locks.pairings.items()
            if any(yard.arrivals.type_of[unit] in stay.types for unit in pairing.sources)
        ]
        why = f", with {self._named(locks)}" if locks else ""
        return f"{lack}: the units that come in time are used otherwise{why}."

    def _balance(self, kind: UnitType, departure: Train) -> tuple[int, int]:
        """Count the units of a type that come in time for a train, and those that leave by then."""
        yard, latest = self._yard, departure.time - self._yard.turn_time
        come = (t for t in yard.arrivals.trains if t.stands_on is not None or t.time <= latest)
        go = (train for train in yard.departures.trains if train.time <= departure.time)
        return sum(t.types.count(kind) for t in come), sum(t.types.count(kind) for t in go)

    def shortages(self) -> Iterator[str]:
        yard, replay = self._yard, self._replay
        lacking = {
            k: None for b in replay.unplaced if b.source == NONE for k in replay.stays[b].types
        }
        for kind in lacking:
            trains = [train for train in yard.departures.trains if kind in train.types]
            gaps = [demand - supply for supply, demand in (self._balance(kind, t) for t in trains)]
            if (most := max(gaps)) > 0:
                by = when(trains[gaps.index(most)].time)
                yield f"The timetable needs {counted(most, 'more unit')} of {kind.name} by {by}."
        room = sum(track.length for track in yard.tracks)
        time, peak = max(replay.load, key=lambda step: step[1], default=(0, 0))
        if replay.unparked and peak > room + SLACK:
            yield (
                f"At {when(time)} the units need {yard.measure(peak)} of track, and there is "
                f"{yard.measure(room)}: {yard.measure(peak - room)} too little."
            )
