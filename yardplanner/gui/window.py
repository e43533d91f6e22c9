"""The main window: it holds the parts and connects them."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from yardplanner.gui import theme
from yardplanner.gui.autosave import Autosave
from yardplanner.gui.commands import Commands
from yardplanner.gui.dialogs import TITLE
from yardplanner.gui.document import Document, Review
from yardplanner.gui.file_commands import FileCommands
from yardplanner.gui.gantt.chart import Chart
from yardplanner.gui.pairings.panel import PairingPanel
from yardplanner.gui.panels.banner import Banner
from yardplanner.gui.panels.inspector import Inspector
from yardplanner.gui.panels.sharing import SharedHeight
from yardplanner.gui.panels.start_page import StartPage
from yardplanner.gui.panels.strip import FigureStrip
from yardplanner.gui.panels.tabs import Tabs
from yardplanner.gui.preferences import Preferences
from yardplanner.gui.solve_controller import SolveController
from yardplanner.gui.what_if.comparison import Comparison
from yardplanner.planning.kind import SolveStep
from yardplanner.planning.scenario import Scenario
from yardplanner.yards import KINDS


def _blank() -> Scenario:
    return Scenario.of(next(iter(KINDS.values())).schema)


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.document = Document(_blank(), self)
        self.solver = SolveController(self.document, self)
        theme.apply(preferences.text("theme"))
        self.files = FileCommands(self, self.document, preferences)
        self.autosave = Autosave(self.document, preferences.folder / "recovery", self)
        self.start_page = StartPage(self.files, preferences)
        self.strip = FigureStrip(self.document, self.solver)
        self.banner = Banner()
        self.chart = Chart(self.document)
        self.pairings = PairingPanel(self.document)
        self.views = QStackedWidget()
        self.comparison = Comparison(self.document, self.chart.canvas)
        self.charts = QSplitter(childrenCollapsible=False, handleWidth=2)
        self.charts.addWidget(self.chart)
        self.charts.addWidget(self.comparison)
        self.charts.setFocusProxy(self.chart)
        self.views.addWidget(self.charts)
        self.views.addWidget(self.pairings)
        self.inspector = Inspector(self.document)
        self.tabs = Tabs(self.document, lambda: preferences.options)
        self._pages = QStackedWidget()
        self._lay_out()
        self.commands = Commands(self)
        self._connect()
        self.setAcceptDrops(True)
        self.apply_theme()
        if not self.restoreGeometry(preferences.state("geometry")):
            self.resize(self.screen().availableSize().boundedTo(QSize(1600, 1000)))
        self._refresh()

    def _lay_out(self) -> None:
        across = QSplitter(handleWidth=2)
        across.addWidget(self.views)
        across.addWidget(self.inspector)
        across.setCollapsible(0, False)
        across.setStretchFactor(0, 1)
        across.setSizes([290, 290])
        self._down = SharedHeight(across, self.tabs, self.preferences.state("splitter"))
        workspace, centre = QWidget(), QWidget()
        for page, parts in (
            (workspace, (self.strip, self._down)),
            (centre, (self.banner, self._pages)),
        ):
            layout = QVBoxLayout(page)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
            layout.addWidget(parts[0])
            layout.addWidget(parts[1], 1)
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(workspace)
        self.setCentralWidget(centre)

    def _connect(self) -> None:
        history = self.document.history
        for signal in (
            history.indexChanged,
            history.cleanChanged,
            self.document.changed,
            self.solver.progressed,
        ):
            signal.connect(self._refresh)
        self.document.changed.connect(self._give_the_chart_its_room)
        self.document.said.connect(self.statusBar().showMessage)
        self.document.edited.connect(self._solve_if_wanted, Qt.ConnectionType.QueuedConnection)
        self.tabs.variants.compared.connect(self._compare)
        self.tabs.moment.cursor_moved.connect(self.chart.canvas.show_cursor)
        self.chart.pointer.cursor_dragged.connect(self.tabs.moment.go_to)
        self.solver.logged.connect(self.tabs.log.add)
        self.solver.ended.connect(self.banner.show_message)
        self.solver.ended.connect(self._follow_selection)
        self.files.about_to_replace.connect(self.solver.abandon)
        self.files.opened.connect(self._opened)
        self.files.reader.said.connect(self.banner.show_message)
        self.autosave.failed.connect(self.banner.show_message)
        self.files.written.connect(self._written)
        self.files.background.busy_changed.connect(self._show_activity)
        QApplication.styleHints().colorSchemeChanged.connect(self.apply_theme)

    def begin(self, paths: list[Path]) -> None:
        """Offer what a crash left behind, and otherwise open the files."""
        if recovered := self.autosave.offer(self):
            self.files.show_unsaved(*recovered)
        elif paths:
            self.files.open_path(*paths)

    @property
    def has_file(self) -> bool:
        return self._pages.currentWidget() is not self.start_page

    def _refresh(self) -> None:
        self.commands.enable(self.has_file)
        self.setWindowTitle(f"{self.files.name}[*] – {TITLE}" if self.has_file else f"{TITLE}[*]")
        self.setWindowModified(not self.document.history.isClean())

    def _opened(self) -> None:
        document = self.document
        self._pages.setCurrentIndex(1)
        self.banner.hide()
        self.statusBar().clearMessage()
        self.show_view(self.chart)
        self._refresh()
        self._down.begin(has_chart=bool(document.review.timeline.bars))
        if document.assessment and not document.review.timeline.bars:
            self.tabs.setCurrentWidget(self.tabs.sheets[document.scenario.schema.inputs[0].name])
        elif document.assessment and not document.scenario.has_plan:
            self.solve()

    def _give_the_chart_its_room(self) -> None:
        if self.document.assessment and self.document.scenario.has_plan:
            self._down.make_room_for_chart()

    def _follow_selection(self) -> None:
        """Keep the selected bar in view when a solve has moved it."""
        selection = self.document.selection
        if any(change.subject == selection for change in self.document.review.changes):
            self.document.reveal.emit(selection, None)

    def _compare(self, name: str, review: Review | None) -> None:
        if review and self.comparison.isHidden():
            self.comparison.show()
            self.charts.setSizes([self.width()] * 2)
        self.comparison.show_variant(name, review)

    def _solve_if_wanted(self) -> None:
        if (
            self.preferences.is_on("solve_after_edits")
            and self.document.assessment
            and self.document.scenario.has_plan
        ):
            self.banner.hide()
            self.solver.solve(self.preferences.options)

    def _written(self, text: str) -> None:
        self.statusBar().showMessage(text)
        if not self.has_file:
            self.start_page.refresh()
        self._refresh()

    def _show_activity(self) -> None:
        activities = self.files.background.activities
        self.setCursor(Qt.CursorShape.BusyCursor if activities else Qt.CursorShape.ArrowCursor)
        if activities or self.statusBar().currentMessage().endswith("…"):
            self.statusBar().showMessage(activities[0] if activities else "")

    def show_view(self, view: QWidget) -> None:
        self.views.setCurrentWidget(self.charts if view is self.chart else view)
        view.setFocus()
        self.document.reveal.emit(self.document.selection, None)
        self._refresh()

    def focus_next_pane(self, step: int) -> None:
        """The way out of a table, where Tab goes from cell to cell."""
        panes, focus = (self.views, self.inspector, self.tabs), QApplication.focusWidget()
        here = next((i for i, pane in enumerate(panes) if focus and pane.isAncestorOf(focus)), 2)
        stops = (self.views.currentWidget(), self.inspector.first_stop(), self.tabs.tabBar())
        order = (stops[(here + step * turn) % 3] for turn in (1, 2))
        next(stop for stop in order if stop).setFocus(Qt.FocusReason.TabFocusReason)

    def show_what_bars_solving(self) -> None:
        if self.has_file and not self.document.can_solve:
            self.tabs.setCurrentWidget(self.tabs.conflicts)
            self.statusBar().showMessage("Mend the faults listed under Conflicts, then solve.")

    def solve(self, step: SolveStep | None = None) -> None:
        self.files.commit_typing()
        self.banner.hide()
        self.commands.limit.interpretText()
        self.solver.solve(replace(self.preferences.options, step=step.name if step else ""))
        if step:
            self.show_view(self.pairings if step.shows_pairings else self.chart)

    def close_file(self) -> None:
        if self.files.may_discard():
            self.solver.abandon()
            self.start_page.refresh()
            self._pages.setCurrentWidget(self.start_page)
            self.document.open(Review(_blank()), None)

    def apply_theme(self) -> None:
        theme.apply(self.preferences.text("theme"))
        self.commands.paint_icons()
        self.start_page.refresh()
        self.document.changed.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(bool(urls) and all(url.isLocalFile() for url in urls))

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open_path(*(Path(url.toLocalFile()) for url in event.mimeData().urls()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        self.preferences.set("splitter", self._down.usual_state())
        self.autosave.close(keep=False)
        self.shut_down()

    def shut_down(self) -> None:
        self.autosave.close(keep=True)
        self.solver.close()
        self.tabs.shut_down()
        self.files.background.close()
        self.document.history.blockSignals(True)  # It signals as it is destroyed.
