"""The planner's gestures on a marshalling plan, each from one scenario to the next."""

from collections.abc import Collection
from functools import partial

from yardplanner.planning.clock import to_datetime
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.yards.marshalling.locks import with_frozen_trains_named
from yardplanner.yards.marshalling.schema import is_open_proposal, is_proposal


def put_on_track(scenario: Scenario, train: str, track: str | None) -> Scenario:
    plan = scenario.tables["Plan"]
    old = plan.cell(plan.row_named[train], "Track") if train in plan.row_named else None
    scenario = with_frozen_trains_named(scenario, [t for t in (old, track) if isinstance(t, str)])
    return scenario.with_table(plan.updated({train: {"Track": track}}))


def overruled_locks(scenario: Scenario, train: str, track: str | None) -> list[Lock]:
    """Return the train's own locks that a newer decision about its track replaces."""
    return [
        lock
        for lock in scenario.locks
        if lock.subject == train
        and (lock.type == "track" or lock == Lock("not track", train, track))
    ]


def move_train(scenario: Scenario, train: str, track: str | None) -> Scenario:
    """Put a train on a track and lock it there, or with no track, leave it to the next solve."""
    scenario = scenario.without_locks(*overruled_locks(scenario, train, track))
    scenario = put_on_track(scenario, train, track)
    return scenario.with_lock("track", train, track) if track else scenario


def bar_track(scenario: Scenario, train: str, track: str) -> Scenario:
    return move_train(scenario, train, None).with_lock("not track", train, track)


def lock_pairing(scenario: Scenario, train: str, before: str | None) -> Scenario:
    """Lock a train to follow another, in place of pairings that say otherwise."""
    replaced = [
        lock
        for lock in scenario.locks
        if lock == Lock("not follows", train, before)
        or (lock.type == "follows" and (lock.subject == train or (before and lock.value == before)))
    ]
    return scenario.without_locks(*replaced).with_lock("follows", train, before)


def pair_trains(scenario: Scenario, train: str, before: str, track: str | None) -> Scenario:
    """Lock a pairing, and bring the later train to the earlier one's track."""
    if track:
        others = [
            k for k in overruled_locks(scenario, train, track) if k != Lock("track", train, track)
        ]
        scenario = put_on_track(scenario.without_locks(*others), train, track)
    return lock_pairing(scenario, train, before)


def bar_pairing(scenario: Scenario, train: str, before: str | None) -> Scenario:
    scenario = scenario.without_locks(Lock("follows", train, before))
    return put_on_track(scenario, train, None).with_lock("not follows", train, before)


def set_roll_in(scenario: Scenario, train: str, time: int) -> Scenario:
    change = {"Roll-in": to_datetime(time), "Proposed": None}
    return scenario.with_table(scenario.tables["Inbound"].updated({train: change}))


def set_pull_back(scenario: Scenario, old: int, new: int) -> Scenario:
    """Move a pull-back, or with both times equal, add one or accept a proposed one."""
    change = {"Time": to_datetime(new), "Proposed": None}
    return scenario.with_table(scenario.tables["Pull-backs"].updated({to_datetime(old): change}))


def remove_pull_backs(scenario: Scenario, times: Collection[int]) -> Scenario:
    gone = {to_datetime(time) for time in times}
    return scenario.with_table(
        scenario.tables["Pull-backs"].without(lambda row: row["Time"] in gone)
    )


def has_proposals(scenario: Scenario) -> bool:
    return any(
        is_proposal(row) for sheet in ("Inbound", "Pull-backs") for row in scenario.rows(sheet)
    )


def accept_proposals(scenario: Scenario) -> Scenario:
    tables = (scenario.tables[sheet] for sheet in ("Inbound", "Pull-backs"))
    return scenario.with_table(
        *(t.with_cells({(row, "Proposed"): None for row in range(len(t.rows))}) for t in tables)
    )


def drop_proposals(scenario: Scenario) -> Scenario:
    """Clear the proposed times that are still to come, so that they are proposed afresh."""
    is_open = partial(is_open_proposal, scenario)
    proposed = (row for row in scenario.rows("Inbound") if is_open(row) and row["Arrival"])
    inbound = scenario.tables["Inbound"].updated(
        {row["Train"]: {"Roll-in": None} for row in proposed}
    )
    return scenario.with_table(inbound, scenario.tables["Pull-backs"].without(is_open))


def clear_plan(scenario: Scenario) -> Scenario:
    scenario = with_frozen_trains_named(scenario, [lock.subject for lock in scenario.locks])
    plan = scenario.tables["Plan"]
    return scenario.with_table(
        plan.with_cells({(row, "Track"): None for row in range(len(plan.rows))})
    )
