"""Doubts about coordinates that can be read as they stand, but may mean something else."""

import re
from collections.abc import Iterator

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.notices import Notice, Remedy, doubt, propose
from solver.formats.cells import titles
from solver.formats.cells.rows import share
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.table.reading import Reading, as_chosen
from solver.problem.source_table import Role

_STREET = re.compile(r"\d+\w? [^\W\d]{2,} \w|[^\W\d]{5,}\.? \d")
_MARKED = re.compile(r"[°NSEW]")
_POSTCODE = re.compile(r"\d{4,5}")
_DECIMALS = re.compile(r"[.,]\d")
# Stops that fill a square of this side from 0, 0 would be mostly at sea.
_SMALL_SQUARE = 10


def doubts_about(reading: Reading, data: Floats2D) -> Iterator[Notice]:
    """Yield a doubt for each other thing that the coordinates could be."""
    roles, sample = reading.roles, reading.body[:SAMPLE_ROWS]
    title = {role: reading.header.at(p) for role, p in roles.items()}
    cells = {role: [row.at(p).strip() for row in sample] for role, p in roles.items()}
    is_list = Role.LAT_LON in roles and cells[Role.LAT_LON][0].startswith("[")
    if is_list and "lat" not in titles.key(title[Role.LAT_LON]):
        yield doubt("bracketed-pairs", _if_so(Role.LON_LAT, roles[Role.LAT_LON]))
    is_width = titles.key(title.get(Role.LATITUDE, "")) in titles.ALSO_SIZES
    if is_width and np.array_equal(data, data.round()):
        yield doubt("latitude-or-size", title=title[Role.LATITUDE])
    is_pair = Role.X_Y in roles and titles.key(title[Role.X_Y]) != "xy"
    if is_pair and (np.abs(data) <= (90, 180)).all():
        yield doubt("pairs-in-plane", _if_so(Role.LAT_LON, roles[Role.X_Y]))
    if Role.LAT_LON in roles and len(data) > 2 and np.array_equal(data, data.round()):
        yield doubt("whole-pairs", _if_so(Role.X_Y, roles[Role.LAT_LON]))
    for role in {Role.LAT_LON, Role.LON_LAT} & {*roles}:
        is_coarse = np.array_equal(data, data.round(1)) and not np.array_equal(data, data.round())
        if is_coarse and not _names_globe(title[role]) and not _MARKED.search(cells[role][0]):
            yield doubt("coarse-pairs", _if_so(Role.X_Y, roles[role]))
    if Role.X not in roles:
        return
    has_unit = titles.has_word(title[Role.Y], titles.LENGTH_UNITS)
    is_open_to_doubt = not has_unit and not titles.is_placeholder(title[Role.Y])
    if is_open_to_doubt and _could_be_degrees(data, cells[Role.X] + cells[Role.Y]):
        east, north = (Role.X, Role.Y) if np.abs(data[:, 1]).max() <= 90 else (Role.Y, Role.X)
        degrees = as_chosen({Role.LONGITUDE: roles[east], Role.LATITUDE: roles[north]})
        yield doubt("plane-or-degrees", propose("if-so", columns=degrees))
    has_streets = all(_STREET.search("|".join(row.cells)[:500]) for row in sample)
    has_codes = any(all(map(_POSTCODE.fullmatch, cells[role])) for role in (Role.X, Role.Y))
    if not reading.header.number and has_streets and has_codes:
        yield doubt("plane-or-postcodes", Remedy("give-street-map"))


def _if_so(role: Role, place: int) -> Remedy:
    return propose("if-so", columns={role: place + 1})


def _names_globe(title: str) -> bool:
    joined, names = titles.key(title), (*titles.PAIRS[Role.LAT_LON], *titles.PAIRS[Role.LON_LAT])
    return joined not in titles.ANY_POSITION and any(name in joined for name in names)


def _could_be_degrees(data: Floats2D, cells: list[str]) -> bool:
    """Tell whether decimals fit the globe, and do not fill a small square at the origin."""
    places = data[data.any(axis=1)]  # 0, 0 may stand for "no position"
    sizes = np.abs(data).max(axis=0)
    if not (sizes.min() <= 90 and 1 < sizes.max() <= 180):
        return False
    is_small = (places >= 0).all() and sizes.max() <= _SMALL_SQUARE
    if is_small and (places.min(axis=0) < np.ptp(places, axis=0) / 2).all():
        return False
    nonzero = [cell for cell in cells if cell.strip("0.,")]
    return share(map(_DECIMALS.search, nonzero)) >= 0.5
