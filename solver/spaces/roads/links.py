"""Cuts the streets that one way of travel may use at their junctions.

A link runs from one junction to the next. Its two directions are the arcs 2 × link, which follows
the way, and 2 × link + 1.
"""

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.spaces.roads import rules
from solver.spaces.roads.area import metres_between, offsets
from solver.spaces.roads.rules import Access, Rank, Travel
from solver.spaces.roads.street_map import StreetMap, boxes, in_degrees


class Links:
    def __init__(self, streets: StreetMap, travel: Travel) -> None:
        self.streets = streets
        passages = np.zeros((len(streets.tag_sets), 2, 2))
        for used in np.unique(streets.ways["tags"]).tolist():
            passages[used] = rules.passages(streets.tag_sets[used], travel)
        access, speeds = np.moveaxis(passages[streets.ways["tags"]], 2, 0)
        is_usable = (access != Access.CLOSED).any(axis=1).repeat(streets.ways["count"])
        ways = np.arange(len(streets.ways)).repeat(streets.ways["count"])[is_usable]
        points = streets.way_points[is_usable]

        self.places: Floats2D = in_degrees(streets.points[points])
        """These are the points of all usable ways, one way after the other."""
        is_first = np.diff(ways, prepend=-1) != 0
        steps = np.where(is_first, 0, metres_between(np.roll(self.places, 1, 0), self.places))
        self.along: Floats = steps.cumsum()
        """Each entry is the metres of street up to that point of `places`."""

        uses = np.bincount(points, minlength=len(streets.points))
        uses[streets.gates["point"]] += 1
        cuts = np.flatnonzero((uses[points] > 1) | is_first | np.roll(is_first, -1))
        is_link = ~is_first[cuts[1:]]
        self.firsts, self.lasts = cuts[:-1][is_link], cuts[1:][is_link]
        self.ways = ways[self.firsts]
        self.metres = self.along[self.lasts] - self.along[self.firsts]
        self.is_ferry = streets.ranks[self.ways] == Rank.FERRY
        lows, highs = boxes(streets.points[points], np.diff(self.firsts, append=len(points)))
        ends = self.places[self.lasts]
        self.lows, self.highs = np.minimum(lows, ends), np.maximum(highs, ends)

        # By arc
        self.access = access[self.ways].ravel().astype(np.int8)
        self.tails = np.column_stack([points[self.firsts], points[self.lasts]]).ravel()
        self.heads = self.tails.reshape(-1, 2)[:, ::-1].ravel()
        self.seconds = self._seconds(speeds[self.ways]).ravel()

    def _seconds(self, speeds: Floats2D) -> Floats2D:
        streets, metres = self.streets, self.metres[:, None]
        seconds = 3.6 * metres / np.where(speeds > 0, speeds, 1)
        durations = np.array([rules.crossing_seconds(tags) for tags in streets.tag_sets])
        crossings = durations[streets.ways["tags"][self.ways], None]
        way_metres = np.bincount(self.ways, self.metres)[self.ways, None]
        return np.where(crossings > 0, crossings * metres / way_metres.clip(1e-6), seconds)

    def bearings(self) -> Floats:
        """Return the direction in which each arc sets out, in radians."""
        starts = np.column_stack([self.firsts, self.lasts]).ravel()
        seconds = np.column_stack([self.firsts + 1, self.lasts - 1]).ravel()
        return np.arctan2(*offsets(self.places[starts], self.places[seconds]).T)

    def shape(self, arc: int, start: float, end: float) -> Floats2D:
        """Return the places along a part of an arc, given as shares of its length."""
        link, is_reversed = divmod(arc, 2)
        span = slice(self.firsts[link], self.lasts[link] + 1)
        places, along = self.places[span], self.along[span] - self.along[span.start]
        if is_reversed:
            places, along = places[::-1], along[-1] - along[::-1]
        if (start, end) == (0, 1):
            return places
        low, high = start * along[-1], end * along[-1]
        marks = np.r_[low, along[(along > low) & (along < high)], high]
        return np.column_stack([np.interp(marks, along, axis) for axis in places.T])
