"""The public API, and what each process loads."""

import subprocess
import sys

import yardplanner
from tests.support.workbooks import SMALL

SOLVE = "import yardplanner as y; status = y.solve(y.load(sys.argv[1])).status"


def printed(*statements):
    command = [sys.executable, "-c", "; ".join(["import sys", *statements]), SMALL]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def test_the_public_names():
    verbs = {"load", "solve", "check", "export"}
    nouns = {"Scenario", "Result", "InputError", "SolverError", "__version__"}
    assert set(yardplanner.__all__) == verbs | nouns


def test_solving_works_in_a_process_that_has_loaded_qt():
    assert printed("import PySide6.QtWidgets", SOLVE, "print(status)") == "optimal"


def test_the_window_never_loads_pyomo():
    assert printed("import yardplanner.gui.application", "print('pyomo' in sys.modules)") == "False"


def test_a_solve_never_loads_qt():
    assert printed(SOLVE, "print('PySide6' in sys.modules)") == "False"
