"""The sweep's steps for temporary trains: backwards, the roll-in, the pull and the first car."""

from collections.abc import Sequence

import numpy as np

from yardplanner.yards.reshunting.method.board import NO_LEADER, Board
from yardplanner.yards.reshunting.method.problem import NEVER
from yardplanner.yards.reshunting.method.states import (
    IDLE,
    IN_BOWL,
    PULLED,
    Flags,
    Ints,
    States,
    undominated,
)
from yardplanner.yards.reshunting.yard import Yard

Grade = tuple[int, int]
"""A train's load is unknown when it is placed: it is timed for so many cars, and takes so many."""


def exact_grades(yard: Yard, most: int) -> list[Grade]:
    """Return a grade for each time on the hump that a load of up to `most` cars can need."""
    largest = {
        yard.humping_time(cars): cars for cars in range(1, min(most, yard.temporary_size) + 1)
    }
    return [(cars, cars) for cars in largest.values()] or [(1, 0)]


class Phases:
    def __init__(self, board: Board, level: int, grades: Sequence[Grade]) -> None:
        self._board, self._yard, self._level = board, board.yard, level
        self._grades = grades
        self.capacities = np.array([most for _, most in grades])
        loads = [self._yard.cars(groups) for groups in board.locked]
        loads += [0] * (board.weight - len(loads))
        self._slots = np.array(
            [[self._yard.humping_time(max(load, cars)) for cars, _ in grades] for load in loads]
        )
        pulls = [board.problem.pulled.get(number, NEVER) for number in range(len(board.locked))]
        self._pulls = np.array([*pulls, *[NEVER] * (board.weight - len(pulls))])

    def is_loaded(self, states: States) -> Ints:
        loads: Ints = np.maximum(states.load, states.number < len(self._board.locked))
        return loads

    def roll_in(self, states: States) -> Ints:
        starts: Ints = states.humped - self._slots[states.number, states.grade]
        return starts

    def _pulled_by(self, states: States) -> Ints:
        times: Ints = np.minimum(
            self.roll_in(states) - self._yard.transfer, self._pulls[states.number]
        )
        return times

    def is_in_bowl(self, states: States) -> Flags:
        """Say where the temporary train takes a formation track when the last job rolls in."""
        pulls = self._pulls[states.number]
        is_kept = (states.phase == PULLED) & (states.time < pulls) & (pulls != NEVER)
        found: Flags = (states.phase == IN_BOWL) | is_kept
        return found

    def pull_lead(self, states: States, time: Ints) -> Ints:
        """Return how much sooner than `time` the next job must end, if it comes before the pull."""
        lead: Ints = np.maximum(time - self._pulled_by(states), 0) * (states.phase == PULLED)
        return lead

    def expanded(self, states: States, below: int) -> States:
        """Add the states in which a temporary train is done with, rolled in or pulled."""
        board = self._board
        is_done = (
            (states.phase == IN_BOWL) & ~states.hidden.any(axis=1) & (self.is_loaded(states) > 0)
        )
        done = states.only(is_done).in_phase(IDLE)
        zero = 0 * done.load
        states = states.joined(done._replace(number=zero, humped=zero, load=zero, grade=zero))
        idle = states.only(states.phase == IDLE)
        may_pay = idle.cost + 1 + board.weight * board.least_load < below
        may_pay &= board.leaders[idle.job] == NO_LEADER
        free = idle.only(may_pay & (idle.cost % board.weight < board.weight - 1))
        grades = range(len(self._grades))
        is_empty = (states.phase == PULLED) & (self.is_loaded(states) == 0)
        empty = states.only(is_empty).joined(*(self._rolled_in(free, grade) for grade in grades))
        time = np.minimum(empty.time, board.waiting_values(empty, board.latest).max(axis=1))
        keys = board.key(empty, empty.cost, empty.grade, self.pull_lead(empty, time))
        states = states.only(~is_empty).joined(
            empty.only(undominated(keys, empty.humped, time)),
            *(
                self._called_for(idle, k, grade)
                for k in range(len(board.locked))
                for grade in grades
            ),
        )
        pulled = states.only(states.phase == PULLED)
        time = np.minimum(pulled.time, self._pulled_by(pulled))
        return states.joined(pulled.in_phase(IN_BOWL)._replace(time=time))

    def _ends(self, idle: States, soonest: Ints, latest: int) -> tuple[Ints, Ints]:
        """Return states with ends for a humping: the latest, or just in time for an open train."""
        board = self._board
        limit = np.minimum(board.limit(idle), latest)
        is_useful = (
            (board.left(idle) > 0)
            & (board.dues >= soonest[:, None])
            & (board.dues < limit[:, None])
        )
        row, train = np.nonzero(np.column_stack([is_useful, limit >= soonest]))
        return row, np.minimum(np.append(board.dues, NEVER)[train], limit[row])

    def _soonest(self, idle: States) -> Ints:
        """Return the earliest roll-in that leaves the waiting jobs their time, and finds room."""
        board = self._board
        is_open = board.left(idle)[:, ::-1] > 0
        full = is_open.cumsum(axis=1) > self._level + len(board.locked)
        room = np.where(full.any(axis=1), board.departures[::-1][full.argmax(axis=1)], -NEVER)
        soonest: Ints = np.maximum(board.waiting_values(idle, board.earliest).max(axis=1), room)
        return soonest

    def _begun(self, idle: States, grade: int, earliest: int, latest: int, slot: int) -> States:
        row, humped = self._ends(idle, np.maximum(self._soonest(idle), earliest) + slot, latest)
        begun = idle.only(row).in_phase(PULLED)
        return begun._replace(humped=humped, time=humped - slot, grade=np.full(begun.size, grade))

    def _rolled_in(self, idle: States, grade: int) -> States:
        last_due = int(self._board.dues.max(initial=0))
        begun = self._begun(idle, grade, -NEVER, last_due, self._slots[-1, grade])
        return begun._replace(number=begun.cost % self._board.weight, cost=begun.cost + 1)

    def _called_for(self, idle: States, number: int, grade: int) -> States:
        board, problem, slot = self._board, self._board.problem, int(self._slots[number, grade])
        job, load = problem.inbound + number, self._yard.cars(board.locked[number])
        is_next = np.isin(board.leaders[idle.job], (NO_LEADER, column := board.count + number))
        idle = idle.only(idle.waiting[:, column] & is_next & (load <= self.capacities[grade]))
        pulled = problem.pulled.get(number, -NEVER)
        earliest = max(problem.earliest[job], pulled + self._yard.transfer)
        dues = map(self._yard.due, board.locked[number])
        begun = self._begun(
            idle, grade, earliest, min([problem.latest[job] + slot, problem.horizon, *dues]), slot
        )
        begun.waiting[:, column] = False
        begun.hidden[:, len(self._yard.outbound) + number] = True
        ones = np.ones(begun.size, np.int64)
        return begun._replace(number=number * ones, load=load * ones, job=column * ones)
