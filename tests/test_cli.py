"""The command line, which is a contract."""

import json
import subprocess
import sys

import pytest

from tests.support.marshalling import with_plan
from tests.support.workbooks import SMALL, changed
from yardplanner import export, load
from yardplanner.cli import main

KEYS = {"kind", "status", "objective", "bound", "seconds", "figures", "violations", "unplaced"}


@pytest.fixture
def run(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_json_is_one_object_and_progress_goes_to_standard_error(tmp_path, solver):
    command = [sys.executable, "-m", "yardplanner", "solve", SMALL, "--json", "--solver", solver]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["objective"], result["bound"]) == (
        0,
        "optimal",
        100,
        100,
    )
    assert result.keys() >= KEYS
    assert "Best so far" in done.stderr


def test_check_replays_what_solve_wrote_and_never_says_optimal(tmp_path, run):
    assert run("solve", SMALL, "-o", tmp_path / "plan.xlsx")[0] == 0
    code, out, _ = run("check", tmp_path / "plan.xlsx", "--json")
    result = json.loads(out)
    assert (code, result["status"], result["objective"], result["bound"]) == (
        0,
        "feasible",
        100,
        None,
    )


def test_an_incomplete_plan_exits_1_and_is_still_written(tmp_path, run):
    code, out, _ = run(
        "solve", SMALL, "--set", "Set-up time (min)=400", "-o", tmp_path / "plan.xlsx"
    )
    assert code == 1
    assert "The plan is incomplete." in out
    assert "must be complete by" in out
    assert load(tmp_path / "plan.xlsx").setting("Set-up time (min)") == 400


def test_a_broken_rule_exits_1_with_its_subject_and_reason(tmp_path, run, solved):
    export(with_plan(solved, {"6200": "M1"}), tmp_path / "plan.xlsx")
    code, out, _ = run("check", tmp_path / "plan.xlsx", "--json")
    result = json.loads(out)
    assert (code, result["status"], result["violations"][0]["subject"]) == (1, "invalid", "6200")


def test_bad_input_exits_2_with_every_fault_and_writes_nothing(tmp_path, run):
    path = changed(tmp_path, Cars_E3="five", Tracks_B2=-1)
    code, out, err = run("solve", path, "--json", "-o", tmp_path / "plan.xlsx")
    assert code == 2
    assert [(f["sheet"], f["cell"], f["value"]) for f in json.loads(out)["faults"]] == [
        ("Tracks", "B2", "-1"),
        ("Cars", "E3", "five"),
    ]
    assert 'Cars!E3 (Cars): "five" is not a number.' in err
    assert not (tmp_path / "plan.xlsx").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "Colour=red"], "is not a setting"),
        (["-o", "plan.csv"], "End the name in .xlsx"),
        (["-o", "nowhere/plan.xlsx"], "there is no folder"),
    ],
)
def test_a_bad_option_exits_2_before_the_solve(run, arguments, words):
    code, _, err = run("solve", SMALL, *arguments)
    assert code == 2
    assert words in err
    assert "Best so far" not in err


@pytest.mark.parametrize(
    "arguments",
    [["solve", SMALL, "--time-limit", "nan"], ["sample", "harbour", "x.xlsx"], ["solve"]],
)
def test_wrong_usage_exits_2(run, arguments):
    with pytest.raises(SystemExit, match="2"):
        run(*arguments)


def test_a_cbc_that_is_not_there_is_named(run, monkeypatch):
    monkeypatch.setenv("YARDPLANNER_CBC", "no-such-cbc")
    code, _, err = run("solve", SMALL)
    assert code == 2
    assert 'YARDPLANNER_CBC names "no-such-cbc"' in err


def test_sample_and_template_write_workbooks_that_open(tmp_path, run):
    assert run("sample", "marshalling", tmp_path / "a.xlsx", "--size", 9, "--seed", 0)[0] == 0
    assert run("template", "marshalling", tmp_path / "b.xlsx")[0] == 0
    assert [len(load(tmp_path / name).rows("Outbound")) for name in ("a.xlsx", "b.xlsx")] == [9, 0]


def test_a_template_never_costs_the_workbook_of_that_name(tmp_path, run, small):
    export(small, tmp_path / "mine.xlsx")
    run("template", "marshalling", tmp_path / "mine.xlsx")
    assert load(tmp_path / "mine (old 1).xlsx") == small


def test_version_names_the_solvers_found(run):
    code, out, _ = run("--version")
    assert code == 0
    assert [line.split()[0] for line in out.splitlines()] == ["Yard", "CBC", "HiGHS"]
    assert "not found" not in out


def test_a_reader_that_stops_early_gets_no_traceback():
    command = [sys.executable, "-m", "yardplanner", "check", SMALL]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        assert child.stderr.read() == b""
