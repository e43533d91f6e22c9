"""The questions that the window asks."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

TITLE = "Yard Planner"
Button = QMessageBox.StandardButton


def ask(parent: QWidget, text: str, detail: str, buttons: Button, default: Button) -> Button:
    box = _box(parent, QMessageBox.Icon.Warning, text, detail)
    box.setStandardButtons(buttons)
    box.setDefaultButton(default)
    return Button(_shown(box))


def ask_retry(parent: QWidget, text: str) -> Button:
    """Return Retry, Save for another name, or Cancel."""
    box = _box(parent, QMessageBox.Icon.Warning, text, "Your work is still here.")
    box.setStandardButtons(Button.Retry | Button.Save | Button.Cancel)
    box.button(Button.Save).setText("Save &As…")
    box.setDefaultButton(Button.Retry)
    return Button(_shown(box))


def choose(
    parent: QWidget, text: str, detail: str, answers: Sequence[str], other: str = "Cancel"
) -> str:
    """Return the answer that was clicked, or nothing."""
    box = _box(parent, QMessageBox.Icon.Question, text, detail)
    role = QMessageBox.ButtonRole
    buttons = {box.addButton(a, role.AcceptRole): a for a in answers}
    box.setDefaultButton(next(iter(buttons)))
    box.addButton(other, role.RejectRole)
    _shown(box)
    return next((answer for button, answer in buttons.items() if button is box.clickedButton()), "")


def tell(parent: QWidget, text: str, detail: str = "") -> None:
    _shown(_box(parent, QMessageBox.Icon.Information, text, detail))


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, detail: str) -> QMessageBox:
    box = QMessageBox(icon, TITLE, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{detail}".strip())
    return box


def _shown(box: QMessageBox) -> int:
    try:
        return box.exec()
    finally:
        box.deleteLater()


def file_to_open(parent: QWidget, title: str, folder: Path, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), filters)
    return Path(name) if name else None


def files_to_open(parent: QWidget, title: str, folder: Path, filters: str) -> list[Path]:
    return [*map(Path, QFileDialog.getOpenFileNames(parent, title, str(folder), filters)[0])]


def folder_to_write(parent: QWidget, title: str, folder: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(folder))
    return Path(name) if name else None


def file_to_write(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """Ask for a name with the suggestion's ending, and never overwrite unasked."""
    suffix = suggestion.suffix
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")
    if not name or name.lower().endswith(suffix):
        return Path(name) if name else None
    path = Path(name + suffix)
    if path.exists():
        answer = ask(
            parent, f"{path.name} exists.", "Replace it?", Button.Yes | Button.No, Button.No
        )
        return path if answer == Button.Yes else None
    return path
