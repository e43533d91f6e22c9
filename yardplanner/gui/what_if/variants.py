"""The project's variants, with their figures side by side."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QGridLayout,
    QInputDialog,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from yardplanner.gui import dialogs, theme
from yardplanner.gui.dialogs import Button
from yardplanner.gui.document import Document, Review
from yardplanner.gui.panels.listing import lay_out, side_note
from yardplanner.gui.panels.panel import Panel
from yardplanner.planning.caching import IdentityCache
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.variants import (
    CURRENT,
    opened_variant,
    side_by_side,
    with_variant,
    without_variant,
)


def keep_as_variant(
    parent: QWidget, document: Document, variant: Scenario, suggestion: str
) -> None:
    typed, given = QInputDialog.getText(parent, "Keep as a variant", "Name:", text=suggestion)
    name = " ".join(typed.split())
    if not given or not name:
        return
    if name == CURRENT:
        dialogs.tell(
            parent, f'"{CURRENT}" is the name of the scenario in the window.', "Choose another."
        )
    elif name not in document.scenario.variants or Button.Yes == dialogs.ask(
        parent, f'There is a variant "{name}".', "Replace it?", Button.Yes | Button.No, Button.No
    ):
        document.change(f"Keep the variant {name}", with_variant(document.scenario, name, variant))


class VariantPanel(Panel):
    compared = Signal(str, object)
    """A variant's name and review, to be shown beside the chart; or no name and None."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._reviews: IdentityCache[Review] = IdentityCache(12)
        self._on_chart = ""
        self.table = QTableWidget()
        self.table.setAccessibleName("Variants")
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectColumns)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.currentCellChanged.connect(self._enable)
        box, self._buttons = QWidget(), list[QPushButton]()
        grid = QGridLayout(box)
        grid.setContentsMargins(0, 0, 0, 0)
        entries = (
            ("&Keep current…", self._keep),
            ("&Open", self._open),
            ("On the &chart", self._compare),
            ("&Remove", self._remove),
        )
        for index, (text, slot) in enumerate(entries):
            self._buttons.append(button := QPushButton(text))
            button.clicked.connect(slot)
            grid.addWidget(button, *divmod(index, 2))
        self._buttons[2].setCheckable(True)
        note = side_note()
        note.setText(
            "Keep the current scenario under a name, change it, and compare. "
            "A project file holds all variants."
        )
        lay_out(self, self.table, box, note)
        document.changed.connect(self._follow_on_chart)

    @property
    def _chosen(self) -> str:
        names, column = list(self.document.scenario.variants), self.table.currentColumn()
        return names[column - 1] if 0 < column <= len(names) else ""

    def _review(self, name: str) -> Review:
        variant = self.document.scenario.variants[name]
        return self._reviews.get([variant], lambda: self.document.work(partial(Review, variant)))

    def refresh(self) -> None:
        document, table, column = self.document, self.table, self.table.currentColumn()
        reviews = {CURRENT: document.review} | {
            name: self._review(name) for name in document.scenario.variants
        }
        header, *rows = side_by_side(
            {n: r.assessment.verdict if r.assessment else None for n, r in reviews.items()}
        )
        is_new = table.columnCount() < len(reviews)
        table.setRowCount(len(rows))
        table.setColumnCount(len(reviews))
        table.setHorizontalHeaderLabels(header[1:])
        table.setVerticalHeaderLabels([row[0] for row in rows])
        for number, (_, *texts) in enumerate(rows):
            for place, text in enumerate(texts):
                item = QTableWidgetItem(text)
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setFont(theme.scaled_font(bold=text != texts[0]))
                table.setItem(number, place, item)
        table.horizontalHeader().setMinimumSectionSize(
            16 * self.fontMetrics().horizontalAdvance("0")
        )
        table.resizeColumnsToContents()
        table.setCurrentCell(0, len(reviews) - 1 if is_new else min(column, len(reviews) - 1))
        self._enable()

    def _enable(self) -> None:
        for button in self._buttons[1:]:
            button.setEnabled(bool(self._chosen))
        self._buttons[2].setChecked(bool(self._chosen) and self._chosen == self._on_chart)

    def _keep(self) -> None:
        scenario = self.document.scenario
        keep_as_variant(self, self.document, scenario, f"Variant {len(scenario.variants) + 1}")

    def _open(self) -> None:
        """The scenario in the window is kept too, unless a variant has it already."""
        scenario, name = self.document.scenario, self._chosen
        if all(variant.tables != scenario.tables for variant in scenario.variants.values()):
            names = (
                f"Before {name}" + f" ({n})" * (n > 1) for n in range(1, len(scenario.variants) + 2)
            )
            scenario = with_variant(
                scenario, next(n for n in names if n not in scenario.variants), scenario
            )
        self.document.replace_with(f"Open the variant {name}", opened_variant(scenario, name))

    def _remove(self) -> None:
        self.document.change(
            f"Remove the variant {self._chosen}",
            without_variant(self.document.scenario, self._chosen),
        )

    def _compare(self, is_on: bool) -> None:
        self._on_chart = self._chosen * is_on
        self.compared.emit(self._on_chart, self._review(self._on_chart) if is_on else None)

    def _follow_on_chart(self) -> None:
        if self._on_chart:
            is_there = self._on_chart in self.document.scenario.variants
            self._on_chart *= is_there
            self.compared.emit(self._on_chart, self._review(self._on_chart) if is_there else None)
