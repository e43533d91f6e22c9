"""The chart under mouse and keys."""

from datetime import timedelta

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QTextDocument
from PySide6.QtWidgets import QApplication

from tests.support.marshalling import yard
from tests.support.planner import LEFT, train
from yardplanner import solve
from yardplanner.planning.editing import type_cells
from yardplanner.planning.schema import Lock
from yardplanner.planning.timeline import Mark, Shape

TRAINS = {
    "X": (300, "", [(10, "", 20, 400)]),
    "Y": (900, "", [(200, "", 3, 350)]),
    "Z": (880, "", [(100, "")]),
}
YARD = yard(
    TRAINS, [500, 500, 500, 300, 500], pull_backs=[400], plan={"X": "R1", "Y": "R2", "Z": "R3"}
)


@pytest.fixture
def planner(planner, tmp_path):
    planner.open(YARD, tmp_path / "yard.yardplan")
    return planner


def bar(planner, name):
    return next(bar for bar in planner.canvas.view.timeline.bars if bar.subject == train(name))


def test_a_drag_tints_each_row_with_its_effect_and_changes_nothing_until_the_drop(planner):
    row = planner.lane_point("R5", planner.surface.width() - 30)
    plain = planner.surface.grab().toImage().pixel(row)
    drop = planner.hold_train("Y", "R1")
    notes = {lane: text for lane, (text, _) in planner.canvas.picture.lane_notes.items()}
    assert notes == {"R1": "+3", "R3": "taken", "R4": "too short", "R5": "+0"}
    assert planner.surface.grab().toImage().pixel(row) != plain
    assert planner.scenario == YARD
    drop()
    assert (planner.plan["Y"], planner.scenario.locks) == ("R1", [Lock("track", "Y", "R1")])
    assert Mark.LOCKED in bar(planner, "Y").marks
    assert "(+3)" in planner.window.strip.figures[0].text()
    planner.press("Ctrl+Z")
    assert planner.scenario == YARD


def test_escape_and_a_drop_at_home_change_nothing(planner):
    drop = planner.hold_train("Y", "R1")
    planner.press("Esc")
    drop()
    start = planner.point(train("Y"))
    planner.drag(start, start + QPoint(60, 0))
    assert planner.document.history.count() == 0


def test_a_drop_against_a_rule_is_kept_and_listed_and_the_list_leads_to_it(planner):
    planner.hold_train("Y", "R4")()
    assert Mark.CONFLICT in bar(planner, "Y").marks
    planner.select("X")
    conflicts = planner.tab("Conflicts (1)")
    planner.click_item(conflicts.view, conflicts.model.index(0, 1))
    assert planner.document.selection == train("Y")
    assert "R4 is only 300 m" in planner.window.inspector.card.toPlainText()


def test_a_train_goes_to_the_unplaced_lane_and_back(planner):
    planner.hold_train("Y", "Unplaced")()
    assert (planner.plan["Y"], planner.scenario.locks) == (None, [])
    planner.hold_train("Y", "R5")()
    assert planner.plan["Y"] == "R5"


def test_shift_and_drag_pairs_two_trains(planner):
    shift, start, end = (
        Qt.KeyboardModifier.ShiftModifier,
        planner.point(train("X")),
        planner.point(train("Y")),
    )
    drop = planner.hold(start, start, keys=shift)
    move = QMouseEvent(
        QMouseEvent.Type.MouseMove, QPointF(end), QPointF(end), Qt.MouseButton.NoButton, LEFT, shift
    )
    QApplication.sendEvent(planner.surface, move)
    drop()
    assert planner.scenario.locks == [Lock("follows", "Y", "X")]
    assert [link.marks for link in planner.canvas.view.timeline.links] == [Mark.LOCKED]


def test_a_pull_back_is_dragged_in_time_and_added_by_the_menu(planner):
    pull_back = next(
        bar for bar in planner.canvas.view.timeline.bars if bar.shape is Shape.TRIANGLE
    )
    start = planner.point(pull_back.subject)
    planner.drag(start, start + QPoint(100, 0))
    (row,) = planner.scenario.rows("Pull-backs")
    assert (
        timedelta(minutes=60)
        < row["Time"] - YARD.rows("Pull-backs")[0]["Time"]
        < timedelta(minutes=180)
    )
    planner.right_click(planner.lane_point("Hump", start.x() + 200))
    planner.choose("Add a pull-back")
    assert len(planner.scenario.rows("Pull-backs")) == 2


def test_a_right_click_on_a_tracks_name_freezes_it(planner):
    planner.right_click(planner.lane_point("R2", 20))
    planner.choose("Freeze R2")
    assert planner.scenario.locks == [Lock("freeze", "R2")]
    assert Mark.LOCKED in planner.canvas.view.timeline.lanes[1].marks


def test_the_keyboard_selects_moves_and_locks(planner):
    planner.press("Right")
    planner.press("Down")
    assert planner.document.selection == train("Y")
    planner.press("M")
    planner.press("Return")
    assert planner.plan["Y"] == "R5"
    planner.press("L")
    planner.press("P")
    assert planner.scenario.locks == [Lock("follows", "Y")]
    planner.press("U")
    planner.press("Ctrl+Up")
    assert planner.scenario.locks == [Lock("track", "Y", "R4")]


def test_the_inspector_ranks_the_other_tracks_and_moves_there(planner):
    planner.select("Y")
    others = planner.window.inspector.others
    assert [others.topLevelItem(i).text(0) for i in range(4)] == ["R5", "R1", "R3", "R4"]
    planner.click_item(others, others.model().index(1, 0))
    planner.press("Return")
    assert planner.plan["Y"] == "R1"


def test_the_wheel_zooms_about_the_pointer_a_drag_pans_and_fit_returns(planner):
    point, whole = planner.lane_point("R5", 500), planner.canvas.view
    x = planner.canvas.to_lanes(QPointF(point)).x()
    planner.wheel(point, 480)
    close = planner.canvas.view
    assert close.end - close.start < (whole.end - whole.start) / 2
    assert close.position(x) == pytest.approx(whole.position(x), abs=120)
    planner.drag(point, point - QPoint(100, 0))
    assert planner.canvas.view.x(close.position(x)) == pytest.approx(x - 100, abs=15)
    planner.press("Ctrl+0")
    assert (planner.canvas.view.start, planner.canvas.view.end) == (whole.start, whole.end)


def test_find_brings_a_train_into_view_in_a_full_size_yard(planner, large, tmp_path):
    planner.open(solve(large).scenario, tmp_path / "large.yardplan")
    name = next(name for name, track in planner.plan.items() if track == "T30")
    planner.press("Ctrl+F")
    planner.type(name)
    view = planner.canvas.view
    assert planner.document.selection == train(name)
    assert 0 < view.box_of(train(name)).middle < view.fold


def test_a_name_that_looks_like_markup_stays_text(planner, tmp_path):
    planner.open(
        type_cells(YARD, "Outbound", {(0, "Train"): "<b>x</b>"}), tmp_path / "odd.yardplan"
    )
    planner.select("<b>x</b>")
    point = planner.canvas.to_lanes(QPointF(planner.point(train("<b>x</b>"))))
    tip = QTextDocument()
    tip.setHtml(planner.window.chart.pointer.tooltip_at(point))
    assert "Train <b>x</b>" in tip.toPlainText()
    assert "Train <b>x</b>" in planner.window.inspector.card.toPlainText()


def test_after_edits_the_chart_looks_as_if_painted_afresh(planner):
    planner.hold_train("Y", "R3")()
    planner.hold_train("X", "R5")()
    kept = planner.surface.grab().toImage()
    view = planner.canvas.view
    planner.canvas.zoom(0.5)
    planner.surface.grab()
    planner.canvas.set_view((view.start, view.end))
    QApplication.processEvents()
    planner.wait(lambda: not planner.canvas.catching_up.isActive())
    assert planner.surface.grab().toImage() == kept
