"""Water, streets and their names under the stops, and the credit for them."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from qtsp_gui.drawing.polylines import Polylines
from qtsp_gui.drawing.street_names import paint_names
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.style.theme import Theme
from solver.spaces import mercator
from solver.spaces.roads.rules import Rank
from solver.spaces.roads.street_map import StreetMap, Water, in_degrees

_MOST_POINTS = 120_000
_GRAIN_PIXELS = 3


class _Style(NamedTuple):
    colour: str
    """This names a colour of the theme."""
    metres: float
    least_pixels: float
    shown_below: float
    """The street is drawn while a pixel has fewer metres than this."""
    named_below: float = 0


_STYLES = {
    Rank.MOTORWAY: _Style("motorway", 16, 2.2, math.inf, 12),
    Rank.MAIN: _Style("main_street", 13, 2, math.inf, 12),
    Rank.LINKING: _Style("main_street", 10, 1, 400, 8),
    Rank.MINOR: _Style("street", 7, 1, 60, 4.5),
    Rank.SERVICE: _Style("street", 3.5, 1, 12, 2.5),
    Rank.PATH: _Style("street", 0, 1, 8, 1.5),
    Rank.FERRY: _Style("muted", 0, 1, 400),
}
_WATER_LINES = {Water.RIVER: _Style("water", 12, 1, 400), Water.STREAM: _Style("water", 2, 1, 25)}
_MOST_PIXELS_WIDE = 12


@lru_cache(2)
def _shapes(streets: StreetMap) -> tuple[Polylines, Polylines]:
    ways = mercator.uncut(in_degrees(streets.points))[streets.way_points]
    waters = mercator.uncut(in_degrees(streets.water_points))
    return Polylines.of(ways, streets.ways["count"]), Polylines.of(waters, streets.waters["count"])


def paint_streets(strokes: Strokes, streets: StreetMap, theme: Theme) -> None:
    """Paint the map, with as many classes of street as the scale allows."""
    viewport, (ways, waters) = strokes.viewport, _shapes(streets)
    metres = 1000 * mercator.kilometres_per_unit(viewport.centre[1]) / viewport.scale
    strokes.painter.fillRect(QRectF(0, 0, *viewport.size), QColor(theme.ground))

    def stroke(lines: Polylines, chosen: np.ndarray, style: _Style) -> None:
        if chosen.any() and metres < style.shown_below:
            width = float(np.clip(style.metres / metres, style.least_pixels, _MOST_PIXELS_WIDE))
            pieces = lines.pieces(strokes, chosen, _GRAIN_PIXELS)
            strokes.pieces(*pieces, QColor(getattr(theme, style.colour)), width)

    seen = waters.in_sight(viewport, least_pixels=2)
    strokes.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for kind in Water:
        chosen = seen & (streets.waters["kind"] == kind)
        if kind in _WATER_LINES:
            stroke(waters, chosen, _WATER_LINES[kind])
            continue
        colour = theme.water if kind in (Water.SEA, Water.LAKE) else theme.ground
        strokes.painter.fillPath(waters.path(strokes, chosen), QColor(colour))

    seen = ways.in_sight(viewport)
    # In a dense city the least classes give way, so that a picture takes a moment.
    points = np.bincount(streets.ranks[seen], ways.counts[seen], len(Rank)).cumsum()
    ranks = [r for r in Rank if points[r] <= _MOST_POINTS or r in (Rank.MOTORWAY, Rank.FERRY)]
    for rank in reversed(ranks):
        stroke(ways, seen & (streets.ranks == rank), _STYLES[rank])
    named = [rank for rank in ranks if metres < _STYLES[rank].named_below]
    paint_names(strokes, streets, ways, seen & np.isin(streets.ranks, named), metres, theme)


def paint_credit(strokes: Strokes, credit: str, theme: Theme) -> int:
    """Paint the credit in the lower right corner, and return its height."""
    painter, (width, height) = strokes.painter, strokes.viewport.size
    font = painter.font()
    font.setPointSizeF(8)
    painter.setFont(font)
    text = "".join(filter(str.isprintable, credit[:100]))
    size = painter.fontMetrics().size(0, text)
    box = QRectF(width - size.width() - 10, height - size.height() - 2, size.width() + 10, 0)
    box.setBottom(height)
    painter.fillRect(box, faded(theme.paper, 0.8))
    painter.setPen(QColor(theme.text))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    return size.height()
