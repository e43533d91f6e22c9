"""The work lists of an export, and the plan sheet's derived columns."""

from collections import defaultdict

from yardplanner.planning.assessment import Report
from yardplanner.planning.clock import to_datetime
from yardplanner.planning.verdict import Verdict
from yardplanner.tables.table import Row, Table
from yardplanner.tables.values import Value
from yardplanner.yards.transshipment.costs import flows_of, later_senders
from yardplanner.yards.transshipment.yard import Plan, Yard

_STORAGE = "storage"
_MOVES = ("direct", "to storage", "from storage", "on revisit")


def _begins(yard: Yard, slot: int) -> Value:
    return None if (time := yard.begins(slot)) is None else to_datetime(time)


def _about(yard: Yard, plan: Plan, index: int) -> Row:
    train = yard.trains[index]
    late = ", ".join(yard.trains[other].name for other in later_senders(yard, plan, index))
    return late or None, sum(train.sends.values()), sum(train.receives.values())


def _by_slot(yard: Yard, name: str, columns: tuple[str, ...], rows: list[tuple[int, Row]]) -> Table:
    """Put the slot first, and its time if it has one."""
    count = 2 if yard.timing else 1
    whole = tuple((slot + 1, _begins(yard, slot))[:count] + row for slot, row in rows)
    return Table(name, ("Slot", "Begins")[:count] + columns, whole)


def slot_plan(yard: Yard, plan: Plan) -> Report:
    rows: list[tuple[int, Row]] = [
        (slot, (yard.tracks[track].name, yard.trains[train].name, *_about(yard, plan, train)))
        for train, (slot, track) in sorted(plan.items(), key=lambda item: item[1])
    ]
    columns = ("Track", "Train", "Revisits for", "Containers off", "Containers on")
    return Report(_by_slot(yard, "Slot plan", columns, rows), "The trains of each slot, by track.")


def crane_moves(yard: Yard, plan: Plan) -> Report:
    moves: list[tuple[tuple[int, int, int, int], Row]] = []
    for flow in flows_of(yard, plan, plan):
        one, other = plan[flow.source], plan[flow.target]
        source, target = yard.tracks[one.track], yard.tracks[other.track]
        legs = [
            (one.slot, 1, source.name, _STORAGE, source.to_storage),
            (other.slot, 2 + (one.slot > other.slot), _STORAGE, target.name, target.from_storage),
        ]
        if flow.is_direct:
            legs = [(one.slot, 0, source.name, target.name, source.to_track[other.track])]
        weight = yard.weights.direct if flow.is_direct else yard.weights.split
        trains = yard.trains[flow.source].name, yard.trains[flow.target].name
        for slot, move, start, end, each in legs:
            row = (
                _MOVES[move],
                flow.containers,
                start,
                end,
                *trains,
                round(weight * each * flow.containers, 6),
            )
            moves.append(((slot, move, one.track, other.track), row))
    rows = [(key[0], row) for key, row in sorted(moves, key=lambda move: move[0])]
    columns = ("Move", "Containers", "From", "To", "Came with", "Leaves with", "Cost")
    note = 'The moves of each slot. One "on revisit" waits until its train comes back.'
    return Report(_by_slot(yard, "Crane moves", columns, rows), note)


def plan_details(yard: Yard, plan: Plan, verdict: Verdict) -> dict[Value, Row]:
    problems = defaultdict(list)
    for found in (verdict.violations, verdict.unplaced):
        for problem in found:
            problems[problem.subject.name].append(problem.reason)
    return {
        train.name: (
            _begins(yard, plan[index].slot) if index in plan else None,
            *_about(yard, plan, index),
            " ".join(problems[train.name]) or None,
        )
        for index, train in enumerate(yard.trains)
    }
