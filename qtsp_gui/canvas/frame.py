"""The canvas with its title and legend above, and the result line below."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QToolButton, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.state.arrangements import LEARN, Arrangement
from qtsp_gui.state.task_views import TaskView
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import ElidedLabel, action_button, boxed, column, label, row

# Each layer has a short title for a narrow window, and a tip.
_LAYERS = {
    "best": ("Best", "The learner's result so far. A ring marks its start, a square its end."),
    "learned": ("Learned", "The route that the learner would take now if it did not explore."),
    "current": ("Current", "What the learner has just proposed, during a run."),
    "strong_edges": (
        "Q",
        "Each city's best-rated moves (for Ant-Q, its pheromone); the stronger, the bolder.",
    ),
    "values": (
        "Values",
        "What each tile's best move is rated: the stronger the colour, the higher. An untried move "
        "is rated highest. Arrows show the policy.",
    ),
}
_TITLE_LETTERS, _LAYER_LETTERS = 30, 20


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
        self._canvas, self._timeline = canvas, timeline
        self._arrangement, self._task_view = LEARN, TaskView()
        self.layers: dict[str, QCheckBox] = {}
        for layer, (text, tip) in _LAYERS.items():
            self.layers[layer] = box = QCheckBox(text)
            box.setToolTip(tip)
            box.setMinimumWidth(48)  # in a narrow window its colour is enough
            box.setChecked(True)
            box.toggled.connect(self._hide_layers)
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
        self._stepping = boxed(row(timeline, self.rule, self.by_move, speed, stretch=(1, 1, 0, 0)))
        self._stepping.setFixedHeight(max(each.sizeHint().height() for each in (timeline, speed)))
        self.sketch_buttons = [
            action_button(actions[name]) for name in ("take_back", "cancel_route")
        ]
        footer = row(self.result, *self.sketch_buttons, self.prove_button, stretch=(1, 0, 0, 0))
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

    def arrange(self, arrangement: Arrangement, task_view: TaskView) -> None:
        if (arrangement, task_view) != (self._arrangement, self._task_view):
            self._arrangement, self._task_view = arrangement, task_view
            self._stepping.setVisible("timeline" in arrangement.views)
            self._fit_to_width()
            self._hide_layers()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_to_width()

    def _offered_layers(self) -> dict[str, str]:
        return self._task_view.layers if "legend" in self._arrangement.views else {}

    def _hide_layers(self) -> None:
        offered = self._offered_layers()
        self._canvas.hide_layers([name for name in offered if not self.layers[name].isChecked()])

    def _fit_to_width(self) -> None:
        """In a narrow window, long lines of the result wrap and the legend has short titles."""
        metrics, lengths = self.result.fontMetrics(), self._arrangement.result_letters
        letters = max(self.width() // metrics.averageCharWidth(), 1)
        wrapped = min(sum(length // letters for length in lengths), len(lengths))
        self.result.setFixedHeight((len(lengths) + wrapped) * metrics.lineSpacing() + 2)
        offered = self._offered_layers()
        wanted = _TITLE_LETTERS + _LAYER_LETTERS * len(offered)
        is_narrow = self.width() < wanted * self.fontMetrics().averageCharWidth()
        for name, box in self.layers.items():
            box.setVisible(name in offered)
            box.setText(offered[name] if name in offered and not is_narrow else _LAYERS[name][0])

    def set_theme(self, theme: Theme) -> None:
        colours = (theme.best, theme.learned, theme.current, theme.strong, theme.selected)
        for box, colour in zip(self.layers.values(), colours, strict=True):
            box.setIcon(swatch(colour))


def swatch(colour: str, dashes: Sequence[int] = ()) -> QIcon:
    """Return a short line, as a legend shows it."""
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
