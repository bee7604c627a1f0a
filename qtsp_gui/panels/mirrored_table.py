"""A table with a city in each row, whose selection is the canvas's."""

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
from PySide6.QtWidgets import QTableView

from qtsp_gui.model.document import Document
from solver.base.arrays import NO_CITY, Ints

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# Qt's selections get slow beyond this many separate ranges.
_MOST_RANGES = 500


class MirroredTable(QTableView):
    city_picked = Signal(int)

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document = document
        self._mirroring = False
        self.is_in_use = True
        """If false, nobody keeps its rows up to date, so they may be those of earlier cities."""
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setMinimumSectionSize(20)

    def row_cities(self) -> Ints:
        """Return the city of each row, or NO_CITY."""
        raise NotImplementedError

    def attach(self, model: QAbstractTableModel) -> None:
        self.setModel(model)
        self.selectionModel().selectionChanged.connect(self._rows_selected)
        self._document.selection_changed.connect(self._follow_selection)

    def fit_digits(self, column: int, digits: int) -> None:
        self.setColumnWidth(column, self.fontMetrics().horizontalAdvance("0" * digits) + 10)

    def _follow_selection(self) -> None:
        if self.is_in_use and not self._mirroring and len(rows := self.mirror_selection()):
            self.scrollTo(self.model().index(int(rows[0]), 0))

    def mirror_selection(self) -> np.ndarray:
        model = self.model()
        selected = np.zeros(self._document.problem.size + 1, dtype=bool)  # the last is NO_CITY
        selected[self._document.selection] = True
        rows = np.flatnonzero(selected[self.row_cities()])
        breaks = np.flatnonzero(np.diff(rows) > 1)
        selection = QItemSelection()
        if len(rows) and len(breaks) < _MOST_RANGES:
            firsts, lasts = rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]]
            for first, last in zip(firsts, lasts, strict=True):
                selection.select(model.index(first, 0), model.index(last, model.columnCount() - 1))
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
            for city in self.row_cities()[rows.top() : rows.bottom() + 1].tolist()
            if city != NO_CITY
        ]
        self._mirroring = True
        self._document.select(cities)
        self._mirroring = False
        if len(cities) == 1:
            self.city_picked.emit(cities[0])
