"""A depot in the window, through mouse and keys."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.files.test_robust_rail import location, scenario, write
from tests.support.depot import KIND, plan_of, yard
from tests.support.planner import LEFT, NONE, typing
from yardplanner.planning.verdict import Subject

TRAINS = (
    {"a": (0, "A"), "b": (60, "A"), "c": (90, "B")},
    {"x": (200, "A"), "y": (300, "A"), "z": (400, "B")},
)
PLAN = ["a y A S1 LL", "b x A S1 LL", "c z B S2 LL"]
B = Subject("Plan", "b:1")


@pytest.fixture
def depot(planner, tmp_path):
    planner.open(yard(*TRAINS, [(200, "both"), (200, "left")], PLAN), tmp_path / "d.yardplan")
    return planner


def unit_point(surface, name):
    return surface.point_of(Subject("Departing units" if name > "w" else "Arriving units", name))


def test_dragging_a_block_shows_each_track_and_locks_the_drop(depot):
    start = depot.point(Subject("Plan", "c:1"))
    drop = depot.hold(start, depot.lane_point("S1", start.x()))
    assert depot.canvas.picture.lane_notes["S1"][0] == "+0"
    drop()
    assert plan_of(depot.scenario)[2] == "c z B S1 RL"
    assert [lock.type for lock in depot.scenario.locks] == ["track"]


def test_flipping_a_side_makes_a_named_crossing_and_a_solve_plans_around_it(depot):
    box = depot.canvas.view.box_of(B)
    QTest.mouseDClick(depot.surface, LEFT, NONE, depot.canvas.from_lanes(box.right - 5, box.middle))
    assert plan_of(depot.scenario)[1] == "b x A S1 LR"
    assert depot.tab("Conflicts").model.entries[0].text.startswith("a is in the way of b on S1")
    assert [link.label for link in depot.canvas.view.contents.links] == ["a blocks b"]
    assert not depot.canvas.grab().isNull()
    depot.press("F5")
    depot.wait()
    assert "Optimal" in depot.status
    assert plan_of(depot.scenario)[1].endswith("R")


def test_keys_and_buttons_flip_sides_too(depot):
    depot.click_bar(B)
    depot.press("I")
    depot.click("Flip side out")
    assert (plan_of(depot.scenario)[1], len(depot.scenario.locks)) == ("b x A S1 RR", 2)


def test_match_review_re_pair_and_park(depot):
    depot.document.perform(
        next(e for e in depot.document.assessment.edits(None) if "off their" in e.label)
    )
    depot.click("Match only")
    depot.wait()
    surface = depot.window.pairings.surface
    assert (surface.isVisible(), "3 unplaced" in depot.status) == (True, True)
    drop = depot.hold(unit_point(surface, "a:1"), unit_point(surface, "x:1"), surface.viewport())
    assert surface.drag.faded == {Subject("Departing units", "z:1")}
    assert surface.drag.edit.label == "Let a leave in x"
    assert not surface.grab().isNull()
    drop()
    depot.click("Park only")
    depot.wait()
    assert [row[:7] for row in plan_of(depot.scenario)] == ["a x A S", "b y A S", "c z B S"]
    assert (depot.window.chart.isVisible(), len(depot.scenario.locks)) == (True, 1)


def test_a_line_can_be_dragged_and_a_drop_on_other_types_does_nothing(depot):
    depot.press("Ctrl+3")
    surface = depot.window.pairings.surface
    on_line = QPoint(*map(round, surface.view.lines[0].points[4]))
    depot.drag(on_line, unit_point(surface, "z:1"), surface.viewport())
    assert plan_of(depot.scenario) == PLAN
    depot.drag(on_line, unit_point(surface, "x:1"), surface.viewport())
    assert [row[:3] for row in plan_of(depot.scenario)] == ["a x", "b y", "c z"]
    depot.press("Ctrl+Z")
    assert (plan_of(depot.scenario), depot.scenario.locks) == (PLAN, [])


def test_pairing_by_keyboard(depot):
    for keys in ("Ctrl+3", "Down", "Down", "M"):
        depot.press(keys)
    depot.choose("Let b leave in y")
    assert plan_of(depot.scenario)[1].startswith("b y")
    depot.press("P")
    assert depot.scenario.locks == []
    assert depot.window.statusBar().currentMessage() == 'Released the lock "b leaves in y".'


def test_the_filter_and_the_scrolling_of_a_long_list(planner, tmp_path):
    planner.open(KIND.generate(40, 1), tmp_path / "d.yardplan", wait=False)
    planner.wait(lambda: planner.scenario.has_plan)
    planner.press("Shift+F5")
    planner.wait()
    overflow = planner.canvas.view.overflow
    planner.press("Ctrl+9")
    assert planner.canvas.view.overflow < overflow / 4
    planner.click("Pairings")
    panel = planner.window.pairings
    surface, shown = panel.surface, len(panel.surface.view.trains)
    start = surface.point_of(next(iter(surface.view.units)))
    drop = planner.hold(start, QPoint(400, surface.viewport().height() - 2), surface.viewport())
    planner.wait(lambda: surface.verticalScrollBar().value() > 50)
    planner.press("Esc")
    drop()
    QTest.keyClicks(panel.only, "IC-3")
    assert 0 < len(surface.view.trains) < shown
    assert planner.scenario.locks == []


def test_a_row_of_the_plan_selects_its_block_and_the_tables_are_live(depot):
    depot.click_cell("Plan", 1, "Units")
    assert depot.document.selection == B
    depot.enter("Departures", 0, "Time", "05:30")
    assert [v["rule"] for v in depot.document.result.violations] == ["crossing"]


def test_the_window_asks_for_a_robust_rail_location_that_is_elsewhere(planner, tmp_path):
    site = write(tmp_path / "sites", site=location()) / "site.json"
    with planner.answering(typing(site)):
        planner.window.files.open_path(write(tmp_path / "days", day=scenario()) / "day.json")
    planner.wait(lambda: planner.scenario.has_plan)
    assert any("routing" in entry.text for entry in planner.tab("Conflicts").model.entries)
