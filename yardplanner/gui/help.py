"""The Help menu's pages."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from yardplanner._version import VERSION
from yardplanner.gui import dialogs
from yardplanner.shipped import DOCS
from yardplanner.solving.locate import describe_solvers


def show_guide(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Using the window")
    page = QTextBrowser(openLinks=False)
    page.setMarkdown((DOCS / "window.md").read_text("utf-8"))
    page.document().setDocumentMargin(16)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(page)
    layout.addWidget(buttons)
    dialog.finished.connect(dialog.deleteLater)
    dialog.resize(820, 620)
    dialog.show()


def show_about(parent: QWidget, cbc_path: str) -> None:
    dialogs.tell(parent, f"{dialogs.TITLE} {VERSION}", "\n".join(describe_solvers(cbc_path)))
