"""Draws many lines or dots at once, given in pixels."""

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from qtsp_gui.drawing.viewport import Viewport
from solver.base.arrays import Floats2D

MOST_ROUND_DOTS = 1500
# Wide and smooth lines cost by the pixel, and an early route is nearly random and very long.
_MOST_WIDE_LINES = 1500
_MOST_WIDE_PIXELS = 30_000
_MOST_WIDE_PIECES = 12_000
_MOST_SMOOTH_LINES = 4000
_MOST_SMOOTH_PIXELS = 100_000
_MOST_PIXELS = 600_000
_OVERHANG = 8


def faded(name: str, opacity: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour


class Strokes:
    def __init__(self, painter: QPainter, viewport: Viewport, hurried: bool) -> None:
        """When `hurried`, detail gives way so that a frame takes milliseconds."""
        self.painter = painter
        self.viewport = viewport
        self.hurried = hurried

    def beyond(self, pixels: Floats2D) -> np.ndarray:
        """Return a bit for each side of the picture that a pixel lies beyond."""
        (x, y), (right, bottom) = pixels.T, np.add(self.viewport.size, _OVERHANG)
        sides = (x < -_OVERHANG, x > right, y < -_OVERHANG, y > bottom)
        return np.bitwise_or.reduce([side.view(np.uint8) << bit for bit, side in enumerate(sides)])

    def lines(self, starts: Floats2D, ends: Floats2D, colour: QColor, width: float) -> None:
        if not (seen := (self.beyond(starts) & self.beyond(ends)) == 0).all():
            starts, ends = starts.compress(seen, 0), ends.compress(seen, 0)
        count, smooth = len(starts), True
        if not count:
            return
        if self.hurried:
            ink = np.minimum(np.abs(ends - starts), max(self.viewport.size)).sum()
            ink *= self.painter.device().devicePixelRatio()
            smooth = count <= _MOST_SMOOTH_LINES and ink <= _MOST_SMOOTH_PIXELS
            if width <= 1 or count > _MOST_WIDE_LINES or ink > _MOST_WIDE_PIXELS:
                width = 0
            # So many long lines are a solid blot, which a share of them draws as well.
            stride = 1 + int(ink // _MOST_PIXELS)
            starts, ends = starts[::stride], ends[::stride]
        elif count > _MOST_WIDE_LINES:
            width = 0.6
        self._draw(starts, ends, QPen(colour, width), bool(smooth))

    def pieces(self, starts: Floats2D, ends: Floats2D, colour: QColor, width: float) -> None:
        """Draw the short pieces of winding lines, which stay wide in far greater numbers."""
        seen = (self.beyond(starts) & self.beyond(ends)) == 0
        seen &= (starts.round() != ends.round()).any(axis=1)
        if seen.any():
            is_thin = width <= 1 or (self.hurried and seen.sum() > _MOST_WIDE_PIECES)
            pen = QPen(colour, 0 if is_thin and self.hurried else width, c=Qt.PenCapStyle.RoundCap)
            self._draw(starts[seen], ends[seen], pen, True)

    def _draw(self, starts: Floats2D, ends: Floats2D, pen: QPen, smooth: bool) -> None:
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(starts))
        lines.ndarray()[:] = np.hstack([starts, ends])
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        self.painter.setPen(pen)
        self.painter.drawLines(*lines.drawargs())

    def dots(self, pixels: Floats2D, colour: QColor, radius: float) -> None:
        painter = self.painter
        if len(pixels) <= MOST_ROUND_DOTS or not self.hurried:
            radius = radius if len(pixels) <= MOST_ROUND_DOTS else 0.8
            self.fill_with(colour)
            for x, y in pixels.tolist():
                painter.drawEllipse(QPointF(x, y), radius, radius)
            return
        # Single pixels are by far the fastest thing to draw.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(colour, 0))
        x, y = np.ascontiguousarray(pixels.T)
        step = 1 / painter.device().devicePixelRatio()
        square = ((0, 0), (step, 0), (0, step), (step, step))
        for right, down in square if len(pixels) < 6000 / step**2 else square[:1]:
            painter.drawPointsNp(x + right, y + down)  # type: ignore[arg-type, unused-ignore]

    def fill_with(self, colour: QColor) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)

    def outline_with(self, colour: QColor, width: float) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setPen(QPen(colour, width))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
