"""Running each solver on a Pyomo model."""

import os
import shlex
import sys

import cbcbox
import pytest

from tests.support.stubborn import market_split
from yardplanner.solving.answer import Ending
from yardplanner.solving.job import Job, Options, SolverError
from yardplanner.solving.locate import find_cbc
from yardplanner.solving.mip import minimise
from yardplanner.solving.modelling import Binary, ConcreteModel, ConstraintList, Objective, Var

posix = pytest.mark.skipif(os.name == "nt", reason="the stand-in program is a script")


def choose(least):
    model = ConcreteModel("choose")
    model.x = Var(range(3), domain=Binary)
    model.rows = ConstraintList()
    model.rows.add(2 * sum(model.x.values()) >= least)
    model.goal = Objective(expr=100 + 3 * model.x[0] + model.x[1] + 2 * model.x[2])
    return model


def program(path, body):
    path.parent.mkdir(exist_ok=True)
    # Through sh, since the interpreter's path may have a space.
    path.write_text(f"#!/bin/sh\nexec {shlex.join([sys.executable, '-c', body])}\n")
    path.chmod(0o755)
    return path


def test_the_optimum_is_loaded_and_its_bound_includes_the_constant(solver):
    model = choose(3)
    result = minimise(model, Job(Options(solver=solver)))
    assert (result.ending, result.bound) == (Ending.OPTIMAL, pytest.approx(103))
    assert [x.value for x in model.x.values()] == [0, 1, 1]


def test_an_infeasible_model_is_called_so(solver):
    result = minimise(choose(7), Job(Options(solver=solver)))
    assert (result.ending, result.solved, result.bound) == (Ending.INFEASIBLE, False, None)


def test_at_its_limit_a_solve_gives_its_best_solution_and_a_true_bound(solver):
    model = market_split()
    result = minimise(model, Job(Options(2, solver)))
    assert (result.ending, result.solved) == (Ending.STOPPED, True)
    assert 7 - 1e-6 <= result.bound <= model.goal()


@posix
def test_a_fractional_answer_is_never_taken_for_a_solution(tmp_path):
    answer = "Stopped on time - objective value 1.5\\n 0 x2 0.5 0\\n 1 x3 1 0\\n"
    cbc = program(tmp_path / "cbc", f'open("solution.txt", "w").write("{answer}")')
    assert not minimise(choose(3), Job(Options(cbc_path=str(cbc)))).solved


@posix
def test_a_cbc_that_ignores_its_limit_is_ended(tmp_path):
    body = "import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\ntime.sleep(600)"
    result = minimise(choose(3), Job(Options(0.3, cbc_path=str(program(tmp_path / "cbc", body)))))
    assert (result.ending, result.solved) == (Ending.STOPPED, False)


@posix
def test_a_cbc_that_crashes_is_reported(tmp_path):
    cbc = program(tmp_path / "cbc", "print('out of memory'); raise SystemExit(3)")
    with pytest.raises(SolverError, match=r"exit code 3.*out of memory"):
        minimise(choose(3), Job(Options(cbc_path=str(cbc))))


@posix
def test_cbc_is_looked_for_in_order_and_cbcboxs_wrapper_is_passed_over(tmp_path, monkeypatch):
    program(tmp_path / "venv" / "cbc", "from cbcbox.__main__ import main")
    monkeypatch.delenv("YARDPLANNER_CBC", raising=False)
    monkeypatch.setenv("PATH", f"{tmp_path / 'venv'}:{tmp_path / 'system'}")
    assert str(find_cbc()) == cbcbox.cbc_bin_path()
    assert program(tmp_path / "system" / "cbc", "") == find_cbc()
    monkeypatch.setenv("YARDPLANNER_CBC", str(named := program(tmp_path / "named", "")))
    assert find_cbc() == named
    assert find_cbc(str(chosen := program(tmp_path / "chosen", ""))) == chosen
