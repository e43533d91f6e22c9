"""Changing a re-shunting plan during the day."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import Self

from yardplanner.planning import freight
from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import MINUTE, to_datetime, when
from yardplanner.planning.palette import block_colour
from yardplanner.planning.replanning import (
    UNPLACED,
    Change,
    Delay,
    Piece,
    Replanning,
    TrackState,
    is_within,
    setting_change,
    timetable_delay,
)
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.reshunting.edits import Editor
from yardplanner.yards.reshunting.plan import Plan, with_plan
from yardplanner.yards.reshunting.replay import TEMPORARY, Hold
from yardplanner.yards.reshunting.rules import BOWL_RULE
from yardplanner.yards.reshunting.schema import MOST_TEMPORARY
from yardplanner.yards.reshunting.timeline import tracks_for


class ReshuntingReplanning(Replanning):
    unit = "cars"

    def __init__(self, editor: Editor, verdict: Verdict) -> None:
        super().__init__(editor.scenario, verdict)
        self._editor, self._replay = editor, editor.replay
        self._yard, self._plan = editor.replay.yard, editor.replay.plan

    def changes(self, earlier: Self) -> Iterator[Change]:
        yard, plan, was = self._yard, self._plan, earlier._plan
        for name, hold in earlier._replay.humping.items():
            now = self._replay.humping.get(name)
            if now and (now.start, plan.temporary.get(name)) == (
                hold.start,
                was.temporary.get(name),
            ):
                continue
            gone = "not run" if name in was.temporary else UNPLACED
            back = Edit(f"Give {name} its old time", partial(self._old_time, earlier, hold))
            before, after = earlier._times(name), self._times(name) if now else gone
            yield Change(
                hold.subject,
                name,
                before,
                after,
                None,
                back,
                _used(hold),
                _used(now) if now else [name],
            )
        for index in sorted(was.via.keys() | plan.via.keys()):
            old, new, group = was.via.get(index), plan.via.get(index), yard.groups[index]
            if old != new and earlier._replay.bringer(index) and self._replay.bringer(index):
                cost = None if yard.wants_fewest_tracks else group.cars * (bool(new) - bool(old))
                back = Edit(
                    f"Send {group.name} as before", partial(self._editor.send, [index], old)
                )
                before, after = (f"via {via}" if via else "direct" for via in (old, new))
                yield Change(
                    Subject("Cars", group.name),
                    group.name,
                    before,
                    after,
                    cost,
                    back,
                    [old, new],
                    [old, new],
                )

    def _times(self, name: str) -> str:
        pull = (
            f"pulled {when(self._plan.temporary[name].pulled)}, "
            if name in self._plan.temporary
            else ""
        )
        return f"{pull}rolls in {when(self._replay.humping[name].start)}"

    def _old_time(self, earlier: Self, hold: Hold) -> Scenario:
        name, own = hold.subject.name, self._editor.locks
        scenario = self.reverted(earlier, [hold.subject]).without_locks(
            *own.of(name, "roll-in"), *own.of(name, "pulled")
        )
        if times := earlier._plan.temporary.get(name):
            scenario = scenario.with_lock("pulled", name, to_datetime(times.pulled))
        return scenario.with_lock("roll-in", name, to_datetime(hold.start))

    def reverted(self, earlier: Self, subjects: Collection[Subject]) -> Scenario:
        yard, was = self._yard, earlier._plan
        roll_ins, temporary, via = (
            dict(self._plan.roll_ins),
            dict(self._plan.temporary),
            dict(self._plan.via),
        )
        for sheet, name in subjects:
            if sheet == "Inbound":
                roll_ins[yard.inbound_index[name]] = was.roll_ins[yard.inbound_index[name]]
            elif sheet == TEMPORARY:
                temporary[name] = was.temporary[name]
            elif (group := yard.group_index[name]) in was.via:
                via[group] = was.via[group]
                temporary.setdefault(via[group], was.temporary[via[group]])
            else:
                via.pop(group, None)
        kept = {*via.values(), *(name for _, name in subjects), *self._editor.locks.temporary}
        return with_plan(
            self.scenario,
            yard,
            Plan(roll_ins, {n: t for n, t in temporary.items() if n in kept}, via),
        )

    def shortfall(self) -> tuple[float, ...]:
        broken, rank = sum(v.rule != BOWL_RULE for v in self.verdict.violations), self._replay.rank
        return broken, *super().shortfall()[1:], rank.tracks_lacking, rank.seconds_lacking

    def ties(self) -> tuple[float, ...]:
        return self._replay.rank.cars, self._replay.rank.temporary

    def _humped(self) -> list[int]:
        """A train that by the plan was humped before it had come is late, and has not begun."""
        trains = self._yard.inbound
        return [
            job
            for job, time in self._plan.roll_ins.items()
            if trains[job].ready <= time < self._yard.now
        ]

    def begun(self) -> set[Subject]:
        yard = self._yard
        found = {Subject("Inbound", yard.inbound[job].name) for job in self._humped()}
        found |= {
            Subject("Cars", yard.groups[g].name)
            for job in self._humped()
            for g in yard.inbound[job].groups
        }
        return found | {Subject(TEMPORARY, name) for name in self._pulled()}

    def _pulled(self) -> list[str]:
        humped = set(self._humped())
        carrying = {
            name
            for group, name in self._plan.via.items()
            if self._yard.groups[group].inbound in humped
        }
        return [
            name
            for name, times in self._plan.temporary.items()
            if name in carrying and times.pulled < self._yard.now
        ]

    def past_locks(self) -> Iterator[Lock]:
        yard, plan = self._yard, self._plan
        for job in self._humped():
            yield Lock("roll-in", yard.inbound[job].name, to_datetime(plan.roll_ins[job]))
            for group in yard.inbound[job].groups:
                yield Lock(
                    "via" if group in plan.via else "direct",
                    yard.groups[group].name,
                    plan.via.get(group),
                )
        for name in self._pulled():
            pulled, roll_in = plan.temporary[name]
            yield Lock("pulled", name, to_datetime(pulled))
            yield from [Lock("roll-in", name, to_datetime(roll_in))] * (roll_in < yard.now)

    def with_past(self, earlier: Self) -> Scenario:
        plan, was, humped = self._plan, earlier._plan, earlier._humped()
        via = {g: name for g, name in was.via.items() if self._yard.groups[g].inbound in humped}
        temporary = {
            name: was.temporary[name] for name in via.values() if name not in plan.temporary
        }
        roll_ins = {**plan.roll_ins, **{job: was.roll_ins[job] for job in humped}}
        whole = replace(
            plan,
            roll_ins=roll_ins,
            temporary={**plan.temporary, **temporary},
            via={**plan.via, **via},
        )
        return self.scenario if whole == plan else with_plan(self.scenario, self._yard, whole)

    def delays(self, subject: Subject) -> Iterator[Delay]:
        column = {"Outbound": "Departure", "Inbound": "Arrival"}.get(subject.sheet)
        if column and subject.name in self.scenario.tables[subject.sheet].row_named:
            yield timetable_delay(self.scenario, subject, column)

    def relaxations(self, subject: Subject) -> Iterator[Edit]:
        yard, scenario = self._yard, self.scenario
        yield setting_change(scenario, MOST_TEMPORARY.name, yard.most_temporary + 1)
        if subject.sheet != "Inbound":
            return
        yield Edit(
            "Add an entry track", partial(freight.with_more_tracks, scenario, "entry", 1, None)
        )
        train = yard.inbound[yard.inbound_index[subject.name]]
        if train.groups:
            first = yard.outbound[yard.groups[min(train.groups, key=yard.due)].outbound]
            minutes = max(
                30, -(-(max(train.ready, yard.now) + train.duration - first.due) // MINUTE)
            )
            later = timetable_delay(scenario, Subject("Outbound", first.name), "Departure").apply
            yield Edit(f"Delay {first.name} by {minutes} min", partial(later, minutes))
        if preparation := (train.ready - train.arrival) // MINUTE:
            yield setting_change(scenario, freight.PREPARATION_TIME.name, preparation // 2)

    def tracks_at(self, position: float) -> Iterator[TrackState]:
        yard, replay = self._yard, self._replay
        longest = max(
            [1, *(t.cars for t in yard.inbound), *(yard.cars(t.groups) for t in yard.outbound)]
        )
        for holds, tracks in ((replay.entry, yard.entry), (replay.bowl, yard.bowl)):
            indices = tracks_for(holds, tracks)
            there = {
                indices[hold.subject]: hold.subject
                for hold in holds
                if hold.start <= position < hold.end
            }
            for index in sorted({*range(len(tracks)), *there}):
                pieces = (
                    self._pieces(there[index], position, holds is replay.bowl)
                    if index in there
                    else ()
                )
                closed = index >= len(tracks) or is_within(position, tracks[index].closures)
                yield TrackState(
                    tracks[index].name if index < len(tracks) else "No track",
                    longest,
                    pieces,
                    closed,
                )

    def _pieces(self, subject: Subject, position: float, in_bowl: bool) -> tuple[Piece, ...]:
        yard, replay, (sheet, name) = self._yard, self._replay, subject
        trains = yard.inbound if sheet == "Inbound" else yard.outbound
        groups = (
            replay.carried[name]
            if sheet == TEMPORARY
            else next(t.groups for t in trains if t.name == name)
        )
        humping = replay.feeder if sheet == "Outbound" else replay.bringer
        there = [
            g for g in groups if not in_bowl or ((hold := humping(g)) and hold.start <= position)
        ]
        return (
            Piece(
                subject, name, yard.cars(there), None if sheet == "Inbound" else block_colour(sheet)
            ),
        )


def _used(hold: Hold) -> list[object]:
    return [hold.subject.name, *range(hold.start // MINUTE, -(-hold.end // MINUTE))]
