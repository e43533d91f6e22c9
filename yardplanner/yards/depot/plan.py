"""Reading the Plan sheet as blocks, and writing it."""

from dataclasses import dataclass, field

from yardplanner.planning.scenario import Scenario
from yardplanner.planning.verdict import Subject, Violation
from yardplanner.tables.table import Record, Table
from yardplanner.tables.values import as_text
from yardplanner.yards.depot import words
from yardplanner.yards.depot.blocks import NONE, Block, Plan, Spot, stay_of
from yardplanner.yards.depot.schema import PLAN, SIDES, block_name
from yardplanner.yards.depot.yard import RIGHT, Timetable, Yard


@dataclass
class Reading:
    plan: Plan = field(default_factory=dict)
    """The rows that are blocks of today's trains."""
    violations: list[Violation] = field(default_factory=list)
    """What is wrong with a row by itself."""
    misnamed: set[tuple[str, str]] = field(default_factory=set)
    """The trains of the rows that are no blocks, each with its column."""


class _NoBlockError(ValueError):
    pass


def read_plan(scenario: Scenario, yard: Yard) -> Reading:
    reading, table = Reading(), scenario.tables[PLAN.name]
    taken: dict[str, set[int]] = {"Arrival": set(), "Departure": set()}
    for cells, row in zip(table.rows, table.records(), strict=True):
        subject = Subject(PLAN.name, block_name(cells))
        try:
            source = _first_unit(row, "Arrival", yard.arrivals, taken["Arrival"])
            target = _first_unit(row, "Departure", yard.departures, taken["Departure"])
        except _NoBlockError as error:
            reading.violations.append(Violation(subject, str(error), "units"))
            reading.misnamed.update((column, row[column]) for column in taken)
            continue
        block = Block(source, target, len(row["Units"]))
        taken["Arrival"].update(block.sources)
        taken["Departure"].update(block.targets)
        reading.plan[block], missing = _spot(yard, block, row)
        for column in missing:
            reason = (
                f"{words.name(yard, block)} has no {column.lower()}, "
                f"and {row['Track']} can be reached from both."
            )
            reading.violations.append(Violation(subject, reason, "side"))
    return reading


def _first_unit(row: Record, column: str, timetable: Timetable, taken: set[int]) -> int:
    if row[column] is None:
        return NONE
    train, position = timetable.named[row[column]], row[f"{column} position"] or 1
    units = train.units[position - 1 : position - 1 + len(row["Units"])]
    if tuple(timetable.type_of[unit].name for unit in units) != row["Units"]:
        raise _NoBlockError(
            f"The plan has {as_text(row['Units'])} from position {position} of {train.name}, "
            f"but that train is {words.types(train.types)}."
        )
    if twice := taken.intersection(units):
        raise _NoBlockError(f"Unit {timetable.unit_name(min(twice))} is in two blocks.")
    return units.start


def _spot(yard: Yard, block: Block, row: Record) -> tuple[Spot | None, list[str]]:
    """Return the row's spot, and the sides that it should have given."""
    if row["Track"] is None or block.source == NONE:
        return None, []
    track = yard.track_index[row["Track"]]
    sides, standing = yard.tracks[track].sides, stay_of(yard, block).stands_on is not None
    needed = ["In side"] * (not standing) + ["Out side"] * (block.target != NONE)
    given = {name: SIDES.index(row[name]) if row[name] else sides[0] for name in needed}
    side_in = given.get("In side", RIGHT)
    missing = [name for name in needed if row[name] is None and len(sides) > 1]
    return Spot(track, side_in, given.get("Out side", side_in)), missing


def with_plan(scenario: Scenario, yard: Yard, plan: Plan) -> Scenario:
    """Write a row for every block. The planner's own columns stay with the block's first unit."""
    old = scenario.tables[PLAN.name]
    declared = len(PLAN.columns)
    own = {block_name(row): row[declared:] for row in old.rows}
    empty = (None,) * (len(old.columns) - declared)
    rows = []
    for block in sorted(plan, key=lambda block: (block.source == NONE, block)):
        stay, spot = stay_of(yard, block), plan[block]
        row = (
            stay.arrival.name if stay.arrival else None,
            yard.arrivals.position(block.source) if stay.arrival else None,
            stay.departure.name if stay.departure else None,
            yard.departures.position(block.target) if stay.departure else None,
            tuple(kind.name for kind in stay.types),
            yard.tracks[spot.track].name if spot else None,
            SIDES[spot.side_in] if spot and stay.stands_on is None else None,
            SIDES[spot.side_out] if spot and stay.departure else None,
        )
        rows.append(row + own.get(block_name(row), empty))
    if len(rows) == len(old.rows) and set(rows) == set(old.rows):
        return scenario
    return scenario.with_table(Table(PLAN.name, old.columns, tuple(rows)))
