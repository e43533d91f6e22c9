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
    else:
        say_cannot_go(document)


def say_cannot_go(document: Document) -> None:
    document.said.emit("It cannot go there, so nothing has changed.")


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
    edits = assessment.edits(selection) if assessment and selection else ()
    offered = {
        QKeySequence(edit.shortcut).toString(): edit for edit in reversed(edits) if edit.shortcut
    }
    # Where nothing is left to lock, the key that locks releases.
    if edit := offered.get(keys.toString()) or (
        offered.get("U") if keys.toString() == "L" else None
    ):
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
