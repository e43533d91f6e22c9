"""The block and standing-order editor."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QInputDialog,
    QMenu,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from yardplanner.gui import dialogs
from yardplanner.gui.document import Document
from yardplanner.gui.editors.consist_view import NO_BLOCK, ConsistView, Piece
from yardplanner.gui.panels.panel import Panel
from yardplanner.gui.text import menu_text, plain_label
from yardplanner.planning.assessment import Edit
from yardplanner.planning.consists import Block, BlockError, CarGroup, StandingOrders
from yardplanner.planning.scenario import Scenario
from yardplanner.planning.verdict import Subject, number_text

Change = Callable[[StandingOrders, Subject], Scenario]


class BlockEditor(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._trains: list[Subject] = []
        self._items: dict[QTreeWidgetItem, tuple[Block, CarGroup | None]] = {}
        self.train = QComboBox(minimumContentsLength=13)
        self.train.setAccessibleName("Train")
        self.train.activated.connect(
            lambda index: document.select(self._trains[index], reveal=True)
        )
        self.ordered = QCheckBox("Keep this order")
        self.ordered.setToolTip("Untick it to let the cars stand in any order.")
        self.ordered.clicked.connect(lambda on: self._reorder(self._names if on else []))
        self.drawing = ConsistView()
        self.drawing.reordered.connect(self._reorder)
        self.drawing.cars_moved.connect(self._move_cars)
        self.drawing.picked.connect(self._pick)
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Blocks and their cars")
        self.tree.setHeaderLabels(["Block", "Cars", "Length", "Comes with"])
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.tree.itemSelectionChanged.connect(self._enable)
        self.buttons = {
            name: QPushButton(name)
            for name in (
                "Earlier",
                "Later",
                "Add…",
                "Remove",
                "Rename…",
                "Merge into",
                "Move cars to",
            )
        }
        self._connect_buttons()
        self._lay_out()
        self.main = self.tree

    def _connect_buttons(self) -> None:
        self.buttons["Earlier"].clicked.connect(lambda: self._shift(-1))
        self.buttons["Later"].clicked.connect(lambda: self._shift(1))
        self.buttons["Add…"].clicked.connect(self._add)
        self.buttons["Remove"].clicked.connect(self._remove)
        self.buttons["Rename…"].clicked.connect(self._rename)
        for name, choose in (("Merge into", self._merge), ("Move cars to", self._move_selected)):
            menu = QMenu(self)
            menu.aboutToShow.connect(partial(self._list_other_blocks, menu, choose))
            self.buttons[name].setMenu(menu)

    def _lay_out(self) -> None:
        controls, left, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        controls.setContentsMargins(10, 6, 0, 0)
        for widget in (plain_label("Train"), self.train, self.ordered):
            controls.addWidget(widget)
        controls.addStretch()
        for button in self.buttons.values():
            controls.addWidget(button)
        left.addLayout(controls)
        left.addWidget(self.drawing, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(left, 5)
        layout.addWidget(self.tree, 2)

    @property
    def _orders(self) -> StandingOrders | None:
        return self.document.assessment.standing_orders() if self.document.assessment else None

    @property
    def _names(self) -> list[str]:
        return [block.name for block in self.drawing.consist.blocks]

    def refresh(self) -> None:
        orders = self._orders
        self.setEnabled(bool(orders and orders.trains()))
        if orders and (trains := list(orders.trains())) != self._trains:
            name, self._trains = self.train.currentText(), trains
            self.train.clear()
            self.train.addItems([orders.title(train) for train in trains])
            self.train.setCurrentIndex(
                max(0, self.train.findText(name, Qt.MatchFlag.MatchCaseSensitive))
            )
        self._show_train()

    def follow_selection(self) -> None:
        selection = self.document.selection
        if selection in self._trains and selection != self._trains[self.train.currentIndex()]:
            self.train.setCurrentIndex(self._trains.index(selection))
            self._show_train()

    def _show_train(self) -> None:
        orders = self._orders
        if orders is None or not self._trains:
            return
        consist = orders.consist(self._trains[self.train.currentIndex()])
        self.drawing.show_consist(consist)
        self.ordered.setVisible(orders.allows_any_order)
        self.ordered.setChecked(consist.ordered)
        with QSignalBlocker(self.tree):
            self._items.clear()
            self.tree.clear()
            for block in consist.blocks:
                length = f"{number_text(block.length)} {consist.unit}"
                item = QTreeWidgetItem(self.tree, [block.name or NO_BLOCK, str(block.cars), length])
                self._items[item] = block, None
                for group in block.groups:
                    texts = [
                        group.name,
                        str(group.cars),
                        f"{number_text(group.length)} {consist.unit}",
                        group.detail,
                    ]
                    self._items[QTreeWidgetItem(item, texts)] = block, group
                if block.name == self.drawing.current or block is consist.blocks[0]:
                    self.tree.setCurrentItem(item)
        self.tree.expandAll()
        for column in range(3):
            self.tree.resizeColumnToContents(column)
        self._enable()

    def _pick(self, piece: Piece) -> None:
        chosen = (
            item for item, parts in self._items.items() if parts == (piece.block, piece.group)
        )
        self.tree.setCurrentItem(next(chosen))

    def _selected_groups(self) -> list[CarGroup]:
        return [group for item in self.tree.selectedItems() if (group := self._items[item][1])]

    def _enable(self) -> None:
        selected, names = self.tree.selectedItems(), self._names
        self.drawing.current = current = self._items[selected[0]][0].name if selected else None
        self.drawing.update()
        chosen = current is not None
        self.buttons["Earlier"].setEnabled(chosen and current != names[0])
        self.buttons["Later"].setEnabled(chosen and current != names[-1])
        self.buttons["Remove"].setEnabled(chosen)
        self.buttons["Rename…"].setEnabled(chosen)
        self.buttons["Merge into"].setEnabled(chosen and len(names) > 1)
        self.buttons["Move cars to"].setEnabled(bool(self._selected_groups()) and len(names) > 1)

    def _change(self, label: str, change: Change, then_current: str | None = None) -> None:
        orders, train = self._orders, self._trains[self.train.currentIndex()]
        if orders is None:
            return
        self.drawing.current = then_current or self.drawing.current
        try:
            self.document.perform(Edit(f"{label} in {train.name}", partial(change, orders, train)))
        except BlockError as error:
            self._show_train()
            dialogs.tell(self, str(error))

    def _reorder(self, names: list[str]) -> None:
        self._change("Reorder the blocks", lambda orders, train: orders.reorder(train, names))

    def _shift(self, step: int) -> None:
        names = self._names
        index = names.index(self.drawing.current or "")
        names.insert(index + step, names.pop(index))
        self._reorder(names)

    def _add(self) -> None:
        name, given = QInputDialog.getText(self, "Add a block", "Name of the new block:")
        if given:
            self._change(f"Add block {name}", lambda orders, train: orders.add(train, name), name)

    def _remove(self) -> None:
        block = self.drawing.current or ""
        self._change(f"Remove block {block}", lambda orders, train: orders.remove(train, block))

    def _rename(self) -> None:
        old = self.drawing.current or ""
        name, given = QInputDialog.getText(self, "Rename the block", "New name:", text=old)
        if given:
            self._change(
                f"Rename block {old}", lambda orders, train: orders.rename(train, old, name), name
            )

    def _list_other_blocks(self, menu: QMenu, choose: Callable[[str], None]) -> None:
        menu.clear()
        for name in self._names:
            if name != self.drawing.current:
                menu.addAction(menu_text(name or NO_BLOCK), partial(choose, name))

    def _merge(self, into: str) -> None:
        block = self.drawing.current or ""
        self._change(
            f"Merge {block} into {into}",
            lambda orders, train: orders.merge(train, block, into),
            into,
        )

    def _move_selected(self, block: str) -> None:
        cars = {group.name: group.cars for group in self._selected_groups()}
        if len(cars) == 1 and (most := max(cars.values())) > 1:
            count, given = QInputDialog.getInt(
                self, "Move cars", f"How many of the {most} cars?", most, 1, most
            )
            cars = dict.fromkeys(cars, count) if given else {}
        if cars:
            self._move_cars(cars, block)

    def _move_cars(self, cars: Mapping[str, int], block: str) -> None:
        self._change(
            f"Move cars to {block}",
            lambda orders, train: orders.move_cars(train, cars, block),
            block,
        )
