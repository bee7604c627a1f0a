"""Takes from OpenStreetMap's objects what a `StreetMap` keeps. Osmium calls the handlers."""

from array import array
from collections.abc import Hashable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from solver.base.errors import InputError
from solver.formats.osm.interpolation import Address
from solver.formats.osm.names import NAME_KEYS, Names
from solver.formats.osm.outlines import Outlines, is_building
from solver.formats.osm.water import Line, Point, Waters, water_kind
from solver.spaces.roads import rules
from solver.spaces.roads.area import Area
from solver.spaces.roads.street_map import (
    GATE,
    HOUSE,
    STEPS_PER_DEGREE,
    WAY,
    StreetMap,
    Town,
    TurnRule,
    Water,
    in_degrees,
)

_NUMBER = "addr:housenumber"
NODE_KEYS = ("highway", "place", _NUMBER, *NAME_KEYS, *rules.GATE_KEYS)
_STREET_KEYS = ("highway", "route", *rules.OTHER_STREETS)
WAY_KEYS = (*_STREET_KEYS, "natural", "waterway", "landuse", _NUMBER, *NAME_KEYS)
_TOWNS = ("city", "town", "village")
_PARTS_OF_TOWNS = ("suburb", "quarter", "borough", "hamlet")
_NOWHERE = 2**31 - 1
"""Osmium's coordinate of a node that the file lacks."""


class NegativeIds(Exception):
    """The file has an editor's new objects, whose places osmium does not keep."""


class _Numbering(dict[Any, int]):
    """Numbers its keys as they come."""

    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self)
        return len(self) - 1


class _Restriction(NamedTuple):
    tags: int
    origins: list[int]
    targets: list[int]
    via_nodes: list[int]
    via_ways: list[int]


class _Polygon(NamedTuple):
    outer: list[int]
    inner: list[int]
    address: Address | None
    is_water: bool
    is_building: bool


class Collector:
    def __init__(self) -> None:
        self._texts, self._tag_sets = _Numbering({"": 0}), _Numbering()
        self._node_ids, self._way_ids = array("q"), array("q")
        self._points, self._ways, self._houses = array("i"), array("i"), array("i")
        self._gates: dict[int, int] = {}
        self._towns: list[Town] = []
        self._waters = Waters()
        self.outlines = Outlines()
        self.names = Names()
        self._restrictions: list[_Restriction] = []
        self.polygons: list[_Polygon] = []

    @property
    def has_streets(self) -> bool:
        return bool(self._ways)

    def _kept_tags(self, tags: dict[str, str]) -> int:
        return self._tag_sets[tuple(sorted(each for each in tags.items() if each[0] in rules.KEYS))]

    def relation(self, relation: Any) -> None:
        tags = relation.tags
        kind = "" if relation.deleted else tags.get("type", "")

        def members(letter: str, *roles: str) -> list[int]:
            return [m.ref for m in relation.members if m.type == letter and m.role in roles]

        if kind:
            self.names.add_relation(relation)
        if kind.startswith("restriction"):
            ends = members("w", "from"), members("w", "to")
            vias = members("n", "via"), members("w", "via")
            self._restrictions.append(_Restriction(self._kept_tags(dict(tags)), *ends, *vias))
        elif kind == "multipolygon":
            address, is_water = self.names.address("r", relation), water_kind(tags) == Water.LAKE
            if address or is_water or is_building(tags):
                rings = members("w", "outer", ""), members("w", "inner")
                self.polygons.append(_Polygon(*rings, address, is_water, is_building(tags)))

    def node(self, node: Any) -> None:
        tags, place = node.tags, node.location
        if node.deleted or not place.valid():
            return
        if address := self.names.address("n", node):
            self._add_house([(place.y, place.x)], address)
        self.names.add_node(node, address)
        if rules.is_gate(tags):
            self._gates[node.id] = self._kept_tags(dict(tags))
        if (kind := tags.get("place")) in (*_TOWNS, *_PARTS_OF_TOWNS) and "name" in tags:
            others = (value for key, value in tags if key.startswith("name:"))
            names = tuple(dict.fromkeys((tags["name"], *others)))
            self._towns.append(Town(place.lat, place.lon, kind not in _TOWNS, names))

    def way(self, way: Any) -> None:
        tags = way.tags
        if way.deleted:
            return
        if way.id < 0:
            raise NegativeIds
        if (street_class := rules.street_class(tags)) in rules.STRUCTURES:
            self._add_street(way, dict(each for each in tags if each.k != "name"))
        elif street_class:
            self._add_street(way, dict(tags))
            return
        house = None
        if address := self.names.address("w", way):
            # Two opposite corners are much quicker to get than all, and as good for a house.
            nodes, count = way.nodes, len(way.nodes)
            corners = [_point(nodes[at]) for at in (0, count // 2)] if count else []
            house = self._add_house(corners, address)
        elif (kind := water_kind(tags)) is not None:
            self._waters.add(kind, [_line(way)])
        self.names.add_way(way, house)

    def _add_house(self, outline: Line, address: Address) -> list[int] | None:
        """Keep a house at the middle of its outline, and return that point."""
        if not (known := [point for point in outline if point[0] != _NOWHERE]):
            return None
        middle = [sum(axis) // len(known) for axis in zip(*known, strict=True)]
        self._houses.extend((*middle, *(self._texts[text] for text in address)))
        return middle

    def _add_street(self, way: Any, tags: dict[str, str]) -> None:
        details = self._kept_tags(tags), self._texts[tags.get("name", "")], len(self._way_ids)
        self._way_ids.append(way.id)
        self.names.add_street(way, tags)
        ids, points, count = self._node_ids, self._points, 0
        for node in way.nodes:
            if not (place := node.location).valid():  # the way leaves the file for a while
                if node.ref < 0:
                    raise NegativeIds
                self._end_street(count, details)
                count = 0
            elif not count or node.ref != ids[-1]:
                ids.append(node.ref)
                points.extend((place.y, place.x))
                count += 1
        self._end_street(count, details)

    def _end_street(self, count: int, details: tuple[int, ...]) -> None:
        if count > 1:
            self._ways.extend((count, *details))
        elif count:
            del self._node_ids[-1], self._points[-2:]

    def street_map(self, name: str, stated: list[Area], members: "Members") -> StreetMap:
        """Return all that was collected. `stated` are the areas that the file says it covers."""
        if not self.has_streets:
            raise InputError(
                "The map file has no streets. If its download was cut off, download it again; "
                "otherwise choose a map of another area."
            )
        ids, firsts, way_points = np.unique(self._node_ids, return_index=True, return_inverse=True)
        points = np.frombuffer(self._points, np.int32).reshape(-1, 2)[firsts]
        del self._node_ids[:], firsts
        area = Area.around(in_degrees(points))
        if stated := [each for each in dict.fromkeys(stated) if each.overlaps(*area.corners)]:
            area = Area.around(np.vstack([each.corners for each in stated]))
        for polygon in self.polygons:
            outer, inner = members.lines(polygon.outer), members.lines(polygon.inner)
            if polygon.address:
                self._add_house([point for line in outer for point in line], polygon.address)
            if polygon.is_building:
                self.outlines.add_polygon(outer, inner)
            if polygon.is_water:
                self._waters.add(Water.LAKE, outer)
                self._waters.add(Water.ISLAND_IN_LAKE, inner)
        gates = np.array([*self._gates.items()], dtype=np.int64).reshape(-1, 2)
        gates = gates[np.isin(gates[:, 0], ids)]
        gates[:, 0] = np.searchsorted(ids, gates[:, 0])
        houses, texts = np.frombuffer(self._houses, HOUSE), tuple(self._texts)
        return StreetMap(
            name,
            area,
            points,
            way_points.astype(np.int32),
            np.frombuffer(self._ways, WAY),
            gates.astype(np.int32).reshape(-1).view(GATE),
            self._turns(ids, points),
            *self._waters.arrays(area.corners * STEPS_PER_DEGREE),
            houses,
            tuple(self._towns),
            tuple(map(dict, self._tag_sets)),
            texts,
            downloads=tuple(stated) if len(stated) > 1 else (),
            gazetteer=self.names.gazetteer(houses, texts),
            buildings=self.outlines.buildings(),
        )

    def _turns(self, node_ids: np.ndarray, points: np.ndarray) -> tuple[TurnRule, ...]:
        """Return the turn restrictions whose members are all in the file."""
        wanted = [w for r in self._restrictions for w in (*r.origins, *r.targets, *r.via_ways)]
        found = np.flatnonzero(np.isin(self._way_ids, wanted)).tolist()
        labels, turns = {self._way_ids[label]: label for label in found}, []
        for tags, origins, targets, via_nodes, via_ways in self._restrictions:
            places = np.searchsorted(node_ids, via_nodes[:1]).clip(max=len(node_ids) - 1)
            is_whole = node_ids[places].tolist() == via_nodes and labels.keys() >= {*via_ways}
            if is_whole and bool(via_nodes) != bool(via_ways):
                via = tuple(points[places].ravel().tolist()), tuple(labels[w] for w in via_ways)
                ends = ([labels[w] for w in ways if w in labels] for ways in (origins, targets))
                turns += [TurnRule(tags, a, b, *via) for a, b in product(*ends)]
        return tuple(turns)


class Members:
    """The ways that outline lakes and buildings, which mostly have no tags of their own."""

    def __init__(self, collector: Collector) -> None:
        self.ids = [way for each in collector.polygons for way in (*each.outer, *each.inner)]
        self._lines: dict[int, Line] = {}

    def way(self, way: Any) -> None:
        self._lines[way.id] = _line(way)

    def lines(self, ids: list[int]) -> list[Line]:
        """Return those of these ways that the file has."""
        return [self._lines[way] for way in ids if way in self._lines]


def _point(node: Any) -> Point:
    return node.location.y, node.location.x


def _line(way: Any) -> Line:
    return [point for point in map(_point, way.nodes) if point[0] != _NOWHERE]
