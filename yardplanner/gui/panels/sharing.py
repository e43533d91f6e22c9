"""How the chart and the tabs under it share the window's height."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from yardplanner.gui.panels.tabs import Tabs

_TABLE_HEIGHT, _LEAST_HEIGHT = 185, 110
_LAPTOP_HEIGHT = 850


class SharedHeight(QSplitter):
    """Tabs borrow the height they need. The chart gets it back unless the planner has resized."""

    def __init__(self, above: QWidget, tabs: Tabs, saved: QByteArray) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=2)
        self._tabs, self._has_chart = tabs, True
        self._loan: tuple[int, int] | None = None
        """The tabs' height before and after."""
        self.addWidget(above)
        self.addWidget(tabs)
        self.setCollapsible(0, False)
        self.setStretchFactor(0, 1)
        tabs.setMinimumHeight(_LEAST_HEIGHT)
        is_laptop = self.screen().availableSize().height() < _LAPTOP_HEIGHT
        self.setSizes([_LEAST_HEIGHT if is_laptop else _TABLE_HEIGHT] * 2)
        self.restoreState(saved)
        tabs.currentChanged.connect(self._share)
        tabs.conflicts.view.clicked.connect(self._share)
        tabs.conflicts.view.activated.connect(self._share)

    def begin(self, has_chart: bool) -> None:
        """With no chart to show, the tables are the work in hand."""
        self._has_chart = has_chart
        self._share()

    def make_room_for_chart(self) -> None:
        if not self._has_chart:
            self.begin(has_chart=True)

    def usual_state(self) -> QByteArray:
        self._repay()
        return self.saveState()

    def _repay(self) -> None:
        if self._loan and self.sizes()[1] == self._loan[1]:
            self.setSizes([sum(self.sizes()) - self._loan[0], self._loan[0]])
        self._loan = None

    def _share(self) -> None:
        self._repay()
        above, below = self.sizes()
        if below < (wanted := self._wanted(above + below)):
            self.setSizes([above + below - wanted, wanted])
            self._loan = below, self.sizes()[1]

    def _wanted(self, total: int) -> int:
        tab, conflicts = self._tabs.currentWidget(), self._tabs.conflicts
        if not self._has_chart:
            return total * 2 // 3
        if tab in (self._tabs.moment, self._tabs.sweep):
            return total * 42 // 100
        is_idle = tab is conflicts and not conflicts.view.currentIndex().isValid()
        return 0 if is_idle else _TABLE_HEIGHT
