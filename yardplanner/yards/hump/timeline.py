"""The chart of a hump plan."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from yardplanner.planning.clock import DAY, period
from yardplanner.planning.palette import block_colour
from yardplanner.planning.timeline import (
    Bar,
    Curve,
    Drag,
    Fill,
    Lane,
    Mark,
    Segment,
    Steps,
    Timeline,
    Zone,
    example,
)
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.hump import words
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.order import car_step
from yardplanner.yards.hump.pull_outs import Usage, group_starts
from yardplanner.yards.hump.yard import NEVER, NONE, Floats, Ints

_WHOLE, _LOWER, _UPPER = (0.0, 1.0), (0.28, 1.0), (0.0, 0.72)


def horizon(usage: Usage) -> int:
    """Return when the plan ends: a day after the last arrival, or with its last departure."""
    yard = usage.yard
    last_arrival = max((train.arrival for train in yard.inbound), default=yard.start)
    last_hump = max((last for _, _, last in usage.hump_order), default=yard.start)
    used = yard.departure_times[usage.plan.departure[usage.leaving]]
    return max(last_arrival + DAY, last_hump + DAY // 4, int(used.max(initial=0)))


class Chart:
    def __init__(self, usage: Usage, locks: Locks, verdict: Verdict) -> None:
        self._usage, self._yard, self._plan, self._locks = usage, usage.yard, usage.plan, locks
        self._in_conflict = {violation.subject for violation in verdict.violations}
        self._end = horizon(usage)
        self._colours = [block_colour(name) for name in usage.yard.blocks]

    def timeline(self) -> Timeline:
        yard = self._yard
        zones = tuple(
            Zone(t.name, a, b, f"{t.name} is closed {period(a, b)}")
            for t in yard.tracks
            for a, b in t.closures
        )
        load = _steps(*self._usage.fill(self._usage.in_bowl), yard.start, least=15 * 60)
        curve = Curve("Bowl", yard.unit, load, ((0, sum(track.length for track in yard.tracks)),))
        bars = (*self._lines(), *self._humping(), *self._jobs(), *self._departures())
        return Timeline(
            tuple(self._lanes()), bars, (), zones, (curve,), legend=_LEGEND, first_view=4 * DAY
        )

    def _marks(self, subject: Subject, is_locked: bool) -> Mark:
        marks = Mark.LOCKED if is_locked else Mark.NONE
        return marks | Mark.CONFLICT if subject in self._in_conflict else marks

    def _lanes(self) -> Iterator[Lane]:
        yard = self._yard
        for index, (track, cars) in enumerate(zip(yard.tracks, self._usage.by_track, strict=True)):
            times, levels = self._usage.fill(cars)
            fill = _steps(times, levels / track.length, yard.start, least=5 * 60)
            marks = self._marks(words.track_subject(yard, index), index in self._locks.reserved)
            yield Lane(
                track.name,
                track.name,
                yard.measure(track.length),
                words.track_subject(yard, index),
                marks=marks,
                lines=1.25,
                fill=fill,
            )
        yield Lane(words.HUMP_LANE, "Hump", pinned=True)
        yield Lane(words.ENGINE_LANE, "Engines", str(yard.engines), pinned=True)
        yield Lane(words.OUTBOUND_LANE, "Outbound", pinned=True)

    def _lines(self) -> Iterator[Bar]:
        """A line that joins another on its track leaves a strip of that one showing."""
        yard, plan = self._yard, self._plan
        firsts = [int(cars[0]) for cars in self._usage.cuts]
        ahead = (NONE, 0, _WHOLE)
        locked = {*self._locks.car_track, *self._locks.car_train}
        faulty = {yard.car_index[s.name] for s in self._in_conflict if s.sheet == "Cars"}
        columns = (
            plan.track[firsts],
            plan.humped[firsts],
            plan.pulled[firsts],
            yard.cars.block[firsts],
        )
        for cars, first, track, start, end, block in zip(
            self._usage.cuts, firsts, *(c.tolist() for c in columns), strict=True
        ):
            marks = Mark.NONE
            if locked or faulty:
                members = cars.tolist()
                marks = Mark.NONE if locked.isdisjoint(members) else Mark.LOCKED
                marks |= Mark.NONE if faulty.isdisjoint(members) else Mark.CONFLICT
            start = max(start, yard.start)
            fill, end = (
                (Fill.HATCHED, self._end) if end == NEVER else (Fill.SOLID, max(end, start + 60))
            )
            segment = Segment(start, end, "", self._colours[block], fill)
            band = _WHOLE
            if ahead[0] == track and start < ahead[1]:
                band = _UPPER if ahead[2] == _LOWER else _LOWER
            ahead = (track, end, band)
            drag = Drag.NONE if first in yard.standing else Drag.LANE
            yield Bar(
                words.line_subject(yard, first),
                yard.tracks[track].name,
                start,
                end,
                yard.blocks[block],
                (segment,),
                marks,
                drag,
                band=band,
            )

    def _humping(self) -> Iterator[Bar]:
        yard, step = self._yard, car_step(self._yard)
        spans = {train: (first, last + step) for train, first, last in self._usage.hump_order}
        pauses: dict[int, list[Segment]] = defaultdict(list)
        for car, since, until in self._usage.pauses:
            pauses[yard.cars.inbound[car]].append(Segment(since, until, "", None, Fill.HATCHED))
        for index, train in enumerate(yard.inbound):
            start, end = spans.get(index) or (
                train.arrival,
                train.arrival + max(1, len(train.cars)) * step,
            )
            subject, fill = (
                words.inbound_subject(yard, index),
                Fill.SOLID if index in spans else Fill.PALE,
            )
            marks = self._marks(subject, index in self._locks.follows)
            segments = (Segment(start, end, "", None, fill), *pauses[index])
            yield Bar(
                subject,
                words.HUMP_LANE,
                start,
                end,
                train.name,
                segments,
                marks,
                Drag.TIME,
                band=(0, 1),
            )

    def _jobs(self) -> Iterator[Bar]:
        yard, engines = self._yard, self._usage.engines
        rows = max(engines, default=0) + 1
        for cars, engine in zip(self._usage.pull_outs, engines, strict=True):
            start, subject = int(self._plan.pulled[cars[0]]), words.pull_out_subject(yard, cars[0])
            segment = Segment(
                start, start + yard.pull_time, "", self._colours[yard.cars.block[cars[0]]]
            )
            band = (engine / rows, (engine + 1) / rows)
            yield Bar(
                subject,
                words.ENGINE_LANE,
                start,
                segment.end,
                "",
                (segment,),
                self._marks(subject, False),
                band=band,
            )

    def _departures(self) -> Iterator[Bar]:
        yard, plan, delays = self._yard, self._plan, self._plan.delays(self._yard).tolist()
        for index, (departure, cars) in enumerate(
            zip(yard.departures, self._usage.by_departure, strict=True)
        ):
            if not len(cars) and not yard.start <= departure.time <= self._end:
                continue
            delay = delays[index] if len(cars) else max(self._locks.delay.get(index, [0]))
            start, end = departure.time - max(yard.window, 60), departure.time + delay
            segments = [Segment(start, departure.time, "", None, Fill.PALE)]
            segments += [Segment(departure.time, end, "", None, Fill.HATCHED)] if delay else []
            for car in cars[group_starts(plan.pulled[cars])].tolist():
                pull = min(max(int(plan.pulled[car]), start), end)
                segments.append(
                    Segment(
                        pull,
                        min(pull + yard.pull_time, end),
                        "",
                        self._colours[yard.cars.block[car]],
                    )
                )
            subject = words.departure_subject(yard, index)
            marks = self._marks(subject, index in self._locks.delay)
            badge = f"+{delay // 60}" if delay else ""
            yield Bar(
                subject,
                words.OUTBOUND_LANE,
                start,
                end,
                departure.train,
                tuple(segments),
                marks,
                Drag.TIME,
                badge=badge,
            )


def _steps(times: Ints, levels: Floats, start: int, least: int) -> Steps:
    """Keep the last level of each stretch of `least` seconds, since cars come by the hundred."""
    times = np.maximum(times, start)
    last = np.flatnonzero(np.diff(times // least, append=NONE))
    return tuple(zip(times[last].tolist(), levels[last].round(4).tolist(), strict=True))


_LEGEND = (
    (example(), "a line; the shade is the track's fill"),
    (example(Fill.PALE), "a train's build window"),
    (example(Fill.HATCHED), "held, paused, or staying in the bowl"),
    (example(marks=Mark.LOCKED), "locked"),
    (example(marks=Mark.CONFLICT), "breaks a rule or a lock"),
)
