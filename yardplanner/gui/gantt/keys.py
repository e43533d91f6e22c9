"""What the keyboard does on the chart: all that the mouse can."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence

from yardplanner.gui.document import Document
from yardplanner.gui.gantt.canvas import Canvas
from yardplanner.gui.gantt.geometry import neighbour
from yardplanner.gui.gantt.pointer import Pointer
from yardplanner.gui.subject_menu import (
    add_moves,
    fill_subject_menu,
    move,
    perform_shortcut,
    popup_menu,
    say_cannot_go,
)
from yardplanner.planning.assessment import Place
from yardplanner.planning.timeline import Bar, Drag

_ARROWS = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}


class Keys(QObject):
    def __init__(self, canvas: Canvas, document: Document, pointer: Pointer) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._pointer = canvas, document, pointer
        canvas.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QContextMenuEvent)
            and event.reason() == QContextMenuEvent.Reason.Keyboard
        ):
            self._menu(moves_only=False)
            return True
        return (
            event.type() == QEvent.Type.KeyPress
            and isinstance(event, QKeyEvent)
            and self._press(event)
        )

    @property
    def _bar(self) -> Bar | None:
        view, selection = self._canvas.view, self._document.selection
        index = view.contents.bar_index.get(selection) if selection else None
        return None if index is None else view.timeline.bars[index]

    def _press(self, event: QKeyEvent) -> bool:
        key = Qt.Key(event.key())
        if perform_shortcut(self._canvas, self._document, QKeySequence(event.keyCombination())):
            return True
        if key == Qt.Key.Key_Escape and self._pointer.drag:
            self._pointer.cancel()
        elif key == Qt.Key.Key_Escape:
            self._document.select(None)
        elif key in _ARROWS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._nudge(*_ARROWS[key])
        elif key in _ARROWS:
            self._step(*_ARROWS[key])
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self._canvas.pan(
                self._canvas.view.width * (0.8 if key == Qt.Key.Key_PageDown else -0.8), 0
            )
        elif key in (Qt.Key.Key_M, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._menu(moves_only=key == Qt.Key.Key_M)
        elif key == Qt.Key.Key_T:
            self._select_lane()
        else:
            return False
        return True

    def _step(self, across: int, along: int) -> None:
        view, bar = self._canvas.view, self._bar
        if bar:
            target = neighbour(view.timeline, bar, across, along)
            self._document.select(target.subject if target else bar.subject, reveal=True)
            return
        subjects = [lane.subject for lane in view.timeline.lanes if lane.subject]
        selection = self._document.selection
        if across and selection in subjects and selection is not None:
            index = min(max(subjects.index(selection) + across, 0), len(subjects) - 1)
            self._document.select(subjects[index], reveal=True)
            return
        lanes = [
            i
            for i, lane in enumerate(view.timeline.lanes)
            if lane.subject == selection and selection
        ]
        shown = view.bars_in(lanes or range(len(view.timeline.lanes)), 0, view.width)
        if shown:
            self._document.select(view.timeline.bars[shown[0]].subject, reveal=True)

    def _select_lane(self) -> None:
        bar, lanes = self._bar, self._canvas.view.timeline.lanes
        subjects = [
            lane.subject for lane in lanes if lane.subject and (not bar or lane.key == bar.lane)
        ]
        self._document.select(subjects[0] if subjects else None, reveal=True)

    def _nudge(self, across: int, along: int) -> None:
        bar, timeline = self._bar, self._canvas.view.timeline
        if bar and along and Drag.TIME in bar.drag:
            start = bar.start + along * timeline.step * (1 if timeline.slots else 5)
            move(self._document, bar.subject, Place(bar.lane, start))
        elif bar and across and Drag.LANE in bar.drag:
            index = self._canvas.view.contents.lane_index[bar.lane] + across
            if 0 <= index < len(timeline.lanes):
                move(self._document, bar.subject, Place(timeline.lanes[index].key))
            else:
                say_cannot_go(self._document)
        else:
            way = "to another row" if across else "in time"
            self._document.said.emit(
                f"This cannot be moved {way}. Enter lists what can be done."
                if bar
                else "Select a bar first, with the arrow keys."
            )
        self._canvas.reveal(self._document.selection, None)

    def _menu(self, moves_only: bool) -> None:
        selection, menu = self._document.selection, popup_menu(self._canvas)
        if moves_only and selection:
            add_moves(menu, self._document, selection)
        elif not moves_only:
            fill_subject_menu(menu, self._document, selection)
        if menu.isEmpty():
            menu.close()
            self._document.said.emit("There is nothing to choose from here.")
            return
        box = self._canvas.view.box_of(selection)
        corner = (
            self._canvas.from_lanes(max(box.left, 0), box.top + box.height)
            if box
            else self._canvas.from_lanes(0, 0)
        )
        menu.popup(self._canvas.viewport().mapToGlobal(corner))
        menu.setActiveAction(menu.actions()[0])
