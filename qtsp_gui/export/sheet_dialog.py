"""Shows the driver's sheet as it will be printed, and lets the user choose what is on it."""

import datetime
from dataclasses import replace
from enum import Enum, auto

from PySide6.QtCore import QDate, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import (
    QDateEdit,
    QDialog,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QWidget,
)

from qtsp_gui.export.driver_sheet import DriverSheet
from qtsp_gui.export.pages import Pages
from qtsp_gui.export.printout import page_size
from qtsp_gui.style.theme import LIGHT
from qtsp_gui.style.widgets import boxed, column, label, row
from solver.formats.registry import GPX
from solver.reporting.wording import count_text
from solver.runs.project import Project

_MARGIN, _BETWEEN = 30, 12
_MOST_KEPT_PAGES = 6


class Destination(Enum):
    PRINTER = auto()
    PDF = auto()
    PHONE = auto()


class SheetDialog(QDialog):
    def __init__(self, parent: QWidget | None, project: Project, sheet: DriverSheet) -> None:
        super().__init__(parent)
        self.setWindowTitle("The driver's sheet")
        self._sheet, self.options = sheet, project.export_options
        self.destination = Destination.PRINTER
        self.preview = _PagesView()
        scroller = QScrollArea(alignment=Qt.AlignmentFlag.AlignHCenter)
        scroller.setWidget(self.preview)
        scroller.setAccessibleName("Preview")
        date = self.options.date
        self.date = QDateEdit(QDate(date.year, date.month, date.day))
        self.date.setCalendarPopup(True)
        self.date.setDisplayFormat("yyyy-MM-dd")
        self.date.setKeyboardTracking(False)
        self.date.dateChanged.connect(self._choose)
        self.parts = QListWidget()
        for key, text in sheet.parts.items():
            item = QListWidgetItem(text[:80], self.parts)
            is_off = key in self.options.left_off
            item.setCheckState(Qt.CheckState.Unchecked if is_off else Qt.CheckState.Checked)
        self.parts.itemChanged.connect(self._choose)
        self.count = label(role="note")
        titles = label("&Date"), label("On the &sheet")
        for title, control in zip(titles, (self.date, self.parts), strict=True):
            title.setBuddy(control)
            control.setAccessibleName(title.text().replace("&", ""))
        offered = {Destination.PRINTER: "&Print…", Destination.PDF: "Save as PD&F…"}
        if GPX.suits(project.problem):
            offered[Destination.PHONE] = "Save for a p&hone…"
        self.buttons = {each: self._button(each, text) for each, text in offered.items()}
        self.buttons[Destination.PRINTER].setDefault(True)
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        controls = titles[0], self.date, titles[1], self.parts, self.count
        side = boxed(column(*controls, *self.buttons.values(), close, spacing=6))
        side.setFixedWidth(210)
        self.setLayout(row(scroller, side, margin=10))
        self._show()
        self.resize(self.preview.width() + 270, self.screen().availableGeometry().height() - 70)

    def _button(self, destination: Destination, text: str) -> QPushButton:
        def choose() -> None:
            self.date.interpretText()
            self.destination = destination
            self.accept()

        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(choose)
        return button

    def _choose(self) -> None:
        date, keys = self.date.date(), self._sheet.parts
        states = (self.parts.item(place).checkState() for place in range(len(keys)))
        off = {
            key for key, state in zip(keys, states, strict=True) if state != Qt.CheckState.Checked
        }
        self.options = replace(
            self.options,
            date=datetime.date(date.year(), date.month(), date.day()),
            left_off=self.options.left_off.difference(keys) | off,
        )
        self._show()

    def _show(self) -> None:
        self.preview.show_pages(pages := self._sheet.pages(self.options, *page_size()))
        self.count.setText(count_text(len(pages.pages), "page"))


class _PagesView(QWidget):
    """Shows the pages one under another. Only those in sight are painted."""

    def __init__(self) -> None:
        super().__init__()
        self.pages = Pages(1, 1)
        self._pictures: dict[int, QPixmap] = {}

    @property
    def _step(self) -> int:
        return self.pages.height + 2 * _MARGIN + _BETWEEN

    def show_pages(self, pages: Pages) -> None:
        self.pages, self._pictures = pages, {}
        self.setFixedSize(pages.width + 2 * _MARGIN, self._step * len(pages.pages) - _BETWEEN)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        area: QRect = event.rect()
        with QPainter(self) as painter:
            painter.fillRect(area, QColor(LIGHT.wall))
            for page in range(area.top() // self._step, area.bottom() // self._step + 1):
                painter.drawPixmap(0, page * self._step, self._picture(page))

    def _picture(self, page: int) -> QPixmap:
        if page not in self._pictures:
            if len(self._pictures) >= _MOST_KEPT_PAGES:
                del self._pictures[next(iter(self._pictures))]
            ratio = self.devicePixelRatioF()
            picture = QPixmap(round(self.width() * ratio), round((self._step - _BETWEEN) * ratio))
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(LIGHT.paper))
            with QPainter(picture) as painter:
                painter.translate(_MARGIN, _MARGIN)
                self.pages.paint(painter, page)
            self._pictures[page] = picture
        return self._pictures[page]
