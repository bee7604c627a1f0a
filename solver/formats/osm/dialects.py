"""Rewrites what editors and the Overpass API put into XML, so that osmium can read it."""

import re
from contextlib import suppress

from solver.spaces.roads.area import Area

# Editors give what is not uploaded yet a negative id, which osmium keeps no place for.
_NEGATIVE_ID = re.compile(r"""\b(id|ref)=(["'])-(\d{1,11})""")
_DELETED = re.compile(r"""action=["']delete["']""")
_VISIBLE = re.compile(r"""\svisible=["']true["']""")
_ATTRIBUTE = re.compile(r"""\s(\w+)\s*=\s*["']([^"'<>]*)["']""")
_BOUNDS = re.compile(r"(<(?:way|relation)\s[^<>]*(?<!/)>\s*)?<bounds(\s[^<>]*)>")
_CENTRE = re.compile(r"<center\s[^<>]*/>")
_PLACED_NODE = re.compile(r"<nd(?=\s)(?=[^<>]*\slat\s*=)([^<>]*)>")
_PLACED_MEMBER = re.compile(r"<member(\s[^<>]*)(?<!/)>((?:\s*<nd\b[^<>]*>)+)\s*</member>")
_FAILURE = re.compile(r"<remark>[^<]*(?:error|timed out|out of memory)", re.IGNORECASE)
_FIRST_MADE_ID = 1 << 40  # above all real ones


def plain_xml(objects: str) -> str:
    """Return a whole file with these objects."""
    if "='-" in objects or '="-' in objects:
        objects = _NEGATIVE_ID.sub(lambda id_: f"{id_[1]}={id_[2]}9{id_[3]:0>11}", objects)
    if "action=" in objects:
        objects = _DELETED.sub('visible="false"', _VISIBLE.sub("", objects))
    if "<center" in objects:
        objects = _CENTRE.sub("", objects)
    if _PLACED_NODE.search(objects):
        objects = _with_own_nodes(objects)
    return f'<osm version="0.6">{objects}</osm>'


def _with_own_nodes(objects: str) -> str:
    """Turn the positions within ways into nodes, and those within relations into ways."""
    made: list[str] = []

    def reference(match: re.Match[str]) -> str:
        values = dict(_ATTRIBUTE.findall(match[1]))
        latitude, longitude = values.get("lat", ""), values.get("lon", "")
        id_ = values.get("ref") or _id_at(latitude, longitude)
        made.append(f'<node id="{id_}" lat="{latitude}" lon="{longitude}"/>')
        return f'<nd ref="{id_}"{"/" if match[1].endswith("/") else ""}>'

    def member(match: re.Match[str]) -> str:
        made.append(f'<way id="{dict(_ATTRIBUTE.findall(match[1])).get("ref")}">{match[2]}</way>')
        return f"<member{match[1]}/>"

    objects = _PLACED_MEMBER.sub(member, _PLACED_NODE.sub(reference, objects))
    return objects + "".join(made)


def _id_at(latitude: str, longitude: str) -> int:
    """Return an id for a point that has none. Ways then meet where their positions are equal."""
    try:
        north, east = round((float(latitude) + 90) * 1e7), round((float(longitude) + 180) * 1e7)
    except (ValueError, OverflowError):
        return 0  # osmium refuses the position
    return _FIRST_MADE_ID + north * 3_600_000_001 + east


def stated_areas(objects: str) -> list[Area]:
    """Return the areas that the file says it covers. The box of a single way is none."""
    areas = []
    for owner, attributes in _BOUNDS.findall(objects) if "<bounds" in objects else ():
        values = dict(_ATTRIBUTE.findall(attributes))
        with suppress(KeyError, ValueError):
            area = Area(*(float(values[key]) for key in ("minlat", "minlon", "maxlat", "maxlon")))
            is_valid = (
                -90 <= area.south <= area.north <= 90 and -180 <= area.west <= area.east <= 180
            )
            if is_valid and not owner:
                areas.append(area)
    return areas


def reports_failure(objects: str) -> bool:
    """Tell whether the server says that it gave up before it had sent everything."""
    return bool(_FAILURE.search(objects))
