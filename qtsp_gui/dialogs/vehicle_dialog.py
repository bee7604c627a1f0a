"""Asks for the vehicles of the day, and for what the plan should save."""

import math
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from qtsp_gui.model.day_editor import typed_amount, typed_duration, typed_time
from qtsp_gui.style.widgets import boxed, choice_box, column, label, row
from solver import InputError, Problem
from solver.base.limits import MAX_VEHICLES
from solver.formats.numbers import number_text
from solver.problem.day import Day, Vehicle
from solver.problem.reasons import load_text, span_text, time_text

Index = QModelIndex | QPersistentModelIndex
NAME, CAPACITY, DEPARTURE, LATEST, START, END = range(6)
_TITLES = ("Name", "Capacity", "Leaves at", "Back by", "Starts at", "Ends at")
_STOP = _ORIGIN = Qt.ItemDataRole.UserRole


class ChosenVehicles(NamedTuple):
    day: Day
    origins: list[int | None]
    """Each vehicle had this place before, unless it is new."""


def ask_for_vehicles(parent: QWidget, problem: Problem) -> ChosenVehicles | None:
    dialog = VehicleDialog(parent, problem)
    dialog.exec()
    dialog.deleteLater()
    return dialog.chosen


class VehicleDialog(QDialog):
    def __init__(self, parent: QWidget, problem: Problem) -> None:
        super().__init__(parent)
        self.setWindowTitle("Vehicles")
        self._problem, day = problem, problem.day
        self.chosen: ChosenVehicles | None = None
        self.count = QSpinBox(minimum=1, maximum=MAX_VEHICLES)
        self.count.setKeyboardTracking(False)  # or "12" would pass through one vehicle
        self.count.setAccessibleName("How many vehicles")
        self.remove = QPushButton("&Remove the selected one", autoDefault=False)
        self.table = self._table()
        self.balance = QCheckBox("&Fair shares: every vehicle works, and for about as long")
        self.balance.setChecked(day.balance)
        self.shift = QLineEdit("" if day.shift == math.inf else span_text(problem, day.shift))
        self.shift.setPlaceholderText("no limit; or type 8 h")
        self.shift.setAccessibleName("Longest working day")
        aims = {"time": "working time, with waiting", "distance": "distance"}
        self.minimise = choice_box("What to save", aims)
        self.minimise.setCurrentIndex(self.minimise.findData(day.minimise))
        self.error = label(role="error", wrap=True)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )

        total = math.fsum(terms.load for terms in day.terms)
        loads = label(
            f"The stops need {load_text(problem, total)} in all." if total else "", "note"
        )
        on_streets = label("time or distance: choose Quickest or Shortest above the map", "note")
        aim = on_streets if problem.space.travel and day.minimise == "time" else self.minimise
        layout = column(
            boxed(row(label("How many"), self.count, self.remove, loads, stretch=(0, 0, 0, 1))),
            self.table,
            label("Click a cell to change it. An empty cell sets no limit.", "note"),
            self.balance,
            boxed(
                row(label("Nobody works for longer than"), self.shift, label(), stretch=(0, 0, 1))
            ),
            boxed(row(label("The plan saves"), aim, label(), stretch=(0, 0, 1))),
            self.error,
            buttons,
            margin=10,
            spacing=6,
        )
        self.setLayout(layout)
        self.resize(
            self.fontMetrics().horizontalAdvance("n" * 92), self.fontMetrics().height() * 24
        )
        self.count.setValue(len(day.vehicles))
        self.count.valueChanged.connect(self._set_count)
        self.remove.clicked.connect(self._remove)
        self.remove.setEnabled(len(day.vehicles) > 1)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def _table(self) -> QTableWidget:
        problem, day = self._problem, self._problem.day
        table = QTableWidget(len(day.vehicles), len(_TITLES))
        table.setAccessibleName("Vehicles")
        table.setHorizontalHeaderLabels(_TITLES)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.setEditTriggers(QTableWidget.EditTrigger.AllEditTriggers)
        stops = _StopChooser(table, problem)
        for place in (START, END):
            table.setItemDelegateForColumn(place, stops)
            table.horizontalHeader().setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)
        for place, vehicle in enumerate(day.vehicles):
            for column_place, text in enumerate(self._texts(vehicle)):
                table.setItem(place, column_place, QTableWidgetItem(text))
            model = table.model()
            model.setData(model.index(place, NAME), place, _ORIGIN)
            for end, stop in ((START, vehicle.start), (END, vehicle.end)):
                stops.put(model, model.index(place, end), stop)
        return table

    def _texts(self, vehicle: Vehicle) -> list[str]:
        times = (
            "" if time in (None, math.inf) else time_text(self._problem, time or 0)
            for time in (vehicle.departure, vehicle.latest)
        )
        capacity = "" if vehicle.capacity == math.inf else number_text(vehicle.capacity)
        return [vehicle.name, capacity, *times]

    def _item(self, place: int, column_place: int) -> QTableWidgetItem:
        item = self.table.item(place, column_place)
        assert item is not None
        return item

    def _set_count(self, count: int) -> None:
        """A further vehicle is like the last one."""
        before = self.table.rowCount()
        self.table.setRowCount(count)
        for place in range(before, count):
            self.table.setItem(place, NAME, QTableWidgetItem())
            for each in range(CAPACITY, len(_TITLES)):
                self.table.setItem(place, each, self._item(before - 1, each).clone())
        self.remove.setEnabled(count > 1)

    def _remove(self) -> None:
        place = self.table.currentRow()
        self.table.removeRow(place if place >= 0 else self.table.rowCount() - 1)
        self.count.setValue(self.table.rowCount())

    def accept(self) -> None:
        self.count.interpretText()
        self.table.setCurrentCell(-1, -1)  # takes the text of a cell that is being typed in
        day, places = self._problem.day, range(self.table.rowCount())
        try:
            shift = typed_duration(day, self.shift.text())
            day = replace(
                day,
                vehicles=tuple(map(self._vehicle, places)),
                balance=self.balance.isChecked(),
                shift=math.inf if shift is None else shift,
                minimise=self.minimise.currentData(),
            )
        except InputError as error:
            self.error.setText(str(error))
            return
        self.chosen = ChosenVehicles(day, [self._item(at, NAME).data(_ORIGIN) for at in places])
        super().accept()

    def _vehicle(self, place: int) -> Vehicle:
        day, origin = self._problem.day, self._item(place, NAME).data(_ORIGIN)
        name, capacity, departure, latest = (self._item(place, at).text() for at in range(START))
        try:
            limits = typed_amount(capacity), typed_time(day, latest)
            return Vehicle(
                name=" ".join(name.split()),
                capacity=math.inf if limits[0] is None else limits[0],
                departure=typed_time(day, departure),
                latest=math.inf if limits[1] is None else limits[1],
                start=self._item(place, START).data(_STOP),
                end=self._item(place, END).data(_STOP),
                locked=() if origin is None else day.vehicles[origin].locked,
            )
        except InputError as error:
            raise InputError(f"Vehicle {place + 1}: {error}") from None


class _StopChooser(QStyledItemDelegate):
    """Offers the stops in a cell, as the place where a vehicle starts or ends."""

    def __init__(self, parent: QWidget, problem: Problem) -> None:
        super().__init__(parent)
        self._problem = problem

    def _usual(self, index: Index) -> str:
        if index.column() == START:
            return "the day's start"
        return "the day's end" if self._problem.is_open else "its start"

    def put(self, model: QAbstractItemModel, index: Index, stop: int | None) -> None:
        model.setData(index, self._usual(index) if stop is None else self._problem.name_of(stop))
        model.setData(index, stop, _STOP)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QComboBox(parent)
        box.setAccessibleName(_TITLES[index.column()])
        box.addItems([self._usual(index), *map(self._problem.name_of, range(self._problem.size))])
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        stop = index.data(_STOP)
        editor.setCurrentIndex(0 if stop is None else stop + 1)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        self.put(model, index, editor.currentIndex() - 1 if editor.currentIndex() else None)
