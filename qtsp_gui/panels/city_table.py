"""The cities in their own order, to rename, to move, and to add by typing in the last row."""

import math
from enum import Enum, auto
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.panels.mirrored_table import LEFT, RIGHT, ROOT, Index, MirroredTable
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.style.widgets import plain_tip
from solver import Problem
from solver.base.arrays import NO_CITY, Ints
from solver.base.errors import quoted
from solver.formats.cells import values
from solver.formats.numbers import number_text
from solver.problem.editing import can_place_cities
from solver.reporting.wording import decimals_for

Role = Qt.ItemDataRole


class Entry(Enum):
    TAKEN = auto()
    REFUSED = auto()
    COMPLETED_A_ROW = auto()


def _titles_of(problem: Problem) -> tuple[str, ...]:
    axes, sheet = adapter_of(problem).axes if can_place_cities(problem) else (), problem.sheet
    others = (
        [" ".join(sheet.header[place].split()) for place in sheet.other_places] if sheet else []
    )
    return ("Name", *axes, *others)


def _decimals_of(problem: Problem) -> int:
    """Return how many decimals the coordinates have, as far as they fit into seven digits."""
    sample = problem.data[:1000, :2]
    most = decimals_for(np.abs(sample).max(initial=0.0)) + 1
    return next(
        (n for n in range(min(most, 12)) if np.array_equal(sample, sample.round(n))), min(most, 12)
    )


class CityModel(QAbstractTableModel):
    placed = Signal(int)

    def __init__(self, parent: QTableView, problem: Problem, editor: Editor) -> None:
        super().__init__(parent)
        self.problem = problem
        self._decimals = 0
        self._editor = editor
        self._draft = ["", "", ""]
        self.last_entry = Entry.TAKEN

    def show(self, problem: Problem) -> None:
        before = self.problem
        self._decimals = _decimals_of(problem)
        if _titles_of(before) != _titles_of(problem):
            self.beginResetModel()
            self.problem, self._draft = problem, ["", "", ""]
            self.endResetModel()
            return
        # A reset would lose the cell that is being typed in.
        if problem.size > before.size:
            self.beginInsertRows(
                ROOT, self.rowCount(), self.rowCount() + problem.size - before.size - 1
            )
            self.problem = problem
            self.endInsertRows()
        elif problem.size < before.size:
            self.beginRemoveRows(ROOT, problem.size, before.size - 1)
            self.problem = problem
            self.endRemoveRows()
        self.problem = problem
        if self.rowCount():
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def rowCount(self, parent: Index = ROOT) -> int:
        new_rows = 1 if can_place_cities(self.problem) else 0
        return 0 if parent.isValid() else self.problem.size + new_rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_titles_of(self.problem))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return _titles_of(self.problem)[section]
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_pending = index.row() == self.problem.size and self._sheet_place(index) is not None
        return (
            super().flags(index)
            if is_pending
            else super().flags(index) | Qt.ItemFlag.ItemIsEditable
        )

    def _sheet_place(self, index: Index) -> int | None:
        """Return where a column is in the user's table, unless it is the name or a coordinate."""
        other = index.column() - (3 if can_place_cities(self.problem) else 1)
        return self.problem.sheet.other_places[other] if self.problem.sheet and other >= 0 else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        problem, city, column = self.problem, index.row(), index.column()
        place = self._sheet_place(index)
        if role == Role.TextAlignmentRole:
            return RIGHT if column and place is None else LEFT
        if role not in (Role.DisplayRole, Role.EditRole, Role.ToolTipRole):
            return None
        if problem.sheet and place is not None:
            text = str(problem.sheet.columns[place][city]) if city < problem.size else ""
        elif city == problem.size:
            is_blank = role != Role.EditRole and not column and not any(self._draft)
            text = "Add a stop…" if is_blank else self._draft[column]
        elif column:
            value = problem.data[city, column - 1]
            text = f"{value:.{self._decimals}f}" if role == Role.DisplayRole else number_text(value)
        else:
            text = problem.name_of(city)
        return plain_tip(text) if role == Role.ToolTipRole else text

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        text, city, column = str(value).strip(), index.row(), index.column()
        if text == self.data(index, Role.EditRole):
            self.last_entry = Entry.TAKEN
        elif (in_sheet := self._sheet_place(index)) is not None:
            is_taken = self._editor.set_cell(city, in_sheet, text)
            self.last_entry = Entry.TAKEN if is_taken else Entry.REFUSED
        elif city < self.problem.size and not column:
            self.last_entry = Entry.TAKEN if self._editor.rename(city, text) else Entry.REFUSED
        else:
            cells = [self.data(self.index(city, place), Role.EditRole) for place in range(3)]
            cells[column] = text
            if column and not values.is_number(text) and (pair := values.halves(text)):
                cells[1:] = pair  # as copied from an online map
            self.last_entry = self.enter(city, cells)
        return self.last_entry != Entry.REFUSED

    def enter(self, city: int, cells: list[str]) -> Entry:
        """Take a name and two coordinates. The new row may still lack some."""
        is_new = city == self.problem.size
        given = [
            adapter_of(self.problem).coordinate(cell, axis) for axis, cell in enumerate(cells[1:])
        ]
        for cell, number in zip(cells[1:], given, strict=True):
            if math.isnan(number) and (cell or not is_new):
                self._editor.refused.emit(f"{quoted(cell)} does not fit here. Type one like 47.37.")
                return Entry.REFUSED
        if is_new and not all(cells[1:]):
            self._draft = cells
            self.show(self.problem)
            return Entry.TAKEN
        editor = self._editor
        if not (
            editor.add_typed(cells[0], given) if is_new else editor.set_coordinates(city, given)
        ):
            return Entry.REFUSED
        if is_new:
            self._draft = ["", "", ""]
        self.show(self.problem)
        self.placed.emit(city)
        return Entry.COMPLETED_A_ROW if is_new else Entry.TAKEN


class CityTable(MirroredTable):
    def __init__(self, document: Document, editor: Editor) -> None:
        super().__init__(document, "Cities")
        self.cities = CityModel(self, document.problem, editor)
        self.attach(self.cities)
        document.cities_changed.connect(self._refresh)
        self._refresh()

    def row_cities(self) -> Ints:
        rows = np.arange(self.cities.rowCount(), dtype=np.int32)
        return np.where(rows < self._document.problem.size, rows, NO_CITY)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter in the new row goes on to its next cell, as Tab does, and then to the next row."""
        here, hints, cities = self.currentIndex(), QAbstractItemDelegate.EndEditHint, self.cities
        entry, cities.last_entry = cities.last_entry, Entry.TAKEN
        moves_on = hint in (hints.SubmitModelCache, hints.EditNextItem)
        if moves_on and entry != Entry.TAKEN:
            hint = hints.NoHint
        elif moves_on and here.row() == cities.problem.size:
            hint = hints.EditNextItem if here.column() < 2 else hints.NoHint
        super().closeEditor(editor, hint)
        if moves_on and entry == Entry.COMPLETED_A_ROW:
            self._go_to_new_row()

    def take_pasted(self, text: str) -> bool:
        """Fill the new row if one line is pasted onto it, and tell whether that was done."""
        row, line = self.cities.problem.size, text.strip()
        if not self.hasFocus() or self.currentIndex().row() != row or "\n" in line:
            return False
        cells = line.split("\t")
        if pair := values.halves(cells[-1]) if not values.is_number(cells[-1]) else None:
            cells[-1:] = pair
        has_place = all(values.is_number(cell) or values.is_angle(cell) for cell in cells[-2:])
        is_row = "\t" in line or max(line.count(","), line.count(";")) > 2
        if is_row and (len(cells) > 3 or not has_place):
            return False  # it is a row of the user's table, with all its columns
        draft = self.cities.data(self.cities.index(row, 0), Role.EditRole)
        cells = [cells[0], "", ""] if len(cells) == 1 else [draft, *cells][-3:]
        if self.cities.enter(row, cells) == Entry.COMPLETED_A_ROW:
            self._go_to_new_row()
        return True

    def _go_to_new_row(self) -> None:
        self.setCurrentIndex(self.cities.index(self.cities.problem.size, 0))

    def _refresh(self) -> None:
        self._mirroring = True
        self.cities.show(self._document.problem)
        modes, header, count = (
            QHeaderView.ResizeMode,
            self.horizontalHeader(),
            self.cities.columnCount(),
        )
        header.setResizeContentsPrecision(50)
        header.setMaximumSectionSize(160 if count > 3 else 2000)
        header.setStretchLastSection(count > 3)
        header.setSectionResizeMode(0, modes.Interactive if count > 3 else modes.Stretch)
        for column in range(count):
            if count > 3:
                self.resizeColumnToContents(column)
            elif column:
                self.fit_digits(column, 9)
        self.mirror_selection()
