"""Above stops on the globe: what a street map would add, or else the way of travel on it."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QToolButton, QWidget

from qtsp_gui.model.document import Document
from qtsp_gui.style.widgets import ElidedLabel, boxed, choice_box, column, label, plain_tip, row
from solver.base.errors import listed
from solver.formats.osm.map_file import WHERE_FROM
from solver.reporting.wording import warning_lines
from solver.spaces.roads.roads import Minimise
from solver.spaces.roads.rules import PROFILES

INVITATION = (
    "With an OpenStreetMap file (.osm.pbf), routes follow real streets and stops can be given by "
    f"address, all offline. {WHERE_FROM}"
)
_MOST_WARNINGS = 20


class RoadBar(QWidget):
    way_chosen = Signal(str, str)
    """With the way of travel and what to minimise."""
    address_entered = Signal(str)

    def __init__(self, document: Document, open_map: QAction, remove_map: QAction) -> None:
        super().__init__()
        self._document = document
        ways = {travel.value: profile.words.capitalize() for travel, profile in PROFILES.items()}
        self.travel = choice_box("Way of travel", ways)
        goals = {Minimise.TIME.value: "Quickest", Minimise.DISTANCE.value: "Shortest"}
        self.minimise = choice_box("What to save", goals)
        self.address = QLineEdit(placeholderText="Type an address to add a stop")
        self.address.setAccessibleName("Address of a new stop")
        add = QToolButton()
        add.setText("Add")
        self.status, self.warnings = ElidedLabel("note"), ElidedLabel("error")
        opening, removing = QToolButton(), QToolButton(autoRaise=True)
        opening.setDefaultAction(open_map)
        removing.setDefaultAction(remove_map)

        self._controls = boxed(row(self.travel, self.minimise, self.address, add, spacing=4))
        self._about = boxed(about := row(self.status, self.warnings, removing))
        self.invitation = boxed(inviting := row(text := label(INVITATION, "note", True), opening))
        for layout, widget in ((about, self.status), (about, self.warnings), (inviting, text)):
            layout.setStretchFactor(widget, 1)
        self.setLayout(column(self.invitation, self._controls, self._about, spacing=0))

        self.travel.activated.connect(self._chosen)
        self.minimise.activated.connect(self._chosen)
        self.address.returnPressed.connect(self._entered)
        add.clicked.connect(self._entered)
        document.cities_changed.connect(self._refresh)
        document.view_changed.connect(self._refresh)
        self._refresh()

    def set_locked(self, locked: bool) -> None:
        self._controls.setEnabled(not locked)

    def _chosen(self) -> None:
        chosen = self.travel.currentData(), self.minimise.currentData()
        if (roads := self._document.problem.roads) and chosen != (roads.travel, roads.minimise):
            self.way_chosen.emit(*chosen)
        self._refresh()

    def _entered(self) -> None:
        if self.address.text().strip():
            self.address_entered.emit(self.address.text())
        else:
            self.address.setFocus()

    def _refresh(self) -> None:
        problem, roads = self._document.problem, self._document.problem.roads
        could_have_streets = bool(problem.space.hemispheres) or not (problem.size or problem.grid)
        self.setVisible(bool(roads) or (self._document.is_planning and could_have_streets))
        self.invitation.setVisible(roads is None)
        self._controls.setVisible(roads is not None)
        self._about.setVisible(roads is not None)
        if roads:
            self.travel.setCurrentIndex(self.travel.findData(roads.travel.value))
            self.minimise.setCurrentIndex(self.minimise.findData(roads.minimise.value))
            lines = warning_lines(problem)
            names = listed([*map(problem.mention, problem.space.warnings())])
            text = f"No public street leads close to {names}." if lines[1:] else "".join(lines)
            self.warnings.setText(f"△ {text}")
            self.warnings.setToolTip(plain_tip("\n".join(lines[:_MOST_WARNINGS]), 4000))
            self.warnings.setVisible(bool(lines))
            self.status.setText(f"Streets from {roads.streets.name}")
            self.status.setVisible(not lines)
