"""The small changes that the annealing tries."""

import random
from collections.abc import Mapping

from yardplanner.yards.reshunting.method.drafts import (
    Draft,
    Routing,
    in_order,
)
from yardplanner.yards.reshunting.method.problem import NEVER, Problem
from yardplanner.yards.reshunting.method.schedule import Schedule


class Moves:
    def __init__(self, problem: Problem, chance: random.Random) -> None:
        self._problem, self._chance = problem, chance
        self._yard = problem.yard
        self._first, self._jobs = self._problem.inbound, len(self._problem.names)

    def propose(self, now: Schedule, level: int) -> Draft | None:
        """Change something near a failure, an overflow or a temporary train."""
        chance = self._chance
        if now.failed and chance.random() < 0.6:
            job = chance.choice(now.failed)
            if job not in now.draft.order:
                return self._divert_any(now)
            at = now.draft.order.index(job)
            return self._shift(now, at + round(chance.gauss(0, 2)) * (chance.random() < 0.6))
        full = [(time, use - level) for time, use in now.uses if use > level]
        if self._problem.temporary and (full or now.failed) and chance.random() < 0.15:
            return self._divert_any(now)
        if full and chance.random() < 0.7:
            time, excess = chance.choice(full)
            draw = chance.random()
            if draw < 0.45 and self._problem.temporary:
                return self._relieve(now, time, excess)
            return self._defer(now, time) if draw < 0.7 else self._shift_near(now, time)
        if now.pulls:
            return self._vary(now, chance.choice(list(now.pulls)))
        return self._shift(now, int(chance.random() * len(now.draft.order)))

    def _place_of(self, now: Schedule, order: list[int], time: float) -> int:
        """Return the place before the first job that starts at this time or later."""
        starts, jobs = now.starts, self._jobs
        later = (i for i, job in enumerate(order) if job < jobs and time <= starts[job] < NEVER)
        return next(later, len(order))

    def _shift_near(self, now: Schedule, time: int) -> Draft | None:
        at = self._place_of(now, now.draft.order, time)
        return self._shift(now, at + round(self._chance.gauss(-2, 4)))

    def _shift(self, now: Schedule, at: int) -> Draft | None:
        chance, order = self._chance, list(now.draft.order)
        if not 0 <= at < len(order):
            return None
        step = (1 + int(chance.expovariate(0.45))) * chance.choice((-1, 1))
        order.insert(max(0, at + step), job := order.pop(at))
        return self._after_shift(now, order, job)

    def _after_shift(self, now: Schedule, order: list[int], job: int) -> Draft | None:
        """A train that now comes after a pull mostly sends its groups direct."""
        via = now.draft.routing.via
        if job >= self._jobs or job < self._first:
            late = [
                group
                for group, number in via.items()
                if job in ((inbound := self._yard.groups[group].inbound), self._jobs + number)
                and order.index(inbound) > order.index(self._jobs + number)
            ]
            if late and self._chance.random() < 0.7:
                return self._rerouted(now, order, {g: n for g, n in via.items() if g not in late})
        return now.draft._replace(order=in_order(self._problem, order, now.draft.routing))

    def _defer(self, now: Schedule, time: int) -> Draft | None:
        """Put off a job that opens a track before this time, though it could wait."""
        routing, starts = now.draft.routing, now.starts
        jobs = [
            j
            for j in now.draft.order
            if j < self._jobs and starts[j] < min(time, routing.latest[j])
        ]
        if not jobs:
            return None
        job, order = self._chance.choice(jobs[-10:]), list(now.draft.order)
        order.remove(job)
        until = (
            routing.latest[job] if self._chance.random() < 0.5 else min(time, routing.latest[job])
        )
        order.insert(self._place_of(now, order, until), job)
        return self._after_shift(now, order, job)

    def _early_groups(self, now: Schedule, train: int, time: int) -> list[int]:
        groups, via = self._yard.groups, now.draft.routing.via
        return [
            g
            for g in self._yard.outbound[train].groups
            if g not in via and now.starts[groups[g].inbound] < time
        ]

    def _hideable(self, now: Schedule, time: int, noise: float) -> list[list[int]]:
        """Return the groups that would keep each train closed until then, about cheapest first."""
        yard, chance, found = self._yard, self._chance, []
        for index, train in enumerate(yard.outbound):
            if now.opens[index] < time < train.due:
                groups = self._early_groups(now, index, time)
                if groups and self._problem.routes.keys().isdisjoint(groups):
                    found.append((yard.cars(groups) * chance.lognormvariate(0, noise), groups))
        return [groups for _, groups in sorted(found)]

    def _relieve(self, now: Schedule, time: int, excess: int) -> Draft | None:
        """Keep trains closed at an overflow, in a temporary train that is near or in a new one."""
        chance, routing = self._chance, now.draft.routing
        near = [
            k
            for k in now.pulls
            if now.opens[len(self._yard.outbound) + k] < time <= now.starts[self._first + k]
        ]
        free = [k for k, load in enumerate(routing.loads) if not load]
        via, order = dict(routing.via), list(now.draft.order)
        if near and (len(near) >= self._yard.at_once or chance.random() < 0.6):
            number, wanted = chance.choice(near), 1 + (excess > 1 and chance.random() < 0.3)
        elif free and chance.random() < 0.8:
            number, wanted = free[0], excess + (chance.random() < 0.4)
        elif now.pulls:
            number, wanted = chance.choice(list(now.pulls)), excess + (chance.random() < 0.4)
            if chance.random() < 0.5:
                via = {g: k for g, k in via.items() if k != number}
                order = [t for t in order if t not in (self._first + number, self._jobs + number)]
            else:
                number = min(now.pulls, key=lambda k: abs(now.starts[self._first + k] - time))
                order.remove(self._first + number)
        else:
            return None
        for groups in self._hideable(now, time, chance.choice((0.05, 0.5)))[:wanted]:
            via.update(dict.fromkeys(groups, number))
        return self._rerouted(now, order, via)

    def _divert_any(self, now: Schedule) -> Draft | None:
        """Send a group or two of one inbound train through any temporary train."""
        chance, routing, order = self._chance, now.draft.routing, list(now.draft.order)
        groups = self._yard.inbound[chance.choice(self._problem.jobs)].groups
        free = [k for k, load in enumerate(routing.loads) if not load]
        number = chance.choice([*now.pulls, *free[:1]])
        via = {g: k for g, k in routing.via.items() if k != number or chance.random() < 0.7}
        sent = chance.sample(groups, min(len(groups), chance.randint(1, 2)))
        via.update((group, number) for group in sent if group not in self._problem.routes)
        draft = self._rerouted(now, order, via)
        if draft is None or self._first + number not in draft.order or chance.random() < 0.5:
            return draft
        return self._shift(now._replace(draft=draft), draft.order.index(self._first + number))

    def _vary(self, now: Schedule, number: int) -> Draft | None:
        chance, draft, yard = self._chance, now.draft, self._yard
        draw, via, order = chance.random(), dict(draft.routing.via), list(draft.order)
        roll_in, pull = self._first + number, self._jobs + number
        if draw < 0.4:
            first = min(map(order.index, draft.routing.feeders[number]))
            spots = (
                order.index(pull),
                order.index(roll_in),
                chance.randint(first - 2, order.index(roll_in) + 3),
            )
            return self._shift(now, spots[min(2, int(chance.random() * 5))])
        group = chance.choice(draft.routing.carried[number])
        if draw < 0.55:
            del via[group]
            job = yard.groups[group].inbound
            if chance.random() < 0.7:
                order.remove(job)
                order.insert(self._place_of(now, order, draft.routing.latest[job]), job)
            return self._rerouted(now, order, via)
        for gone in (group, chance.choice(draft.routing.carried[number]))[: 1 + (draw > 0.9)]:
            train = yard.groups[gone].outbound
            via = {g: k for g, k in via.items() if yard.groups[g].outbound != train}
        if draw > 0.65:
            moments = [
                t
                for t, _ in now.uses
                if now.opens[len(yard.outbound) + number] < t <= now.starts[roll_in]
            ]
            offers = self._hideable(now, chance.choice(moments or [now.starts[roll_in]]), 0.5)
            for groups in offers[: 1 + (chance.random() < 0.15)]:
                via.update(dict.fromkeys(groups, number))
            if chance.random() < 0.5:
                order.remove(roll_in)
        return self._rerouted(now, order, via)

    def _rerouted(self, now: Schedule, order: list[int], via: Mapping[int, int]) -> Draft | None:
        """Give each temporary train that has cars its two places in the order, and others none."""
        old, problem = now.draft.routing, self._problem
        locked = {group: number for group, number in old.via.items() if group in problem.routes}
        routing = Routing(problem, {**via, **locked}, old)
        if max(routing.loads, default=0) > self._yard.temporary_size:
            return None
        for number, load in enumerate(routing.loads):
            roll_in, pull = self._first + number, self._jobs + number
            is_early = roll_in in order and routing.latest[roll_in] < now.starts[roll_in]
            if roll_in in order and (is_early or not load):
                order.remove(roll_in)
            is_redrawn = (
                routing.feeders[number] != old.feeders[number] and self._chance.random() < 0.6
            )
            if pull in order and (is_redrawn or not load):
                order.remove(pull)
            if load and roll_in not in order:
                order.insert(self._place_of(now, order, routing.latest[roll_in]), roll_in)
            if load and pull not in order:
                order.insert(0, pull)
        return Draft(in_order(self._problem, order, routing), routing)
