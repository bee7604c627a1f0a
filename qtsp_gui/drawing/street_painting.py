"""Water, buildings and streets under the routes, their names over them, and the credit."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from qtsp_gui.drawing.lettering import Lettering, box_in_sight
from qtsp_gui.drawing.polylines import Polylines
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Floats2D
from solver.spaces import mercator
from solver.spaces.roads.area import Area
from solver.spaces.roads.cropping import streets_around
from solver.spaces.roads.rules import Rank
from solver.spaces.roads.street_map import StreetMap, Water, in_degrees

_MOST_POINTS = 120_000
_MOST_CORNERS = 80_000
_GRAIN_PIXELS = 3
_PART_DEGREES = 0.05
"""Parts are cut along this grid, so that one serves many views. They have a wider margin."""
# These are drawn while a pixel has fewer metres.
_BUILDINGS_BELOW, _WALLS_BELOW, _NUMBERS_BELOW = 4.0, 1.5, 1.3
_LANDMARKS_BELOW, _OTHER_PLACES_BELOW = 3.0, 0.5
_TOWNS_ABOVE = 4.0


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


def metres_per_pixel(viewport: Viewport) -> float:
    """Return the scale in the middle of a view of the globe."""
    return 1000 * mercator.kilometres_per_unit(viewport.centre[1]) / viewport.scale


def _in_detail(streets: StreetMap, viewport: Viewport) -> StreetMap:
    """A part of a large map serves, until the view looks closely at what lies beyond it."""
    whole = streets.whole
    if streets is whole or metres_per_pixel(viewport) >= _STYLES[Rank.SERVICE].shown_below:
        return streets
    seen = Area.around(in_degrees(box_in_sight(viewport))).within(whole.extent)
    if streets.area and streets.area.contains(seen.corners).all():
        return streets
    steps = (seen.corners / _PART_DEGREES).round()
    return _part_around(whole, Area.around(steps * _PART_DEGREES).within(whole.extent))


@lru_cache(1)
def _part_around(whole: StreetMap, area: Area) -> StreetMap:
    return streets_around(whole, area.corners)


def paint_streets(strokes: Strokes, streets: StreetMap, theme: Theme) -> None:
    """Paint the map, with as many classes of street as the scale allows."""
    streets = _in_detail(streets, strokes.viewport)
    viewport, (ways, waters) = strokes.viewport, _shapes(streets)
    metres = metres_per_pixel(viewport)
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

    if metres < _BUILDINGS_BELOW:
        _paint_buildings(strokes, streets.whole, theme, has_walls=metres < _WALLS_BELOW)
    seen = ways.in_sight(viewport)
    for rank in reversed(_ranks_drawn(streets, ways, seen)):
        stroke(ways, seen & (streets.ranks == rank), _STYLES[rank])


def _ranks_drawn(streets: StreetMap, ways: Polylines, seen: np.ndarray) -> list[Rank]:
    """In a dense city the least classes give way, so that a picture takes a moment."""
    points = np.bincount(streets.ranks[seen], ways.counts[seen], len(Rank)).cumsum()
    return [r for r in Rank if points[r] <= _MOST_POINTS or r in (Rank.MOTORWAY, Rank.FERRY)]


def _paint_buildings(strokes: Strokes, streets: StreetMap, theme: Theme, has_walls: bool) -> None:
    buildings = streets.buildings.meeting(box_in_sight(strokes.viewport))
    if not 0 < len(buildings.corners) <= _MOST_CORNERS:
        return
    counts, corners = buildings.outlines["count"].astype(int), in_degrees(buildings.points())
    closed = np.insert(corners, counts.cumsum(), corners[counts.cumsum() - counts], axis=0)
    rings = Polylines.of(mercator.uncut(closed), counts + 1)
    path = rings.path(strokes, np.ones(len(counts), dtype=bool))
    path.setFillRule(Qt.FillRule.WindingFill)
    strokes.painter.setRenderHint(QPainter.RenderHint.Antialiasing, not strokes.hurried)
    strokes.painter.fillPath(path, QColor(theme.building))
    if has_walls:
        strokes.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        strokes.painter.strokePath(
            path, QPen(faded(theme.wall, 0.45), 0 if strokes.hurried else 0.5)
        )


def paint_lettering(strokes: Strokes, streets: StreetMap, theme: Theme, stops: Floats2D) -> None:
    """Write as many names and numbers as the scale allows, clear of the stops' positions."""
    streets = _in_detail(streets, strokes.viewport)
    lettering, ways = Lettering(strokes, theme, stops), _shapes(streets)[0]
    metres, seen = metres_per_pixel(strokes.viewport), ways.in_sight(strokes.viewport)
    if metres > _TOWNS_ABOVE:
        lettering.towns(streets)
    named = [r for r in _ranks_drawn(streets, ways, seen) if metres < _STYLES[r].named_below]
    lettering.streets(streets, ways, seen & np.isin(streets.ranks, named))
    if metres < _LANDMARKS_BELOW:
        lettering.places(streets.whole, are_landmarks=True)
    if metres < _NUMBERS_BELOW:
        lettering.house_numbers(streets.whole)
    if metres < _OTHER_PLACES_BELOW:
        lettering.places(streets.whole, are_landmarks=False)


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
