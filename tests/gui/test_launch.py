"""Starting the program as a planner does."""

import os
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support.workbooks import SMALL
from yardplanner.cli import main
from yardplanner.gui import system_libraries

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux can lack Qt's libraries"
)


def test_missing_libraries_give_the_exact_install_line(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(
        system_libraries, "_loads", lambda name: "cursor" not in name and "EGL" not in name
    )
    monkeypatch.setattr(shutil, "which", lambda tool: tool == "apt-get")
    assert main([]) == 2
    assert "sudo apt-get install -y libegl1 libxcb-cursor0\n" in capsys.readouterr().err


def test_with_no_screen_it_says_so(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setattr(system_libraries, "_loads", lambda name: True)
    assert main([]) == 2
    assert "no screen" in capsys.readouterr().err


@pytest.fixture
def screen():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")) or system_libraries.missing_libraries(
        True
    ):
        pytest.skip("needs Xvfb, xdotool and Qt's X11 libraries")
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"],
        stdout=subprocess.PIPE,
        text=True,
    ) as xvfb:
        yield f":{xvfb.stdout.readline().strip()}"
        xvfb.terminate()


def test_the_window_opens_on_a_real_x_server_and_plans_its_file(screen, tmp_path):
    """Offscreen tests would not notice if Qt's X11 plug-in could not load."""
    env = os.environ | {
        "DISPLAY": screen,
        "QT_QPA_PLATFORM": "xcb",
        "XDG_CONFIG_HOME": str(tmp_path),
    }
    with subprocess.Popen(
        [sys.executable, "-m", "yardplanner", SMALL], env=env, stderr=subprocess.PIPE, text=True
    ) as program:
        try:
            # The star comes with the first change, which is the solver's plan.
            search = ["xdotool", "search", "--sync", "--name", r"marshalling-small\.xlsx\*"]
            subprocess.run(search, env=env, check=True, timeout=60, capture_output=True)
            children = psutil.Process(program.pid).children(recursive=True)
        finally:
            program.send_signal(signal.SIGTERM)
        assert "Traceback" not in program.communicate(timeout=30)[1]
    assert children
    assert not any(child.is_running() for child in children)
