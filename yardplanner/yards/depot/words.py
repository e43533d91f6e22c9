"""Names and phrases that the rule book, the chart and the reports share."""

from collections.abc import Iterable
from typing import NamedTuple

from yardplanner.planning.clock import period, when
from yardplanner.planning.verdict import Subject
from yardplanner.yards.depot.blocks import NONE, Block
from yardplanner.yards.depot.parking import Crossing, Excess, Hindrance, Parked
from yardplanner.yards.depot.schema import PLAN, SIDES, block_name
from yardplanner.yards.depot.yard import Timetable, UnitType, Yard

# No track's name starts with a space, so these cannot be taken for one.
UNPARKED_LANE = " unparked"
PLATFORM_LANE = " platform"


class Obstacle(NamedTuple):
    rule: str
    word: str
    reason: str


def part_name(timetable: Timetable, units: range) -> str:
    """Return 3628 for a whole train, 3628:2 for one unit, or 3628:2–3."""
    train = timetable.train_of[units.start]
    if units == train.units:
        return train.name
    last = f"–{timetable.position(units[-1])}" if len(units) > 1 else ""
    return timetable.unit_name(units.start) + last


def name(yard: Yard, block: Block) -> str:
    if block.source == NONE:
        return part_name(yard.departures, block.targets)
    return part_name(yard.arrivals, block.sources)


def destination(yard: Yard, block: Block) -> str:
    return "spare" if block.target == NONE else part_name(yard.departures, block.targets)


def types(kinds: Iterable[UnitType]) -> str:
    return ", ".join(kind.name for kind in kinds)


def block_subject(yard: Yard, block: Block) -> Subject:
    cells: list[str | int | None] = []
    for timetable, unit in ((yard.arrivals, block.source), (yard.departures, block.target)):
        known = unit != NONE
        cells += [timetable.train_of[unit].name, timetable.position(unit)] if known else [None] * 2
    return Subject(PLAN.name, block_name(tuple(cells)))


def track_subject(yard: Yard, track: int) -> Subject:
    return Subject("Tracks", yard.tracks[track].name)


def obstacle(yard: Yard, parked: Parked, found: Hindrance) -> Obstacle:
    """Put in words what keeps a block from a spot."""
    block, stay, spot = parked
    track, who = yard.tracks[spot.track], name(yard, block)
    side = f"the {SIDES[found.side]} of {track.name}"
    match found.rule:
        case "standing":
            home = yard.tracks[stay.stands_on or 0].name
            word, reason = f"on {home}", f"stands on {home} from the start, not on {track.name}"
        case "track length":
            lengths = f"{yard.measure(stay.length)}; {track.name} is {yard.measure(track.length)}"
            word, reason = "too short", f"is {lengths}"
        case "catenary":
            word, reason = "no wire", f"is electric, and {track.name} has no catenary"
        case "side":
            word, reason = "dead end", f"cannot use {side}, which is a dead end"
        case "route":
            origin = f"platform {found.platform}" if found.platform else "an unnamed platform"
            word, reason = "no route", f"has no route between {origin} and {side}"
        case _:
            word, reason = "closed", f"is on {track.name}, which is closed {period(*found.closure)}"
    return Obstacle(found.rule, word, f"{who} {reason}.")


def crossing(yard: Yard, found: Crossing) -> str:
    leaving, spot = found.leaving, found.leaving.spot
    return (
        f"{name(yard, found.in_the_way.block)} is in the way of {name(yard, leaving.block)} "
        f"on {yard.tracks[spot.track].name} at {when(leaving.stay.end)}, when "
        f"{name(yard, leaving.block)} leaves to the {SIDES[spot.side_out]} "
        f"for {destination(yard, leaving.block)}."
    )


def excess(yard: Yard, found: Excess) -> str:
    block, stay, spot = found.entering
    track, time = yard.tracks[spot.track], stay.start + (stay.stands_on is not None)
    return (
        f"With {name(yard, block)}, at {when(time)}, {track.name} holds "
        f"{yard.measure(found.length)}, but it is only {yard.measure(track.length)}."
    )
