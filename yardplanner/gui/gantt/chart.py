"""The Gantt chart of the open document."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from yardplanner.gui.document import Document
from yardplanner.gui.gantt.canvas import Canvas
from yardplanner.gui.gantt.keys import Keys
from yardplanner.gui.gantt.pointer import Pointer
from yardplanner.planning.timeline import Timeline
from yardplanner.planning.verdict import Subject

_SCROLL_STEPS = 100_000


class Chart(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._had_plan = document, False
        self._shows_ghosts = True
        self.canvas = Canvas()
        self.canvas.setAccessibleName("Gantt chart")
        self.canvas.setAcceptDrops(False)
        self.pointer = Pointer(self.canvas, document)
        Keys(self.canvas, document, self.pointer)
        self._down, self._along = (
            QScrollBar(Qt.Orientation.Vertical),
            QScrollBar(Qt.Orientation.Horizontal),
        )
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(self._down, 0, 1)
        layout.addWidget(self._along, 1, 0)
        self.setFocusProxy(self.canvas)
        self.setMinimumHeight(150)
        self._down.valueChanged.connect(lambda value: self.canvas.set_view(scroll=value))
        self._along.valueChanged.connect(self._scroll_along)
        self.canvas.view_changed.connect(self._set_scroll_bars)
        document.replaced.connect(lambda: self.canvas.show_timeline(Timeline()))
        document.changed.connect(self.refresh)
        document.selected.connect(self._show_selection)
        document.reveal.connect(self._reveal)

    def refresh(self) -> None:
        """With faults in the input, the last sound plan stays behind a veil."""
        document, canvas = self._document, self.canvas
        was_empty = not canvas.view.timeline.bars or document.scenario.has_plan > self._had_plan
        self._had_plan = document.scenario.has_plan
        timeline = document.review.timeline if document.assessment else canvas.view.timeline
        canvas.picture.moved = frozenset(change.subject for change in document.review.changes)
        canvas.picture.ghosts = document.review.ghosts if self._shows_ghosts else ()
        canvas.picture.veil = ""
        if document.assessment is None:
            canvas.picture.veil = "The chart appears as soon as the marked cells are mended."
        elif not timeline.bars:
            canvas.picture.veil = "Fill in the tables below, or paste rows into them from Excel."
        canvas.show_timeline(timeline)
        first, last = timeline.extent
        if was_empty or last < canvas.view.start or first > canvas.view.end:
            canvas.fit(timeline.first_view)
        self._show_selection()
        if self.pointer.dropping:  # The planner is looking here, so this comes before the panels.
            canvas.viewport().repaint()

    def show_ghosts(self, is_on: bool) -> None:
        self._shows_ghosts = is_on
        self.refresh()

    def _show_selection(self) -> None:
        assessment, selection = self._document.assessment, self._document.selection
        card = assessment.card(selection) if assessment and selection else None
        self.canvas.picture.selection = selection
        self.canvas.picture.outlined = (card.shown_by if card else None) or selection
        self.canvas.picture.selection_links = card.links if card else ()
        self.canvas.update_live()

    def _reveal(self, subject: Subject | None, position: float | None) -> None:
        is_selected = subject == self._document.selection
        self.canvas.reveal(self.canvas.picture.outlined if is_selected else subject, position)

    def _set_scroll_bars(self) -> None:
        view = self.canvas.view
        first, last = view.timeline.extent
        scale = _SCROLL_STEPS / ((last - first) or 1)
        page = round((view.end - view.start) * scale) if view.timeline.bars else _SCROLL_STEPS
        with QSignalBlocker(self._down), QSignalBlocker(self._along):
            self._down.setRange(0, view.overflow)
            self._down.setPageStep(int(view.fold))
            self._down.setSingleStep(20)
            self._down.setValue(int(view.scroll))
            self._down.setEnabled(view.overflow > 0)
            page = min(page, _SCROLL_STEPS)
            self._along.setRange(0, _SCROLL_STEPS - page)
            self._along.setPageStep(page)
            self._along.setEnabled(page < _SCROLL_STEPS)
            self._along.setSingleStep(max(1, page // 10))
            self._along.setValue(round(min(max((view.start - first) * scale, 0), _SCROLL_STEPS)))

    def _scroll_along(self, value: int) -> None:
        view = self.canvas.view
        first, last = view.timeline.extent
        start = first + value * (last - first) / _SCROLL_STEPS
        self.canvas.set_view((start, start + view.end - view.start))
