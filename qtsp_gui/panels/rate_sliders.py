"""ρ, ε and θ as sliders for the start and the end of a run."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QSlider, QWidget

from qtsp_gui.style.widgets import label
from solver import Settings
from solver.runs.schedule import Schedule
from solver.runs.settings import PARAMETERS

_STEPS = 100
_TITLES = {"rho": "ρ  Learning rate", "epsilon": "ε  Exploring", "theta": "θ  Future weight"}
_ENDS = ("start", "end")
_RISING = ("theta",)


class RateSliders(QWidget):
    moved = Signal(dict)
    """It gives new values by the parameters' names."""

    def __init__(self) -> None:
        super().__init__()
        self._is_constant = False
        self.sliders: dict[str, list[QSlider]] = {rate: [] for rate in _TITLES}
        self._readings = {(rate, end): label() for rate in _TITLES for end in range(2)}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for place, (rate, title) in enumerate(_TITLES.items()):
            heading = label(title, "heading")
            heading.setToolTip(PARAMETERS[rate].help)
            heading.setContentsMargins(0, 6 if place else 0, 0, 0)
            grid.addWidget(heading, 3 * place, 0, 1, 3)
            for end, name in enumerate(_ENDS):
                slider = QSlider(Qt.Orientation.Horizontal)
                slider.setMaximum(_STEPS)
                slider.setAccessibleName(f"{title}, at the {name}")
                slider.setToolTip(PARAMETERS[rate].help)
                slider.valueChanged.connect(partial(self._move, rate, end))
                self.sliders[rate].append(slider)
                cells = label(name, "note"), slider, self._readings[rate, end]
                for column, cell in enumerate(cells):
                    grid.addWidget(cell, 3 * place + 1 + end, column)

    def show_settings(self, settings: Settings) -> None:
        """Put the sliders where these settings have them."""
        self._is_constant, schedule = settings.abilities.ranges is None, Schedule(settings)
        for end in range(2):
            for rate, value in schedule.at(end)._asdict().items():
                with QSignalBlocker(slider := self.sliders[rate][end]):
                    slider.setValue(round(_STEPS * value))
                self._readings[rate, end].setText(f"{value:.2f}")

    def _move(self, rate: str, end: int, steps: int) -> None:
        """A slider pushes the other one along, so that a rate never runs the wrong way."""
        value, other = steps / _STEPS, self.sliders[rate][1 - end].value() / _STEPS
        if self._is_constant:
            self.moved.emit({rate: value})
        elif bool(end) == (rate in _RISING):
            self.moved.emit({f"{rate}_min": min(other, value), f"{rate}_max": value})
        else:
            self.moved.emit({f"{rate}_min": value, f"{rate}_max": max(other, value)})
