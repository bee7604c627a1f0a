"""The canvas with its title and legend above, and the result, timeline and curves below."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QSplitter, QToolButton, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.canvas.plan_result import PlanResult
from qtsp_gui.state.arrangements import LEARN, Arrangement
from qtsp_gui.state.task_views import TaskView
from qtsp_gui.style.fitted_label import FittedLabel
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import ElidedLabel, action_button, boxed, column, row

# Each layer has a short title for a narrow window, and a tip.
_LAYERS = {
    "best": ("Best", "The learner's result so far. A ring marks its start, a square its end."),
    "learned": ("Learned", "The route that the learner would take now if it did not explore."),
    "current": ("Current", "The route that the learner built last. The others may cover it."),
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
_SIDE_BY_SIDE_LETTERS = 110
_LINES_ABOVE_CURVES, _LINES_BESIDE_CURVES = 2, 4
_LEAST_WIDTH = 350


class CanvasFrame(QWidget):
    def __init__(
        self,
        canvas: Canvas,
        bars: Sequence[QWidget],
        timeline: QWidget,
        speed: QWidget,
        curves: QWidget,
        timetable: QWidget,
        actions: dict[str, QAction],
    ) -> None:
        super().__init__()
        self.title = ElidedLabel("heading")
        self.result = FittedLabel()
        self.result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.result.setMinimumWidth(100)
        self.plan_result = PlanResult(actions["prove"])
        self._canvas, self._curves = canvas, curves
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
        self.rule = ElidedLabel()
        self.rule.hide()
        self.sketch_buttons = [
            action_button(actions[name]) for name in ("take_back", "cancel_route")
        ]
        # These rows keep their height whatever they hold, so that the map stays under the mouse.
        self._stepping = boxed(row(timeline, speed, stretch=(1, 0)))
        self._stepping.setFixedHeight(max(each.sizeHint().height() for each in (timeline, speed)))
        buttons = row(self.by_move, *self.sketch_buttons, self.prove_button, spacing=6)
        buttons.insertStretch(1)
        self._buttons = boxed(buttons)
        self._buttons.setFixedHeight(self.prove_button.sizeHint().height())
        self._words = column(
            self.result, self._buttons, self._stepping, spacing=1, stretch=(1, 0, 0)
        )
        self._words.setContentsMargins(4, 2, 4, 0)
        self._below = row(boxed(self._words), curves, spacing=4, stretch=(1, 1))

        header = row(self.title, self.rule, *self.layers.values(), fit_button)
        header.setStretchFactor(self.title, 1)
        header.setContentsMargins(4, 0, 0, 0)
        above = column(*bars, canvas, spacing=1)
        above.insertLayout(0, header)
        above.setStretchFactor(canvas, 1)
        self._splitter = QSplitter(
            Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=2
        )
        self._splitter.addWidget(boxed(above))
        self._learn_part = boxed(self._below)
        self._splitter.addWidget(self._learn_part)
        self._plan_part = boxed(column(self.plan_result, timetable, margin=4, spacing=2))
        self._splitter.setStretchFactor(0, 1)
        self._shape: object = None
        self.setMinimumWidth(_LEAST_WIDTH)  # or the wide form would keep the window from narrowing
        self.setLayout(column(self._splitter, self._plan_part, spacing=0, stretch=(1, 0)))
        self._plan_part.hide()

    def show_result(self, text: str) -> None:
        self.result.setText(text)
        self.plan_result.show_lines(text.splitlines())

    def show_rule(self, text: str) -> None:
        """Show a formula in the place of the legend, or the legend again for no text."""
        if text != self.rule.text():
            self.rule.setText(text)
            self.rule.setToolTip(text)
            self.rule.setVisible(bool(text))
            self._fit_to_width()

    def show_curves(self, are_wanted: bool) -> None:
        self._curves.setVisible(are_wanted)
        self._fit_to_width()

    def arrange(self, arrangement: Arrangement, task_view: TaskView) -> None:
        if (arrangement, task_view) != (self._arrangement, self._task_view):
            self._arrangement, self._task_view = arrangement, task_view
            self._plan_part.setVisible("day" in arrangement.views)
            self._learn_part.setVisible("day" not in arrangement.views)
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
        """In a narrow window, the curves go under the result and the legend has short titles."""
        self._arrange_below()
        offered = self._offered_layers()
        wanted = _TITLE_LETTERS + _LAYER_LETTERS * len(offered)
        is_narrow = self.width() < wanted * self.fontMetrics().averageCharWidth()
        self.title.setVisible(not (self.rule.text() and is_narrow))
        for name, box in self.layers.items():
            box.setVisible(name in offered and not self.rule.text())
            box.setText(offered[name] if name in offered and not is_narrow else _LAYERS[name][0])

    def _arrange_below(self) -> None:
        lines = _LINES_ABOVE_CURVES
        is_wide = self.width() >= _SIDE_BY_SIDE_LETTERS * self.fontMetrics().averageCharWidth()
        if is_wide and not self._curves.isHidden():
            lines = _LINES_BESIDE_CURVES
        shape = lines, is_wide, self._curves.isHidden()
        if shape != self._shape:  # otherwise the splitter stays where the user has put it
            self._shape = shape
            across, down = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom
            self._below.setDirection(across if is_wide else down)
            self.result.setMinimumHeight(self.result.height_for_lines(lines))
            QTimer.singleShot(0, self, lambda: self._splitter.setSizes([self.height(), 1]))

    def set_theme(self, theme: Theme) -> None:
        for name, box in self.layers.items():
            box.setIcon(swatch(theme.layer_colours[name]))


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
