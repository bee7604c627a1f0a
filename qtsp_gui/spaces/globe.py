"""Latitudes and longitudes in the window, with or without streets."""

import math

from qtsp_gui.drawing.backdrops import Backdrop, Streets, World
from qtsp_gui.spaces.adapter import SpaceAdapter
from solver import Problem
from solver.formats.cells import values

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


class StreetAdapter(GlobeAdapter):
    bar = "streets"
    invitation = "Type an address above, or open a table of stops"
    wraps_around = False

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        assert problem.roads is not None
        self.roads = problem.roads
        self.map_name = self.roads.streets.name
        self.backdrop = Streets(self.roads.streets)
