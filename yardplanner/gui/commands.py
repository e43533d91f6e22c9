"""The window's menus and tool bar."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QLabel, QMenu, QSizePolicy, QSpinBox, QToolBar, QWidget

from yardplanner.gui import dialogs, disruptions, help, theme
from yardplanner.gui.actions import Actions
from yardplanner.gui.panels.find_box import FindBox
from yardplanner.gui.subject_menu import add_edits, fill_subject_menu
from yardplanner.gui.text import menu_text, tooltip
from yardplanner.planning.converting import are_related
from yardplanner.planning.periods import Period
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.yards import KINDS

if TYPE_CHECKING:
    from yardplanner.gui.window import MainWindow


class Commands:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._preferences = window, window.preferences
        self._actions = Actions(window.preferences)
        self._add = self._actions.add
        self.find = FindBox(window.document)
        self.find.said.connect(window.statusBar().showMessage)
        self.limit = QSpinBox(minimum=1, maximum=3600, suffix=" s")
        self.limit.setAccessibleName("Time limit")
        self.limit.setValue(round(self._preferences.options.time_limit))
        self.limit.setToolTip("The longest that a solve may take. It then keeps its best plan.")
        self.limit.valueChanged.connect(partial(self._preferences.set, "time_limit"))
        for title, fill in (
            ("&File", self._file_menu),
            ("&Edit", self._edit_menu),
            ("&Plan", self._plan_menu),
            ("&View", self._view_menu),
            ("&Help", self._help_menu),
        ):
            fill(window.menuBar().addMenu(title))
        self.tool_bar = self._tool_bar()

    def _file_menu(self, menu: QMenu) -> None:
        files = self._window.files
        new = menu.addMenu("&New")
        self.open = self._add(menu, "&Open…", files.open, "Ctrl+O", "open", always=True)
        self._add(
            menu, "&Import with the assistant…", files.open_with_assistant, "Ctrl+I", always=True
        )
        recent, samples = menu.addMenu("Open &recent"), menu.addMenu("Open a sa&mple")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        for kind in KINDS.values():
            self._add(new, f"{kind.title}: empty", partial(files.new, kind), always=True)
            self._add(
                new,
                f"{kind.title}: blank template…",
                partial(files.save_template, kind),
                always=True,
            )
            for sample in kind.samples:
                slot = partial(files.open_path, SAMPLE_DATA / sample.file)
                self._add(samples, f"{kind.title}: {sample.note}", slot, always=True)
        menu.addSeparator()
        self.save = self._add(menu, "&Save", files.save, "Ctrl+S", "save")
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        self.export = self._add(menu, "&Export…", files.export, "Ctrl+E", "export")
        self._add(menu, "Export as CS&V…", files.export_csv)
        self._add(menu, "Appen&d days…", files.append)
        menu.addSeparator()
        self._need_plan = [
            self._add(menu, "&Print…", partial(self._on_paper, False), "Ctrl+P"),
            self._add(menu, "Save as PD&F…", partial(self._on_paper, True), "Ctrl+Shift+P"),
        ]
        menu.addSeparator()
        self._add(menu, "&Close", self._window.close_file, "Ctrl+W")
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q", always=True)

    def _on_paper(self, as_pdf: bool) -> None:
        from yardplanner.gui.paper import dialog  # Printing is slow to load.

        window, view = self._window, self._window.chart.canvas.view
        assessment, (first, last) = window.document.assessment, view.timeline.extent
        shown = Period(max(view.start, first), min(view.end, last))
        suggestion = window.files.suggestion(".pdf")
        if assessment and not as_pdf:
            dialog.print_plan(window, assessment, shown, suggestion.stem)
        elif assessment and (
            path := dialog.save_plan_as_pdf(window, assessment, shown, suggestion)
        ):
            window.files.written.emit(f"Wrote {path}")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._preferences.recent:
            self._add(
                menu, menu_text(str(path)), partial(self._window.files.open_path, path), always=True
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        history = self._window.document.history
        self.undo = self._add(menu, "&Undo", history.undo, "Ctrl+Z", "undo", always=True)
        self.redo = self._add(
            menu, "&Redo", history.redo, "Ctrl+Y Ctrl+Shift+Z", "redo", always=True
        )
        menu.addSeparator()
        self._add(menu, "&Find", self._start_finding, "Ctrl+F")
        self._add(
            menu,
            "&Blocks and standing order",
            partial(self._show_tab, self._window.tabs.blocks),
            "Ctrl+B",
        )

    def _start_finding(self) -> None:
        self.find.setFocus()
        self.find.selectAll()

    def _show_tab(self, page: QWidget) -> None:
        self._window.tabs.setCurrentWidget(page)
        page.setFocus()

    def _plan_menu(self, menu: QMenu) -> None:
        window = self._window
        self.solve = self._add(menu, "&Solve", window.solve, "F5", "solve", always=True)
        self._cannot_solve = QShortcut(self.solve.shortcut(), window)
        self._cannot_solve.activated.connect(window.show_what_bars_solving)
        self.steps = {
            step: self._add(menu, f"&{step.title}", partial(window.solve, step), always=True)
            for kind in KINDS.values()
            for step in kind.steps
        }
        for step, action in self.steps.items():
            action.setToolTip(tooltip(step.note))
        self.stop = self._add(menu, "S&top", window.solver.stop, "Shift+F5", "stop", always=True)
        self._actions.switch(menu, "Solve after each e&dit", "solve_after_edits", False)
        self._add(
            menu, "Set &Now…", partial(disruptions.ask_now, window, window.document), "Ctrl+T"
        )
        menu.addSeparator()
        for title, of_selection in (("S&election", True), ("&Whole plan", False)):
            edits = menu.addMenu(title)
            edits.aboutToShow.connect(partial(self._list_edits, edits, of_selection))
            self._actions.need_file.append(edits.menuAction())
        menu.addSeparator()
        self._plan_as = {
            kind: self._add(
                menu, f"Plan &as a {kind.title.lower()}…", partial(window.files.plan_as, kind)
            )
            for kind in KINDS.values()
            if kind.family
        }
        solver = menu.addMenu("Solve&r")
        self._actions.choices(solver, "solver", {"cbc": "&CBC", "highs": "&HiGHS"}, lambda: None)
        solver.addSeparator()
        self._add(solver, "Use &another CBC…", self._choose_cbc, always=True)
        self._add(
            solver,
            "&Find CBC automatically",
            partial(self._preferences.set, "cbc", ""),
            always=True,
        )

    def _list_edits(self, menu: QMenu, of_selection: bool) -> None:
        document = self._window.document
        menu.clear()
        if of_selection and document.selection:
            fill_subject_menu(menu, document, document.selection)
        elif not of_selection and document.assessment:
            add_edits(menu, document, document.assessment.edits(None))
        if menu.isEmpty():
            menu.addAction("Nothing to do here").setEnabled(False)

    def _choose_cbc(self) -> None:
        if path := dialogs.file_to_open(self._window, "Choose the CBC program", Path.home(), ""):
            self._preferences.set("cbc", str(path))

    def _view_menu(self, menu: QMenu) -> None:
        window, canvas = self._window, self._window.chart.canvas
        self._add(menu, "Zoom &in", partial(canvas.zoom, 0.7), "Ctrl++ Ctrl+=")
        self._add(menu, "Zoom &out", partial(canvas.zoom, 1 / 0.7), "Ctrl+-")
        self.fit = self._add(menu, "&Fit", canvas.fit, "Ctrl+0", "fit")
        self.compact = self._add(
            menu,
            "Low &rows",
            lambda: canvas.set_compact(self.compact.isChecked()),
            "Ctrl+9",
            "rows",
        )
        self.compact.setCheckable(True)
        self.compact.setToolTip("Squeeze the rows, to see more tracks at once (Ctrl+9)")
        self._actions.switch(menu, "&Where bars were", "ghosts", True, window.chart.show_ghosts)
        menu.addSeparator()
        self._add(menu, "Go to the &chart", partial(window.show_view, window.chart), "Ctrl+1")
        self.pairings = self._add(menu, "&Pairings", self._switch_view, "Ctrl+3", "pairings")
        self.pairings.setCheckable(True)
        self._add(
            menu, "Go to the t&abs", lambda: self._show_tab(window.tabs.currentWidget()), "Ctrl+2"
        )
        self._add(menu, "&Next pane", partial(window.focus_next_pane, 1), "F6")
        self._add(menu, "Pre&vious pane", partial(window.focus_next_pane, -1), "Shift+F6")
        menu.addSeparator()
        themes = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
        self._actions.choices(menu.addMenu("&Theme"), "theme", themes, window.apply_theme)

    def _switch_view(self) -> None:
        window = self._window
        window.show_view(window.pairings if self.pairings.isChecked() else window.chart)

    def _help_menu(self, menu: QMenu) -> None:
        window, show = self._window, partial(help.show_manual, self._window)
        self._add(menu, "&Manual", partial(show, "window"), "F1", always=True)
        self._add(menu, "&Tutorial", partial(show, "tutorial"), always=True)
        self._add(menu, "This &kind of yard", lambda: show(window.document.kind.name))
        self._add(menu, "&Glossary", partial(show, "glossary"), always=True)
        menu.addSeparator()
        self._add(
            menu,
            "&About",
            lambda: help.show_about(self._window, self._preferences.options.cbc_path),
            always=True,
        )

    def _tool_bar(self) -> QToolBar:
        bar = self._window.addToolBar("Tools")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for actions in ((self.open, self.save, self.export), (self.undo, self.redo)):
            bar.addActions(actions)
            bar.addSeparator()
        bar.addActions((self.solve, *self.steps.values(), self.stop))
        bar.widgetForAction(self.solve).setObjectName("primary")
        bar.addWidget(QLabel("  Time limit "))
        bar.addWidget(self.limit)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addActions((self.pairings, self.compact, self.fit))
        bar.addWidget(self.find)
        return bar

    def paint_icons(self) -> None:
        for action, name in self._actions.icons.items():
            action.setIcon(
                theme.icon(name, theme.current().on_accent if action is self.solve else "")
            )
        self.solve.setIconVisibleInMenu(False)

    def enable(self, has_file: bool) -> None:
        document, running = self._window.document, self._window.solver.running
        history = document.history
        for action in self._actions.need_file:
            action.setEnabled(has_file)
        for action in self._need_plan:
            action.setEnabled(
                has_file and document.assessment is not None and document.scenario.has_plan
            )
        self.tool_bar.setVisible(has_file)
        self.solve.setEnabled(has_file and document.can_solve and not running)
        self._cannot_solve.setEnabled(not self.solve.isEnabled())
        self.stop.setEnabled(running)
        for step, action in self.steps.items():
            action.setVisible(has_file and step in document.kind.steps)
            action.setEnabled(self.solve.isEnabled())
        for kind, action in self._plan_as.items():
            action.setVisible(has_file and are_related(document.kind, kind))
        self.pairings.setVisible(has_file and document.kind.has_pairings)
        self.pairings.setChecked(self._window.views.currentWidget() is self._window.pairings)
        for action, verb, possible, label in (
            (self.undo, "Undo", history.canUndo(), history.undoText()),
            (self.redo, "Redo", history.canRedo(), history.redoText()),
        ):
            action.setEnabled(has_file and possible)
            action.setText(menu_text(f"{verb}: {label}") if label else f"&{verb}")
            action.setToolTip(tooltip(f"{verb}: {label}" if label else verb))
