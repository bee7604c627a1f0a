"""What is drawn behind the cities in each space."""

from dataclasses import dataclass

import numpy as np

from qtsp_gui.drawing.globe_painting import paint_scale_bar, paint_world
from qtsp_gui.drawing.map_painting import paint_terrain
from qtsp_gui.drawing.street_painting import (
    metres_per_pixel,
    paint_credit,
    paint_lettering,
    paint_streets,
)
from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.style.theme import Theme
from solver import Problem
from solver.base.arrays import Floats2D
from solver.spaces.roads.street_map import StreetMap


class Backdrop:
    """The plain backdrop is blank paper."""

    is_blank = True
    has_scenery = False
    """If false, `paint_scenery` draws nothing."""
    is_slow = False
    """If true, the scenery takes too long to be drawn for each frame of a drag."""
    is_winding = False
    """If true, routes consist of many short pieces and may swing far out."""
    is_patterned = False
    """If true, faint text would be lost on it."""
    credit = ""
    legend_size = (0, 0)
    """Labels keep out of this many pixels in the lower right corner."""

    def metres_per_pixel(self, viewport: Viewport) -> float | None:
        """Return the scale, if the picture is of real places."""
        return None

    def paint_scenery(self, strokes: Strokes, theme: Theme) -> None:
        """Paint what the canvas keeps between frames."""

    def paint_lettering(self, strokes: Strokes, theme: Theme, stops: Floats2D) -> None:
        """Paint the scenery's names, which lie over the routes and avoid these positions."""

    def paint_ground(self, strokes: Strokes, theme: Theme) -> None:
        """Paint what may change from one frame to the next."""

    def paint_legend(self, strokes: Strokes, problem: Problem, theme: Theme) -> None:
        """Paint what lies over the routes."""


class World(Backdrop):
    is_blank = False
    has_scenery = True
    credit = "Made with Natural Earth"
    legend_size = (145, 28)

    def metres_per_pixel(self, viewport: Viewport) -> float:
        return metres_per_pixel(viewport)

    def paint_scenery(self, strokes: Strokes, theme: Theme) -> None:
        paint_world(strokes, theme)

    def paint_legend(self, strokes: Strokes, problem: Problem, theme: Theme) -> None:
        paint_scale_bar(strokes, problem, theme)


@dataclass(frozen=True, eq=False)
class Terrain(Backdrop):
    terrain: np.ndarray
    is_blank = False
    is_patterned = True

    def paint_ground(self, strokes: Strokes, theme: Theme) -> None:
        paint_terrain(strokes, self.terrain, theme)


@dataclass(frozen=True)
class Streets(Backdrop):
    streets: StreetMap
    is_blank = False
    has_scenery = is_slow = is_winding = is_patterned = True
    legend_size = (145, 42)

    def metres_per_pixel(self, viewport: Viewport) -> float:
        return metres_per_pixel(viewport)

    def paint_scenery(self, strokes: Strokes, theme: Theme) -> None:
        paint_streets(strokes, self.streets, theme)

    def paint_lettering(self, strokes: Strokes, theme: Theme, stops: Floats2D) -> None:
        paint_lettering(strokes, self.streets, theme, stops)

    def paint_legend(self, strokes: Strokes, problem: Problem, theme: Theme) -> None:
        height = paint_credit(strokes, self.streets.credit, theme)
        paint_scale_bar(strokes, problem, theme, lift=height)
