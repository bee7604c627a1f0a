"""Keeps the names by which people refer to what is on a map, beyond its streets and houses."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np

from solver.base.arrays import Flags, Floats2D
from solver.spaces.roads.area import Area

_STEPS_PER_DEGREE = 10_000_000  # as in a `StreetMap`
NAME_SEPARATOR = ";"
POSTCODE_LEVEL = 0
"""The level of a region that is the area of a postcode."""


def _record(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, "<i4") for name in ("latitude", "longitude", *names)])


PLACE = _record("name", "other_names", "kinds", "fame")
"""A named place. `kinds` lists tags such as "amenity=cafe", and `fame` is 0 for most places."""
STREET_NAMES = _record("name", "other_names")
"""The former, local and translated names of the street at this point."""
NUMBER_RANGE = _record(
    "last_latitude", "last_longitude", "first", "last", "step", "stem", "street", "postcode", "town"
)
"""House numbers that stand evenly along a line. With a `stem`, they are the codes of letters."""
REGION = _record("north", "east", "name", "other_names", "level", "count", "is_closed")
"""A country, a town, a district or a postcode, in a box from its south-west corner.

`level` is OpenStreetMap's `admin_level`. A closed region has its whole border, in `count` edges. Of
one that the file cuts, only the box of what is known counts.
"""
EDGE = _record("last_latitude", "last_longitude")
RECORDS = {
    "places": PLACE,
    "street_names": STREET_NAMES,
    "ranges": NUMBER_RANGE,
    "regions": REGION,
    "edges": EDGE,
}
_TEXT_FIELDS = ("name", "other_names", "kinds", "stem", "street", "postcode", "town")
_WIDEST_LEVEL_CROPPED = 7


class Ends(NamedTuple):
    first: Floats2D
    last: Floats2D


def degrees_of(records: np.ndarray, north: str = "latitude", east: str = "longitude") -> Floats2D:
    """Return the latitude and the longitude of each record."""
    return np.column_stack([records[north], records[east]]) / _STEPS_PER_DEGREE


def ends_of(records: np.ndarray) -> Ends:
    """Return where each range of numbers, or each edge, begins and ends."""
    return Ends(degrees_of(records), degrees_of(records, "last_latitude", "last_longitude"))


@dataclass(frozen=True, eq=False)
class Gazetteer:
    """Records name their texts by their places in `texts`, of which the first is empty."""

    places: np.ndarray = field(default_factory=lambda: np.zeros(0, PLACE))
    street_names: np.ndarray = field(default_factory=lambda: np.zeros(0, STREET_NAMES))
    ranges: np.ndarray = field(default_factory=lambda: np.zeros(0, NUMBER_RANGE))
    regions: np.ndarray = field(default_factory=lambda: np.zeros(0, REGION))
    edges: np.ndarray = field(default_factory=lambda: np.zeros(0, EDGE))
    """These are the borders of all regions, one region after the other."""
    texts: tuple[str, ...] = ("",)

    def place_degrees(self) -> Floats2D:
        """Return the latitude and the longitude of each place."""
        return degrees_of(self.places)

    def region_boxes(self) -> tuple[Floats2D, Floats2D]:
        """Return the low and the high corner of each region."""
        return degrees_of(self.regions), degrees_of(self.regions, "north", "east")

    def names_of(self, record: Any) -> list[str]:
        """Return the names of a place, a street or a region, the usual one first."""
        others = self.texts[record["other_names"]].split(NAME_SEPARATOR)
        return [self.texts[record["name"]], *filter(None, others)]

    @property
    def is_whole(self) -> bool:
        """Tell whether all that the records refer to is there."""
        columns = _text_columns([getattr(self, name) for name in RECORDS])
        return bool(
            all(((column >= 0) & (column < len(self.texts))).all() for column in columns)
            and self.regions["count"].min(initial=0) >= 0
            and self.regions["count"].sum() == len(self.edges)
            and self.ranges["step"].min(initial=1) >= 1
        )

    def within(self, area: Area) -> Self:
        """Return the part that concerns an area."""
        kept: Flags = area.overlaps(*self.region_boxes())
        levels = self.regions["level"]
        kept |= (levels != POSTCODE_LEVEL) & (levels < _WIDEST_LEVEL_CROPPED)
        near = (self.places, self.street_names, self.ranges)
        arrays = [each[area.contains(degrees_of(each))] for each in near]
        arrays += [self.regions[kept], self.edges[kept.repeat(self.regions["count"])]]
        columns = _text_columns(arrays)
        used = np.unique(np.concatenate([[0], *columns]))
        for column in columns:
            column[:] = np.searchsorted(used, column)
        texts = tuple(self.texts[text] for text in used.tolist())
        return type(self)(**dict(zip(RECORDS, arrays, strict=True)), texts=texts)


def _text_columns(arrays: list[np.ndarray]) -> list[np.ndarray]:
    return [
        each[name] for each in arrays for name in each.dtype.names or () if name in _TEXT_FIELDS
    ]
