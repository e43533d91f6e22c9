"""Solving in the background."""

from pathlib import Path

import psutil
import pytest

from tests.support.processes import cbc_of, has_ended
from tests.support.workbooks import SMALL


@pytest.fixture
def busy(stubborn, planner):
    """The window while CBC is at work, with a first plan showing."""
    planner.open(SMALL, wait=False)
    worker = psutil.Process(planner.window.solver.process.pid)
    planner.wait(lambda: "Working hard" in planner.status and cbc_of(worker) is not None)
    planner.wait(lambda: planner.scenario.has_plan)
    planner.worker, planner.cbc = worker, cbc_of(worker)
    planner.folder = Path(planner.cbc.cwd()).parent
    return planner


def test_the_best_plan_so_far_shows_and_stop_keeps_it(busy):
    shown = busy.plan
    assert "Working hard" in busy.status
    busy.click("Stop")
    busy.wait()
    assert busy.plan == shown
    assert "Ended after" in busy.status
    assert busy.document.history.count() == 1
    busy.wait(lambda: "Working hard" in busy.window.tabs.log.toPlainText())


def test_the_time_limit_ends_a_solve(stubborn, planned):
    planned.window.commands.limit.setFocus()
    planned.press("Ctrl+A")
    planned.type("1")
    planned.press("F5")
    assert planned.window.solver.limit == 1
    planned.wait()
    assert not planned.window.banner.isVisible()


def test_an_edit_during_a_solve_stands_and_the_outdated_result_is_not_applied(busy):
    busy.enter("Tracks", 0, "Length", "999")
    edited = busy.scenario
    assert "since you changed the plan" in busy.window.banner.label.text()
    busy.wait(lambda: has_ended(busy.cbc))
    busy.qtbot.wait(200)
    assert busy.scenario is edited


def test_a_killed_solver_is_replaced_and_the_plan_kept(busy, monkeypatch):
    shown = busy.plan
    busy.worker.kill()
    busy.wait()
    assert "stopped unexpectedly" in busy.window.banner.label.text()
    assert busy.plan == shown
    assert not busy.folder.exists()
    busy.wait(lambda: has_ended(busy.cbc))
    monkeypatch.delattr(busy.document.kind, "solver")
    busy.press("F5")
    busy.wait()
    assert "Optimal" in busy.status


def test_closing_during_a_solve_leaves_no_process_and_no_folder(busy):
    busy.document.history.setClean()
    busy.window.close()
    busy.wait(lambda: has_ended(busy.cbc) and has_ended(busy.worker))
    assert not busy.folder.exists()


def test_a_missing_cbc_is_said_and_highs_can_take_over(planner):
    planner.window.preferences.set("cbc", "no-such-cbc")
    planner.open(SMALL)
    assert 'names "no-such-cbc"' in planner.window.banner.label.text()
    planner.press("Alt+P")
    planner.choose("Solver")
    planner.choose("HiGHS")
    planner.press("F5")
    planner.wait()
    assert "Optimal" in planner.status


def test_solving_an_optimal_plan_is_no_change(planned):
    planned.press("F5")
    planned.wait()
    assert "Optimal" in planned.status
    assert not planned.window.isWindowModified()


def test_the_trains_that_a_solve_moved_are_marked(planned):
    planned.hold_train("6214", "T2")()
    before = planned.plan
    planned.press("F5")
    planned.wait()
    moved = {name for name, track in planned.plan.items() if track != before[name]}
    assert {subject.name for subject in planned.canvas.picture.moved} == moved != set()
