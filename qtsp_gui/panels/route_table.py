"""The route as a table, whose selection is the canvas's."""

from dataclasses import dataclass
from typing import Any, Self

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
from solver.arrays import NO_CITY, Floats, Ints, IntTable
from solver.grid.legs import Legs
from solver.grid.tile_map import step_lengths
from solver.wording import length_text

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_HEADERS = ("Stop", "City", "Leg", "Total")
_TILE_HEADERS = ("Step", "Tile", "Move", "Total")
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# Qt's selections get slow beyond this many separate ranges.
_MOST_RANGES = 500


@dataclass(frozen=True, eq=False)
class Stops:
    problem: Problem
    cities: Ints
    """The city of each row, or NO_CITY."""
    legs: Floats | None = None
    """What leads to each row after the first; NaN until it is known. None without a route."""
    tiles: IntTable | None = None

    @classmethod
    def of_tour(cls, problem: Problem, tour: Ints | None, legs: Legs | None) -> Self:
        if tour is None:
            return cls(problem, np.arange(problem.size, dtype=np.int32))
        if legs is None:
            return cls(problem, problem.stops(tour), problem.legs(tour))
        lengths = legs.lengths(legs.pairs(problem.data, *problem.edges(tour)))
        return cls(problem, problem.stops(tour), lengths)

    @classmethod
    def of_path(cls, problem: Problem, path: IntTable) -> Self:
        cities = np.full(len(path), NO_CITY, dtype=np.int32)
        for city in problem.start_and_goal:
            cities[(path == problem.data[city]).all(axis=1)] = city
        return cls(problem, cities, step_lengths(path), path)


class RouteModel(QAbstractTableModel):
    """A row a stop or tile, and one for the way home. With no route, the cities as they come."""

    def __init__(self, parent: QTableView, stops: Stops) -> None:
        super().__init__(parent)
        self.stops = stops
        self._legs = self._totals = np.zeros(0)

    def show(self, stops: Stops) -> None:
        count = len(stops.cities)
        if resized := count != self.rowCount() or (stops.tiles is None) != (
            self.stops.tiles is None
        ):
            self.beginResetModel()
        self.stops = stops
        if stops.legs is not None:
            self._legs = np.append(0.0, stops.legs)
            self._totals = self._legs.cumsum()
        if resized:
            self.endResetModel()
        elif count:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(_HEADERS) - 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.stops.cities)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return (_HEADERS if self.stops.tiles is None else _TILE_HEADERS)[section]
        return None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _RIGHT
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        stops, row, header = self.stops, index.row(), _HEADERS[index.column()]
        if header == "City":
            if stops.tiles is not None:
                return "{}, {}".format(*stops.tiles[row])
            return str(stops.problem.labels[stops.cities[row]])
        if stops.legs is None:
            return ""
        if header == "Stop":
            if stops.tiles is not None:
                return str(row)
            return "back" if row == stops.problem.size else str(row + 1)
        length = (self._legs if header == "Leg" else self._totals)[row]
        return "…" if np.isnan(length) else length_text(length)


class RouteTable(QTableView):
    city_picked = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._mirroring = False
        self.route = RouteModel(self, Stops.of_tour(document.problem, None, None))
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

    def show_stops(self, stops: Stops) -> None:
        self.route.show(stops)
        digits = max(4, len(str(stops.problem.size)))
        for place, width in enumerate((digits, digits if stops.tiles is None else 8)):
            self.setColumnWidth(place, self.fontMetrics().horizontalAdvance("0" * width) + 12)
        self._mirror_selection()

    def _follow_selection(self) -> None:
        if not self._mirroring and len(rows := self._mirror_selection()):
            self.scrollTo(self.route.index(int(rows[0]), 0))

    def _mirror_selection(self) -> np.ndarray:
        selected = np.zeros(self._document.problem.size + 1, dtype=bool)  # the last is NO_CITY
        selected[self._document.selection] = True
        rows = np.flatnonzero(selected[self.route.stops.cities])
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
            for city in self.route.stops.cities[rows.top() : rows.bottom() + 1].tolist()
            if city != NO_CITY
        ]
        self._mirroring = True
        self._document.select(cities)
        self._mirroring = False
        if len(cities) == 1:
            self.city_picked.emit(cities[0])
