"""Above the route table: its two tabs, a round trip or one way, the ends, and the unit."""

from PySide6.QtWidgets import QComboBox, QTabBar, QWidget

from qtsp_gui.state.app_state import AppState
from qtsp_gui.state.task_views import TASK_VIEWS
from qtsp_gui.style.widgets import ElidedLabel, column, row

_KINDS = ("Round trip", "One way")


class RouteHeader(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state, self._editor = state, state.editor
        self.kind = QComboBox()
        self.kind.setAccessibleName("Kind of route")
        self.kind.addItems(_KINDS)
        self.kind.activated.connect(self._chosen)
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName("Table")
        self.tabs.addTab("Route")
        self.tabs.setTabToolTip(self.tabs.addTab("Cities"), "Rename, move and add cities by typing")
        self.unit = QComboBox()
        self.unit.setAccessibleName("Unit")
        self.unit.addItems(["Kilometres", "Miles"])
        self.unit.activated.connect(self._unit_chosen)
        self.ends = ElidedLabel("note")
        self._rows = row(self.ends, self.unit, spacing=4, stretch=(1, 0)), row(self.tabs, self.kind)
        layout = column(spacing=2)
        for each in self._rows:
            layout.addLayout(each)
        self.setLayout(layout)
        state.document.cities_changed.connect(self._refresh)
        state.runs.changed.connect(self._refresh)
        state.arranged.connect(self._arrange)
        self._arrange()

    def _arrange(self) -> None:
        """Plan has one list and so no tabs, and the rest fits on one line."""
        has_tabs = not self._state.arrangement.is_table_first
        self.tabs.setVisible(has_tabs)
        self._rows[has_tabs].insertWidget(1, self.kind)
        self._refresh()

    def set_locked(self, locked: bool) -> None:
        self.kind.setEnabled(not locked)
        self.unit.setEnabled(not locked)

    def _unit_chosen(self, place: int) -> None:
        self._editor.use_miles(bool(place))

    def _chosen(self, place: int) -> None:
        self._editor.set_open(bool(place))
        self._refresh()  # the edit may have been refused

    def _refresh(self) -> None:
        problem = self._state.problem
        self.kind.setCurrentIndex(int(problem.is_open))
        self.unit.setCurrentIndex(int(problem.in_miles))
        self.unit.setVisible(bool(problem.unit))
        noun = self._state.arrangement.display.nouns[0]
        self.kind.setToolTip(f"To fix the start or the end, click a {noun}.")
        first = (
            problem.start
            if problem.is_plain or not problem.size
            else problem.constraints.ends_of(0)[0]
        )
        start, end = (
            f"any {noun}" if city is None else problem.mention(city, noun)
            for city in (first, problem.end)
        )
        round_trip = "" if first is None else f"From {start} and back"
        self.ends.setText(ends := f"From {start} to {end}" if problem.is_open else round_trip)
        has_choice = TASK_VIEWS[self._state.runs.task].ends(problem) is None
        self.kind.setVisible(has_choice)
        self.ends.setVisible(has_choice and bool(ends or problem.unit or self.tabs.isHidden()))
