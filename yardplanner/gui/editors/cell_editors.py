"""The editor for a cell, chosen by its column's type."""

from datetime import datetime, timedelta

from PySide6.QtCore import QAbstractItemModel, QDate, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCalendarWidget,
    QComboBox,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from yardplanner.gui import theme
from yardplanner.gui.document import Document
from yardplanner.gui.editors.table_model import Index, TableModel, completed
from yardplanner.gui.text import tooltip
from yardplanner.tables.cells import Choice, Time, YesNo
from yardplanner.tables.columns import Column
from yardplanner.tables.values import BadCell, Value, as_text


class CellDelegate(QStyledItemDelegate):
    def __init__(self, document: Document, model: TableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._model = document, model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.column(index)
        if isinstance(column.cell, Choice | YesNo):
            box = QComboBox(parent)
            options = column.cell.options if isinstance(column.cell, Choice) else ("yes", "no")
            box.addItems([*options, *([] if column.required else [""])])
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        kind = _TimeEditor if isinstance(column.cell, Time) else _CheckedEditor
        editor = kind(column, self._model.value(index), parent)
        if column.refers_to:
            names = self._document.scenario.tables[column.refers_to].row_named
            completer = QCompleter(sorted(map(as_text, names)), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(index.data()))
        elif isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox) and editor.currentIndex() >= 0:
            model.setData(index, editor.currentText())
        elif isinstance(editor, QLineEdit):
            model.setData(index, editor.text())


class _CheckedEditor(QLineEdit):
    """Shows while typing whether the text can be read. What cannot is still kept."""

    def __init__(self, column: Column, old: Value, parent: QWidget) -> None:
        super().__init__(parent)
        self._column, self._old = column, old
        self.textChanged.connect(self._check)

    def _value(self) -> Value:
        return self._column.cell.read(completed(self.text(), self._old))

    def _check(self) -> None:
        value = self._value()
        self.setToolTip(
            tooltip(f"This {value.problem}. {value.fix}") if isinstance(value, BadCell) else ""
        )
        self.setProperty("faulty", isinstance(value, BadCell))
        self.style().polish(self)


class _TimeEditor(_CheckedEditor):
    """Text, since a time may be empty. It has a calendar, and Alt+Up and Alt+Down step it."""

    def __init__(self, column: Column, old: Value, parent: QWidget) -> None:
        super().__init__(column, old, parent)
        self.setPlaceholderText("2027-03-01 14:30")
        calendar = self.addAction(theme.icon("calendar"), QLineEdit.ActionPosition.TrailingPosition)
        calendar.setToolTip("Choose the date")
        calendar.triggered.connect(self._show_calendar)

    def _time(self) -> datetime | None:
        value = self._value()
        return value if isinstance(value, datetime) else None

    def _enter(self, time: datetime) -> None:
        self.setText(as_text(time))
        self.setModified(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        time = self._time()
        if (
            time
            and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down)
            and event.modifiers() & Qt.KeyboardModifier.AltModifier
        ):
            self._enter(time + timedelta(minutes=5 if event.key() == Qt.Key.Key_Up else -5))
        else:
            super().keyPressEvent(event)

    def _show_calendar(self) -> None:
        time = self._time() or datetime.now().replace(hour=0, minute=0, second=0, microsecond=0)
        calendar = QCalendarWidget(self)
        calendar.setWindowFlags(Qt.WindowType.Popup)
        calendar.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar.setSelectedDate(QDate(time.year, time.month, time.day))

        def choose(date: QDate) -> None:
            self._enter(time.replace(date.year(), date.month(), date.day()))
            calendar.close()

        calendar.clicked.connect(choose)
        calendar.move(self.mapToGlobal(QPoint(0, -calendar.sizeHint().height())))
        calendar.show()
