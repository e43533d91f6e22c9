"""Working the window with mouse and keys alone."""

from contextlib import contextmanager

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit

from tests.support.marshalling import plan_of
from yardplanner import Scenario, export
from yardplanner.planning.verdict import Subject

LEFT = Qt.MouseButton.LeftButton
NONE = Qt.KeyboardModifier.NoModifier


def train(name):
    return Subject("Outbound", name)


def type_into(widget, text):
    for letter in text:
        if letter.isascii():
            QTest.keyClicks(widget, letter)
        else:  # QTest aborts on these, and the checkout's path may have one.
            QApplication.sendEvent(widget, QKeyEvent(QKeyEvent.Type.KeyPress, 0, NONE, letter))


def typing(text):
    """Answer a dialog by typing over its text and pressing Enter."""

    def answer(dialog):
        field = dialog.findChild(QLineEdit, "fileNameEdit") or dialog.findChild(QLineEdit)
        field.selectAll()
        type_into(field, str(text))
        if popup := QApplication.activePopupWidget():
            popup.hide()
        QTest.keyClick(field, Qt.Key.Key_Return)

    return answer


def pressing(label):
    return lambda dialog: QTest.mouseClick(button(dialog, label), LEFT)


def button(parent, label):
    buttons = parent.findChildren(QAbstractButton)
    return next(b for b in buttons if b.isVisible() and label in b.text().replace("&", ""))


class Planner:
    def __init__(self, window, qtbot):
        self.window, self.qtbot, self.document = window, qtbot, window.document
        self.canvas = window.chart.canvas
        self.surface = self.canvas.viewport()

    @property
    def scenario(self):
        return self.document.scenario

    @property
    def plan(self):
        return plan_of(self.scenario)

    @property
    def status(self):
        return self.window.strip.status.text()

    def wait(self, until=None):
        def idle():
            return not self.window.files.background.activities and not self.window.solver.running

        self.qtbot.waitUntil(until or idle, timeout=60_000)
        QApplication.processEvents()

    def open(self, source, path=None, wait=True):
        if isinstance(source, Scenario):
            export(source, path)
        self.window.files.open_path(path or source)
        self.wait(None if wait else lambda: self.window.has_file)

    def press(self, keys):
        if not QApplication.activePopupWidget() and not self.window.isActiveWindow():
            self.window.activateWindow()
            self.wait(self.window.isActiveWindow)
        combination = QKeySequence(keys)[0]
        target = QApplication.activePopupWidget() or QApplication.focusWidget() or self.window
        QTest.keyClick(target, combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def type(self, text):
        for letter in text:
            type_into(QApplication.focusWidget(), letter)

    def click(self, label, parent=None):
        QTest.mouseClick(button(parent or self.window, label), LEFT)
        QApplication.processEvents()

    @contextmanager
    def answering(self, *answers):
        """Answer the dialogs that appear, in turn; fail if fewer or more of them do."""
        waiting, seen, texts = list(answers), [], []

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog and dialog.isVisible() and dialog not in seen:
                seen.append(dialog)
                texts.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
                answer = waiting.pop(0) if waiting else lambda dialog: dialog.reject()
                QTimer.singleShot(0, lambda: answer(dialog))

        timer = QTimer(interval=10)
        timer.timeout.connect(look)
        timer.start()
        try:
            yield texts
            self.qtbot.waitUntil(
                lambda: not waiting and not QApplication.activeModalWidget(), timeout=20_000
            )
        finally:
            timer.stop()
        assert len(texts) == len(answers), texts

    def choose(self, label):
        """Click an entry of the menu that is open."""
        menu = QApplication.activePopupWidget()
        action = next(
            action for action in menu.actions() if label in action.text().replace("&", "")
        )
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Return)
        QApplication.processEvents()

    def point(self, subject):
        self.canvas.reveal(subject, None)
        box = self.canvas.view.box_of(subject)
        return self.canvas.from_lanes(
            box.left + box.width / 2, box.middle if box.width else box.top + 2
        )

    def lane_point(self, label, x):
        lane = next(lane for lane in self.canvas.view.timeline.lanes if lane.label == label)
        return QPoint(x, self.canvas.from_lanes(0, self.canvas.view.lane_box(lane.key).middle).y())

    def select(self, name):
        self.click_bar(train(name))

    def click_bar(self, subject):
        QTest.mouseClick(self.surface, LEFT, NONE, self.point(subject))

    def hold(self, start, end, widget=None, keys=NONE):
        widget = widget or self.surface
        QTest.mousePress(widget, LEFT, keys, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        return lambda: QTest.mouseRelease(widget, LEFT, keys, end)

    def drag(self, start, end, widget=None, keys=NONE):
        self.hold(start, end, widget, keys)()

    def hold_train(self, name, lane):
        start = self.point(train(name))
        return self.hold(start, self.lane_point(lane, start.x()))

    def right_click(self, point, widget=None):
        widget = widget or self.surface
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
        QApplication.sendEvent(widget, event)

    def wheel(self, point, turn):
        at, nowhere = QPointF(point), Qt.MouseButton.NoButton
        phase = Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(
            self.surface,
            QWheelEvent(at, at, QPoint(), QPoint(0, turn), nowhere, NONE, phase, False),
        )

    def tab(self, name):
        tabs = self.window.tabs
        index = next(i for i in range(tabs.count()) if tabs.tabText(i).startswith(name))
        QTest.mouseClick(tabs.tabBar(), LEFT, NONE, tabs.tabBar().tabRect(index).center())
        QApplication.processEvents()
        return getattr(tabs.currentWidget(), "editor", tabs.currentWidget())

    def click_item(self, view, index, keys=NONE):
        view.scrollTo(index)
        view.setFocus()
        QTest.mouseClick(view.viewport(), LEFT, keys, view.visualRect(index).center())

    def click_cell(self, sheet, row, column, keys=NONE):
        view = self.tab(sheet).view
        self.click_item(view, view.rows.index(row, view.rows.table.columns.index(column)), keys)
        return view

    def enter(self, sheet, row, column, text):
        self.click_cell(sheet, row, column)
        self.type(text)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        self.press("Return")

    def drag_block(self, block, onto, cars=False):
        drawing = self.tab("Blocks").drawing
        pieces = drawing.pieces()
        held = next(p for p in pieces if p.block.name == block and bool(p.group) == cars)
        target = next(p for p in pieces if p.block.name == onto)
        self.drag(held.area.center().toPoint(), target.area.center().toPoint(), drawing)
