"""The planner's gestures on a re-shunting plan, each from one scenario to the next."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from yardplanner.planning.clock import to_datetime
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.schema import Lock
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.plan import Plan, Temporary, new_temporary_name, with_plan
from yardplanner.yards.reshunting.replay import Replay
from yardplanner.yards.reshunting.usage import Usage


class Editor:
    def __init__(self, scenario: Scenario, replay: Replay, locks: Locks) -> None:
        self.scenario, self.replay, self.locks = scenario, replay, locks
        self._yard, self._plan = replay.yard, replay.plan

    def _written(self, plan: Plan, released: Iterable[Lock] = ()) -> Scenario:
        return with_plan(self.scenario, self._yard, plan).without_locks(*released)

    def _timed(self, name: str, time: int) -> Plan:
        plan = self._plan
        if name in plan.temporary:
            return replace(
                plan,
                temporary={**plan.temporary, name: plan.temporary[name]._replace(roll_in=time)},
            )
        return replace(plan, roll_ins={**plan.roll_ins, self._yard.inbound_index[name]: time})

    def roll_in(self, name: str, time: int) -> Scenario:
        scenario = self._written(self._timed(name, time), self.locks.of(name, "roll-in"))
        return scenario.with_lock("roll-in", name, to_datetime(time))

    def pull(self, name: str, time: int) -> Scenario:
        temporary = {**self._plan.temporary, name: self._plan.temporary[name]._replace(pulled=time)}
        scenario = self._written(
            replace(self._plan, temporary=temporary), self.locks.of(name, "pulled")
        )
        return scenario.with_lock("pulled", name, to_datetime(time))

    def follow(self, name: str, leader: str | None) -> Scenario:
        """Lock a train behind another, and hump it then if it is not there already."""
        plan, order = self._plan, [None, *(hold.subject.name for hold in self.replay.order)]
        rivals = [
            k
            for k in self.scenario.locks
            if k.type == "follows" and (k.subject == name or k.value == leader)
        ]
        if leader and (name not in order or order[order.index(name) - 1] != leader):
            index = self._yard.inbound_index.get(name)
            ready = 0 if index is None else self._yard.inbound[index].ready
            plan = self._timed(name, max(self.replay.humping[leader].end, ready))
            rivals += self.locks.of(name, "roll-in")
        return self._written(plan, rivals).with_lock("follows", name, leader)

    def new_name(self) -> str:
        return new_temporary_name(self._yard, {*self._plan.temporary, *self.locks.temporary})

    def add_temporary(self, roll_in: int) -> Scenario:
        """The lock has the next solve find it cars, if the planner gives it none."""
        name, times = self.new_name(), Temporary(roll_in - self._yard.transfer, roll_in)
        scenario = self._written(
            replace(self._plan, temporary={**self._plan.temporary, name: times})
        )
        return scenario.with_lock("roll-in", name, to_datetime(roll_in))

    def remove_temporary(self, name: str) -> Scenario:
        locks = self.scenario.locks
        about = (
            k
            for k in locks
            if k.value == name or (k.subject == name and k.type not in ("direct", "via"))
        )
        return self._written(self._plan.without_temporary(name), about)

    def send(self, groups: Sequence[int], name: str | None) -> Scenario:
        """Send groups through a temporary train, which is made if it is new, or else direct."""
        plan = self._plan
        via = {group: train for group, train in plan.via.items() if group not in groups}
        temporary = dict(plan.temporary)
        if name:
            via.update(dict.fromkeys(groups, name))
            temporary[name] = self._times_for(name, [group for group in via if via[group] == name])
        emptied = {plan.via.get(group) for group in groups} - {*via.values(), *self.locks.on_train}
        temporary = {train: times for train, times in temporary.items() if train not in emptied}
        old = (lock for group in groups for lock in self.locks.on_group.get(group, ()))
        scenario = self._written(Plan(plan.roll_ins, temporary, via), old)
        for group in groups:
            scenario = scenario.with_lock(
                "via" if name else "direct", self._yard.groups[group].name, name
            )
        return scenario

    def _times_for(self, name: str, groups: list[int]) -> Temporary:
        """Keep a train's times as far as they suit its groups, and wherever they are locked."""
        yard, replay, old = self._yard, self.replay, self._plan.temporary.get(name)
        needed = yard.humping_time(yard.cars(groups))
        latest = min(map(yard.due, groups)) - needed
        ends = [hold.end for hold in map(replay.bringer, groups) if hold] or [
            latest - yard.transfer
        ]
        pulled = max(ends + [old.pulled] * (name in replay.carried) if old else ends)
        if old and self.locks.of(name, "pulled"):
            pulled = old.pulled
        if old and self.locks.of(name, "roll-in"):
            return Temporary(pulled, old.roll_in)
        earliest = pulled + yard.transfer
        wanted = max(min(old.roll_in if old else latest, latest), earliest)
        busy = Usage(
            [*(h[:2] for h in replay.order if h.subject.name != name), *yard.hump.closures]
        )
        times = (wanted, *busy.times, *(time - needed for time in busy.times))
        free = (t for t in times if earliest <= t <= latest and not busy.most(t, t + needed))
        return Temporary(pulled, min(free, key=lambda time: abs(time - wanted), default=wanted))

    def early_groups(self, train: int, name: str | None) -> list[int]:
        """Return the groups to divert so that an outbound train opens later.

        Those are the ones humped before the temporary train is, and at least the first.
        """
        direct = (g for g in self._yard.outbound[train].groups if g not in self._plan.via)
        starts = {group: hold.start for group in direct if (hold := self.replay.bringer(group))}
        times = self._plan.temporary.get(name or "")
        until = (times.pulled if name in self.replay.carried else times.roll_in) if times else 0
        return [g for g, start in starts.items() if start < until or start == min(starts.values())]


def with_temporary_names_followed(before: Scenario, after: Scenario) -> Scenario:
    """Carry a temporary train's new name, or its removal, over to locks on any sort of train."""
    old, new = before.tables["Plan"], after.tables["Plan"]
    gone = [
        n
        for n in old.row_named
        if n not in new.row_named and n not in before.tables["Inbound"].row_named
    ]
    came = [name for name in new.row_named if name not in old.row_named]
    locks, cells, lost = after.tables["Locks"], {}, []
    for row, lock in enumerate(after.locks):
        for column, name in (("Subject", lock.subject), ("Value", lock.value)):
            if lock.type in ("roll-in", "follows") and name in gone:
                if len(gone) == len(came) == 1 and len(old.rows) == len(new.rows):
                    cells[row, column] = came[0]
                else:
                    lost.append(row)
    return after.with_table(locks.with_cells(cells).without_rows(lost))
