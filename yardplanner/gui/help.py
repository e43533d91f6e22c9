"""The manual, read offline, and the About box."""

import re
from collections.abc import Iterator

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QTextBrowser, QWidget

from yardplanner._version import VERSION
from yardplanner.gui import dialogs, theme
from yardplanner.shipped import DOCS
from yardplanner.solving.locate import describe_solvers
from yardplanner.yards import KINDS

PAGES = (
    *("tutorial", "window", "importing", "replanning", *KINDS, "sheets", "files", "glossary"),
    *("limits", "command-line", "benchmarks", "architecture", "licences"),
)
_PICTURE_WIDTH = 760


def anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _text(page: str) -> str:
    return (DOCS / f"{page}.md").read_text("utf-8")


class Manual(QDialog):
    def __init__(self, parent: QWidget, page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{dialogs.TITLE} manual")
        self.contents, self.page = QListWidget(), QTextBrowser(openLinks=False)
        self.search = QLineEdit(placeholderText="Find in the manual (Ctrl+F)")
        self.contents.setAccessibleName("Contents")
        self.contents.addItems([_text(name).partition("\n")[0].lstrip("# ") for name in PAGES])
        self.contents.setSpacing(2)
        self.contents.currentRowChanged.connect(self._show)
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        grid = QGridLayout(self)
        for row, widget in enumerate((self.search, self.contents)):
            widget.setFixedWidth(self.contents.sizeHintForColumn(0) + 28)
            grid.addWidget(widget, row, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.finished.connect(self.deleteLater)
        self.resize((self.screen().availableSize() * 0.9).boundedTo(QSize(1120, 820)))
        self.contents.setCurrentRow(PAGES.index(page))

    def _show(self, row: int) -> None:
        text, document, ratio = _text(PAGES[row]), self.page.document(), self.devicePixelRatioF()
        document.setMarkdown(text)
        document.setDocumentMargin(18)
        for name in re.findall(r"!\[.*?\]\((.+?)\)", text):
            image = QImage(str(DOCS / name)).scaledToWidth(
                round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
            )
            image.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        for block in self._blocks():
            if (form := block.blockFormat()).headingLevel() > 1:
                form.setTopMargin(20)
                form.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(form)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                look.setBorder(1)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(QColor(theme.current().line))
                look.setBottomMargin(10)
                table.setFormat(look)
        document.markContentsDirty(0, document.characterCount())
        self.page.moveCursor(QTextCursor.MoveOperation.Start)

    def _blocks(self) -> Iterator[QTextBlock]:
        document = self.page.document()
        return map(document.findBlockByNumber, range(document.blockCount()))

    def _follow(self, link: QUrl) -> None:
        if link.scheme():
            QDesktopServices.openUrl(link)
            return
        if (name := link.path().removesuffix(".md")) in PAGES:
            self.contents.setCurrentRow(PAGES.index(name))
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor(block.text()) == link.fragment():
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top))

    def _find(self) -> None:
        """Go to the next place that has the words, on this page or a later one."""
        words, row = self.search.text().strip(), self.contents.currentRow()
        if words and not self.page.find(words):
            later = (index % len(PAGES) for index in range(row + 1, row + 1 + len(PAGES)))
            found = next((i for i in later if words.lower() in _text(PAGES[i]).lower()), row)
            self.contents.setCurrentRow(found)
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(words)


def show_manual(parent: QWidget, page: str) -> None:
    Manual(parent, page).show()


def show_about(parent: QWidget, cbc_path: str) -> None:
    lines = ("Free software under the MIT licence.", *describe_solvers(cbc_path))
    dialogs.tell(parent, f"{dialogs.TITLE} {VERSION}", "\n".join(lines))
