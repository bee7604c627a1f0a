"""Above stops on the globe: what a street map would add, or else the way of travel on it."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from qtsp_gui.canvas.address_box import AddressBox
from qtsp_gui.model.document import Document
from qtsp_gui.spaces.globe import StreetAdapter
from qtsp_gui.style.widgets import ElidedLabel, boxed, choice_box, column, label, plain_tip, row
from solver.base.errors import listed
from solver.reporting.wording import warning_lines
from solver.spaces.roads.roads import Minimise
from solver.spaces.roads.rules import PROFILES

INVITATION = "These are straight lines. With a map, the route follows real streets."
_MOST_WARNINGS = 20


def street_invitation(get_map: QAction) -> QWidget:
    """Return a bar that says what a street map would add."""
    text, button = label(INVITATION, "note", wrap=True), QToolButton()
    button.setDefaultAction(get_map)
    return boxed(row(text, button, stretch=(1, 0)))


class RoadBar(QWidget):
    way_chosen = Signal(str, str)
    """It gives the way of travel and what to minimise."""
    address_entered = Signal(str)

    def __init__(self, document: Document, remove_map: QAction) -> None:
        super().__init__()
        self._document = document
        ways = {travel.value: profile.words.capitalize() for travel, profile in PROFILES.items()}
        self.travel = choice_box("Way of travel", ways)
        goals = {Minimise.TIME.value: "Quickest", Minimise.DISTANCE.value: "Shortest"}
        self.minimise = choice_box("What to save", goals)
        self.address = AddressBox(
            "Address of a new stop", "Type an address or a place to add a stop"
        )
        add = QToolButton()
        add.setText("Add")
        self.status, self.warnings = ElidedLabel("note"), ElidedLabel("error")
        removing = QToolButton(autoRaise=True)
        removing.setDefaultAction(remove_map)

        self._controls = boxed(row(self.travel, self.minimise, self.address, add, spacing=4))
        about = row(self.status, self.warnings, removing, stretch=(1, 1, 0))
        self.setLayout(column(self._controls, boxed(about), spacing=0))

        self.travel.activated.connect(self._chosen)
        self.minimise.activated.connect(self._chosen)
        self.address.returnPressed.connect(self._entered)
        add.clicked.connect(self._entered)
        document.cities_changed.connect(self._refresh)

    def set_locked(self, locked: bool) -> None:
        self._controls.setEnabled(not locked)

    def _chosen(self) -> None:
        self.way_chosen.emit(self.travel.currentData(), self.minimise.currentData())
        self._refresh()

    def _entered(self) -> None:
        if self.address.text().strip():
            self.address_entered.emit(self.address.text())
        else:
            self.address.setFocus()

    def _refresh(self) -> None:
        problem, adapter = self._document.problem, self._document.adapter
        if not isinstance(adapter, StreetAdapter):
            return
        self.travel.setCurrentIndex(self.travel.findData(adapter.roads.travel.value))
        self.minimise.setCurrentIndex(self.minimise.findData(adapter.roads.minimise.value))
        lines = warning_lines(problem)
        names = listed([*map(problem.mention, problem.space.warnings())])
        text = f"No public street leads close to {names}." if lines[1:] else "".join(lines)
        self.warnings.setText(f"△ {text}")
        self.warnings.setToolTip(plain_tip("\n".join(lines[:_MOST_WARNINGS]), 4000))
        self.warnings.setVisible(bool(lines))
        self.status.setText(f"Streets from {adapter.roads.streets.name}")
        self.status.setVisible(not lines)
