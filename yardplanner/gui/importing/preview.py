"""What the assistant's choices make of the files."""

from collections.abc import Sequence
from itertools import islice

from PySide6.QtWidgets import QTabWidget, QTreeWidget, QTreeWidgetItem

from yardplanner.files.profiles.applying import Import
from yardplanner.files.profiles.sources import Source
from yardplanner.gui.panels.listing import fit_columns, flat_list
from yardplanner.tables.table import Table
from yardplanner.tables.values import Value, as_text

_MOST_ROWS = 200


def _fill(
    view: QTreeWidget,
    headings: Sequence[str],
    rows: Sequence[Sequence[Value]],
    most: int = _MOST_ROWS,
) -> None:
    view.clear()
    view.setColumnCount(len(headings))
    view.setHeaderLabels([*headings])
    texts = ([" ".join(as_text(cell).split()) for cell in row] for row in islice(rows, most))
    view.addTopLevelItems([QTreeWidgetItem(row) for row in texts])
    if len(rows) > most:
        view.addTopLevelItem(QTreeWidgetItem([f"and {len(rows) - most:,} more"]))
    fit_columns(view)


class Preview(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        names = ("As it is read", "In your file", "Rows left out", "Notes")
        self.read, self.filed, self.left_out, self.notes = views = [
            flat_list(name, []) for name in names
        ]
        for view, name in zip(views, names, strict=True):
            view.setAlternatingRowColors(True)
            self.addTab(view, name)
        self.notes.setHeaderHidden(True)

    def show_sheet(self, table: Table | None, source: Source | None) -> None:
        _fill(self.read, table.columns if table else (), table.rows if table else ())
        if source is None:
            _fill(self.filed, (), ())
            return
        places = [column.place for column in source.columns.values()]
        body = source.grid.rows[source.header + 1 : source.header + 1 + _MOST_ROWS]
        rows = [
            [number, *(row[place] if place < len(row) else None for place in places)]
            for number, row in enumerate(body, source.header + 2)
        ]
        _fill(self.filed, ["Row", *source.columns], rows)

    def show_remarks(self, imported: Import | None, faults: Sequence[str]) -> None:
        left_out = imported.left_out if imported else []
        notes = [*faults, *(imported.remarks if imported else ())]
        _fill(self.left_out, ("Where", "Why", "Cells"), left_out, 5000)
        _fill(self.notes, ("",), [[note] for note in notes])
        for view, count in ((self.left_out, len(left_out)), (self.notes, len(notes))):
            self.setTabText(
                self.indexOf(view), view.accessibleName() + f" ({count:,})" * bool(count)
            )
