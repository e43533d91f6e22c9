"""Asking what to print, and printing it or saving it as PDF."""

from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from yardplanner.files.errors import write_problem
from yardplanner.gui import dialogs
from yardplanner.gui.forms import PeriodForm
from yardplanner.gui.paper.pages import landscape, paint_pages, save_pdf, screen_resolution
from yardplanner.planning.assessment import Assessment
from yardplanner.planning.clock import HOUR
from yardplanner.planning.periods import Period, Sheets

_SHIFT = 8 * HOUR


class PaperForm(PeriodForm):
    def __init__(self, parent: QWidget, assessment: Assessment, view: Period, verb: str) -> None:
        super().__init__(parent, verb, assessment.timeline, view, verb)
        timeline = assessment.timeline
        periods = {"What the chart shows": view, "The whole plan": Period(*timeline.extent)}
        if not timeline.slots:
            start = (timeline.now or max(view.start, timeline.extent[0])) // HOUR * HOUR
            periods["A shift of 8 hours"] = Period(start, start + _SHIFT)
        self.choice = QComboBox()
        self.choice.addItems(list(periods))
        self.choice.textActivated.connect(lambda name: self.show_period(periods[name]))
        self.chart, self.lists = QCheckBox("The &chart"), QCheckBox("The &work lists")
        self.form.insertRow(0, "&Period", self.choice)
        for box in (self.chart, self.lists):
            box.setChecked(True)
            self.form.addRow("", box)


def _asked(
    parent: QWidget, assessment: Assessment, view: Period, title: str, verb: str
) -> Sheets | None:
    form = PaperForm(parent, assessment, view, verb)
    return (
        Sheets(title, form.period, form.chart.isChecked(), form.lists.isChecked())
        if form.ask()
        else None
    )


def print_plan(parent: QWidget, assessment: Assessment, view: Period, title: str) -> None:
    if sheets := _asked(parent, assessment, view, title, "Print"):
        printer = QPrinter()
        printer.setPageOrientation(landscape().orientation())
        printer.setPageMargins(landscape().margins(), landscape().units())
        printer.setDocName(title)
        if QPrintDialog(printer, parent).exec():
            printer.setResolution(screen_resolution())
            paint_pages(printer, assessment, sheets)


def save_plan_as_pdf(
    parent: QWidget, assessment: Assessment, view: Period, suggestion: Path
) -> Path | None:
    sheets = _asked(parent, assessment, view, suggestion.stem, "Save as PDF")
    while sheets and (path := dialogs.file_to_write(parent, "Save as PDF", suggestion, "PDF file")):
        try:
            save_pdf(assessment, sheets, path)
            return path
        except OSError as error:
            dialogs.tell(parent, write_problem(path, error))
    return None
