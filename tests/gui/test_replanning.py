"""Changing a plan during the day, in every kind, through mouse and keys."""

import random
import re

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.support.planner import LEFT, NONE, pressing, typing
from tests.support.replanning import assess, locked_elsewhere, movable, planned, with_a_clash
from yardplanner import load, solve
from yardplanner.yards import KINDS

pytestmark = pytest.mark.parametrize("kind", KINDS)


@pytest.fixture
def day(kind, planner, tmp_path):
    planner.window.commands.limit.setValue(1)
    planner.open(planned(kind), tmp_path / "day.yardplan")
    return planner


def on_track(planner, share):
    view = planner.canvas.view
    lane = next(lane for lane in view.timeline.lanes if lane.subject)
    return planner.lane_point(lane.label, planner.canvas.from_lanes(share * view.width, 0).x())


def test_now_a_closure_and_a_delay_are_one_gesture_each(day):
    day.right_click(on_track(day, 0.2))
    day.choose("Set Now to")
    view = day.canvas.view
    assert view.timeline.now == pytest.approx(
        view.position(0.2 * view.width), abs=max(1, (view.end - view.start) / 200)
    )
    day.drag(on_track(day, 0.5), on_track(day, 0.7), keys=Qt.KeyboardModifier.ControlModifier)
    day.right_click(on_track(day, 0.9))
    with day.answering(pressing("Close the track")):
        day.choose("from… to…")
    assert len(day.scenario.rows("Closures")) == len(day.canvas.view.timeline.zones) == 2
    assessment, before = day.document.assessment, day.scenario
    subject = next(
        s for s in reversed(movable(assessment)) if list(assessment.replanning.delays(s))
    )
    day.document.select(subject)
    day.canvas.setFocus()
    with day.answering(typing("2")):
        day.press("D")
    assert (day.scenario != before, day.document.history.undoText()[:5]) == (True, "Delay")


def test_a_solve_after_each_edit_lists_its_changes_and_one_is_taken_back(day):
    day.press("Alt+P")
    day.choose("Solve after each edit")
    chance = random.Random(2)
    while not day.document.review.ghosts:
        edited = locked_elsewhere(day.scenario, chance)
        day.document.change("Elsewhere", edited.without_locks(*edited.locks))
        day.wait(lambda: day.document.state.proof is not None)
    day.press("Alt+P")
    day.choose("Solve after each edit")
    changes, panel = day.document.review.changes, day.tab("Changes")
    assert (panel.view.topLevelItemCount(), day.canvas.picture.ghosts) == (
        len(changes),
        day.document.review.ghosts,
    )
    day.click_item(panel.view, panel.view.model().index(0, 0))
    assert (day.document.selection, day.canvas.grab().isNull()) == (changes[0].subject, False)
    day.click("Take back")
    assert day.scenario.locks


def test_a_remedy_is_found_for_the_selected_problem_and_applied(kind, planner, tmp_path):
    planner.open(solve(with_a_clash(kind), time_limit=0.3).scenario, tmp_path / "clash.yardplan")
    conflicts = planner.tab("Conflicts")
    row = next(row for row, entry in enumerate(conflicts.model.entries) if entry.subject)
    planner.click_item(conflicts.view, conflicts.model.index(row, 1))
    planner.wait(lambda: not conflicts.remedies.runner.running)
    assert "together" in conflicts.remedies.note.text()
    planner.click("Apply")
    assert (planner.document.result.status, len(planner.scenario.locks)) == ("feasible", 2)


def test_a_sweep_is_kept_as_a_variant_compared_and_saved(day, tmp_path):
    sweep, count = day.tab("Sweep"), len(day.scenario.rows("Tracks"))
    sweep.values.setFocus()
    day.press("Ctrl+A")
    day.type("30, 31")
    day.press("Return")
    day.wait(lambda: not sweep.runner.running)
    assert [list(item.xData) for item in sweep.plot.listDataItems()] == [[30, 31]]
    with day.answering(typing("Wide")):
        day.click("Keep as a variant")
    assert day.tab("Variants").table.horizontalHeaderItem(1).text() == "Wide"
    day.click("On the chart")
    day.wheel(on_track(day, 0.5), 240)
    other = day.window.comparison.canvas.view
    assert (other.start, other.end) == pytest.approx((day.canvas.view.start, day.canvas.view.end))
    day.click("Open", day.window.tabs)
    day.press("Ctrl+S")
    saved = load(tmp_path / "day.yardplan")
    assert (saved, len(saved.variants["Before Wide"].rows("Tracks"))) == (day.scenario, count)
    assert len(saved.rows("Tracks")) >= 31


def test_the_cursor_shows_the_yard_at_a_moment_and_plays(day):
    moment, view = day.tab("Yard"), day.canvas.view
    bar = max(view.timeline.bars, key=lambda bar: bar.end - bar.start)
    x = view.x((bar.start + bar.end) / 2)
    QTest.mouseClick(day.surface, LEFT, NONE, day.canvas.from_lanes(x, -5))
    at = moment.position
    assert (
        at
        == day.canvas.picture.cursor
        == pytest.approx(view.position(x), abs=(view.end - view.start) / 200)
    )
    assert any(track.pieces for track in moment.drawing.tracks)
    point = next(
        p
        for x in range(0, 900, 6)
        for y in range(8, 150, 8)
        if moment.drawing.piece_at(p := QPoint(x, y))
    )
    QTest.mouseClick(moment.drawing, LEFT, NONE, point)
    assert day.document.assessment.card(day.document.selection)
    day.click("Play")
    day.wait(lambda: moment.position > at)
    day.tab("Locks")
    assert (moment.play.isChecked(), day.canvas.picture.cursor) == (False, None)


def test_the_chart_and_the_lists_are_saved_as_pdf(day, tmp_path):
    with day.answering(pressing("Save as PDF"), typing(tmp_path / "shift.pdf")):
        day.press("Ctrl+Shift+P")
    pages = len(re.findall(rb"/Type /Page\b", (tmp_path / "shift.pdf").read_bytes()))
    assert pages > len(assess(day.scenario).reports()) // 2 + 1
