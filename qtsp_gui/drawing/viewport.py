"""Converts between the cities' plane and pixels, at one scale for both axes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.problem.random_cities import SIDE

_MARGIN = 26
_Y_UP = np.array([1.0, -1.0])

Orientation = tuple[int, ...]
"""Places are multiplied by this 2 × 2 matrix, given row by row, on their way to the picture."""
UPRIGHT, QUARTER_TURN, MIRROR = (1, 0, 0, 1), (0, -1, 1, 0), (-1, 0, 0, 1)


@dataclass(frozen=True)
class Viewport:
    """Shows at least the frame around the centre, whatever the size in pixels."""

    centre: tuple[float, float] = (SIDE / 2, SIDE / 2)
    frame: tuple[float, float] = (SIDE, SIDE)
    size: tuple[int, int] = (640, 480)
    orientation: Orientation = UPRIGHT

    @property
    def scale(self) -> float:
        """Return the number of pixels for one unit of the plane."""
        room = [max(side - 2 * _MARGIN, 1) for side in self.size]
        return min(room[0] / self.frame[0], room[1] / self.frame[1])

    @property
    def _axes(self) -> np.ndarray:
        return np.reshape(self.orientation, (2, 2))

    def _offset(self, pixels: Floats) -> Floats:
        return pixels / (self.scale * _Y_UP) @ self._axes.T

    def to_pixels(self, places: Floats2D) -> Floats2D:
        middle = np.divide(self.size, 2)
        return (places - self.centre) @ (self._axes * (self.scale * _Y_UP)) + middle

    def to_plane(self, pixel: Floats) -> Floats:
        return self._offset(pixel - np.divide(self.size, 2)) + self.centre

    def shows(self, places: Floats2D) -> bool:
        """Tell whether all these places are in the view."""
        pixels = self.to_pixels(places)
        return bool(((pixels >= 0) & (pixels <= self.size)).all())

    def fitting(self, places: Floats2D) -> Self:
        if not len(places):
            return type(self)(size=self.size)
        low, high = places.min(axis=0), places.max(axis=0)
        extent = (high - low).max()
        frame = np.maximum(high - low, extent / 100 if extent > 1e-100 else SIDE)
        return replace(
            self, centre=tuple((low + high) / 2), frame=tuple(np.abs(frame @ self._axes))
        )

    def with_margin(self, pixels: int) -> Self:
        """Return the view at the same scale, with a margin of `pixels` on every side."""
        size = self.size[0] + 2 * pixels, self.size[1] + 2 * pixels
        return replace(self, size=size, frame=tuple(np.subtract(size, 2 * _MARGIN) / self.scale))

    def turned(self, turn: Orientation) -> Self:
        """Return the view rotated or flipped."""
        axes = self._axes @ np.reshape(turn, (2, 2))
        return replace(self, orientation=tuple(axes.ravel().tolist()))

    def panned(self, pixels: Floats) -> Self:
        return replace(self, centre=tuple(self.centre - self._offset(pixels)))

    def zoomed(self, factor: float, pixel: Floats) -> Self:
        """Return the view zoomed so that the place at `pixel` stays where it is."""
        frame = np.divide(self.frame, factor)
        finest = 1e-9 * max(np.abs(self.centre).max(), 1e-90)
        if (factor > 1 and frame.max() < finest) or (factor < 1 and frame.max() > 1e16):
            return self
        anchor = self.to_plane(pixel)
        centre = anchor + (self.centre - anchor) / factor
        return replace(self, centre=tuple(centre), frame=tuple(frame))
