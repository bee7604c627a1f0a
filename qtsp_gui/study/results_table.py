import math

from PySide6.QtCore import QSortFilterProxyModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from qtsp_gui.panels.mirrored_table import LEFT, RIGHT
from solver.study.report.summary import Cell

_VALUE = Qt.ItemDataRole.UserRole


class ResultsTable(QTableView):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._cells = QStandardItemModel(self)
        self._sorted = QSortFilterProxyModel(self, sortRole=_VALUE)
        self._sorted.setSourceModel(self._cells)
        self.setModel(self._sorted)
        self.setAccessibleName("Results")
        self.setToolTip("Click a title to sort by it, or press Space in its column.")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSortingEnabled(True)
        self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(30)
        self.horizontalHeader().setStretchLastSection(True)
        self.selectionModel().selectionChanged.connect(self._selected)

    def show_cells(self, titles: dict[str, str], rows: list[list[Cell]]) -> None:
        """Show a row for each contender, in the study's order. The selection stays."""
        model = self._cells
        model.setRowCount(len(rows))
        model.setHorizontalHeaderLabels(list(titles))
        for column, tip in enumerate(titles.values()):
            model.setHeaderData(column, Qt.Orientation.Horizontal, tip, Qt.ItemDataRole.ToolTipRole)
        for row, cells in enumerate(rows):
            for column, (text, value) in enumerate(cells):
                if (item := model.item(row, column)) is None:
                    model.setItem(row, column, item := QStandardItem())
                    item.setTextAlignment(RIGHT if column else LEFT)
                item.setText(text)
                item.setData(math.inf if math.isnan(value) else float(value), _VALUE)
        self.horizontalHeader().resizeSections(QHeaderView.ResizeMode.ResizeToContents)

    def select(self, place: int) -> None:
        self.selectRow(self._sorted.mapFromSource(self._cells.index(place, 0)).row())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Space:
            super().keyPressEvent(event)
            return
        column, up = self.currentIndex().column(), Qt.SortOrder.AscendingOrder
        is_sorted = (self._sorted.sortColumn(), self._sorted.sortOrder()) == (column, up)
        self.sortByColumn(column, Qt.SortOrder.DescendingOrder if is_sorted else up)

    def _selected(self) -> None:
        for index in self.selectionModel().selectedRows():
            self.picked.emit(self._sorted.mapToSource(index).row())
