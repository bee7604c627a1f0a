"""The route as a table, whose selection is the canvas's."""

from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from qtsp_gui.document import Document
from solver import Problem
from solver.arrays import Ints
from solver.wording import length_text

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_HEADERS = ("Stop", "City", "Leg", "Total")
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# Qt's selections get slow beyond this many separate ranges.
_MOST_RANGES = 500


class RouteModel(QAbstractTableModel):
    """A row a stop and one for the return. With no route, the cities in their own order."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.stops = np.zeros(0, dtype=np.int32)
        self._labels: tuple[int, ...] | range = ()
        self._legs: np.ndarray | None = None
        self._totals = np.zeros(0)

    def show(self, problem: Problem, tour: Ints | None) -> None:
        stops = (
            np.arange(problem.size, dtype=np.int32) if tour is None else np.append(tour, tour[0])
        )
        if resized := len(stops) != len(self.stops):
            self.beginResetModel()
        self.stops, self._labels = stops, problem.labels
        self._legs = None if tour is None else np.append(0.0, problem.legs(tour))
        if self._legs is not None:
            self._totals = self._legs.cumsum()
        if resized:
            self.endResetModel()
        elif len(stops):
            self.dataChanged.emit(self.index(0, 0), self.index(len(stops) - 1, len(_HEADERS) - 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.stops)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return _HEADERS[section]
        return None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _RIGHT
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        row, header = index.row(), _HEADERS[index.column()]
        if header == "City":
            return str(self._labels[self.stops[row]])
        if self._legs is None:
            return ""
        if header == "Stop":
            return "back" if row == len(self.stops) - 1 else str(row + 1)
        return length_text((self._legs if header == "Leg" else self._totals)[row])


class RouteTable(QTableView):
    city_picked = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._mirroring = False
        self._shown: tuple[Problem | None, Ints | None] = (None, None)
        self.route = RouteModel(self)
        self.setModel(self.route)
        self.setAccessibleName("Route")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(False)
        header.setDefaultAlignment(_RIGHT)
        for place in (2, 3):
            header.setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)
        self.selectionModel().selectionChanged.connect(self._rows_selected)
        document.selection_changed.connect(self._follow_selection)

    def show_route(self, tour: Ints | None) -> None:
        problem = self._document.problem
        shown_problem, shown_tour = self._shown
        if problem is shown_problem and np.array_equal(np.asarray(tour), np.asarray(shown_tour)):
            return
        self._shown = problem, tour
        self.route.show(problem, tour)
        width = self.fontMetrics().horizontalAdvance("0" * max(4, len(str(problem.size)))) + 12
        for place in (0, 1):
            self.setColumnWidth(place, width)
        self._mirror_selection()

    def _follow_selection(self) -> None:
        if not self._mirroring and len(rows := self._mirror_selection()):
            self.scrollTo(self.route.index(int(rows[0]), 0))

    def _mirror_selection(self) -> np.ndarray:
        selected = np.zeros(self._document.problem.size, dtype=bool)
        selected[self._document.selection] = True
        rows = np.flatnonzero(selected[self.route.stops])
        breaks = np.flatnonzero(np.diff(rows) > 1)
        selection = QItemSelection()
        if len(rows) and len(breaks) < _MOST_RANGES:
            for first, last in zip(
                rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]], strict=True
            ):
                selection.select(
                    self.route.index(first, 0), self.route.index(last, len(_HEADERS) - 1)
                )
        self._mirroring = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._mirroring = False
        return rows

    def _rows_selected(self) -> None:
        if self._mirroring:
            return
        ranges = self.selectionModel().selection()
        cities = [
            city
            for rows in map(ranges.at, range(ranges.count()))
            for city in self.route.stops[rows.top() : rows.bottom() + 1].tolist()
        ]
        self._mirroring = True
        self._document.select(cities)
        self._mirroring = False
        if len(cities) == 1:
            self.city_picked.emit(cities[0])
