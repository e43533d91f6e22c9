"""The manual opens offline, and the tutorial tells the truth."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest

from tests.support.planner import type_into
from yardplanner.gui.help import Manual


def test_the_manual_follows_links_and_finds_words(planner):
    planner.press("F1")
    manual = planner.window.findChild(Manual)
    assert manual.page.toPlainText().startswith("Using the window")
    manual.page.anchorClicked.emit(QUrl("replanning.md#paper"))
    assert manual.page.toPlainText().startswith("Changing a plan")
    assert manual.page.verticalScrollBar().value() > 0
    type_into(manual.search, "LGPL")
    QTest.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.page.textCursor().selectedText() == "LGPL"
    QTest.keyClick(manual, Qt.Key.Key_Escape)


def test_the_tutorials_first_steps(planner):
    planner.click("Small sample")
    planner.wait()
    assert ("Optimal" in planner.status, planner.document.result.objective) == (True, 100)
    assert (len(planner.plan), planner.plan["6214"]) == (16, "T3")
    planner.hold_train("6214", "T2")()
    assert "conflict" in planner.status
    planner.click("Solve")
    planner.wait()
    assert ("Optimal" in planner.status, planner.plan["6214"]) == (True, "T2")
    assert planner.document.review.changes
    planner.select("6214")
    planner.press("L")
    assert planner.scenario.locks == []
