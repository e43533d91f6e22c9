"""The rule book: replays any plan, with no solver, and says what it breaks."""

from collections.abc import Iterator

from yardplanner.planning.clock import duration, when
from yardplanner.planning.verdict import Unplaced, Verdict, Violation
from yardplanner.tables.spelling import listed
from yardplanner.yards.depot import parking, words
from yardplanner.yards.depot.blocks import NONE, Block
from yardplanner.yards.depot.figures import figures
from yardplanner.yards.depot.reasons import Reasons
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import SIDES


def judge(replay: Replay) -> Verdict:
    yard, found = replay.yard, figures(replay)
    warnings = tuple(_warnings(replay))
    if not replay.scenario.has_plan:
        unplanned = tuple(
            Unplaced(words.block_subject(yard, b), f"{words.name(yard, b)} is not planned yet.")
            for b in replay.missing
        )
        return Verdict(found[0], found, (), unplanned, (), warnings)
    violations = (
        *replay.reading.violations,
        *_units_left_out(replay),
        *_turn_times(replay),
        *_parking(replay),
        *_locks(replay),
    )
    reasons = Reasons(replay)
    unplaced = tuple(Unplaced(words.block_subject(yard, b), reasons.of(b)) for b in replay.unplaced)
    return Verdict(found[0], found, violations, unplaced, tuple(reasons.shortages()), warnings)


def _violation(
    replay: Replay, block: Block, reason: str, rule: str, time: float | None = None
) -> Violation:
    time = replay.stays[block].start if time is None else time
    return Violation(words.block_subject(replay.yard, block), reason, rule, time)


def _units_left_out(replay: Replay) -> Iterator[Violation]:
    for block in replay.missing:
        stay = replay.stays[block]
        column, train = ("Arrival", stay.arrival) if stay.arrival else ("Departure", stay.departure)
        if train and (column, train.name) not in replay.reading.misnamed:
            name = f"{words.name(replay.yard, block)} ({words.types(stay.types)})"
            yield _violation(replay, block, f"{column} {name} is in no block of the plan.", "units")


def _turn_times(replay: Replay) -> Iterator[Violation]:
    for block, stay in replay.stays.items():
        if not stay.is_in_time:
            gap = stay.end - stay.start
            how = f"{duration(-gap)} before" if gap < 0 else f"only {duration(gap)} after"
            reason = (
                f"{words.name(replay.yard, block)} is to leave in "
                f"{words.destination(replay.yard, block)} at {when(stay.end)}, {how} it arrives. "
                f"The turn time is {duration(replay.yard.turn_time)}."
            )
            yield _violation(replay, block, reason, "turn time")


def _parking(replay: Replay) -> Iterator[Violation]:
    yard = replay.yard
    for track, row in zip(yard.tracks, replay.rows, strict=True):
        for parked in row:
            for hindrance in parking.hindrances(yard, parked.stay, parked.spot):
                reason = words.obstacle(yard, parked, hindrance).reason
                yield _violation(replay, parked.block, reason, hindrance.rule)
        for excess in parking.excesses(row, track.length):
            yield _violation(
                replay, excess.entering.block, words.excess(yard, excess), "track length"
            )
        for crossing in parking.crossings(row):
            block, stay, _ = crossing.leaving
            yield _violation(replay, block, words.crossing(yard, crossing), "crossing", stay.end)


def _locks(replay: Replay) -> Iterator[Violation]:
    yard, locks, phrase = replay.yard, replay.locks, replay.scenario.schema.lock_phrase
    broken = [
        (replay.by_source[pairing.sources.start], pairing.lock)
        for pairing in locks.unmade(replay.by_source)
        if not any(_is_withheld(replay, replay.by_source[unit]) for unit in pairing.sources)
    ]
    for block, spot in replay.plan.items():
        against = locks.against_pairing(block) + (locks.against_spot(block, spot) if spot else [])
        broken += [(block, lock) for lock in against]
    for block, lock in broken:
        spot, state = replay.plan[block], f"leaves in {words.destination(yard, block)}"
        if lock.type.endswith("pairing") or spot is None:
            state = "is spare" if block.target == NONE else state
        elif lock.type == "in side":
            state = f"enters from the {SIDES[spot.side_in]}"
        elif lock.type == "out side":
            state = f"leaves to the {SIDES[spot.side_out]}"
        else:
            state = f"is on {yard.tracks[spot.track].name}"
        reason = f'{words.name(yard, block)} {state}, against the lock "{phrase(lock)}".'
        yield _violation(replay, block, reason, "lock")


def _is_withheld(replay: Replay, block: Block) -> bool:
    """A pairing lock that cannot be kept leaves its unit with neither a train nor a track."""
    return block.target == NONE and replay.plan[block] is None


def _warnings(replay: Replay) -> Iterator[str]:
    yard = replay.yard
    if not replay.plan:
        yield "There are no trains to plan."
    served = {platform for platform, _, _ in yard.routes}
    trains = (*yard.arrivals.trains, *yard.departures.trains) if served else ()
    if cut_off := [t for t in trains if t.stands_on is None and t.platform not in served]:
        platforms = listed(
            sorted({f'"{t.platform}"' if t.platform else "left empty" for t in cut_off}), "or"
        )
        yield (
            f"Route costs has no route for the platform {platforms}, only for "
            f"{listed(sorted(served))}. So the units of {listed(t.name for t in cut_off)} "
            "cannot be parked."
        )
    reached = {track for _, track, _ in yard.routes}
    if served and (idle := [t.name for i, t in enumerate(yard.tracks) if i not in reached]):
        yield f"Route costs has no route to {listed(idle)}, so nothing can go there."
