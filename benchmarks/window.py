"""How soon the window is up, how fast a drag shows, and how long a solve holds it up."""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from yardplanner.gui.application import create_application
from yardplanner.gui.gantt.canvas import Canvas
from yardplanner.gui.preferences import Preferences
from yardplanner.gui.window import MainWindow
from yardplanner.planning.clock import DAY

_SHOWN = "QTest.qWaitForWindowExposed(window); window.repaint(); print(flush=True)"
_BARE_START = f"""
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMainWindow
import pyqtgraph
application = QApplication([])
window = QMainWindow()
window.setCentralWidget(pyqtgraph.GraphicsLayoutWidget())
window.show()
{_SHOWN}
"""
_OUR_START = f"""
import pathlib, sys
import yardplanner.cli
from PySide6.QtTest import QTest
from yardplanner.gui.application import MainWindow, Preferences, create_application
application = create_application()
window = MainWindow(Preferences(pathlib.Path(sys.argv[1])))
window.show()
window.files.open_path(pathlib.Path(sys.argv[2]))
{_SHOWN}
window.shut_down()
"""


def run(workbook: Path, drags: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        preferences = Path(scratch) / "preferences.ini"
        for label, code in (
            ("Start to first paint", _OUR_START),
            ("  baseline: an empty plot", _BARE_START),
        ):
            _report(label, [_start_time(code, preferences, workbook) for _ in range(5)])
        application = create_application()
        window = MainWindow(Preferences(preferences))
        window.resize(1600, 1000)
        window.show()
        window.activateWindow()
        QTest.qWaitForWindowActive(window)
        print(f"({application.platformName()}, 1600 × 1000, {workbook.name})")
        try:
            _open(window, workbook)
            _pan_and_zoom(window)
            _edit(window, drags)
        finally:
            window.shut_down()


def _start_time(code: str, *arguments: Path) -> float:
    began = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-c", code, *arguments], stdout=subprocess.PIPE
    ) as child:
        assert child.stdout is not None
        child.stdout.readline()
        return time.perf_counter() - began


def _open(window: MainWindow, workbook: Path) -> None:
    began = time.perf_counter()
    window.files.open_path(workbook)
    pause, opened = _longest_pause(lambda: window.has_file), time.perf_counter()
    _report("Opening the file", [opened - began])
    _report("  longest pause", [pause])
    pause = _longest_pause(lambda: window.document.scenario.has_plan)
    _report("From then to the first plan", [time.perf_counter() - opened])
    _report(
        "  longest pause in that solve", [max(pause, _longest_pause(partial(_is_idle, window)))]
    )


def _is_idle(window: MainWindow) -> bool:
    return not window.files.background.activities and not window.solver.running


def _pan_and_zoom(window: MainWindow) -> None:
    canvas = window.chart.canvas
    first, last = canvas.view.timeline.extent
    for days in (1, 3, 14, 60):
        length = min(days * DAY, last - first)
        canvas.set_view(((first + last - length) / 2, (first + last + length) / 2))
        _settle()
        pans = [
            _timed(partial(canvas.pan, 8 if i < 20 else -8, 0), settle_first=False)
            for i in range(40)
        ]
        zooms = [
            _timed(partial(canvas.zoom, 0.95 if i < 20 else 1 / 0.95), settle_first=False)
            for i in range(40)
        ]
        _report(f"A frame of panning over {length / DAY:.0f} days", pans)
        _report(f"A frame of zooming at {length / DAY:.0f} days", zooms)
    canvas.fit(canvas.view.timeline.first_view)


def _edit(window: MainWindow, drags: int) -> None:
    idle = partial(_is_idle, window)
    chance, steps, pauses = random.Random(0), [], []
    for _ in range(drags):
        steps.append(_drag(window, chance))
        window.solve()
        pauses.append(_longest_pause(idle))
        while window.document.history.index() > 1:
            window.document.history.undo()
    for label, times in zip(
        (
            "Press on a train",
            "Drag: rows tinted",
            "Drag: next move",
            "Drop: on the chart",
            "Drop: in all panels",
        ),
        zip(*steps, strict=True),
        strict=True,
    ):
        _report(label, list(times))
    _report("  baseline: repainting the window", [_timed(window.update) for _ in range(20)])
    _report("Longest pause: each re-solve", pauses)
    end = time.perf_counter() + 3
    _report("  baseline: idle", [_longest_pause(lambda: time.perf_counter() > end)])


def _drag(window: MainWindow, chance: random.Random) -> list[float]:
    canvas, left = window.chart.canvas, Qt.MouseButton.LeftButton
    view, surface = canvas.view, canvas.viewport()
    lanes = [
        index for index, _, box in view.visible_lanes(pinned=False) if 20 < box.top < view.fold - 40
    ]
    box = view.bar_box(
        chance.choice(
            [i for i in view.bars_in(lanes, 0, view.width) if view.bar_box(i).right < view.width]
        )
    )
    start = canvas.from_lanes(box.right - 3, box.middle)
    others = [view.lane_box(view.timeline.lanes[index].key).middle for index in lanes]
    end = canvas.from_lanes(
        box.right, chance.choice([y for y in others if abs(y - box.middle) > 10])
    )
    keys = Qt.KeyboardModifier.NoModifier
    watch = _PaintWatch(canvas)
    times = [
        _timed(lambda: QTest.mousePress(surface, left, keys, start)),
        _timed(lambda: QTest.mouseMove(surface, end + QPoint(20, 0))),
        _timed(lambda: QTest.mouseMove(surface, end)),
    ]
    surface.installEventFilter(watch)
    began = time.perf_counter()
    whole = _timed(lambda: QTest.mouseRelease(surface, left, keys, end))
    surface.removeEventFilter(watch)
    return [*times, watch.painted[0] - began, whole]


class _PaintWatch(QObject):
    """Notes when the chart has finished painting."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.painted: list[float] = []

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Paint:
            return False
        self._canvas.paintEvent(event)
        self.painted.append(time.perf_counter())
        return True


def _timed(action: Callable[[], None], settle_first: bool = True) -> float:
    """Time an action together with the layout and painting that it causes."""
    if settle_first:
        _settle()
    began = time.perf_counter()
    action()
    _settle()
    return time.perf_counter() - began


def _settle() -> None:
    for _ in range(4):  # A scene's change reaches the screen through a chain of posted events.
        QApplication.processEvents()


def _longest_pause(is_done: Callable[[], bool]) -> float:
    """Return the longest gap between the ticks of a 1 ms timer, until a little after the end."""
    loop, timer, ticks = (
        QEventLoop(),
        QTimer(timerType=Qt.TimerType.PreciseTimer, interval=1),
        [time.perf_counter()],
    )
    after: list[float] = []

    def tick() -> None:
        ticks.append(time.perf_counter())
        if is_done():
            after.append(ticks[-1])
        if len(after) > 10:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in pairwise(ticks))


def _report(label: str, seconds: list[float]) -> None:
    median, worst = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"{label:36} median {median:5.0f} ms   worst {worst:5.0f} ms")
