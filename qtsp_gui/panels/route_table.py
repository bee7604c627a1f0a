"""The route as a table, whose selection is the canvas's."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from qtsp_gui.model.document import Document
from qtsp_gui.panels.mirrored_table import LEFT, RIGHT, ROOT, Index, MirroredTable
from qtsp_gui.style.widgets import plain_tip
from solver import Problem
from solver.base.arrays import Ints
from solver.reporting.wording import distance_text
from solver.runs.solution import Solution, Visits
from solver.spaces.space import TracedLegs

_HEADERS = ("Stop", "City", "Leg", "Total")
_TILE_HEADERS = ("Step", "Tile", "Move", "Total")


class RouteRows:
    """There is a row for each stop or tile. With no solution, the cities come as they are."""

    def __init__(
        self, problem: Problem, solution: Solution | None = None, tracer: TracedLegs | None = None
    ) -> None:
        self.problem, self.is_solved = problem, solution is not None
        in_order = np.arange(problem.size, dtype=np.int32)
        self.visits = visits = solution.visits(problem) if solution else Visits.of([in_order])
        self.has_names = visits.tiles is None and bool(problem.names)
        self.has_unit = bool(problem.space.travel)  # it may be a length or a time
        if solution is None:
            return
        if visits.tiles is not None:
            legs = visits.tile_steps()
        elif tracer:  # a leg is NaN until it is traced
            legs = tracer.lengths(tracer.pairs(problem.data, *solution.edges(problem)))
        else:
            legs = problem.distances(*solution.edges(problem))
        self.legs, self.totals = visits.legs_and_totals(legs)
        # All rows have as many decimals as the total has in the result line.
        total = distance_text(np.nansum(legs), problem).partition(" ")[0]
        is_whole = np.array_equal(legs, legs.round(), equal_nan=True)
        self.decimals = len(total.partition(".")[2]) or (0 if is_whole else 1)

    def number(self, row: int) -> str:
        cities, places, tiles = self.visits
        if tiles is not None:
            return str(row)
        is_home = places[row] and cities[row] == cities[row - places[row]]
        return "back" if is_home else str(places[row] + 1)


class RouteModel(QAbstractTableModel):
    def __init__(self, parent: QTableView, rows: RouteRows) -> None:
        super().__init__(parent)
        self.rows = rows

    def show(self, rows: RouteRows) -> None:
        count = len(rows.visits.cities)
        if count != self.rowCount():
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()
        else:
            self.rows = rows
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(_HEADERS) - 1)
            if count:
                self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(_HEADERS) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows.visits.cities)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_HEADERS)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if _HEADERS[column] == "City" and self.rows.has_names else RIGHT

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            title = (_HEADERS if self.rows.visits.tiles is None else _TILE_HEADERS)[section]
            if title in ("Leg", "Total") and self.rows.has_unit:
                return f"{title} ({self.rows.problem.unit})"
            return "Name" if title == "City" and self.rows.has_names else title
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
        rows, row, header = self.rows, index.row(), _HEADERS[index.column()]
        if header == "City":
            if rows.visits.tiles is not None:
                return "{}, {}".format(*rows.visits.tiles[row])
            return rows.problem.name_of(rows.visits.cities[row])
        if not rows.is_solved:
            return ""
        if header == "Stop":
            return rows.number(row)
        length = (rows.legs if header == "Leg" else rows.totals)[row]
        if np.isnan(length):
            return "…"
        return f"{length / rows.problem.unit_length:,.{rows.decimals}f}"


class RouteTable(MirroredTable):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Route")
        self.route = RouteModel(self, RouteRows(document.problem))
        self.attach(self.route)
        self.setShowGrid(False)

    def row_cities(self) -> Ints:
        return self.route.rows.visits.cities

    def show_rows(self, rows: RouteRows) -> None:
        self.route.show(rows)
        digits, unit_room = max(4, len(str(rows.problem.size))), 3 if rows.has_unit else 0
        widths = (
            (digits, None, 6 + unit_room, 7 + unit_room)
            if rows.has_names
            else (digits, digits if rows.visits.tiles is None else 8, None, None)
        )
        for place, width in enumerate(widths):
            mode = QHeaderView.ResizeMode.Interactive if width else QHeaderView.ResizeMode.Stretch
            self.horizontalHeader().setSectionResizeMode(place, mode)
            if width:
                self.fit_digits(place, width)
        self.mirror_selection()
