"""Small dialogs that stay open until what is typed can be used."""

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from yardplanner.gui.text import plain_label
from yardplanner.planning.periods import Period, read_period, typed_ends
from yardplanner.planning.timeline import Timeline
from yardplanner.tables.faults import InputError
from yardplanner.tables.values import as_text


class Form(QDialog):
    def __init__(self, parent: QWidget, title: str, verb: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(56 * self.fontMetrics().averageCharWidth())
        self.form, self.problem = QFormLayout(), plain_label(name="problem", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(self.form)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)
        accept.setDefault(True)

    def read(self) -> None:
        """Take in what was typed, or raise InputError."""

    def _finish(self) -> None:
        try:
            self.read()
        except InputError as error:
            self.problem.setText(str(error.faults[0]))
        else:
            self.accept()

    def ask(self) -> bool:
        if field := self.findChild(QLineEdit):
            field.setFocus()
            field.selectAll()
        try:
            return bool(self.exec())
        finally:
            self.deleteLater()


class PeriodForm(Form):
    def __init__(
        self, parent: QWidget, title: str, timeline: Timeline, period: Period, verb: str
    ) -> None:
        super().__init__(parent, title, verb)
        self._timeline, self.period = timeline, period
        self.ends = QLineEdit(), QLineEdit()
        for label, field in zip(("&From", "&To"), self.ends, strict=True):
            self.form.addRow(label + " slot" * bool(timeline.slots), field)
        self.show_period(period)

    def show_period(self, period: Period) -> None:
        for field, value in zip(self.ends, typed_ends(self._timeline, period), strict=True):
            field.setText(as_text(value))

    def read(self) -> None:
        self.period = read_period(self._timeline, *(field.text() for field in self.ends))
