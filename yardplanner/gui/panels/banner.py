"""A line above the chart for what the planner must not miss, but need not answer."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton

from yardplanner.gui import theme
from yardplanner.gui.text import plain_label


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = plain_label(wrap=True)
        self._close = QToolButton()
        self._close.setText("Dismiss")
        self._close.setToolTip("Dismiss")
        self._close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 2, 6, 2)
        layout.addWidget(self.label, 1)
        layout.addWidget(self._close)
        self.hide()

    def show_message(self, text: str) -> None:
        if text:
            self.label.setText(text)
            self._close.setIcon(theme.icon("close"))
            self.show()
