"""Making the entries of menus: with keys and icons, ticked, or one among several."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from yardplanner.gui.preferences import Preferences


class Actions:
    def __init__(self, preferences: Preferences) -> None:
        self._preferences = preferences
        self.icons: dict[QAction, str] = {}
        self.need_file: list[QAction] = []

    def add(
        self,
        menu: QMenu,
        text: str,
        slot: Callable[[], object],
        keys: str = "",
        icon: str = "",
        always: bool = False,
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        action.triggered.connect(lambda: slot())
        if icon:
            self.icons[action] = icon
            action.setIconText(action.iconText())
            action.setToolTip(f"{action.iconText()} ({keys.split()[0]})")
        if not always:
            self.need_file.append(action)
        return action

    def switch(
        self,
        menu: QMenu,
        text: str,
        key: str,
        default: bool,
        then: Callable[[bool], None] = lambda _: None,
    ) -> QAction:
        """Add an entry that is ticked or not, and remembered."""
        action = menu.addAction(text)
        action.setCheckable(True)
        action.setChecked(self._preferences.is_on(key, default))
        action.toggled.connect(partial(self._preferences.set, key))
        action.toggled.connect(then)
        then(action.isChecked())
        return action

    def choices(
        self, menu: QMenu, key: str, titles: dict[str, str], then: Callable[[], None]
    ) -> None:
        """Add entries of which one is ticked and remembered; at first, the first."""

        def choose(value: str) -> None:
            self._preferences.set(key, value)
            then()

        group = QActionGroup(menu)
        for index, (value, title) in enumerate(titles.items()):
            action = group.addAction(self.add(menu, title, partial(choose, value), always=True))
            action.setCheckable(True)
            action.setChecked(index == 0 or self._preferences.text(key) == value)
