"""Opening and saving never lose work."""

from pathlib import Path

import pytest

from tests.support.planner import pressing, typing
from tests.support.workbooks import SMALL
from yardplanner import load
from yardplanner.gui import theme


@pytest.fixture
def edited(planned):
    planned.select("6200")
    planned.press("L")
    return planned


def test_a_sample_opens_from_the_start_page_and_is_planned(planner):
    planner.click("Large sample")
    planner.wait()
    assert "Optimal" in planner.status
    assert len(planner.plan) == 118


def test_closing_asks_and_cancel_keeps_the_window(edited, tmp_path):
    with edited.answering(pressing("Cancel")):
        edited.press("Ctrl+Q")
    assert edited.window.isVisible()
    with edited.answering(pressing("Save")):
        edited.press("Ctrl+Q")
    assert not edited.window.isVisible()
    assert load(tmp_path / "yard.yardplan") == edited.scenario


def test_text_still_being_typed_is_saved_too(planned, tmp_path):
    planned.click_cell("Tracks", 0, "Length")
    planned.type("444")
    planned.press("Ctrl+S")
    assert load(tmp_path / "yard.yardplan").rows("Tracks")[0]["Length"] == 444


def test_opening_another_file_asks_first(edited):
    kept = edited.scenario
    with edited.answering(typing(SMALL), pressing("Cancel")):
        edited.press("Ctrl+O")
    assert edited.scenario is kept


def test_a_file_that_cannot_be_opened_leaves_the_open_one(edited, tmp_path):
    kept = edited.scenario
    (tmp_path / "broken.xlsx").write_text("hello")
    with edited.answering(typing(tmp_path / "broken.xlsx"), pressing("OK")) as said:
        edited.press("Ctrl+O")
    assert "not a workbook" in said[1]
    assert edited.scenario is kept


def test_a_file_open_in_excel_offers_retry_and_another_name(edited, tmp_path, monkeypatch):
    replace = Path.replace

    def held_by_excel(path, target):
        if target.name == "busy.xlsx":
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held_by_excel)
    answers = (
        typing(tmp_path / "busy.xlsx"),
        pressing("Retry"),
        pressing("Save As"),
        typing(tmp_path / "free.xlsx"),
    )
    with edited.answering(*answers) as said:
        edited.press("Ctrl+E")
    edited.wait()
    assert "open in Excel" in said[1]
    assert load(tmp_path / "free.xlsx") == edited.scenario


def test_the_start_page_lists_recent_files_and_writes_a_template(planned, tmp_path):
    planned.press("Ctrl+W")
    with planned.answering(typing(tmp_path / "blank")):
        planned.click("Blank template")
    planned.wait()
    assert load(tmp_path / "blank.xlsx").rows("Tracks") == []
    planned.click("yard.yardplan")
    planned.wait()
    assert len(planned.plan) == 16


def test_the_dark_theme_reaches_the_chart(planned):
    for choice, expected in (("Dark", theme.DARK), ("Light", theme.LIGHT)):
        planned.press("Alt+V")
        planned.choose("Theme")
        planned.choose(choice)
        assert planned.surface.grab().toImage().pixelColor(3, 3).name().upper() == expected.window
