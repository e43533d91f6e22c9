"""Finding something on the chart by its name."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QLineEdit

from yardplanner.gui.document import Document
from yardplanner.planning.verdict import Subject


class FindBox(QLineEdit):
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setPlaceholderText("Find a train, track, block or car")
        self.setClearButtonEnabled(True)
        letter = self.fontMetrics().horizontalAdvance("0")
        self.setMinimumWidth(10 * letter)
        self.setMaximumWidth(34 * letter)
        self.textEdited.connect(lambda: self._find(onward=False))
        self.returnPressed.connect(lambda: self._find(onward=True))

    def sizeHint(self) -> QSize:
        return QSize(self.maximumWidth(), super().sizeHint().height())

    def _matches(self, text: str) -> list[Subject]:
        timeline = self._document.review.timeline
        named = [(lane.subject, [lane.label]) for lane in timeline.lanes if lane.subject]
        named += [
            (bar.subject, [bar.label, *(s.label for s in bar.segments)]) for bar in timeline.bars
        ]
        found = [
            (s, names[0]) for s, names in named if any(text in name.casefold() for name in names)
        ]
        assessment = self._document.assessment
        found += [
            (subject, subject.name) for subject in (assessment.find(text) if assessment else ())
        ]
        return [
            subject for subject, _ in sorted(found, key=lambda pair: pair[1].casefold() != text)
        ]

    def _find(self, onward: bool) -> None:
        text, selection = self.text().strip().casefold(), self._document.selection
        matches = self._matches(text) if text else []
        if not matches:
            self.said.emit(f'Nothing is called "{self.text()}".' if text else "")
            return
        index = (
            (matches.index(selection) + 1) % len(matches) if onward and selection in matches else 0
        )
        self._document.select(matches[index], reveal=True)
        self.said.emit(f"Match {index + 1} of {len(matches)}. Enter goes to the next.")
