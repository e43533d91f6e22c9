"""The planner's gestures on a depot's matching, and its picture."""

from collections.abc import Iterable, Iterator

from yardplanner.planning.clock import when
from yardplanner.planning.pairings import PairedTrain, PairedUnit, Pairings, Tie
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.timeline import Mark
from yardplanner.planning.verdict import Subject, Verdict
from yardplanner.yards.depot import edits, words
from yardplanner.yards.depot.blocks import NONE, Block, Plan, Spot, is_followed_by, stay_of
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.yard import Timetable, Yard

ARRIVING_UNITS, DEPARTING_UNITS = "Arriving units", "Departing units"
_MATCHING_RULES = ("units", "turn time")


def moved_units(replay: Replay, source: int, target: int) -> Block | None:
    """Return the unit's whole block at its new place if it fits there, else the unit alone."""
    yard, block = replay.yard, replay.by_source[source]
    train, types = yard.departures.train_of[target], replay.stays[block].types
    if yard.arrivals.type_of[source] is not yard.departures.type_of[target]:
        return None
    if train.time < yard.arrivals.train_of[source].time:
        return None
    aligned = target - (source - block.source)
    for first in (aligned, *range(target - block.size + 1, target + 1)):
        at = first - train.units.start
        is_new = first != block.target or first == aligned
        if at >= 0 and is_new and train.types[at : at + block.size] == types:
            return block._replace(target=first)
    return Block(source, target, 1)


def re_pair(replay: Replay, moved: Block) -> Scenario:
    """Send units to new places and lock that. The units displaced get the places left free."""
    pairs = {
        (s, replay.by_source[s].part(s - replay.by_source[s].source, 0).target)
        for s in moved.sources
    }
    for target in moved.targets:
        block = replay.by_target[target]
        pairs.add((block.part(target - block.target, 0).source, target))
    before = set(pairs)
    for source, target in zip(moved.sources, moved.targets, strict=True):
        mine = next(pair for pair in pairs if pair[0] == source)
        theirs = next(pair for pair in pairs if pair[1] == target)
        if mine != theirs:
            pairs = pairs - {mine, theirs} | {(source, target), (theirs[0], mine[1])}
    singles = [
        unit
        for pair in sorted(pairs - before - {(NONE, NONE)})
        for unit in _feasible(replay, Block(*pair, 1), is_chosen=pair[0] in moved.sources)
    ]
    scenario = _with_units(replay, singles)
    after = Replay(scenario)
    made = {p.lock for p in replay.locks.wanted_pairings()} - {
        pairing.lock for pairing in replay.locks.unmade(replay.by_source)
    }
    undone = [
        pairing.lock
        for pairing in after.locks.unmade(after.by_source)
        if pairing.lock in made or pairing.sources.start in moved.sources
    ]
    scenario = scenario.without_locks(*undone)
    scenario = edits.released(scenario, replay, moved, replay.locks.against_pairing(moved))
    return with_pairings_locked(scenario, replay.yard, [moved])


def _feasible(replay: Replay, unit: Block, is_chosen: bool) -> list[Block]:
    """A displaced unit that cannot take the free place is spare, and leaves that place short."""
    if is_chosen or (
        stay_of(replay.yard, unit).is_in_time and not replay.locks.against_pairing(unit)
    ):
        return [unit]
    return [unit._replace(target=NONE), unit._replace(source=NONE)]


def _with_units(replay: Replay, singles: list[Block]) -> Scenario:
    """Put single units in place of what had them, and couple them to their new neighbours."""
    yard = replay.yard
    sources, targets = ({unit[side] for unit in singles} - {NONE} for side in (0, 1))
    pieces = list(singles)
    for block in replay.plan:
        if sources.isdisjoint(block.sources) and targets.isdisjoint(block.targets):
            pieces.append(block)
        else:
            units = (block.part(offset, offset + 1) for offset in range(block.size))
            pieces += [u for u in units if u.source not in sources and u.target not in targets]
    blocks: list[Block] = []
    for piece in sorted(pieces):
        last = blocks[-1] if blocks else None
        if (
            last
            and not (last in replay.plan and piece in replay.plan)
            and is_followed_by(yard, last, piece)
        ):
            blocks[-1] = last._replace(size=last.size + piece.size)
        else:
            blocks.append(piece)
    plan: Plan = {b: replay.plan[b] if b in replay.plan else _spot(replay, b) for b in blocks}
    return edits.with_blocks(replay, plan, replay.plan)


def _spot(replay: Replay, block: Block) -> Spot | None:
    """A re-paired block stays on the track of its first unit, if it still needs one."""
    stay = stay_of(replay.yard, block)
    old = replay.plan[replay.by_source[block.source]] if block.source != NONE else None
    if old is None or not replay.needs_track(block, stay):
        return None
    return replay.trial(block, old.track, stay=stay).spot


def with_pairings_locked(scenario: Scenario, yard: Yard, blocks: Iterable[Block]) -> Scenario:
    for block in blocks:
        for source, target in zip(block.sources, block.targets, strict=False):
            (subject,) = edits.lock_names(yard.arrivals, [source])
            (value,) = edits.lock_names(yard.departures, [target])
            scenario = scenario.with_lock("pairing", subject, value)
    return scenario


def bar_pairing(replay: Replay, block: Block) -> Scenario:
    """Keep a block out of its train, which leaves it unparked and the train short until a solve."""
    spare, short = block._replace(target=NONE), block._replace(source=NONE)
    scenario = edits.with_blocks(replay, {spare: None, short: None}, [block])
    scenario = scenario.without_locks(*replay.locks.made_by(block))
    train = replay.yard.departures.train_of[block.target]
    return edits.locked(scenario, replay, block, "not pairing", train.name)


def picture(replay: Replay, verdict: Verdict) -> Pairings:
    yard = replay.yard
    in_conflict = {v.subject for v in verdict.violations if v.rule in _MATCHING_RULES}
    ties = []
    for block in replay.plan:
        subject = words.block_subject(yard, block)
        marks = Mark.LOCKED if replay.locks.made_by(block) else Mark.NONE
        if subject in in_conflict or replay.locks.against_pairing(block):
            marks |= Mark.CONFLICT
        sources = tuple(Subject(ARRIVING_UNITS, yard.arrivals.unit_name(u)) for u in block.sources)
        targets = tuple(
            Subject(DEPARTING_UNITS, yard.departures.unit_name(u)) for u in block.targets
        )
        is_loose = NONE in block[:2] and replay.scenario.has_plan
        note = ("short" if block.source == NONE else "spare") if is_loose else ""
        ties.append(Tie(subject, sources, targets, marks, note))
    return Pairings(
        tuple(_trains(yard, yard.arrivals, "Arrivals", ARRIVING_UNITS)),
        tuple(_trains(yard, yard.departures, "Departures", DEPARTING_UNITS)),
        tuple(ties),
    )


def _trains(yard: Yard, timetable: Timetable, sheet: str, of_units: str) -> Iterator[PairedTrain]:
    for train in timetable.trains:
        units = tuple(
            PairedUnit(
                Subject(of_units, timetable.unit_name(unit)), kind.name, kind.length, kind.index
            )
            for unit, kind in zip(train.units, train.types, strict=True)
        )
        if train.stands_on is None:
            yield PairedTrain(Subject(sheet, train.name), when(train.time), units)
        else:
            detail = f"on {yard.tracks[train.stands_on].name}"
            yield PairedTrain(Subject("Standing", train.name), detail, units)
