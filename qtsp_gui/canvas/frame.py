"""The canvas with its title and legend above, and the result line below."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QToolButton, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import ElidedLabel, boxed, column, label, row

_LAYERS = {
    "best": (
        "Best route",
        "The learner's result so far. A ring marks its start, a square its end.",
        True,
    ),
    "current": ("Current route", "What the learner has just proposed, during a run.", True),
    "strong_edges": (
        "Q trails",
        "Each city's best-rated moves (for Ant-Q, its pheromone); the stronger, the bolder.",
        True,
    ),
    "values": (
        "Values",
        "What each tile is worth: strong colour is near the goal. Arrows show the policy.",
        True,
    ),
}
_PLAN_LINE_LETTERS = (78, 36, 56)
_ON_TILES = {"best": "Policy's path", "current": "Current walk", "values": "Values"}
_SHORT = {"best": "Best", "current": "Current", "strong_edges": "Q", "values": "Values"}
_LEGEND_LETTERS = 66


class CanvasFrame(QWidget):
    def __init__(
        self,
        canvas: Canvas,
        bars: Sequence[QWidget],
        timeline: QWidget,
        speed: QWidget,
        actions: dict[str, QAction],
    ) -> None:
        super().__init__()
        self.title = ElidedLabel("heading")
        self.result = label(role="heading", wrap=True)
        self.result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        font = self.result.font()
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.result.setFont(font)
        self.result.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.result.setMinimumWidth(100)
        self._timeline = timeline
        self._is_planning = self._on_tiles = False
        self.layers: dict[str, QCheckBox] = {}
        for layer, (text, tip, visible) in _LAYERS.items():
            self.layers[layer] = box = QCheckBox(text)
            box.setToolTip(tip)
            box.setMinimumWidth(48)  # in a narrow window its colour is enough
            box.setChecked(visible)
            box.toggled.connect(partial(canvas.set_layer_visible, layer))
            canvas.set_layer_visible(layer, visible)
        fit_button = QToolButton(autoRaise=True)
        fit_button.setDefaultAction(actions["fit"])

        self.prove_button = QToolButton()
        self.prove_button.setDefaultAction(actions["prove"])
        self.prove_button.hide()
        actions["prove"].enabledChanged.connect(self.prove_button.setVisible)
        self.by_move = QCheckBox("Single moves")
        self.by_move.setToolTip(actions["by_move"].toolTip())
        self.by_move.hide()
        self.by_move.toggled.connect(actions["by_move"].setChecked)
        actions["by_move"].toggled.connect(self.by_move.setChecked)
        actions["by_move"].enabledChanged.connect(self.by_move.setVisible)
        self.rule = ElidedLabel("note")
        self.rule.hide()
        # These rows keep their height whatever they hold, so that the map stays under the mouse.
        stepping = row(timeline, self.rule, self.by_move, speed)
        for widget in (timeline, self.rule):
            stepping.setStretchFactor(widget, 1)
        self._stepping = boxed(stepping)
        self._stepping.setFixedHeight(max(each.sizeHint().height() for each in (timeline, speed)))
        footer = row(self.result, self.prove_button)
        footer.setStretchFactor(self.result, 1)
        footer.setAlignment(self.prove_button, Qt.AlignmentFlag.AlignTop)

        header = row(self.title, *self.layers.values(), fit_button)
        header.setStretchFactor(self.title, 1)
        layout = column(*bars, canvas, margin=4)
        layout.addLayout(footer)
        layout.addWidget(self._stepping)
        layout.insertLayout(0, header)
        layout.setStretchFactor(canvas, 1)
        self.setLayout(layout)

    def show_rule(self, text: str) -> None:
        """Show a formula in the timeline's place, or the timeline again for no text."""
        self.rule.setText(text)
        self.rule.setVisible(bool(text))
        self._timeline.setVisible(not text)

    def set_planning(self, is_planning: bool) -> None:
        """Show only the map and the result, or else all that watching takes."""
        self._is_planning = is_planning
        self._stepping.setVisible(not is_planning)
        self._fit_result()
        self._fit_legend()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_result()
        self._fit_legend()

    def _fit_result(self) -> None:
        """In a narrow window, Plan's longest lines wrap."""
        metrics = self.result.fontMetrics()
        letters = max(self.width() // metrics.averageCharWidth(), 1)
        wrapped = min(sum(length // letters for length in _PLAN_LINE_LETTERS), 3)
        lines = 3 + wrapped if self._is_planning else 2
        self.result.setFixedHeight(lines * metrics.lineSpacing() + 2)

    def set_task(self, on_tiles: bool) -> None:
        self._on_tiles = on_tiles
        self._fit_legend()

    def _fit_legend(self) -> None:
        is_narrow = self.width() < _LEGEND_LETTERS * self.fontMetrics().averageCharWidth()
        texts = _SHORT if is_narrow else _ON_TILES if self._on_tiles else {}
        for layer, box in self.layers.items():
            applies = layer in _ON_TILES if self._on_tiles else layer != "values"
            box.setVisible(applies and not self._is_planning)
            box.setText(texts.get(layer, _LAYERS[layer][0]))

    def set_theme(self, theme: Theme) -> None:
        colours = (theme.best, theme.current, theme.strong, theme.selected)
        for box, colour in zip(self.layers.values(), colours, strict=True):
            box.setIcon(swatch(colour))


def swatch(colour: str, dashes: Sequence[int] = ()) -> QIcon:
    """A short line, as a legend shows it."""
    line = QPixmap(32, 6)
    line.fill(Qt.GlobalColor.transparent)
    with QPainter(line) as painter:
        pen = QPen(QColor(colour), 6, c=Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([length / 4 for length in dashes])
        painter.setPen(pen if dashes else QPen(QColor(colour), 6))
        painter.drawLine(0, 3, 32, 3)
    icon = QIcon(line)
    icon.addPixmap(line, QIcon.Mode.Selected)
    return icon
