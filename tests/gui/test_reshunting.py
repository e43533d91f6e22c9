"""A re-shunting yard in the window, through mouse and keys."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.support.planner import pressing, train
from tests.support.reshunting import plan_of, via_of, yard
from yardplanner.planning.verdict import Subject

TRAINS = {"a": 0, "b": 60}, {"x": 100, "y": 200, "z": 300}, "ax ay az by"
TEMPORARY = Subject("Plan", "T")


@pytest.fixture
def bowl(planner, tmp_path):
    planner.open(
        yard(*TRAINS, 3, plan={"a": 10, "b": 70, "T": (40, 100)}, via={"az": "T"}),
        tmp_path / "r.yardplan",
    )
    return planner


def point(planner, subject, nth=0):
    view = planner.canvas.view
    box = view.bar_box(view.contents.bars_of[subject][nth])
    return planner.canvas.from_lanes(box.left + box.width / 2, box.middle)


def later(planner, start, minutes):
    view = planner.canvas.view
    return start + QPoint(round(view.x(view.start + 60 * minutes)), 0)


def test_dragging_a_roll_in_and_a_pull_locks_their_times(bowl):
    for subject, nth in ((Subject("Inbound", "b"), 0), (TEMPORARY, 1)):
        start = point(bowl, subject, nth)
        drop = bowl.hold(start, later(bowl, start, 15))
        assert not bowl.canvas.grab().isNull()
        drop()
    assert plan_of(bowl.scenario) == {"a": 10, "b": 85, "T": (55, 100)}
    assert [lock.type for lock in bowl.scenario.locks] == ["roll-in", "pulled"]
    bowl.press("Shift+Left")
    bowl.press("Ctrl+Right")
    assert plan_of(bowl.scenario)["T"] == (50, 105)


def test_dragging_an_outbound_train_onto_a_temporary_one_diverts_its_early_groups(bowl):
    bowl.drag(point(bowl, train("y")), point(bowl, TEMPORARY, 1))
    assert via_of(bowl.scenario) == {"az": "T", "ay": "T"}
    bowl.click_cell("Cars", 2, "Group")
    bowl.click("Send direct")
    bowl.press("F5")
    bowl.wait()
    assert (via_of(bowl.scenario), "Optimal" in bowl.status) == ({"ay": "T"}, True)


def test_removing_and_adding_a_temporary_train(bowl):
    bowl.click_bar(TEMPORARY)
    bowl.press("Del")
    assert list(plan_of(bowl.scenario)) == ["a", "b"]
    bowl.right_click(
        bowl.lane_point("Hump", later(bowl, point(bowl, Subject("Inbound", "b")), 80).x())
    )
    bowl.choose("Add a temporary train")
    bowl.drag(point(bowl, train("z")), bowl.point(Subject("Plan", "TMP1")))
    assert (via_of(bowl.scenario), bowl.document.result.status) == ({"az": "TMP1"}, "feasible")


def test_plan_as_asks_checks_the_answers_and_opens_the_other_kind(bowl):
    def answer(dialog):
        field = dialog.fields["Car length"]
        for text in ("long", "20"):
            field.selectAll()
            QTest.keyClicks(field, text)
            pressing("OK")(dialog)
            assert "not a number" in dialog.problem.text()

    bowl.press("Alt+P")
    with bowl.answering(answer):
        bowl.choose("Plan as a marshalling yard")
    bowl.wait()
    assert (bowl.scenario.kind, bowl.scenario.rows("Cars")[0]["Length"]) == ("marshalling", 20)
    assert ("Optimal" in bowl.status, bowl.window.isWindowModified()) == (True, True)


def test_renaming_a_locked_train_releases_nothing(bowl):
    bowl.click_bar(Subject("Inbound", "b"))
    bowl.press("L")
    bowl.enter("Inbound", 1, "Train", "c")
    assert (bowl.scenario.locks[0].subject, bowl.window.statusBar().currentMessage()) == ("c", "")
