"""The yard at one moment, with the time cursor that chooses it."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QScrollArea, QSlider, QVBoxLayout

from yardplanner.gui.document import Document
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.panels.track_drawing import TrackDrawing
from yardplanner.gui.text import plain_label
from yardplanner.planning.clock import HOUR, MINUTE
from yardplanner.planning.periods import position_text

_SPEEDS = {"10 min a second": 10 * MINUTE, "1 hour a second": HOUR, "4 hours a second": 4 * HOUR}
_FRAME = 0.05


class MomentPanel(Panel):
    cursor_moved = Signal(object)
    """With the position, or None while this is hidden."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.position: float | None = None
        self.drawing = TrackDrawing(document)
        self.play = QPushButton("Pla&y")
        self.play.setCheckable(True)
        self.play.toggled.connect(self._play)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed")
        self.speed.addItems(list(_SPEEDS))
        self.speed.setCurrentIndex(1)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Time cursor")
        self.slider.valueChanged.connect(self._slide)
        self.time = plain_label(name="heading")
        self.time.setMinimumWidth(20 * self.fontMetrics().horizontalAdvance("0"))
        self._timer = QTimer(self, interval=round(1000 * _FRAME))
        self._timer.timeout.connect(self._advance)
        area, row, layout = QScrollArea(widgetResizable=True), QHBoxLayout(), QVBoxLayout(self)
        area.setWidget(self.drawing)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        for widget in (self.play, self.speed, self.time, self.slider):
            row.addWidget(widget, widget is self.slider)
        row.setContentsMargins(8, 4, 12, 0)
        row.setSpacing(10)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(row)
        layout.addWidget(area, 1)
        self.main = self.slider
        document.replaced.connect(lambda: setattr(self, "position", None))

    def refresh(self) -> None:
        timeline = self.document.review.timeline
        first, last = timeline.extent
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, round((last - first) / timeline.step) - bool(timeline.slots))
            self.slider.setSingleStep(1 if timeline.slots else 5)
            self.slider.setPageStep(1 if timeline.slots else 60)
        self.speed.setVisible(not timeline.slots)
        self.go_to(
            next(p for p in (self.position, timeline.now, (2 * first + last) / 3) if p is not None)
        )

    def follow_selection(self) -> None:
        self.drawing.update()
        self.cursor_moved.emit(self.position)

    def go_to(self, position: float) -> None:
        timeline, assessment = self.document.review.timeline, self.document.assessment
        first, last = timeline.extent
        self.position = position = min(max(position, first), last - 0.01 * bool(timeline.slots))
        with QSignalBlocker(self.slider):
            self.slider.setValue(int((position - first) // timeline.step))
        self.time.setText(position_text(timeline, position) if timeline.bars else "")
        if assessment:
            unit = assessment.replanning.unit or assessment.scenario.length_unit
            self.drawing.show_tracks(list(assessment.replanning.tracks_at(position)), unit)
        else:
            self.drawing.show_tracks([], "")
        self.cursor_moved.emit(position)

    def _slide(self, value: int) -> None:
        timeline = self.document.review.timeline
        self.go_to(timeline.extent[0] + value * timeline.step + 0.5 * bool(timeline.slots))

    def _play(self, is_playing: bool) -> None:
        self.play.setText("Pa&use" if is_playing else "Pla&y")
        if is_playing and self.slider.value() == self.slider.maximum():
            self._slide(0)
        (self._timer.start if is_playing else self._timer.stop)()

    def _advance(self) -> None:
        timeline = self.document.review.timeline
        wanted = (self.position or 0) + _FRAME * (
            1 if timeline.slots else _SPEEDS[self.speed.currentText()]
        )
        self.go_to(wanted)
        self.play.setChecked(wanted < timeline.extent[1] - 0.02)

    def hideEvent(self, event: QHideEvent) -> None:
        self.play.setChecked(False)
        self.cursor_moved.emit(None)
