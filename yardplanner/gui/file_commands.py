"""Opening, saving and exporting, with the questions that keep work from being lost."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QApplication, QWidget

from yardplanner.files.csv_folder import write_csv_folder
from yardplanner.files.errors import write_problem
from yardplanner.files.profiles.profile import SUFFIX as PROFILE_SUFFIX
from yardplanner.files.project import SUFFIX, save_project
from yardplanner.gui import dialogs, plan_as
from yardplanner.gui.background import Background
from yardplanner.gui.dialogs import Button
from yardplanner.gui.document import Document, Review
from yardplanner.gui.importing.reader import Reader
from yardplanner.gui.preferences import Preferences
from yardplanner.planning.appending import appended
from yardplanner.planning.converting import Conversion
from yardplanner.planning.kind import YardKind
from yardplanner.planning.result import Proof
from yardplanner.planning.scenario import Scenario
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.tables.faults import InputError

_ENDINGS = f"*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt *.json *{SUFFIX} *{PROFILE_SUFFIX}"
_FILTERS = f"Workbooks and projects ({_ENDINGS});;All files (*)"


class FileCommands(QObject):
    about_to_replace = Signal()
    opened = Signal()
    written = Signal(str)
    """With a sentence that says what was written."""

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self.background = Background(self)
        self.reader = Reader(window, self.background, preferences.folder / "profiles")
        self._exported: Scenario | None = None

    @property
    def name(self) -> str:
        return self._document.source.name if self._document.source else "New yard"

    @property
    def _folder(self) -> Path:
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        folder = Path(self._preferences.text("folder", documents))
        return folder if folder.is_dir() else Path.home()

    def suggestion(self, ending: str) -> Path:
        stem = Path(self.name).stem
        return self._folder / (stem.removesuffix(" plan") + ending)

    def _remember(self, path: Path, as_recent: bool = True) -> None:
        if path.parent != SAMPLE_DATA:
            if as_recent:
                self._preferences.remember(path)
            self._preferences.set("folder", str(path.absolute().parent))

    def may_discard(self) -> bool:
        """Ask before changes are lost. An export of the same plan holds all of them."""
        self.commit_typing()
        is_exported = (
            self._exported is self._document.scenario and not self._document.scenario.variants
        )
        if self._document.history.isClean() or is_exported:
            return True
        source = self._document.source
        question, detail = f"Save the changes to {self.name}?", "If you do not, they are lost."
        if source is None or source.suffix.lower() != SUFFIX:
            question = f"Keep your work on {self.name} as a project?"
            detail = "If you do not, the plan and your changes are lost."
            detail += " The file that you opened stays as it is." if source else ""
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._window, question, detail, buttons, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def commit_typing(self) -> None:
        """A cell's editor hands over its text when it loses the focus."""
        focus = QApplication.focusWidget()
        if focus is not None and focus.inherits("QLineEdit"):
            focus.clearFocus()

    def new(self, kind: YardKind) -> None:
        if self.may_discard():
            self._show(Review(Scenario.of(kind.schema)), None)

    def plan_as(self, kind: YardKind) -> None:
        """Open the scenario as another kind's, and as a new file."""
        self.commit_typing()
        document = self._document
        scenario = plan_as.ask(
            self._window, Conversion(document.scenario, document.kind, kind), kind
        )
        if scenario and self.may_discard():
            stem = Path(self.name).stem.removesuffix(f" as {document.kind.name}")
            self.show_unsaved(scenario, Path(f"{stem} as {kind.name}"))

    def open(self) -> None:
        if paths := dialogs.files_to_open(self._window, "Open", self._folder, _FILTERS):
            self.open_path(*paths)

    def open_with_assistant(self) -> None:
        if paths := dialogs.files_to_open(self._window, "Import", self._folder, _FILTERS):
            self.reader.assist(paths, partial(self._opened, paths))

    def open_path(self, *paths: Path) -> None:
        self.reader.read(paths, partial(self._opened, paths))

    def _opened(self, paths: Sequence[Path], review: Review) -> bool:
        # Asked only now, so that it covers what was changed while the files were being read.
        if not self.may_discard():
            return False
        self._remember(paths[0], as_recent=len(paths) == 1)
        self._show(review, paths[0])
        return True

    def append(self) -> None:
        def read(review: Review) -> bool:
            document, name = self._document, paths[0].name
            try:
                scenario, said = appended(document.kind, document.scenario, review.scenario)
            except InputError as error:
                dialogs.tell(self._window, f"{name} could not be appended.", error.summary)
                return False
            document.change(f"Append {name}", scenario)
            self.written.emit(said)
            return True

        self.commit_typing()
        if self._document.assessment is None:
            dialogs.tell(self._window, "Mend the marked cells first.")
        elif paths := dialogs.files_to_open(self._window, "Append days", self._folder, _FILTERS):
            self.reader.read(paths, read)

    def show_unsaved(self, scenario: Scenario, path: Path | None) -> None:
        self._show(Review(scenario), path)
        self._document.history.resetClean()

    def _show(self, review: Review, path: Path | None) -> None:
        self.about_to_replace.emit()
        self._document.open(review, path)
        self.opened.emit()

    def save(self) -> bool:
        """Save as a project. A planner's workbook is never written over."""
        source = self._document.source
        return (
            self._save_to(source) if source and source.suffix.lower() == SUFFIX else self.save_as()
        )

    def save_as(self) -> bool:
        path = dialogs.file_to_write(
            self._window, "Save", self.suggestion(SUFFIX), "Yard Planner project"
        )
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        self.commit_typing()
        try:
            save_project(self._document.scenario, path)
        except OSError as error:
            answer = dialogs.ask_retry(self._window, write_problem(path, error))
            return (
                self._save_to(path)
                if answer == Button.Retry
                else answer == Button.Save and self.save_as()
            )
        self._document.source = path
        self._document.history.setClean()
        self._remember(path)
        self.written.emit(f"Saved {path}")
        return True

    def export(self) -> None:
        self.commit_typing()

        def write(path: Path) -> None:
            state = self._document.state
            work = partial(_export, state.scenario, path, state.proof)
            self._write(path, work, lambda: write(path), self.export, state.scenario)

        suggestion = self.suggestion(" plan.xlsx")
        if path := dialogs.file_to_write(self._window, "Export", suggestion, "Excel workbook"):
            write(path)

    def export_csv(self) -> None:
        self.commit_typing()

        def write(folder: Path) -> None:
            scenario = self._document.scenario
            work = partial(write_csv_folder, scenario, folder)
            self._write(folder, work, lambda: write(folder), self.export_csv, scenario)

        title = "Choose a folder for the CSV files"
        if folder := dialogs.folder_to_write(self._window, title, self._folder):
            question = f"{folder.name} has CSV files.", "Replace those that have a sheet's name?"
            if not any(folder.glob("*.csv")) or dialogs.choose(
                self._window, *question, ["Replace"]
            ):
                write(folder)

    def save_template(self, kind: YardKind) -> None:
        def write(path: Path) -> None:
            again = partial(self.save_template, kind)
            self._write(path, partial(_template, kind, path), lambda: write(path), again)

        suggestion = self._folder / f"{kind.title}.xlsx"
        if path := dialogs.file_to_write(
            self._window, "Save a blank template", suggestion, "Excel workbook"
        ):
            write(path)

    def _write(
        self,
        path: Path,
        work: Callable[[], None],
        retry: Callable[[], None],
        rename: Callable[[], None],
        holds: Scenario | None = None,
    ) -> None:
        def done(future: "Future[None]") -> None:
            try:
                future.result()
            except OSError as error:
                answer = dialogs.ask_retry(self._window, write_problem(path, error))
                {Button.Retry: retry, Button.Save: rename}.get(answer, lambda: None)()
                return
            self._exported = holds or self._exported
            self._remember(path)
            self.written.emit(f"Wrote {path}")

        self.background.run(f"Writing {path.name}…", work, done)


def _export(scenario: Scenario, path: Path, proof: Proof | None) -> None:
    from yardplanner.files.exporting import export_workbook  # openpyxl would slow the start.

    export_workbook(scenario, path, proof)


def _template(kind: YardKind, path: Path) -> None:
    from yardplanner.files.exporting import write_template

    write_template(kind, path)
