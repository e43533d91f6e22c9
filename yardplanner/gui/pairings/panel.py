"""The pairing view with its heading and its filter."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QVBoxLayout

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.pairings.surface import Surface
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.text import plain_label
from yardplanner.planning.pairings import Pairings


class PairingPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._pairings = Pairings()
        self.surface = Surface(document)
        self.only = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.only.setAccessibleName("Unit type")
        self.only.setToolTip("Show only the trains that have units of one type.")
        self.only.currentIndexChanged.connect(self._show)
        hint = plain_label(
            "Drag a unit or its line to another train to pair and lock them.", "muted"
        )
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        heading, layout = QHBoxLayout(), QVBoxLayout(self)
        heading.setContentsMargins(10, 3, 22, 3)
        heading.setSpacing(14)
        titles = plain_label("Arrivals"), plain_label("Departures")
        for title in titles:
            title.setFont(theme.scaled_font(bold=True))
        for widget in (titles[0], self.only, hint, titles[1]):
            heading.addWidget(widget, widget is hint)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(heading)
        layout.addWidget(self.surface)
        self.setFocusProxy(self.surface)
        document.reveal.connect(self.surface.reveal_selection)

    def refresh(self) -> None:
        if self.document.assessment:
            self._pairings = self.document.assessment.pairings()
        trains = (*self._pairings.arriving, *self._pairings.departing)
        chosen = self.only.currentData()
        with QSignalBlocker(self.only):
            self.only.clear()
            self.only.addItem("All unit types", "")
            for name in sorted({unit.type for train in trains for unit in train.units}):
                self.only.addItem(name, name)
            self.only.setCurrentIndex(max(0, self.only.findData(chosen)))
        self._show()

    def _show(self) -> None:
        self.surface.show_pairings(self._pairings, self.only.currentData())

    def follow_selection(self) -> None:
        self.surface.viewport().update()
