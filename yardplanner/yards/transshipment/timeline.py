"""The chart of a transshipment plan: slots against tracks."""

from collections import Counter
from dataclasses import replace

from yardplanner.planning.clock import day, time_of_day
from yardplanner.planning.timeline import (
    Bar,
    Curve,
    Drag,
    Fill,
    Lane,
    Link,
    Mark,
    Segment,
    Timeline,
    Zone,
    example,
)
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.transshipment.costs import flows_of, later_senders
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.words import UNPLACED_LANE, train_subject
from yardplanner.yards.transshipment.yard import Plan, Yard

_GAP = 0.04
_USUAL, _REVISITING = 0, 1
_REVISIT = ("", "↺")
_LEGEND = (
    (example(), "a train"),
    (replace(example(), segments=(Segment(0, 1, "", _REVISITING),), ends=_REVISIT), "must revisit"),
    (example(marks=Mark.LOCKED), "locked"),
    (example(marks=Mark.CONFLICT), "breaks a rule"),
)


def timeline(yard: Yard, locks: Locks, plan: Plan, verdict: Verdict) -> Timeline:
    slots = max([yard.slots, *(spot.slot + 1 for spot in plan.values())])
    in_conflict = {violation.subject for violation in verdict.violations}
    lanes = [
        Lane(track.name, track.name, "", Subject("Tracks", track.name)) for track in yard.tracks
    ]
    lanes += [Lane(UNPLACED_LANE, "Unplaced", pinned=True)] * (len(plan) < len(yard.trains))
    bars = []
    for index in range(len(yard.trains)):
        marks = Mark.LOCKED if index in locks.on else Mark.NONE
        marks |= Mark.CONFLICT if train_subject(yard, index) in in_conflict else Mark.NONE
        bars.append(_bar(yard, plan, index, slots, marks))
    zones = (
        Zone(track.name, closure.start, min(closure.stop, slots), f"{track.name} is closed")
        for track in yard.tracks
        for closure in track.closures
        if closure.start < slots
    )
    links = (
        Link(
            train_subject(yard, one),
            train_subject(yard, other),
            Mark.LOCKED,
            at=plan[other].slot + 0.75,
        )
        for one, other in locks.pairs("with")
        if one in plan and other in plan
    )
    names = tuple(_slot_name(yard, slot) for slot in range(slots))
    return Timeline(
        tuple(lanes),
        tuple(bars),
        tuple(links),
        tuple(zones),
        (_lifts(yard, plan, slots),),
        names,
        _LEGEND,
        13,
    )


def _bar(yard: Yard, plan: Plan, index: int, slots: int, marks: Mark) -> Bar:
    train, spot = yard.trains[index], plan.get(index)
    slot = spot.slot if spot else min(train.window.start, slots - 1)
    start, end, revisits = slot + _GAP, slot + 1 - _GAP, bool(later_senders(yard, plan, index))
    fill = Fill.SOLID if spot else Fill.HATCHED
    return Bar(
        train_subject(yard, index),
        yard.tracks[spot.track].name if spot else UNPLACED_LANE,
        start,
        end,
        train.name,
        (Segment(start, end, "", _REVISITING if revisits else _USUAL, fill),),
        marks,
        Drag.LANE | Drag.TIME,
        ends=_REVISIT if revisits else ("", ""),
    )


def _slot_name(yard: Yard, slot: int) -> str:
    begins = yard.begins(slot)
    return f"Slot {slot + 1}" + (
        "" if begins is None else f"\n{day(begins)[:3]} {time_of_day(begins)}"
    )


def _lifts(yard: Yard, plan: Plan, slots: int) -> Curve:
    lifts, direct = Counter[int](), Counter[int]()
    for flow in flows_of(yard, plan, plan):
        lifts[plan[flow.source].slot] += flow.containers
        (direct if flow.is_direct else lifts)[plan[flow.target].slot] += flow.containers
    load, comparison = (
        tuple((slot, counts[slot]) for slot in range(slots + 1)) for counts in (lifts, direct)
    )
    return Curve("Crane moves", "lifts", load, comparison=comparison, comparison_label="direct")
