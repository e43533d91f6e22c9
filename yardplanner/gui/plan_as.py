"""The dialog that asks for what another kind of yard needs to know."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from yardplanner.gui.text import plain_label
from yardplanner.planning.converting import Conversion
from yardplanner.planning.kind import YardKind
from yardplanner.planning.scenario import Scenario
from yardplanner.tables.faults import InputError
from yardplanner.tables.values import as_text


class PlanAsDialog(QDialog):
    def __init__(self, parent: QWidget, conversion: Conversion, kind: YardKind) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Plan as a {kind.title.lower()}")
        self.setMinimumWidth(72 * self.fontMetrics().averageCharWidth())
        self._conversion = conversion
        self.scenario: Scenario | None = None
        self.fields = {q.name: QLineEdit(as_text(q.default)) for q in conversion.questions}
        self.problem = plain_label(name="problem", wrap=True)
        form = QFormLayout(self)
        intro = f"{kind.summary} Trains, cars, tracks and roll-in times carry over; locks do not."
        form.addRow(plain_label(intro + " This is missing:" * bool(self.fields), wrap=True))
        for question in conversion.questions:
            form.addRow(f"&{question.name}", self.fields[question.name])
            form.addRow("", plain_label(question.note, "muted"))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        form.addRow(self.problem)
        form.addRow(buttons)

    def _finish(self) -> None:
        try:
            self.scenario = self._conversion.finished({n: f.text() for n, f in self.fields.items()})
        except InputError as error:
            fault = error.faults[0]
            self.problem.setText(
                str(fault) if self.fields[fault.sheet].text().strip() else f"Fill in {fault.sheet}."
            )
            self.fields[fault.sheet].setFocus()
        else:
            self.accept()


def ask(parent: QWidget, conversion: Conversion, kind: YardKind) -> Scenario | None:
    dialog = PlanAsDialog(parent, conversion, kind)
    dialog.exec()
    dialog.deleteLater()
    return dialog.scenario
