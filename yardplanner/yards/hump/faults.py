"""The faults in a hump yard's input that its schema alone cannot find."""

from collections import Counter
from collections.abc import Iterable, Iterator

from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS, SETTINGS
from yardplanner.planning.validation import repeated_blocks
from yardplanner.tables.faults import Fault, cell_fault
from yardplanner.tables.spelling import nearest
from yardplanner.tables.table import Table
from yardplanner.tables.values import as_text
from yardplanner.yards.hump.reading import departures_by_name, read_yard
from yardplanner.yards.hump.schema import METHOD
from yardplanner.yards.hump.yard import SLACK, Yard

_MOST_CARS = 1_000_000
_CHECKED: IdentityCache[list[Fault]] = IdentityCache(6)


def row_faults(scenario: Scenario) -> Iterator[Fault]:
    cars = scenario.tables["Cars"]
    yield from repeated_blocks(scenario.tables["Outbound"])
    yield from _CHECKED.get([cars], lambda: list(_car_rows(cars)))


def _car_rows(cars: Table) -> Iterator[Fault]:
    seen: dict[object, int] = {}
    total = 0
    columns = (cars.values(name) for name in ("Inbound", "Track", "Position", "Cars"))
    for row, (train, track, position, count) in enumerate(zip(*columns, strict=True)):
        if train is None and track is None:
            yield cell_fault(
                cars,
                row,
                "Inbound",
                "is empty",
                "Name the car's train, or under Track the track that it starts on.",
            )
        elif train is not None and track is not None:
            yield cell_fault(
                cars,
                row,
                "Track",
                "is given for a car that has an inbound train",
                "Clear one of the two.",
            )
        elif (
            isinstance(position, int | float)
            and seen.setdefault((train, track, position), row) != row
        ):
            problem = f"is also the position in row {cars.row_number(seen[train, track, position])}"
            yield cell_fault(cars, row, "Position", problem, "Give each car of a train its own.")
        total += count if isinstance(count, int) else 1
        if total > _MOST_CARS:
            yield cell_fault(
                cars,
                row,
                "Cars",
                f"brings the cars to more than {_MOST_CARS:,}",
                "Check the counts.",
            )
            return


def name_faults(scenario: Scenario) -> Iterator[Fault]:
    """Check the names that are derived: cars of runs, blocks, and departures of daily trains."""
    yard, plan = read_yard(scenario), scenario.tables["Plan"]
    yield from _CHECKED.get([yard], lambda: list(_cars(scenario.tables["Cars"], yard)))
    yield from _CHECKED.get([yard, plan], lambda: list(_planned_cars(plan, yard)))
    yield from _locks(scenario, yard)
    if scenario.setting(METHOD.name) != METHOD.default and (
        scenario.locks or yard.standing or scenario.rows("Closures")
    ):
        settings, problem = (
            scenario.tables[SETTINGS],
            "takes no locks, closures or cars that start in the bowl",
        )
        yield cell_fault(
            settings, settings.row_named[METHOD.name], "Value", problem, f"Use {METHOD.default}."
        )


def _cars(table: Table, yard: Yard) -> Iterator[Fault]:
    if len(yard.car_index) < len(yard.cars):
        name = next(name for name, count in Counter(yard.cars.names).items() if count > 1)
        yield cell_fault(
            table,
            int(yard.cars.rows[yard.car_index[name]]),
            "Car",
            f'makes a second car called "{name}"',
            "Rename it.",
        )
    rooms = [track.length + SLACK for track in yard.tracks]
    for car in yard.standing:
        track = yard.cars.start_track[car]
        fitted, rooms[track] = rooms[track] >= 0, rooms[track] - yard.cars.length[car]
        if fitted and rooms[track] < 0:
            problem = (
                f"is {yard.measure(yard.tracks[track].length)}, which the cars up to here exceed"
            )
            yield cell_fault(
                table, int(yard.cars.rows[car]), "Track", problem, "Check the lengths."
            )


def _planned_cars(plan: Table, yard: Yard) -> Iterator[Fault]:
    for row, name in enumerate(plan.values("Car")):
        if isinstance(name, str) and name not in yard.car_index:
            yield cell_fault(plan, row, "Car", "is not in Cars", "Remove the row, or solve again.")


def _locks(scenario: Scenario, yard: Yard) -> Iterator[Fault]:
    table = scenario.tables[LOCKS]
    departures = departures_by_name(yard) if table.rows else {}

    def unknown(row: int, column: str, what: str, known: Iterable[str]) -> Fault:
        likely = nearest(as_text(table.cell(row, column)), known)
        fix = f'Did you mean "{likely}"?' if likely else "Correct it, or remove the lock."
        return cell_fault(table, row, column, f"is not {what}", fix)

    for row, lock in enumerate(scenario.locks):
        if lock.type == "track" and lock.subject not in yard.blocks:
            yield unknown(row, "Subject", "a block", yard.blocks)
        if lock.type in ("car track", "train") and lock.subject not in yard.car_index:
            yield unknown(row, "Subject", "in Cars", yard.cars.names[:2000])
        if lock.type in ("train", "delay"):
            column, name = (
                ("Value", as_text(lock.value))
                if lock.type == "train"
                else ("Subject", lock.subject)
            )
            if name not in departures:
                yield unknown(row, column, "a departure", yard.departure_index)
            elif len(departures[name]) > 1:
                fix = f"Say which, as in {yard.departures[departures[name][0]].key}."
                yield cell_fault(table, row, column, "leaves more than once", fix)
