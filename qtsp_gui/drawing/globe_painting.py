"""Land and borders under places on the globe, and the scale bar."""

import math
from functools import cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from qtsp_gui.drawing.polylines import Polylines
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.style.theme import Theme
from solver import Problem
from solver.base.bundled import resource
from solver.spaces import mercator

# In pixels a degree. Closer than the second, the outline would put coastal streets in the sea.
_FINE_FROM, _SHOWN_UP_TO = 40, 4000
_MOST_COPIES = 5
_BAR_PIXELS = 130


@cache
def _lines(layer: str) -> Polylines:
    with np.load(resource("world.npz")) as world:
        points = world[f"{layer}_steps"].cumsum(axis=0) / world["steps_per_degree"]
        counts = world[f"{layer}_counts"]
    points[:, 1] = mercator.height_of(points[:, 1])
    return Polylines.of(points, counts)


def paint_world(strokes: Strokes, theme: Theme) -> None:
    viewport, painter = strokes.viewport, strokes.painter
    if viewport.scale > _SHOWN_UP_TO:
        return
    detail = "fine" if viewport.scale >= _FINE_FROM else "coarse"
    painter.fillRect(QRectF(0, 0, *viewport.size), QColor(theme.sea))
    middle = round(viewport.centre[0] / 360)
    for turn in range(middle - _MOST_COPIES // 2, middle + _MOST_COPIES // 2 + 1):
        shift = np.array([360.0 * turn, 0.0])
        for layer in ("land", "borders"):
            lines = _lines(f"{detail}_{layer}")
            path = lines.path(strokes, lines.in_sight(viewport, shift, least_pixels=1.5), shift)
            if layer == "land":
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
                painter.fillPath(path, QColor(theme.ground))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.strokePath(path, QPen(faded(theme.wall, 0.6), 0))


def paint_scale_bar(strokes: Strokes, problem: Problem, theme: Theme, lift: int = 0) -> None:
    """The bar is true at the middle of the picture, since the scale grows towards the poles."""
    viewport, painter = strokes.viewport, strokes.painter
    unit, kilometres = problem.distance_unit
    per_pixel = mercator.kilometres_per_unit(viewport.centre[1]) / viewport.scale / kilometres
    longest = per_pixel * _BAR_PIXELS
    if not 1e-4 < longest < 1e5:
        return
    power = 10.0 ** math.floor(math.log10(longest))
    length = max(digit * power for digit in (1, 2, 5) if digit * power <= longest * 1.000001)
    right, y = viewport.size[0] - 12, viewport.size[1] - 10 - lift
    left = right - length / per_pixel
    strokes.outline_with(QColor(theme.text), 1.2)
    corners = [(left, y - 4), (left, y), (right, y), (right, y - 4)]
    painter.drawPolyline([QPointF(*corner) for corner in corners])
    font = painter.font()
    font.setPointSizeF(8)
    painter.setFont(font)
    box = QRectF(left - 40, y - 22, right - left + 80, 20)
    where = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
    painter.drawText(box, where, f"{length:,g} {unit}")
