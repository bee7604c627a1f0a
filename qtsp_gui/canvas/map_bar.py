"""The tools for a map. Its brushes are also the legend of the terrain."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QSpinBox, QToolButton, QWidget

from qtsp_gui.canvas.canvas import Canvas
from qtsp_gui.drawing.map_painting import terrain_colours
from qtsp_gui.model.editor import Editor
from qtsp_gui.spaces.grid import GridAdapter, Stroke, with_map_changed
from qtsp_gui.style.theme import Theme
from qtsp_gui.style.widgets import label, row
from solver.spaces.grid import terrain

_NO_BRUSH = 0
_LEAST_WIDTH = 360
_TOOLS = {
    "Cities": (_NO_BRUSH, "Click to place cities, drag to move them"),
    "Wall": (terrain.WALL, "Paint walls, which block the way. The right button erases."),
    "Trees": (terrain.TREES, "Paint trees, which block the way like walls"),
    "Water": (terrain.WATER, "Paint water, which cannot be entered from land"),
    "Swamp": (terrain.SWAMP, "Paint swamp, which is walked on like ground"),
    "Cliff": (
        terrain.CLIFF,
        "Paint a cliff. It blocks routes, and in the tile world costs 100 and leads to the start.",
    ),
    "Ground": (terrain.GROUND, "Erase: paint plain ground"),
}


class MapBar(QWidget):
    brush_changed = Signal()

    def __init__(self, canvas: Canvas, editor: Editor) -> None:
        super().__init__()
        self._canvas = canvas
        self._editor = editor
        self._group = QButtonGroup(self)
        self.tools: dict[str, QToolButton] = {}
        for name, (letter, tip) in _TOOLS.items():
            self.tools[name] = button = QToolButton(autoRaise=True)
            button.setText(name)
            button.setToolTip(tip)
            button.setCheckable(True)
            button.setIconSize(QSize(12, 12))
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self._group.addButton(button, letter)
        self.brush_size = QSpinBox(minimum=1, maximum=256)
        self.brush_size.setAccessibleName("Brush size")
        self.brush_size.setToolTip("The side of the brush, in tiles")
        self.diagonal = QCheckBox("Diagonals")
        self.diagonal.setToolTip("8 neighbours to a tile, or else 4. No move cuts a corner.")
        layout = row(
            *self.tools.values(), label(" Brush "), self.brush_size, self.diagonal, spacing=1
        )
        layout.insertStretch(layout.count() - 1)
        self.setLayout(layout)
        self._full_width = layout.sizeHint().width() + 16 * len(_TOOLS)  # the icons come later
        self.setMinimumWidth(_LEAST_WIDTH)

        self._group.idToggled.connect(self._hand_over_brush)
        self.diagonal.clicked.connect(self._diagonal_clicked)
        canvas.document.replaced.connect(self._reset)
        canvas.document.cities_changed.connect(self._refresh)
        self._reset()
        self._refresh()

    def set_theme(self, theme: Theme) -> None:
        colours = terrain_colours(theme)
        for name, (letter, _) in _TOOLS.items():
            sample = QPixmap(24, 24)
            sample.fill(Qt.GlobalColor.transparent)
            with QPainter(sample) as painter:
                painter.setPen(QColor(theme.muted))
                painter.setBrush(QColor(colours.get(chr(letter), theme.text)))
                if letter == _NO_BRUSH:
                    painter.drawEllipse(4, 4, 16, 16)
                else:
                    painter.drawRect(0, 0, 23, 23)
            self.tools[name].setIcon(QIcon(sample))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the brushes go by their colours and tooltips."""
        styles = Qt.ToolButtonStyle
        has_room = self.width() >= self._full_width
        style = styles.ToolButtonTextBesideIcon if has_room else styles.ToolButtonIconOnly
        for button in self.tools.values():
            button.setToolButtonStyle(style)

    def _reset(self) -> None:
        self.tools["Cities"].setChecked(True)
        if isinstance(adapter := self._canvas.document.adapter, GridAdapter):
            self.brush_size.setValue(max(1, max(adapter.grid.terrain.shape) // 64))

    def _refresh(self) -> None:
        if isinstance(adapter := self._canvas.document.adapter, GridAdapter):
            self.diagonal.setChecked(adapter.grid.diagonal)

    def _hand_over_brush(self) -> None:
        self._canvas.brush = self._begin_stroke if self._group.checkedId() > _NO_BRUSH else None
        self.brush_changed.emit()

    def _begin_stroke(self, is_erasing: bool) -> Stroke:
        letter = terrain.GROUND if is_erasing else self._group.checkedId()
        return Stroke(self._canvas.document.problem, letter, self.brush_size.value())

    def _diagonal_clicked(self, diagonal: bool) -> None:
        self._editor.change_space("change the moves", partial(with_map_changed, diagonal=diagonal))
        self._refresh()  # the edit may have been refused
