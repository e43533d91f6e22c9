"""A yard and its locks as the searches need them.

A *job* is a train on the hump: first the inbound trains, and then a place for each temporary train.
A *token* is a job or, after all jobs, the pull of a temporary train.
"""

from collections.abc import Collection, Iterator

from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.plan import Plan, new_temporary_name
from yardplanner.yards.reshunting.usage import Usage
from yardplanner.yards.reshunting.yard import Span, Yard, closures_of

NEVER = 2**60
DIRECT = -1
FIRST = -1
"""The leader of a job that is locked to be humped first."""
_MOST_CELLS = 1_000_000


class Problem:
    def __init__(self, yard: Yard, locks: Locks, current: Plan) -> None:
        self.yard, self.locks, self.current = yard, locks, current
        self.inbound = count = len(yard.inbound)
        self.temporary = self._temporary_names()
        for name in current.temporary.keys() - set(self.temporary):
            self.current = self.current.without_temporary(name)
        self.called_for = min(len(self.temporary), len(locks.temporary))
        """So many of the first temporary trains are named by locks, and so are to run."""
        self.weight = len(self.temporary) + 1
        """What a car humped twice costs, if a temporary train costs 1."""
        self.names = [*(train.name for train in yard.inbound), *self.temporary]
        self.earliest = [*(train.ready for train in yard.inbound), *[-NEVER] * len(self.temporary)]
        self.latest = [NEVER] * len(self.names)
        self.pulled: dict[int, int] = {}
        self.leaders: dict[int, int] = {}
        self.routes: dict[int, int] = {}
        """Where a lock sends a group: DIRECT, or a temporary train by its number."""
        self.barred = {*self._lock_times(), *self._lock_routes()}
        """The inbound trains that cannot be humped, whatever else is done."""
        self.barred.update(
            job
            for job in range(count)
            if self.earliest[job] > self.last_start(job) or not yard.entry
        )
        self.is_locked = [
            train.name in locks.on_train
            or any(self.routes.get(g, DIRECT) != DIRECT for g in train.groups)
            for train in yard.inbound
        ]
        in_chain = {*self.leaders, *self.leaders.values()} if self.leaders else set()
        possible = [job for job in range(count) if job not in self.barred]
        self.idle = {
            j: self.earliest[j] for j in possible if not yard.inbound[j].groups and not in_chain
        }
        """Trains with no cars need no time on the hump, and hold an entry track until ready."""
        self.jobs = [job for job in possible if job not in self.idle]
        self.entry_closures, self.bowl_closures = closures_of(yard.entry), closures_of(yard.bowl)
        self.entry_taken = [
            *self.entry_closures,
            *((yard.inbound[j].arrival, t) for j, t in self.idle.items()),
        ]
        self.horizon = max([0, *(train.departure for train in yard.outbound), *self.earliest])
        self.can_be_swept = bool(self.jobs) and 0 < count * len(yard.outbound) <= _MOST_CELLS
        self.sweep_is_exact = yard.at_once == 1 or len(self.temporary) < 2

    def _temporary_names(self) -> list[str]:
        """Those that carry locked groups come first, since there may be too many."""
        yard, locks = self.yard, self.locks
        carrying = {route for group in locks.on_group for route in locks.routes(group)}
        named = sorted(locks.temporary, key=lambda name: name not in carrying)
        names = list(dict.fromkeys([*named, *sorted(self.current.temporary)]))
        is_possible = yard.at_once and yard.entry and yard.temporary_size
        most = min(yard.most_temporary, len(yard.groups)) if is_possible else 0
        while len(names) < most:
            names.append(new_temporary_name(yard, names))
        return names[:most]

    def _lock_times(self) -> Iterator[int]:
        """Yield the inbound trains whose own locks contradict each other."""
        job_named = {name: job for job, name in enumerate(self.names)}
        for job, name in enumerate(self.names):
            for time in self.locks.times(name, "roll-in"):
                self.earliest[job] = max(self.earliest[job], time)
                self.latest[job] = min(self.latest[job], time)
            if not self.locks.of(name, "roll-in"):
                wait = self.yard.transfer * (
                    job >= self.inbound and not self.locks.of(name, "pulled")
                )
                self.earliest[job] = max(self.earliest[job], self.yard.now + wait)
            self.pulled.update(
                (job - self.inbound, t) for t in sorted(self.locks.times(name, "pulled"))
            )
            leaders = sorted(
                {job_named.get(n, job) if n else FIRST for n in self.locks.leaders(name)}
            )
            self.leaders.update((job, leader) for leader in leaders if leader != job)
            if job < self.inbound and (len(leaders) > 1 or job in leaders):
                yield job

    def _lock_routes(self) -> Iterator[int]:
        """Yield the inbound trains with a group that cannot go where it is locked to."""
        yard, loads = self.yard, dict.fromkeys(self.temporary, 0)
        for group in sorted(self.locks.on_group):
            (route, *others), booking = self.locks.routes(group), yard.groups[group]
            if route is None and not others:
                self.routes[group] = DIRECT
            elif (
                others
                or route is None
                or loads.get(route, NEVER) + booking.cars > yard.temporary_size
            ):
                yield booking.inbound
            else:
                self.routes[group] = self.temporary.index(route)
                loads[route] += booking.cars

    def last_start(self, job: int) -> int:
        """Return the latest roll-in that an inbound train's own cars and locks allow."""
        train = self.yard.inbound[job]
        due = min(map(self.yard.due, train.groups), default=NEVER)
        return self.clear_of_closures(min(self.latest[job], due - train.duration), train.duration)

    def clear_of_closures(self, start: int, duration: int) -> int:
        """Return the latest roll-in, no later than `start`, with the hump open throughout."""
        for closed, opened in reversed(self.yard.hump.closures) if duration else ():
            if closed < start + duration and start < opened:
                start = closed - duration
        return start

    def unavoidable_holds(self, jobs: Collection[int]) -> Iterator[Span]:
        """Yield how long each outbound train holds its track at least, if these jobs go direct."""
        latest = {job: self.last_start(job) for job in jobs}
        for train in self.yard.outbound:
            feeders = (self.yard.groups[group].inbound for group in train.groups)
            yield (
                min((latest[job] for job in feeders if job in latest), default=NEVER),
                train.departure,
            )

    def least_peak(self, jobs: Collection[int]) -> int:
        return Usage(self.unavoidable_holds(jobs)).peak

    def times_of(self, plan: Plan) -> dict[int, int]:
        """Return a plan's times by token."""
        times = dict(plan.roll_ins)
        for number, name in enumerate(self.temporary):
            if name in plan.temporary:
                times[len(self.names) + number], times[self.inbound + number] = plan.temporary[name]
        return times

    def with_familiar_names(self, plan: Plan) -> Plan:
        """Name each temporary train after the current one with some of its groups, or in turn."""
        names = {name: name for name in self.temporary[: self.called_for]}
        free = self.temporary[self.called_for :]
        for group, name in plan.via.items():
            if name not in names and (old := self.current.via.get(group)) in free:
                names[name] = free.pop(free.index(old))
        for name in sorted(plan.temporary.keys() - names.keys(), key=plan.temporary.__getitem__):
            names[name] = free.pop(0)
        temporary = {names[name]: times for name, times in plan.temporary.items()}
        return Plan(
            plan.roll_ins, temporary, {group: names[name] for group, name in plan.via.items()}
        )
