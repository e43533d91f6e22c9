"""What the mouse does on the chart."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from yardplanner.gui.document import Document
from yardplanner.gui.gantt.bar_painter import TAG_WIDTH
from yardplanner.gui.gantt.canvas import Canvas
from yardplanner.gui.gantt.closing import ClosureDrag
from yardplanner.gui.gantt.dragging import BarDrag, PairDrag, SlotDrag
from yardplanner.gui.subject_menu import fill_subject_menu, popup_menu, say_cannot_go
from yardplanner.gui.text import card_html, tooltip
from yardplanner.planning.assessment import Edit, Place
from yardplanner.planning.timeline import Bar, Drag
from yardplanner.planning.verdict import Subject

_EDGE = 10
"""Pixels from the top or bottom of the scrolling lanes in which a drag scrolls them."""


class Pointer(QObject):
    cursor_dragged = Signal(float)

    def __init__(self, canvas: Canvas, document: Document) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, document
        self.drag: BarDrag | PairDrag | ClosureDrag | None = None
        self._pressed: QPointF | None = None
        self._last, self._keys = QPointF(), Qt.KeyboardModifier.NoModifier
        self._held: Bar | None = None
        self._moved = self.dropping = False
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_at_edge)
        canvas.viewport().installEventFilter(self)
        document.changed.connect(self.cancel)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            point = self._canvas.to_lanes(event.position())
            if kind == QEvent.Type.MouseMove:
                self._move(point, event.modifiers())
            elif kind == QEvent.Type.MouseButtonRelease:
                self._release()
            else:
                self._press(point, event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QContextMenuEvent):
            self._menu(event)
        elif isinstance(event, QHelpEvent):
            text = self.tooltip_at(self._canvas.to_lanes(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), text, self._canvas)
        else:
            return False
        return True

    def _bar_at(self, point: QPointF) -> Bar | None:
        usable = self._document.assessment and point.x() >= 0 and point.y() >= 0
        return self._canvas.view.bar_at(point.x(), point.y()) if usable else None

    def _subject_at(self, point: QPointF) -> Subject | None:
        if bar := self._bar_at(point):
            return bar.subject
        lane = self._canvas.view.lane_at(point.y()) if point.x() < 0 <= point.y() else None
        return lane.subject if lane else None

    def _press(self, point: QPointF, event: QMouseEvent) -> None:
        self._canvas.setFocus()
        self.cancel()
        if event.button() == Qt.MouseButton.RightButton:
            return
        self._pressed, self._last, self._moved = point, point, False
        self._keys = event.modifiers()
        if self._takes_cursor():
            self.cursor_dragged.emit(self._canvas.view.position(point.x()))
        elif event.button() == Qt.MouseButton.LeftButton:
            self._held = self._bar_at(point)
            if subject := self._subject_at(point):
                self._document.select(subject)
            elif event.type() == QEvent.Type.MouseButtonDblClick:
                self._canvas.fit()
            if event.type() == QEvent.Type.MouseButtonDblClick and (edit := self._tag_edit(point)):
                self._document.perform(edit)

    def _takes_cursor(self) -> bool:
        """While the time cursor is shown, the axis moves it."""
        return (
            self._canvas.picture.cursor is not None
            and self._pressed is not None
            and self._pressed.y() < 0
        )

    def _tag_edit(self, point: QPointF) -> Edit | None:
        bar, assessment = self._bar_at(point), self._document.assessment
        if bar is None or assessment is None or not any(bar.ends):
            return None
        gaps = (abs(point.x() - self._canvas.view.x(position)) for position in (bar.start, bar.end))
        ends = [end for end, gap in enumerate(gaps) if gap <= TAG_WIDTH]
        return next((edit for edit in assessment.edits(bar.subject) if edit.end in ends), None)

    def _move(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if self._pressed is None:
            bar = self._bar_at(point)
            self._set_cursor(
                Qt.CursorShape.OpenHandCursor if bar and bar.drag else Qt.CursorShape.ArrowCursor
            )
            return
        if self._takes_cursor():
            self._moved = True
            self.cursor_dragged.emit(self._canvas.view.position(point.x()))
            return
        # Half the usual distance, since a whole lane may be no higher than that.
        if (
            not self._moved
            and (point - self._pressed).manhattanLength() < QApplication.startDragDistance() / 2
        ):
            return
        if not self._moved:
            self._moved = True
            self._begin_drag(
                self._pressed, bool((modifiers | self._keys) & Qt.KeyboardModifier.ShiftModifier)
            )
        step, self._last = self._last - point, point
        if self.drag:
            self._follow()
        else:
            self._canvas.pan(step.x(), step.y())

    def _set_cursor(self, shape: Qt.CursorShape) -> None:
        self._canvas.viewport().setCursor(shape)

    def _begin_drag(self, origin: QPointF, pairing: bool) -> None:
        assessment, bar = self._document.assessment, self._held
        self._set_cursor(Qt.CursorShape.ClosedHandCursor)
        lane = self._canvas.view.lane_at(origin.y()) if origin.x() >= 0 else None
        if (
            assessment
            and lane
            and lane.subject
            and self._keys & Qt.KeyboardModifier.ControlModifier
        ):
            self.drag = ClosureDrag(self._document, lane, self._canvas.view.position(origin.x()))
            self._canvas.overlay = self.drag.paint
        elif assessment and bar and bar.drag:
            grabbed_at = self._canvas.view.position(origin.x())
            moving = SlotDrag if self._canvas.view.timeline.slots else BarDrag
            self.drag = (
                PairDrag(assessment, bar)
                if pairing or Drag.PAIR in bar.drag
                else moving(assessment, bar, grabbed_at)
            )
            self._canvas.overlay = self.drag.paint
            self._scroller.start()

    def _follow(self) -> None:
        assert self.drag is not None
        self.drag.follow(self._canvas.view, self._last)
        self._canvas.picture.lane_notes = self.drag.lane_notes()
        self._canvas.update_live()

    def _scroll_at_edge(self) -> None:
        view, y = self._canvas.view, self._last.y()
        down = -6 if y < _EDGE else 6 if view.fold - _EDGE < y < view.fold else 0
        if self.drag and down and view.scroll != min(max(view.scroll + down, 0), view.overflow):
            self._canvas.pan(0, down)
            self._follow()

    def _release(self) -> None:
        edit = self.drag.edit if self.drag else None
        if self._pressed is not None and not self._moved and not self._subject_at(self._pressed):
            self._document.select(None)
        if isinstance(self.drag, BarDrag) and self.drag.is_refused:
            say_cannot_go(self._document)
        self.cancel()
        if edit:
            self.dropping = True
            try:
                self._document.perform(edit)
            finally:
                self.dropping = False

    def cancel(self) -> None:
        if self.drag:
            self._canvas.overlay, self._canvas.picture.lane_notes = None, {}
            self._canvas.update_live()
        self.drag = self._pressed = self._held = None
        self._scroller.stop()
        self._set_cursor(Qt.CursorShape.ArrowCursor)

    def _wheel(self, event: QWheelEvent) -> None:
        point, turn = self._canvas.to_lanes(event.position()), event.angleDelta()
        shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if shifted or point.x() < 0 or self.drag:
            self._canvas.pan(0, -(turn.y() or turn.x()) / 3)
        elif abs(turn.x()) > abs(turn.y()):
            self._canvas.pan(-turn.x(), 0)
        else:
            self._canvas.zoom(0.8 ** (turn.y() / 120), point.x())
        if self.drag:
            self._follow()

    def _menu(self, event: QContextMenuEvent) -> None:
        point, view = self._canvas.to_lanes(QPointF(event.pos())), self._canvas.view
        lane = view.lane_at(point.y())
        subject = self._subject_at(point) or (lane.subject if lane else None)
        step = view.timeline.step
        place = (
            Place(
                lane.key,
                (view.position(point.x()) + step / 2 * (not view.timeline.slots)) // step * step,
            )
            if lane and point.x() >= 0
            else None
        )
        self._document.select(subject)
        menu = popup_menu(self._canvas)
        fill_subject_menu(menu, self._document, subject, place)
        menu.addSeparator()
        menu.addAction("&Fit the whole plan", lambda: self._canvas.fit())
        menu.popup(event.globalPos())

    def tooltip_at(self, point: QPointF) -> str:
        view, assessment = self._canvas.view, self._document.assessment
        if assessment is None:
            return ""
        subject, position = self._subject_at(point), view.position(point.x())
        if subject and (card := assessment.card(subject)):
            if edit := self._tag_edit(point):
                return tooltip(f"Double-click: {edit.label.lower()} instead.")
            return card_html(card, self._document.review.problems.get(subject, []))
        if point.y() > view.height and self._canvas.curves:
            index = int((point.y() - view.height) // self._canvas.curves[0].box.height())
            return tooltip(
                self._canvas.curves[min(index, len(self._canvas.curves) - 1)].describe(position)
            )
        return tooltip(self._gap_text(point, position))

    def _gap_text(self, point: QPointF, position: float) -> str:
        view = self._canvas.view
        lane = view.lane_at(point.y()) if point.y() >= 0 else None
        if lane is None:
            return "Turn the wheel to zoom, drag to move, double-click to fit."
        for zone in view.timeline.zones:
            if zone.lane == lane.key and zone.start <= position < zone.end:
                return zone.label
        bars, found = view.timeline.bars, view.contents.bar_index
        for link in view.timeline.links:
            one, other = bars[found[link.source]], bars[found[link.target]]
            if (
                link.at is None
                and one.lane == other.lane == lane.key
                and one.end <= position < other.start
            ):
                return f"{other.label} follows {one.label}" + (", locked" if link.marks else "")
        return f"{lane.label} {lane.detail}"
