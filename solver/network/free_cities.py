"""Keeps track of the cities that a route has not visited, and shows them as seen from one city.

A view is flat, and gives each city as a complex number: its offset from the city where the route
stands. On the globe the view lies in the plane that touches the globe there.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Complexes, Flags, Floats, Floats2D, Ints
from solver.compiled.kernel import helper, inline
from solver.compiled.ranking import rank
from solver.tours.kd_tree import KdTree, build_tree, square_to_box

VIEW_SIZE = 48
TINY = 1e-12
"""The cities are scaled to a width of about 1, so a length below this is as good as none."""


class FreeCities(NamedTuple):
    tree: KdTree
    normals: Floats2D
    """At each city, this direction is up."""
    slots: Ints
    """Each city has this place in the tree's list of cities."""
    is_free: Flags
    counts: Ints
    """Each node of the tree holds this many free cities. The root, at 1, holds them all."""
    sums: Floats
    """These are the sums of x, y, z and x² + y² + z² over the free cities."""


class View(NamedTuple):
    cities: Ints
    """These are the nearest free cities, nearest first, padded with NO_CITY."""
    distances: Floats
    offsets: Complexes
    axes: Floats2D
    """The two rows are the directions in space of the view's real and imaginary axis."""


def free_cities_of(points: Floats2D, on_globe: bool) -> Generator[None, None, FreeCities]:
    """Prepare for points in three columns, which on the globe are unit vectors."""
    normals = points.copy() if on_globe else np.tile([0.0, 0.0, 1.0], (len(points), 1))
    centred = points - points.mean(axis=0)
    tree = yield from build_tree(centred / (np.abs(centred).max() or 1.0))
    slots = np.argsort(tree.cities).astype(np.int32)
    is_free, counts = np.empty(len(points), np.bool_), np.empty(len(tree.spans), np.int32)
    return FreeCities(tree, normals, slots, is_free, counts, np.empty(4))


def empty_view() -> View:
    cities, offsets = np.empty(VIEW_SIZE, np.int32), np.empty(VIEW_SIZE, np.complex128)
    return View(cities, np.empty(VIEW_SIZE), offsets, np.empty((2, 3)))


@helper
def free_all(free: FreeCities) -> None:
    for node in range(len(free.counts)):
        free.counts[node] = free.tree.spans[node, 1] - free.tree.spans[node, 0]
    for place in range(4):
        free.sums[place] = 0.0
    for city in range(len(free.is_free)):
        free.is_free[city] = True
        _add_to_sums(free, city, 1.0)


@helper
def take(free: FreeCities, city: int) -> None:
    free.is_free[city] = False
    _add_to_sums(free, city, -1.0)
    node = 1
    free.counts[node] -= 1
    while 2 * node < len(free.counts):
        node = 2 * node + (free.slots[city] >= free.tree.spans[2 * node, 1])
        free.counts[node] -= 1


@inline
def _add_to_sums(free: FreeCities, city: int, sign: float) -> None:
    for axis in range(3):
        free.sums[axis] += sign * free.tree.points[city, axis]
        free.sums[3] += sign * free.tree.points[city, axis] ** 2


@helper
def look_around(free: FreeCities, here: int, view: View) -> int:
    """Fill the view from a city, and return how many free cities it holds."""
    _find_nearest_free(free, here, view.cities, view.distances)
    _set_axes(free.normals[here], view.axes)
    count = min(free.counts[1], VIEW_SIZE)
    for place in range(count):
        view.distances[place] = math.sqrt(view.distances[place])
        view.offsets[place] = offset_of(free, view, here, view.cities[place])
    return count


@inline
def _find_nearest_free(free: FreeCities, here: int, found: Ints, squares: Floats) -> None:
    tree, point = free.tree, free.tree.points[here]
    for place in range(len(found)):
        found[place], squares[place] = NO_CITY, np.inf
    tree.stack[0] = 1
    depth = 1
    while depth:
        depth -= 1
        node = tree.stack[depth]
        if free.counts[node] == 0 or square_to_box(tree, node, point) >= squares[-1]:
            continue
        if 2 * node < len(tree.spans):
            to_left = square_to_box(tree, 2 * node, point)
            nearer = 2 * node + (square_to_box(tree, 2 * node + 1, point) < to_left)
            tree.stack[depth], tree.stack[depth + 1] = nearer ^ 1, nearer
            depth += 2
            continue
        for city in tree.cities[tree.spans[node, 0] : tree.spans[node, 1]]:
            if free.is_free[city]:
                dx, dy = tree.points[city, 0] - point[0], tree.points[city, 1] - point[1]
                dz = tree.points[city, 2] - point[2]
                rank(found, squares, city, dx * dx + dy * dy + dz * dz)


@inline
def _set_axes(normal: Floats, axes: Floats2D) -> None:
    """Choose two directions at right angles to each other and to the normal."""
    x, y, z = normal[0], normal[1], normal[2]
    ring = math.sqrt(x * x + z * z)
    east_x, east_z = (z / ring, -x / ring) if ring > 0 else (1.0, 0.0)
    axes[0, 0], axes[0, 1], axes[0, 2] = east_x, 0.0, east_z
    axes[1, 0], axes[1, 1], axes[1, 2] = y * east_z, ring, -y * east_x


@inline
def _flattened(view: View, dx: float, dy: float, dz: float) -> complex:
    """Turn an offset in space into the view's plane. It keeps its length."""
    real = dx * view.axes[0, 0] + dz * view.axes[0, 2]
    imaginary = dx * view.axes[1, 0] + dy * view.axes[1, 1] + dz * view.axes[1, 2]
    stretch = math.sqrt((dx * dx + dy * dy + dz * dz) / (real**2 + imaginary**2 + TINY**2))
    return complex(real * stretch, imaginary * stretch)


@inline
def offset_of(free: FreeCities, view: View, here: int, city: int) -> complex:
    origin, point = free.tree.points[here], free.tree.points[city]
    return _flattened(view, point[0] - origin[0], point[1] - origin[1], point[2] - origin[2])


@inline
def middle_and_radius(free: FreeCities, view: View, here: int) -> tuple[complex, float]:
    """Return the middle of all free cities, and their root mean square distance from it."""
    count, origin = free.counts[1], free.tree.points[here]
    x, y, z = free.sums[0] / count, free.sums[1] / count, free.sums[2] / count
    variance = max(free.sums[3] / count - x * x - y * y - z * z, 0.0)
    return _flattened(view, x - origin[0], y - origin[1], z - origin[2]), math.sqrt(variance)
