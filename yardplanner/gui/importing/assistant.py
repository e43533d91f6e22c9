"""The import assistant: the planner corrects a proposed profile, and sees what it gives."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QSplitter,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from yardplanner.files.errors import SettingNeededError, write_problem
from yardplanner.files.profiles.applying import Import
from yardplanner.files.profiles.profile import SUFFIX, save_profile
from yardplanner.gui import dialogs, theme
from yardplanner.gui.document import Review
from yardplanner.gui.help import show_manual
from yardplanner.gui.importing.draft import Draft
from yardplanner.gui.importing.pages import SettingsPage, SheetPage, choice_box
from yardplanner.gui.importing.preview import Preview
from yardplanner.gui.panels.listing import flat_list
from yardplanner.gui.text import plain_label
from yardplanner.gui.waiting import wait_for
from yardplanner.planning.schema import SETTINGS
from yardplanner.tables.columns import Sheet
from yardplanner.tables.faults import InputError
from yardplanner.tables.spelling import listed
from yardplanner.yards import KINDS


class Assistant(QDialog):
    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {listed(path.name for path in draft.paths)}")
        self._draft = draft
        self._imported: Import | None = None
        self._review: Review | None = None
        titles = {kind.title: kind for kind in KINDS.values()}
        self._kinds = choice_box(
            "Kind of yard",
            titles,
            draft.kind.title,
            lambda title: self._plan_as(titles[title].name),
            "",
        )
        self.sheets, self.preview = flat_list("Sheets", ["Sheet", "Rows"]), Preview()
        self._page = QScrollArea(widgetResizable=True)
        self._page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._page.setFrameShape(QScrollArea.Shape.NoFrame)
        self.summary, self.problem = plain_label(wrap=True), plain_label(name="problem", wrap=True)
        self._answers = [QPushButton(autoDefault=False) for _ in range(2)]
        self._question: SettingNeededError | None = None
        self._remember = QCheckBox("&Open files like these in this way from now on")
        self._remember.setChecked(True)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._import = self._buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._timer = QTimer(self, interval=250, singleShot=True)
        self._lay_out()
        self._timer.timeout.connect(self._read)
        self.sheets.currentItemChanged.connect(self._show_page)
        for index, button in enumerate(self._answers):
            button.clicked.connect(partial(self._answer, index))
        self._list_sheets()

    def _lay_out(self) -> None:
        save = self._buttons.addButton("&Save profile…", QDialogButtonBox.ButtonRole.ActionRole)
        save.setToolTip("Keep these choices as a file, for a colleague or for the command line")
        save.clicked.connect(self._save)
        self._buttons.accepted.connect(self._finish)
        self._buttons.addButton(QDialogButtonBox.StandardButton.Help)
        self._buttons.helpRequested.connect(partial(show_manual, self, "importing"))
        self._buttons.rejected.connect(self.reject)
        self._import.setDefault(True)
        left, right = (
            QVBoxLayout(),
            QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=2),
        )
        for widget in (plain_label("Kind of yard", "heading"), self._kinds, self.sheets):
            widget.setFixedWidth(30 * self.fontMetrics().horizontalAdvance("0"))
            left.addWidget(widget)
        self.sheets.setColumnWidth(0, self.sheets.width() * 2 // 3)
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        right.addWidget(self._page)
        right.addWidget(self.preview)
        right.setSizes([1100, 900])
        body, trouble, foot, layout = QHBoxLayout(), QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        body.addLayout(left)
        body.addWidget(right, 1)
        for row, first, others in (
            (trouble, self.problem, self._answers),
            (foot, self._remember, [self._buttons]),
        ):
            row.addWidget(first, 1)
            for other in others:
                row.addWidget(other)
        layout.addLayout(body, 1)
        layout.addWidget(self.summary)
        layout.addLayout(trouble)
        layout.addLayout(foot)
        self.resize((self.screen().availableSize() * 0.92).boundedTo(QSize(1240, 780)))

    def ask(self) -> Review | None:
        try:
            return self._review if self.exec() else None
        finally:
            self._timer.stop()
            self.deleteLater()

    @property
    def _sheet(self) -> Sheet:
        item = self.sheets.currentItem()
        return self._draft.kind.schema.sheets[item.text(0) if item else SETTINGS]

    def _plan_as(self, kind: str) -> None:
        if kind != self._draft.kind.name:
            self._draft.plan_as(KINDS[kind])
            self._list_sheets()

    def _list_sheets(self) -> None:
        self._imported = None
        names = [*(sheet.name for sheet in self._draft.kind.schema.inputs), SETTINGS]
        self.sheets.clear()
        for name in names:
            QTreeWidgetItem(self.sheets, [name]).setIcon(0, theme.icon("sheet"))
        first = next((name for name in names if name in self._draft.profile.sheets), names[0])
        self.sheets.setCurrentIndex(self.sheets.model().index(names.index(first), 0))
        self._read()

    def _show_page(self) -> None:
        """Make the page anew, and leave the focus where it was."""
        focus, scrolled = QApplication.focusWidget(), self._page.verticalScrollBar().value()
        is_within = bool(focus and self._page.isAncestorOf(focus))
        sheet = self._sheet
        page = (
            SettingsPage(self._draft) if sheet.name == SETTINGS else SheetPage(self._draft, sheet)
        )
        if old := self._page.takeWidget():
            old.deleteLater()
        self._page.setWidget(page)
        page.changed.connect(self._timer.start)
        page.reshaped.connect(self._reshape, Qt.ConnectionType.QueuedConnection)
        before: QWidget = self.sheets
        for field in (w for w in page.findChildren(QWidget) if w.accessibleName()):
            self.setTabOrder(before, before := field)
            if is_within and focus and field.accessibleName() == focus.accessibleName():
                field.setFocus()
                self._page.verticalScrollBar().setValue(scrolled)
        self._show_table()

    def _reshape(self) -> None:
        self._show_page()
        self._read()

    def _show_table(self) -> None:
        table = self._imported.scenario.tables.get(self._sheet.name) if self._imported else None
        self.preview.show_sheet(table, self._draft.source(self._sheet))

    def _read(self) -> None:
        def work() -> tuple[Import, Review]:
            return (imported := self._draft.read()), Review(imported.scenario)

        self._timer.stop()
        self._imported = self._review = self._question = None
        try:
            self._imported, self._review = wait_for(work) if self._draft.is_large else work()
        except SettingNeededError as error:
            self._question, problem = error, error.question
        except InputError as error:
            problem = str(error.faults[0])
        else:
            lacking = self._imported.lacking
            problem = (
                f"There is nothing yet for {listed(lacking)}. Choose a sheet for it, "
                "or fill it in after the import." * bool(lacking)
            )
            problem = problem or next(
                (f"To mend here or after the import: {fault}" for fault in self._review.faults), ""
            )
        self._show_outcome(problem)

    def _show_outcome(self, problem: str) -> None:
        self.summary.setText(self._imported.summary if self._imported else "")
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        for index, button in enumerate(self._answers):
            button.setText(self._question.answers[index] if self._question else "")
            button.setVisible(self._question is not None)
        faults = self._review.faults if self._review else ()
        for index, sheet in enumerate(self._draft.kind.schema.inputs):
            rows = len(self._imported.scenario.tables[sheet.name].rows) if self._imported else 0
            is_wrong = (sheet.required and not rows) or any(f.sheet == sheet.name for f in faults)
            if item := self.sheets.topLevelItem(index):
                item.setText(1, f"{rows:,}" if rows else "")
                sound = "good" if sheet.name in self._draft.profile.sheets else "note"
                item.setIcon(0, theme.icon("conflict" if is_wrong else sound if rows else "sheet"))
        self.preview.show_remarks(self._imported, [str(fault) for fault in faults[:100]])
        self._show_table()

    def _answer(self, index: int) -> None:
        if self._question:
            self._draft.set(self._question.setting.name, self._question.options[index])
            self._reshape()

    def _save(self) -> None:
        suggestion = self._draft.paths[0].absolute().with_suffix(SUFFIX)
        if path := dialogs.file_to_write(self, "Save profile", suggestion, "Import profile"):
            try:
                save_profile(self._draft.profile, path)
            except OSError as error:
                dialogs.tell(self, write_problem(path, error))

    def _finish(self) -> None:
        if self._timer.isActive():
            self._read()
        if self._review:
            try:
                self._draft.remember(self._remember.isChecked())
            except OSError as error:
                dialogs.tell(self, f"These choices could not be remembered ({error.strerror}).")
            self.accept()
