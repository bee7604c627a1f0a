"""What the formats have in common: named points in, and the stops in order out."""

import codecs
import io
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from solver.base.arrays import Floats2D, Ints
from solver.base.errors import InputError, quoted
from solver.base.limits import check_cell_count, check_city_count
from solver.base.notices import Notify, Remedy, summary, warning
from solver.formats.cells.bad_rows import left_out_row, tell_of
from solver.formats.cells.rows import CellBudget, Row
from solver.formats.files import LineError
from solver.formats.stray_places import (
    NO_POSITION_CURE,
    NO_POSITION_FAULT,
    stray_places,
    without_position,
)
from solver.formats.table.route import is_planned
from solver.problem import Problem
from solver.problem.source_table import JsonValue, LeftOut, Role, Sheet
from solver.runs.project import Project
from solver.spaces.mercator import wrapped
from solver.spaces.metrics import Metric

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*?encoding=[\"']([\w.-]+)[^>]*>")
_ROOT_TAG = re.compile(rb"<[A-Za-z_][^\s>/]*+(?=([^>]*+))")
_PROLOGUE = re.compile(rb"(?:[^<]++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_PREFIX = re.compile(rb"<([A-Za-z_][\w.-]*+):|\s([A-Za-z_][\w.-]*+):[\w.-]++\s*+=")
_HEADER = ("name", "latitude", "longitude")


class Point(NamedTuple):
    name: str
    latitude: object
    longitude: object
    details: dict[str, str]
    fault: tuple[str, str] | None = None
    """What the format already knows to be wrong with it, and the cure."""


class BadPoint(InputError):
    """A fault that leaving one point out would cure."""


def project_of(
    points: Iterable[Point], path: Path, kind: str, notify: Notify, skip_bad_rows: bool
) -> Project:
    """Return the places as a problem. `kind` is the format's word for a point."""
    found: list[Point] = []
    titles: dict[str, str] = {}
    budget = CellBudget()
    for count, point in enumerate(points, 1):
        check_city_count(count)
        point = point._replace(
            details={k: v for k, v in point.details.items() if not is_planned(k)}
        )
        for title, cell in point.details.items():
            # Among JSON values, one that a point lacks is null.
            titles[title] = JsonValue() if isinstance(cell, JsonValue) else titles.get(title, "")
        check_cell_count(count * len(titles))
        # The points of one feature share its texts, but each gets a row with all of them.
        budget.spend(characters=len(point.name) + sum(map(len, point.details.values())))
        found.append(point)
    if not found:
        raise InputError(
            f"The file is empty: it has no {kind}s. Mark the stops as {kind}s, and save it again."
        )

    def mention(place: int) -> str:
        name = found[place].name
        return f"{kind.capitalize()} {place + 1}" + (f" ({quoted(name)})" if name else "")

    places, faults = _places(found)
    if faults and (not skip_bad_rows or len(faults) == len(found)):
        message = " ".join([mention(min(faults)), *faults[min(faults)]])
        if len(faults) == len(found):
            raise InputError(message)
        raise BadPoint(message, remedy=Remedy("skip-point"))
    good = [place for place in range(len(found)) if place not in faults]
    for stray in stray_places(places[good], on_globe=True):
        notify(warning("stray-place", which=mention(good[stray])))
    left_out = tuple(_left_out(found[p], p + 1, faults[p][0]) for p in sorted(faults))
    tell_of(left_out, notify)
    notify(summary("marked-places", count=len(good), kind=kind))
    found, places = [found[place] for place in good], places[good]
    names = tuple(
        point.name if type(point.name) is JsonValue else point.name.strip() for point in found
    )
    blank = ("",) * len(found)
    others = (tuple(p.details.get(title, none) for p in found) for title, none in titles.items())
    sheet = Sheet(
        (*_HEADER, *titles),
        (Role.NAME, Role.LATITUDE, Role.LONGITUDE, *[Role.OTHER] * len(titles)),
        (names, blank, blank, *others),
        left_out=left_out,
    ).with_coordinates(dict(enumerate(places.tolist())))
    return Project(
        Problem.from_coordinates(places, Metric.SPHERE, name=path.stem, names=names, sheet=sheet)
    )


def _places(points: list[Point]) -> tuple[Floats2D, dict[int, tuple[str, str]]]:
    """Return the places, with NaN for each point that has a fault, and the faults and cures."""
    places = np.full((len(points), 2), np.nan)
    faults = {place: point.fault for place, point in enumerate(points) if point.fault}
    for place, point in enumerate(points):
        try:
            latitude, longitude = float(str(point.latitude)), float(str(point.longitude))
        except ValueError:
            latitude = longitude = np.nan
        if math.isnan(latitude + longitude):
            faults.setdefault(place, ("lacks a latitude or longitude in decimals.", "Add it."))
            continue
        if not (abs(latitude) <= 90 and -180 <= longitude <= 360):
            fault = f"is off the globe, at latitude {latitude:g} and longitude {longitude:g}."
            faults.setdefault(
                place, (fault, "See whether they are swapped, or save the file in WGS 84.")
            )
        if place not in faults:
            places[place] = latitude, longitude
    missing = dict.fromkeys(without_position(places), (NO_POSITION_FAULT, NO_POSITION_CURE))
    return places, faults | missing


def _left_out(point: Point, number: int, fault: str) -> LeftOut:
    own = ["" if each is None else str(each) for each in point[: len(_HEADER)]]
    row = Row(number, [*own, *point.details.values()])
    return left_out_row(row, [*_HEADER, *point.details], f"It {fault}")


def tell_of_shapes(count: int, notify: Notify) -> None:
    if count:
        notify(warning("other-shapes", count=count))


def elements(content: bytes, *tags: str) -> Iterator[Element]:
    """Yield each element with one of the tags, as it ends. Tags lose their namespace."""
    if not (content := content.lstrip()).removeprefix(codecs.BOM_UTF8).strip():
        raise InputError("The file is empty. Choose another file.")
    try:
        if declared := _DECLARED_ENCODING.match(content):  # the parser knows only a few itself
            encoding = declared.group(1).decode().lower().replace("utf-16", "utf-8")
            encoding = "cp932" if codecs.lookup(encoding).name == "shift_jis" else encoding
            content = content[declared.end() :].decode(encoding).encode()
        depth = 0
        for event, element in iterparse(
            io.BytesIO(_with_prefixes_declared(content)), ("start", "end")
        ):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in tags:
                depth += 1 if event == "start" else -1
                if event == "end":
                    yield element
            if event == "end" and not depth:
                element.clear()
    except ParseError as error:
        raise LineError(error.position[0], "The XML is damaged here. Export it again.") from None
    except DefusedXmlException:
        raise InputError(
            "The file defines XML entities, which are not read. Remove them."
        ) from None
    except InputError:
        raise
    except (LookupError, ValueError):
        raise InputError(
            "The text is not in the encoding that it names. Save it as UTF-8."
        ) from None


def _with_prefixes_declared(content: bytes) -> bytes:
    """Declare the prefixes such as xsi: that some programs leave out, or the parser refuses."""
    prologue = _PROLOGUE.match(content)
    if not prologue or not (root := _ROOT_TAG.match(content, prologue.end())):
        return content
    used = {match[1] or match[2] for match in _PREFIX.finditer(content)} - {b"xml", b"xmlns"}
    declared = set(re.findall(rb"xmlns:([\w.-]+)", root[1]))
    added = b"".join(b' xmlns:%s="%s"' % (prefix, prefix) for prefix in sorted(used - declared))
    return content[: root.end()] + added + content[root.end() :]


def stops_of(project: Project) -> tuple[list[int], list[list[float]], tuple[Ints, ...]]:
    """Return the cities in the order of the routes, the place of each city, and the routes."""
    problem = project.problem
    places = np.column_stack([problem.data[:, 0], wrapped(problem.data[:, 1])]).tolist()
    if project.shown is None:
        return list(range(problem.size)), places, ()
    solution = project.route().solution
    # Stops on no route come last.
    order = dict.fromkeys([*solution.cities.tolist(), *range(problem.size)])
    return [*order], places, solution.routes
