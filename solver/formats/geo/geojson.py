"""GeoJSON: points in; points and the route out."""

import json
import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, pairwise
from pathlib import Path
from typing import IO, Any

from solver.base.arrays import Ints
from solver.base.clock import clock_text
from solver.base.errors import InputError, quoted
from solver.base.notices import Notify
from solver.formats.cells import titles
from solver.formats.cells.text.decoding import decoded
from solver.formats.cells.text.json_tables import cell_of, documents, flattened
from solver.formats.files import whole_content
from solver.formats.geo import arcgis
from solver.formats.geo.points import Point, project_of, stops_of, tell_of_shapes
from solver.formats.numbers import number_text
from solver.formats.table.day.export import planned_cells, sheet_with_day
from solver.formats.table.route import UNSERVED
from solver.problem import Problem
from solver.problem.source_table import DAY_ROLES, JsonValue, Role, Typed
from solver.reporting.wording import journey_facts
from solver.runs.project import Project

_ROUTE_STOP = "route_stop"
_FEATURE_ID = "feature id"
_USUAL_SPELLINGS = (".primary", ".default", ".local", ".en")
_TYPES = (
    *("feature", "featurecollection", "geometrycollection", "point", "multipoint"),
    *("linestring", "multilinestring", "polygon", "multipolygon"),
)


def read(path: Path, notify: Notify, skip_bad_rows: bool = False) -> Project:
    """Read the points of a collection, of a list of features, or of one feature a line."""
    parts = documents(decoded(whole_content(path), None, notify))
    try:
        points = _points(chain.from_iterable(map(_features, parts)), notify)
        return project_of(points, path, "point", notify, skip_bad_rows)
    except InputError:
        raise
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError("This is not GeoJSON. Export the places as GeoJSON points.") from None


def _features(content: Any) -> Iterable[dict[str, Any]]:
    if isinstance(content, list) or content == {}:
        return content
    system = str(content.get("crs") or "CRS84")
    if not any(name in system for name in arcgis.DEGREE_SYSTEMS):
        raise InputError(arcgis.NOT_DEGREES)
    if arcgis.is_feature_set(content):
        return arcgis.features(content)
    return content["features"] or () if _type_of(content) == "featurecollection" else [content]


def _points(features: Iterable[dict[str, Any]], notify: Notify) -> Iterator[Point]:
    others = 0
    for feature in features:
        properties = feature.get("properties") or {}
        details = {_FEATURE_ID: cell_of(feature["id"])} if "id" in feature else {}
        details |= {
            cell_of(k): cell_of(value) for k, value in properties.items() if k != _ROUTE_STOP
        }
        name_key, name = _name_among(properties)
        details.pop(name_key, None)
        geometry = feature["geometry"] if _type_of(feature) == "feature" else feature
        positions = list(_positions(geometry)) if geometry else [[]]
        others += not positions and "route_length" not in details
        for position in positions:
            longitude, latitude, *_ = *position, None, None
            yield Point(name, latitude, longitude, details)
    tell_of_shapes(others, notify)


def _name_among(properties: dict[str, Any]) -> tuple[str, str]:
    """Return the key and the text of the name. An object is no name, but may hold one."""
    flat = {k: v for k, v in flattened(properties).items() if not isinstance(v, list | dict)}
    key = _name_key(tuple(flat))
    return key, cell_of(flat.get(key, ""))


@lru_cache(100)
def _name_key(keys: tuple[str, ...]) -> str:
    """Return the key of the feature's own name, or of that in a language, or of a nested one."""
    own = [key for key in keys if "." not in key]
    spellings = [key for key in keys if "." in key and not titles.is_nested(key)]
    usual = [key for end in _USUAL_SPELLINGS for key in spellings if key.lower().endswith(end)]
    last_parts = [key.rpartition(".")[2] for key in keys]
    ranked = (
        *(key for key in own if key == "name"),
        *(key for name in titles.OWN_NAMES for key in own if titles.key(key) == name),
        *usual,
        *spellings,
        *(own[place] for name in titles.NAMES for place in titles.matching(own, [name])),
        *(keys[place] for name in titles.NAMES for place in titles.matching(last_parts, [name])),
    )
    return next(iter(ranked), "")


def _type_of(part: dict[str, Any]) -> str:
    """Return a part's type. An unknown one is refused, since it may be a misspelt point."""
    if (kind := part["type"].strip().lower()) not in _TYPES:
        raise InputError(f"GeoJSON has no type {quoted(part['type'])}. Correct it.")
    return str(kind)


def _positions(geometry: dict[str, Any]) -> Iterator[list[Any]]:
    kind = _type_of(geometry)
    if kind == "point":
        yield geometry["coordinates"]
    elif kind == "multipoint":
        yield from geometry["coordinates"]
    for part in geometry.get("geometries", ()):
        yield from _positions(part)


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, (order, places, routes) = project.problem, stops_of(project)
    sheet, planned = sheet_with_day(problem), _planned(project)
    extras: dict[str, tuple[str, ...]] = {}
    for title, role, cells in zip(sheet.header, sheet.roles, sheet.columns, strict=True):
        if role == Role.OTHER or role in DAY_ROLES:
            while title in (*extras, "name", _ROUTE_STOP):
                title += "_"
            extras[title] = cells
    names = sheet.columns[sheet.roles.index(Role.NAME) if Role.NAME in sheet.roles else 0]
    features = []
    for city in order:
        is_typed = isinstance(names[city], JsonValue) and names[city]
        properties = {"name": _value(names[city]) if is_typed else problem.name_of(city)}
        properties |= planned.get(city, {})
        properties |= {title: _value(cells[city]) for title, cells in extras.items()}
        own_id = properties.pop(_FEATURE_ID, None)
        feature = _feature("Point", places[city][::-1], properties)
        features.append(feature if own_id in (None, "") else feature | {"id": own_id})
    for route, facts in zip(routes, _route_facts(project) if routes else (), strict=True):
        features += [_route_feature(problem, route, places, facts)] if len(route) > 1 else []
    content: dict[str, Any] = {"type": "FeatureCollection", "features": features}
    if problem.left_out:
        content["left_out"] = [each.text for each in problem.left_out]
    file.write(_strict_json(content).encode("utf-8", "replace"))


def _planned(project: Project) -> dict[int, dict[str, object]]:
    """Return what the plan says of each stop. A depot has what holds for its first call."""
    if project.shown is None:
        return {}
    problem, solution = project.problem, project.route().solution
    found: dict[int, dict[str, object]] = {}
    for route in solution.routes:
        for number, stop in enumerate(route.tolist(), 1):
            found.setdefault(stop, {_ROUTE_STOP: number})
    for table in solution.timetables(problem) if problem.has_day else ():
        for call in (call for call in table.calls if len(found[call.stop]) == 1):
            for title, cell in planned_cells(problem, table, call).items():
                found[call.stop][title] = str(cell) or None
                if isinstance(cell, Typed) and ":" not in cell:
                    found[call.stop][title] = cell.value
    return found | {stop: {UNSERVED: reason} for stop, reason in solution.unserved}


def _route_facts(project: Project) -> Iterator[dict[str, Any]]:
    """Yield the vehicle, the hours and the load of each route, which a plain tour lacks."""
    problem, solution = project.problem, project.route().solution
    if not problem.has_day:
        yield from ({} for _ in solution.routes)
        return
    for table in solution.timetables(problem):
        facts: dict[str, Any] = {"vehicle": problem.day.vehicle_name(table.vehicle)}
        if table.has_departure:
            facts |= {"departure": clock_text(table.departure), "end": clock_text(table.end)}
        yield facts | ({"load": table.load} if problem.day.has_loads else {})


def _strict_json(content: object) -> str:
    """JSON has no NaN and no infinity. The first becomes null, and the second a text."""
    try:
        return json.dumps(content, ensure_ascii=False, allow_nan=False)
    except ValueError:
        text = json.dumps(content)
        return _strict_json(json.loads(text, parse_constant=lambda w: None if w == "NaN" else w))


def _route_feature(
    problem: Problem, route: Ints, places: list[list[float]], of_day: dict[str, Any]
) -> dict[str, Any]:
    passed = [places[city] for city in problem.stops(route).tolist()]
    facts: dict[str, Any] = {
        "route_length": math.fsum(problem.legs(route).tolist()) / problem.unit_length,
        "unit": problem.unit,
        **of_day,
    }
    if journey := problem.journey(route):
        passed = journey.track.tolist()
        if len(passed) == 1:
            passed.append(passed[0])  # a line has at least two positions
        facts |= journey_facts(journey) | {"attribution": problem.space.credit}
    lines = _cut_at_180([place[::-1] for place in passed])
    kind, shape = ("LineString", lines[0]) if len(lines) == 1 else ("MultiLineString", lines)
    return _feature(kind, shape, facts)


def _value(cell: str) -> object:
    """Numbers and truth values stay what they were in JSON or in a workbook."""
    if isinstance(cell, JsonValue):
        return cell.value
    if isinstance(cell, Typed) and (
        isinstance(cell.value, bool) or cell == number_text(cell.value)
    ):
        return int(cell) if cell.lstrip("-").isdigit() else cell.value
    return cell


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _cut_at_180(positions: list[list[float]]) -> list[list[list[float]]]:
    """Maps would otherwise draw such a leg the long way round."""
    lines = [positions[:1]]
    for (x, y), (next_x, next_y) in pairwise(positions):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            height = y + (next_y - y) * (edge - x) / (next_x + 2 * edge - x or 1)
            lines[-1].append([edge, height])
            lines.append([[-edge, height]])
        lines[-1].append([next_x, next_y])
    return lines
