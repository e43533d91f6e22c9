"""A plan as times and routes, read from its two sheets and written to them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from yardplanner.planning.clock import to_datetime, to_seconds
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.table import Record
from yardplanner.yards.reshunting.yard import Yard


class Temporary(NamedTuple):
    pulled: int
    roll_in: int


@dataclass(frozen=True)
class Plan:
    roll_ins: Mapping[int, int] = field(default_factory=dict)
    """Of the inbound trains that are placed."""
    temporary: Mapping[str, Temporary] = field(default_factory=dict)
    via: Mapping[int, str] = field(default_factory=dict)

    def without_temporary(self, name: str) -> "Plan":
        temporary = {other: times for other, times in self.temporary.items() if other != name}
        return Plan(self.roll_ins, temporary, {g: t for g, t in self.via.items() if t != name})


def read_plan(scenario: Scenario, yard: Yard) -> Plan:
    roll_ins, temporary = {}, {}
    for row in (row for row in scenario.rows("Plan") if row["Roll-in"]):
        if row["Train"] in yard.inbound_index:
            roll_ins[yard.inbound_index[row["Train"]]] = to_seconds(row["Roll-in"])
        else:
            temporary[row["Train"]] = Temporary(
                to_seconds(row["Pulled"]), to_seconds(row["Roll-in"])
            )
    routes = (row for row in scenario.rows("Routes") if row["Via"] in temporary)
    return Plan(roll_ins, temporary, {yard.group_index[r["Group"]]: r["Via"] for r in routes})


def with_plan(scenario: Scenario, yard: Yard, plan: Plan) -> Scenario:
    """Write a row for every train, keeping what the planner's own columns hold."""
    rows: dict[str, Record] = {
        train.name: {"Roll-in": to_datetime(plan.roll_ins[i]) if i in plan.roll_ins else None}
        for i, train in enumerate(yard.inbound)
    }
    for name, times in sorted(plan.temporary.items(), key=lambda item: item[1]):
        rows[name] = {"Pulled": to_datetime(times.pulled), "Roll-in": to_datetime(times.roll_in)}
    routes = {yard.groups[group].name: {"Via": name} for group, name in sorted(plan.via.items())}
    return scenario.with_table(
        scenario.tables["Plan"].without(lambda row: row["Train"] not in rows).updated(rows),
        scenario.tables["Routes"].without(lambda row: row["Group"] not in routes).updated(routes),
    )


def new_temporary_name(yard: Yard, taken: Collection[str]) -> str:
    names = (f"TMP{number}" for number in count(1))
    return next(name for name in names if name not in taken and name not in yard.inbound_index)
