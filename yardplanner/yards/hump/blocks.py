"""Editing standing orders: of a train on all its days, or of one departure."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from yardplanner.planning.clock import to_datetime, when
from yardplanner.planning.consists import (
    Block,
    BlockError,
    CarGroup,
    Consist,
    StandingOrders,
    new_block_name,
)
from yardplanner.planning.palette import block_colour
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS
from yardplanner.planning.verdict import Subject
from yardplanner.tables.table import Table
from yardplanner.tables.values import Value
from yardplanner.yards.hump import words
from yardplanner.yards.hump.edits import retimed
from yardplanner.yards.hump.pull_outs import Usage
from yardplanner.yards.hump.timeline import horizon

Order = tuple[str, ...]


class HumpOrders(StandingOrders):
    """A block belongs to the whole yard, so renaming or merging one reaches every train."""

    allows_any_order = False

    def __init__(self, scenario: Scenario, usage: Usage) -> None:
        self._scenario, self._usage, self._yard = scenario, usage, usage.yard

    def trains(self) -> Sequence[Subject]:
        end = horizon(self._usage)
        names = [
            *sorted({d.train for d in self._yard.departures}),
            *(d.key for d in self._yard.departures if d.time <= end),
        ]
        return [Subject("Outbound", name) for name in dict.fromkeys(names)]

    def title(self, train: Subject) -> str:
        return (
            train.name if train.name in self._yard.departure_index else f"{train.name}, every day"
        )

    def _shown(self, train: Subject) -> int:
        """Return the departure; for a whole train, its longest with the usual order."""
        if train.name in self._yard.departure_index:
            return self._yard.departure_index[train.name]
        own = [
            i for i, departure in enumerate(self._yard.departures) if departure.train == train.name
        ]
        usual = Counter(self._yard.departures[i].blocks for i in own).most_common(1)[0][0]
        return max(
            (i for i in own if self._yard.departures[i].blocks == usual),
            key=self._usage.loads.__getitem__,
        )

    def _groups(self, train: Subject) -> dict[tuple[int, str], list[int]]:
        yard, groups = self._yard, defaultdict(list)
        for car in self._usage.by_departure[self._shown(train)].tolist():
            groups[int(yard.cars.block[car]), words.origin(yard, car)].append(car)
        return groups

    def consist(self, train: Subject) -> Consist:
        yard, departure, groups = (
            self._yard,
            self._yard.departures[self._shown(train)],
            self._groups(train),
        )
        blocks = tuple(
            Block(
                yard.blocks[block],
                block_colour(yard.blocks[block]),
                tuple(
                    CarGroup(
                        yard.cars.names[cars[0]],
                        len(cars),
                        float(yard.cars.length[cars].sum()),
                        f"{origin}, {when(yard.cars.arrival[cars[0]])}",
                    )
                    for (of_block, origin), cars in groups.items()
                    if of_block == block
                ),
            )
            for block in departure.blocks
        )
        return Consist(blocks, True, departure.max_length, departure.key, yard.unit)

    def _order(self, train: Subject) -> Order:
        return tuple(
            self._yard.blocks[block] for block in self._yard.departures[self._shown(train)].blocks
        )

    def reorder(self, train: Subject, blocks: Sequence[str]) -> Scenario:
        if not blocks:
            raise BlockError("A train needs at least one block.")
        table, departure = (
            self._scenario.tables["Outbound"],
            self._yard.departures[self._shown(train)],
        )
        is_one = train.name in self._yard.departure_index
        if is_one and departure.daily:  # A dated row takes that day over from the daily one.
            row = dict(zip(table.columns, table.rows[departure.row], strict=True))
            table = table.with_records(
                [row | {"Departure": to_datetime(departure.time), "Standing order": tuple(blocks)}]
            )
        else:
            same = (
                d.row
                for d in self._yard.departures
                if (d.train, d.blocks) == (departure.train, departure.blocks)
            )
            table = table.with_cells(
                {
                    (row, "Standing order"): tuple(blocks)
                    for row in ([departure.row] if is_one else same)
                }
            )
        added = [name for name in blocks if name not in self._order(train)]
        return retimed(self._scenario.with_table(table), added)

    def add(self, train: Subject, block: str) -> Scenario:
        return self.reorder(train, [*self._order(train), new_block_name(block, self._order(train))])

    def remove(self, train: Subject, block: str) -> Scenario:
        return self.reorder(train, [name for name in self._order(train) if name != block])

    def rename(self, train: Subject, block: str, name: str) -> Scenario:
        return self.merge(
            train, block, new_block_name(name, [b for b in self._yard.blocks if b != block])
        )

    def merge(self, train: Subject, block: str, into: str) -> Scenario:
        def order(names: Order) -> Order:
            return tuple(
                into if name == block else name
                for name in names
                if name != block or into not in names
            )

        tables = self._scenario.tables
        reserving = {
            (row, "Subject"): into
            for row, k in enumerate(self._scenario.locks)
            if (k.type, k.subject) == ("track", block)
        }
        cars = _mapped(tables["Cars"], "Block", lambda name: into if name == block else name)
        outbound = _mapped(tables["Outbound"], "Standing order", order)
        return (
            self._scenario
            if block == into
            else retimed(
                self._scenario.with_table(cars, outbound, tables[LOCKS].with_cells(reserving))
            )
        )

    def move_cars(self, train: Subject, cars: Mapping[str, int], block: str) -> Scenario:
        yard = self._yard
        moved = [
            car
            for group in self._groups(train).values()
            for car in group[: cars.get(yard.cars.names[group[0]], 0)]
        ]
        rows = Counter(yard.cars.rows[moved].tolist())
        table = self._scenario.tables["Cars"]
        if any(count != (table.cell(row, "Cars") or 1) for row, count in rows.items()):
            raise BlockError(
                "These are only some of the cars of a row in Cars. Split that row first."
            )
        return retimed(
            self._scenario.with_table(table.with_cells({(row, "Block"): block for row in rows}))
        )


def _mapped(table: Table, column: str, change: Callable[[Any], Value]) -> Table:
    index = table.columns.index(column)
    return replace(
        table,
        rows=tuple((*row[:index], change(row[index]), *row[index + 1 :]) for row in table.rows),
    )
