"""The table of Plan's list, whose rows are dragged to another place or another vehicle."""

import numpy as np
from PySide6.QtCore import QModelIndex, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QTableView

from qtsp_gui.model.document import Document
from qtsp_gui.panels.mirrored_table import MirroredTable
from qtsp_gui.panels.plan.columns import ADDRESS, NAME, NUMBER, TICK, Column
from qtsp_gui.panels.plan.rows import Kind, Row
from qtsp_gui.panels.plan.stop_model import WIDE_KINDS, StopModel
from solver import Problem
from solver.base.arrays import NO_CITY, Ints

_SAMPLE_ROWS = 80
_USUAL_WIDEST, _WIDEST_LETTERS = 30, {NAME: 21, ADDRESS: 24}
_SCROLL_MS = 40


class StopTable(MirroredTable):
    dropped = Signal(object, object)
    """It gives the vehicle, and the stop that the dragged ones go before, or None for the end."""
    dropped_outside = Signal(QPoint)
    """It gives the point of the screen."""
    drag_refused = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Stops")
        self.stops = StopModel(self, document.problem)
        self.attach(self.stops)
        self.is_in_route_order = True
        self._cities: Ints = np.zeros(0, dtype=np.int32)
        self._widths: dict[str, int] = {}
        self._pressed_at: QPoint | None = None
        self._dragged_to: QPoint | None = None
        self._scrolling = QTimer(self, interval=_SCROLL_MS)
        self._scrolling.timeout.connect(self._scroll_at_edge)
        self.setShowGrid(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        header.setStretchLastSection(True)
        header.sectionResized.connect(self._remember_width)
        self.clicked.connect(self._offer_new_row)
        document.replaced.connect(self._start_over)

    def row_cities(self) -> Ints:
        return self._cities

    def show_rows(self, problem: Problem, rows: list[Row], columns: list[Column]) -> None:
        """Keep the view where it is, and the current cell on its stop."""
        here, bars = self.currentIndex(), (self.horizontalScrollBar(), self.verticalScrollBar())
        scrolled = [bar.value() for bar in bars]
        self._end_drag()
        self._mirroring = True
        self.clearSpans()
        stops = [row.stop if row.kind is Kind.STOP else NO_CITY for row in rows]
        self._cities = np.array(stops, dtype=np.int32)
        self.stops.show(problem, rows, columns)
        for place, row in enumerate(rows):
            if row.kind in WIDE_KINDS:
                first = WIDE_KINDS[row.kind]
                self.setSpan(place, first, 1, len(columns) - first)
        for place, column in enumerate(columns):
            self.setColumnWidth(
                place, self._widths.get(column.title) or self._fitting_width(column)
            )
        selected = self.mirror_selection()
        if here.isValid() and rows:
            row_now = int(selected[0]) if len(selected) else min(here.row(), len(rows) - 1)
            current = self.stops.index(row_now, min(here.column(), len(columns) - 1))
            self.selectionModel().setCurrentIndex(
                current, self.selectionModel().SelectionFlag.NoUpdate
            )
        self.updateGeometries()
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)

    def reveal_selection(self) -> None:
        """Scroll to the first selected stop, but not sideways."""
        rows = np.flatnonzero(np.isin(self._cities, self._document.selection))
        if len(rows):
            self.scrollTo(self.stops.index(int(rows[0]), max(self.columnAt(0), 0)))

    def _fitting_width(self, column: Column) -> int:
        metrics = self.fontMetrics()
        if column.title == TICK:
            return metrics.height() + 8
        rows = [row for row in self.stops.rows[:_SAMPLE_ROWS] if row.kind not in WIDE_KINDS]
        texts = [*(column.text(row)[:100] for row in rows), f"{column.title} "]
        if column.title == NUMBER:
            texts += ["back", f"{self.stops.problem.size}0"]
        widest = metrics.horizontalAdvance("n" * _WIDEST_LETTERS.get(column.title, _USUAL_WIDEST))
        return min(max(map(metrics.horizontalAdvance, texts)) + 14, widest)

    def _remember_width(self, place: int, _: int, width: int) -> None:
        is_dragged = self.horizontalHeader().underMouse() and QApplication.mouseButtons()
        if is_dragged and not self._mirroring:
            self._widths[self.stops.columns[place].title] = width

    def _start_over(self) -> None:
        self._widths.clear()
        self.scrollToTop()
        self.horizontalScrollBar().setValue(0)

    def _offer_new_row(self, index: QModelIndex) -> None:
        if self.stops.rows[index.row()].kind is Kind.NEW:
            self.setCurrentIndex(cell := self.stops.index(index.row(), WIDE_KINDS[Kind.NEW]))
            self.edit(cell)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        here = self.currentIndex()
        if event.key() == Qt.Key.Key_Escape and self._dragged_to is not None:
            self._end_drag()
        elif event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        elif event.key() == Qt.Key.Key_Space and here.isValid():
            if self.stops.rows[here.row()].kind not in WIDE_KINDS:
                self.stops.ticked.emit(here.row())
        else:
            super().keyPressEvent(event)

    # Dragging. Qt's own would move rows within the model, where here an edit lists them afresh.

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index, is_plain = self.indexAt(point), not event.modifiers()
        row = self.stops.rows[index.row()] if index.isValid() else None
        is_left = event.button() == Qt.MouseButton.LeftButton
        is_grip = row and row.kind is Kind.STOP and index.column() and is_left and is_plain
        self._end_drag()
        self._pressed_at = point if is_grip else None
        if not (row and is_grip and row.stop in self._document.selection):
            super().mousePressEvent(event)  # otherwise all selected rows are about to be dragged

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click on a tick took its row away, and the second would hit the next stop."""
        if self.columnAt(round(event.position().x())) > 0:
            super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed_at is None:
            return
        distance = (point - self._pressed_at).manhattanLength()
        if self._dragged_to is None and distance < QApplication.startDragDistance():
            return
        if not self.is_in_route_order:
            self._end_drag()
            self.drag_refused.emit()
            return
        self._dragged_to = point
        if not self._scrolling.isActive():
            self._scrolling.start()
        self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed_at, point = self._pressed_at, self._dragged_to
        self._end_drag()
        if point is None:
            if pressed_at is not None:
                super().mousePressEvent(event)  # it was a click, which selects this row alone
            super().mouseReleaseEvent(event)
        elif not 0 <= point.x() < self.viewport().width():
            self.dropped_outside.emit(self.viewport().mapToGlobal(point))
        elif target := self._target(self._gap_at(point)):
            self.dropped.emit(*target)

    def _end_drag(self) -> None:
        self._pressed_at = self._dragged_to = None
        self._scrolling.stop()
        self.viewport().unsetCursor()
        self.viewport().update()

    def _scroll_at_edge(self) -> None:
        if (point := self._dragged_to) is not None and 0 <= point.x() < self.viewport().width():
            margin, bar = self.verticalHeader().defaultSectionSize() // 2, self.verticalScrollBar()
            is_low, is_high = point.y() > self.viewport().height() - margin, point.y() < margin
            bar.setValue(bar.value() + is_low - is_high)

    def _gap_at(self, point: QPoint) -> int:
        """Return the row above which a drop at this point would land."""
        y = min(max(point.y(), 0), self.viewport().height() - 1)
        if (place := self.rowAt(y)) < 0:
            return len(self.stops.rows)
        if self.stops.rows[place].kind is Kind.HEADING:
            return place + 1
        return place + (y > self.rowViewportPosition(place) + self.rowHeight(place) / 2)

    def _target(self, gap: int) -> tuple[int | None, int | None] | None:
        """Return what `dropped` gives for a gap, or None if the gap is on no route."""
        rows = self.stops.rows
        above = [row for row in rows[:gap] if row.kind is not Kind.NEW][-1:] or rows[:1]
        is_planned = any(row.vehicle is not None for row in rows)
        if not above or (above[0].vehicle is None and (is_planned or above[0].stop == NO_CITY)):
            return None
        vehicle = above[0].vehicle
        below = (row for row in rows[gap:] if row.kind is Kind.STOP and row.vehicle == vehicle)
        return vehicle, next((row.stop for row in below if not row.is_end), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        point = self._dragged_to
        if point is None or not 0 <= point.x() < self.viewport().width():
            return
        if self._target(gap := self._gap_at(point)):
            y = self.rowViewportPosition(gap - 1) + self.rowHeight(gap - 1) if gap else 1
            with QPainter(self.viewport()) as painter:
                colour = QColor(self.stops.theme.selected)
                painter.fillRect(0, y - 1, self.viewport().width(), 3, colour)
