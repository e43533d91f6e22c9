"""What must work alike in every kind: the layout, the keyboard, and a word when nothing happens."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView, QWidget

from tests.support.replanning import planned
from yardplanner.planning.editing import type_cells
from yardplanner.yards import KINDS


@pytest.fixture(params=KINDS)
def day(request, planner, tmp_path):
    """Opened after another kind's file, as in a day's work."""
    other = "depot" if request.param == "marshalling" else "marshalling"
    planner.open(planned(other), tmp_path / "first.yardplan")
    planner.open(planned(request.param), tmp_path / "day.yardplan")
    return planner


def lockable(planner):
    assessment = planner.document.assessment
    bars = (bar.subject for bar in reversed(assessment.timeline.bars))
    return next(s for s in bars if any(edit.shortcut == "L" for edit in assessment.edits(s)))


def shown_tabs(tabs):
    return [index for index in range(tabs.count()) if tabs.isTabVisible(index)]


def test_every_tab_and_the_find_box_can_be_seen(day):
    tabs = day.window.tabs
    QApplication.processEvents()
    assert all(tabs.tabBar().tabRect(index).width() > 30 for index in shown_tabs(tabs))
    assert day.window.commands.find.isVisible()


def test_the_tab_key_reaches_every_control_and_comes_back(day):
    tabs = day.window.tabs
    for index in shown_tabs(tabs):
        tabs.setCurrentIndex(index)
        page = tabs.currentWidget()
        if page.findChild(QTableView):
            continue
        tabs.tabBar().setFocus()
        visited = []
        while len(visited) < 60 and tabs.tabBar() not in visited:
            day.press("Tab")
            visited.append(QApplication.focusWidget())
        wanted = [
            widget
            for widget in page.findChildren(QWidget)
            if widget.isVisible()
            and widget.isEnabled()
            and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not widget.focusProxy()
        ]
        assert {tabs.tabBar(), day.canvas, *wanted} - set(visited) == set(), tabs.tabText(index)


def test_f6_leads_out_of_a_table_and_round_the_panes(day):
    day.document.select(lockable(day))
    day.tab("Tracks")
    day.press("Ctrl+2")
    assert isinstance(QApplication.focusWidget(), QAbstractItemView)
    day.press("F6")
    assert day.canvas.hasFocus()
    day.press("F6")
    assert day.window.inspector.isAncestorOf(QApplication.focusWidget())
    day.press("F6")
    assert day.window.tabs.tabBar().hasFocus()


def test_the_key_that_locks_also_unlocks(day):
    day.document.select(lockable(day))
    locks = day.scenario.locks
    day.press("Ctrl+1")
    day.press("L")
    assert day.scenario.locks != locks
    day.press("L")
    assert day.scenario.locks == locks


def test_a_key_that_can_do_nothing_says_why(day):
    day.press("Ctrl+1")
    day.press("Ctrl+Down")
    assert "Select a bar first" in day.window.statusBar().currentMessage()
    broken = type_cells(day.scenario, "Tracks", {(0, "Track"): None})
    day.document.change("Break it", broken)
    day.tab("Yard")
    assert day.window.tabs.moment.drawing.tracks == []
    day.press("F5")
    assert "Mend the faults" in day.window.statusBar().currentMessage()
    assert day.window.tabs.currentWidget() is day.window.tabs.conflicts


def test_the_chart_gets_its_height_back_from_the_yard_tab(day):
    height = day.canvas.height()
    day.tab("Yard")
    least = day.canvas.height()
    day.tab("Locks")
    assert least < day.canvas.height() <= height
    assert day.window.tabs.height() >= 185
    day.tab("Conflicts")
    assert day.canvas.height() == height


def test_a_time_of_day_is_not_marked_as_faulty_while_it_is_typed(planner, tmp_path):
    planner.open(planned("marshalling"), tmp_path / "day.yardplan")
    planner.click_cell("Outbound", 0, "Departure")
    planner.type("21:06")
    assert QApplication.focusWidget().property("faulty") is False
    planner.type("7")
    assert QApplication.focusWidget().property("faulty") is True
    planner.press("Esc")


def test_on_a_small_screen_conflicts_get_room_once_one_is_chosen(planner, tmp_path):
    if planner.window.screen().availableSize().height() >= 850:
        pytest.skip("the screen is large")
    planner.open(planned("depot"), tmp_path / "first.yardplan")
    tabs, height = planner.window.tabs, planner.window.tabs.height()
    planner.click_item(tabs.conflicts.view, tabs.conflicts.model.index(0, 0))
    assert height < tabs.height() == 185
    planner.open(planned("depot"), tmp_path / "second.yardplan")
    assert tabs.height() == height
