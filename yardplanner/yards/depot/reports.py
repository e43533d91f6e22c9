"""The work lists of an export, and the Plan sheet's derived columns."""

from collections import defaultdict
from collections.abc import Iterator

from yardplanner.planning.assessment import Report
from yardplanner.planning.clock import to_datetime
from yardplanner.planning.verdict import Verdict
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import Value
from yardplanner.yards.depot import words
from yardplanner.yards.depot.blocks import Block
from yardplanner.yards.depot.parking import Parked
from yardplanner.yards.depot.replay import Replay
from yardplanner.yards.depot.schema import SIDES
from yardplanner.yards.depot.yard import LEFT, Train


def _place(replay: Replay, block: Block) -> str:
    if spot := replay.plan[block]:
        return replay.yard.tracks[spot.track].name
    if replay.stays[block].arrival is None:
        return "short"
    return "unparked" if replay.needs_track(block) else "at platform"


def _timing(train: Train | None) -> Row:
    if train is None or train.stands_on is not None:
        return None, None
    return to_datetime(train.time), train.platform or None


def shunt_plan(replay: Replay) -> Report:
    yard, rows = replay.yard, []
    off_track = sorted(
        (b for b, at in replay.plan.items() if not at), key=lambda b: _place(replay, b)
    )
    for block in (*(parked.block for row in replay.rows for parked in row), *off_track):
        stay, spot = replay.stays[block], replay.plan[block]
        rows.append(
            (
                _place(replay, block),
                words.types(stay.types),
                round(stay.length, 6),
                words.name(yard, block) if stay.arrival else None,
                *_timing(stay.arrival),
                f"standing on {yard.tracks[stay.stands_on].name}"
                if stay.stands_on is not None
                else spot and SIDES[spot.side_in],
                words.destination(yard, block),
                *_timing(stay.departure),
                SIDES[spot.side_out] if spot and stay.departure else None,
            )
        )
    columns = (
        *("Track", "Units", f"Length ({yard.unit})"),
        *("Arrival", "Arrives", "From platform", "In side"),
        *("Departure", "Leaves", "To platform", "Out side"),
    )
    note = "The blocks of each track, in the order in which they enter."
    return Report(Table("Shunt plan", columns, tuple(rows)), note)


def moves(replay: Replay) -> Report:
    found = sorted(move for block in replay.plan for move in _block_moves(replay, block))
    columns = ("Time", "Move", "Train", "Units", "Platform", "Track", "Side", "Remark")
    note = (
        "Every move in order. At one time, blocks leave before others enter, the outermost first."
    )
    return Report(Table("Moves", columns, tuple(row for _, row in found)), note)


def _block_moves(replay: Replay, block: Block) -> Iterator[tuple[tuple[object, ...], Row]]:
    yard, stay, spot = replay.yard, replay.stays[block], replay.plan[block]
    units, place = words.types(stay.types), _place(replay, block)
    name, destination = words.name(yard, block), words.destination(yard, block)
    if stay.arrival and stay.stands_on is None:
        time, platform = _timing(stay.arrival)
        work = "uncouple; " * (block.size < len(stay.arrival.units))
        remark = work + (f"for {destination}" if stay.departure else "spare")
        side = SIDES[spot.side_in] if spot else None
        yield (stay.start, 1, 0, block), (time, "in", name, units, platform, place, side, remark)
    if stay.arrival and stay.stands_on is not None and spot is None:
        home, start = yard.tracks[stay.stands_on].name, to_datetime(stay.arrival.time)
        remark = "stands here but cannot stay: shunt it out of the way by hand"
        yield (stay.start, 1, 0, block), (start, "clear", name, units, None, home, None, remark)
    if stay.departure:
        time, platform = _timing(stay.departure)
        work = "couple; " * (block.size < len(stay.departure.units))
        remark = work + f"from {name}" if stay.arrival else "no unit for it"
        depth = (
            Parked(block, stay, spot).place * (1 if spot.side_out == LEFT else -1) if spot else 0
        )
        side = SIDES[spot.side_out] if spot else None
        row = (time, "out", destination, units, platform, place, side, remark)
        yield (stay.end, 0, depth, block), row


def plan_details(replay: Replay, verdict: Verdict) -> dict[Value, Row]:
    problems = defaultdict(list)
    for found in (verdict.violations, verdict.unplaced):
        for problem in found:
            problems[problem.subject.name].append(problem.reason)
    details: dict[Value, Row] = {
        name: (None, None, None, None, " ".join(reasons)) for name, reasons in problems.items()
    }
    for block, cost in replay.costs.items():
        stay, name = replay.stays[block], words.block_subject(replay.yard, block).name
        times = _timing(stay.arrival)[0], _timing(stay.departure)[0]
        problem_text = " ".join(problems.get(name, ())) or None
        details[name] = (*times, round(stay.length, 6), round(sum(cost), 2), problem_text)
    return details
