"""Finds nearest neighbours among points, overall or within one quadrant."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats, Floats2D, Ints, Ints2D
from solver.compiled.kernel import helper, inline
from solver.compiled.ranking import rank

ANY_QUADRANT = -1
_LEAF_SIZE = 24
_NODES_AT_A_TIME = 256


class KdTree(NamedTuple):
    """The tree is balanced, with the root at 1 and the children of node i at 2i and 2i+1."""

    points: Floats2D
    cities: Ints
    spans: Ints2D
    """Each node has the range of `cities` from its first number up to its second."""
    lows: Floats2D
    highs: Floats2D
    stack: Ints


def build_tree(points: Floats2D) -> Generator[None, None, KdTree]:
    first_leaf = 1 << (len(points) // _LEAF_SIZE).bit_length()
    cities = np.arange(len(points), dtype=np.int32)
    spans = np.zeros((2 * first_leaf, 2), dtype=np.int32)
    lows, highs = np.zeros((2, 2 * first_leaf, 3))
    axes = np.ascontiguousarray(points.T)
    spans[1] = 0, len(points)
    for node in range(1, 2 * first_leaf):
        start, end = spans[node].tolist()
        if node % _NODES_AT_A_TIME == 0 or end - start > _NODES_AT_A_TIME * _LEAF_SIZE:
            yield
        inside = axes.take(cities[start:end], axis=1)
        lows[node], highs[node] = inside.min(axis=1), inside.max(axis=1)
        if node < first_leaf:
            widest = (highs[node] - lows[node]).argmax()
            # A stable sort splits ties alike on every processor.
            cities[start:end] = cities[start:end][inside[widest].argsort(kind="stable")]
            middle = (start + end) // 2
            spans[2 * node], spans[2 * node + 1] = (start, middle), (middle, end)
    return KdTree(points, cities, spans, lows, highs, np.empty(64, dtype=np.int32))


@inline
def _reaches(quadrant: int, left: float, right: float, bottom: float, top: float) -> bool:
    """Tell whether a box, given relative to a point, meets one of its half-open quadrants."""
    if quadrant == 0:
        return right > 0 and top >= 0
    if quadrant == 1:
        return left <= 0 and top > 0
    if quadrant == 2:
        return left < 0 and bottom <= 0
    if quadrant == 3:
        return right >= 0 and bottom < 0
    return True


@inline
def square_to_box(tree: KdTree, node: int, point: Floats) -> float:
    square = 0.0
    for axis in range(3):
        gap = max(tree.lows[node, axis] - point[axis], point[axis] - tree.highs[node, axis], 0.0)
        square += gap * gap
    return square


@helper
def find_nearest(tree: KdTree, slot: int, quadrant: int, found: Ints, squares: Floats) -> None:
    """Fill `found` with the cities nearest to `tree.cities[slot]`, padded with NO_CITY."""
    city = tree.cities[slot]
    point = tree.points[city]
    for place in range(len(found)):
        found[place], squares[place] = NO_CITY, np.inf
    tree.stack[0] = 1
    depth = 1
    while depth:
        depth -= 1
        node = tree.stack[depth]
        low, high = tree.lows[node], tree.highs[node]
        if square_to_box(tree, node, point) >= squares[-1] or not _reaches(
            quadrant, low[0] - point[0], high[0] - point[0], low[1] - point[1], high[1] - point[1]
        ):
            continue
        if 2 * node < len(tree.spans):
            depth = push_children(tree, node, slot, depth)
            continue
        for other in tree.cities[tree.spans[node, 0] : tree.spans[node, 1]]:
            dx, dy = tree.points[other, 0] - point[0], tree.points[other, 1] - point[1]
            dz = tree.points[other, 2] - point[2]
            if other != city and _reaches(quadrant, dx, dx, dy, dy):
                rank(found, squares, other, dx * dx + dy * dy + dz * dz)


@inline
def push_children(tree: KdTree, node: int, slot: int, depth: int) -> int:
    """Stack a node's children, the slot's side on top to keep ties local. Return the depth."""
    near = 2 * node + (slot >= tree.spans[2 * node, 1])
    tree.stack[depth], tree.stack[depth + 1] = near ^ 1, near
    return depth + 2
