"""Reads and searches the server's list of regions, which has the form of Geofabrik's index."""

import html
import json
import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, NamedTuple

_SMALL_WORDS = ("and", "of", "the")


class Region(NamedTuple):
    id: str
    name: str
    parent: str
    """This is the id of the region that it is a part of, if there is one."""
    url: str


def title_of(id_: str) -> str:
    """Return an id such as "new-york" as a name."""
    words = re.split(r"[-_/\s]+", id_)
    return " ".join(
        word if word in _SMALL_WORDS else word.upper() if word == "us" else word.capitalize()
        for word in words
    )


def read_regions(content: bytes) -> list[Region]:
    """Return the regions that have a map, by name. Raises `ValueError` if there are none."""
    try:
        entries = [feature.get("properties") for feature in json.loads(content)["features"]]
    except (TypeError, KeyError, AttributeError, RecursionError) as error:
        raise ValueError("no list of features") from error
    regions = {region.id: region for region in map(_region, entries) if region}
    if not regions:
        raise ValueError("no regions")
    placed = (each._replace(parent=_parent(each, regions)) for each in regions.values())
    return sorted(placed, key=lambda region: _plain(region.name))


def _region(entry: Any) -> Region | None:
    try:
        texts = (
            entry["id"],
            entry.get("name") or "",
            entry.get("parent") or "",
            entry["urls"]["pbf"],
        )
    except (TypeError, KeyError):
        return None
    if not all(isinstance(text, str) for text in texts) or not (region := Region(*texts)).id:
        return None
    name = " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", region.name[:200])).split())
    if name in ("", region.id):  # as for American states
        name = title_of(region.id.rpartition("/")[2])
    return region._replace(name=name)


def _parent(region: Region, regions: dict[str, Region]) -> str:
    """An id such as "us/new-york" tells the country, though the list may give the continent."""
    for parent in (region.id.rpartition("/")[0], region.parent):
        if parent in regions and parent != region.id:
            return parent
    return ""


def parts_of(id_: str, regions: Iterable[Region]) -> list[Region]:
    """Return the parts of a region, or for no id the regions that are no part of any."""
    return [region for region in regions if region.parent == id_]


def regions_named(typed: str, regions: list[Region]) -> list[Region]:
    """Return the regions whose names have the typed words, or else those with a similar name.

    Of "Vaduz, Liechtenstein", the first part that names a region counts.
    """
    names = {region: (_plain(region.name), _plain(region.id)) for region in regions}
    parts = [plain for part in typed[:200].split(",") if (plain := _plain(part))]
    for wanted in parts:
        found = [
            region
            for region, both in names.items()
            if all(f" {word}" in " ".join(("", *both)) for word in wanted.split())
        ]
        if found:
            return sorted(found, key=lambda region: wanted not in names[region])
    spellings = {name for both in names.values() for name in both}
    similar = {name for part in parts for name in get_close_matches(part, spellings, 5, 0.8)}
    return [region for region, both in names.items() if not similar.isdisjoint(both)]


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"\w+", "".join(c for c in letters if not unicodedata.combining(c))))
