"""Finds room for pins and labels among the dots. All is in pixels, and a box is x, y, x, y."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D

_SIDES = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)])
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
_SPIRAL_STEPS = np.arange(1500)
_SPIRAL = np.sqrt(_SPIRAL_STEPS)[:, None] * np.column_stack(
    [np.cos(_GOLDEN_ANGLE * _SPIRAL_STEPS), np.sin(_GOLDEN_ANGLE * _SPIRAL_STEPS)]
)
_STEPS_AT_A_TIME = 50
_MOST_PINS = 400


class Pins(NamedTuple):
    places: Floats2D
    """Every city has a place. One that is out of sight stays where it is."""
    radius: float


def pins_for(pixels: Floats2D, size: tuple[int, int]) -> Pins | None:
    """Return the pins of these cities, or None if too many of them are in sight."""
    in_sight = ((pixels >= 0) & (pixels <= size)).all(axis=1)
    if (count := np.count_nonzero(in_sight)) > _MOST_PINS:
        return None
    places, radius = pixels.copy(), float(np.interp(count, (40, 200), (9.5, 8.0)))
    places[in_sight] = _remembered_places(pixels[in_sight].tobytes(), radius, size)
    return Pins(places, radius)


@lru_cache(maxsize=2)  # every frame and every click asks
def _remembered_places(dots: bytes, radius: float, size: tuple[int, int]) -> Floats2D:
    return pin_places(np.frombuffer(dots).reshape(-1, 2), radius, size)


def pin_places(dots: Floats2D, radius: float, size: tuple[int, int]) -> Floats2D:
    """Return a place for each pin: on its dot, or else as near to it as covers no other pin."""
    places, placed, crowded = dots.copy(), np.zeros(len(dots), dtype=bool), []
    for city, dot in enumerate(dots):
        if _is_clear(dot[None], dots[placed], radius)[0]:
            placed[city] = True
        else:
            crowded.append(city)
    for city in crowded:
        for first in range(0, len(_SPIRAL), _STEPS_AT_A_TIME):
            spots = dots[city] + radius * _SPIRAL[first : first + _STEPS_AT_A_TIME]
            is_inside = ((spots >= radius) & (spots <= np.subtract(size, radius))).all(axis=1)
            if len(free := spots[is_inside & _is_clear(spots, places[placed], radius)]):
                places[city], placed[city] = free[0], True
                break
    return places


def _is_clear(spots: Floats2D, others: Floats2D, radius: float) -> np.ndarray:
    apart = spots[:, None] - others
    return np.asarray(((apart**2).sum(axis=2) >= (2 * radius) ** 2).all(axis=1))


class LabelPlacer:
    """A label covers nothing, and neither its edge nor its middle is nearer to another dot."""

    def __init__(self, dots: Floats2D, radii: Floats, size: tuple[int, int]) -> None:
        self._dots, self._radii, self._size = dots, radii, size
        self._taken = np.hstack([dots - 0.9 * radii[:, None], dots + 0.9 * radii[:, None]])

    def reserve_corner(self, extent: tuple[int, int]) -> None:
        """Keep labels out of the lower right corner."""
        self._taken = np.vstack([self._taken, [*np.subtract(self._size, extent), *self._size]])

    def place(self, own: int, extent: Floats) -> Floats | None:
        """Return the top left corner for a label of one dot, or None if there is no room."""
        for low in self._corners(own, extent):
            high = low + extent
            covers = ((low - 1 < self._taken[:, 2:]) & (high + 1 > self._taken[:, :2])).all(axis=1)
            if (low >= 0).all() and (high <= self._size).all() and not covers.any():
                to_edge = np.hypot(*(self._dots - self._dots.clip(low, high)).T)
                to_middle = np.hypot(*(self._dots - (low + high) / 2).T)
                if all(apart[own] <= apart.min() for apart in (to_edge, to_middle)):
                    self._taken = np.vstack([self._taken, [*low, *high]])
                    return low
        return None

    def _sides(self, own: int) -> np.ndarray:
        """A good route leaves towards the nearest dots, so the sides away from them come first."""
        apart = self._dots - self._dots[own]
        distances = np.hypot(*apart.T)
        nearest = np.argsort(distances)[1:3]
        directions = apart[nearest] / np.maximum(distances[nearest, None], 1e-9)
        alignment = (_SIDES @ directions.T).max(axis=1, initial=-1) / np.hypot(*_SIDES.T)
        return _SIDES[np.argsort(np.maximum(alignment, 0.3), kind="stable")]

    def _corners(self, own: int, extent: Floats) -> Iterator[Floats]:
        for side in self._sides(own):
            gap = self._radii[own] * (0.9 if side.all() else 1) + 1.5
            yield self._dots[own] + side * (gap + extent / 2) - extent / 2
