"""Proposing pull-backs: take every gap on the hump, then drop those that a plan can do without."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from yardplanner.planning.clock import MINUTE, to_datetime, to_seconds
from yardplanner.planning.replanning import now_of
from yardplanner.planning.scenario import Scenario
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.forming import Forming
from yardplanner.yards.marshalling.hump import Hump, humping_times, pull_back_time
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.roll_ins import with_roll_ins
from yardplanner.yards.marshalling.schema import is_open_proposal, is_proposal
from yardplanner.yards.marshalling.yard import SLACK, Plan, Yard, read_yard


def own_pull_backs(scenario: Scenario) -> set[int]:
    return {
        to_seconds(row["Time"])
        for row in scenario.rows("Pull-backs")
        if not is_open_proposal(scenario, row)
    }


def with_pull_backs(scenario: Scenario, times: Iterable[int]) -> Scenario:
    """Replace the proposed pull-backs, keeping the rows of those that stay."""
    wanted = [to_datetime(time) for time in sorted(times)]
    kept = set(wanted)
    table = scenario.tables["Pull-backs"].without(
        lambda r: is_proposal(r) and r["Time"] not in kept
    )
    new = [time for time in wanted if time not in table.row_named]
    return scenario.with_table(table.with_records({"Time": t, "Proposed": t} for t in new))


def with_every_gap(scenario: Scenario, yard: Yard) -> Yard:
    """Return the yard with a pull-back wherever one could help and the hump has time for it."""
    gaps, squeezed = _candidates(scenario, yard)
    return replace(yard, pull_backs=tuple(sorted({*gaps, *squeezed})))


def with_room_for_pull_backs(scenario: Scenario) -> Scenario:
    """Put proposed roll-ins off where they leave no gap for a pull-back that a train needs."""
    for _ in range(3):
        _, squeezed = _candidates(scenario, read_yard(scenario))
        roomier = with_roll_ins(scenario, around=squeezed) if squeezed else scenario
        if roomier == scenario:
            break
        scenario = roomier
    return scenario


def _candidates(scenario: Scenario, yard: Yard) -> tuple[set[int], set[int]]:
    """Return the times that the hump has room for, and those that trains need in spite of it."""
    own, duration = own_pull_backs(scenario), pull_back_time(scenario)
    durations, hump = humping_times(scenario), Hump()
    for train in yard.inbound:
        hump.book(train.roll_in, durations[train.name])
    for time in own:
        hump.book(time, duration)
    # Cars get a new chance only after one of these, and then one pull-back a block is enough.
    events = sorted(
        [train.roll_in for train in yard.inbound]
        + [train.departure + MINUTE for train in yard.trains]
        + [end for track in yard.tracks for _, end in track.closures]
    )
    blocks = max([1, *(len(train.standing_order) for train in yard.trains)])
    now = now_of(scenario) or ticks.START
    gaps, free_from = set(own), now
    for event, following in zip(events, [*events[1:], ticks.NEVER], strict=False):
        for _ in range(blocks):
            time = hump.first_gap(max(event, free_from), duration)
            if time >= following:
                break
            gaps.add(time)
            free_from = time + duration
    squeezed: set[int] = set()
    for _ in range(blocks):
        forming = Forming(replace(yard, pull_backs=tuple(sorted(gaps | squeezed))))
        waits = (wait for train in yard.trains if (wait := forming.unmet_wait(train.index)))
        needed = {
            min(hump.first_gap(max(w.since + MINUTE, now), MINUTE), w.until)
            for w in waits
            if w.until >= now
        } - squeezed
        if not needed:
            break
        squeezed |= needed
    return gaps, squeezed


def needed_pull_backs(yard: Yard, plan: Plan, keep: Collection[int]) -> tuple[int, ...]:
    """Drop pull-backs, earliest first, while no train becomes late and nothing overflows."""
    layout = Layout(Forming(yard), Locks(yard), plan)
    used = {tick for outcome in layout.outcomes.values() for tick in outcome.placed}
    kept = [time for time in yard.pull_backs if time in keep or ticks.pull_back(time) in used]
    for time in yard.pull_backs:
        fewer = [other for other in kept if other != time]
        if time in kept and time not in keep and _can_do_without(layout, time, fewer):
            kept = fewer
    return tuple(kept)


def _can_do_without(layout: Layout, time: int, others: list[int]) -> bool:
    """Say whether the plan survives on the other pull-backs; if so, leave it replayed on them."""
    forming, tick = layout.forming.with_pull_backs(others), ticks.pull_back(time)
    old = {train: outcome for train, outcome in layout.outcomes.items() if tick in outcome.placed}
    new = {train: forming.outcome(train, layout.opens(train)) for train in old}
    if any(outcome.late for outcome in new.values()):
        return False
    changes = [
        *((outcome, 1) for outcome in new.values()),
        *((outcome, -1) for outcome in old.values()),
    ]
    if layout.overflow(changes)[0] > SLACK:
        return False
    for train, outcome in new.items():
        layout.record(train, outcome)
    return True
