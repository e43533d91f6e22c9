"""The table editors."""

from datetime import datetime

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.planner import LEFT, NONE, train
from tests.support.workbooks import changed

SHIFT = Qt.KeyboardModifier.ShiftModifier


def heading(view, column):
    return QPoint(view.horizontalHeader().sectionViewportPosition(column) + 15, 8)


def test_a_faulty_file_opens_with_its_cells_marked_and_is_mended_there(planner, tmp_path):
    planner.open(changed(tmp_path, Cars_E3="five", Tracks_C2="formaton"))
    assert "2 faults" in planner.status
    assert not planner.window.commands.solve.isEnabled()
    conflicts = planner.tab("Conflicts (2)")
    planner.click_item(conflicts.view, conflicts.model.index(1, 1))
    cell = planner.window.tabs.currentWidget().editor.view.currentIndex()
    assert cell.data() == "five"
    assert "is not a number" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert cell.data(Qt.ItemDataRole.DecorationRole) is not None
    planner.type("5")
    planner.press("Return")
    planner.click_cell("Tracks (1)", 0, "Use")
    planner.press("F2")
    planner.press("Down")
    planner.press("F5")
    planner.wait()
    assert "Optimal" in planner.status


def test_a_misspelt_heading_is_mended_from_its_menu(planner, small, tmp_path):
    planner.open(changed(tmp_path, Outbound_C1="Standing ordr"))
    view = planner.tab("Outbound (1)").view
    planner.right_click(heading(view, 3), view.horizontalHeader().viewport())
    planner.choose('Use this column as "Standing order"')
    assert planner.scenario == small


def test_renaming_a_train_renames_its_uses_in_one_step(planned):
    before = planned.scenario
    planned.enter("Outbound", 0, "Train", "Night")
    assert planned.plan["Night"] == "T3"
    assert planned.document.assessment is not None
    planned.press("Ctrl+Z")
    assert planned.scenario == before


def test_a_time_alone_keeps_the_cells_date(planned):
    planned.enter("Outbound", 0, "Departure", "21:15")
    assert planned.scenario.rows("Outbound")[0]["Departure"] == datetime(2027, 4, 5, 21, 15)


def test_rows_from_excel_are_pasted_by_their_headings(planned):
    QApplication.clipboard().setText(
        "use\tTrack\tLength\r\nformation\tT7\t612,5\r\nmixing\tM2\t400\r\n"
    )
    planned.click_cell("Tracks", 7, "Track")
    planned.press("Ctrl+V")
    assert planned.scenario.tables["Tracks"].rows[7:] == (
        ("T7", 612.5, "formation"),
        ("M2", 400, "mixing"),
    )
    assert planned.document.history.count() == 1


def test_a_pasted_column_with_a_heading_of_its_own_is_kept(planned):
    QApplication.clipboard().setText("Track\tLength\tOwner\tRemark\nT1\t500\tus\tworn\n")
    planned.click_cell("Tracks", 0, "Track")
    planned.press("Ctrl+V")
    row = {"Track": "T1", "Length": 500, "Use": "formation", "Owner": "us", "Remark": "worn"}
    assert planned.scenario.rows("Tracks")[0] == row


def test_a_block_of_cells_is_copied_and_one_value_fills_a_selection(planned):
    planned.click_cell("Tracks", 0, "Track")
    planned.click_cell("Tracks", 1, "Length", SHIFT)
    planned.press("Ctrl+C")
    assert QApplication.clipboard().text() == "T1\t402\nT2\t605\n"
    QApplication.clipboard().setText("800\n")
    planned.click_cell("Tracks", 0, "Length")
    planned.click_cell("Tracks", 2, "Length", SHIFT)
    planned.press("Ctrl+V")
    assert planned.scenario.tables["Tracks"].values("Length")[:4] == [800, 800, 800, 743]


def test_an_edit_in_a_sorted_and_filtered_table_reaches_the_row_shown(planned):
    editor = planned.tab("Tracks")
    QTest.keyClicks(editor.filter, "formation")
    for _ in range(2):
        QTest.mouseClick(
            editor.view.horizontalHeader().viewport(), LEFT, NONE, heading(editor.view, 1)
        )
    planned.enter("Tracks", 0, "Length", "750")
    assert editor.view.rows.rowCount() == 7
    assert planned.scenario.tables["Tracks"].rows[3] == ("T4", 750, "formation")


def test_a_row_is_typed_in_and_removed(planned):
    planned.tab("Closures")
    planned.click("Add a row")
    for text in ("T4", "2027-04-05 01:00", "2027-04-05 02:00"):
        planned.type(text)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        planned.press("Tab")
    assert planned.scenario.tables["Closures"].rows == (
        ("T4", datetime(2027, 4, 5, 1), datetime(2027, 4, 5, 2)),
    )
    assert [zone.lane for zone in planned.canvas.view.timeline.zones] == ["T4"]
    planned.click_cell("Closures", 0, "From")
    planned.click("Remove rows")
    assert planned.scenario.rows("Closures") == []


def test_the_selection_is_shared_with_the_chart(planned):
    view = planned.click_cell("Outbound", 3, "Departure")
    assert planned.document.selection == train("6206")
    planned.select("6230")
    assert view.currentIndex().data() == "6230"


def test_the_lock_list_says_each_lock_in_words_and_releases_it(planned):
    planned.select("6200")
    planned.press("L")
    view = planned.click_cell("Locks (1)", 0, "Subject")
    assert view.rows.index(0, 3).data() == "6200 stays on T3"
    planned.click("Release")
    assert planned.scenario.locks == []


def test_an_empty_yard_can_be_pasted_in_and_solved(planner):
    planner.click("Empty yard")
    for sheet, text in (
        ("Tracks", "A\t500\tformation"),
        ("Inbound", "7\t2027-03-01 08:00"),
        ("Outbound", "8\t2027-03-01 12:00"),
        ("Cars", "G\t7\t8\t\t3\t60"),
    ):
        QApplication.clipboard().setText(text)
        planner.tab(sheet).view.setFocus()
        planner.press("Ctrl+V")
    planner.press("F5")
    planner.wait()
    assert planner.plan == {"8": "A"}
    assert planner.scenario.rows("Inbound")[0]["Roll-in"] == datetime(2027, 3, 1, 8, 30)
