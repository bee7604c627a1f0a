"""The canvas under the mouse and the keys: add, move, select, remove, paint, pan and zoom."""

import math
from collections.abc import Callable
from enum import Enum, auto

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from qtsp_gui.canvas.view import CanvasView
from qtsp_gui.drawing.pins import pins_of
from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from qtsp_gui.model.route_sketch import RouteSketch
from qtsp_gui.spaces.grid import Stroke
from solver.base.arrays import Floats, Floats2D

_REACH_PIXELS, _PIN_REACH_PIXELS, _SKETCH_REACH_PIXELS = 9, 11, 20
_WHEEL_ZOOM = 1.25
_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class _Gesture(Enum):
    NONE = auto()
    PRESSED = auto()
    PANNING = auto()
    MOVING = auto()
    BOXING = auto()
    PAINTING = auto()
    ASKING = auto()


class Canvas(CanvasView):
    menu_wanted = Signal(QPoint, object)
    """It gives a point of the canvas, and the place there, or None if a city is there."""

    def __init__(self, document: Document, editor: Editor, sketch: RouteSketch) -> None:
        super().__init__(document)
        self.brush: Callable[[bool], Stroke] | None = None
        """While there is a brush, a press begins its stroke, which may erase, and adds no city."""
        self.guards_cities = False
        """If true, the mouse only selects and pans, and the right button asks for a menu."""
        self._editor, self._sketch = editor, sketch
        self._gesture = _Gesture.NONE
        self._pressed_at = self._last_at = np.zeros(2)
        self._pressed_city: int | None = None
        self._extending = False
        self.setAccessibleName("Cities and route")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        document.cities_changed.connect(self._end_gesture)

    @property
    def _paints(self) -> bool:
        return self.brush is not None and not self._sketch.is_active

    def city_at(self, pixel: Floats) -> int | None:
        if not self.document.problem.size:
            return None
        marks = self._city_pixels()
        reach = _SKETCH_REACH_PIXELS if self._sketch.is_active else _REACH_PIXELS
        if (scene := self.scene()).is_numbered:
            marks, reach = pins_of(scene, self.viewport).places, _PIN_REACH_PIXELS
        away = np.hypot(*(marks - pixel).T)
        return int(away.argmin()) if away.min() <= reach else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture != _Gesture.NONE:
            self._end_gesture()  # a second button calls the drag off
            return
        self.key_cursor = None
        self._pressed_at = self._last_at = pixel_of(event)
        self._pressed_city = city = self.city_at(self._pressed_at)
        self._extending = bool(event.modifiers() & _EXTENDING)
        if self._sketch.is_active and event.button() == Qt.MouseButton.RightButton:
            self._sketch.take_back()
        elif self._paints and event.button() != Qt.MouseButton.MiddleButton:
            self._start_painting(is_erasing=event.button() == Qt.MouseButton.RightButton)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._gesture = _Gesture.PRESSED
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._gesture = _Gesture.PANNING
        elif event.button() == Qt.MouseButton.RightButton and self.guards_cities:
            self._gesture = _Gesture.ASKING
        elif event.button() == Qt.MouseButton.RightButton and city is not None:
            selection = self.document.selection
            self._editor.remove(selection if city in selection else [city])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = pixel_of(event)
        if self._gesture == _Gesture.PRESSED:
            if np.abs(pixel - self._pressed_at).sum() < QApplication.startDragDistance() / 2:
                return
            self._gesture = self._drag_kind()
        if self._gesture == _Gesture.PANNING:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.look_through(self.viewport.panned(pixel - self._last_at))
        elif self._gesture == _Gesture.BOXING:
            self.rubber_band = QRectF(QPointF(*self._pressed_at), QPointF(*pixel)).normalized()
        elif self._gesture == _Gesture.MOVING:
            shift = self.viewport.to_plane(pixel) - self.viewport.to_plane(self._pressed_at)
            self.dragged_positions = self.document.cities.positions.copy()
            self.dragged_positions[self.document.selection] += self._rounded(shift)
        elif self._gesture == _Gesture.PAINTING:
            self._paint_to(pixel)
        self._last_at = pixel
        self.moved.emit()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._finish_gesture(pixel_of(event))

    def _finish_gesture(self, pixel: Floats) -> None:
        gesture, dragged, selection = self._gesture, self.dragged_positions, self.document.selection
        painted = self.stroke and self.stroke.as_edit()
        self._end_gesture()
        if gesture == _Gesture.PRESSED:
            self._click()
        elif gesture == _Gesture.ASKING:
            self._ask_for_menu(self._pressed_at)
        elif painted and self._editor.may_edit():
            self.document.swap("paint terrain", painted)
        elif gesture == _Gesture.MOVING and dragged is not None:
            self._editor.move(selection, dragged[selection])
        elif gesture == _Gesture.BOXING:
            low, high = np.sort([self._pressed_at, pixel], axis=0)
            pixels = self._city_pixels()
            inside = np.flatnonzero(((pixels >= low) & (pixels <= high)).all(axis=1))
            self.document.select([*selection, *inside.tolist()])

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In Plan the timetable takes its room from the map, which must not hide a stop."""
        positions = self.document.cities.positions
        keeps_all = self.guards_cities and len(positions) and self.viewport.shows(positions)
        super().resizeEvent(event)
        if keeps_all and not self.viewport.shows(positions):
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._gesture == _Gesture.NONE:
            self.zoom(wheel_factor(event), pixel_of(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            is_fine = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self._move_key_cursor(np.multiply(_ARROWS[event.key()], 2 if is_fine else 16))
        elif event.key() == Qt.Key.Key_Space and self.key_cursor is not None:
            self._click_at(self.key_cursor, bool(event.modifiers() & _EXTENDING))
        elif event.key() == Qt.Key.Key_Return and self.key_cursor is not None:
            if self.guards_cities:
                self._ask_for_menu(self.key_cursor)
        elif event.key() == Qt.Key.Key_Backspace and self._sketch.is_active:
            self._sketch.take_back()
        elif event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._gesture == _Gesture.NONE:
            self.document.select([])
        else:
            self._end_gesture()

    def _move_key_cursor(self, step: Floats) -> None:
        """At the edge, the picture moves instead."""
        size = np.array(self.viewport.size)
        wanted = size / 2 if self.key_cursor is None else self.key_cursor + step
        self.key_cursor = wanted.clip(_REACH_PIXELS, size - _REACH_PIXELS)
        self.look_through(self.viewport.panned(self.key_cursor - wanted))

    def _click_at(self, pixel: Floats, extending: bool) -> None:
        self._pressed_at = self._last_at = pixel
        self._pressed_city, self._extending = self.city_at(pixel), extending
        if self._paints:
            self._start_painting(is_erasing=False)
        else:
            self._gesture = _Gesture.PRESSED
        self._finish_gesture(pixel)

    def _ask_for_menu(self, pixel: Floats) -> None:
        city = self.city_at(pixel)
        if city is not None and city not in self.document.selection:
            self.document.select([city])
        place = self._rounded(self.viewport.to_plane(pixel)) if city is None else None
        self.menu_wanted.emit(QPointF(*pixel).toPoint(), place)

    def _start_painting(self, is_erasing: bool) -> None:
        if self.brush and self._editor.may_edit():
            self._gesture, self.stroke = _Gesture.PAINTING, self.brush(is_erasing)
            self._paint_to(self._pressed_at)

    def _paint_to(self, pixel: Floats) -> None:
        if self.stroke:
            self.stroke.extend(self.viewport.to_plane(np.array([self._last_at, pixel])))
            self.update()

    def _drag_kind(self) -> _Gesture:
        if self._sketch.is_active:  # a hand that slips on a city still means a click
            return _Gesture.PANNING if self._pressed_city is None else _Gesture.PRESSED
        if self._extending:
            return _Gesture.BOXING
        if self._pressed_city is None or self.guards_cities or not self._editor.may_place():
            return _Gesture.PANNING
        if self._pressed_city not in self.document.selection:
            self.document.select([self._pressed_city])
        return _Gesture.MOVING

    def _click(self) -> None:
        city, selection = self._pressed_city, self.document.selection
        if self._sketch.is_active:
            if city is not None:
                self._sketch.visit(city)
        elif city is not None:
            self.document.select(set(selection) ^ {city} if self._extending else [city])
        elif not self._extending:
            self.document.select([])
            # With a selection, a click beside it means "none", not "one more city".
            if not (selection or self.guards_cities):
                self._editor.add(self._rounded(self.viewport.to_plane(self._pressed_at)))

    def _end_gesture(self) -> None:
        self._gesture, self.rubber_band, self.dragged_positions = _Gesture.NONE, None, None
        self.stroke = None
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.moved.emit()
        self.update()

    def _city_pixels(self) -> Floats2D:
        return self.viewport.to_pixels(self.document.cities.positions)

    def _rounded(self, values: Floats) -> Floats:
        """Round to the places that the space has, or else drop digits far finer than a pixel."""
        if (decimals := self.document.adapter.place_decimals) is None:
            decimals = math.ceil(math.log10(self.viewport.scale)) + 1
        return values.round(decimals)


def pixel_of(event: QMouseEvent | QWheelEvent) -> Floats:
    """Return where in its widget an event took place."""
    return np.array([event.position().x(), event.position().y()])


def wheel_factor(event: QWheelEvent) -> float:
    """Return by how much a turn of the wheel zooms."""
    return _WHEEL_ZOOM ** (event.angleDelta().y() / 120)
