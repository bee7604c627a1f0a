"""KML placemarks, also packed as KMZ."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from solver.base.errors import InputError, listed, quoted
from solver.base.limits import MAX_SHEET_BYTES, check_unpacked_size
from solver.formats.files import Notify, whole_content
from solver.formats.geo.points import Point, elements, project_of, tell_of_shapes
from solver.formats.table.choices import Remark
from solver.runs.project import Project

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
    if len(lists) > 1:
        notify(Remark.of(f"The stops come from {len(lists):,} lists within the file."))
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
    """macOS adds a second file under a name that starts with a dot."""
    return name.lower().endswith(".kml") and not _base_name(name).startswith("._")


def _base_name(name: str) -> str:
    return unquote(name.strip()).replace("\\", "/").rpartition("/")[2].lower()


def _points(lists: dict[str, bytes], notify: Notify) -> Iterator[Point]:
    shapes, count, links = 0, 0, []
    for content in lists.values():
        for mark in elements(content, "Placemark", "NetworkLink"):
            if mark.tag == "NetworkLink":
                links.append(mark.findtext(".//href", "").strip())
                continue
            points = list(_points_of(mark))
            shapes, count = shapes + (not points), count + len(points)
            yield from points
    tell_of_shapes(shapes, notify)
    present = set(map(_base_name, lists))
    if outside := [link for link in links if "://" in link or _base_name(link) not in present]:
        message = (
            f"The file links to {listed([quoted(link) for link in outside], 3)}, which QTSP does "
            "not fetch. For the stops in there, export the places themselves."
        )
        if not count:
            raise InputError(message)
        notify(message)


def _points_of(mark: Element) -> Iterator[Point]:
    name = mark.findtext("name", "")
    details = {"description": text} if (text := mark.findtext("description")) else {}
    for entry in (*mark.iter("Data"), *mark.iter("SimpleData")):
        details[entry.get("name", "")] = entry.findtext("value") or (entry.text or "").strip()
    points = list(mark.iter("Point"))
    if not points and (address := mark.findtext("address")) is not None:
        yield Point(name or address, None, None, details | {"address": address}, _ONLY_ADDRESS)
    for point in points:
        numbers = re.split(
            r"\s*,\s*|\s+", point.findtext("coordinates", "").strip(" \t\r\n").rstrip(",")
        )
        longitude, latitude, *_ = *numbers, None, None
        yield Point(name, latitude, longitude, details, _DECIMAL_COMMAS if numbers[3:] else None)
