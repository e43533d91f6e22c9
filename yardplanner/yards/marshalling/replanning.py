"""Changing a marshalling plan during the day."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import groupby
from typing import Self

from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import MINUTE, when
from yardplanner.planning.freight import SET_UP_TIME, with_more_tracks
from yardplanner.planning.palette import block_colour
from yardplanner.planning.replanning import (
    UNPLACED,
    Change,
    Delay,
    Piece,
    Replanning,
    TrackState,
    is_within,
    now_of,
    setting_change,
    timetable_delay,
)
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.marshalling import edits, ticks
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.pull_backs import with_every_gap
from yardplanner.yards.marshalling.words import train_subject
from yardplanner.yards.marshalling.yard import Group, Train, with_plan


class MarshallingReplanning(Replanning):
    def __init__(self, scenario: Scenario, verdict: Verdict, layout: Layout) -> None:
        super().__init__(scenario, verdict)
        self._layout, self._yard = layout, layout.yard
        self._now = ticks.START if (now := now_of(scenario)) is None else ticks.reopening(now)

    def changes(self, earlier: Self) -> Iterator[Change]:
        yard, layout = self._yard, self._layout
        for index, was in sorted(earlier._layout.plan.items()):
            if (track := layout.plan.get(index)) == was:
                continue
            train, before = yard.trains[index], yard.tracks[was].name
            after = UNPLACED if track is None else yard.tracks[track].name
            cost = (
                None
                if track is None
                else layout.outcomes[index].cost - earlier._layout.outcomes[index].cost
            )
            back = Edit(
                f"Move {train.name} back to {before}",
                partial(edits.move_train, self.scenario, train.name, before),
            )
            yield Change(
                train_subject(train), train.name, before, after, cost, back, [was], [track]
            )

    def reverted(self, earlier: Self, subjects: Collection[Subject]) -> Scenario:
        trains = (self._yard.train_index[subject.name] for subject in subjects)
        return with_plan(
            self.scenario,
            self._yard,
            self._layout.plan | {t: earlier._layout.plan[t] for t in trains},
        )

    def _has_begun(self, index: int, opens: int) -> bool:
        first = min(self._layout.forming.outcome(index, opens).placed, default=ticks.NEVER)
        return min(first, ticks.departure(self._yard.trains[index].departure)) < self._now

    def begun(self) -> set[Subject]:
        """A closure that is still to come does not undo what has happened on its track."""
        layout, yard = self._layout, self._yard
        trains = (
            index
            for index, track in layout.plan.items()
            if self._has_begun(
                index,
                layout.forming.opens(index, track, layout.before(index), ticks.time_of(self._now)),
            )
        )
        return {train_subject(yard.trains[index]) for index in trains}

    def past_locks(self) -> Iterator[Lock]:
        """Cars that wait on the mixing tracks must not turn out to have gone to a track already."""
        yard, layout, begun = self._yard, self._layout, self.begun()
        fixed = [[t for t in row if train_subject(yard.trains[t]) in begun] for row in layout.rows]
        for index, home in sorted(layout.plan.items()):
            train, before = yard.trains[index], layout.before(index)
            follows = Lock(
                "follows", train.name, None if before is None else yard.trains[before].name
            )
            if train_subject(train) in begun:
                yield from (Lock("track", train.name, yard.tracks[home].name), follows)
                continue
            leaders = (
                (k, max((t for t in fixed[k] if t < index), default=None))
                for k in yard.formation_tracks
            )
            early = [
                k for k, t in leaders if self._has_begun(index, layout.forming.opens(index, k, t))
            ]
            yield from (
                [follows]
                if home in early
                else (Lock("not track", train.name, yard.tracks[k].name) for k in early)
            )

    def delays(self, subject: Subject) -> Iterator[Delay]:
        columns = {"Outbound": ["Departure"], "Inbound": ["Arrival", "Roll-in", "Proposed"]}.get(
            subject.sheet
        )
        if columns and subject.name in self.scenario.tables[subject.sheet].row_named:
            yield timetable_delay(self.scenario, subject, *columns)

    def relaxations(self, subject: Subject) -> Iterator[Edit]:
        scenario, yard = self.scenario, self._yard
        if subject.sheet != "Outbound":
            return
        train = yard.trains[yard.train_index[subject.name]]
        due = train.departure - yard.set_up
        first = min((group.roll_in for group in train.groups), default=due)
        gaps = [
            t
            for t in with_every_gap(scenario, yard).pull_backs
            if first < t <= due and t not in yard.pull_backs
        ]
        for time in dict.fromkeys([*gaps[:-3:-1], *gaps[len(gaps) // 2 :][:1]]):
            yield Edit(
                f"Add a pull-back at {when(time)}",
                partial(edits.set_pull_back, scenario, time, time),
            )
        longest = max(
            (yard.tracks[k] for k in yard.formation_tracks), key=lambda t: t.length, default=None
        )
        if longest and not train.fits(longest):
            tracks = scenario.tables["Tracks"].updated(
                {longest.name: {"Length": round(train.length, 6)}}
            )
            yield Edit(
                f"Lengthen {longest.name} to {yard.measure(train.length)}",
                partial(scenario.with_table, tracks),
            )
        length = max((track.length for track in yard.mixing_tracks), default=round(train.length))
        yield Edit(
            f"Add a mixing track of {yard.measure(length)}",
            partial(with_more_tracks, scenario, "mixing", 1, length),
        )
        if yard.set_up:
            yield setting_change(scenario, SET_UP_TIME.name, yard.set_up // MINUTE // 2)

    def tracks_at(self, position: float) -> Iterator[TrackState]:
        yard, layout, tick = self._yard, self._layout, ticks.roll_in(int(position))
        standing: list[list[tuple[int, Train, Group]]] = [[] for _ in yard.tracks]
        mixed = []
        for index, outcome in layout.outcomes.items():
            train = yard.trains[index]
            for group, placed in zip(train.groups, outcome.placed, strict=True):
                if placed <= tick and position < train.departure:
                    standing[layout.plan[index]].append((placed, train, group))
                elif group.roll_in <= position and tick < placed:
                    mixed.append((group.roll_in, train, group))
        for track, groups in zip(yard.tracks, standing, strict=True):
            if track.use == "formation" or groups:
                yield TrackState(
                    track.name, track.length, _pieces(groups), is_within(position, track.closures)
                )
        if tracks := yard.mixing_tracks:
            closed = all(is_within(position, track.closures) for track in tracks)
            yield TrackState(
                "Mixing", sum(track.length for track in tracks), _pieces(mixed), closed
            )


def _pieces(groups: list[tuple[int, Train, Group]]) -> tuple[Piece, ...]:
    ordered = sorted(groups, key=lambda entry: (entry[0], entry[1].index, entry[2].rank))
    return tuple(
        Piece(
            train_subject(train),
            f"{train.name} {block}".strip(),
            sum(g.length for *_, g in run),
            block_colour(block),
        )
        for (train, block), run in groupby(ordered, lambda entry: (entry[1], entry[2].block))
    )
