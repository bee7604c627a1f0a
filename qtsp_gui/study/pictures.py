from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from qtsp_gui.drawing.picture import paint_scene
from qtsp_gui.drawing.picture_files import ExportablePlot
from qtsp_gui.drawing.scene import Scene
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import LIGHT
from solver.base.svg import Colours, Drawing, Spot

_REACH_PIXELS = 40
_FEW_CITIES = 20
_PAPER_SIZE = (640, 400)


class _Picture(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.theme = LIGHT
        self.setAccessibleName(name)
        self.setMinimumSize(200, 150)

    def paint(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QColor(self.theme.border))
            painter.setBrush(QColor(self.theme.paper))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            self.paint(painter)


class Chart(_Picture, ExportablePlot):
    picked = Signal(Spot)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._draw: Callable[[tuple[int, int], Colours], Drawing] | None = None

    def show_drawing(self, draw: Callable[[tuple[int, int], Colours], Drawing]) -> None:
        self._draw = draw
        self.update()

    def drawing(self) -> Drawing | None:
        return self._draw and self._draw((self.width(), self.height()), self.theme.plot_colours)

    def on_paper(self) -> Drawing | None:
        if self._draw is None:
            return None
        drawing = self._draw(_PAPER_SIZE, LIGHT.plot_colours)
        for place, text in drawing.labels.items():
            drawing.add_key(text, *drawing.style(place))
        return drawing

    def paint(self, painter: QPainter) -> None:
        if drawing := self.drawing():
            QSvgRenderer(drawing.svg().encode()).render(painter, self.rect().toRectF())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (drawing := self.drawing()) and drawing.spots:
            x, y = event.position().x(), event.position().y()
            away = [np.hypot(spot.x - x, spot.y - y) for spot in drawing.spots]
            if min(away) <= _REACH_PIXELS:
                self.picked.emit(drawing.spots[int(np.argmin(away))])


class RoutePicture(_Picture):
    def __init__(self) -> None:
        super().__init__("The chosen run's route")
        self.scene: Scene | None = None

    def show_scene(self, scene: Scene | None) -> None:
        self.scene = scene
        self.update()

    def paint(self, painter: QPainter) -> None:
        if self.scene:
            # Drawn larger and shrunk, so that the dots do not cover the route.
            zoom = 1 if self.scene.problem.size <= _FEW_CITIES else 0.6
            size = (round(self.width() / zoom), round(self.height() / zoom))
            viewport = Viewport(size=size).fitting(self.scene.outline())
            painter.scale(zoom, zoom)
            paint_scene(painter, self.scene, viewport, self.theme, hurried=True)
