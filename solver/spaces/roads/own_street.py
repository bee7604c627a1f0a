"""Tells which street a stop's address is in.

A stop that was looked up stands exactly on its house. So its place alone tells the street, also
after the table was exported and opened again.
"""

import numpy as np

from solver.base.arrays import Floats2D
from solver.spaces.roads.area import offsets
from solver.spaces.roads.gazetteer import ends_of
from solver.spaces.roads.street_map import STEPS_PER_DEGREE, StreetMap

_ROUNDING_STEPS, _ROUNDING_METRES = 10, 0.3  # a looked-up place has six decimals


def own_street_names(streets: StreetMap, places: Floats2D) -> list[str]:
    """Return for each place the street of the house that stands there, or an empty text."""
    houses, points = streets.houses, np.round(places * STEPS_PER_DEGREE).astype(np.int64)
    near_latitudes = points[:, :1] + np.arange(-_ROUNDING_STEPS, _ROUNDING_STEPS + 1)
    houses = houses[np.isin(houses["latitude"], near_latitudes) & (houses["street"] > 0)]
    ranges, names = streets.gazetteer.ranges, []
    firsts, lasts = ends_of(ranges)
    south = np.minimum(firsts[:, 0], lasts[:, 0]) - _ROUNDING_STEPS / STEPS_PER_DEGREE
    north = np.maximum(firsts[:, 0], lasts[:, 0]) + _ROUNDING_STEPS / STEPS_PER_DEGREE
    for place, (latitude, longitude) in zip(places, points.tolist(), strict=True):
        steps = np.hypot(
            houses["latitude"] - float(latitude), houses["longitude"] - float(longitude)
        )
        if steps.min(initial=np.inf) <= _ROUNDING_STEPS:
            names.append(streets.texts[houses["street"][steps.argmin()]])
            continue
        near = np.flatnonzero((south <= place[0]) & (place[0] <= north))
        along, towards = offsets(firsts[near], lasts[near]), offsets(firsts[near], place)
        share = (along * towards).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9)
        metres = np.linalg.norm(towards - share.clip(0, 1)[:, None] * along, axis=1)
        found = ranges["street"][near[metres <= _ROUNDING_METRES]]
        names.append(streets.gazetteer.texts[found[0]] if len(found) else "")
    return names
