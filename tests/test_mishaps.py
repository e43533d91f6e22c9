"""Whatever goes wrong on the command line gives a message, loses nothing and leaves nothing."""

import json
import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.support.processes import cbc_of, eventually, has_ended
from tests.support.workbooks import SMALL
from yardplanner import _api, load
from yardplanner.cli import main

STUBBORN = (
    "import sys, yardplanner.cli, yardplanner.yards;"
    "yardplanner.yards.KINDS['marshalling'].solver = 'tests.support.stubborn';"
    "sys.exit(yardplanner.cli.main())"
)


@pytest.fixture
def solving(tmp_path):
    (folder := tmp_path / "temporary").mkdir()
    arguments = ["solve", SMALL, "--json", "-o", tmp_path / "plan.yardplan"]
    with psutil.Popen(
        [sys.executable, "-c", STUBBORN, *arguments],
        cwd=Path(__file__).parents[1],
        env=os.environ | dict.fromkeys(("TMPDIR", "TEMP"), str(folder)),
        stdout=subprocess.PIPE,
    ) as process:
        yield process, eventually(lambda: cbc_of(process))
    assert eventually(lambda: not any(folder.iterdir()))


def test_a_killed_program_takes_its_cbc_and_its_folders_with_it(solving):
    process, cbc = solving
    process.kill()
    assert eventually(lambda: has_ended(cbc))


def test_a_killed_cbc_leaves_the_best_plan_so_far(solving, tmp_path):
    process, cbc = solving
    cbc.kill()
    result = json.loads(process.communicate()[0])
    assert (result["status"], load(tmp_path / "plan.yardplan").has_plan) == ("feasible", True)
    assert "CBC ended without an answer" in result["warnings"][0]


def test_a_plan_for_a_file_open_in_excel_goes_beside_it(tmp_path, monkeypatch, capsys):
    def held_by_excel(path, target, replace=Path.replace):
        if target.name == "busy.xlsx":
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    (tmp_path / "busy.xlsx").write_text("old")
    monkeypatch.setattr(Path, "replace", held_by_excel)
    assert main(["solve", str(SMALL), "-o", str(tmp_path / "busy.xlsx")]) == 2
    assert "The plan is in busy (new 1).xlsx" in capsys.readouterr().err
    assert load(tmp_path / "busy (new 1).xlsx").has_plan


def test_an_unexpected_exception_gives_a_message(monkeypatch, capsys):
    monkeypatch.setattr(_api, "check", lambda scenario: 1 / 0)
    assert main(["check", str(SMALL), "--json"]) == 2
    assert "a fault of its own (ZeroDivisionError" in json.loads(capsys.readouterr().out)["error"]


def test_the_next_save_clears_up_after_one_that_was_killed(tmp_path, small):
    (left := tmp_path / ".yard.yardplan.0123abcd.tmp").write_text("half")
    os.utime(left, (0, 0))
    _api.export(small, tmp_path / "yard.yardplan")
    assert [path.name for path in tmp_path.iterdir()] == ["yard.yardplan"]
