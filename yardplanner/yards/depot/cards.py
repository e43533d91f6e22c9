"""What the inspector and the tooltips say about blocks, trains and tracks."""

from collections.abc import Iterable

from yardplanner.planning.assessment import Card
from yardplanner.planning.clock import HOUR, duration, period, when
from yardplanner.planning.schema import Lock
from yardplanner.planning.verdict import number_text
from yardplanner.tables.spelling import listed
from yardplanner.yards.depot import words
from yardplanner.yards.depot.blocks import Block
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import SIDES
from yardplanner.yards.depot.yard import Train

_PARTS = ("block", "stay", "routes", "track", "unparked")


def _timing(train: Train) -> str:
    return when(train.time) + (f", platform {train.platform}" if train.platform else "")


def _lock_facts(replay: Replay, locks: Iterable[Lock]) -> list[tuple[str, str]]:
    return [("Lock", replay.scenario.schema.lock_phrase(lock)) for lock in locks]


def block_card(replay: Replay, block: Block) -> Card:
    yard, stay, spot = replay.yard, replay.stays[block], replay.plan[block]
    name = words.name(yard, block)
    facts = [("Units", f"{words.types(stay.types)} ({yard.measure(stay.length)})")]
    if stay.arrival:
        facts.append(
            ("Arrives", _timing(stay.arrival) if stay.stands_on is None else "there at the start")
        )
    facts.append(("Leaves", _timing(stay.departure) if stay.departure else "stays to the end"))
    if stay.arrival is None:
        return Card(f"Shortfall in {name}", tuple(facts))
    if spot:
        ways = [f"in {SIDES[spot.side_in]}"] * (stay.stands_on is None)
        ways += [f"out {SIDES[spot.side_out]}"] * (stay.departure is not None)
        facts.append(("Track", ", ".join([yard.tracks[spot.track].name, *ways])))
    elif not replay.needs_track(block):
        facts.append(("Track", f"none: it stays only {duration(stay.hours * HOUR)}"))
    if cost := replay.costs.get(block):
        parts = (f"{part} {number_text(c)}" for part, c in zip(_PARTS, cost, strict=True) if c)
        facts.append(("Cost", ", ".join(parts) or "0"))
    facts += _lock_facts(replay, replay.locks.on(block))
    return Card(f"{name} → {words.destination(yard, block)}", tuple(facts))


def train_card(replay: Replay, train: Train, arrives: bool) -> Card:
    yard = replay.yard
    by_unit = replay.by_source if arrives else replay.by_target
    blocks = list(dict.fromkeys(by_unit[unit] for unit in train.units))
    if train.stands_on is None:
        title, facts = "Arrival" if arrives else "Departure", [("Time", _timing(train))]
    else:
        title, facts = "Standing", [("Track", yard.tracks[train.stands_on].name)]
    for block in blocks:
        spot, stay = replay.plan[block], replay.stays[block]
        origin = f"from {words.name(yard, block)}" if stay.arrival else "short"
        other = f"to {words.destination(yard, block)}" if arrives else origin
        via = f", on {yard.tracks[spot.track].name}" if spot else ""
        facts.append((words.types(stay.types), other.replace("to spare", "spare") + via))
    shown_by = words.block_subject(yard, blocks[0])
    return Card(f"{title} {train.name}", tuple(facts), shown_by=shown_by)


def track_card(replay: Replay, index: int) -> Card:
    yard, track = replay.yard, replay.yard.tracks[index]
    facts = [
        ("Length", yard.measure(track.length)),
        ("Access", listed(SIDES[side] for side in track.sides)),
        ("Catenary", "yes" if track.catenary else "no"),
        ("Cost per hour", number_text(track.cost_per_hour)),
        ("Blocks", listed(words.name(yard, p.block) for p in replay.rows[index]) or "none"),
        *(("Closed", period(start, end)) for start, end in track.closures),
        *_lock_facts(replay, replay.locks.frozen.get(index, ())),
    ]
    return Card(f"Track {track.name}", tuple(facts))
