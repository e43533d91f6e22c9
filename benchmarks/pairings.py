"""The baseline for marshalling: the plain model of train pairings by track, in the same solver."""

from collections import defaultdict
from typing import Any

from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.solving.job import Job, Solution
from yardplanner.solving.mip import minimise
from yardplanner.solving.modelling import (
    Binary,
    ConcreteModel,
    ConstraintList,
    Objective,
    Var,
    quicksum,
)
from yardplanner.yards.marshalling.forming import Forming, Outcome
from yardplanner.yards.marshalling.locks import Locks
from yardplanner.yards.marshalling.yard import read_yard, with_plan

_FIRST = -1
MOST_TRAINS = 300
"""The model grows with tracks × trains², and beyond this does not fit in memory."""


def solve(scenario: Scenario, job: Job) -> Solution:
    yard = read_yard(scenario)
    forming = Forming(yard)
    outcomes = _pairings(forming, Locks(yard, scenario.locks))
    model = ConcreteModel("pairings")
    model.follows = Var(list(outcomes), domain=Binary)
    rows: dict[Any, list[Any]] = defaultdict(list)
    for (train, before, track), outcome in outcomes.items():
        chosen = model.follows[train, before, track]
        rows["placed", train].append(chosen)
        rows["followed", before, track].append(chosen)
        rows["followed", train, track].append(-chosen)
        for period, length in outcome.load.items():
            rows["mixed", period].append(length * chosen)
    model.rules = ConstraintList()
    for (rule, subject, *_), terms in rows.items():
        if rule == "placed":
            model.rules.add(quicksum(terms) == 1)
        else:
            most = forming.capacities[subject] if rule == "mixed" else int(subject == _FIRST)
            model.rules.add(quicksum(terms) <= most)
    model.goal = Objective(
        expr=quicksum(o.cost * model.follows[key] for key, o in outcomes.items())
    )
    result = minimise(model, job)
    plan = {key[0]: key[2] for key in outcomes if result.solved and model.follows[key].value}
    return Solution(with_plan(scenario, yard, plan), Proof(result.bound))


def _pairings(forming: Forming, locks: Locks) -> dict[tuple[int, int, int], Outcome]:
    yard, found = forming.yard, {}
    for track in yard.formation_tracks:
        fitting = [
            t.index
            for t in yard.trains
            if t.fits(yard.tracks[track]) and not locks.against_track(t.index, track)
        ]
        for place, train in enumerate(fitting):
            for before in (None, *fitting[:place]):
                outcome = forming.outcome(train, forming.opens(train, track, before))
                if not outcome.late and not locks.against_pairing(train, before):
                    found[train, _FIRST if before is None else before, track] = outcome
    return found
