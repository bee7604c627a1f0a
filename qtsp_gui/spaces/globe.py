"""Latitudes and longitudes in the window, with or without streets."""

import math

from qtsp_gui.drawing.backdrops import Backdrop, Streets, World
from qtsp_gui.spaces.adapter import SpaceAdapter
from solver import Problem
from solver.base.arrays import Floats2D
from solver.formats.cells import values
from solver.spaces.roads.cropping import streets_around
from solver.spaces.roads.roads import places_of
from solver.spaces.roads.street_map import StreetMap

_HEMISPHERES = ("NS", "EW")


class TsplibGlobeAdapter(SpaceAdapter):
    axes = ("Lat. DD.MM", "Lon. DD.MM")


class GlobeAdapter(SpaceAdapter):
    backdrop: Backdrop = World()
    invitation = "Place stops on the map, or type them into the table"
    axes = ("Latitude", "Longitude")
    wraps_around = True
    takes_streets = True

    def coordinate(self, typed: str, axis: int) -> float:
        degrees, side = values.angle(typed)
        return degrees if side in _HEMISPHERES[axis] else math.nan


class _DrawnStreets:
    """Of a large map, the part around the stops is drawn. It is cut anew once they leave it."""

    _latest: StreetMap | None = None

    def around(self, whole: StreetMap, places: Floats2D) -> StreetMap:
        latest = self._latest
        self._latest = streets_around(latest if latest and latest.whole is whole else whole, places)
        return self._latest


_DRAWN = _DrawnStreets()


class StreetAdapter(GlobeAdapter):
    bar = "streets"
    invitation = "Type an address above, or open a table of stops"
    wraps_around = False

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        assert problem.roads is not None
        self.roads = problem.roads
        self.map_name = self.roads.streets.name
        self.backdrop = Streets(_DRAWN.around(self.roads.streets, places_of(problem.data)))
