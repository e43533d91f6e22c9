"""Moving a plan's times to where a planner would have them, at no cost.

The searches hump everything as late as can be. Here each train goes back to its time in the current
plan or, if it has none, as early as the tracks allow.
"""

from collections.abc import Iterator

from yardplanner.yards.reshunting.method.problem import FIRST, NEVER, Problem
from yardplanner.yards.reshunting.plan import Plan, Temporary
from yardplanner.yards.reshunting.replay import Replay
from yardplanner.yards.reshunting.usage import Usage
from yardplanner.yards.reshunting.yard import Span

_Holds = list[tuple[Usage, int, Span]]
"""Each with what is held, and the most that it takes."""
_MOST_TRIES = 25


def settled(problem: Problem, plan: Plan) -> Plan:
    settling = _Settling(problem, plan)
    for _ in range(3):
        if not sum(map(settling.move, sorted(settling.times, key=settling.wanted))):
            break
    return settling.plan()


class _Settling:
    """Times are by token: inbound trains, then temporary trains' roll-ins, then their pulls."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._yard, self._via = problem, problem.yard, plan.via
        yard, replay = problem.yard, Replay(problem.yard, plan)
        self._first, self._jobs = problem.inbound, len(problem.names)
        self.times, self._current = problem.times_of(plan), problem.times_of(problem.current)
        job_of = {name: job for job, name in enumerate(problem.names)}
        self._feeder = {
            g: job_of[hold.subject.name]
            for g in range(len(yard.groups))
            if (hold := replay.feeder(g))
        }
        self._carried = {job_of[name]: groups for name, groups in replay.carried.items()}
        self._durations = {
            job_of[name]: hold.end - hold.start for name, hold in replay.humping.items()
        }
        self._fixed = {
            *problem.leaders,
            *problem.leaders.values(),
            *(self._jobs + k for k in problem.pulled),
        }
        self._fixed.update(job for job, time in enumerate(problem.latest) if time != NEVER)
        between = (
            (
                -NEVER if leader == FIRST else self.times[leader] + self._durations[leader],
                self.times[job],
            )
            for job, leader in problem.leaders.items()
            if job in self.times
        )
        self._hump = Usage([*(hold[:2] for hold in replay.order), *yard.hump.closures, *between])
        self._entry = Usage([*(hold[:2] for hold in replay.entry), *problem.entry_closures])
        self._active = Usage(hold[:2] for hold in replay.active)
        self._bowl = Usage([*(hold[:2] for hold in replay.bowl), *problem.bowl_closures])
        self._in_use = Usage(hold[:2] for hold in replay.bowl)
        self._peak = replay.rank.peak or NEVER
        self._events = sorted(
            {train.departure for train in yard.outbound} | {t for _, t in problem.bowl_closures}
        )

    def _groups(self, job: int) -> tuple[int, ...]:
        return self._yard.inbound[job].groups if job < self._first else tuple(self._carried[job])

    def _window(self, token: int) -> Span:
        yard, times, durations = self._yard, self.times, self._durations
        if token >= self._jobs:
            job = token - self._jobs + self._first
            feeders = {yard.groups[group].inbound for group in self._carried[job]}
            return max(yard.now, *(times[i] + durations[i] for i in feeders)), times[
                job
            ] - yard.transfer
        ends = (
            yard.due(group)
            if self._feeder[group] == token
            else times[self._pull(self._feeder[group])]
            for group in self._groups(token)
        )
        earliest = (
            yard.inbound[token].ready
            if token < self._first
            else times[self._pull(token)] + yard.transfer
        )
        return max(earliest, yard.now), min(ends, default=NEVER) - durations[token]

    def _pull(self, job: int) -> int:
        return job - self._first + self._jobs

    def wanted(self, token: int) -> int:
        earliest, latest = self._window(token)
        return min(max(self._current.get(token, earliest), earliest), latest)

    def _holds(self, token: int) -> _Holds:
        """Return all that depends on a token's time."""
        yard, times = self._yard, self.times
        job = token if token < self._jobs else token - self._jobs + self._first
        start, end = times[job], times[job] + self._durations[job]
        comes = yard.inbound[job].arrival if job < self._first else times[self._pull(job)]
        holds = [(self._hump, 1, (start, end)), (self._entry, len(yard.entry), (comes, end))]
        in_bowl = []
        for train in {yard.groups[group].outbound for group in self._groups(job)}:
            feeders = (self._feeder.get(group) for group in yard.outbound[train].groups)
            in_bowl.append(
                (min(times[f] for f in feeders if f is not None), yard.outbound[train].departure)
            )
        for train in {self._feeder[group] for group in self._groups(job)} & self._carried.keys():
            opens = min(times[yard.groups[group].inbound] for group in self._carried[train])
            in_bowl.append((opens, times[self._pull(train)]))
            holds.append(
                (self._active, yard.at_once, (opens, times[train] + self._durations[train]))
            )
        limits = ((self._bowl, len(yard.bowl)), (self._in_use, self._peak))
        return [*holds, *((usage, most, span) for usage, most in limits for span in in_bowl)]

    def _tries(self, token: int) -> Iterator[int]:
        """Yield times that are nearer the wanted one, nearest first."""
        wanted, now = self.wanted(token), self.times[token]
        low, high = sorted((wanted, now))
        if wanted != now:
            moments = {*self._events, *self._hump.times, *self.times.values()}
            times = sorted((t for t in moments if low < t < high), key=lambda t: abs(t - wanted))
            yield wanted
            yield from times[:: 1 + len(times) // _MOST_TRIES]

    def move(self, token: int) -> bool:
        if token in self._fixed:
            return False
        now, old = self.times[token], self._holds(token)
        length = self._durations.get(token, 0)
        for time in list(self._tries(token)):
            if abs(time - now) >= length and self._hump.most(time, time + length):
                continue
            self.times[token] = time
            new = self._holds(token)
            if self._exchanged(old, new):
                return True
        self.times[token] = now
        return False

    def _exchanged(self, old: _Holds, new: _Holds) -> bool:
        """Make the change, if what it adds fits."""
        changes = [(was, now) for was, now in zip(old, new, strict=True) if was[2] != now[2]]
        for done, ((usage, most, was), (_, _, now)) in enumerate(changes):
            usage.add(*was, -1)
            usage.add(*now)
            added = ((now[0], min(was[0], now[1])), (max(was[1], now[0]), now[1]))
            if any(usage.most(*span) > most for span in added):
                for (usage, _, was), (_, _, now) in changes[: done + 1]:
                    usage.add(*now, -1)
                    usage.add(*was)
                return False
        return True

    def plan(self) -> Plan:
        names, times = self._problem.names, self.times
        temporary = {
            names[job]: Temporary(times[self._pull(job)], times[job]) for job in self._carried
        }
        return Plan(
            {job: time for job, time in times.items() if job < self._first}, temporary, self._via
        )
