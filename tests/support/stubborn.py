"""A solver that has a plan at once, and then works on a problem that CBC cannot finish."""

import random

from yardplanner.solving.job import Job, Options, Solution, Step
from yardplanner.solving.mip import minimise
from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    NonNegativeReals,
    Objective,
    Var,
    quicksum,
)
from yardplanner.yards.marshalling import solve as marshalling


def market_split():
    chance, model = random.Random(1), ConcreteModel("split")
    model.pick = Var(range(60), domain=Binary)
    model.miss = Var(range(7), (-1, 1), domain=NonNegativeReals)
    model.rows = ConstraintList()
    for row in range(7):
        weights = [chance.randrange(100) for _ in model.pick]
        total = quicksum(weight * model.pick[i] for i, weight in enumerate(weights))
        model.rows.add(total + model.miss[row, 1] - model.miss[row, -1] == sum(weights) // 2)
    model.goal = Objective(expr=quicksum(model.miss.values()) + 7)
    return model


def solve(scenario, job):
    first = marshalling.solve(scenario, Job(Options(0)))
    job.report(Solution(first.scenario))
    job.report(Step("Working hard"))
    minimise(market_split(), job)
    return first
