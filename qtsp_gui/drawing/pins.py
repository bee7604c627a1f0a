"""Stops as numbered pins where there is room, and as small dots where there is not."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from qtsp_gui.drawing.scene import Scene
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Flags, Floats2D, Ints
from solver.runs.solution import stop_numbers

MOST_IN_DETAIL = 40
"""With more stops than this in sight, no pin stands aside and none has a name."""
_MOST_IN_SIGHT = 400
_GAP = 2.5
_SAME_SPOT = 1.0
_MOST_RINGS = 3
_ANGLES = np.radians([270, 90, 0, 180, 315, 135, 225, 45])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


class Pins(NamedTuple):
    """All is in pixels."""

    places: Floats2D
    """Each stop's mark is here, be it a pin or a dot."""
    has_pin: Flags
    radius: float
    dot_radius: float


def pins_of(scene: Scene, viewport: Viewport) -> Pins:
    """Return the marks of all stops. The start and the end always have a pin."""
    pixels = viewport.to_pixels(scene.positions)
    in_sight = ((pixels >= 0) & (pixels <= viewport.size)).all(axis=1)
    shown = np.flatnonzero(in_sight & _is_on_show(scene))
    radius = float(np.interp(len(shown), (40, 200), (9.5, 8.0)))
    dot_radius = float(np.interp(len(shown), (40, 150, 1500), (4.0, 3.0, 1.7)))
    places, has_pin = pixels.copy(), np.zeros(len(pixels), dtype=bool)
    if len(shown) <= _MOST_IN_SIGHT:
        ends = tuple(np.flatnonzero([stop in scene.ends() for stop in shown]).tolist())
        rings = radius + _GAP + 2 * radius * np.arange(_MOST_RINGS)
        metres = scene.backdrop.metres_per_pixel(viewport)
        rings = rings if len(shown) <= MOST_IN_DETAIL else rings[:0]
        rings = rings[:1] if metres is None else rings[rings * metres <= scene.most_metres_aside]
        places[shown], has_pin[shown] = _remembered_places(
            pixels[shown].tobytes(), radius, tuple(rings), ends
        )
    return Pins(places, has_pin, radius, dot_radius)


def _is_on_show(scene: Scene) -> Flags:
    layers = scene.layers
    if layers.only_route is None or layers.only_route >= len(layers.routes):
        return np.ones(scene.problem.size, dtype=bool)
    return np.isin(np.arange(scene.problem.size), layers.routes[layers.only_route])


@lru_cache(maxsize=2)  # every frame and every click asks
def _remembered_places(
    dots: bytes, radius: float, rings: tuple[float, ...], ends: tuple[int, ...]
) -> tuple[Floats2D, Flags]:
    return pin_places(np.frombuffer(dots).reshape(-1, 2), radius, rings, ends)


def pin_places(
    dots: Floats2D, radius: float, rings: tuple[float, ...] = (), ends: tuple[int, ...] = ()
) -> tuple[Floats2D, Flags]:
    """Return the place of each mark, and whether it is a pin.

    A pin covers no other pin, and only one of the `ends` may cover another stop's dot. A pin stands
    on its own dot, or else at one of the distances in `rings` from it. Failing that, stops on
    the same spot share one.
    """
    places, has_pin = dots.copy(), np.zeros(len(dots), dtype=bool)
    to_dots = radius + _GAP - 1e-6
    # Many pins keep further apart, or they would bury the route.
    to_pins = 2 * radius + np.interp(len(dots), (30, 100), (_GAP, 2 * radius))
    apart = _distances(dots, dots)
    covered, on_the_spot = (apart < to_dots).sum(axis=1), (apart < _SAME_SPOT).sum(axis=1)

    def pin_in_place(stops: Iterable[int]) -> None:
        for stop in stops:
            has_pin[stop] |= (_distances(dots[[stop]], places[has_pin]) >= to_pins).all()

    pin_in_place([*ends, *np.flatnonzero(covered == 1).tolist()])
    steps = np.multiply.outer(rings, _DIRECTIONS).reshape(-1, 2)
    for stop in np.flatnonzero(~has_pin) if rings else ():
        spots = dots[stop] + steps
        is_free = (_distances(spots, dots) >= to_dots).all(axis=1)
        is_free &= (_distances(spots, places[has_pin]) >= to_pins).all(axis=1)
        if is_free.any():
            places[stop], has_pin[stop] = spots[is_free.argmax()], True
    pin_in_place(np.flatnonzero(covered == on_the_spot).tolist())
    return places, has_pin


def _distances(spots: Floats2D, others: Floats2D) -> Floats2D:
    return np.hypot(spots[:, :1] - others[:, 0], spots[:, 1:] - others[:, 1])


class PinPainter:
    """A stop has the colour of its route. One on no route is grey, and a late one has a red rim."""

    def __init__(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        self._strokes, self._scene, self._theme = strokes, scene, theme
        self.pins = pins_of(scene, strokes.viewport)

    def paint(self, stops: np.ndarray) -> None:
        """Paint the marks of these stops."""
        pins, strokes = self.pins, self._strokes
        dots = strokes.viewport.to_pixels(self._scene.positions)
        is_on_show, has_pin = _is_on_show(self._scene)[stops], pins.has_pin[stops]
        strokes.dots(dots[stops[~is_on_show]], faded(self._theme.wall, 0.6), 0.7 * pins.dot_radius)
        pinned = stops[has_pin]
        strokes.lines(dots[pinned], pins.places[pinned], QColor(self._theme.text), 1)
        self._discs(stops[is_on_show], dots, pins.dot_radius)
        self.paint_as_pins(pinned)

    def paint_as_pins(self, stops: Ints) -> None:
        """Paint these stops with their numbers, whether or not there is room."""
        painter, radius, layers = self._strokes.painter, self.pins.radius, self._scene.layers
        self._discs(stops, self.pins.places, radius)
        numbers = stop_numbers(layers.routes, self._scene.problem.size)
        hidden = np.flatnonzero(~self.pins.has_pin & _is_on_show(self._scene))
        painter.save()
        painter.setPen(QColor(self._theme.paper))
        font = painter.font()
        font.setBold(True)
        for stop, (x, y) in zip(stops.tolist(), self.pins.places[stops].tolist(), strict=True):
            text = "–" if stop in layers.unserved else str(numbers[stop])
            others = self.pins.places[hidden[hidden != stop]]
            if (np.hypot(*(others - (x, y)).T) < _SAME_SPOT).any():
                text += "+"
            font.setPixelSize(math.floor(radius * min(1.25, 3 / len(text))))
            painter.setFont(font)
            box = QRectF(x - 2 * radius, y - radius, 4 * radius, 2 * radius)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()

    def _discs(self, stops: Ints, places: Floats2D, radius: float) -> None:
        strokes, theme, layers = self._strokes, self._theme, self._scene.layers
        strokes.dots(places[stops[np.isin(stops, layers.late)]], QColor(theme.error), radius + 3.5)
        strokes.dots(places[stops], QColor(theme.paper), radius + 1)
        routes = layers.routes_on_show()
        visits = sum((np.isin(stops, route) for _, route in routes), np.zeros(len(stops), int))
        strokes.dots(places[stops[visits == 0]], QColor(theme.muted), radius)
        for vehicle, route in routes:
            colour = QColor(theme.vehicle_colour(vehicle))
            strokes.dots(places[stops[np.isin(stops, route)]], colour, radius)
        strokes.dots(places[stops[visits > 1]], QColor(theme.text), radius)  # a shared depot
