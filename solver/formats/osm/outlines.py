"""Collects the outlines of buildings.

A region has more buildings than streets. So osmium hands over each outline in one piece, as
well-known binary (WKB), and numpy packs thousands of them at a time.
"""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from solver.base.deferred import DeferredModule
from solver.formats.osm.water import Line, joined
from solver.spaces.roads.buildings import CORNER, OUTLINE, STEPS_PER_UNIT, Buildings
from solver.spaces.roads.street_map import STEPS_PER_DEGREE

if TYPE_CHECKING:
    import osmium
else:
    osmium = DeferredModule("osmium")

BUILDING_KEY = "building"
_WAYS_AT_A_TIME = 2_000
_HEADER_DIGITS, _POINT_DIGITS = 18, 32  # WKB comes in hexadecimal digits
_LARGEST = np.iinfo(np.int16).max


def is_building(tags: Any) -> bool:
    """Tell whether an object is a building that can be seen."""
    return tags.get(BUILDING_KEY, "no") != "no" and tags.get("location") != "underground"


class Outlines:
    def __init__(self) -> None:
        self._as_wkb = osmium.geom.WKBFactory().create_linestring
        self._waiting: list[str] = []
        self._outlines, self._corners = bytearray(), bytearray()

    def way(self, way: Any) -> None:
        if way.deleted or not is_building(way.tags):
            return
        with suppress(osmium.InvalidLocationError, RuntimeError):  # the file lacks its nodes
            self._waiting.append(self._as_wkb(way)[_HEADER_DIGITS:])
        if len(self._waiting) == _WAYS_AT_A_TIME:
            self._pack_waiting()

    def add_polygon(self, outer: list[Line], inner: list[Line]) -> None:
        """Take the ways around a building and those around its courtyards."""
        for lines, is_outer in ((outer, True), (inner, False)):
            rings = joined([line for line in lines if line], may_reverse=True)
            if not (rings := [ring for ring in rings if ring[0] == ring[-1]]):
                return
            self._pack(np.vstack(rings), np.array([*map(len, rings)]), is_outer)

    def buildings(self) -> Buildings:
        """Return all that were collected."""
        self._pack_waiting()
        return Buildings(
            np.frombuffer(self._outlines, OUTLINE), np.frombuffer(self._corners, CORNER)
        )

    def _pack_waiting(self) -> None:
        if self._waiting:
            degrees = np.frombuffer(bytes.fromhex("".join(self._waiting))).reshape(-1, 2)
            points = (degrees[:, ::-1] * STEPS_PER_DEGREE).round().astype(np.int64)
            self._pack(points, np.array([*map(len, self._waiting)]) // _POINT_DIGITS, True)
            self._waiting.clear()

    def _pack(self, points: np.ndarray, counts: np.ndarray, is_outer: bool) -> None:
        """Keep those of these lines that are rings of a size that a building can have."""
        firsts = counts.cumsum() - counts
        lasts = firsts + counts - 1
        middles = (np.minimum.reduceat(points, firsts) + np.maximum.reduceat(points, firsts)) // 2
        offsets = ((points - middles.repeat(counts, axis=0)) / STEPS_PER_UNIT).round()
        reaches = np.maximum.reduceat(np.abs(offsets), firsts).max(axis=1)
        is_ring = (points[firsts] == points[lasts]).all(axis=1) & (counts > 3)
        kept = is_ring & (np.maximum(reaches, counts) <= _LARGEST)

        north, east = offsets.T
        swept = east * np.roll(north, -1) - north * np.roll(east, -1)
        swept[lasts] = 0
        is_reversed = (np.add.reduceat(swept, firsts) > 0) != is_outer
        order = np.arange(len(points))
        mirrored = (firsts + lasts).repeat(counts) - order
        order = np.where(is_reversed.repeat(counts), mirrored, order)
        is_corner = kept.repeat(counts)
        is_corner[lasts] = False  # it repeats the first

        outlines = np.zeros(np.count_nonzero(kept), OUTLINE)
        outlines["middle"], outlines["reach"] = middles[kept], reaches[kept]
        outlines["count"] = counts[kept] - 1
        self._outlines += outlines.tobytes()
        self._corners += offsets[order[is_corner]].astype("<i2").tobytes()
