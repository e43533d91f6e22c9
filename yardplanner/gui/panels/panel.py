"""A view of the document that does no work while it is hidden."""

from PySide6.QtGui import QFocusEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from yardplanner.gui.document import Document


class Panel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._stale = True
        self.main: QWidget | None = None
        """It takes the panel's focus. As a focus proxy it would make Tab skip what precedes it."""
        document.changed.connect(self._changed)
        document.selected.connect(self._selected)

    def refresh(self) -> None:
        """Show the document as it is now."""
        raise NotImplementedError

    def follow_selection(self) -> None:
        """Show what is selected, if this panel has a way to."""

    def _changed(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()

    def _selected(self) -> None:
        if self.isVisible():
            self.follow_selection()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self.main:
            self.main.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._stale = False
            self.refresh()
        self.follow_selection()
