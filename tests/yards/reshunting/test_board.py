"""The sweep's short cuts for long plans give what the plain sums give."""

import numpy as np
import pytest

from yardplanner.yards import KINDS
from yardplanner.yards.reshunting.locks import Locks
from yardplanner.yards.reshunting.method.board import Board
from yardplanner.yards.reshunting.method.problem import Problem
from yardplanner.yards.reshunting.plan import read_plan
from yardplanner.yards.reshunting.yard import read_yard


@pytest.fixture(scope="module")
def board():
    yard = read_yard(scenario := KINDS["reshunting"].generate(80, 1))
    problem = Problem(yard, Locks(yard, []), read_plan(scenario, yard))
    return Board(problem, problem.jobs, {})


@pytest.mark.parametrize("count", [0, 1, 9])
def test_cars_left_and_feeders_in_a_long_plan(board, count):
    chance = np.random.default_rng(count)
    states = board.first_states().only(np.zeros(count, int))
    states.waiting[:, 30:] = False
    states.waiting[:, 30:40] = chance.random((count, 10)) < 0.5
    trains = chance.random(states.hidden.shape) < 0.03
    assert np.array_equal(board.left(states), states.waiting @ board.cars)
    assert np.array_equal(board.feeds(trains), trains @ board.cars[: board.count].T > 0)
