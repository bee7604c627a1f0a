"""Finds room for labels among the dots. All is in pixels, and a box is x, y, x, y."""

from collections.abc import Iterator

import numpy as np

from solver.base.arrays import Floats, Floats2D

_SIDES = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)])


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
