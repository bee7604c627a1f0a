"""Tells what a column holds that has both coordinates in each cell."""

import numpy as np

from solver.base.arrays import Floats2D
from solver.formats.cells import titles
from solver.formats.cells.rows import Row, share
from solver.formats.cells.values import angle, coordinate_count, halves, is_angle
from solver.formats.table.reading import Roles
from solver.problem.source_table import Role

_LARGEST = {Role.LAT_LON: (90, 180), Role.LON_LAT: (180, 90)}


def titled_pair_columns(header: list[str], sample: list[Row]) -> list[Roles]:
    """Return the role of each column whose title says that it holds pairs."""
    ways: list[Roles] = []
    for place, title in enumerate(header):
        if not sample or coordinate_count(sample[0].at(place)) != 2:
            continue
        joined = "".join(titles.words(title))
        for role in (Role.LON_LAT, Role.X_Y, Role.LAT_LON):
            if any(name in joined for name in titles.PAIRS[role]):
                is_vague = role == Role.LAT_LON and titles.key(title) in titles.ANY_POSITION
                is_plane = is_vague and not _could_be_angles([row.at(place) for row in sample])
                ways.append({Role.X_Y if is_plane else role: place})
                break
    return ways


def lone_pairs(cells: list[str]) -> Role | None:
    """Return what the only column of pairs holds, whatever its title, or None if that is open."""
    sizes, has_decimals = _sizes(cells), _share_with_decimals(cells) > 0.5
    if has_decimals and _could_be_angles(cells):
        for role, largest in _LARGEST.items():
            if (sizes <= largest).all():
                return role
        # A few pairs off the globe are mistakes, and no reason to take all for a plane.
        if max((sizes <= largest).all(axis=1).mean() for largest in _LARGEST.values()) > 0.5:
            return None
    return Role.X_Y if has_decimals or all(cell.strip()[0] in "([" for cell in cells) else None


def _pairs(cells: list[str]) -> list[tuple[str, str]]:
    return [pair for cell in cells if (pair := halves(cell))]


def _sizes(cells: list[str]) -> Floats2D:
    return np.abs([[angle(half)[0] for half in pair] for pair in _pairs(cells)])


def _share_with_decimals(cells: list[str]) -> float:
    return share(not all(h.lstrip("+-").isdecimal() for h in pair) for pair in _pairs(cells))


def _could_be_angles(cells: list[str]) -> bool:
    """Tell whether pairs are marked as angles, or have decimals and leave the unit square."""
    is_marked = any(is_angle(half) for pair in _pairs(cells) for half in pair)
    return is_marked or bool(_share_with_decimals(cells) and _sizes(cells).max() > 1)
