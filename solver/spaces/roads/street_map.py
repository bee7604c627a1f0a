"""Keeps what is needed of an OpenStreetMap file: streets with their tags, water, and addresses."""

import hashlib
import json
from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.spaces.roads.area import Area
from solver.spaces.roads.buildings import Buildings
from solver.spaces.roads.gazetteer import Gazetteer
from solver.spaces.roads.rules import Tags, rank_of

CREDIT = "© OpenStreetMap contributors"
STEPS_PER_DEGREE = 10_000_000
"""Points are whole numbers of such steps, as in OpenStreetMap: the latitude, then the longitude."""


def _record(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, "<i4") for name in names])


WAY = _record("count", "tags", "name", "label")
"""`count` is the number of points. The parts of a way that a file cuts share their `label`."""
GATE = _record("point", "tags")
"""A gate is a point of a street that may stop or delay, such as a barrier or traffic lights."""
WATER = _record("count", "kind")
HOUSE = _record("latitude", "longitude", "street", "number", "postcode", "town")
HOUSE_TEXTS = ("street", "number", "postcode", "town")


class Water(IntEnum):
    """The kinds are listed in the order in which they are painted."""

    SEA = 0
    ISLAND = 1
    LAKE = 2
    ISLAND_IN_LAKE = 3
    RIVER = 4
    STREAM = 5


class TurnRule(NamedTuple):
    """Bans or prescribes a turn. Ways are given by their labels."""

    tags: int
    origin: int
    target: int
    via_point: tuple[int, ...]
    via_ways: tuple[int, ...]


class Town(NamedTuple):
    latitude: float
    longitude: float
    is_part: bool
    """This is true for a suburb or a hamlet, whose addresses bear another town's name."""
    names: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class StreetMap:
    """A map is immutable. Records name tags and texts by their places in `tag_sets` and `texts`."""

    name: str
    area: Area | None
    """No street is left out of this area. A mere overview of a large map has None."""
    points: Ints2D
    way_points: Ints
    """These indices into `points` list the points of all ways, one way after the other."""
    ways: np.ndarray
    gates: np.ndarray
    turns: tuple[TurnRule, ...]
    water_points: Ints2D
    waters: np.ndarray
    houses: np.ndarray
    towns: tuple[Town, ...]
    tag_sets: tuple[Tags, ...]
    texts: tuple[str, ...]
    """The first text is empty."""
    credit: str = CREDIT
    is_part: bool = False
    """This is true if the map was cut from a larger one."""
    buildings: Buildings = field(default_factory=Buildings)
    gazetteer: Gazetteer = field(default_factory=Gazetteer)
    downloads: tuple[Area, ...] = ()
    """A file that was put together from several areas has these. Its `area` encloses them."""
    is_incomplete: bool = False
    """This is true if the file says that its server broke off."""
    source: "StreetMap | None" = field(default=None, repr=False)
    """The larger map is kept here while it is at hand. It is not saved."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, each.name) for each in fields(self)[:-1])

    @property
    def whole(self) -> "StreetMap":
        """Return the larger map if that is at hand, or else this one."""
        return self.source or self

    @cached_property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(json.dumps([self.area, self.turns, self.tag_sets]).encode())
        for array in (self.points, self.way_points, self.ways, self.gates):
            digest.update(array.tobytes())
        return digest.hexdigest()[:32]

    @cached_property
    def ranks(self) -> np.ndarray:
        """Return the `Rank` of each way."""
        return np.array([rank_of(tags) for tags in self.tag_sets], np.int8)[self.ways["tags"]]

    @cached_property
    def way_boxes(self) -> tuple[Floats2D, Floats2D]:
        return boxes(self.points[self.way_points], self.ways["count"])

    @cached_property
    def extent(self) -> Area:
        """Return the area that a view of the map shows."""
        return self.area or Area.around(in_degrees(self.points))

    def covers(self, place: Floats) -> bool:
        """Tell whether the map can be expected to have the streets at this place."""
        if self.area is None or not self.area.contains(place):
            return False
        return not self.downloads or any(area.contains(place) for area in self.downloads)

    def house_places(self, chosen: Any = slice(None)) -> Floats2D:
        houses = self.houses[chosen]
        return in_degrees(np.column_stack([houses["latitude"], houses["longitude"]]))


def in_degrees(points: Ints2D) -> Floats2D:
    return points / STEPS_PER_DEGREE


def boxes(points: Ints2D, counts: Ints) -> tuple[Floats2D, Floats2D]:
    """Return the low and the high corner of each line, in degrees."""
    firsts = counts.cumsum() - counts
    if not len(firsts):
        return np.zeros((0, 2)), np.zeros((0, 2))
    lows, highs = np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts)
    return in_degrees(lows), in_degrees(highs)
