"""What the window asks of every space. The defaults are those of a plain plane."""

from functools import cached_property
from typing import Any

from qtsp_gui.drawing.backdrops import Backdrop
from qtsp_gui.drawing.scene import Layers, Scene
from solver import Problem
from solver.base.arrays import Floats, Floats2D
from solver.formats.cells import values


class SpaceAdapter:
    bar = ""
    """The window shows the bar with this name above the canvas."""
    backdrop = Backdrop()
    invitation = "Nothing to visit yet"
    """The window says this while there are no cities."""
    extent_text = ""
    """This gives the size of the space itself, where it has one."""
    axes: tuple[str, ...] = ("x", "y")
    """These are the titles of the coordinates that users type."""
    place_decimals: int | None = None
    """A clicked place is rounded to so many decimals, where it cannot be just any."""
    wraps_around = False
    """If true, an edit can move other cities to the far side of the picture."""
    takes_streets = False
    """If true, a street map can be put under these cities."""
    map_name = ""
    """This names the street map that is under them."""
    has_own_ground = False
    """If true, the space is the user's work even with no cities, and random cities go onto it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @cached_property
    def positions(self) -> Floats2D:
        return self.problem.positions()

    @property
    def is_empty(self) -> bool:
        return not (self.problem.size or self.has_own_ground)

    def scene(self, layers: Layers, **details: Any) -> Scene:
        """Return a picture of the cities. The details are further fields of `Scene`."""
        return Scene(self.problem, self.positions, self.backdrop, layers, **details)

    def refusal(self, place: Floats) -> str:
        """Return why no city can be put at this place of the picture, or else nothing."""
        return ""

    def coordinate(self, typed: str, axis: int) -> float:
        """Read a coordinate as the user has typed it, or return NaN."""
        return values.number(typed, "." if "." in typed else ",")
