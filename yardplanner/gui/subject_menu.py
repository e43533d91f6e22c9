"""The edits that a kind offers, as menu entries."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from yardplanner.gui.disruptions import actions, add_disruptions
from yardplanner.gui.document import Document
from yardplanner.gui.text import effect_text, menu_text
from yardplanner.planning.assessment import Edit, Place
from yardplanner.planning.verdict import Subject

_MOST_MOVES = 60


def move(document: Document, subject: Subject, place: Place) -> None:
    if document.assessment and (edit := document.assessment.move(subject, place)):
        document.perform(edit)


def add_edits(
    menu: QMenu, document: Document, edits: Iterable[Edit], show_keys: bool = True
) -> None:
    for edit in edits:
        keys = QKeySequence(edit.shortcut).toString(QKeySequence.SequenceFormat.NativeText)
        action = menu.addAction(menu_text(edit.label) + (f"\t{keys}" if keys and show_keys else ""))
        action.triggered.connect(partial(_perform, document, edit))
    # The entries hold edits of the plan as it is now, which a running solve may replace.
    document.changed.connect(menu.close)


def _perform(document: Document, edit: Edit, _checked: bool = False) -> None:
    document.perform(edit)


def add_moves(menu: QMenu, document: Document, subject: Subject) -> None:
    for other in (
        document.assessment.alternatives(subject)[:_MOST_MOVES] if document.assessment else ()
    ):
        action = menu.addAction(f"{menu_text(other.label)}\t{effect_text(other.effect)}")
        action.triggered.connect(partial(_perform, document, other.edit))
    document.changed.connect(menu.close)


def fill_subject_menu(
    menu: QMenu, document: Document, subject: Subject | None, place: Place | None = None
) -> None:
    if document.assessment is None:
        return
    if subject in document.review.movable and subject is not None:
        add_moves(menu.addMenu("&Move to"), document, subject)
    add_edits(menu, document, document.assessment.edits(subject, place))
    add_disruptions(menu, document, subject, place)


def perform_shortcut(parent: QWidget, document: Document, keys: QKeySequence) -> bool:
    """Do the selection's edit that has these keys, and say whether there is one."""
    assessment, selection = document.assessment, document.selection
    for edit in assessment.edits(selection) if assessment and selection else ():
        if edit.shortcut and QKeySequence(edit.shortcut) == keys:
            document.perform(edit)
            return True
    for _, key, act in actions(parent, document, selection):
        if key and QKeySequence(key) == keys:
            act()
            return True
    return False


def popup_menu(parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu
