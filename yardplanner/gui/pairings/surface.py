"""The pairing view's surface, and what mouse and keys do on it."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QToolTip

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.pairings.drag import LineDrag, partners
from yardplanner.gui.pairings.geometry import Geometry, PlacedUnit
from yardplanner.gui.pairings.painter import paint_lines, paint_trains
from yardplanner.gui.subject_menu import add_edits, fill_subject_menu, perform_shortcut, popup_menu
from yardplanner.gui.text import card_html, effect_text
from yardplanner.planning.pairings import Pairings
from yardplanner.planning.verdict import Subject

_EDGE = 24
"""Pixels from the top or bottom in which a drag scrolls."""
_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_SIDES = {Qt.Key.Key_Left: 0, Qt.Key.Key_Right: 1}


class Surface(QAbstractScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._pairings, self._only = document, Pairings(), ""
        self.view = Geometry(self._pairings, 1, 1)
        self.drag: LineDrag | None = None
        self._held: PlacedUnit | None = None
        self._pressed = self._pointer = QPointF()
        self._side = 0
        """The side along which the arrow keys move."""
        self._scroller = QTimer(self, interval=25)
        self._scroller.timeout.connect(self._scroll_at_edge)
        self.setAccessibleName("Pairings")
        self.setFrameShape(self.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setMouseTracking(True)

    def show_pairings(self, pairings: Pairings, only: str) -> None:
        self._pairings, self._only = pairings, only
        self._cancel()
        line, area = self.fontMetrics().height(), self.viewport().size()
        self.view = Geometry(pairings, area.width(), line, only)
        bar = self.verticalScrollBar()
        bar.setRange(0, max(0, int(self.view.height) - area.height()))
        bar.setPageStep(area.height())
        bar.setSingleStep(int(self.view.row_height))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pairings(self._pairings, self._only)

    @property
    def _scroll(self) -> QPointF:
        return QPointF(0, self.verticalScrollBar().value())

    def point_of(self, unit: Subject) -> QPoint:
        return (QRectF(*self.view.units[unit].box).center() - self._scroll).toPoint()

    def _selected_unit(self) -> PlacedUnit | None:
        """Return the first unit of the selection, on the side in use if it has one there."""
        view, selection = self.view, self._document.selection
        units = [
            view.units[u]
            for u, tie in view.tie_of.items()
            if tie.subject == selection and u in view.units
        ]
        units += [
            view.units[t.train.units[0].subject]
            for t in view.trains
            if t.train.subject == selection
        ]
        return min(units, key=lambda unit: unit.side != self._side, default=None)

    def reveal_selection(self) -> None:
        if unit := self._selected_unit():
            y, bar = self.point_of(unit.unit.subject).y(), self.verticalScrollBar()
            if not _EDGE < y < self.viewport().height() - _EDGE:
                bar.setValue(bar.value() + y - self.viewport().height() // 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        selection, view = self._document.selection, self.view
        area = QRectF(self.viewport().rect()).translated(self._scroll)
        units = (u for t in view.trains if t.train.subject == selection for u in t.train.units)
        strong = {view.tie_of[unit.subject].subject for unit in units}
        strong |= {line.tie.subject for line in view.lines if line.tie.subject == selection}
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(-self._scroll)
            painter.fillRect(area, QColor(theme.current().base))
            painter.setOpacity(1 if self._document.assessment else 0.2)
            paint_trains(painter, view, area, selection, self.drag.faded if self.drag else ())
            paint_lines(painter, view, area, strong)
            if self.drag:
                self.drag.paint(painter, area)

    def _at(self, position: QPointF) -> tuple[Subject | None, PlacedUnit | None]:
        """Return what a point selects, and the unit that a drag from there would pair."""
        view, point = self.view, position + self._scroll
        if unit := view.unit_at(point.x(), point.y()):
            return view.tie_of[unit.unit.subject].subject, unit
        if line := view.line_at(point.x(), point.y(), self._document.selection):
            return line.tie.subject, view.units[(*line.tie.sources, *line.tie.targets)[0]]
        train = view.train_at(point.x(), point.y())
        return train.train.subject if train else None, None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._cancel()
        if event.button() == Qt.MouseButton.LeftButton:
            subject, self._held = self._at(event.position())
            self._pressed, self._side = event.position(), self._held.side if self._held else 0
            self._document.select(subject)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer, assessment = event.position(), self._document.assessment
        far = (self._pointer - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        if self._held and assessment and far and not self.drag:
            self.drag = LineDrag(assessment, self.view, self._held)
            self._scroller.start()
        if self.drag:
            self._follow()
            return
        shape = Qt.CursorShape
        self.viewport().setCursor(
            shape.OpenHandCursor if self._at(self._pointer)[1] else shape.ArrowCursor
        )

    def _follow(self) -> None:
        if self.drag:
            self.drag.follow(self._pointer + self._scroll)
            self.viewport().update()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self._follow()
        self.viewport().update()

    def _scroll_at_edge(self) -> None:
        y, bar = self._pointer.y(), self.verticalScrollBar()
        beyond = min(y - _EDGE, 0) or max(y - self.viewport().height() + _EDGE, 0)
        bar.setValue(bar.value() + round(min(max(beyond, -60), 60) / 2))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        edit = self.drag.edit if self.drag else None
        self._cancel()
        if edit:
            self._document.perform(edit)

    def _cancel(self) -> None:
        self.drag = self._held = None
        self._scroller.stop()
        self.viewport().update()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        subject, assessment = self._at(QPointF(event.pos()))[0], self._document.assessment
        card = assessment.card(subject) if assessment and subject else None
        problems = self._document.review.problems.get(subject, []) if subject else []
        QToolTip.showText(event.globalPos(), card_html(card, problems) if card else "", self)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, unit = Qt.Key(event.key()), self._selected_unit()
        if perform_shortcut(self, self._document, QKeySequence(event.keyCombination())):
            return
        if key == Qt.Key.Key_Escape and self.drag:
            self._cancel()
        elif key == Qt.Key.Key_Escape:
            self._document.select(None)
        elif key in _STEPS:
            self._step(_STEPS[key])
        elif key in _SIDES:
            self._side = _SIDES[key]
            self.reveal_selection()
        elif unit and key in (Qt.Key.Key_M, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._menu(unit, self.point_of(unit.unit.subject), key == Qt.Key.Key_M)
        else:
            super().keyPressEvent(event)

    def _step(self, step: int) -> None:
        view, selection = self.view, self._document.selection
        units = (subject for subject, unit in view.units.items() if unit.side == self._side)
        ties = list(dict.fromkeys(view.tie_of[unit].subject for unit in units))
        index = ties.index(selection) + step if selection and selection in ties else 0
        if 0 <= index < len(ties):
            self._document.select(ties[index], reveal=True)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        unit, point = self._selected_unit(), event.pos()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            subject, unit = self._at(QPointF(point))
            self._document.select(subject)
        if unit:
            self._menu(unit, point, False)

    def _menu(self, unit: PlacedUnit, point: QPoint, partners_only: bool) -> None:
        assessment, menu = self._document.assessment, popup_menu(self)
        offers = []
        for other, edit in partners(assessment, self.view, unit).items() if assessment else ():
            effect = assessment and assessment.pair_effect(unit.unit.subject, other)
            offers.append(
                replace(edit, label=f"{edit.label}\t{effect_text(effect) if effect else ''}")
            )
        unique = {edit.label: edit for edit in offers}.values()
        add_edits(menu if partners_only else menu.addMenu("&Pair"), self._document, unique)
        if not partners_only:
            fill_subject_menu(menu, self._document, self._document.selection)
        if menu.isEmpty():
            menu.close()
        else:
            menu.popup(self.viewport().mapToGlobal(point))
            menu.setActiveAction(menu.actions()[0])
