"""The inspector: what is selected, what can be done with it, and where else it could go."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QGridLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from yardplanner.gui import theme
from yardplanner.gui.disruptions import actions, add_disruptions
from yardplanner.gui.document import Document
from yardplanner.gui.gantt.dragging import effect_colour
from yardplanner.gui.panels.card_view import CardView
from yardplanner.gui.panels.legend import Legend
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.subject_menu import add_edits
from yardplanner.gui.text import card_html, effect_text, menu_text, plain_label, tooltip
from yardplanner.planning.assessment import Alternative, Card, Edit
from yardplanner.planning.result import shown_figures

_HINT = "Click a bar to see it here. Drag it to move it."
_BEGUN = "It has begun, so a solve leaves alone what has happened to it."


class Inspector(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._edits: list[Edit] = []
        self._others: list[Alternative] = []
        self.card = CardView()
        self.buttons = [QPushButton() for _ in range(4)]
        self.more = QPushButton("More")
        self.more.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(self._fill_menu)
        self._heading = plain_label("Alternatives (double-click to take one)", "muted")
        self.others = QTreeWidget(columnCount=3)
        self.others.setHeaderHidden(True)
        self.others.setUniformRowHeights(True)
        self.others.setRootIsDecorated(False)
        self.others.setAccessibleName("Other places")
        self.others.setMinimumHeight(3 * self.fontMetrics().height())
        self.others.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.others.itemActivated.connect(self._move)
        self._legend, self._key = Legend(), plain_label(name="muted", wrap=True)
        self._lay_out()

    def _lay_out(self) -> None:
        page, row = QWidget(), QGridLayout()
        page.setObjectName("page")
        row.setSpacing(4)
        self._row = row
        for index, button in enumerate(self.buttons):
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            button.clicked.connect(lambda _=False, i=index: self.document.perform(self._edits[i]))
            row.addWidget(button, *divmod(index, 2))
        row.addWidget(self.more, 0, 2)
        self.more.setFixedWidth(self.fontMetrics().horizontalAdvance("More") + 30)
        column = QVBoxLayout(page)
        column.setContentsMargins(12, 8, 10, 4)
        column.addWidget(self.card)
        column.addLayout(row)
        for widget, stretch in (
            (self._heading, 0),
            (self.others, 100),
            (self._key, 0),
            (self._legend, 0),
        ):
            column.addWidget(widget, stretch)
        column.addStretch(1)
        area = QScrollArea(widgetResizable=True)
        area.setObjectName("inspector")
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setWidget(page)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(area)
        self.setMinimumWidth(42 * self.fontMetrics().horizontalAdvance("0"))

    def first_stop(self) -> QWidget | None:
        return next((w for w in (*self.buttons, self.more, self.others) if w.isVisible()), None)

    def follow_selection(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        document, assessment, subject = (
            self.document,
            self.document.assessment,
            self.document.selection,
        )
        card = assessment.card(subject) if assessment and subject else None
        edits = assessment.edits(subject) if assessment and card else []
        problems = document.review.problems.get(subject, []) if subject and card else []
        if card and assessment and subject in assessment.begun:
            card = replace(card, remarks=(*card.remarks, _BEGUN))
        self.card.show_html(card_html(card or self._plan_card(), problems))
        self._edits = [edit for edit in edits if edit.button]
        for index, button in enumerate(self.buttons):
            button.setVisible(index < len(self._edits))
            if index < len(self._edits):
                button.setText(menu_text(self._edits[index].button))
                button.setToolTip(
                    tooltip(
                        f"{self._edits[index].label} ({self._edits[index].shortcut} on the chart)"
                    )
                )
        self._row.setColumnStretch(0, 1)
        self._row.setColumnStretch(1, len(self._edits) > 1)
        self.more.setVisible(
            len(edits) > len(self._edits) or bool(card and actions(self, document, subject))
        )
        self._legend.show_legend(None if card else document.review)
        self._key.setText(card.key if card and card.links else "")
        self._key.setVisible(bool(self._key.text()))
        self._list_others()

    def _plan_card(self) -> Card:
        result = self.document.result
        if result is None or not self.document.scenario.has_plan:
            return Card(self.document.kind.title, remarks=(self.document.kind.summary,))
        figures = tuple((f.label, f.text) for f in shown_figures(result) if not f.headline)
        return Card(self.document.kind.title, figures, (_HINT,))

    def _list_others(self) -> None:
        subject, assessment = self.document.selection, self.document.assessment
        self._others = others = assessment.alternatives(subject) if subject and assessment else []
        self.others.clear()
        for other in others:
            effect = other.effect
            item = QTreeWidgetItem(self.others, [other.label, other.detail, effect_text(effect)])
            item.setForeground(2, QColor(effect_colour(effect)))
            if effect.barrier:
                item.setIcon(2, theme.icon("conflict", effect_colour(effect)))
            for column in range(3):
                item.setToolTip(column, tooltip(effect.reason))
        for column, texts in enumerate(zip(*((n.label, n.detail) for n in others), strict=True)):
            widest = self.fontMetrics().horizontalAdvance(max(texts, key=len))
            self.others.setColumnWidth(column, min(widest + 28, self.width() // 3))
        self.others.setVisible(bool(others))
        self._heading.setVisible(bool(others))

    def _fill_menu(self) -> None:
        menu, assessment = self.more.menu(), self.document.assessment
        menu.clear()
        if assessment:
            add_edits(
                menu,
                self.document,
                (e for e in assessment.edits(self.document.selection) if not e.button),
            )
            add_disruptions(menu, self.document, self.document.selection, None)

    def _move(self, item: QTreeWidgetItem) -> None:
        self.document.perform(self._others[self.others.indexOfTopLevelItem(item)].edit)
        self.document.reveal.emit(self.document.selection, None)
