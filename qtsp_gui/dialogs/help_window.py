"""Shows the manual and the licences, read offline."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from qtsp_gui.style.widgets import row
from solver.base.bundled import manual, resource

_FIRST_PAGES = ("guide", "spreadsheets", "roads", "maps", "compare", "methods", "search", "claim")
_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_MARGINS = 90


def manual_pages() -> dict[str, Path]:
    """Return the pages of the manual by their titles."""
    place = {name: index for index, name in enumerate(_FIRST_PAGES)}
    paths = sorted(manual().glob("*.md"), key=lambda path: (place.get(path.stem, len(place)), path))
    return {path.read_text("utf-8").split("\n")[0].removeprefix("# "): path for path in paths}


def licence_pages() -> dict[str, Path]:
    paths = sorted(resource("licences").glob("*.txt"), key=lambda path: path.name.lower())
    return {path.stem: path for path in paths}


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget, title: str, pages: dict[str, Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{title} – QTSP")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._paths = list(pages.values())
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.addItems(list(pages))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 40)
        self.page = QTextBrowser(openLinks=False)
        self.page.setAccessibleName("Page")
        self.page.setSearchPaths([str(manual())])
        self.page.document().setDocumentMargin(16)
        self.setLayout(row(self.contents, self.page, margin=8))
        self.resize(min(1000, parent.width() - 60), parent.height() - 80)
        self.contents.currentRowChanged.connect(self._show)
        self.page.anchorClicked.connect(self.follow)
        self.contents.setCurrentRow(0)

    def follow(self, link: QUrl) -> None:
        names = [path.name for path in self._paths]
        if link.fileName() in names:
            self.contents.setCurrentRow(names.index(link.fileName()))
        self.page.scrollToAnchor(link.fragment())

    def _show(self, index: int) -> None:
        path = self._paths[index]
        text = path.read_text("utf-8")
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
            image = QImage(str(manual() / picture.name()))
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
                letters = cursor.charFormat()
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
