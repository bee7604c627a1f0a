"""Cuts the area around the stops out of a large map, to draw it or to save it.

Routes are always found on the whole map.
"""

from dataclasses import replace

import numpy as np

from solver.base.arrays import Flags, Floats2D
from solver.spaces.roads.area import Area
from solver.spaces.roads.buildings import Buildings
from solver.spaces.roads.gazetteer import Gazetteer
from solver.spaces.roads.rules import Rank
from solver.spaces.roads.street_map import HOUSE_TEXTS, STEPS_PER_DEGREE, StreetMap, Water, boxes

MOST_POINTS_KEPT_WHOLE = 300_000
MOST_POINTS_SAVED_WHOLE = 1_500_000
_MOST_POINTS_DRAWN = 8_000_000
# In metres around the stops. A detour by a bridge or a pass takes main roads, and may go far.
_LEAST_MARGIN, _USUAL_MARGIN, _MAIN_ROAD_MARGIN = 2_000, 5_000, 30_000


def streets_around(streets: StreetMap, places: Floats2D) -> StreetMap:
    """Return a map to draw around these places: the same one, if it serves or none can better."""
    whole = streets.whole
    if len(whole.points) <= MOST_POINTS_KEPT_WHOLE or whole.is_part or whole.area is None:
        return whole
    if not len(places := places[whole.area.contains(places)]):
        return streets if streets.source else _overview(whole)
    stops = Area.around(places)
    needed = stops.widened(_LEAST_MARGIN).within(whole.area)
    if streets.source and streets.area and streets.area.contains(needed.corners).all():
        return streets
    kept, area = _ways_around(whole, stops)
    if whole.ways["count"][kept].sum() > _MOST_POINTS_DRAWN:
        return streets if streets.area is None else _overview(whole)
    return _part(whole, kept, area)


def is_too_large_to_save(streets: StreetMap) -> bool:
    return len(streets.points) > MOST_POINTS_SAVED_WHOLE and not streets.is_part


def streets_to_save(whole: StreetMap, places: Floats2D, ways: np.ndarray) -> StreetMap:
    """Return the streets around these places, and these ways wherever they lie."""
    if not len(places := places[whole.extent.contains(places)]):
        return replace(_overview(whole), source=None)
    kept, area = _ways_around(whole, Area.around(places))
    kept[ways] = True
    return replace(_part(whole, kept, area), source=None)


def _ways_around(whole: StreetMap, stops: Area) -> tuple[Flags, Area]:
    """Return the ways to keep, and the area in which all are kept."""
    area = stops.widened(_USUAL_MARGIN + stops.diagonal_metres / 5).within(whole.extent)
    is_main = (whole.ranks <= Rank.LINKING) | (whole.ranks == Rank.FERRY)
    is_near = area.widened(_MAIN_ROAD_MARGIN).overlaps(*whole.way_boxes)
    return area.overlaps(*whole.way_boxes) | (is_main & is_near), area


def _overview(whole: StreetMap) -> StreetMap:
    """Keep the most prominent streets, by which to find one's way on a map without stops."""
    order = np.argsort(whole.ranks, kind="stable")
    last = np.searchsorted(whole.ways["count"][order].cumsum(), MOST_POINTS_KEPT_WHOLE)
    too_many = whole.ranks[order[min(int(last), len(order) - 1)]]
    kept = whole.ranks < too_many
    if not kept.any():
        kept[order[: last + 1]] = True
    return _part(whole, kept, None)


def _part(whole: StreetMap, kept: Flags, area: Area | None) -> StreetMap:
    ways = whole.ways[kept]
    used, way_points = np.unique(
        whole.way_points[kept.repeat(whole.ways["count"])], return_inverse=True
    )
    gates = whole.gates[np.isin(whole.gates["point"], used)]
    gates["point"] = np.searchsorted(used, gates["point"])
    labels = set(ways["label"].tolist())
    lows, highs = boxes(whole.water_points, whole.waters["count"])
    if area:
        kept_waters = area.overlaps(lows, highs)
        houses = whole.houses[area.contains(whole.house_places())]
    else:
        is_large = (highs - lows).max(axis=1, initial=0) > 0.01
        kept_waters = is_large & (whole.waters["kind"] < Water.STREAM)
        houses = whole.houses[:0].copy()
    columns = [ways["name"], *(houses[name] for name in HOUSE_TEXTS)]
    texts = np.unique(np.concatenate([[0], *columns]))
    for column in columns:
        column[:] = np.searchsorted(texts, column)
    near = (area or whole.extent).widened(_USUAL_MARGIN)
    return replace(
        whole,
        area=area,
        points=whole.points[used],
        way_points=way_points.astype(np.int32),
        ways=ways,
        gates=gates,
        turns=tuple(turn for turn in whole.turns if turn.origin in labels),
        water_points=whole.water_points[kept_waters.repeat(whole.waters["count"])],
        waters=whole.waters[kept_waters],
        houses=houses,
        gazetteer=whole.gazetteer.within(area) if area else Gazetteer(),
        buildings=whole.buildings.meeting(area.corners * STEPS_PER_DEGREE) if area else Buildings(),
        towns=tuple(town for town in whole.towns if near.contains(np.array(town[:2]))),
        texts=tuple(whole.texts[place] for place in texts.tolist()),
        is_part=True,
        source=whole,
    )
