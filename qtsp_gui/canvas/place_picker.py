"""A street map on which a place is clicked, with numbered pins for the candidates."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from qtsp_gui.canvas.canvas import pixel_of, wheel_factor
from qtsp_gui.canvas.scenery import Scenery
from qtsp_gui.drawing.backdrops import Streets
from qtsp_gui.drawing.street_painting import paint_credit
from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import current_theme
from solver.base.arrays import Floats, Floats2D
from solver.spaces import mercator
from solver.spaces.roads.area import Area
from solver.spaces.roads.cropping import streets_around
from solver.spaces.roads.street_map import StreetMap

_PIN_PIXELS = 10
_MARGIN_METRES = 200


class PlacePicker(QWidget):
    candidate_clicked = Signal(int)
    place_clicked = Signal(float, float)

    def __init__(self, streets: StreetMap) -> None:
        super().__init__()
        self._streets = streets
        self.viewport = Viewport()
        self._scenery = Scenery(self)
        self._pins = self._chosen = np.zeros((0, 2))
        self._pressed_at = self._last_at = np.zeros(2)
        self._is_panning = False
        self.setAccessibleName("Map")
        self.setMinimumSize(320, 220)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def look_at(self, places: Floats2D) -> None:
        """Bring these latitudes and longitudes into view, or for none the whole map."""
        self._streets = streets_around(self._streets, places)
        area = Area.around(places).widened(_MARGIN_METRES) if len(places) else self._streets.extent
        self._look_through(self.viewport.fitting(mercator.uncut(area.corners)))

    def mark(self, candidates: Floats2D, chosen: tuple[float, float] | None) -> None:
        """Show the candidates, and the place that holds."""
        self._pins = mercator.uncut(candidates)
        self._chosen = mercator.uncut(np.reshape(chosen or (), (-1, 2)))
        self.update()

    def _look_through(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._look_through(replace(self.viewport, size=(self.width(), self.height())))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._look_through(self.viewport.zoomed(wheel_factor(event), pixel_of(event)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._last_at = pixel_of(event)
        self._is_panning = event.button() != Qt.MouseButton.LeftButton

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = pixel_of(event)
        self._is_panning |= (
            np.abs(pixel - self._pressed_at).sum() > QApplication.startDragDistance()
        )
        if self._is_panning:
            self._look_through(self.viewport.panned(pixel - self._last_at))
            self._last_at = pixel

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pixel = pixel_of(event)
        away = np.hypot(*(self.viewport.to_pixels(self._pins) - pixel).T)
        if self._is_panning:
            return
        if away.min(initial=np.inf) <= _PIN_PIXELS:
            self.candidate_clicked.emit(int(away.argmin()))
        else:
            self.place_clicked.emit(*self._place_at(pixel)[0].tolist())

    def _place_at(self, pixel: Floats) -> Floats2D:
        return mercator.unprojected(self.viewport.to_plane(pixel[None]))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            self._scenery.paint(painter, Streets(self._streets), self.viewport, theme, self._pins)
            self._scenery.paint_lettering(painter)
            strokes, pins = (
                Strokes(painter, self.viewport, True),
                self.viewport.to_pixels(self._pins),
            )
            strokes.dots(pins, QColor(theme.accent), _PIN_PIXELS)
            painter.setPen(QColor("white"))
            for number, (x, y) in enumerate(pins.tolist(), 1):
                box = QRectF(x - 20, y - 20, 40, 40)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))
            strokes.outline_with(QColor(theme.selected), 3)
            for x, y in self.viewport.to_pixels(self._chosen).tolist():
                painter.drawEllipse(QPointF(x, y), _PIN_PIXELS + 3, _PIN_PIXELS + 3)
                if not (np.abs(pins - (x, y)) < 1).all(axis=1).any():
                    painter.drawPoint(QPointF(x, y))
            paint_credit(strokes, self._streets.credit, theme)
