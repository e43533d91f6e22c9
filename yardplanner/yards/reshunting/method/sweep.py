"""A dynamic program that builds the hump order backwards, each train as late as it can be.

The bowl fills only when a train rolls in, so only those moments are checked. Where one is too full,
an outbound train is kept closed by diverting all its groups that come no later. One temporary train
is under way at a time. If each is timed for the least load, a sweep that drops no state is a bound.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from yardplanner.yards.reshunting.method.board import NO_LEADER, Board
from yardplanner.yards.reshunting.method.phases import Grade, Phases
from yardplanner.yards.reshunting.method.problem import FIRST, NEVER
from yardplanner.yards.reshunting.method.states import (
    IDLE,
    IN_BOWL,
    PULLED,
    Ints,
    States,
    most_promising,
    undominated,
)
from yardplanner.yards.reshunting.usage import Usage
from yardplanner.yards.reshunting.yard import Span

_OUTLINES = 6
LAYER_WORK = 500
"""A layer takes as long as this many states, whatever their number."""


class Outline(NamedTuple):
    """Nearly a plan: its temporary trains may need longer on the hump."""

    cost: int
    times: dict[int, float]
    """For each job and each pull, as `new_draft` takes them."""
    via: dict[int, int]


class Sweep:
    def __init__(
        self, board: Board, level: int, closures: Sequence[Span], grades: Sequence[Grade] = ()
    ) -> None:
        """No more than `level` formation tracks are to be in use or closed."""
        self._board, self._yard, self._level = board, board.yard, level
        self._phases = Phases(
            board, level, grades or [(board.least_load, board.yard.temporary_size)]
        )
        self._closures, self._entry_closed = closures, Usage(board.problem.entry_taken)
        times = board.departures[: len(self._yard.outbound)]
        self._headway = int(np.ptp(times)) // len(times) if len(times) else 0
        self._below = self._width = self._supply = self.work = 0
        self.bound = 0
        """After a run: no outline costs less."""

    def run(self, below: int, width: int, is_over: Callable[[], bool]) -> list[Outline]:
        """Find the cheapest outlines that cost less than `below`, with so many states at a time."""
        board, history = self._board, []
        self._below, self._width, self.bound, self.work = below, width, below, 0
        # Most successors turn out to be alike, so far more are made than kept.
        self._supply = min(30 * width, 4 * width + 40_000)
        states = board.first_states()
        for _ in board.jobs:
            if is_over():
                self.bound = 0
                return []
            states = self._placed(self._phases.expanded(states, below))
            self.work += states.size + LAYER_WORK
            states = self._kept(states)
            if not states.size:
                return []
            history.append(states._replace(waiting=states.waiting[:, :0]))
            hidden = states.hidden & (board.left(states) > 0)
            states = states._replace(hidden=hidden, parent=np.arange(states.size))
        is_whole = (states.phase == IDLE) | (self._phases.is_loaded(states) > 0)
        whole = np.flatnonzero(is_whole & ~states.waiting.any(axis=1))
        best = whole[np.argsort(states.cost[whole], kind="stable")[:_OUTLINES]]
        self.bound = int(states.cost[best].min(initial=self.bound))
        return [self._outline(history, index) for index in best]

    def _placed(self, states: States) -> States:
        """Place each job that can be the last of those that wait, and make room for it."""
        board = self._board
        soonest = board.waiting_values(states, board.earliest)
        last, first = soonest.argmax(axis=1), soonest.max(axis=1)
        soonest[np.arange(states.size), last] = -NEVER
        row, job = np.nonzero(board.waiting_values(states, board.latest) >= first[:, None])
        start = self._starts(states, row, job)
        others = np.where(job == last[row], soonest.max(axis=1)[row], first[row])
        fits = (
            (start >= board.earliest[job]) & (start >= others) & self._is_allowed(states, row, job)
        )
        # No job is placed while another, which harms nobody, would fit into the gap after it.
        free = np.full(states.size, -NEVER)
        is_free = fits & board.is_harmless[job] & (states.phase[row] == IDLE) & (not board.locked)
        np.maximum.at(free, row[is_free], start[is_free])
        fits &= (start + board.durations[job] > free[row]) | (start == free[row])
        row, job, start = row[fits], job[fits], start[fits]
        kept = self._narrowed(board.least_cost(states)[row], -start, self._supply)
        before = states.time[row[kept]]
        states = states.only(row[kept])._replace(time=start[kept], job=job[kept])
        for moment in sorted({closed for closed, _ in self._closures}, reverse=True):
            passes = (states.time < moment) & (moment < before)
            states, origin = self._relieved(states, np.where(passes, moment, NEVER))
            before = before[origin]
        return self._relieved(states, states.time)[0]

    def _starts(self, states: States, row: Ints, job: Ints) -> Ints:
        board, closed = self._board, self._entry_closed
        end = board.limit(states)[row]
        for since, until, tracks in zip(
            closed.times, closed.times[1:], closed.levels, strict=False
        ):
            if tracks:
                full = board.filled_at(states, board.entry_room(states) - tracks)[row]
                is_hit = (full < until) & (board.arrivals[job] < until)
                end = np.where(is_hit, np.minimum(end, np.maximum(full, since)), end)
        start: Ints = np.minimum(end - board.durations[job], board.latest[job])
        for since, until in reversed(self._yard.hump.closures):
            is_hit = (
                (since < start + board.durations[job])
                & (start < until)
                & (board.durations[job] > 0)
            )
            start = np.where(is_hit, since - board.durations[job], start)
        return start

    def _is_allowed(self, states: States, row: Ints, job: Ints) -> Ints:
        """A feeder comes before its train's pull, and a leader just before its follower."""
        board = self._board
        barred = states.hidden & (states.phase == PULLED)[:, None]
        barred[:, len(self._yard.outbound) :] |= states.waiting[:, board.count :]
        leader = board.leaders[states.job][row]
        allowed: Ints = ~board.feeds(barred)[row, job] & ((leader == NO_LEADER) | (leader == job))
        return np.where(leader == FIRST, False, allowed)

    def _relieved(self, states: States, moments: Ints) -> tuple[States, Ints]:
        """Keep enough trains closed at a moment, in every way. Also return each state's origin."""
        board, origin, done = self._board, np.arange(states.size), []
        left, first, trains = board.left(states), 0 * origin, np.arange(len(board.dues))
        closed = sum(
            ((since <= moments) & (moments < until) for since, until in self._closures), 0 * origin
        )
        while True:
            is_open = (left > 0) & ~states.hidden & (board.departures > moments[origin, None])
            in_bowl = self._phases.is_in_bowl(states) & (moments[origin] == states.time)
            excess = is_open.sum(axis=1) + in_bowl + closed[origin] - self._level
            done.append((states.only(excess <= 0), origin[excess <= 0]))
            over = np.flatnonzero((excess > 0) & (states.phase != IDLE))
            if not len(over):
                parts, origins = zip(*done, strict=True)
                return parts[0].joined(*parts[1:]), np.concatenate(origins)
            states, left, excess = states.only(over), left[over], excess[over]
            can = (
                is_open[over]
                & (trains >= first[over, None])
                & (board.dues >= states.humped[:, None])
            )
            can &= states.load[:, None] + left <= self._phases.capacities[states.grade, None]
            can &= (states.phase == IN_BOWL)[:, None] | (board.cars[states.job] == 0)
            some = np.flatnonzero(can.any(axis=0) | (trains == 0))
            can = can[:, some]
            prices = np.sort(np.where(can, left[:, some], 10**6), axis=1).cumsum(axis=1)
            rest = prices[np.arange(len(over)), np.clip(excess - 2, 0, len(some) - 1)] * (
                excess > 1
            )
            row, column = np.nonzero(
                can & (can[:, ::-1].cumsum(axis=1)[:, ::-1] >= excess[:, None])
            )
            train = some[column]
            least = states.cost[row] + board.weight * (left[row, train] + rest[row])
            least = np.maximum(least, board.least_cost(states)[row])
            row, train, least = (part[least < self._below] for part in (row, train, least))
            kept = self._narrowed(least, -states.time[row], self._supply)
            row, train = row[kept], train[kept]
            cars, states = left[row, train], states.only(row)
            states.hidden[np.arange(len(row)), train] = True
            states = states._replace(
                cost=states.cost + board.weight * cars, load=states.load + cars
            )
            left, first, origin = left[row], train + 1, origin[over][row]

    def _kept(self, states: States) -> States:
        """Finish placing the job, and drop the states that others are as good as."""
        board = self._board
        states.waiting[np.arange(states.size), states.job] = False
        is_open, ends = board.left(states) > 0, board.waiting_values(states, board.latest)
        live, limit = states._replace(hidden=states.hidden & is_open), board.limit(states)
        # A temporary train may use any time that is left, unless one is waiting to be pulled.
        time = np.where(states.phase == PULLED, np.minimum(states.time, ends.max(axis=1)), limit)
        spare = self._phases.capacities[states.grade] - states.load
        may_fill = spare <= (self._below - states.cost) // board.weight
        load = np.where(may_fill, states.load, states.load > 0)
        keys = board.key(
            live, load, states.phase, states.number, states.grade, states.cost % board.weight
        )
        kept = undominated(keys * 1_000_003 + states.humped, states.cost, time)
        keys = (keys * 1_000_003 + states.cost) * 1_000_003 + self._phases.pull_lead(states, time)
        kept = kept[undominated(keys[kept], states.humped[kept], time[kept])]
        least = board.least_cost(live.only(kept))
        kept, least = kept[least < self._below], least[least < self._below]
        most = 6 * self._headway
        burden = np.clip(ends[kept] - limit[kept, None], 0, most).sum(axis=1)
        burden += 4 * self._headway * (is_open & ~states.hidden)[kept].sum(axis=1)
        burden += (np.clip(states.humped - limit, 0, most) * (states.load == 0))[kept]
        return states.only(kept[self._narrowed(least, burden, self._width)])

    def _narrowed(self, costs: Ints, burdens: Ints, width: int) -> Ints:
        if len(costs) <= width:
            return np.arange(len(costs))
        order = most_promising(costs, burdens, 0.7 * self._board.usual_load * self._board.weight)
        self.bound = min(self.bound, int(costs[order[width:]].min()))
        return order[:width]

    def _outline(self, history: list[States], index: int) -> Outline:
        problem, yard = self._board.problem, self._yard
        outline = Outline(int(history[-1].cost[index]), {}, {})
        for states in reversed(history):
            job, number = self._board.jobs[states.job[index]], int(states.number[index])
            outline.times[job] = start = int(states.time[index])
            if states.phase[index] == IN_BOWL:
                outline.times[len(problem.names) + number] = start + 0.5
                for group in yard.inbound[job].groups:
                    if states.hidden[index, yard.groups[group].outbound]:
                        outline.via[group] = number
            if states.phase[index] != IDLE:
                roll_in = self._phases.roll_in(states.only(np.array([index])))
                outline.times[problem.inbound + number] = int(roll_in[0])
            index = states.parent[index]
        return outline
