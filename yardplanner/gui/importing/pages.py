"""The assistant's pages: one for each sheet of the yard, and one for the settings."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLabel,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from yardplanner.files.profiles.profile import SheetSource, TrackCount
from yardplanner.files.profiles.sources import Source
from yardplanner.files.reading_settings import READING_SETTINGS
from yardplanner.gui.importing.draft import Draft
from yardplanner.gui.text import plain_label
from yardplanner.planning.schema import YARD_KIND
from yardplanner.tables.cells import Choice, Time
from yardplanner.tables.columns import Column, Sheet
from yardplanner.tables.values import as_text

_NONE = "(none)"


def choice_box(
    name: str, texts: Iterable[str], chosen: str, then: Callable[[str], None], none: str = _NONE
) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(16)
    box.setMaxVisibleItems(20)
    for text in ([""] if none else []) + [*texts]:
        box.addItem(text or none, text)
    box.setCurrentIndex(max(0, box.findData(chosen)))
    box.activated.connect(lambda: then(box.currentData()))
    return box


def _text_box(name: str, text: str, hint: str, then: Callable[[str], None]) -> QLineEdit:
    box = QLineEdit(text, placeholderText=hint)
    box.setAccessibleName(name)
    box.textEdited.connect(then)
    return box


def _note(text: str) -> QLabel:
    return plain_label(text, "muted", wrap=True)


class Page(QWidget):
    changed = Signal()
    reshaped = Signal()
    """The page must be made anew."""

    def __init__(self, draft: Draft, note: str) -> None:
        super().__init__()
        self._draft, self._grid = draft, QGridLayout()
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(4)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(note, "muted", wrap=True))
        layout.addLayout(self._grid)
        layout.addStretch()

    def _add_row(self, *widgets: QWidget | None) -> None:
        row = self._grid.rowCount()
        for place, widget in enumerate(widgets):
            if widget:
                self._grid.addWidget(widget, row, place)

    def _add_headings(self, *texts: str) -> None:
        self._grid.setRowMinimumHeight(self._grid.rowCount(), 6)
        self._add_row(*(plain_label(text, "heading") for text in texts))


class SheetPage(Page):
    def __init__(self, draft: Draft, sheet: Sheet) -> None:
        super().__init__(draft, sheet.note)
        self._sheet, source = sheet, draft.source(sheet)
        labels = [each.label for each in draft.sources]
        box = choice_box(
            f"Sheet for {sheet.name}", labels, source.label if source else "", self._take
        )
        self._grid.addWidget(plain_label("Your sheet", "heading"), 0, 0)
        self._grid.addWidget(box, 0, 1, 1, 3)
        for place, stretch in enumerate((0, 3, 3, 2, 5)):
            self._grid.setColumnStretch(place, stretch)
        self._grid.setColumnMinimumWidth(0, 16 * self.fontMetrics().averageCharWidth())
        if source:
            self._add_headings("", "Your column", "Its date, if apart", "Where empty", "")
            own = {column.proposed_in for column in sheet.columns}
            for column in (column for column in sheet.columns if column.name not in own):
                self._add_column(column, source, draft.profile.sheets[sheet.name])
        elif sheet.name == "Tracks":
            self._add_counts()

    def _take(self, label: str) -> None:
        self._draft.take(
            self._sheet, next((s for s in self._draft.sources if s.label == label), None)
        )
        self.reshaped.emit()

    def _add_column(self, column: Column, source: Source, given: SheetSource) -> None:
        name, titles = column.name, [*source.columns]
        has_date = (
            isinstance(column.cell, Time) or column.refers_to in self._draft.kind.train_sheets
        )
        is_numbered = self._sheet.numbered and column is self._sheet.columns[0]
        hint = (
            "numbered"
            if is_numbered
            else "needed"
            if column.required and name not in given.columns
            else as_text(column.default)
        )
        per = f"Times {column.usual_per}. " if column.usual_per else ""
        self._add_row(
            plain_label(name),
            choice_box(
                f"Column for {name}",
                titles,
                given.columns.get(name, ""),
                partial(self._choose, "columns", name),
            ),
            choice_box(
                f"Date for {name}",
                titles,
                given.dates.get(name, ""),
                partial(self._choose, "dates", name),
            )
            if has_date
            else None,
            _text_box(
                f"Default for {name}",
                given.defaults.get(name, ""),
                hint,
                partial(self._choose, "defaults", name),
            ),
            _note(per + column.note),
        )

    def _choose(self, part: str, column: str, text: str) -> None:
        self._draft.choose(self._sheet, part, column, text)
        (self.reshaped if part == "columns" else self.changed).emit()

    def _add_counts(self) -> None:
        has_length = "Length" in self._sheet.names
        self._add_headings("Or make them", "How many", "Length of each" * has_length)
        for index, (use, number, length) in enumerate(self._draft.profile.tracks):
            what = f"{use} tracks".strip()
            self._add_row(
                plain_label(what.capitalize()),
                _text_box(f"Number of {what}", number, "0", partial(self._count, index, "number")),
                _text_box(f"Length of {what}", length, "", partial(self._count, index, "length"))
                if has_length
                else None,
            )

    def _count(self, index: int, field: str, text: str) -> None:
        counts: list[TrackCount] = [*self._draft.profile.tracks]
        counts[index] = counts[index]._replace(**{field: text})
        self._draft.profile = replace(self._draft.profile, tracks=tuple(counts))
        self.changed.emit()


class SettingsPage(Page):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, "All of these may stay empty.")
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnStretch(2, 3)
        own = [setting for name, setting in draft.kind.schema.settings.items() if name != YARD_KIND]
        for heading, settings in (("Reading the files", READING_SETTINGS), ("The yard", own)):
            self._add_headings(heading)
            for setting in settings:
                self._add_row(plain_label(setting.name), self._editor(setting), _note(setting.note))

    def _editor(self, setting: Column) -> QWidget:
        name, usual = setting.name, as_text(setting.default)
        text, then = self._draft.profile.settings.get(name, ""), partial(self._set, name)
        if isinstance(setting.cell, Choice):
            return choice_box(name, setting.cell.options, text, then, "(automatic)")
        return _text_box(name, text, usual, then)

    def _set(self, name: str, text: str) -> None:
        self._draft.set(name, text)
        self.changed.emit()
