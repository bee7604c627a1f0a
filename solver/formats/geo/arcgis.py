"""The JSON of ArcGIS, rewritten as GeoJSON."""

import math
from collections.abc import Iterator
from typing import Any

from solver.base.errors import InputError

NOT_DEGREES = "The coordinates are not longitude and latitude. Save it in WGS 84."
DEGREE_SYSTEMS = ("CRS84", "4326", "4258", "4269")
_WEB_MERCATOR = ("3857", "102100", "102113", "900913")
_MERCATOR_RADIUS = 6_378_137


def is_feature_set(content: dict[str, Any]) -> bool:
    """Tell whether a document is of ArcGIS, which lists features and names no type."""
    return "type" not in content and "features" in content


def features(content: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield each feature. Any other shape than points becomes an empty line."""
    for feature in content["features"] or ():
        if "type" in feature:
            yield feature
            continue
        shape = feature.get("geometry") or {}
        system = shape.get("spatialReference") or content.get("spatialReference") or {"wkid": 4326}
        points = [[shape["x"], shape.get("y")]] if "x" in shape else shape.get("points", [])
        positions = [_degrees(x, y, str(system.get("wkid"))) for x, y, *_ in points]
        geometry = {"type": "MultiPoint" if points else "LineString", "coordinates": positions}
        properties = feature.get("attributes")
        yield {"type": "Feature", "geometry": geometry if shape else None, "properties": properties}


def _degrees(x: Any, y: Any, system: str) -> list[Any]:
    if system in DEGREE_SYSTEMS or not all(isinstance(each, int | float) for each in (x, y)):
        return [x, y]
    if system not in _WEB_MERCATOR or max(abs(x), abs(y)) > 2 * math.pi * _MERCATOR_RADIUS:
        raise InputError(NOT_DEGREES)
    latitude = math.atan(math.sinh(y / _MERCATOR_RADIUS))
    return [round(math.degrees(each), 9) for each in (x / _MERCATOR_RADIUS, latitude)]
