"""Under the list: the hours, minutes, load and vehicle of the selected stops."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from qtsp_gui.panels.plan.typed_field import TypedField
from qtsp_gui.state.app_state import AppState
from qtsp_gui.style.widgets import ElidedLabel, label
from solver.formats.numbers import number_text
from solver.formats.table.day.edits import term_text
from solver.problem.source_table import Role
from solver.reporting.wording import count_text

_MIXED = "various"
_MOST_STOPS = 500


class StopForm(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._stops: list[int] = []
        tips = {
            Role.WINDOW: (
                "Hours",
                40,
                "A window such as 8-12, several, or an appointment such as 9:15",
            ),
            Role.SERVICE: ("Minutes", 6, "How long the stop takes"),
            Role.LOAD: ("Load", 6, "What the stop gets, in the unit of the capacities"),
        }
        self.fields = {
            role: TypedField(f"{name} of the stop", letters, partial(self._set, role), tip)
            for role, (name, letters, tip) in tips.items()
        }
        self.vehicle = QComboBox(minimumContentsLength=7)
        self.vehicle.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.vehicle.setAccessibleName("Vehicle of the stop")
        self.vehicle.setToolTip("Only this vehicle may serve the stop")
        self.vehicle.activated.connect(lambda: self._set(Role.VEHICLE, self.vehicle.currentData()))
        grid = QGridLayout(self)
        grid.setVerticalSpacing(0)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        self.title = ElidedLabel("note")
        titles = self.title, *(label(text, "note") for text in ("Minutes", "Load", "Vehicle"))
        for place, field in enumerate((*self.fields.values(), self.vehicle)):
            grid.addWidget(titles[place], 0, place)
            grid.addWidget(field, 1, place)
        state.document.selection_changed.connect(self.refresh)

    def refresh(self) -> None:
        problem, selection = self._state.problem, self._state.document.selection
        day = problem.day
        self._stops = stops = selection if len(selection) <= _MOST_STOPS else []
        self.setEnabled(bool(stops))
        whose = problem.name_of(stops[0]) if len(stops) == 1 else count_text(len(stops), "stop")
        self.title.setText(f"Hours or appointment of {whose if stops else 'the selected stop'}")
        usual = {
            Role.WINDOW: "any time; or type 8-12, or 9:15",
            Role.SERVICE: number_text(day.service),
        }
        for role, field in self.fields.items():
            texts = {term_text(problem, stop, role) for stop in stops}
            if len(texts) > 1:
                field.show_text("", _MIXED)
            else:
                field.show_text("".join(texts), usual.get(role, "0") if stops else "")
        self.vehicle.clear()
        self.vehicle.addItem("Any", "")
        for vehicle in range(len(day.vehicles)):
            self.vehicle.addItem(day.vehicle_title(vehicle), day.vehicle_name(vehicle))
        asked = {day.terms_of(stop).vehicle for stop in stops}
        self.vehicle.setPlaceholderText(_MIXED if len(asked) > 1 else "".join(asked))
        self.vehicle.setCurrentIndex(self.vehicle.findData(asked.pop()) if len(asked) == 1 else -1)

    def _set(self, role: Role, text: str) -> bool:
        return bool(self._stops) and self._state.day.set_term(self._stops, role, text)
