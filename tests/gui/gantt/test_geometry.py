"""The chart's geometry, with no window."""

from yardplanner.gui.gantt.axis import ticks
from yardplanner.gui.gantt.contents import Contents, stack
from yardplanner.gui.gantt.geometry import Geometry
from yardplanner.planning.clock import DAY
from yardplanner.planning.timeline import Bar, Lane, Timeline
from yardplanner.planning.verdict import Subject


def bar(name, start, end, lane="0"):
    return Bar(Subject("Trains", name), lane, start, end, name)


def geometry(bars, lanes=2, scroll=0):
    rows = (*(Lane(str(i), str(i)) for i in range(lanes)), Lane("hump", "Hump", pinned=True))
    return Geometry(Contents(Timeline(rows, tuple(bars))), (0, 100), (1000, 200), scroll, line=20)


def test_only_bars_that_overlap_are_stacked():
    bars = [bar("a", 0, 10), bar("b", 5, 20), bar("c", 10, 15), bar("d", 20, 30)]
    assert stack(bars) == [(0, 2), (1, 2), (0, 2), (0, 1)]


def test_each_stacked_bar_can_be_hit():
    bars = [bar("a", 0, 50), bar("b", 10, 60), bar("c", 10, 60, "1")]
    view = geometry(bars)
    assert [view.bar_at(300, view.bar_box(i).middle) for i in range(3)] == bars
    assert view.bar_at(800, view.bar_box(0).middle) is None


def test_pinned_lanes_stay_while_the_others_scroll():
    top, bottom = geometry([], lanes=30), geometry([], lanes=30, scroll=10_000)
    assert (top.lane_at(1).key, bottom.lane_at(bottom.fold - 1).key) == ("0", "29")
    assert top.lane_at(199).key == bottom.lane_at(199).key == "hump"


def test_the_axis_has_real_dates_and_no_more_ticks_than_fit():
    monday = 20878 * DAY
    assert [tick.label for tick in ticks(monday, monday + DAY, 400, 90)] == [
        "Mon 1 Mar", "00:00", "06:00", "12:00", "18:00"
    ]  # fmt: skip
    assert len(ticks(monday, monday + 36500 * DAY, 1000, 50)) < 20


def test_an_axis_of_slots_has_their_names():
    assert [tick.label for tick in ticks(0, 3, 600, 50, ("1", "2", "3"))] == ["1", "2", "3"]
