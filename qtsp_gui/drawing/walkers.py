"""Paints the traveller, the ants or the agent on their way from one place to the next."""

import numpy as np
from PySide6.QtGui import QColor

from qtsp_gui.drawing.scene import Scene
from qtsp_gui.drawing.strokes import Strokes, faded
from qtsp_gui.style.theme import Theme
from solver.base.arrays import Floats2D
from solver.spaces.grid.placement import on_map

_RADIUS, _RADIUS_OF_OTHERS = 7, 3.5
# Ants on one road set out one after the other, so that each can be seen.
_LAG_OF_THE_LAST_ANT = 0.4


def paint_walkers(strokes: Strokes, scene: Scene, theme: Theme) -> None:
    move, step, colour = scene.layers.move, scene.layers.step, theme.current
    if step:
        ends = on_map(step.grid.tiles(step.path))
        colour = theme.error if step.fell else colour
    elif move:
        ends = scene.positions[move.path[-2:]]
    else:
        return
    if move and move.others is not None:
        lags = np.linspace(0.05, _LAG_OF_THE_LAST_ANT, len(move.others))[:, None]
        shares = ((scene.walked - lags) / (1 - lags)).clip(0, 1)
        origins, targets = scene.positions[move.others.T]
        others = _pixels_between(strokes, origins, targets, shares)
        strokes.dots(others, faded(theme.strong, 0.8), _RADIUS_OF_OTHERS)
    place = _pixels_between(strokes, ends[:1], ends[1:], scene.walked)
    strokes.dots(place, QColor(theme.paper), _RADIUS + 2)
    strokes.dots(place, QColor(colour), _RADIUS)


def _pixels_between(
    strokes: Strokes, origins: Floats2D, targets: Floats2D, shares: float | Floats2D
) -> Floats2D:
    return strokes.viewport.to_pixels(origins + shares * (targets - origins))
