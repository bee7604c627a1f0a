"""Makes rings and lines of the ways around and along water. They are only drawn."""

from array import array
from typing import Any

import numpy as np

from solver.base.arrays import Floats2D, Ints2D
from solver.spaces.roads.street_map import WATER, Water

Point = tuple[int, int]
Line = list[Point]
_KINDS = {
    "natural": {"water": Water.LAKE, "coastline": Water.SEA},
    "landuse": {"reservoir": Water.LAKE, "basin": Water.LAKE},
    "waterway": {
        "riverbank": Water.LAKE,
        "river": Water.RIVER,
        "canal": Water.RIVER,
        "stream": Water.STREAM,
    },
}


def water_kind(tags: Any) -> Water | None:
    """Return what water in plain sight an object is, if any."""
    for key, kinds in _KINDS.items():
        if (kind := kinds.get(tags.get(key))) is not None:
            return kind if tags.get("tunnel", "no") == "no" else None
    return None


class Waters:
    def __init__(self) -> None:
        self._points, self._records = array("i"), array("i")
        self._coast: list[Line] = []

    def add(self, kind: Water, lines: list[Line]) -> None:
        """Take the ways of one object."""
        lines = [line for line in lines if len(line) > 1]
        if kind == Water.SEA:
            self._coast += lines
            return
        for line in joined(lines, may_reverse=True):
            # A ring that the file cuts could flood the town, so only its shore is drawn.
            self._keep(kind if line[0] == line[-1] or kind >= Water.RIVER else Water.STREAM, line)

    def _keep(self, kind: Water, line: Line) -> None:
        self._points.extend(value for point in line for value in point)
        self._records.extend((len(line), kind))

    def arrays(self, corners: Floats2D) -> tuple[Ints2D, np.ndarray]:
        """Return all points and their records, with the sea filled in up to the map's corners."""
        shores = joined(self._coast, may_reverse=False)
        islands = [shore for shore in shores if shore[0] == shore[-1]]
        if shores:
            every = np.vstack([corners.astype(np.int64), *shores])
            frame = _Frame(every.min(axis=0).tolist(), every.max(axis=0).tolist())
            cut = [shore for shore in shores if shore[0] != shore[-1]]
            for ring in frame.seas(cut) if cut else [frame.corners]:
                self._keep(Water.SEA, ring)
        for island in islands:
            self._keep(Water.ISLAND, island)
        points = np.frombuffer(self._points, np.int32).reshape(-1, 2)
        return points, np.frombuffer(self._records, WATER)


def joined(lines: list[Line], may_reverse: bool) -> list[Line]:
    """Join the lines that meet end to end."""
    at_ends: dict[Point, list[int]] = {}
    for place, line in enumerate(lines):
        for end in (line[0], line[-1]):
            at_ends.setdefault(end, []).append(place)
    free, chains = set(range(len(lines))), []
    for first, line in enumerate(lines):
        if first not in free:
            continue
        free.remove(first)
        chain = list(line)
        for step in (1, -1):  # onwards, and then back from its start
            while chain[0] != chain[-1]:
                near = (each for each in at_ends[chain[-1]] if each in free)
                fits = (p for p in near if may_reverse or lines[p][::step][0] == chain[-1])
                if (taken := next(fits, None)) is None:
                    break
                free.remove(taken)
                chain += lines[taken][1:] if lines[taken][0] == chain[-1] else lines[taken][-2::-1]
            chain.reverse()
        chains.append(chain)
    return chains


class _Frame:
    """The edge of a map. A place on it counts the sides passed clockwise from the south-west."""

    def __init__(self, low: list[int], high: list[int]) -> None:
        (south, west), (north, east) = low, high
        self.corners: Line = [(south, west), (north, west), (north, east), (south, east)]

    def _foot(self, point: Point) -> tuple[float, Point]:
        """Return the nearest place on the frame, and its point."""
        (y, x), (south, west), (north, east) = point, self.corners[0], self.corners[2]
        up, right = (y - south) / (north - south or 1), (x - west) / (east - west or 1)
        return min(
            (x - west, (up, (y, west))),
            (north - y, (1 + right, (north, x))),
            (east - x, (3 - up, (y, east))),
            (y - south, (4 - right, (south, x))),
        )[1]

    def seas(self, shores: list[Line]) -> list[Line]:
        """Close the shores into rings, clockwise along the frame: water lies to their right."""
        starts, rings = [self._foot(shore[0]) for shore in shores], []
        places, free = np.array([place for place, _ in starts]), set(range(len(shores)))
        while free:
            shore, ring = min(free), []
            while shore in free:
                free.remove(shore)
                place, foot = self._foot(shores[shore][-1])
                ring += [starts[shore][1], *shores[shore], foot]
                ahead = (places - place) % 4
                shore = int(ahead.argmin())
                passed = range(int(place) + 1, int(place + ahead[shore]) + 1)
                ring += [self.corners[corner % 4] for corner in passed]
            rings.append(ring)
        return rings
