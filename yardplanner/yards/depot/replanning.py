"""Changing a depot's plan during the day."""

import math
from collections.abc import Collection, Iterator
from functools import partial
from typing import Self

from yardplanner.planning.assessment import Edit
from yardplanner.planning.clock import MINUTE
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
from yardplanner.yards.depot import edits, pairing, words
from yardplanner.yards.depot.blocks import NONE, Block, Plan, Spot
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import PLATFORM_STAY, SIDES, TURN_TIME
from yardplanner.yards.depot.yard import LEFT, RIGHT


class DepotReplanning(Replanning):
    def __init__(self, replay: Replay, verdict: Verdict) -> None:
        super().__init__(replay.scenario, verdict)
        self._replay, self._yard = replay, replay.yard
        self._now = -math.inf if (now := now_of(replay.scenario)) is None else now
        self._blocks = {
            words.block_subject(self._yard, block): block for block in replay.reading.plan
        }

    def _text(self, block: Block) -> str:
        yard, spot = self._yard, self._replay.plan[block]
        if self._replay.is_unparked(block):
            return UNPLACED
        where = (
            f"{yard.tracks[spot.track].name} {'LR'[spot.side_in]}/{'LR'[spot.side_out]}"
            if spot
            else "platform"
        )
        return f"{where} → {words.destination(yard, block)}"

    def changes(self, earlier: Self) -> Iterator[Change]:
        now, was = self._replay, earlier._replay
        for subject, block in earlier._blocks.items():
            spot = was.plan[block]
            if block.source == NONE or was.is_unparked(block) or now.plan.get(block, ()) == spot:
                continue
            parts = list(dict.fromkeys(now.by_source[unit] for unit in block.sources))
            shares = (
                sum(now.costs.get(part, ())) * len({*part.sources} & {*block.sources}) / part.size
                for part in parts
            )
            name, after = words.name(self._yard, block), "; ".join(map(self._text, parts))
            back = Edit(f"Put {name} back", partial(self._taken_back, block, spot))
            cost = round(sum(shares) - sum(was.costs[block]), 6)
            taken = [used for part in parts for used in _used(part, now.plan[part])]
            yield Change(
                subject, name, earlier._text(block), after, cost, back, _used(block, spot), taken
            )

    def _taken_back(self, block: Block, spot: Spot | None) -> Scenario:
        replay = self._replay
        if block.target != NONE and block not in replay.plan:
            replay = Replay(pairing.re_pair(replay, block))
        replay = Replay(edits.with_blocks(replay, _with(replay.plan, {block: spot}), replay.plan))
        if spot is None:
            return replay.scenario
        scenario = edits.move_block(replay, block, spot.track)
        for lock, side in (
            self._sides(block, spot, replay) if len(self._yard.tracks[spot.track].sides) > 1 else ()
        ):
            scenario = edits.released(scenario, replay, block, replay.locks.on(block, lock))
            scenario = edits.locked(scenario, replay, block, lock, side)
        return scenario

    @staticmethod
    def _sides(block: Block, spot: Spot, replay: Replay) -> list[tuple[str, str]]:
        sides = [("in side", SIDES[spot.side_in])] * (replay.stays[block].stands_on is None)
        return sides + [("out side", SIDES[spot.side_out])] * (block.target != NONE)

    def reverted(self, earlier: Self, subjects: Collection[Subject]) -> Scenario:
        old = {
            earlier._blocks[subject]: earlier._replay.plan[earlier._blocks[subject]]
            for subject in subjects
        }
        plan = _with(self._replay.plan, old)
        return edits.fitted(edits.with_blocks(self._replay, plan, self._replay.plan))

    def shortfall(self) -> tuple[float, ...]:
        replay = self._replay
        short = sum(block.size for block in replay.plan if block.source == NONE)
        held = sum(bool(replay.locks.on(block)) for block in replay.unparked)
        return len(self.verdict.violations), short, len(replay.unplaced), held

    def begun(self) -> set[Subject]:
        replay = self._replay
        arrived = (
            (s, b)
            for s, b in self._blocks.items()
            if b.source != NONE and replay.stays[b].start < self._now
        )
        return {subject for subject, block in arrived if not replay.is_unparked(block)}

    def past_locks(self) -> Iterator[Lock]:
        """A block that has come keeps its track and side in. One that has left keeps all."""
        replay, arrivals, departures = self._replay, self._yard.arrivals, self._yard.departures
        for block in sorted(self._blocks[subject] for subject in self.begun()):
            spot, has_left = replay.plan[block], replay.stays[block].end < self._now
            kept = (
                [("track", self._yard.tracks[spot.track].name), *self._sides(block, spot, replay)]
                if spot
                else []
            )
            for unit in block.sources:
                yield from (
                    Lock(k, arrivals.unit_name(unit), v)
                    for k, v in kept
                    if has_left or k != "out side"
                )
            for source, target in zip(
                block.sources, block.targets if has_left else (), strict=False
            ):
                yield Lock("pairing", arrivals.unit_name(source), departures.unit_name(target))

    def with_past(self, earlier: Self) -> Scenario:
        replay, was, back = self._replay, earlier._replay, dict[Block, Spot | None]()
        for block in (earlier._blocks[subject] for subject in earlier.begun()):
            spot, parts = was.plan[block], {replay.by_source[unit] for unit in block.sources}
            if was.stays[block].end < self._now:
                back |= {block: spot} if replay.plan.get(block, ()) != spot else {}
            elif spot:
                back |= {part: spot for part in parts if replay.plan[part] is None}
        return (
            edits.fitted(edits.with_blocks(replay, _with(replay.plan, back), replay.plan))
            if back
            else self.scenario
        )

    def delays(self, subject: Subject) -> Iterator[Delay]:
        stay = self._replay.stays[self._blocks[subject]] if subject in self._blocks else None
        ends = (("Arrivals", stay.arrival), ("Departures", stay.departure)) if stay else ()
        for train in [Subject(sheet, train.name) for sheet, train in ends if train] or [subject]:
            if (
                train.sheet in ("Arrivals", "Departures")
                and train.name in self.scenario.tables[train.sheet].row_named
            ):
                yield timetable_delay(self.scenario, train, "Time")

    def relaxations(self, subject: Subject) -> Iterator[Edit]:
        yard, scenario, block = self._yard, self.scenario, self._blocks.get(subject)
        if block is None:
            return
        stay = self._replay.stays[block]
        if block.source == NONE and yard.turn_time:
            yield setting_change(scenario, TURN_TIME.name, yard.turn_time // MINUTE // 2)
        if block.source != NONE and stay.hours < 2:
            yield setting_change(scenario, PLATFORM_STAY.name, math.ceil(stay.hours * 60))
        for track in sorted(yard.tracks, key=lambda t: -t.length)[: 2 * (block.source != NONE)]:
            length = track.length + stay.length if track.length >= stay.length else stay.length
            tracks = scenario.tables["Tracks"].updated({track.name: {"Length": round(length, 6)}})
            yield Edit(
                f"Lengthen {track.name} to {yard.measure(length)}",
                partial(scenario.with_table, tracks),
            )

    def tracks_at(self, position: float) -> Iterator[TrackState]:
        yard = self._yard
        for track, row in zip(yard.tracks, self._replay.rows, strict=True):
            there = (
                p
                for p in row
                if (p.stay.start <= position or p.stay.stands_on is not None)
                and position < p.stay.end
            )
            pieces = tuple(
                Piece(
                    words.block_subject(yard, p.block),
                    yard.arrivals.unit_name(unit),
                    kind.length,
                    kind.index,
                )
                for p in sorted(there, key=lambda parked: parked.place)
                for unit, kind in zip(p.block.sources, p.stay.types, strict=True)
            )
            is_open_left_only = LEFT in track.sides and RIGHT not in track.sides
            yield TrackState(
                track.name,
                track.length,
                pieces,
                is_within(position, track.closures),
                is_open_left_only,
            )


def _used(block: Block, spot: Spot | None) -> list[tuple[str, int]]:
    units = [
        *(("source", unit) for unit in block.sources),
        *(("target", unit) for unit in block.targets),
    ]
    return units + ([("track", spot.track)] if spot else [])


def _with(plan: Plan, blocks: Plan) -> Plan:
    """Put blocks in place of all that share a unit with them."""
    used = {unit for block in blocks for unit in _used(block, None)}
    return {
        block: spot for block, spot in plan.items() if used.isdisjoint(_used(block, None))
    } | blocks
