"""The canvas as a picture: what it shows, and from where."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QEasingCurve, QLineF, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from qtsp_gui.canvas.scenery import Scenery, drawn
from qtsp_gui.drawing.painting import ScenePainter
from qtsp_gui.drawing.scene import Layers, Scene
from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.drawing.viewport import Orientation, Viewport
from qtsp_gui.model.document import Document
from qtsp_gui.spaces.grid import Stroke
from qtsp_gui.style.theme import LIGHT, Theme
from solver.base.arrays import Floats, Floats2D

EMPTY_HINT = (
    "Click here to place cities,\ndrop a spreadsheet, TSPLIB file or map,\n"
    "or pick one of the Examples above."
)
SCHEMATIC_NOTE = "Schematic layout, estimated from the distances"


class CanvasView(QWidget):
    moved = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.viewport = Viewport()
        self.rubber_band: QRectF | None = None
        self.key_cursor: Floats | None = None
        self.dragged_positions: Floats2D | None = None
        self._theme = LIGHT
        self.stroke: Stroke | None = None
        self.is_tracing = False
        self.is_covered = False
        """If true, the first screen lies over the canvas, in place of its note."""
        self._layers = Layers()
        self._details: dict[str, Any] = {}
        self._hidden: list[str] = []
        self._dots: tuple[object, QPixmap] | None = None
        self._scenery = Scenery(self)
        self.walking = QVariantAnimation(self, startValue=0.0, endValue=1.0)
        self.walking.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self.walking.valueChanged.connect(lambda _: self.update())
        self._last_positions = document.cities.positions
        self._dots_positions: Floats2D | None = None
        self.setMinimumSize(280, 140)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.cities_changed.connect(self._drop_layers)
        document.cities_changed.connect(self._keep_in_sight)
        document.replaced.connect(self._start_over)
        document.selection_changed.connect(self.update)

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self.update()

    def show_layers(self, layers: Layers, **details: Any) -> None:
        """The details are further fields of `Scene`."""
        if (move := layers.move or layers.step) and move not in (
            self._layers.move,
            self._layers.step,
        ):
            self.walking.stop()
            self.walking.start()
        self._layers, self._details = layers, details
        self.update()

    def hide_layers(self, names: list[str]) -> None:
        self._hidden = names
        self.update()

    def look_through(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self.moved.emit()
        self.update()

    def fit(self) -> None:
        self.look_through(self.viewport.fitting(self.scene().outline()))

    def turn(self, turn: Orientation) -> None:
        """Rotate or flip the picture. The cities keep their coordinates."""
        self.viewport = self.viewport.turned(turn)
        self.fit()

    def _start_over(self) -> None:
        self.viewport = Viewport(size=self.viewport.size)
        self.fit()

    def zoom(self, factor: float, pixel: Floats | None = None) -> None:
        anchor = np.divide(self.viewport.size, 2) if pixel is None else pixel
        self.look_through(self.viewport.zoomed(factor, anchor))

    def reveal(self, city: int) -> None:
        """Pan to a city that is out of sight."""
        place = self.document.cities.positions[city]
        if not self.rect().toRectF().contains(*self.viewport.to_pixels(place)):
            self.look_through(replace(self.viewport, centre=tuple(place)))

    def scene(self) -> Scene:
        cities, dragged = self.document.cities, self.dragged_positions
        hidden: dict[str, Any] = dict.fromkeys(self._hidden)
        return Scene(
            cities.problem,
            cities.positions if dragged is None else dragged,
            (self.stroke or cities.adapter).backdrop,
            replace(self._layers, **hidden),
            faults=cities.faults,
            warned=cities.problem.space.warnings(),
            selection=self.document.selection,
            walked=self.walking.currentValue(),
            orientation=self.viewport.orientation,
            **self._details,
        )

    def note(self) -> str:
        if self._is_blank():
            return EMPTY_HINT
        credit = self.document.adapter.backdrop.credit
        return SCHEMATIC_NOTE if self.document.problem.is_schematic else credit

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.look_through(replace(self.viewport, size=(self.width(), self.height())))

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, theme = self.scene(), self._theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if scene.backdrop.has_scenery:
                stops = self.document.cities.positions  # not those of a drag, which change
                self._scenery.paint(painter, scene.backdrop, self.viewport, theme, stops)
            drawing = ScenePainter(Strokes(painter, self.viewport, hurried=True), scene, theme)
            drawing.under_cities()
            if scene.backdrop.has_scenery:
                self._scenery.paint_lettering(painter)
            painter.drawPixmap(0, 0, self._city_dots(scene))
            drawing.over_cities()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if self.rubber_band is not None:
                painter.setPen(QPen(QColor(theme.selected), 1, Qt.PenStyle.DashLine))
                painter.drawRect(self.rubber_band)
            if self.key_cursor is not None and self.hasFocus():
                x, y = self.key_cursor
                painter.setPen(QPen(QColor(theme.selected), 2))
                painter.drawLines([QLineF(x - 9, y, x + 9, y), QLineF(x, y - 9, x, y + 9)])
            painter.setPen(QColor(theme.border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if not self.is_covered:
                self._paint_note(painter)

    def _is_blank(self) -> bool:
        return not self.document.problem.size and self.document.adapter.backdrop.is_blank

    def _paint_note(self, painter: QPainter) -> None:
        where = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft
        if self._is_blank():
            where = Qt.AlignmentFlag.AlignCenter
            font = painter.font()
            font.setPointSizeF(font.pointSizeF() * 1.5)
            painter.setFont(font)
        note = "Still drawing the route…" if self.is_tracing else self.note()
        painter.setPen(QColor(self._theme.muted))
        painter.drawText(self.rect().adjusted(8, 4, -8, -4), where, note)

    def _city_dots(self, scene: Scene) -> QPixmap:
        """The dots are drawn again only when the cities, their numbers or the view change."""
        ratio = self.devicePixelRatioF()
        numbered = [route.tobytes() for route in scene.layers.routes] if scene.is_numbered else None
        key = (
            self.viewport,
            self._theme,
            ratio,
            *scene.ends(),
            scene.layers.move,
            scene.layers.inspected,
            numbered,
            (scene.layers.only_route, scene.layers.late, scene.layers.unserved),
        )
        if scene.positions is not self._dots_positions or not self._dots or self._dots[0] != key:
            picture = drawn(
                self.viewport,
                ratio,
                lambda strokes: ScenePainter(strokes, scene, self._theme).cities(),
            )
            self._dots_positions, self._dots = scene.positions, (key, picture)
        return self._dots[1]

    def _drop_layers(self) -> None:
        """The layers count other cities, and must not be used until new ones arrive."""
        self._layers = Layers()

    def _keep_in_sight(self) -> None:
        """An edit can move the cut through the globe, and with it cities out of the picture."""
        before, self._last_positions = self._last_positions, self.document.cities.positions
        if self.document.adapter.wraps_around:
            hidden = (
                ((pixels < 0) | (pixels > self.viewport.size)).any(axis=1).sum()
                for pixels in map(self.viewport.to_pixels, (before, self._last_positions))
            )
            if next(hidden) < next(hidden):
                self.fit()
