"""Opening a planner's own files, through the import assistant."""

from datetime import datetime

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from tests.support.habits import as_csv_files, as_workbook, sheets_of
from tests.support.planner import LEFT, NONE, pressing, type_into, typing
from tests.support.workbooks import own_layout
from yardplanner import load


@pytest.fixture
def real(cases):
    return cases.parent / "real"


def drop(planner, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    for event in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            planner.window, event(QPointF(200, 200), Qt.DropAction.CopyAction, data, LEFT, NONE)
        )


def field(assistant, name):
    QApplication.processEvents()
    return next(
        w for w in assistant.findChildren(QWidget) if w.accessibleName() == name and w.isVisible()
    )


def pick(assistant, name, text):
    box = field(assistant, name)
    QTest.keyClick(box, Qt.Key.Key_Space)
    QTest.keyClick(box.view(), Qt.Key.Key_Home)
    for _ in range(box.findText(text, Qt.MatchFlag.MatchStartsWith)):
        QTest.keyClick(box.view(), Qt.Key.Key_Down)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    QApplication.processEvents()


def fill(assistant, name, text):
    field(assistant, name).selectAll()
    type_into(field(assistant, name), text)


def page(assistant, name):
    (item,) = assistant.sheets.findItems(name, Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(
        assistant.sheets.viewport(), LEFT, NONE, assistant.sheets.visualItemRect(item).center()
    )


def shown(view, column):
    return [view.topLevelItem(row).text(column) for row in range(view.topLevelItemCount())]


def imported(planner, paths, work):
    def answer(assistant):
        try:
            work(assistant)
        finally:
            pressing("Import")(assistant)

    planner.window.preferences.set("time_limit", 5)
    with planner.answering(answer):
        drop(planner, *paths)
    planner.wait()
    return planner.scenario


@pytest.mark.parametrize("kind", ["Marshalling", "Re-shunting"])
@pytest.mark.parametrize(
    ("file", "counts"),
    [("instance_WPY_realiste_jalon1", [111, 106, 338]), ("mini_instance", [3, 3, 7])],
)
def test_the_woippy_files_open_and_solve(planner, real, kind, file, counts):
    scenario = imported(
        planner, [real / "woippy" / f"{file}.xlsx"], lambda a: pick(a, "Kind of yard", kind)
    )
    assert planner.document.kind.title.startswith(kind)
    assert [len(scenario.rows(name)) for name in ("Inbound", "Outbound", "Cars")] == counts
    assert planner.document.result.status in ("optimal", "feasible")


def test_the_th_outbound_plan_gives_daily_trains_and_reports_two_rows(planner, real):
    reasons = []
    path = real / "th_yard" / "TH-Outbound-Train-Plan-2025.xlsx"
    scenario = imported(planner, [path], lambda a: reasons.extend(shown(a.preview.left_out, 1)))
    trains = scenario.rows("Outbound")
    assert (scenario.kind, len(trains)) == ("hump", 24)
    assert all(
        train["Standing order"] and not isinstance(train["Departure"], datetime) for train in trains
    )
    assert ["TBD" in reason for reason in reasons] == [True, True]


def test_corrections_show_at_once_and_next_weeks_file_opens_in_one_step(planner, tmp_path):
    def correct(assistant):
        page(assistant, "Cars")
        pick(assistant, "Column for Group", "(none)")
        assert shown(assistant.preview.read, 0) == ["G1", "G2"]
        fill(assistant, "Default for Cars", "3")
        page(assistant, "Tracks")
        fill(assistant, "Number of formation tracks", "4")
        fill(assistant, "Length of formation tracks", "far")
        planner.wait(lambda: '"far" is not a number' in assistant.problem.text())
        fill(assistant, "Length of formation tracks", "600")

    scenario = imported(planner, [as_workbook(own_layout(), tmp_path)], correct)
    assert [(row["Cars"], row["Length"]) for row in scenario.rows("Cars")] == [(3, 51)] * 2
    assert scenario.tables["Tracks"].values("Length").count(600) == 4
    planner.document.history.setClean()
    planner.open(as_workbook(own_layout(22), tmp_path))
    assert planner.scenario.rows("Inbound")[0]["Arrival"] == datetime(2027, 3, 22, 6)
    assert planner.scenario.tables["Tracks"] == scenario.tables["Tracks"]
    assert "1 row cannot be used" in planner.window.banner.label.text()


def test_a_saved_profile_reads_the_same(planner, tmp_path):
    path = as_workbook(own_layout(), tmp_path)

    def save(dialog):
        assistant = dialog.parent()
        typing(tmp_path / "ours")(dialog)
        QTimer.singleShot(50, lambda: pressing("Import")(assistant))

    with planner.answering(typing(path), pressing("Save profile"), save):
        planner.press("Ctrl+I")
    planner.wait()
    saved = load(path, profile=tmp_path / "ours.yardprofile")
    assert saved.tables["Cars"] == planner.scenario.tables["Cars"]


def test_dates_that_could_go_either_way_are_asked_about(planner, tmp_path):
    sheets = {
        name: [[c.replace(".", "/") if isinstance(c, str) else c for c in row] for row in rows[:2]]
        for name, rows in own_layout(10).items()
    }

    def answer(assistant):
        assert "day first or month first" in assistant.problem.text()
        pressing("Month first")(assistant)

    assert (
        imported(planner, [as_workbook(sheets, tmp_path)], answer)
        .rows("Inbound")[0]["Arrival"]
        .month
        == 10
    )


def test_several_csv_files_are_dropped_and_a_question_is_asked(planner, small, tmp_path):
    sheets = sheets_of(small)
    del sheets["Settings"]
    sheets["Tracks"][0][1] = "Length (ft)"
    with planner.answering(pressing("Feet")) as asked:
        drop(planner, *as_csv_files(sheets, tmp_path).glob("*.csv"))
    planner.wait()
    assert "has no unit" in asked[0]
    assert planner.scenario.length_unit == "ft"
