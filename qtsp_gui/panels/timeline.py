"""A slider over the recorded frames of a run, and a button that plays them again."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from qtsp_gui.model.playback import Playback
from qtsp_gui.style.widgets import row


class Timeline(QWidget):
    def __init__(self, playback: Playback, replay: QAction) -> None:
        super().__init__()
        self._playback = playback
        self.button = QToolButton(autoRaise=True)
        self.button.setDefaultAction(replay)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setMinimumWidth(self.fontMetrics().horizontalAdvance("Replay") + 36)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Timeline")
        self.slider.setToolTip("Drag, or click the curve, to see an earlier point of the run.")
        self.slider.valueChanged.connect(playback.go_to)
        self.setLayout(row(self.button, self.slider))
        playback.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        """Follow the playback, whose recording grows during a run."""
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(self._playback.frames))
            self.slider.setValue(self._playback.place)
        self.slider.setEnabled(bool(self._playback.frames))
