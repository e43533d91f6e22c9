"""The tabs under the chart, made from the open kind's schema."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property

from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.editors.block_editor import BlockEditor
from yardplanner.gui.editors.table_editor import TableEditor
from yardplanner.gui.panels.analysis import AnalysisPanel
from yardplanner.gui.panels.changes import ChangeList
from yardplanner.gui.panels.conflicts import ConflictList
from yardplanner.gui.panels.log import SolverLog
from yardplanner.gui.panels.moment import MomentPanel
from yardplanner.gui.text import tooltip
from yardplanner.gui.what_if.sweep import SweepPanel
from yardplanner.gui.what_if.variants import VariantPanel
from yardplanner.planning.schema import LOCKS, SETTINGS
from yardplanner.solving.job import Options
from yardplanner.tables.faults import Fault


class SheetPage(QWidget):
    """Makes its editor when first shown, so that opening a file does not wait for all of them."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document, self._name = document, name

    @cached_property
    def editor(self) -> TableEditor:
        editor, layout = TableEditor(self._document, self._name), QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(editor)
        self.setFocusProxy(editor)
        return editor

    def showEvent(self, event: QShowEvent) -> None:
        self.editor.show()


class Tabs(QTabWidget):
    def __init__(self, document: Document, options: Callable[[], Options]) -> None:
        super().__init__()
        self._document = document
        self.conflicts = ConflictList(document, options)
        self.conflicts.fault_chosen.connect(self.show_fault)
        self.blocks = BlockEditor(document)
        self.log = SolverLog()
        self.sheets: dict[str, SheetPage] = {}
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
        self.tabBar().setExpanding(False)
        self.addTab(self.conflicts, "Conflicts")
        self.changes, self.moment = ChangeList(document), MomentPanel(document)
        self.variants, self.sweep = VariantPanel(document), SweepPanel(document, options)
        self.addTab(self.changes, "Changes")
        self.addTab(self.moment, "Yard")
        self.addTab(self.blocks, "Blocks")
        self.analysis = AnalysisPanel(document)
        self.addTab(self.analysis, "")
        self.addTab(self.variants, "Variants")
        self.addTab(self.sweep, "Sweep")
        self.addTab(self.log, "Log")
        document.replaced.connect(self._rebuild)
        document.changed.connect(self._retitle)

    def _rebuild(self) -> None:
        self.setCurrentWidget(self.conflicts)
        for page in self.sheets.values():
            self.removeTab(self.indexOf(page))
            page.deleteLater()
        schema = self._document.scenario.schema
        names = [LOCKS, *(sheet.name for sheet in (*schema.inputs, *schema.plan)), SETTINGS]
        self.sheets = {name: SheetPage(self._document, name) for name in names}
        for name, page in self.sheets.items():
            index = self.insertTab(1 if name == LOCKS else self.indexOf(self.variants), page, name)
            self.setTabToolTip(index, tooltip(schema.sheets[name].note))
        title, index = self._document.kind.analysis_title, self.indexOf(self.analysis)
        self.setTabText(index, title)
        self._offer(self.analysis, bool(title))
        self.log.clear()

    def _retitle(self) -> None:
        review, locks = self._document.review, len(self._document.scenario.tables[LOCKS].rows)
        faults = Counter(fault.sheet for fault in review.faults)
        problems = sum(map(len, review.problems.values())) if review.scenario.has_plan else 0
        self._title(self.conflicts, "Conflicts", len(review.faults) + problems, True)
        self._title(self.changes, "Changes", len(review.changes), False)
        self._title(self.variants, "Variants", len(review.scenario.variants), False)
        for name, page in self.sheets.items():
            self._title(page, name, faults[name] or (locks if name == LOCKS else 0), name in faults)
        if review.assessment:
            self._offer(self.blocks, review.assessment.standing_orders() is not None)

    def _offer(self, page: QWidget, is_wanted: bool) -> None:
        # If the value is as it was, Qt forgets that new tabs are still to be laid out.
        if self.isTabVisible(index := self.indexOf(page)) != is_wanted:
            self.setTabVisible(index, is_wanted)

    def _title(self, page: QWidget, name: str, count: int, is_bad: bool) -> None:
        index, text = self.indexOf(page), f"{name} ({count})" if count else name
        icon = theme.icon("conflict", theme.current().danger) if count and is_bad else QIcon()
        if self.tabText(index) != text or self.tabIcon(index).cacheKey() != icon.cacheKey():
            self.setTabText(index, text)
            self.setTabIcon(index, icon)

    def shut_down(self) -> None:
        self.conflicts.remedies.runner.close()
        self.sweep.runner.close()

    def show_fault(self, fault: Fault) -> None:
        self.setCurrentWidget(self.sheets[fault.sheet])
        self.sheets[fault.sheet].editor.show_fault(fault)
