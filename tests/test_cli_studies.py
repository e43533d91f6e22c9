"""The commands for the day's work: explain, sweep, compare, append and print."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.replanning import planned, with_a_clash
from yardplanner import export, load
from yardplanner.cli import main
from yardplanner.planning.editing import type_cells
from yardplanner.yards import KINDS


@pytest.fixture
def run(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return code, json.loads(printed.out) if "--json" in arguments else printed.out + printed.err

    return run


def saved(scenario, folder, name="plan.xlsx"):
    export(scenario, folder / name)
    return folder / name


def test_explain_names_the_clash_and_its_remedies(run, tmp_path):
    run("solve", saved(with_a_clash("marshalling"), tmp_path), "-o", tmp_path / "out.xlsx")
    code, said = run("explain", tmp_path / "out.xlsx", "--json")
    assert (code, len(said["clashing_locks"])) == (1, 2)
    assert said["problems"][0]["remedies"][0]["remedy"].startswith("Release the lock")
    assert run("explain", saved(planned("marshalling"), tmp_path)) == (
        0,
        "Nothing is unplaced or in conflict.\n",
    )


def test_solve_starts_from_the_workbook_and_lists_its_changes(run, tmp_path):
    row = planned("marshalling").rows("Plan")[4]
    path = saved(
        planned("marshalling").with_lock("not track", row["Train"], row["Track"]), tmp_path
    )
    assert (row["Train"], row["Track"]) in [
        (c["subject"], c["before"]) for c in run("solve", path, "--json")[1]["changes"]
    ]


def test_sweep_gives_a_point_for_each_value_and_names_what_it_cannot_vary(run, tmp_path):
    path = saved(planned("transshipment"), tmp_path)
    points = run("sweep", path, "--vary", "revisit weight", "--values", "0..100/50", "--json")[1][
        "points"
    ]
    assert [p["value"] for p in points] == [0, 50, 100]
    assert points[0]["objective"] < points[2]["objective"]
    code, text = run("sweep", path, "--vary", "Containers.Cuont")
    assert (code, 'Did you mean "Containers.Count"' in text) == (2, True)


def test_variants_are_kept_chosen_and_compared(run, tmp_path):
    project = tmp_path / "yard.yardplan"
    run(
        "solve",
        saved(planned("transshipment"), tmp_path),
        "--set",
        "Revisit weight=0",
        "--keep-as",
        "Free",
        "-o",
        project,
    )
    compared = run("compare", project, "--json")[1]
    assert compared["Free"]["objective"] < compared["yard"]["objective"]
    assert (
        run("check", project, "--variant", "Free", "--json")[1]["objective"]
        == compared["Free"]["objective"]
    )
    assert (
        run("check", project, "--variant", "Dear")[0],
        "Total cost" in run("compare", project)[1],
    ) == (2, True)


def test_append_writes_the_longer_scenario(run, tmp_path):
    path = saved(planned("transshipment"), tmp_path)
    more = saved(
        planned("transshipment").with_setting("Start", "2027-04-06 06:00"), tmp_path, "more.xlsx"
    )
    assert run("append", path, more, "-o", tmp_path / "both.xlsx")[0] == 0
    assert (
        min(row["Earliest slot"] for row in load(tmp_path / "both.xlsx").rows("Trains")[14:]) == 13
    )


@pytest.mark.parametrize("kind", KINDS)
def test_print_needs_no_screen(kind, tmp_path):
    command = [
        sys.executable,
        "-m",
        "yardplanner",
        "print",
        saved(planned(kind), tmp_path, "p.yardplan"),
        "-o",
        tmp_path / "p.pdf",
    ]
    subprocess.run(command, check=True)
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "p.pdf").read_bytes())) >= 3


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>"])
def test_a_name_stays_text_on_paper(tmp_path, solved, name):
    export(type_cells(solved, "Outbound", {(0, "Train"): name}), path := tmp_path / "p.yardplan")
    subprocess.run(
        [sys.executable, "-m", "yardplanner", "print", path, "-o", tmp_path / "p.pdf"], check=True
    )
    assert subprocess.check_output(["pdftotext", tmp_path / "p.pdf", "-"]).decode().count(name) > 2
