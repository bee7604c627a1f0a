"""Collects a map's `Gazetteer`: named places, other names of streets, regions and number ranges."""

from array import array
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from solver.base.arrays import Ints2D
from solver.formats.osm.interpolation import INTERPOLATION_KEY, Address, Interpolations
from solver.spaces.roads.gazetteer import (
    NAME_SEPARATOR,
    POSTCODE_LEVEL,
    RECORDS,
    Gazetteer,
)

NAME_KEYS = ("name", "addr:housename", INTERPOLATION_KEY)
"""Objects with one of these keys may concern the gazetteer."""
_OTHER_NAME_KEYS = frozenset(
    (
        *("alt_name", "old_name", "official_name", "short_name", "loc_name", "int_name"),
        *("addr:housename", "ISO3166-1", "ISO3166-1:alpha3"),
    )
)
_NO_NAMES = ("name:etymology", "name:pronunciation", "name:prefix", "name:suffix", "name:source")
# The most telling come first.
_KIND_KEYS = (
    *("amenity", "tourism", "historic", "railway", "aeroway", "leisure", "shop", "office", "craft"),
    *("healthcare", "public_transport", "aerialway", "man_made", "natural", "place", "building"),
    *("landuse", "harbour", "highway"),
)
_LINES = frozenset(("railway", "aerialway", "highway", "natural"))
"""With one of these keys, only a node or a closed way is a place."""
_NO_KINDS = frozenset(
    (
        *("tourism=information", "public_transport=stop_position", "public_transport=platform"),
        *("railway=stop", "railway=platform", "railway=subway_entrance", "railway=switch"),
        *("highway=traffic_signals", "highway=motorway_junction", "natural=coastline"),
    )
)
_REGION_TAGS = {"addr:suburb": 10, "addr:hamlet": 10, "addr:state": 4, "addr:province": 4}
_BORDER_GRID_STEPS = 2_000  # about 20 m
_CELL_STEPS = 100_000  # about 1 km
_FAME_OF_AN_ARTICLE = 5


class _Relation(NamedTuple):
    details: tuple[int, ...]
    ways: list[int]


class Names:
    """The `Collector` shows this every object. Osmium calls `way` for the members of relations."""

    def __init__(self) -> None:
        self._texts = {"": 0}
        self._records = {name: array("i") for name in RECORDS}
        self._areas: list[_Relation] = []
        self._regions: list[_Relation] = []
        self._lines: dict[int, Ints2D] = {}
        self._cut_lines: set[int] = set()
        self._associated: dict[tuple[str, int], Address] = {}
        self._seen: set[tuple[Any, ...]] = set()
        self._interpolations = Interpolations()

    @property
    def member_ids(self) -> list[int]:
        return [way for each in (*self._areas, *self._regions) for way in each.ways]

    def _text(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def address(self, letter: str, item: Any) -> Address | None:
        """Return the address of a node, a way or a relation, which `letter` tells apart."""
        tags = item.tags
        if not (number := tags.get("addr:housenumber")):
            return None
        shared = self._associated.get((letter, item.id), Address())
        return Address(
            tags.get("addr:street") or shared.street or tags.get("addr:place", ""),
            number,
            tags.get("addr:postcode", shared.postcode),
            tags.get("addr:city", shared.town),
        )

    def add_relation(self, relation: Any) -> None:
        tags = relation.tags
        kind, boundary = tags.get("type"), tags.get("boundary")
        if kind in ("associatedStreet", "street"):
            street = tags.get("addr:street") or tags.get("name", "")
            shared = Address(street, "", tags.get("addr:postcode", ""), tags.get("addr:city", ""))
            for member in relation.members:
                if member.role != "street":
                    self._associated[member.type, member.ref] = shared
        elif kind in ("boundary", "multipolygon"):
            ways = [m.ref for m in relation.members if m.type == "w" and m.role != "subarea"]
            level = tags.get("admin_level", "")
            if boundary == "postal_code" and "postal_code" in tags:
                details = self._text(tags["postal_code"]), 0, POSTCODE_LEVEL
                self._regions.append(_Relation(details, ways))
            elif boundary == "administrative" and "name" in tags and level.isdecimal():
                details = *self._names(dict(tags)), min(max(int(level[:2]), 1), 12)
                self._regions.append(_Relation(details, ways))
            elif place := self._place(tags, is_line=False):
                self._areas.append(_Relation(place, ways))

    def add_node(self, node: Any, address: Address | None) -> None:
        point = node.location.y, node.location.x
        if address:
            self._interpolations.add_house(node.id)
            self._add_regions_of_house(node.tags, point)
        if place := self._place(node.tags, is_line=False):
            self._records["places"].extend((*point, *place))

    def add_street(self, way: Any, tags: dict[str, str]) -> None:
        if "name" not in tags or not (others := _other_names(tags, "ref")):
            return
        for point in _points(way)[:1].tolist():
            if self._is_new(tags["name"], others, point):
                names = self._text(tags["name"]), self._text(others)
                self._records["street_names"].extend((*point, *names))

    def add_way(self, way: Any, house: list[int] | None) -> None:
        """Take a way that is no street. `house` is its point as a house, if it has an address."""
        tags = way.tags
        if house:
            self._add_regions_of_house(tags, house)
        if INTERPOLATION_KEY in tags:
            self._interpolations.add_way(way, self._associated.get(("w", way.id), Address()))
        elif place := self._place(tags, is_line=len(way.nodes) < 2 or not way.is_closed()):
            self._add_place(place, np.array([house]) if house else _points(way))

    def way(self, way: Any) -> None:
        points = _points(way)
        if len(points) < len(way.nodes):
            self._cut_lines.add(way.id)
        cells = points // _BORDER_GRID_STEPS
        kept = np.ones(len(points), dtype=bool)
        kept[1:-1] = (cells[1:-1] != cells[:-2]).any(axis=1)
        self._lines[way.id] = points[kept]

    def _is_new(self, name: str, detail: object, point: Any) -> bool:
        key = name, detail, point[0] // _CELL_STEPS, point[1] // _CELL_STEPS
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new

    def _add_regions_of_house(self, tags: Any, point: Any) -> None:
        for key, level in _REGION_TAGS.items():
            name = tags.get(key)
            if name and self._is_new(name, level, point if level > 4 else (0, 0)):
                self._records["regions"].extend((*point, *point, self._text(name), 0, level, 0, 0))

    def _names(self, tags: dict[str, str]) -> tuple[int, int]:
        return self._text(tags.get("name") or tags["addr:housename"]), self._text(
            _other_names(tags)
        )

    def _place(self, given: Any, is_line: bool) -> tuple[int, ...] | None:
        """Return the details of a named place, or None if the tags describe none."""
        if not (given.get("name") or given.get("addr:housename")):
            return None
        tags = dict(given)
        keys = (key for key in _KIND_KEYS if key in tags and not (is_line and key in _LINES))
        kinds = [kind for key in keys if (kind := f"{key}={tags[key]}") not in _NO_KINDS]
        if not kinds and "addr:housename" not in tags:
            return None
        fame = sum(key.startswith("name:") for key in tags)
        fame += _FAME_OF_AN_ARTICLE * ("wikipedia" in tags or "wikidata" in tags)
        return *self._names(tags), self._text(" ".join(kinds) or "building=yes"), fame

    def _add_place(self, details: tuple[int, ...], points: Ints2D) -> None:
        if len(points):
            corners = points[1:] if len(points) > 1 else points  # a ring repeats its first
            middle = corners.mean(axis=0).round().astype(int)
            self._records["places"].extend((*middle.tolist(), *details))

    def _add_region(self, region: _Relation) -> None:
        ways = [way for way in region.ways if len(self._lines.get(way, ()))]
        lines = [self._lines[way] for way in ways]
        ends = Counter(tuple(line[end].tolist()) for line in lines for end in (0, -1))
        is_closed = (
            0 < len(ways) == len(region.ways)
            and self._cut_lines.isdisjoint(ways)
            and all(count % 2 == 0 for count in ends.values())
        )
        points = np.vstack(lines or [np.zeros((1, 2), np.int32)])
        edges = [np.hstack([line[:-1], line[1:]]) for line in lines if is_closed]
        box = *points.min(axis=0).tolist(), *points.max(axis=0).tolist()
        self._records["regions"].extend((*box, *region.details, sum(map(len, edges)), is_closed))
        for each in edges:
            self._records["edges"].frombytes(each.tobytes())

    def gazetteer(self, houses: np.ndarray, house_texts: tuple[str, ...]) -> Gazetteer:
        """Return all that was collected. Of the `houses`, those on nodes come first."""
        for area in self._areas:
            if lines := [self._lines[way] for way in area.ways if way in self._lines]:
                self._add_place(area.details, np.vstack(lines))
        for region in self._regions:
            self._add_region(region)
        for numbers, texts in self._interpolations.ranges(houses, house_texts):
            self._records["ranges"].extend((*numbers, *map(self._text, texts)))
        arrays = {name: np.frombuffer(self._records[name], kind) for name, kind in RECORDS.items()}
        return Gazetteer(**arrays, texts=tuple(self._texts))


def _other_names(tags: dict[str, str], *further_keys: str) -> str:
    names = (
        value
        for key, value in tags.items()
        if key in _OTHER_NAME_KEYS
        or key in further_keys
        or (key.startswith(("name:", "alt_name:")) and not key.startswith(_NO_NAMES))
    )
    return NAME_SEPARATOR.join(dict.fromkeys(name for name in names if name != tags.get("name")))


def _points(way: Any) -> Ints2D:
    """Return the points of a way that the file has."""
    places = (node.location for node in way.nodes)
    return np.array([(at.y, at.x) for at in places if at.valid()], np.int32).reshape(-1, 2)
