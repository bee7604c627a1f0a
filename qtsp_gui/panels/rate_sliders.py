"""ρ, ε and θ as sliders for the start and the end of a run."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QGridLayout, QSlider, QStyle, QWidget

from qtsp_gui.style.widgets import label
from solver import Settings
from solver.runs.schedule import Rates, Schedule
from solver.runs.settings import PARAMETERS
from solver.runs.shapes import FALLING, RISING

_STEPS = 100
_TITLES = {"rho": "ρ  Learning rate", "epsilon": "ε  Exploring", "theta": "θ  Future weight"}
_ENDS = ("start", "end")


class _Slider(QSlider):
    """Its handle jumps to a click, since during a run it moves and is hard to catch."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
        share = (event.position().x() - handle / 2) / max(self.width() - handle, 1)
        self.setValue(round(share * self.maximum()))
        super().mousePressEvent(event)


class RateSliders(QWidget):
    moved = Signal(dict)
    """It gives new values by the parameters' names."""
    steered = Signal(str, float)
    """During a run, it gives a rate's name and the value that is to hold from now on."""

    def __init__(self) -> None:
        super().__init__()
        self._is_constant = self._is_live = False
        self._captions = {
            (rate, end): label(_ENDS[end], "note") for rate in _TITLES for end in range(2)
        }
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
                slider = _Slider(Qt.Orientation.Horizontal)
                slider.setMaximum(_STEPS)
                slider.setAccessibleName(f"{title}, at the {name}")
                slider.setToolTip(PARAMETERS[rate].help)
                slider.valueChanged.connect(partial(self._move, rate))
                self.sliders[rate].append(slider)
                cells = self._captions[rate, end], slider, self._readings[rate, end]
                for column, cell in enumerate(cells):
                    grid.addWidget(cell, 3 * place + 1 + end, column)

    def show_settings(self, settings: Settings) -> None:
        """Put the sliders where these settings have them."""
        self._is_constant, schedule = settings.abilities.ranges is None, Schedule(settings)
        self._set_live(False)
        for end in range(2):
            for rate, value in schedule.at(end)._asdict().items():
                self._put(rate, end, value)

    def show_live(self, rates: Rates) -> None:
        """Let the first slider of each rate follow a run, and steer it when it is moved."""
        self._set_live(True)
        for rate, value in rates._asdict().items():
            if not self.sliders[rate][0].isSliderDown():
                self._put(rate, 0, value)

    def _set_live(self, is_live: bool) -> None:
        self._is_live = is_live
        for rate, (_, last) in self.sliders.items():
            self._captions[rate, 0].setText("now" if is_live else _ENDS[0])
            for widget in (self._captions[rate, 1], last, self._readings[rate, 1]):
                widget.setEnabled(not is_live)

    def _put(self, rate: str, end: int, value: float) -> None:
        with QSignalBlocker(slider := self.sliders[rate][end]):
            slider.setValue(round(_STEPS * value))
        self._readings[rate, end].setText(f"{value:.2f}")

    def _move(self, rate: str, steps: int) -> None:
        if self._is_live:
            self._put(rate, 0, steps / _STEPS)
            self.steered.emit(rate, steps / _STEPS)
            return
        if self._is_constant:
            self.moved.emit({rate: steps / _STEPS})
            return
        first, last = (slider.value() / _STEPS for slider in self.sliders[rate])
        direction: str | None = RISING if first < last else FALLING
        if first == last or direction == PARAMETERS[f"{rate}_direction"].default:
            direction = None
        values = {"min": min(first, last), "max": max(first, last), "direction": direction}
        self.moved.emit({f"{rate}_{part}": value for part, value in values.items()})
