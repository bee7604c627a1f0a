"""The canvas with its title and legend above, and the result line below."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPixmap
from PySide6.QtWidgets import QCheckBox, QToolButton, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.theme import Theme
from qtsp_gui.widgets import ElidedLabel, column, label, row

_LAYERS = {
    "best": ("Best route", "The shortest route so far. The green ring marks its start.", True),
    "current": ("Current route", "What the learner has just proposed, during a run.", True),
    "strong_edges": (
        "Strongest Q",
        "Each city's best-rated moves (for Ant-Q, its pheromone); the stronger, the bolder.",
        False,
    ),
}


class CanvasFrame(QWidget):
    def __init__(self, canvas: Canvas, fit: QAction) -> None:
        super().__init__()
        self.title = ElidedLabel("heading")
        self.result = label(role="heading", wrap=True)
        self.result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        font = self.result.font()
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.result.setFont(font)
        self.layers: dict[str, QCheckBox] = {}
        for layer, (text, tip, visible) in _LAYERS.items():
            self.layers[layer] = box = QCheckBox(text)
            box.setToolTip(tip)
            box.setChecked(visible)
            box.toggled.connect(partial(canvas.set_layer_visible, layer))
            canvas.set_layer_visible(layer, visible)
        fit_button = QToolButton(autoRaise=True)
        fit_button.setDefaultAction(fit)

        header = row(self.title, *self.layers.values(), fit_button)
        header.setStretchFactor(self.title, 1)
        layout = column(canvas, self.result, margin=4)
        layout.insertLayout(0, header)
        layout.setStretchFactor(canvas, 1)
        self.setLayout(layout)

    def set_theme(self, theme: Theme) -> None:
        colours = (theme.best, theme.current, theme.strong)
        for box, colour in zip(self.layers.values(), colours, strict=True):
            box.setIcon(swatch(colour))


def swatch(colour: str) -> QIcon:
    """A short line, as a legend shows it."""
    line = QPixmap(32, 6)
    line.fill(QColor(colour))
    icon = QIcon(line)
    icon.addPixmap(line, QIcon.Mode.Selected)
    return icon
