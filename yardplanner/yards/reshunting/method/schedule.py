"""Timing an order on the hump: every job as late as it can be, which is best for the bowl."""

from bisect import bisect_left, insort
from typing import NamedTuple

from yardplanner.yards.reshunting.method.drafts import Draft
from yardplanner.yards.reshunting.method.problem import FIRST, NEVER, Problem
from yardplanner.yards.reshunting.plan import Plan, Temporary
from yardplanner.yards.reshunting.usage import Usage


class Schedule(NamedTuple):
    draft: Draft
    starts: list[int]
    """NEVER for a job that found no time."""
    pulls: dict[int, int]
    opens: list[int]
    ends: list[int]
    """With `opens`, when each outbound and temporary train holds a formation track."""
    failures: float
    """Inbound trains that found no time, and rules broken other than the bowl's."""
    failed: list[int]
    uses: list[tuple[int, int]]
    """Each time at which a formation track is released, with how many are in use just before."""

    @property
    def peak(self) -> int:
        return max((use for _, use in self.uses), default=0)


class Scheduler:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._yard = problem, problem.yard
        self._arrivals = [train.arrival for train in problem.yard.inbound]
        self._departures = [train.departure for train in problem.yard.outbound]
        self._horizon, self._entry_taken = problem.horizon, problem.entry_taken

    def timed(self, draft: Draft, counts_closures: bool) -> Schedule:
        problem, yard = self.problem, self._yard
        count, jobs, room = problem.inbound, len(problem.names), len(yard.entry)
        durations, latest, opened = (
            draft.routing.durations,
            draft.routing.latest,
            draft.routing.opens,
        )
        earliest, arrivals, has_closures = (
            problem.earliest,
            self._arrivals,
            bool(yard.hump.closures),
        )
        starts, opens = [NEVER] * jobs, [NEVER] * (len(yard.outbound) + jobs - count)
        pulls: dict[int, int] = {}
        pulling: list[int] = []
        waiting: list[int] = []
        failed, time = [], self._horizon
        for job in reversed(draft.order):
            if job >= jobs:
                number = job - jobs
                by = problem.pulled.get(number, NEVER)
                pulls[number] = min(starts[count + number] - yard.transfer, by)
                time, room = min(time, pulls[number]), room + 1
                pulling.append(number)
                continue
            end = (
                time
                if len(waiting) < room
                else min(time, waiting[room - 1])
                if room > 0
                else -NEVER
            )
            if self._entry_taken and job < count:
                end = min(end, self._entry_full(arrivals[job], waiting, room))
            start = min(end - durations[job], latest[job])
            if has_closures:
                start = problem.clear_of_closures(start, durations[job])
            if start < earliest[job] or end == -NEVER:
                failed.append(job)
                if job < count:
                    continue
                start = min(time - durations[job], latest[job])
            time = starts[job] = start
            for train in opened[job]:
                opens[train] = start
            if job < count:
                insort(waiting, arrivals[job])
            else:
                room -= 1
            while pulling:
                number = pulling.pop()
                if problem.pulled.get(number, yard.now) > pulls[number]:
                    failed.append(count + number)
                pulls[number] = problem.pulled.get(number, max(start + durations[job], yard.now))
        failed += self._other_failures(draft, starts, pulls, opens)
        failures = sum([1.1 if job >= count or problem.is_locked[job] else 1 for job in failed])
        ends = [*self._departures, *(pulls.get(number, 0) for number in range(jobs - count))]
        uses = self._uses(opens, ends, counts_closures)
        return Schedule(draft, starts, pulls, opens, ends, failures, failed, uses)

    def _entry_full(self, arrival: int, waiting: list[int], room: int) -> int:
        """Return when, from an arrival on, closures and later trains first fill the entry group."""
        begins = (*waiting[:room], *(start for start, _ in self._entry_taken))
        for time in (arrival, *sorted(time for time in begins if time > arrival)):
            taken = sum([start <= time < end for start, end in self._entry_taken])
            if taken and taken + bisect_left(waiting, time + 1) >= room:
                return time
        return NEVER

    def _other_failures(
        self, draft: Draft, starts: list[int], pulls: dict[int, int], opens: list[int]
    ) -> list[int]:
        problem, yard, durations = self.problem, self._yard, draft.routing.durations
        failed, count = list[int](), problem.inbound
        if len(pulls) > yard.at_once:
            active = [
                (opens[len(yard.outbound) + k], starts[count + k] + durations[count + k])
                for k in pulls
            ]
            for number, (moment, _) in zip(pulls, active, strict=True):
                if sum([start <= moment < end for start, end in active]) > yard.at_once:
                    failed.append(count + number)
        failed += [count + number for number in range(problem.called_for) if number not in pulls]
        if problem.leaders:
            humped = [job for job in draft.order if job < len(starts) and starts[job] != NEVER]
            pairs = zip([FIRST, *humped], humped, strict=False)
            failed += [job for before, job in pairs if problem.leaders.get(job, before) != before]
        if pulls and self._entry_taken:
            comes = {**dict(enumerate(self._arrivals)), **{count + k: t for k, t in pulls.items()}}
            held = (
                (t, starts[job] + durations[job])
                for job, t in comes.items()
                if starts[job] != NEVER
            )
            usage = Usage([*held, *self._entry_taken])
            failed += [
                count + k
                for k, t in pulls.items()
                if usage.most(t, starts[count + k] + durations[count + k]) > len(yard.entry)
            ]
        return failed

    def _uses(
        self, opens: list[int], ends: list[int], counts_closures: bool
    ) -> list[tuple[int, int]]:
        ends = [end for start, end in zip(opens, ends, strict=True) if start != NEVER]
        begins = list(opens)
        for start, end in self.problem.bowl_closures if counts_closures else ():
            begins.append(start)
            ends.append(end)
        begins.sort()
        ends.sort()
        return [(end, bisect_left(begins, end) - gone) for gone, end in enumerate(ends)]

    def plan(self, schedule: Schedule) -> Plan:
        problem, starts = self.problem, schedule.starts
        roll_ins = {
            job: start for job, start in enumerate(starts[: problem.inbound]) if start != NEVER
        }
        via = {
            group: problem.temporary[number]
            for group, number in schedule.draft.routing.via.items()
            if self._yard.groups[group].inbound in roll_ins
        }
        temporary = {
            name: Temporary(schedule.pulls[number], starts[problem.inbound + number])
            for number, name in enumerate(problem.temporary)
            if name in via.values()
        }
        return Plan(roll_ins | problem.idle, temporary, via)
