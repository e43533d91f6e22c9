"""A hump yard in the window, by mouse and keys."""

import re

import pytest
from PySide6.QtCore import QPoint

from tests.support.hump import rows_of
from tests.support.planner import typing
from yardplanner import load
from yardplanner.gui import document
from yardplanner.planning.assessment import Place
from yardplanner.planning.schema import Lock
from yardplanner.planning.timeline import Mark
from yardplanner.shipped import SAMPLE_DATA


@pytest.fixture
def planner(planner):
    planner.open(SAMPLE_DATA / "hump-small.xlsx")
    assert "Valid plan" in planner.status
    return planner


def bars(planner, label):
    timeline = planner.canvas.view.timeline
    key = next(lane.key for lane in timeline.lanes if lane.label == label)
    return sorted((bar for bar in timeline.bars if bar.lane == key), key=lambda bar: bar.start)


def test_an_inbound_train_is_dragged_in_the_hump_order(planner):
    _, second, third, *_ = bars(planner, "Hump")
    planner.drag(planner.point(second.subject), planner.point(third.subject) + QPoint(12, 0))
    assert planner.scenario.locks == [Lock("follows", second.label, third.label)]
    assert [bar.label for bar in bars(planner, "Hump")[1:3]] == [third.label, second.label]
    assert "Valid plan" in planner.status


def test_a_line_is_dragged_to_a_track_that_is_in_use(planner):
    line = next(
        bar
        for bar in bars(planner, "B02")
        if planner.document.assessment.effect(bar.subject, Place("B01")).word == "in use"
    )
    start = planner.point(line.subject)
    drop = planner.hold(start, planner.lane_point("B01", start.x()))
    assert planner.canvas.picture.lane_notes["B01"][0] == "in use"
    drop()
    assert {
        rows_of(planner.scenario)[lock.subject]["Track"] for lock in planner.scenario.locks
    } == {"B01"}
    assert any(Mark.LOCKED in bar.marks for bar in bars(planner, "B01"))
    assert "Valid plan" in planner.status


def test_a_track_is_reserved_for_a_block(planner):
    block = bars(planner, "B03")[0].label
    planner.right_click(planner.lane_point("B01", 20))
    planner.choose(f"Reserve B01 for {block}")
    assert {bar.label for bar in bars(planner, "B01")} <= {block}
    assert "Valid plan" in planner.status


def test_a_departure_is_held_by_a_drag_and_the_hold_survives_a_solve(planner):
    departure = bars(planner, "Outbound")[3]
    start = planner.point(departure.subject)
    planner.drag(start, start + QPoint(15, 0))
    (lock,) = planner.scenario.locks
    assert (lock.type, lock.subject, lock.value > 0) == ("delay", departure.subject.name, True)
    planner.press("F5")
    planner.wait()
    assert {row["Delay (min)"] for row in planner.scenario.rows("Plan")} == {None, lock.value}


@pytest.mark.parametrize(("column", "text"), [("Train", "Y1"), ("Departure", "10:45")])
def test_a_hold_follows_its_daily_train_to_a_new_name_or_time(planner, column, text):
    departure = bars(planner, "Outbound")[3]
    start = planner.point(departure.subject)
    planner.drag(start, start + QPoint(15, 0))
    row = planner.scenario.tables["Outbound"].row_named[departure.label]
    planner.enter("Outbound", row, column, text)
    (lock,) = planner.scenario.locks
    train = planner.scenario.rows("Outbound")[row]["Train"]
    assert lock.subject == departure.subject.name.replace(departure.label, train)
    assert "Valid plan" in planner.status


def test_the_bound_has_its_unit(planner):
    assert re.search(r"no plan is below [\d.]+ h", planner.status)


def test_a_car_is_found_with_its_way_through_the_yard(planner):
    planner.press("Ctrl+F")
    planner.type("W10100")
    row, picture = rows_of(planner.scenario)["W10100"], planner.canvas.picture
    assert f"with {row['Outbound']}" in planner.window.inspector.card.toPlainText()
    assert picture.outlined in [bar.subject for bar in bars(planner, row["Track"])]
    assert len(picture.selection_links) == 2


def test_the_dwell_tab_has_the_histogram_and_leads_to_a_missed_car(planner):
    panel = planner.tab("Dwell")
    assert sum(panel.bars.opts["height"]) == len(planner.scenario.rows("Cars"))
    planner.click_item(panel.view, panel.model.index(0, 0))
    assert "It missed" in planner.window.inspector.card.toPlainText()


@pytest.mark.parametrize("large", [False, True])
def test_a_typed_arrival_re_times_the_plan_and_is_one_step(planner, monkeypatch, large):
    monkeypatch.setattr(document, "_LARGE", 0 if large else 10**9)
    before = planner.scenario
    planner.enter("Inbound", 2, "Arrival", "23:00")
    assert "Valid plan" in planner.status
    assert rows_of(planner.scenario) != rows_of(before)
    planner.press("Ctrl+Z")
    assert planner.scenario == before


def test_blocks_are_reordered_and_the_export_comes_back(planner, tmp_path):
    first, second, *rest = planner.scenario.rows("Outbound")[0]["Standing order"]
    planner.drag_block(first, second)
    assert planner.scenario.rows("Outbound")[0]["Standing order"] == (second, first, *rest)
    assert "Valid plan" in planner.status
    with planner.answering(typing(tmp_path / "plan.xlsx")):
        planner.press("Ctrl+E")
    planner.wait()
    assert load(tmp_path / "plan.xlsx") == planner.scenario


def test_keys_hold_a_departure_and_change_the_hump_order(planner):
    departure = bars(planner, "Outbound")[3]
    planner.click_bar(departure.subject)
    planner.press("H")
    planner.press("Shift+H")
    assert planner.scenario.locks == [Lock("delay", departure.subject.name, 75)]
    _, second, third, *_ = bars(planner, "Hump")
    planner.click_bar(second.subject)
    planner.press("Ctrl+Right")
    assert [bar.label for bar in bars(planner, "Hump")[1:3]] == [third.label, second.label]
    planner.press("Ctrl+Left")
    assert [bar.label for bar in bars(planner, "Hump")[1:3]] == [second.label, third.label]
    assert "Valid plan" in planner.status
