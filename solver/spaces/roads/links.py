"""Cuts the streets that one way of travel may use at their junctions.

A link runs from one junction to the next. Its two directions are the arcs 2 × link, which follows
the way, and 2 × link + 1.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.spaces.roads import rules
from solver.spaces.roads.area import metres_between, offsets
from solver.spaces.roads.graph import ranges
from solver.spaces.roads.rules import Access, Travel
from solver.spaces.roads.street_map import StreetMap, in_degrees

BATCH = 1 << 18
"""Long arrays are computed in parts of this length, which keeps the temporary ones small."""


class Links(NamedTuple):
    points: Ints2D
    """These are the points of all usable ways, one way after the other."""
    along: Floats
    """Each entry is the metres of street up to that point."""
    junctions: Ints
    """Each junction is this point of the map."""

    # By link
    firsts: Ints
    lasts: Ints
    ways: Ints

    # By arc
    access: np.ndarray
    tails: Ints
    """Each arc starts at this junction."""

    @classmethod
    def of(cls, streets: StreetMap, travel: Travel) -> "Links":
        access = _passages(streets, travel)[streets.ways["tags"], :, 0].astype(np.int8)
        is_usable = (access != Access.CLOSED).any(axis=1).repeat(streets.ways["count"])
        ways = np.arange(len(access), dtype=np.int32).repeat(streets.ways["count"])[is_usable]
        numbers = streets.way_points[is_usable]
        points, is_first = streets.points[numbers], np.diff(ways, prepend=-1) != 0

        steps = np.zeros(len(points))
        for first in range(0, len(points), BATCH):
            places = in_degrees(points[first : first + BATCH + 1])
            steps[first + 1 : first + BATCH + 1] = metres_between(places[:-1], places[1:])
        steps[is_first] = 0

        uses = np.bincount(numbers, minlength=len(streets.points))
        uses[streets.gates["point"]] += 1
        cuts = np.flatnonzero((uses > 1)[numbers] | is_first | np.roll(is_first, -1))
        is_link = ~is_first[cuts[1:]]
        firsts, lasts = cuts[:-1][is_link].astype(np.int32), cuts[1:][is_link].astype(np.int32)
        ends = np.column_stack([numbers[firsts], numbers[lasts]]).ravel()
        junctions, tails = np.unique(ends, return_inverse=True)
        ways = ways[firsts]
        by_arc = access[ways].ravel(), tails.astype(np.int32)
        return cls(points, steps.cumsum(), junctions, firsts, lasts, ways, *by_arc)

    def heads(self, arcs: np.ndarray) -> Ints:
        """Return the junction at which each of these arcs ends."""
        return self.tails[arcs ^ 1]

    def metres(self) -> Floats:
        """Return the length of each link."""
        return self.along[self.lasts] - self.along[self.firsts]

    def seconds(self, streets: StreetMap, travel: Travel) -> Floats:
        """Return the time that each arc takes."""
        tags, metres = streets.ways["tags"][self.ways], self.metres()
        speeds = _passages(streets, travel)[:, :, 1]
        seconds = 3.6 * metres[:, None] / np.where(speeds > 0, speeds, 1)[tags]
        durations = np.array([rules.crossing_seconds(each) for each in streets.tag_sets])[tags]
        shares = metres / np.bincount(self.ways, metres)[self.ways].clip(1e-6)
        return np.where(durations[:, None] > 0, (durations * shares)[:, None], seconds).ravel()

    def bearings(self) -> Floats:
        """Return the direction in which each arc sets out, in radians."""
        starts = np.column_stack([self.firsts, self.lasts]).ravel()
        nexts = np.column_stack([self.firsts + 1, self.lasts - 1]).ravel()
        bearings = np.empty(len(starts))
        for first in range(0, len(starts), BATCH):
            batch = slice(first, first + BATCH)
            ends = (in_degrees(self.points[each[batch]]) for each in (starts, nexts))
            bearings[batch] = np.arctan2(*offsets(*ends).T)
        return bearings

    def shape(self, arc: int, start: float, end: float) -> Floats2D:
        """Return the places along a part of an arc, given as shares of its length."""
        link, is_reversed = divmod(arc, 2)
        span = slice(self.firsts[link], self.lasts[link] + 1)
        places, along = in_degrees(self.points[span]), self.along[span] - self.along[span.start]
        if is_reversed:
            places, along = places[::-1], along[-1] - along[::-1]
        low, high = start * along[-1], end * along[-1]
        marks = np.r_[low, along[(along > low) & (along < high)], high]
        return np.column_stack([np.interp(marks, along, axis) for axis in places.T])

    def track(self, arcs: np.ndarray, start: float, end: float) -> Floats2D:
        """Return the places along arcs, from a share of the first to a share of the last."""
        if len(arcs) == 1:
            return self.shape(int(arcs[0]), start, end)
        links, is_reversed = np.divmod(arcs[1:-1], 2)
        counts = self.lasts[links] - self.firsts[links]
        steps = ranges(np.ones_like(counts), counts) * (1 - 2 * is_reversed).repeat(counts)
        tails = np.where(is_reversed, self.lasts[links], self.firsts[links])
        middle = in_degrees(self.points[tails.repeat(counts) + steps])
        first, last = self.shape(int(arcs[0]), start, 1), self.shape(int(arcs[-1]), 0, end)
        return np.vstack([first, middle, last[1:]])


def _passages(streets: StreetMap, travel: Travel) -> np.ndarray:
    """Return the access and the speed for each set of tags, in each direction."""
    passages = np.zeros((len(streets.tag_sets), 2, 2))
    for used in np.unique(streets.ways["tags"]).tolist():
        passages[used] = rules.passages(streets.tag_sets[used], travel)
    return passages
