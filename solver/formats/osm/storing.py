"""A street map as members of a ZIP archive, in a project and in the cache alike."""

import json
import zipfile
from collections.abc import Sized
from typing import Any

import numpy as np

from solver.formats.stored_arrays import load_array, store_array, typed
from solver.spaces.roads.area import Area
from solver.spaces.roads.buildings import CORNER, OUTLINE, Buildings
from solver.spaces.roads.gazetteer import RECORDS, Gazetteer
from solver.spaces.roads.street_map import (
    GATE,
    HOUSE,
    HOUSE_TEXTS,
    STEPS_PER_DEGREE,
    WATER,
    WAY,
    StreetMap,
    Town,
    TurnRule,
    Water,
)

_MEMBER = "streets/map.json"
_MOST_ROWS = 2**31
_RECORDS = {"ways": WAY, "gates": GATE, "waters": WATER, "houses": HOUSE}
_SHAPES = {"points": (_MOST_ROWS, 2), "way_points": (_MOST_ROWS,), "water_points": (_MOST_ROWS, 2)}


def store(archive: zipfile.ZipFile, streets: StreetMap) -> str:
    """Write the map, and return the member that lists its parts."""
    content: dict[str, Any] = {
        name: getattr(streets, name)
        for name in ("name", "credit", "is_part", "area", "turns", "towns", "tag_sets", "texts")
    }
    content |= {"downloads": streets.downloads, "is_incomplete": streets.is_incomplete}
    for name in (*_SHAPES, *_RECORDS):
        content[name] = store_array(archive, f"streets/{name}", getattr(streets, name).view("<i4"))
    content["buildings"] = [
        store_array(archive, f"streets/building_{name}", array.view("<i4"))
        for name, array in streets.buildings._asdict().items()
    ]
    content["gazetteer"] = {"texts": streets.gazetteer.texts} | {
        name: store_array(archive, f"streets/{name}", getattr(streets.gazetteer, name).view("<i4"))
        for name in RECORDS
    }
    archive.writestr(_MEMBER, json.dumps(content))
    return _MEMBER


def load(archive: zipfile.ZipFile, member: str = _MEMBER) -> StreetMap:
    """Read a map, or raise almost any error if it is damaged."""
    content = json.loads(archive.read(member))
    arrays: dict[str, Any] = {
        n: load_array(archive, content[n], "int32", shape) for n, shape in _SHAPES.items()
    }
    for name, record in _RECORDS.items():
        arrays[name] = load_array(archive, content[name], "int32", (_MOST_ROWS,)).view(record)
    streets = StreetMap(
        name=typed(content["name"], str),
        credit=typed(content["credit"], str),
        is_part=typed(content["is_part"], bool),
        area=content["area"] and _area(content["area"]),
        downloads=tuple(map(_area, content.get("downloads", ()))),
        is_incomplete=typed(content.get("is_incomplete", False), bool),
        turns=tuple(
            TurnRule._make((*_whole(numbers), _whole(point), _whole(ways)))
            for *numbers, point, ways in content["turns"]
        ),
        towns=tuple(
            Town(typed(latitude, float), typed(longitude, float), is_part, _texts(names))
            for latitude, longitude, is_part, names in content["towns"]
        ),
        tag_sets=tuple(
            dict(zip(tags, _texts(tags.values()), strict=True)) for tags in content["tag_sets"]
        ),
        texts=_texts(content["texts"]),
        buildings=_buildings(archive, content.get("buildings")),
        gazetteer=_gazetteer(archive, content.get("gazetteer")),
        **arrays,
    )
    _check(streets)
    return streets


def _buildings(archive: zipfile.ZipFile, entries: Any) -> Buildings:
    if entries is None:  # projects before format 5 have none
        return Buildings()
    outlines, corners = (load_array(archive, each, "int32", (_MOST_ROWS,)) for each in entries)
    return Buildings(outlines.view(OUTLINE), corners.view(CORNER))


def _gazetteer(archive: zipfile.ZipFile, entries: Any) -> Gazetteer:
    if entries is None:  # projects before format 5 have none
        return Gazetteer()
    arrays = {
        name: load_array(archive, entries[name], "int32", (_MOST_ROWS,)).view(record)
        for name, record in RECORDS.items()
    }
    return Gazetteer(**arrays, texts=_texts(entries["texts"]))


def _area(values: Any) -> Area:
    return Area(*(typed(value, float) for value in values))


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(typed(value, str) for value in values)


def _whole(values: Any) -> tuple[Any, ...]:
    return tuple(int(np.int32(typed(value, int))) for value in values)


def _are_on_the_globe(points: np.ndarray) -> bool:
    extremes = [(axis.min(initial=0), axis.max(initial=0)) for axis in points.T]
    return bool((np.abs(np.divide(extremes, STEPS_PER_DEGREE)).T <= (90, 180)).all())


def _check(streets: StreetMap) -> None:
    ways, waters, texts, tags = streets.ways, streets.waters, streets.texts, streets.tag_sets
    references: tuple[tuple[np.ndarray, Sized], ...] = (
        (streets.way_points, streets.points),
        (streets.gates["point"], streets.points),
        (streets.gates["tags"], tags),
        (ways["tags"], tags),
        (np.array([turn.tags for turn in streets.turns]), tags),
        (ways["name"], texts),
        (waters["kind"], Water),
        *((streets.houses[name], texts) for name in HOUSE_TEXTS),
    )
    is_whole = (
        all(((places >= 0) & (places < len(among))).all() for places, among in references)
        and (len(streets.points) > 0 or streets.area is not None)  # a part may have no street
        and streets.points.shape[1] == streets.water_points.shape[1] == 2
        and _are_on_the_globe(streets.points)
        and ways["count"].min(initial=2) >= 2 <= waters["count"].min(initial=2)
        and ways["count"].sum() == len(streets.way_points)
        and waters["count"].sum() == len(streets.water_points)
        and all(len(turn.via_point) in (0, 2) for turn in streets.turns)
        and streets.buildings.is_whole
        and streets.gazetteer.is_whole
        and all(town.names for town in streets.towns)
    )
    if not is_whole:
        raise ValueError("the streets are not whole")
