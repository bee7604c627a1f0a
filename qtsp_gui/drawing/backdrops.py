"""What is drawn behind the cities in each space."""

from dataclasses import dataclass

from qtsp_gui.drawing.globe_painting import paint_scale_bar, paint_world
from qtsp_gui.drawing.map_painting import paint_terrain
from qtsp_gui.drawing.street_painting import paint_credit, paint_streets
from qtsp_gui.drawing.strokes import Strokes
from qtsp_gui.model.scene import Scene
from qtsp_gui.style.theme import Theme
from solver import Problem
from solver.spaces.globe import Globe
from solver.spaces.grid.space import GridSpace
from solver.spaces.roads.street_map import StreetMap
from solver.spaces.space import Space


class Backdrop:
    """Plain paper."""

    is_blank = True
    has_scenery = False
    """Whether `paint_scenery` draws anything."""
    is_slow = False
    """Whether that takes too long to be done for each frame of a drag."""
    is_winding = False
    """Whether routes consist of many short pieces, and so need a wider line."""
    is_patterned = False
    """Whether faint text would be lost on it."""
    credit = ""

    def paint_scenery(self, strokes: Strokes, theme: Theme) -> None:
        """Paint what is the same for all problems, which the canvas keeps between frames."""

    def paint_ground(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        """Paint what belongs to this problem."""

    def paint_legend(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        """Paint what lies over the tours."""


class _World(Backdrop):
    is_blank = False
    has_scenery = True
    credit = "Made with Natural Earth"

    def paint_scenery(self, strokes: Strokes, theme: Theme) -> None:
        paint_world(strokes, theme)

    def paint_legend(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        paint_scale_bar(strokes, scene.problem, theme)


class _Terrain(Backdrop):
    is_blank = False
    is_patterned = True

    def paint_ground(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        assert scene.problem.grid is not None
        painted = scene.painted_terrain
        paint_terrain(strokes, scene.problem.grid.terrain if painted is None else painted, theme)


@dataclass(frozen=True)
class Streets(Backdrop):
    streets: StreetMap
    is_blank = False
    has_scenery = is_slow = is_winding = is_patterned = True

    def paint_scenery(self, strokes: Strokes, theme: Theme) -> None:
        paint_streets(strokes, self.streets, theme)

    def paint_legend(self, strokes: Strokes, scene: Scene, theme: Theme) -> None:
        height = paint_credit(strokes, self.streets.credit, theme)
        paint_scale_bar(strokes, scene.problem, theme, lift=height)


_PAPER = Backdrop()
_BACKDROPS: dict[type[Space], Backdrop] = {Globe: _World(), GridSpace: _Terrain()}


def backdrop_of(problem: Problem) -> Backdrop:
    """Return the backdrop of the problem's space."""
    if problem.roads:
        return Streets(problem.roads.streets)
    return _BACKDROPS.get(type(problem.space), _PAPER)
