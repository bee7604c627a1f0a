"""Holds many lines of many points each, of which only those in sight are drawn."""

from typing import NamedTuple, Self

import numpy as np
from pyqtgraph import arrayToQPath
from PySide6.QtGui import QPainterPath

from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.drawing.viewport import Viewport
from solver.base.arrays import Flags, Floats, Floats2D
from solver.spaces.space import Lines


class Polylines(NamedTuple):
    points: Floats2D
    counts: np.ndarray
    lows: Floats2D
    highs: Floats2D

    @classmethod
    def of(cls, points: Floats2D, counts: np.ndarray) -> Self:
        """Take the points of all lines, one line after the other."""
        firsts = counts.cumsum() - counts
        return cls(points, counts, *(f.reduceat(points, firsts) for f in (np.minimum, np.maximum)))

    def in_sight(
        self, viewport: Viewport, shift: Floats | int = 0, least_pixels: float = 0
    ) -> Flags:
        """Tell for each line whether it may be seen."""
        low, high = np.sort(viewport.to_plane(np.array([(0, 0), viewport.size])), axis=0) - shift
        seen = ((self.highs >= low) & (self.lows <= high)).all(axis=1)
        return seen & ((self.highs - self.lows).max(axis=1) * viewport.scale > least_pixels)

    def pixels(
        self, strokes: Strokes, chosen: Flags, shift: Floats | int = 0, grain: float = 1
    ) -> tuple[Floats2D, Flags]:
        """Return the chosen lines' points, and which of them end a line.

        Points are left out that are out of sight, or within `grain` pixels of the one before.
        """
        points = self.points.compress(chosen.repeat(self.counts), 0) + shift
        pixels = strokes.viewport.to_pixels(points)
        last = np.zeros(len(pixels), dtype=bool)
        last[self.counts[chosen].cumsum() - 1] = True
        sides, (x, y) = strokes.beyond(pixels), (pixels / grain).round().T
        moved = (x != np.roll(x, 1)) | (y != np.roll(y, 1))
        turning = (sides != np.roll(sides, 1)) | (sides != np.roll(sides, -1))
        kept = (moved & (sides == 0)) | turning | last | np.roll(last, 1)
        return pixels[kept], last[kept]

    def path(self, strokes: Strokes, chosen: Flags, shift: Floats | int = 0) -> QPainterPath:
        """Return the chosen lines as one path."""
        if not chosen.any():
            return QPainterPath()
        pixels, last = self.pixels(strokes, chosen, shift)
        return arrayToQPath(*pixels.T, connect=~last, finiteCheck=False)

    def pieces(self, strokes: Strokes, chosen: Flags, grain: float) -> Lines:
        """Return the starts and the ends of the chosen lines' straight pieces, in pixels."""
        pixels, last = self.pixels(strokes, chosen, grain=grain)
        return pixels[~last], pixels[~np.roll(last, 1)]
