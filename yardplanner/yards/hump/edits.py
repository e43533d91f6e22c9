"""The planner's gestures on a hump plan. Each sets locks, and re-times the plan around them."""

from collections.abc import Collection, Iterable

from yardplanner.planning.clock import MINUTE
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import LOCKS, Lock
from yardplanner.yards.hump.bounds import first_connections
from yardplanner.yards.hump.locks import Locks
from yardplanner.yards.hump.method.resuming import replanned
from yardplanner.yards.hump.plan import read_plan, with_plan
from yardplanner.yards.hump.reading import departures_by_name, read_yard
from yardplanner.yards.hump.rules import breaches
from yardplanner.yards.hump.yard import NEVER, NONE, Yard


def retimed(scenario: Scenario, loosened: Collection[str] = ()) -> Scenario:
    """Plan anew from the first thing that the plan now breaks or lacks, changing little.

    The `loosened` blocks have a new train, which breaks nothing but may be worth taking.
    """
    if not scenario.has_plan:
        return scenario
    yard = read_yard(scenario)
    locks, plan = Locks(yard, scenario), read_plan(scenario, yard)
    blocks = [yard.blocks.index(name) for name in loosened]
    times = [breach.since for breach in breaches(yard, locks, plan)] + _new_cars(scenario, yard)
    first = first_connections(yard) if blocks else plan.departure
    for cars in (yard.cars_of_block[block] for block in blocks):
        times += plan.humped[cars[first[cars] != plan.departure[cars]]].tolist()
    if times:
        old, plan = plan, replanned(yard, locks, plan, min(times), blocks)
        if next(breaches(yard, locks, plan), None):  # The part that was kept is in the way.
            plan = replanned(yard, locks, old, -NEVER, blocks, keeps_pulls=False)
    elif len(scenario.tables["Plan"].rows) == len(yard.cars):
        return scenario
    return with_plan(scenario, yard, plan)


def _new_cars(scenario: Scenario, yard: Yard) -> list[int]:
    known = scenario.tables["Plan"].row_named
    new = (car for car, name in enumerate(yard.cars.names) if name not in known)
    return [
        -NEVER if yard.cars.inbound[car] == NONE else int(yard.cars.arrival[car]) for car in new
    ]


def relocked(scenario: Scenario, gone: Iterable[Lock], new: Iterable[Lock]) -> Scenario:
    scenario = scenario.without_locks(*gone)
    known = set(scenario.locks)
    rows = ({"Lock": k.type, "Subject": k.subject, "Value": k.value} for k in new if k not in known)
    return retimed(scenario.with_table(scenario.tables[LOCKS].with_records(rows)))


def send_to_track(scenario: Scenario, cars: list[str], track: str) -> Scenario:
    names = set(cars)
    gone = [lock for lock in scenario.locks if lock.type == "car track" and lock.subject in names]
    return relocked(scenario, gone, (Lock("car track", car, track) for car in cars))


def send_with_train(scenario: Scenario, car: str, departure: str) -> Scenario:
    gone = [lock for lock in scenario.locks if (lock.type, lock.subject) == ("train", car)]
    return relocked(scenario, gone, [Lock("train", car, departure)])


def hump_after(scenario: Scenario, train: str, before: str | None) -> Scenario:
    """Lock a train's place in the hump order, in place of the locks that tied it elsewhere."""
    gone = [
        k
        for k in scenario.locks
        if k.type == "follows" and (k.subject == train or k.value in (train, before))
    ]
    return relocked(scenario, gone, [Lock("follows", train, before)])


def hold(scenario: Scenario, departure: int, delay: int) -> Scenario:
    yard = read_yard(scenario)
    named, record = departures_by_name(yard), yard.departures[departure]
    gone = [k for k in scenario.locks if k.type == "delay" and named[k.subject] == [departure]]
    return relocked(scenario, gone, [Lock("delay", record.key, delay // MINUTE)])


def reserve(scenario: Scenario, block: str, track: str) -> Scenario:
    gone = [lock for lock in scenario.locks if (lock.type, lock.value) == ("track", track)]
    return relocked(scenario, gone, [Lock("track", block, track)])
