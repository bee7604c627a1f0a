"""KML: placemarks in, also packed as KMZ; placemarks and a line for each route out."""

import html
import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from solver.base.errors import InputError
from solver.base.limits import MAX_SHEET_BYTES, check_city_count, check_unpacked_size
from solver.base.notices import Notify, doubt, note, warning
from solver.formats.cells.values import angle
from solver.formats.files import whole_content
from solver.formats.geo.marks import LABEL, add_text, marks_of, track_of, without_label
from solver.formats.geo.points import Point, elements, project_of, stops_of, tell_of_shapes
from solver.formats.table.itinerary import itinerary_of
from solver.reporting.notice_texts import fact_text
from solver.runs.project import Project

_NAMESPACE = "http://www.opengis.net/kml/2.2"
_ROUND_STYLE = "qtsp-round"
_DECIMAL_COMMAS = (
    "has more than three numbers for its position, as decimal commas would make.",
    "Write it with decimal points, like 8.54,47.37.",
)
_ONLY_ADDRESS = (
    "has an address but no coordinates, and QTSP does not look up the addresses of placemarks.",
    "Open the file in Google Earth and save it again.",
)


def read(path: Path, notify: Notify, skip_bad_rows: bool = False) -> Project:
    """Read the point placemarks, in a KMZ those of all its lists."""
    content = whole_content(path)
    lists = _unpacked(content) if content.startswith(b"PK") else {"": content}
    return project_of(_points(lists, notify), path, "point", notify, skip_bad_rows)


def _unpacked(content: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [each for each in archive.infolist() if _is_list(each.filename)]
            check_unpacked_size(sum(each.file_size for each in members), MAX_SHEET_BYTES)
            lists = {each.filename: archive.read(each) for each in members}
    except InputError:
        raise
    except Exception:  # a wrong byte can surface as almost any error of zipfile
        lists = {}
    if not lists:
        raise InputError("This KMZ file is damaged, or has no KML in it. Export it again.")
    return lists


def _is_list(name: str) -> bool:
    """Tell whether a member is KML, and not the companion file that macOS adds to one."""
    return name.lower().endswith(".kml") and not _base_name(name).startswith("._")


def _base_name(name: str) -> str:
    return unquote(name.strip()).replace("\\", "/").rpartition("/")[2].lower()


def _points(lists: dict[str, bytes], notify: Notify) -> Iterator[Point]:
    shapes, links = 0, []
    found: dict[str, list[Point]] = {name: [] for name in lists}
    for name, content in lists.items():
        for mark in elements(content, "Placemark", "NetworkLink"):
            if mark.tag == "NetworkLink":
                links.append(mark.findtext(".//href", "").strip())
                continue
            points = list(_points_of(mark))
            shapes += not points and mark.findtext("styleUrl") != f"#{_ROUND_STYLE}"
            found[name] += points
            check_city_count(len(found[name]))
    yield from _merged(found, set(map(_base_name, links)), notify)
    tell_of_shapes(shapes, notify)
    present = set(map(_base_name, lists))
    if outside := [link for link in links if "://" in link or _base_name(link) not in present]:
        unfetched = warning("outside-links", links=outside)
        if not any(found.values()):
            raise InputError(fact_text(unfetched))
        notify(unfetched)


def _merged(lists: dict[str, list[Point]], linked: set[str], notify: Notify) -> Iterator[Point]:
    """Yield each list's points. One that another list has given counts once, as in a copy."""
    main = next((name for name in lists if name.lower() == "doc.kml"), next(iter(lists)))
    seen: set[tuple[object, ...]] = set()
    sources = repeats = 0
    for name in sorted(lists, key=lambda name: name != main):
        fresh = [point for point in lists[name] if _identity(point) not in seen]
        if 0 < len(fresh) < len(lists[name]) and _base_name(name) not in linked:
            notify(doubt("older-list", name=name, count=len(fresh)))
        sources, repeats = sources + bool(fresh), repeats + len(lists[name]) - len(fresh)
        seen.update(map(_identity, fresh))
        yield from fresh
    if sources > 1:
        notify(note("several-lists", count=sources))
    if repeats:
        notify(note("repeated-placemarks", count=repeats))


def _identity(point: Point) -> tuple[object, ...]:
    return point.name, *(angle(str(each))[0] for each in (point.latitude, point.longitude))


def _points_of(mark: Element) -> Iterator[Point]:
    name = mark.findtext("name", "").strip()
    details = {"description": text} if (text := mark.findtext("description")) else {}
    for entry in (*mark.iter("Data"), *mark.iter("SimpleData")):
        details[entry.get("name", "")] = entry.findtext("value") or (entry.text or "").strip()
    name, points = without_label(name, details), list(mark.iter("Point"))
    if LABEL in details and "description" in details:
        details["description"] = html.unescape(details["description"].replace("<br>", "\n"))
    if not points and (address := mark.findtext("address")) is not None:
        yield Point(name or address, None, None, details | {"address": address}, _ONLY_ADDRESS)
    for point in points:
        words = point.findtext("coordinates", "").replace(",", ", ").split()
        tuples = " ".join(words).replace(" ,", ",").replace(", ", ",").rstrip(",").split()
        # Some programs write a point as a line of no length.
        is_repeated = len(set(tuples)) == 1
        numbers = ",".join(tuples[:1] if is_repeated else tuples).split(",")
        longitude, latitude, *_ = *numbers, None, None
        yield Point(name, latitude, longitude, details, _DECIMAL_COMMAS if numbers[3:] else None)


def write(file: IO[bytes], project: Project, notify: Notify) -> None:
    problem, places = project.problem, stops_of(project)[1]
    plan = None if project.shown is None else itinerary_of(project)
    root = Element("kml", xmlns=_NAMESPACE)
    document = SubElement(root, "Document")
    remarks = [
        plan.footnote if plan else "",
        *(f"Left out: {row.text}" for row in problem.left_out),
    ]
    _describe(document, problem.name or "Route", "\n".join(filter(None, remarks)))
    style = SubElement(SubElement(document, "Style", id=_ROUND_STYLE), "LineStyle")
    add_text(style, "color", "ffc9661f")  # KML gives the opacity, blue, green and red
    add_text(style, "width", "4")
    for mark in marks_of(project, plan):
        _describe(element := SubElement(document, "Placemark"), mark.name, mark.description)
        fields = SubElement(element, "ExtendedData")
        for title, text in mark.fields.items():
            add_text(SubElement(fields, "Data", name=title), "value", text)
        add_text(SubElement(element, "Point"), "coordinates", _coordinates([places[mark.stop]]))
    for each in plan.rounds if plan else ():
        _describe(element := SubElement(document, "Placemark"), each.title or "Route", each.summary)
        add_text(element, "styleUrl", f"#{_ROUND_STYLE}")
        add_text(line := SubElement(element, "LineString"), "tessellate", "1")
        add_text(line, "coordinates", _coordinates(track_of(problem, each, places)))
    indent(root)
    ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)


def _describe(element: Element, name: str, description: str) -> None:
    add_text(element, "name", name)
    # Viewers take a description for HTML.
    add_text(element, "description", html.escape(description, quote=False).replace("\n", "<br>"))


def _coordinates(places: list[list[float]]) -> str:
    texts = ([np.format_float_positional(each, trim="-") for each in place] for place in places)
    return " ".join(f"{longitude},{latitude}" for latitude, longitude in texts)
