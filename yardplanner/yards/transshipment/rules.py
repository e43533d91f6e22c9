"""The rule book: replays any plan, with no solver, and says what it breaks."""

from collections.abc import Iterator
from typing import NamedTuple

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import NOW
from yardplanner.planning.verdict import Figure, Unplaced, Verdict, Violation
from yardplanner.tables.spelling import listed
from yardplanner.yards.transshipment import costs
from yardplanner.yards.transshipment.locks import Locks
from yardplanner.yards.transshipment.reasons import Reasons
from yardplanner.yards.transshipment.schema import SCHEMA, SLOT_LENGTH, START
from yardplanner.yards.transshipment.words import train_subject, window_text
from yardplanner.yards.transshipment.yard import Plan, Yard


class Breach(NamedTuple):
    rule: str
    reason: str


def breaches(yard: Yard, locks: Locks, plan: Plan, index: int) -> Iterator[Breach]:
    """Yield what is wrong with one train's spot, but for sharing it."""
    train, spot = yard.trains[index], plan[index]
    track, there = yard.tracks[spot.track], f"{train.name} is in slot {spot.slot + 1}"
    if spot.slot >= yard.slots:
        yield Breach("slots", f"{there}, but the last is slot {yard.slots}.")
    elif spot.slot not in train.window:
        yield Breach("window", f"{there}, but its window is {window_text(yard, train.window)}.")
    if track.is_closed(spot.slot):
        yield Breach("closure", f"{there} on {track.name}, which is closed then.")
    for lock in (*locks.against_spot(index, spot), *locks.against_company(index, plan)):
        yield Breach(
            "lock", f'{there} on {track.name}, against the lock "{SCHEMA.lock_phrase(lock)}".'
        )


def judge(scenario: Scenario, yard: Yard, locks: Locks, plan: Plan) -> Verdict:
    violations, first = [], {spot: train for train, spot in sorted(plan.items(), reverse=True)}
    for index, spot in sorted(plan.items()):
        found = list(breaches(yard, locks, plan, index))
        if first[spot] != index:
            names = listed(yard.trains[train].name for train in (first[spot], index))
            where = f"{yard.tracks[spot.track].name} in slot {spot.slot + 1}"
            found.append(Breach("one train a track", f"{names} are both on {where}."))
        subject = train_subject(yard, index)
        violations += [Violation(subject, reason, rule, spot.slot + 0.5) for rule, reason in found]
    reasons = Reasons(yard, locks, plan, scenario.has_plan)
    unplaced = tuple(
        Unplaced(train_subject(yard, i), reasons.of(i))
        for i in range(len(yard.trains))
        if i not in plan
    )
    figures, warnings = _figures(yard, plan), tuple(_warnings(scenario, yard))
    return Verdict(
        figures[0], figures, tuple(violations), unplaced, tuple(reasons.clashes), warnings
    )


def _figures(yard: Yard, plan: Plan) -> tuple[Figure, ...]:
    cost, flows = costs.costs_of(yard, plan, plan), list(costs.flows_of(yard, plan, plan))
    saving = round(costs.costs_of(yard, costs.unarranged(yard, plan), plan).total - cost.total, 6)
    revisits = sum(bool(costs.later_senders(yard, plan, train)) for train in plan)
    direct = sum(flow.containers for flow in flows if flow.is_direct)
    return (
        Figure(
            "cost", "Total cost", cost.total, "", "The next three together. Less is better.", True
        ),
        Figure(
            "revisit_cost",
            "Revisits cost",
            round(cost.revisits, 6),
            "",
            "Their number times their weight.",
            True,
        ),
        Figure(
            "split_move_cost",
            "Split moves cost",
            round(cost.split, 6),
            "",
            "Through storage, times their weight.",
            True,
        ),
        Figure(
            "direct_move_cost",
            "Direct moves cost",
            round(cost.direct, 6),
            "",
            "From train to train, times their weight.",
            True,
        ),
        Figure(
            "revisits",
            "Trains that revisit",
            revisits,
            note="Those that a later train has containers for.",
        ),
        Figure(
            "split_containers",
            "Containers split",
            sum(flow.containers for flow in flows) - direct,
            note="Those that go through storage.",
        ),
        Figure("direct_containers", "Containers direct", direct, note="Those that do not."),
        Figure(
            "arrangement_saving",
            "Saved by arranging",
            saving,
            note="Against the same slots with their trains on the tracks in the order of Trains.",
        ),
        Figure("slots", "Slots", yard.slots, note="Those that there are."),
        Figure(
            "trains_unplaced",
            "Trains unplaced",
            len(yard.trains) - len(plan),
            note="Those with no slot.",
        ),
    )


def _warnings(scenario: Scenario, yard: Yard) -> Iterator[str]:
    if yard.now is None and scenario.setting(NOW.name) is not None:
        yield f'The slots have no times, so "{NOW.name}" must be the number of the slot under way.'
    if not yard.trains:
        yield "There are no trains to plan."
    if own := {
        row["From"]: None
        for row in scenario.rows("Containers")
        if row["From"] == row["To"] and row["Count"]
    }:
        yield f"Containers from a train to itself stay on it, and cost nothing: {listed(own)}."
    if (scenario.setting(START.name) is None) != (scenario.setting(SLOT_LENGTH.name) is None):
        yield f'Slots get times only with both settings "{START.name}" and "{SLOT_LENGTH.name}".'
