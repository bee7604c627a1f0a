"""Draws a plot of pyqtgraph again for export, as the studies draw theirs.

So all exported plots look alike, have one size and light colours, and keep their text as text.
"""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QColor, QPen, QTextDocument

from qtsp_gui.style.theme import LIGHT, Theme
from solver.base.arrays import Floats
from solver.base.svg import LETTER_WIDTH, Drawing, Scale

_SIZE = (640, 400)
_LEGEND_LINE, _TOP = 36, 48
# A viewer blurs a small image as it enlarges it, so the cells are enlarged beforehand.
_IMAGE_PIXELS = 1200


class Redrawing:
    def __init__(self, plot: pg.PlotWidget, title: str, theme: Theme) -> None:
        self._plot = plot
        self._light = dict(zip(_colours(theme), _colours(LIGHT), strict=True))
        self.drawing = drawing = Drawing(title, _SIZE, LIGHT.plot_colours)
        across, up = self._scale("bottom", 0), self._scale("left", 1)
        drawing.top = _TOP
        drawing.left = 34 + LETTER_WIDTH * max((len(text) for _, text in up.ticks), default=0)
        drawing.frame(across, up, plot.getAxis("bottom").labelText)
        drawing.name_y_axis(plot.getAxis("left").labelText)
        for item in plot.getPlotItem().items:
            if item.isVisible():
                self._draw(item)

    def add_legend(self, rich_text: str) -> None:
        document, pieces = QTextDocument(), []
        document.setHtml(rich_text)
        for part in document.firstBlock().textFormats():
            brush = part.format.foreground()
            colour = self._colour(brush.color()) if brush != Qt.BrushStyle.NoBrush else LIGHT.text
            pieces.append((document.toPlainText()[part.start : part.start + part.length], colour))
        self.drawing.coloured_text(8, _LEGEND_LINE, pieces)

    def _scale(self, side: str, dimension: int) -> Scale:
        axis, (low, high) = self._plot.getAxis(side), self._plot.viewRange()[dimension]
        ticks = axis.labelled_ticks(low, high, _SIZE[dimension])
        if side == "left" and self._plot.getViewBox().yInverted():
            low, high = high, low
        return Scale(low, high, ticks)

    def _colour(self, colour: QColor) -> str:
        return self._light.get(colour.name(), colour.name())

    def _draw(self, item: pg.GraphicsObject) -> None:
        drawing = self.drawing
        if isinstance(item, pg.PlotCurveItem):
            self._draw_curve(item)
        elif isinstance(item, pg.ScatterPlotItem):
            fill = self._colour(item.opts["brush"].color())
            for x, y in zip(*item.getData(), strict=True):
                if drawing.top <= drawing.y(y) <= drawing.bottom:
                    drawing.add("circle", cx=drawing.x(x), cy=drawing.y(y), r=2.5, fill=fill)
        elif isinstance(item, pg.InfiniteLine) and item.angle == 0:
            self._line([drawing.left, drawing.right], [drawing.y(item.value())] * 2, item.pen)
        elif isinstance(item, pg.InfiniteLine):
            x = self._upright_line(item.value(), item.pen)
            for label in item.childItems():
                drawing.text(x + 4, drawing.top + 14, label.toPlainText(), "start")
        elif isinstance(item, pg.VTickGroup):
            for value in item.xvals:
                self._upright_line(value, item.pen)
        elif isinstance(item, pg.ImageItem):
            self._draw_image(item)
        else:
            raise TypeError(f"An exported plot would lack its {type(item).__name__}.")

    def _draw_curve(self, curve: pg.PlotCurveItem) -> None:
        drawing, (x, y), pen = self.drawing, curve.getData(), curve.opts["pen"]
        for part in _parts_between(drawing.x(x), drawing.y(y), drawing.top, drawing.bottom):
            self._line(*part, pen)
        if curve.name() and len(x):
            drawing.add_key(curve.name(), self._colour(pen.color()), _dashes(pen))

    def _upright_line(self, value: float, pen: QPen) -> float:
        x = self.drawing.x(value)
        self._line([x, x], [self.drawing.top, self.drawing.bottom], pen)
        return x

    def _line(self, x: Floats | list[float], y: Floats | list[float], pen: QPen) -> None:
        colour, opacity = self._colour(pen.color()), pen.color().alphaF()
        self.drawing.line(x, y, colour, pen.widthF(), _dashes(pen), opacity)

    def _draw_image(self, item: pg.ImageItem) -> None:
        """The image fills the frame."""
        drawing, buffer = self.drawing, QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        item.getPixmap().scaled(_IMAGE_PIXELS, _IMAGE_PIXELS).save(buffer, "PNG")
        drawing.fill_frame(bytes(buffer.data().data()))


def _colours(theme: Theme) -> list[str]:
    """Return a theme's colours. Those of plots come last, so they win where two are the same."""
    return [*theme.runs, *(value for value in astuple(theme) if isinstance(value, str))][::-1]


def _dashes(pen: QPen) -> list[int]:
    return [round(each * pen.widthF()) for each in pen.dashPattern()]


def _parts_between(
    x: Floats, y: Floats, low: float, high: float
) -> Iterator[tuple[Floats, Floats]]:
    """Yield the unbroken parts of a line on which y is known and lies between two bounds."""
    for bound in (low, high):
        at = np.flatnonzero((y[:-1] - bound) * (y[1:] - bound) < 0)
        crossings = x[at] + (x[at + 1] - x[at]) * (bound - y[at]) / (y[at + 1] - y[at])
        x, y = np.insert(x, at + 1, crossings), np.insert(y, at + 1, bound)
    inside = np.flatnonzero((y >= low) & (y <= high))
    for part in np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1):
        if len(part) > 1:
            yield x[part], y[part]
