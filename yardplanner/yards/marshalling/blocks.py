"""Editing an outbound train's blocks and standing order."""

from collections.abc import Mapping, Sequence

from yardplanner.planning.clock import when
from yardplanner.planning.consists import (
    Block,
    BlockError,
    CarGroup,
    Consist,
    StandingOrders,
    new_block_name,
)
from yardplanner.planning.editing import unused_name
from yardplanner.planning.palette import block_colour
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.verdict import Subject
from yardplanner.tables.cells import LIST_SEPARATOR
from yardplanner.yards.marshalling.layout import Layout
from yardplanner.yards.marshalling.words import train_subject
from yardplanner.yards.marshalling.yard import Train


class MarshallingOrders(StandingOrders):
    def __init__(self, scenario: Scenario, layout: Layout) -> None:
        self._scenario, self._layout, self._yard = scenario, layout, layout.yard

    def trains(self) -> Sequence[Subject]:
        return [train_subject(train) for train in self._yard.trains]

    def _train(self, subject: Subject) -> Train:
        return self._yard.trains[self._yard.train_index[subject.name]]

    def _names(self, subject: Subject) -> list[str]:
        train = self._train(subject)
        return list(train.standing_order or dict.fromkeys(group.block for group in train.groups))

    def consist(self, train: Subject) -> Consist:
        yard, record = self._yard, self._train(train)
        blocks = tuple(
            Block(
                name,
                block_colour(name),
                tuple(
                    CarGroup(g.name, g.cars, g.length, f"{g.inbound}, {when(g.roll_in)}")
                    for g in record.groups
                    if g.block == name
                ),
            )
            for name in self._names(train)
        )
        if record.index in self._layout.plan:
            track = yard.tracks[self._layout.plan[record.index]]
            limit, label = track.length, track.name
        else:
            limit = max((yard.tracks[t].length for t in yard.formation_tracks), default=0)
            label = "longest track"
        return Consist(blocks, bool(record.standing_order), limit, label, yard.unit)

    def reorder(self, train: Subject, blocks: Sequence[str]) -> Scenario:
        if "" in blocks:
            raise BlockError("Some cars have no block. Name that block first, or move its cars.")
        if unlistable := [block for block in blocks if LIST_SEPARATOR.search(block)]:
            raise BlockError(f'Rename "{unlistable[0]}" first: a comma or semicolon parts blocks.')
        return self._written(train, blocks, {})

    def add(self, train: Subject, block: str) -> Scenario:
        """In a train with no order, this makes one, so that the empty block has a place to be."""
        names = [name or "Other" for name in self._names(train)]
        block = new_block_name(block, names)
        return self._written(train, list(dict.fromkeys([*names, block])), {"": "Other"})

    def remove(self, train: Subject, block: str) -> Scenario:
        if any(group.block == block for group in self._train(train).groups):
            raise BlockError("Cars are booked in this block. Move them, or merge it into another.")
        return self.merge(train, block, block)

    def rename(self, train: Subject, block: str, name: str) -> Scenario:
        name = new_block_name(name, [other for other in self._names(train) if other != block])
        order = [name if other == block else other for other in self._train(train).standing_order]
        return self._written(train, order, {block: name})

    def merge(self, train: Subject, block: str, into: str) -> Scenario:
        order = [other for other in self._train(train).standing_order if other != block]
        return self._written(train, order, {block: into})

    def move_cars(self, train: Subject, cars: Mapping[str, int], block: str) -> Scenario:
        table = self._written(train, self._train(train).standing_order, {}).tables["Cars"]
        for group in self._train(train).groups:
            moved = min(cars.get(group.name, 0), group.cars)
            if moved == group.cars:
                table = table.updated({group.name: {"Block": block or None}})
            elif moved:
                length = round(group.length * moved / group.cars, 6)
                row = dict(zip(table.columns, table.rows[table.row_named[group.name]], strict=True))
                name = unused_name(table, group.name)
                part = row | {
                    "Group": name,
                    "Block": block or None,
                    "Cars": moved,
                    "Length": length,
                }
                rest = {"Cars": group.cars - moved, "Length": round(group.length - length, 6)}
                table = table.updated({group.name: rest}).with_records([part])
        return self._scenario.with_table(table)

    def _written(
        self, train: Subject, order: Sequence[str], renames: Mapping[str, str]
    ) -> Scenario:
        """Write the order, and every group's block, which a single block may have left unsaid."""
        tables = self._scenario.tables
        blocks = {
            g.name: {"Block": renames.get(g.block, g.block) or None}
            for g in self._train(train).groups
        }
        outbound = tables["Outbound"].updated(
            {train.name: {"Standing order": tuple(order) or None}}
        )
        return self._scenario.with_table(outbound, tables["Cars"].updated(blocks))
