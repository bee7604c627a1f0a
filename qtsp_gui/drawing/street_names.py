import math

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from qtsp_gui.drawing.polylines import Polylines
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Flags, Floats
from solver.spaces import mercator
from solver.spaces.roads.street_map import StreetMap

_CELL_PIXELS = 12
_MOST_TRIES, _MOST_TOWNS = 500, 40
_SHORTEST_PIXELS, _REPEAT_PIXELS = 25, 350
_TOWNS_FROM_METRES = 4


def paint_names(
    strokes: Strokes,
    streets: StreetMap,
    ways: Polylines,
    chosen: Flags,
    metres: float,
    theme: Theme,
) -> None:
    """Name the towns, and then the chosen ways along their course. `metres` make a pixel."""
    writer, viewport = _Writer(strokes, theme), strokes.viewport
    towns = [town for town in streets.towns if not town.is_part and metres > _TOWNS_FROM_METRES]
    pixels = viewport.to_pixels(mercator.uncut(np.reshape([town[:2] for town in towns], (-1, 2))))
    # A town that is named in many languages is a large one.
    seen = sorted(np.flatnonzero(strokes.beyond(pixels) == 0), key=lambda t: -len(towns[t].names))
    for town in seen[:_MOST_TOWNS]:
        writer.write(towns[town].names[0], pixels[town], 0, is_town=True)

    chosen = chosen & (streets.ways["name"] > 0)
    if not chosen.any():
        return
    pixels, last = ways.pixels(strokes, chosen, grain=4 * _CELL_PIXELS)
    owners = np.flatnonzero(chosen)[last.cumsum() - last][~last]
    starts, ends = pixels[~last], pixels[~np.roll(last, 1)]
    middles, lengths = (starts + ends) / 2, np.hypot(*(ends - starts).T)
    usable = np.flatnonzero((lengths > _SHORTEST_PIXELS) & (strokes.beyond(middles) == 0))
    written: dict[int, list[Floats]] = {}
    for piece in usable[np.argsort(-lengths[usable])[:_MOST_TRIES]]:
        name, middle = streets.ways["name"][owners[piece]], middles[piece]
        if all(math.dist(middle, other) > _REPEAT_PIXELS for other in written.get(name, ())):
            right, down = ends[piece] - starts[piece]
            angle = (math.atan2(down, right) + math.pi / 2) % math.pi - math.pi / 2
            if writer.write(streets.texts[name], middle, angle):
                written.setdefault(name, []).append(middle)


class _Writer:
    def __init__(self, strokes: Strokes, theme: Theme) -> None:
        self._painter, self._theme = strokes.painter, theme
        self._taken: set[tuple[int, ...]] = set()

    def write(self, name: str, middle: Floats, angle: float, is_town: bool = False) -> bool:
        """Write the name if there is room, and tell whether there was."""
        painter, text = self._painter, "".join(filter(str.isprintable, name[:40]))
        painter.save()
        font = painter.font()
        font.setPointSizeF(9 if is_town else 7.5)
        font.setBold(is_town)
        painter.setFont(font)
        size = painter.fontMetrics().size(0, text)
        steps = np.arange(-size.width() / 2, size.width() / 2 + 6, _CELL_PIXELS / 2)[:, None]
        cells = ((middle + steps * (math.cos(angle), math.sin(angle))) // _CELL_PIXELS).astype(int)
        if has_room := self._taken.isdisjoint(map(tuple, cells.tolist())):
            for step in ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0)):
                self._taken.update(map(tuple, (cells + step).tolist()))
            painter.translate(*middle.tolist())
            painter.rotate(math.degrees(angle))
            box = QRectF(-size.width() / 2, -size.height() / 2, size.width(), size.height())
            painter.fillRect(box.adjusted(0, 2, 0, -1), faded(self._theme.ground, 0.55))
            painter.setPen(QColor(self._theme.muted))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
        painter.restore()
        return has_room
