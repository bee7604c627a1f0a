"""Lays text and pictures out on pages, which can then be painted on paper or on the screen."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from qtsp_gui.style.theme import LIGHT

Paint = Callable[[QPainter], None]
_SMALLEST_PIXELS = 8
_FOOTER_HEIGHT = 26
_LINE_SPACING = 1.28
_PADDING = 6


class Style(NamedTuple):
    pixels: int = 12
    is_bold: bool = False
    colour: str = LIGHT.text


class Line(NamedTuple):
    text: str
    style: Style

    @property
    def height(self) -> float:
        return _LINE_SPACING * self.style.pixels


@lru_cache(100)
def _font(style: Style) -> QFont:
    font = QFont()
    font.setPixelSize(style.pixels)
    font.setBold(style.is_bold)
    # Without hinting, a text is as wide on the screen as on paper.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def width_of(text: str, style: Style) -> float:
    return QFontMetricsF(_font(style)).horizontalAdvance(text)


def wrapped(text: str, style: Style, width: float) -> list[Line]:
    """Break a text between its words. Its letters shrink before a long word is broken."""
    lines = []
    for paragraph in filter(None, (" ".join(each.split()) for each in text.splitlines())):
        if width_of(paragraph, style) <= width:
            lines.append(Line(paragraph, style))
            continue
        longest = max(width_of(word, style) for word in paragraph.split())
        fitting = int(style.pixels * width / max(longest, width))
        own = style._replace(pixels=fitting) if fitting >= _SMALLEST_PIXELS else style
        lines += (Line(each, own) for each in _broken(paragraph, own, width))
    return lines


def _broken(text: str, style: Style, width: float) -> list[str]:
    layout, option = QTextLayout(text, _font(style)), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    lines, units = [], text.encode("utf-16-le", "replace")  # Qt counts in UTF-16
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width + 1)
        start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
        lines.append(units[start:end].decode("utf-16-le", "replace").rstrip())
    layout.endLayout()
    return lines


def paint_line(line: Line, x: float, y: float, painter: QPainter) -> None:
    painter.setFont(_font(line.style))
    painter.setPen(QColor(line.style.colour))
    painter.drawText(QPointF(x, y + line.style.pixels), line.text)


class Picture(NamedTuple):
    """It is painted with the origin at its top left corner."""

    left: float
    height: float
    paint: Paint


class Pages:
    """Each part of the printout starts on a new page, and counts its own pages."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.pages: list[list[Paint]] = []
        self._y, self._bottom = 0.0, height - _FOOTER_HEIGHT
        self._part_start = 0

    @property
    def room(self) -> float:
        """This much height is left on the page."""
        return self._bottom - self._y

    def new_page(self) -> None:
        self.pages.append([])
        self._y = 0.0

    def end_part(self, footer: str) -> None:
        """Put the footer and the page's number under each page since the last part ended."""
        style, own = Style(10, colour=LIGHT.muted), self.pages[self._part_start :]
        text = QFontMetricsF(_font(style)).elidedText(
            " ".join(footer.split()), Qt.TextElideMode.ElideMiddle, self.width - 110
        )
        for number, page in enumerate(own, 1):
            count, y = Line(f"Page {number} of {len(own)}", style), self.height - 15
            page.append(partial(paint_line, Line(text, style), 0, y))
            page.append(partial(paint_line, count, self.width - width_of(*count) - 1, y))
        self._part_start = len(self.pages)

    def skip(self, height: float) -> None:
        self._y += height

    def text(self, text: str, style: Style) -> None:
        for line in wrapped(text, style, self.width):
            if line.height > self.room:
                self.new_page()
            self.pages[-1].append(partial(paint_line, line, 0, self._y))
            self._y += line.height

    def picture(self, picture: Picture) -> None:
        if picture.height > self.room:
            self.new_page()
        self._place(picture)
        self._y += picture.height

    def block(self, columns: dict[float, list[Line]], pictures: Sequence[Picture]) -> None:
        """Add columns of text, by their left edges, over a rule. Only a huge block is split."""
        heights = [sum(line.height for line in lines) for lines in columns.values()]
        fixed = max((picture.height for picture in pictures), default=0)
        needed = max(*heights, fixed)
        if (needed if needed < self._bottom * 0.9 else 4 * fixed + 100) + 2 * _PADDING > self.room:
            self.new_page()
        self._y += _PADDING
        for picture in pictures:
            self._place(picture)
        rest = {left: iter(lines) for left, lines in columns.items()}
        upcoming = {left: next(lines, None) for left, lines in rest.items()}
        end = self._y + fixed
        while True:
            for left, line in upcoming.items():
                y = self._y
                while line and (y + line.height <= self._bottom or not y):
                    self.pages[-1].append(partial(paint_line, line, left, y))
                    y, line = y + line.height, next(rest[left], None)
                upcoming[left], end = line, max(end, y)
            if not any(upcoming.values()):
                break
            self.new_page()
            end = 0.0
        self._y = end + _PADDING
        self.rule()

    def rule(self) -> None:
        line = QRectF(0, round(self._y), self.width, 1)
        self.pages[-1].append(lambda painter: painter.fillRect(line, QColor(LIGHT.wall)))

    def _place(self, picture: Picture) -> None:
        top = self._y

        def paint(painter: QPainter) -> None:
            painter.save()
            painter.translate(picture.left, round(top))
            picture.paint(painter)
            painter.restore()

        self.pages[-1].append(paint)

    def paint(self, painter: QPainter, page: int) -> None:
        for piece in self.pages[page]:
            piece(painter)
