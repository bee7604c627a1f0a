"""The moves from the selected city: what each is worth, and how likely it is to be taken."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from qtsp_gui.drawing.scene import CityMoves
from qtsp_gui.drawing.strokes import faded
from qtsp_gui.panels.mirrored_table import LEFT, RIGHT, Index
from qtsp_gui.style.theme import current_theme
from qtsp_gui.style.widgets import ElidedLabel, column, label
from solver import Problem
from solver.reporting.wording import distance_text, value_text

_TIPS = {
    "To": "The move leads to this city.",
    "Rating": "The network's rating, among the moves that were free when the route came here.",
    "Weight": "This learner chooses by a weight: Q, combined with the distance or the network.",
    "Q": "The learner's rating of the move.",
    "Chance": "The chance that it takes this move next, as Q is now and if all cities are free.",
    "Tried": "The learner has made the move this often in the whole run so far.",
    "Distance": "The length of the move.",
}


class _Bars(QStyledItemDelegate):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.column, self.shares = 0, np.zeros(0)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if index.column() == self.column and index.row() < len(self.shares):
            bar = QRectF(option.rect).adjusted(1, 2, -1, -2)
            bar.setWidth(max(2.0, bar.width() * self.shares[index.row()]))
            painter.fillRect(bar, faded(current_theme().strong, 0.35))
        super().paint(painter, option, index)


class Inspector(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.absence = ElidedLabel("heading"), label(role="note", wrap=True)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAccessibleName("Moves from the selected city")
        self.table.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.table.setHeaderLabels(list(_TIPS))
        self.table.header().setStretchLastSection(False)
        self.table.header().setMinimumSectionSize(24)
        for place, tip in enumerate(_TIPS.values()):
            self.table.headerItem().setToolTip(place, tip)
            self.table.headerItem().setTextAlignment(place, RIGHT if place else LEFT)
        self._bars = _Bars(self.table)
        self.table.setItemDelegate(self._bars)
        self.setLayout(column(self.title, self.absence, self.table, margin=4, stretch=(0, 0, 1)))

    def show_moves(self, problem: Problem, city: int, moves: CityMoves | str) -> None:
        """Show a city's moves, or else the reason why there are none to show."""
        self.title.setText(f"Moves from {problem.mention(city)}")
        self.absence.setVisible(isinstance(moves, str))
        if isinstance(moves, str):
            self.absence.setText(moves)
            self.table.clear()
            return
        cells = {
            "To": [problem.name_of(target)[:12] for target in moves.free.tolist()],
            "Distance": [distance_text(float(f"{each:.3g}"), problem) for each in moves.distances],
        }
        if moves.q is None:
            chosen_by = "Rating"
            cells[chosen_by] = [f"{100 * rating:.1f}%" for rating in moves.values]
        else:
            chosen_by = "Q" if np.array_equal(moves.values, moves.q) else "Weight"
            for title, values in (("Q", moves.q), (chosen_by, moves.values)):
                cells[title] = [value_text(float(f"{value:.3g}")) for value in values]
        if moves.tries is not None:
            cells["Tried"] = [f"{count:,}" for count in moves.tries]
        if moves.chances is not None:
            cells["Chance"] = [f"{100 * chance:.1f}%" for chance in moves.chances]
        self._bars.column = list(_TIPS).index(chosen_by)
        self._bars.shares = moves.shares
        self._fill(cells, len(moves.free))

    def _fill(self, cells: dict[str, list[str]], count: int) -> None:
        """The rows are kept where they can be, so that the list stays where it was scrolled to."""
        table = self.table
        if table.topLevelItemCount() != count:
            table.clear()
            table.addTopLevelItems([QTreeWidgetItem() for _ in range(count)])
        items = [item for row in range(count) if (item := table.topLevelItem(row))]
        for place, title in enumerate(_TIPS):
            table.setColumnHidden(place, title not in cells)
            for item, text in zip(items, cells.get(title, ()), strict=False):
                item.setText(place, text)
                item.setTextAlignment(place, RIGHT if place else LEFT)
            table.resizeColumnToContents(place)
        # The bars get what room is left. No number is cut: a narrow table scrolls instead.
        spare = max(table.viewport().width() - table.header().length(), 0)
        table.setColumnWidth(self._bars.column, table.columnWidth(self._bars.column) + spare)
        table.viewport().update()
