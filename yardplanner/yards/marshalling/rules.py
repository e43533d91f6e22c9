"""The rule book: replays any plan, with no solver, and says what it breaks."""

from collections.abc import Iterator
from itertools import groupby

from yardplanner.planning.clock import duration, period, when
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import Subject, Verdict, Violation
from yardplanner.tables.spelling import counted, listed
from yardplanner.yards.marshalling import ticks
from yardplanner.yards.marshalling.figures import figures, mixing_steps
from yardplanner.yards.marshalling.hump import pull_back_time
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.pull_backs import own_pull_backs
from yardplanner.yards.marshalling.reasons import explain_unplaced
from yardplanner.yards.marshalling.words import blocker, train_subject
from yardplanner.yards.marshalling.yard import SLACK, Train


def judge(scenario: Scenario, layout: Layout) -> Verdict:
    violations = [
        violation
        for index in sorted(layout.plan)
        for violation in _train_violations(scenario, layout, layout.yard.trains[index])
    ]
    violations += _mixing_violations(layout)
    unplaced, shortages = explain_unplaced(scenario, layout)
    objective, *others = figures(layout)
    warnings = tuple(_warnings(scenario, layout))
    return Verdict(
        objective, (objective, *others), tuple(violations), unplaced, shortages, warnings
    )


def _train_violations(scenario: Scenario, layout: Layout, train: Train) -> Iterator[Violation]:
    yard = layout.yard
    track, subject = yard.tracks[layout.plan[train.index]], train_subject(train)
    if track.use != "formation":
        reason = (
            f"{train.name} is on {track.name}, which is for {track.use}, not for building trains."
        )
        yield Violation(subject, reason, "track use", train.departure)
    elif not train.fits(track):
        reason = (
            f"{train.name} is {yard.measure(train.length)}, "
            f"but {track.name} is only {yard.measure(track.length)}."
        )
        yield Violation(subject, reason, "track length", train.departure)
    if layout.outcomes[train.index].late:
        yield Violation(subject, _lateness(layout, train), "ready in time", train.departure)
    for lock in layout.broken_locks(train.index):
        yield Violation(
            subject, _broken_lock(scenario, layout, train, lock), "lock", train.departure
        )


def _lateness(layout: Layout, train: Train) -> str:
    forming, track = layout.forming, layout.plan[train.index]
    due = train.departure - layout.yard.set_up
    last = max(layout.outcomes[train.index].placed, default=ticks.NEVER)
    if not train.groups:
        how = "has no track to leave from"
    elif last == ticks.NEVER:
        how = "is never complete, since no pull-back comes for its last cars"
    elif ticks.time_of(last) == due:
        how = f"leaves at {when(due)}, just before its last car is rolled in"
    else:
        late = duration(ticks.time_of(last) - due)
        how = f"gets its last car at {when(ticks.time_of(last))}, {late} too late"
    if not forming.latest_opens(train.index):
        return f"{train.name} {how}. No other track would help."
    cause = blocker(layout, track, layout.before(train.index), layout.opens(train.index))
    return f"{train.name} {how}: {cause}."


def _broken_lock(scenario: Scenario, layout: Layout, train: Train, lock: Lock) -> str:
    yard, before = layout.yard, layout.before(train.index)
    state = f"is on {yard.tracks[layout.plan[train.index]].name}"
    if lock.type.endswith("follows"):
        state = "is first" if before is None else f"follows {yard.trains[before].name}"
    return f'{train.name} {state}, against the lock "{scenario.schema.lock_phrase(lock)}".'


def _mixing_violations(layout: Layout) -> Iterator[Violation]:
    yard, forming = layout.yard, layout.forming
    overflows = list(layout.overflows())
    steps = mixing_steps(layout) if overflows else ()
    edges = (ticks.START, *forming.period_ends, ticks.NEVER)
    for _, run in groupby(enumerate(overflows), lambda pair: pair[1] - pair[0]):
        periods = [index for _, index in run]
        worst = max(periods, key=lambda p: layout.load[p] - forming.capacities[p])
        opening, end = edges[periods[0]], edges[periods[-1] + 1]
        limit = forming.capacities[periods[0]] + SLACK
        spans = zip(steps, [*(time for time, _ in steps[1:]), ticks.NEVER], strict=True)
        start = next(
            max(t, opening) for (t, load), until in spans if until > opening and load > limit
        )
        reason = (
            f"The mixing tracks overflow "
            f"{f'from {when(start)} on' if end == ticks.NEVER else period(start, end)}: "
            f"{yard.measure(layout.load[worst])} of cars "
            f"on {yard.measure(forming.capacities[worst])}."
        )
        name = yard.mixing_tracks[0].name if yard.mixing_tracks else "mixing"
        yield Violation(Subject("Tracks", name), reason, "mixing capacity", start)


def _warnings(scenario: Scenario, layout: Layout) -> Iterator[str]:
    if not layout.yard.trains:
        yield "There are no outbound trains to plan."
    if empty := [train.name for train in layout.yard.trains if not train.groups]:
        yield f"No cars are booked on {listed(empty)}; each still needs a track to leave from."
    roll_ins = sum(train.proposed for train in layout.yard.inbound)
    pull_backs = len(layout.yard.pull_backs) - len(own_pull_backs(scenario))
    if roll_ins or pull_backs:
        proposals = [
            counted(n, noun) for n, noun in ((roll_ins, "roll-in"), (pull_backs, "pull-back")) if n
        ]
        yield f"The plan rests on proposed times for {listed(proposals)}."
    needed = pull_back_time(scenario)
    for time in sorted(set(layout.yard.pull_backs) - own_pull_backs(scenario)):
        following = next((train for train in layout.yard.inbound if train.roll_in >= time), None)
        if following and following.roll_in - time < needed:
            yield (
                f"The pull-back proposed for {when(time)} takes {duration(needed)}, but "
                f"{following.name} is rolled in {duration(following.roll_in - time)} after it."
            )
