"""The Pyomo model that chooses among columns, so that each row is counted often enough."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from yardplanner.solving.job import Job
from yardplanner.solving.mip import MipResult, minimise
from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    Objective,
    Var,
    quicksum,
)


class Column(NamedTuple):
    cost: float
    rows: Sequence[int]
    """It counts once in a row for each time that the row is listed."""


Limits = Sequence[tuple[float, float]]
"""The least and the most for each row."""


def choose_columns(
    limits: Limits, columns: Sequence[Column], start: Collection[int], job: Job, nodes: int
) -> tuple[list[int] | None, MipResult]:
    """For each row: least ≤ Σ chosen columns that list it ≤ most. Return the cheapest choice."""
    model = ConcreteModel("columns")
    model.chosen = Var(range(len(columns)), domain=Binary)
    model.rules = ConstraintList()
    chosen, listing = list(model.chosen.values()), defaultdict(list)
    for index, (column, variable) in enumerate(zip(columns, chosen, strict=True)):
        variable.value = int(index in start) if start else None
        for row in column.rows:
            listing[row].append(variable)
    for row, terms in listing.items():
        least, most = (limit if math.isfinite(limit) else None for limit in limits[row])
        model.rules.add((least, quicksum(terms), most))
    model.goal = Objective(expr=quicksum(c.cost * v for c, v in zip(columns, chosen, strict=True)))
    result = minimise(model, job, nodes=nodes)
    return [i for i, v in enumerate(chosen) if v.value] if result.solved else None, result
