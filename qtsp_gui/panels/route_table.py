"""The route as a table, whose selection is the canvas's."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from qtsp_gui.model.document import Document
from qtsp_gui.panels.mirrored_table import LEFT, RIGHT, ROOT, Index, MirroredTable
from qtsp_gui.style.widgets import plain_tip
from solver import Problem
from solver.base.arrays import NO_CITY, Floats, Ints, Ints2D
from solver.reporting.wording import distance_text
from solver.spaces.grid.tile_map import step_lengths
from solver.spaces.space import TracedLegs

_HEADERS = ("Stop", "City", "Leg", "Total")
_TILE_HEADERS = ("Step", "Tile", "Move", "Total")


@dataclass(frozen=True, eq=False)
class Stops:
    problem: Problem
    cities: Ints
    """The city of each row, or NO_CITY."""
    legs: Floats | None = None
    """What leads to each row after the first; NaN until it is known. None without a route."""
    tiles: Ints2D | None = None

    @property
    def has_names(self) -> bool:
        return self.tiles is None and bool(self.problem.names)

    @classmethod
    def of_tour(cls, problem: Problem, tour: Ints | None, legs: TracedLegs | None) -> Self:
        if tour is None:
            return cls(problem, np.arange(problem.size, dtype=np.int32))
        if legs is None:
            return cls(problem, problem.stops(tour), problem.legs(tour))
        lengths = legs.lengths(legs.pairs(problem.data, *problem.edges(tour)))
        return cls(problem, problem.stops(tour), lengths)

    @classmethod
    def of_path(cls, problem: Problem, path: Ints2D) -> Self:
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
        self._decimals = 0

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
            # Those of the total as the result line gives it, for all rows.
            total = distance_text(np.nansum(self._legs), stops.problem).partition(" ")[0]
            is_whole = np.array_equal(self._legs, self._legs.round(), equal_nan=True)
            self._decimals = len(total.partition(".")[2]) or int(not is_whole)
        if resized:
            self.endResetModel()
        elif count:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(_HEADERS) - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(_HEADERS) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.stops.cities)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_HEADERS)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if _HEADERS[column] == "City" and self.stops.has_names else RIGHT

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            title = (_HEADERS if self.stops.tiles is None else _TILE_HEADERS)[section]
            if title in ("Leg", "Total") and self.stops.problem.roads:
                return f"{title} ({self.stops.problem.unit})"
            return "Name" if title == "City" and self.stops.has_names else title
        if role == Qt.ItemDataRole.TextAlignmentRole and orientation == Qt.Orientation.Horizontal:
            return self._alignment(section)
        return None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip(self.data(index))
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        stops, row, header = self.stops, index.row(), _HEADERS[index.column()]
        if header == "City":
            if stops.tiles is not None:
                return "{}, {}".format(*stops.tiles[row])
            return stops.problem.name_of(stops.cities[row])
        if stops.legs is None:
            return ""
        if header == "Stop":
            if stops.tiles is not None:
                return str(row)
            return "back" if row == stops.problem.size else str(row + 1)
        length = (self._legs if header == "Leg" else self._totals)[row]
        if np.isnan(length):
            return "…"
        return f"{length / stops.problem.unit_length:,.{self._decimals}f}"


class RouteTable(MirroredTable):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Route")
        self.route = RouteModel(self, Stops.of_tour(document.problem, None, None))
        self.attach(self.route)
        self.setShowGrid(False)

    def row_cities(self) -> Ints:
        return self.route.stops.cities

    def show_stops(self, stops: Stops) -> None:
        self.route.show(stops)
        digits, named = max(4, len(str(stops.problem.size))), stops.has_names
        room = 3 if stops.problem.roads else 0  # for the unit in the title
        widths = (
            (digits, None, 6 + room, 7 + room)
            if named
            else (digits, digits if stops.tiles is None else 8, None, None)
        )
        for place, width in enumerate(widths):
            mode = QHeaderView.ResizeMode.Interactive if width else QHeaderView.ResizeMode.Stretch
            self.horizontalHeader().setSectionResizeMode(place, mode)
            if width:
                self.fit_digits(place, width)
        self.mirror_selection()
