"""Finds shortest spanning trees by Borůvka's method: each part takes its cheapest edge in turn.

An edge from a to b costs its distance plus the penalties for leaving a and for entering b.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D, unsigned
from solver.compiled.kernel import helper, inline, kernel
from solver.tours.distance import Distances, distance, measured
from solver.tours.kd_tree import KdTree, push_children

LEAVE, ENTER = 0, 1
_MIXED = -1


class Forest(NamedTuple):
    part: Ints
    """Each city belongs to a part, which is named after one of its cities."""
    offers: Ints2D
    """Each part keeps the cheapest outgoing edge seen so far, whose cost is in `costs`."""
    costs: Floats
    edges: Ints2D
    used: Ints
    """Its one element counts the edges in use."""


class Boxes(NamedTuple):
    """Summarises each node of the k-d tree, so that a search can pass over it."""

    part: Ints
    """This is the part that holds all the node's cities, or `_MIXED`."""
    least_penalty: Floats


def empty_forest(size: int) -> Forest:
    offers, edges = np.empty((2, size, 2), dtype=np.int32)
    return Forest(np.empty(size, np.int32), offers, np.empty(size), edges, np.zeros(1, np.int32))


@kernel
def restart(forest: Forest, fixed: Ints2D) -> None:
    for city in range(len(forest.part)):
        forest.part[city], forest.costs[city] = city, np.inf
    forest.used[0] = 0
    for row in range(len(fixed)):
        _join(forest, fixed[row, 0], fixed[row, 1])
    merge_parts(forest)


@inline
def _root(forest: Forest, city: int) -> int:
    part = forest.part
    while part[unsigned(city)] != city:
        part[unsigned(city)] = part[unsigned(part[unsigned(city)])]
        city = part[unsigned(city)]
    return city


@inline
def _join(forest: Forest, a: int, b: int) -> None:
    first, second = _root(forest, a), _root(forest, b)
    if first != second:
        forest.part[first] = second
        forest.edges[forest.used[0], 0], forest.edges[forest.used[0], 1] = a, b
        forest.used[0] += 1


@kernel
def merge_parts(forest: Forest) -> bool:
    """End a round, and tell whether any part had an edge to take."""
    before = forest.used[0]
    for part in range(len(forest.part)):
        if forest.costs[part] < np.inf:
            _join(forest, forest.offers[part, 0], forest.offers[part, 1])
            forest.costs[part] = np.inf
    for city in range(len(forest.part)):
        forest.part[city] = _root(forest, city)
    return forest.used[0] > before


@inline
def _offer(forest: Forest, a: int, b: int, cost: float) -> None:
    for part in (unsigned(forest.part[unsigned(a)]), unsigned(forest.part[unsigned(b)])):
        if cost < forest.costs[part]:
            forest.costs[part], forest.offers[part, 0], forest.offers[part, 1] = cost, a, b


@kernel
def offer_listed(
    forest: Forest, edges: Ints2D, lengths: Floats, penalties: Floats2D, live: Ints
) -> int:
    """Offer the edges in rows `live`. Move those between two parts to its front; count them."""
    kept = 0
    for row in live:
        a, b = unsigned(edges[unsigned(row), 0]), unsigned(edges[unsigned(row), 1])
        if forest.part[a] != forest.part[b]:
            _offer(forest, a, b, lengths[unsigned(row)] + penalties[a, LEAVE] + penalties[b, ENTER])
            live[kept] = row
            kept += 1
    return kept


@kernel
def offer_rows(
    forest: Forest, distances: Distances, penalties: Floats2D, first: int, end: int
) -> None:
    """Offer every edge that leaves the cities from `first` up to `end`."""
    for a in range(first, end):
        for b in range(a if distances.symmetric else len(forest.part)):
            if forest.part[a] != forest.part[b]:
                cost = distance(distances, a, b) + penalties[a, LEAVE] + penalties[b, ENTER]
                _offer(forest, a, b, cost)


@kernel
def summarise_boxes(forest: Forest, tree: KdTree, penalties: Floats2D, boxes: Boxes) -> None:
    for node in range(len(tree.spans) - 1, 0, -1):
        if 2 * node < len(tree.spans):
            left, right = 2 * node, 2 * node + 1
            part = boxes.part[left] if boxes.part[left] == boxes.part[right] else _MIXED
            least = min(boxes.least_penalty[left], boxes.least_penalty[right])
        else:
            part, least = forest.part[tree.cities[tree.spans[node, 0]]], np.inf
            for city in tree.cities[tree.spans[node, 0] : tree.spans[node, 1]]:
                part = part if forest.part[city] == part else _MIXED
                least = min(least, penalties[city, ENTER])
        boxes.part[node], boxes.least_penalty[node] = part, least


@kernel
def offer_nearby(
    forest: Forest,
    distances: Distances,
    penalties: Floats2D,
    tree: KdTree,
    boxes: Boxes,
    first: int,
    end: int,
) -> None:
    """Do as `offer_rows` for these slots of the tree, but skip boxes with nothing cheaper."""
    for slot in range(first, end):
        a = tree.cities[slot]
        part, own, depth = forest.part[a], penalties[a, LEAVE], 1
        tree.stack[0] = 1
        while depth:
            depth -= 1
            node = tree.stack[depth]
            if boxes.part[node] == part:
                continue
            least = _to_box(distances.metric, tree, a, node) + own + boxes.least_penalty[node]
            if least >= forest.costs[part]:
                continue
            if 2 * node < len(tree.spans):
                depth = push_children(tree, node, slot, depth)
                continue
            for b in tree.cities[tree.spans[node, 0] : tree.spans[node, 1]]:
                if forest.part[b] != part:
                    _offer(forest, a, b, distance(distances, a, b) + own + penalties[b, ENTER])


@helper
def _to_box(metric: int, tree: KdTree, city: int, node: int) -> float:
    point, low, high = tree.points[city], tree.lows[node], tree.highs[node]
    return measured(
        metric,
        point[0], point[1], point[2],
        min(max(point[0], low[0]), high[0]),
        min(max(point[1], low[1]), high[1]),
        min(max(point[2], low[2]), high[2]),
    )  # fmt: skip
