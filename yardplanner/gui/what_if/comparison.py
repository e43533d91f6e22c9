"""A variant's chart beside the current one, on the same axis."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from yardplanner.gui.document import Document, Review
from yardplanner.gui.gantt.canvas import Canvas
from yardplanner.gui.text import plain_label
from yardplanner.planning.timeline import Timeline


class Comparison(QWidget):
    def __init__(self, document: Document, leader: Canvas) -> None:
        super().__init__()
        self._document, self._leader = document, leader
        self.caption, self.canvas = plain_label(name="caption"), Canvas()
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.canvas.setAccessibleName("The variant's chart")
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.viewport().installEventFilter(self)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self.caption)
        leader.view_changed.connect(self._follow)
        document.selected.connect(self._follow)
        self.hide()

    def show_variant(self, name: str, review: Review | None) -> None:
        self.setVisible(review is not None)
        timeline = review.timeline if review else Timeline()
        current = {
            (bar.subject, bar.lane, bar.start, bar.end)
            for bar in self._document.review.timeline.bars
        }
        differing = frozenset(
            b.subject for b in timeline.bars if (b.subject, b.lane, b.start, b.end) not in current
        )
        self.caption.setText(f"Variant {name}: {len(differing):,} marked bars differ")
        self.canvas.picture.moved = differing
        self.canvas.show_timeline(timeline)
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            view = self._leader.view
            self.canvas.picture.outlined = self._document.selection
            self.caption.setFixedHeight(
                max(self.height() - self._leader.height(), self.fontMetrics().height())
            )
            self.canvas.follow(view)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The wheel works the other chart, which this one follows."""
        if isinstance(event, QWheelEvent):
            self._leader.pan(0, -event.angleDelta().y() / 3)
        elif event.type() == QEvent.Type.Resize:
            self._follow()
        return isinstance(event, QWheelEvent)
