"""A transshipment yard in the window, through mouse and keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.support.planner import pressing
from tests.support.transshipment import plan_of, yard
from yardplanner.planning.verdict import Subject

A, B, C = (Subject("Trains", name) for name in "abc")


@pytest.fixture
def cranes(planner, tmp_path):
    planner.open(yard("abc", "ab4 ca5", plan="a11 b12 c22"), tmp_path / "t.yardplan")
    return planner


def flows(planner):
    return " ".join(
        f"{r['From']}{r['To']}{r['Count']}" for r in planner.scenario.rows("Containers")
    )


def test_a_train_is_dragged_to_a_free_place_or_onto_another_and_stays_there(cranes):
    drop = cranes.hold(cranes.point(B), cranes.lane_point("K1", cranes.point(C).x() - 30))
    assert not cranes.canvas.grab().isNull()
    drop()
    assert plan_of(cranes.scenario) == "a11 b21 c22"
    cranes.drag(cranes.point(C), cranes.point(A))
    assert plan_of(cranes.scenario) == "a22 b21 c11"
    cranes.press("F5")
    cranes.wait()
    assert (plan_of(cranes.scenario), "Optimal" in cranes.status) == ("a12 b21 c11", True)


def test_the_selected_train_shows_its_flows_and_keys_move_it(cranes):
    before = cranes.canvas.grab().toImage()
    cranes.click_bar(A)
    assert [link.label for link in cranes.canvas.picture.selection_links] == ["4", "5"]
    assert cranes.canvas.grab().toImage() != before
    assert [bar.label for bar in cranes.canvas.view.timeline.bars if any(bar.ends)] == ["a"]
    cranes.press("Ctrl+Right")
    cranes.press("Ctrl+Down")
    assert plan_of(cranes.scenario) == "a22 b12 c21"


def test_a_shifted_drag_serves_two_trains_together(cranes):
    cranes.drag(cranes.point(A), cranes.point(C), keys=Qt.KeyboardModifier.ShiftModifier)
    assert [(lock.type, lock.value) for lock in cranes.scenario.locks] == [("with", "c")]


def test_containers_are_typed_pasted_and_copied_as_a_matrix(cranes):
    editor = cranes.tab("Containers")
    editor.view.setFocus()
    QApplication.clipboard().setText("\ta\tc\nb\t1\t2\n")
    cranes.press("Ctrl+V")
    assert flows(cranes) == "ab4 ca5 ba1 bc2"
    cranes.press("Alt+M")
    cranes.wait(editor.matrix.isVisible)
    cranes.click_item(editor.matrix, editor.matrix.cells.index(0, 1))
    cranes.type("7")
    cranes.press("Return")
    cranes.click_item(editor.matrix, editor.matrix.cells.index(1, 0))
    QApplication.clipboard().setText("0\t\t3\n\t6\t\n")
    cranes.press("Ctrl+V")
    assert flows(cranes) == "ab7 bc3 cb6"
    cranes.press("Ctrl+A")
    cranes.press("Ctrl+C")
    assert QApplication.clipboard().text() == "\ta\tb\tc\na\t\t7\t\nb\t\t\t3\nc\t\t6\t\n"


def test_removing_a_train_offers_to_remove_its_containers(cranes):
    cranes.click_cell("Trains", 2, "Train")
    with cranes.answering(pressing("Yes")) as asked:
        cranes.click("Remove rows")
    assert (flows(cranes), cranes.document.review.faults) == ("ab4", ())
    assert "1 row from Containers" in asked[0]


@pytest.mark.parametrize("text", ["\ta\tz\na\t\t9\nz\t4\t\n", "\ty\tz\ny\t\t9\nz\t4\t\n"])
def test_a_matrix_with_unknown_names_is_not_pasted(cranes, text):
    cranes.tab("Containers").view.setFocus()
    QApplication.clipboard().setText(text)
    with cranes.answering(pressing("OK")) as said:
        cranes.press("Ctrl+V")
    assert (flows(cranes), '"z"' in said[0]) == ("ab4 ca5", True)
