"""Above the list: the departure, the usual minutes at a stop, the speed and the vehicles."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from qtsp_gui.panels.plan.typed_field import TypedField
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.widgets import label, row
from solver.formats.numbers import number_text
from solver.problem.reasons import time_text
from solver.problem.timetable import departure_of
from solver.problem.travel import has_times
from solver.reporting.wording import count_text


class DayBar(QWidget):
    def __init__(self, state: AppState, edit_vehicles: QAction) -> None:
        super().__init__()
        self._state, day = state, state.day
        self.departure = TypedField(
            "Departure", 6, day.set_departure,
            "When the vehicles leave. If this is empty, each leaves just in time for its stops.",
        )  # fmt: skip
        self.service = TypedField(
            "Usual minutes at a stop", 3, day.set_service, "For each stop that has none of its own"
        )
        self.speed = TypedField("Speed", 4, day.set_speed, "The usual speed along straight lines")
        self.speed_unit = label()
        self.vehicles = QToolButton()
        self.vehicles.setToolTip(edit_vehicles.toolTip())
        self.vehicles.clicked.connect(edit_vehicles.trigger)
        layout = row(label("Leave at"), self.departure, spacing=4)
        for field, title in ((self.service, label("min a stop")), (self.speed, self.speed_unit)):
            layout.addSpacing(6)
            layout.addWidget(field)
            layout.addWidget(title)
        layout.addStretch()
        layout.addWidget(self.vehicles)
        self.setLayout(layout)
        state.document.cities_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        problem = self._state.problem
        day, (unit, kilometres) = problem.day, problem.distance_unit
        own = departure_of(problem, 0) if problem.size and len(day.vehicles) == 1 else None
        departure, implied = (
            "" if each is None else time_text(problem, each) for each in (day.departure, own)
        )
        self.departure.show_text(departure, implied or "any")
        self.service.show_text(number_text(day.service) if day.service else "", "0")
        speed = "" if day.speed is None else number_text(round(day.speed / kilometres, 3))
        self.speed.show_text(speed, "" if has_times(problem) else "?")
        self.speed_unit.setText("mph" if unit == "mi" else "km/h")
        for widget in (self.speed, self.speed_unit):
            widget.setVisible(not problem.space.travel and day.has_clock)
        self.vehicles.setText(f"{count_text(len(day.vehicles), 'vehicle')}…")
