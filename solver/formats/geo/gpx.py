"""GPX: waypoints in; waypoints and the route out."""

import re
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from solver.base.notices import Notify, warning
from solver.formats.files import whole_content
from solver.formats.geo.points import Point, elements, project_of, stops_of
from solver.reporting.wording import warning_lines
from solver.runs.project import Project

_NAMESPACE = "http://www.topografix.com/GPX/1/1"
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read(path: Path, notify: Notify, skip_bad_rows: bool = False) -> Project:
    """Read the waypoints, or else the points of a route."""
    content = whole_content(path)
    marked = [*map(_point, elements(content, "wpt"))]
    places = {(point.latitude, point.longitude) for point in marked}
    route = [*map(_point, elements(content, "rtept"))]
    if len(route) > 1 and route[0] == route[-1]:
        route.pop()  # the way home
    others = [point for point in route if (point.latitude, point.longitude) not in places]
    if others and len(marked) > 1:
        notify(warning("route-points-unused", count=len(others)))
    elif others:
        notify(warning("route-points-used"))
        marked += others
    return project_of(marked, path, "waypoint", notify, skip_bad_rows)


def _point(element: Element) -> Point:
    details = {child.tag: child.text for child in element if child.text and child.text.strip()}
    return Point(details.pop("name", ""), element.get("lat"), element.get("lon"), details)


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, (order, places, routes) = project.problem, stops_of(project)
    root = Element("gpx", xmlns=_NAMESPACE, version="1.1", creator="QTSP")
    remarks = [f"Left out: {each.text}" for each in problem.left_out]
    journeys = [journey for journey in map(problem.journey, routes) if journey]
    if journeys:
        remarks += [f"Streets: {problem.space.credit}", *warning_lines(problem)]
    if remarks:
        text = _NOT_IN_XML.sub("", "\n".join(remarks))
        SubElement(SubElement(root, "metadata"), "desc").text = text

    def add(parent: Element, tag: str, city: int) -> None:
        point = _element(parent, tag, *places[city])
        SubElement(point, "name").text = _NOT_IN_XML.sub("", problem.name_of(city))

    for city in order:
        add(root, "wpt", city)
    for cities in map(problem.stops, routes):
        route = SubElement(root, "rte")
        SubElement(route, "name").text = _NOT_IN_XML.sub("", problem.name or "Route")
        for city in cities.tolist():
            add(route, "rtept", city)
    for journey in journeys:
        track = SubElement(root, "trk")
        SubElement(track, "name").text = _NOT_IN_XML.sub("", problem.name or "Route")
        segment = SubElement(track, "trkseg")
        for latitude, longitude in journey.track.tolist():
            _element(segment, "trkpt", latitude, longitude)
    indent(root)
    ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)


def _element(parent: Element, tag: str, latitude: float, longitude: float) -> Element:
    return SubElement(
        parent,
        tag,
        lat=np.format_float_positional(latitude, trim="0"),
        lon=np.format_float_positional(-180.0 if longitude == 180 else longitude, trim="0"),
    )
