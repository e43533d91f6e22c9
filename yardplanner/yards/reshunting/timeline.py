"""The chart of a re-shunting plan: entry tracks and bowl, with the hump always in view."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from yardplanner.planning.clock import period
from yardplanner.planning.timeline import (
    Bar,
    Curve,
    Drag,
    Fill,
    Lane,
    Link,
    Mark,
    Segment,
    Shape,
    Timeline,
    Zone,
    example,
)
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.plan import Plan
from yardplanner.yards.reshunting.replay import TEMPORARY, Hold, Replay
from yardplanner.yards.reshunting.usage import Usage
from yardplanner.yards.reshunting.yard import Track, closures_of

# No track's name starts with a space, so these cannot be taken for one.
HUMP_LANE, TEMPORARY_LANE, UNPLACED_LANE = " hump", " temporary", " unplaced"
_OUTBOUND, _TEMPORARY, _INBOUND = 0, 1, 2


def tracks_for(holds: Sequence[Hold], tracks: Sequence[Track]) -> dict[Subject, int]:
    """Give each hold a track, by its index. An index past the last is a track that is lacking."""
    free_from, found = [-(2**60)] * len(tracks), {}
    for start, end, subject in sorted(holds):
        free = [index for index, time in enumerate(free_from) if time <= start]
        closures = {
            i: [s for s, e in tracks[i].closures if e > start] if i < len(tracks) else []
            for i in free
        }
        usable = [i for i in free if all(closed >= end for closed in closures[i])]
        index = min(
            usable,
            key=lambda i: (i >= len(tracks), min(closures[i], default=2**60), i),
            default=len(free_from),
        )
        free_from[index : index + 1], found[subject] = [end], index
    return found


class Chart:
    def __init__(self, replay: Replay, locks: Locks, verdict: Verdict) -> None:
        self._replay, self._yard, self._locks = replay, replay.yard, locks
        self._in_conflict = {violation.subject for violation in verdict.violations}
        self._outbound = {train.name: train for train in self._yard.outbound}
        self.lanes: list[Lane] = []
        self.entry_lanes = self._add_lanes(replay.entry, self._yard.entry, "entry")
        self.bowl_lanes = self._add_lanes(replay.bowl, self._yard.bowl, "bowl")

    def _add_lanes(
        self, holds: Sequence[Hold], tracks: Sequence[Track], use: str
    ) -> dict[Subject, str]:
        indices = tracks_for(holds, tracks)
        lanes = [
            Lane(track.name, track.name, use, Subject("Tracks", track.name)) for track in tracks
        ]
        extra = range(len(tracks), max(indices.values(), default=-1) + 1)
        lanes += [Lane(f" {use} {index}", "No track", use, marks=Mark.CONFLICT) for index in extra]
        self.lanes += [replace(lane, begins_group=index == 0) for index, lane in enumerate(lanes)]
        return {subject: lanes[index].key for subject, index in indices.items()}

    def timeline(self) -> Timeline:
        replay, yard = self._replay, self._yard
        # The first bar of a train is the one that keys move, and lines lead to its second.
        bars = [
            *self._hump_bars(),
            *map(self._bowl_bar, replay.bowl),
            *map(self._entry_bar, replay.entry),
        ]
        bars += [*map(self._overview_bar, replay.active), *self._unplaced_bars()]
        pinned = [
            Lane(HUMP_LANE, "Hump", pinned=True),
            Lane(TEMPORARY_LANE, "Temporary", pinned=True),
        ]
        pinned += [Lane(UNPLACED_LANE, "Unplaced", pinned=True)] * bool(replay.rank.unplaced)
        zones = tuple(
            Zone(
                HUMP_LANE if track is yard.hump else track.name,
                *span,
                f"{track.name} is closed {period(*span)}",
            )
            for track in (*yard.entry, *yard.bowl, yard.hump)
            for span in track.closures
        )
        return Timeline(
            (*self.lanes, *pinned),
            tuple(bars),
            tuple(self._orders()),
            zones,
            (self._histogram(),),
            legend=_LEGEND,
            first_view=_FIRST_VIEW,
        )

    def _marks(self, subject: Subject, lock: str) -> Mark:
        marks = Mark.CONFLICT if subject in self._in_conflict else Mark.NONE
        return marks | (Mark.LOCKED if self._locks.of(subject.name, lock) else Mark.NONE)

    def _hump_bars(self) -> Iterator[Bar]:
        replay = self._replay
        for start, end, subject in replay.order:
            segments = (
                Segment(start, end, "", _TEMPORARY if subject.sheet == TEMPORARY else _INBOUND),
            )
            yield Bar(
                subject,
                HUMP_LANE,
                start,
                end,
                subject.name,
                segments,
                self._marks(subject, "roll-in"),
                Drag.TIME,
            )
        for name, (_, time) in replay.plan.temporary.items():
            if name not in replay.carried:
                yield Bar(
                    Subject(TEMPORARY, name),
                    HUMP_LANE,
                    time,
                    time,
                    name,
                    (),
                    Mark.PROPOSED,
                    Drag.TIME,
                    Shape.TRIANGLE,
                )

    def _entry_bar(self, hold: Hold) -> Bar:
        (start, end, subject), yard = hold, self._yard
        roll_in, is_temporary = self._replay.humping[subject.name].start, subject.sheet == TEMPORARY
        ready = (
            start + yard.transfer
            if is_temporary
            else yard.inbound[yard.inbound_index[subject.name]].ready
        )
        colour = _TEMPORARY if is_temporary else _INBOUND
        segments = (
            Segment(start, min(ready, roll_in), "", colour, Fill.PALE),
            Segment(min(ready, roll_in), roll_in, "", colour, Fill.HATCHED),
            Segment(roll_in, end, "", colour),
        )
        label, marks = "↺ " * is_temporary + subject.name, self._marks(subject, "roll-in")
        return Bar(
            subject,
            self.entry_lanes[subject],
            min(start, roll_in),
            end,
            label,
            segments,
            marks,
            Drag.TIME | Drag.END,
        )

    def _bowl_bar(self, hold: Hold) -> Bar:
        (start, end, subject), replay = hold, self._replay
        lane, end = self.bowl_lanes[subject], max(start, end)
        if subject.sheet == TEMPORARY:
            cars, whole = (
                self._yard.cars(replay.carried[subject.name]),
                (Segment(start, end, "", _TEMPORARY),),
            )
            return Bar(
                subject,
                lane,
                start,
                end,
                f"↺ {subject.name}",
                whole,
                self._marks(subject, "pulled"),
                Drag.TIME | Drag.END,
                badge=str(cars),
            )
        train = self._outbound[subject.name]
        due = max(start, train.due)
        complete = min(
            due, max(feeder.end for feeder in map(replay.feeder, train.groups) if feeder)
        )
        segments = (
            Segment(start, complete, "", _OUTBOUND),
            Segment(complete, due, "", _OUTBOUND, Fill.PALE),
            Segment(due, end, "", _OUTBOUND, Fill.HATCHED),
        )
        cars = self._yard.cars(group for group in train.groups if group in replay.plan.via)
        marks = Mark.CONFLICT if subject in self._in_conflict else Mark.NONE
        marks |= Mark.LOCKED if any(g in self._locks.on_group for g in train.groups) else Mark.NONE
        return Bar(
            subject,
            lane,
            start,
            end,
            subject.name,
            segments,
            marks,
            Drag.PAIR,
            badge=f"↺ {cars}" * bool(cars),
        )

    def _overview_bar(self, hold: Hold) -> Bar:
        start, end, subject = hold
        pulled = min(max(self._replay.plan.temporary[subject.name].pulled, start), end)
        segments = (
            Segment(start, pulled, "", _TEMPORARY),
            Segment(pulled, end, "", _TEMPORARY, Fill.PALE),
        )
        cars = self._yard.cars(self._replay.carried[subject.name])
        return Bar(
            subject,
            TEMPORARY_LANE,
            start,
            max(start, end),
            f"↺ {subject.name}",
            segments,
            badge=str(cars),
        )

    def _unplaced_bars(self) -> Iterator[Bar]:
        for index, train in enumerate(self._yard.inbound):
            if index not in self._replay.plan.roll_ins:
                end = train.ready + train.duration
                segments = (Segment(train.arrival, end, "", _INBOUND, Fill.PALE),)
                yield Bar(
                    Subject("Inbound", train.name),
                    UNPLACED_LANE,
                    train.arrival,
                    end,
                    train.name,
                    segments,
                    drag=Drag.TIME | Drag.END,
                )

    def _orders(self) -> Iterator[Link]:
        humping = self._replay.humping
        for name, hold in humping.items():
            for leader in self._locks.leaders(name):
                if (leader or name) in humping:
                    yield Link(humping[leader or name].subject, hold.subject, Mark.LOCKED)

    def _histogram(self) -> Curve:
        replay, room = self._replay, len(self._yard.bowl)
        closed = Usage(closures_of(self._yard.bowl)).steps
        capacity = ((0, room), *((time, room - level) for time, level in closed))
        direct = (
            Replay(self._yard, Plan(replay.plan.roll_ins)).bowl_use.steps if replay.carried else ()
        )
        return Curve(
            "Bowl",
            "tracks",
            replay.bowl_use.steps,
            capacity,
            direct,
            "without temporary trains",
            lines=5,
        )


def _example(colour: int, fill: Fill = Fill.SOLID, badge: str = "") -> Bar:
    return replace(example(badge=badge), segments=(Segment(0, 1, "", colour, fill),))


_FIRST_VIEW = 3 * 86400
_LEGEND = (
    (_example(_INBOUND, Fill.PALE), "an inbound train is prepared"),
    (_example(_INBOUND, Fill.HATCHED), "it waits for the hump"),
    (_example(_INBOUND), "it is humped"),
    (_example(_OUTBOUND), "an outbound train is built"),
    (_example(_OUTBOUND, Fill.HATCHED), "set-up before departure"),
    (_example(_TEMPORARY), "a temporary train"),
    (_example(_OUTBOUND, Fill.PALE, "↺ 4"), "cars that are humped twice"),
    (example(Fill.PALE, marks=Mark.LOCKED), "its time or a route is locked"),
    (example(Fill.PALE, marks=Mark.CONFLICT), "breaks a rule or a lock"),
)
