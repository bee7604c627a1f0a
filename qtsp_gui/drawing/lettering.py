"""Writes on a street map the names of towns, streets and landmarks, and the house numbers."""

import math
import re
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from qtsp_gui.drawing.polylines import Polylines
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Flags, Floats, Floats2D
from solver.spaces import mercator
from solver.spaces.roads.street_map import STEPS_PER_DEGREE, StreetMap, in_degrees

_CELL_PIXELS = 4
_GRAIN_PIXELS = 48
_MOST_TRIES, _MOST_TOWNS, _MOST_NUMBERS = 500, 40, 1500
_SHORTEST_PIXELS, _REPEAT_PIXELS = 25, 350
_BESIDE_PIXELS = 10
"""A street's name stands this far from its middle line, where a route may run."""
_PIN_PIXELS = 14
_SIDES = np.array([(0, 0), (1, 0), (-1, 0), (0, -1), (0, 1)])
_LETTER_PIXELS = 8
_LONGEST_NAME = 32
_MOST_LANDMARKS = 20
_OFF_NUMBER = np.array([(0, 13), (0, -13)])
"""A place's name stands under or over its house number."""
_LANDMARK_KINDS = re.compile(
    r"=(place_of_worship|hospital|townhall|school|university|theatre|library|police|fire_station"
    r"|fuel|station|ferry_terminal|aerodrome|museum|attraction|zoo|castle|stadium|park|supermarket"
    r"|mall)\b"
)


class _Type(NamedTuple):
    points: float
    colour: str
    """This names a colour of the theme."""
    space: int
    """So many pixels around the text stay free."""
    plate: float = 0.7
    """The ground behind the text is this opaque."""
    is_bold: bool = False
    is_italic: bool = False


_TOWN = _Type(9, "muted", 4, is_bold=True)
_STREET = _Type(7.5, "text", 4)
_PLACE = _Type(7.5, "landmark", 3, plate=0.5, is_italic=True)
_NUMBER = _Type(7, "muted", 0, plate=0)


def box_in_sight(viewport: Viewport) -> np.ndarray:
    """Return the low and the high corner of the view, as points of a street map."""
    x, y = np.sort(viewport.to_plane(np.array([(0, 0), viewport.size])), axis=0).T
    return np.column_stack([mercator.latitude_at(y), x.clip(-180, 180)]) * STEPS_PER_DEGREE


class Lettering:
    """What is written first keeps its room, and what finds none is left out."""

    def __init__(self, strokes: Strokes, theme: Theme, stops: Floats2D) -> None:
        self._strokes, self._theme = strokes, theme
        self._taken = np.zeros(np.array(strokes.viewport.size) // _CELL_PIXELS + 1, dtype=bool)
        pixels = strokes.viewport.to_pixels(stops)
        for pixel in pixels[strokes.beyond(pixels) == 0][:_MOST_TRIES]:
            self._taken[self._cells(pixel, _PIN_PIXELS, _PIN_PIXELS, 0)] = True

    def towns(self, streets: StreetMap) -> None:
        towns = [town for town in streets.towns if not town.is_part]
        pixels = self._pixels(np.reshape([town[:2] for town in towns], (-1, 2)))
        seen = np.flatnonzero(self._strokes.beyond(pixels) == 0)
        # A town that is named in many languages is a large one.
        for town in sorted(seen, key=lambda each: -len(towns[each].names))[:_MOST_TOWNS]:
            name = towns[town].names[0]
            beside = _PIN_PIXELS + len(name) * _LETTER_PIXELS / 2, _PIN_PIXELS
            for middle in pixels[town] + _SIDES * beside:  # stops often crowd in its middle
                if self._write(name, _TOWN, middle):
                    break

    def streets(self, streets: StreetMap, ways: Polylines, chosen: Flags) -> None:
        """Name the chosen ways along their course."""
        if not (chosen := chosen & (streets.ways["name"] > 0)).any():
            return
        pixels, last = ways.pixels(self._strokes, chosen, grain=_GRAIN_PIXELS)
        owners = np.flatnonzero(chosen)[last.cumsum() - last][~last]
        starts, ends = pixels[~last], pixels[~np.roll(last, 1)]
        middles, lengths = (starts + ends) / 2, np.hypot(*(ends - starts).T)
        usable = np.flatnonzero((lengths > _SHORTEST_PIXELS) & (self._strokes.beyond(middles) == 0))
        written: dict[int, list[Floats]] = {}
        for piece in usable[np.argsort(-lengths[usable])[:_MOST_TRIES]]:
            name, middle = streets.ways["name"][owners[piece]], middles[piece]
            if all(math.dist(middle, other) > _REPEAT_PIXELS for other in written.get(name, ())):
                right, down = ends[piece] - starts[piece]
                angle = (math.atan2(down, right) + math.pi / 2) % math.pi - math.pi / 2
                above = np.array([math.sin(angle), -math.cos(angle)]) * _BESIDE_PIXELS
                if self._write(streets.texts[name], _STREET, middle + above, angle):
                    written.setdefault(name, []).append(middle)

    def places(self, streets: StreetMap, are_landmarks: bool) -> None:
        """Name the places by which people find their way, or else all other named places."""
        texts, (seen, pixels) = streets.gazetteer.texts, self._in_sight(streets.gazetteer.places)
        places = streets.gazetteer.places[seen]
        order = np.argsort(-places["fame"], kind="stable")
        kinds = ((each, texts[places["kinds"][each]]) for each in order)
        chosen = [
            each for each, kind in kinds if bool(_LANDMARK_KINDS.search(kind)) == are_landmarks
        ]
        written: list[str] = []
        for each in chosen[:_MOST_TRIES]:
            if are_landmarks and len(written) == _MOST_LANDMARKS:
                break
            name = texts[places["name"][each]]
            middles = () if name in written else pixels[each] + _OFF_NUMBER
            if any(self._write(name, _PLACE, middle) for middle in middles):
                written.append(name)

    def house_numbers(self, streets: StreetMap) -> None:
        seen, pixels = self._in_sight(streets.houses)
        if len(seen) <= _MOST_NUMBERS:
            for number, pixel in zip(streets.houses["number"][seen].tolist(), pixels, strict=True):
                self._write(streets.texts[number], _NUMBER, pixel)

    def _pixels(self, places: Floats2D) -> Floats2D:
        return self._strokes.viewport.to_pixels(mercator.uncut(places))

    def _in_sight(self, records: np.ndarray) -> tuple[np.ndarray, Floats2D]:
        """Return which of these records have a place in the view, and their pixels."""
        (south, west), (north, east) = box_in_sight(self._strokes.viewport).astype(int).tolist()
        y, x = records["latitude"], records["longitude"]
        seen = np.flatnonzero((y >= south) & (y <= north) & (x >= west) & (x <= east))
        return seen, self._pixels(in_degrees(np.column_stack([y[seen], x[seen]])))

    def _write(self, name: str, kind: _Type, middle: Floats, angle: float = 0) -> bool:
        """Write the name if there is room, and tell whether there was."""
        painter, text = self._strokes.painter, "".join(filter(str.isprintable, name[:200]))
        if len(text) > _LONGEST_NAME:
            text = f"{text[: _LONGEST_NAME - 1]}…"
        font = QFont(painter.font())
        font.setPointSizeF(kind.points)
        font.setBold(kind.is_bold)
        font.setItalic(kind.is_italic)
        metrics = QFontMetricsF(font, painter.device())
        width, height = metrics.horizontalAdvance(text), metrics.ascent()
        if self._taken[self._cells(middle, width, height, angle)].any():
            return False
        spare = 2 * kind.space
        self._taken[self._cells(middle, width + spare, height + spare, angle)] = True
        painter.save()
        painter.setFont(font)
        painter.translate(*middle.tolist())
        painter.rotate(math.degrees(angle))
        box = QRectF(-width / 2, -height / 2, width, height)
        if kind.plate:
            painter.fillRect(box.adjusted(-1, 0, 1, 0), faded(self._theme.ground, kind.plate))
        painter.setPen(QColor(getattr(self._theme, kind.colour)))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
        painter.restore()
        return True

    def _cells(
        self, middle: Floats, width: float, height: float, angle: float
    ) -> tuple[np.ndarray, ...]:
        """Return the cells under a box that is turned around its middle."""
        step = 0.7 * _CELL_PIXELS
        along, across = (np.arange(-side / 2, side / 2 + 1, step) for side in (width, height))
        turned = (along[:, None] + 1j * across) * complex(math.cos(angle), math.sin(angle))
        axes = zip((turned.real, turned.imag), middle, self._taken.shape, strict=True)
        return tuple(
            np.clip((steps + at) // _CELL_PIXELS, 0, cells - 1).astype(int)
            for steps, at, cells in axes
        )
