"""The block and standing-order editor."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.support.planner import pressing, typing


@pytest.fixture
def editor(planned):
    planned.select("6200")
    return planned.tab("Blocks")


def order(planned):
    return planned.scenario.rows("Outbound")[0]["Standing order"]


def cars(editor):
    return {block.name: block.cars for block in editor.drawing.consist.blocks}


def from_menu(planned, button, entry):
    planned.click(button)
    planned.choose(entry)


def test_the_train_is_drawn_to_scale(editor):
    plates = [piece for piece in editor.drawing.pieces() if piece.group is None]
    scales = [plate.area.width() / plate.block.length for plate in plates]
    assert scales == pytest.approx([scales[0]] * 3)
    assert (editor.drawing.consist.limit_label, editor.drawing.consist.limit) == ("T3", 732)


def test_blocks_are_reordered_by_dragging_and_by_buttons(planned, editor):
    planned.drag_block("Lyon", "Metz")
    assert order(planned) == ("Dijon", "Metz", "Lyon")
    planned.click("Earlier")
    assert order(planned) == ("Dijon", "Lyon", "Metz")
    QTest.keyClick(editor.ordered, Qt.Key.Key_Space)
    assert order(planned) is None


def test_a_block_is_renamed_and_a_taken_name_is_refused(planned, editor):
    with planned.answering(typing("Nice")):
        planned.click("Rename…")
    with planned.answering(typing("Metz"), pressing("OK")) as said:
        planned.click("Rename…")
    assert order(planned) == ("Nice", "Dijon", "Metz")
    assert "Merge the two" in said[1]


def test_blocks_are_merged(planned, editor):
    before = cars(editor)
    from_menu(planned, "Merge into", "Metz")
    assert cars(editor) == {"Dijon": before["Dijon"], "Metz": before["Metz"] + before["Lyon"]}


def test_some_cars_of_a_group_move_to_another_block(planned, editor):
    before, model = cars(editor), editor.tree.model()
    planned.click_item(editor.tree, model.index(0, 0, model.index(0, 0)))
    with planned.answering(typing(1)):
        from_menu(planned, "Move cars to", "Dijon")
    assert cars(editor) == before | {"Lyon": before["Lyon"] - 1, "Dijon": before["Dijon"] + 1}
