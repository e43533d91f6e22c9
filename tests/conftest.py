"""Fixtures that every test may use."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import yardplanner
from yardplanner.shipped import SAMPLE_DATA

os.environ["QT_QPA_PLATFORM"] = os.environ.get("YARDPLANNER_TEST_SCREEN", "offscreen")
# The tests start hundreds of solver processes, which would each compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def cases():
    folder = Path(__file__).resolve().parents[2] / "shared" / "cases"
    if not folder.is_dir():
        pytest.skip("the reference cases in ../shared are not part of a clone")
    return folder


@pytest.fixture(scope="session")
def small():
    return yardplanner.load(SAMPLE_DATA / "marshalling-small.xlsx")


@pytest.fixture(scope="session")
def large():
    return yardplanner.load(SAMPLE_DATA / "marshalling-large.xlsx")


@pytest.fixture(scope="session")
def solved(small):
    return yardplanner.solve(small).scenario


@pytest.fixture(params=["system cbc", "cbcbox", "highs"])
def solver(request, monkeypatch):
    """Each solver in turn, as the name to pass to `solve`."""
    import cbcbox

    from yardplanner.solving.locate import find_cbc

    monkeypatch.delenv("YARDPLANNER_CBC", raising=False)
    if request.param == "cbcbox":
        monkeypatch.setenv("YARDPLANNER_CBC", cbcbox.cbc_bin_path())
    elif request.param == "system cbc" and find_cbc() == Path(cbcbox.cbc_bin_path()):
        pytest.skip("this machine has no CBC of its own")
    return "highs" if request.param == "highs" else "cbc"
