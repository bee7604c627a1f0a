from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from qtsp_gui.style.widgets import label, row

# The seconds over which a quicker run is stretched, from slow to unpaced.
DURATIONS = (300.0, 120.0, 60.0, 30.0, 15.0, 8.0, 4.0, 2.0, 1.0, 0.0)
# Left of those, the learner walks, and a single move takes these seconds.
MOVE_DURATIONS = (2.0, 0.7, 0.2)
_DEFAULT = DURATIONS.index(4.0)


class SpeedSlider(QWidget):
    changed = Signal(float)
    walking_changed = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Speed")
        self.slider.setRange(0, len(DURATIONS) - 1)
        self.slider.setPageStep(1)
        self.slider.setValue(_DEFAULT)
        self.slider.setFixedWidth(90)
        self.slider.valueChanged.connect(self._moved)
        self._reading = label()
        self._reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("0.7 s a move"))
        self.setToolTip(
            "Slows a quick run down so that it can be watched. At the far left the learner walks.\n"
            "The route and the reported time stay the same."
        )
        layout = row(label("Speed"), self.slider, self._reading)
        self.setLayout(layout)
        self._moved()

    def offer_walking(self, is_offered: bool) -> None:
        self.slider.setMinimum(-len(MOVE_DURATIONS) if is_offered else 0)

    @property
    def seconds(self) -> float:
        return DURATIONS[max(self.slider.value(), 0)]

    def _moved(self) -> None:
        a_move = MOVE_DURATIONS[place] if (place := self.slider.value()) < 0 else 0.0
        a_run = f"{self.seconds:g} s a run" if self.seconds else "full speed"
        self._reading.setText(f"{a_move:g} s a move" if a_move else a_run)
        self.changed.emit(self.seconds)
        self.walking_changed.emit(a_move)
