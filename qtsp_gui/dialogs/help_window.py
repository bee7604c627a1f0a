"""Shows the manual and the licences, read offline."""

import re
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QImage, QTextCharFormat, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QPushButton, QTextBrowser, QWidget

from qtsp_gui.style.widgets import boxed, column, row
from solver.base.bundled import docs_folder, resource

_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_MARGINS = 90


def manual_pages() -> dict[str, Path]:
    """Return the manual's pages by title: its first one, and then those that it links to."""
    first = docs_folder() / "manual" / "start.md"
    linked = re.findall(r"\]\(([\w-]+\.md)\)", first.read_text("utf-8"))
    paths = [first, *map(first.with_name, linked)]
    return {path.read_text("utf-8").split("\n")[0].removeprefix("# "): path for path in paths}


def licence_pages() -> dict[str, Path]:
    paths = sorted(resource("licences").glob("*.txt"), key=lambda path: path.name.lower())
    return {path.stem: path for path in paths}


class HelpWindow(QDialog):
    """Lists `pages`. A link may also lead to a page that is not listed, such as a reference."""

    def __init__(self, parent: QWidget, title: str, pages: dict[str, Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{title} – QTSP")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._paths = [path.resolve() for path in pages.values()]
        self._path = self._paths[0]
        self._history: list[tuple[Path, int]] = []
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.addItems(list(pages))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 40)
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName("Page")
        self.page.document().setDocumentMargin(16)
        self.back = QPushButton("&Back", autoDefault=False)
        side = boxed(column(self.contents, self.back))
        self.setLayout(row(side, self.page, margin=8, stretch=(0, 1)))
        self.resize(min(1000, parent.width() - 60), parent.height() - 80)
        self.contents.currentRowChanged.connect(lambda place: self._go_to(self._paths[place]))
        self.page.anchorClicked.connect(self.follow)
        self.back.clicked.connect(self._go_back)
        self._show(self._path)

    def follow(self, link: QUrl) -> None:
        self._go_to((self._path.parent / (link.path() or self._path.name)).resolve())
        self.page.scrollToAnchor(link.fragment())

    def _go_to(self, path: Path) -> None:
        self._history.append((self._path, self.page.verticalScrollBar().value()))
        self._show(path)

    def _go_back(self) -> None:
        path, scrolled = self._history.pop()
        self._show(path)
        self.page.document().size()  # this lays the page out, so that it can scroll that far
        self.page.verticalScrollBar().setValue(scrolled)

    def _show(self, path: Path) -> None:
        self._path, text = path, path.read_text("utf-8")
        self.back.setEnabled(bool(self._history))
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self._paths.index(path) if path in self._paths else -1)
        if path.suffix != ".md":
            self.page.setPlainText(text)
            return
        self.page.setMarkdown(text)
        self._style_headings()
        self._style_tables()
        self._fit_pictures()

    def _fit_pictures(self) -> None:
        """Scale the pictures here, since Qt's own scaling leaves a screenshot's text unreadable."""
        document, after = self.page.document(), 0
        room = self.width() - self.contents.width() - _MARGINS
        while not (cursor := document.find(_PICTURE, after)).isNull():
            picture, after = cursor.charFormat().toImageFormat(), cursor.position()
            image = QImage(str(self._path.parent / picture.name()))
            picture.setWidth(min(image.width(), room))
            pixels = round(picture.width() * self.devicePixelRatio())
            fitted = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            document.addResource(document.ResourceType.ImageResource, QUrl(picture.name()), fitted)
            cursor.setCharFormat(picture)

    def _style_headings(self) -> None:
        """Give the headings anchors and margins, which Qt's Markdown leaves out."""
        block = self.page.document().begin()
        while block.isValid():
            if (layout := block.blockFormat()).headingLevel():
                cursor = QTextCursor(block)
                layout.setTopMargin(18 if block.position() else 0)
                layout.setBottomMargin(6)
                cursor.setBlockFormat(layout)
                cursor.movePosition(cursor.MoveOperation.EndOfBlock, cursor.MoveMode.KeepAnchor)
                letters = QTextCharFormat()
                letters.setAnchor(True)
                letters.setAnchorNames([anchor_of(block.text())])
                cursor.mergeCharFormat(letters)
            block = block.next()

    def _style_tables(self) -> None:
        for frame in self.page.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(5)
                style.setBorderBrush(self.palette().mid())
                frame.setFormat(style)


def anchor_of(heading: str) -> str:
    """Return the anchor that GitHub gives a heading, so that links work there and here."""
    return "".join(c for c in heading.lower().replace(" ", "-") if c.isalnum() or c in "-_")
