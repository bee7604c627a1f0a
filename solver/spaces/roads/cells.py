"""Divides a network into cells of neighbouring junctions."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats2D, Ints, Ints2D
from solver.spaces.roads.area import Area, metres_per_degree
from solver.spaces.roads.graph import Lists
from solver.spaces.roads.links import Links
from solver.spaces.roads.street_map import STEPS_PER_DEGREE, boxes, in_degrees

MOST_JUNCTIONS = 400
"""Larger cells make a search across the map quicker, and its preparation slower."""


class Cells(NamedTuple):
    of_junctions: Ints
    links: Lists
    """These links start in each cell."""
    lows: Floats2D
    """This corner and the high one enclose the links of each cell."""
    highs: Floats2D

    @classmethod
    def of(cls, links: Links, junction_points: Ints2D) -> "Cells":
        groups = _halved(junction_points, np.arange(len(junction_points), dtype=np.int32))
        of_junctions = np.empty(len(junction_points), dtype=np.int32)
        for cell, junctions in enumerate(groups):
            of_junctions[junctions] = cell
        link_cells = of_junctions[links.tails[::2]]
        link_lows, link_highs = boxes(links.points, np.diff(links.firsts, append=len(links.points)))
        ends = in_degrees(links.points[links.lasts])
        lows, highs = np.full((len(groups), 2), np.inf), np.full((len(groups), 2), -np.inf)
        for axis in range(2):
            np.minimum.at(lows[:, axis], link_cells, np.minimum(link_lows, ends)[:, axis])
            np.maximum.at(highs[:, axis], link_cells, np.maximum(link_highs, ends)[:, axis])
        return cls(of_junctions, Lists.of(len(groups), link_cells), lows, highs)

    def links_near(self, area: Area) -> Ints:
        """Return, in order, all links that meet the area and some that do not."""
        return np.sort(self.links.rows(np.flatnonzero(area.overlaps(self.lows, self.highs)))[0])


def _halved(points: Ints2D, chosen: Ints) -> list[Ints]:
    """Cut these points in two across their longer side, again and again, and return the parts."""
    if len(chosen) <= MOST_JUNCTIONS:
        return [chosen]
    own = points[chosen]
    spreads = own.std(axis=0) * metres_per_degree(own[0, 0] / STEPS_PER_DEGREE)
    middle = len(chosen) // 2
    chosen = chosen[np.argpartition(own[:, spreads.argmax()], middle)]
    return _halved(points, chosen[:middle]) + _halved(points, chosen[middle:])
