"""GPX: waypoints in; waypoints and the route out."""

from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from solver.base.notices import Notify, warning
from solver.formats.files import whole_content
from solver.formats.geo.marks import add_text, marks_of, track_of, without_label
from solver.formats.geo.points import Point, elements, project_of, stops_of
from solver.formats.table.itinerary import Round, itinerary_of
from solver.problem import Problem
from solver.reporting.wording import warning_lines
from solver.runs.project import Project

_NAMESPACE = "http://www.topografix.com/GPX/1/1"
_OWN_NAMESPACE = "urn:qtsp:stop"


def read(path: Path, notify: Notify, skip_bad_rows: bool = False) -> Project:
    """Read the waypoints, or else the points of a route."""
    content = whole_content(path)
    marked = [*map(_point, elements(content, "wpt"))]
    places = {(point.latitude, point.longitude) for point in marked}
    route = [*map(_point, elements(content, "rtept"))]
    if len(route) > 1 and route[0][:3] == route[-1][:3]:
        route.pop()  # the way home
    others = [point for point in route if (point.latitude, point.longitude) not in places]
    if others and len(marked) > 1:
        notify(warning("route-points-unused", count=len(others)))
    elif others:
        notify(warning("route-points-used"))
        marked += others
    return project_of(marked, path, "waypoint", notify, skip_bad_rows)


def _point(element: Element) -> Point:
    children = *element, *element.iterfind("extensions/stop/*")
    details = {child.tag: child.text for child in children if child.text and child.text.strip()}
    name = without_label(details.pop("name", ""), details)
    return Point(name, element.get("lat"), element.get("lon"), details)


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, places, lines = project.problem, stops_of(project)[1], project.export_options.gpx_lines
    plan = None if project.shown is None else itinerary_of(project)
    rounds = plan.rounds if plan else ()
    root = Element("gpx", xmlns=_NAMESPACE, version="1.1", creator="QTSP")
    remarks = [f"Left out: {each.text}" for each in problem.left_out]
    if rounds and problem.space.travel:
        remarks += [f"Streets: {problem.space.credit}", *warning_lines(problem)]
    if remarks:
        add_text(SubElement(root, "metadata"), "desc", "\n".join(remarks))
    for mark in marks_of(project, plan):
        point = _element(root, "wpt", *places[mark.stop])
        add_text(point, "name", mark.name)
        add_text(point, "desc", mark.description)
        if mark.fields:
            own = SubElement(SubElement(point, "extensions"), "stop", xmlns=_OWN_NAMESPACE)
            for title, text in mark.fields.items():
                add_text(own, title, text)
    for each in rounds if lines != "track" else ():
        route = _line(root, "rte", problem, each)
        for entry in each.entries:
            point = _element(route, "rtept", *places[entry.stop])
            add_text(point, "name", entry.details.name)
            add_text(point, "desc", entry.time)
    for each in rounds if lines == "track" or (lines == "both" and problem.space.travel) else ():
        segment = SubElement(_line(root, "trk", problem, each), "trkseg")
        for latitude, longitude in track_of(problem, each, places):
            _element(segment, "trkpt", latitude, longitude)
    indent(root)
    ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)


def _line(root: Element, tag: str, problem: Problem, own: Round) -> Element:
    line = SubElement(root, tag)
    add_text(line, "name", own.title or problem.name or "Route")
    add_text(line, "desc", own.summary if problem.has_day else "")
    return line


def _element(parent: Element, tag: str, latitude: float, longitude: float) -> Element:
    return SubElement(
        parent,
        tag,
        lat=np.format_float_positional(latitude, trim="0"),
        lon=np.format_float_positional(-180.0 if longitude == 180 else longitude, trim="0"),
    )
