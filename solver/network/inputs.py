"""Describes each move that the network may choose by the numbers that it takes as input.

We designed these numbers; the network learns what to make of them. None depends on the scale, the
position or the rotation of the cities: a length is divided by the spacing of the cities nearby,
and a direction is measured from that of the move. No route is tried out to compute them. The
plain constants in the formulas only bring each input near 0, with a spread of about 1.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.base.arrays import (
    NO_CITY,
    Complexes,
    Floats,
    Floats2D,
    Ints,
    Ints2D,
    Singles,
    Singles2D,
    unsigned,
    wide,
)
from solver.compiled.kernel import helper, inline
from solver.compiled.ranking import rank
from solver.network.free_cities import (
    TINY,
    VIEW_SIZE,
    FreeCities,
    View,
    empty_view,
    look_around,
    middle_and_radius,
    offset_of,
)
from solver.network.model import INPUTS, MOVES

_NEIGHBOURS = 4
_RING_ENDS = (3, 8, 16, VIEW_SIZE)
_OUTSIDE = -1


class SpanningTree(NamedTuple):
    """The shortest edges that link each city in view with the outside, which shows dead ends.

    The outside is the end of the route, and all that lies beyond the rim of the view.
    """

    order: Ints
    parents: Ints
    edges: Floats
    """This is the length from each city to its parent."""
    depths: Floats
    """This is the length along the tree to the outside."""
    longest_edges: Floats
    """This is the longest edge on that way."""
    branch_sizes: Floats
    """This many cities reach the outside through each city, which counts itself."""
    branch_depths: Floats


class Surroundings(NamedTuple):
    """These buffers are filled anew at each city."""

    nearby: View
    tree: SpanningTree
    neighbours: Ints2D
    """For each move, these places in the view are nearest to the city that it leads to."""
    gaps: Floats2D
    """These are the distances to those neighbours."""
    rings: Complexes


def empty_surroundings() -> Surroundings:
    tree = SpanningTree(*np.empty((2, VIEW_SIZE), np.int32), *np.empty((5, VIEW_SIZE)))
    shape, rings = (MOVES, _NEIGHBOURS), np.empty(2 * len(_RING_ENDS), np.complex128)
    return Surroundings(empty_view(), tree, np.empty(shape, np.int32), np.empty(shape), rings)


@inline
def _square(offset: complex) -> float:
    return offset.real * offset.real + offset.imag * offset.imag


@inline
def _length(offset: complex) -> float:
    return math.sqrt(_square(offset))


@inline
def _direction(offset: complex) -> complex:
    return offset * (1.0 / (_length(offset) + TINY))


@inline
def _squashed(value: float, unit: float) -> float:
    """Measure a value in a unit, and press it into the range from -2 to 2."""
    return 2.0 * value / (abs(value) + unit)


@inline
def _put(row: Singles, place: int, pair: complex) -> None:
    row[place], row[place + 1] = pair.real, pair.imag


@helper
def describe_moves(
    free: FreeCities, around: Surroundings, before: int, here: int, end: int, inputs: Singles2D
) -> int:
    """Fill a row of `inputs` for each move from a city, and return how many moves there are.

    The route came from `before`, and must finish at `end`. Either may be NO_CITY.
    """
    view = around.nearby
    count = look_around(free, here, view)
    moves, has_end = min(count, MOVES), end != NO_CITY
    behind = _direction(offset_of(free, view, here, before)) if before != NO_CITY else 0j
    goal = offset_of(free, view, here, end) if has_end else 0j
    middle, radius = middle_and_radius(free, view, here)
    _grow_tree(view, count, free.counts[1] > count, has_end, goal, around.tree)
    _sum_rings(view, count, around.rings)
    spacing = TINY + view.distances[0] / 16
    for move in range(moves):
        _find_neighbours(view, count, move, around.neighbours[move], around.gaps[move])
        spacing += around.tree.edges[move] / moves
    for move in range(moves):
        row = inputs[move]
        turn = _direction(view.offsets[move]).conjugate()  # multiplying by it puts the move ahead
        _describe_length(view, count, move, spacing, row[0:8])
        _describe_neighbours(around, move, turn, spacing, row[8:20])
        _describe_skipping(around, moves, move, turn, spacing, row[20:28])
        _describe_branch(around, moves, move, turn, spacing, row[28:38])
        _describe_rings(around.rings, turn, row[38:54])
        _put(row, 54, behind * turn)
        target = view.offsets[move]
        _describe_whole(target, middle, radius, free.counts[1], turn, spacing, row[56:62])
        row[62], row[63] = 1.0, 1.0 - has_end
        for place in range(64, INPUTS):
            row[place] = 0.0
        if has_end:
            _describe_end(target, goal, middle, radius, turn, spacing, row[64:72])
    return moves


@inline
def _describe_length(view: View, count: int, move: int, spacing: float, row: Singles) -> None:
    """Compare the move's length with the spacing, with the shortest move and with the view."""
    length, shortest = view.distances[move], view.distances[0]
    row[0], row[1] = (
        2 * _squashed(length, spacing) - 2,
        2 * _squashed(length - shortest, spacing) - 1,
    )
    row[2], row[3] = 3 * (shortest + TINY) / (length + TINY) - 1.5, move == 0
    row[4] = _squashed(shortest, spacing) - 1
    for ring in range(1, 4):
        rim = view.distances[min(_RING_ENDS[ring], count) - 1]
        row[4 + ring] = 2 * _squashed(rim - shortest, (ring + 1) * spacing) - 2


@inline
def _find_neighbours(view: View, count: int, move: int, found: Ints, gaps: Floats) -> None:
    for place in range(_NEIGHBOURS):
        found[place], gaps[place] = _OUTSIDE, np.inf
    for other in range(count):
        if other != move:
            rank(found, gaps, other, _square(view.offsets[other] - view.offsets[move]))
    for place in range(_NEIGHBOURS):
        gaps[place] = 0.0 if found[place] == _OUTSIDE else math.sqrt(gaps[place])


@inline
def _describe_neighbours(
    around: Surroundings, move: int, turn: complex, spacing: float, row: Singles
) -> None:
    """Say where the route could go on: how far, and in which direction."""
    offsets = around.nearby.offsets
    for place in range(_NEIGHBOURS):
        other, gap = around.neighbours[move, place], around.gaps[move, place]
        onward = 0j if other == _OUTSIDE else (offsets[other] - offsets[move]) * (1 / (gap + TINY))
        _put(row, 3 * place, onward * turn)
        row[3 * place + 2] = 2 * _squashed(gap, spacing) - 2


@inline
def _describe_skipping(
    around: Surroundings, moves: int, move: int, turn: complex, spacing: float, row: Singles
) -> None:
    """Describe the other cities that the move passes by, and what it would cost to call there."""
    view, length = around.nearby, around.nearby.distances[move]
    least_detour, most_stranded, stranded, left, right = 9 * spacing, -9 * spacing, move, 0.0, 0.0
    for other in range(moves):
        if other != move:
            onward = _length(view.offsets[other] - view.offsets[move])
            detour = view.distances[other] + onward - length
            least_detour = min(least_detour, detour)
            later = around.gaps[other, 0] + around.gaps[other, 1]
            if later - detour > most_stranded:
                most_stranded, stranded = later - detour, other
            passed = max(_squashed(onward - view.distances[other], spacing), 0.0)
            passed *= spacing / (spacing + view.distances[other])
            if (view.offsets[other] * turn).imag > 0:
                left += passed
            else:
                right += passed
    row[0], row[1] = 2 * _squashed(least_detour, spacing) - 1, _squashed(most_stranded, spacing)
    _put(row, 2, _direction(view.offsets[stranded]) * turn)
    row[4], row[5] = left - 0.5, right - 0.5
    nearest = 1 if move == 0 and moves > 1 else 0
    _put(row, 6, _direction(view.offsets[nearest]) * turn)


@inline
def _describe_branch(
    around: Surroundings, moves: int, move: int, turn: complex, spacing: float, row: Singles
) -> None:
    """Say how deep in a dead end the move leads, and how many cities lie deeper still."""
    tree, offsets = around.tree, around.nearby.offsets
    parent, depth = tree.parents[move], tree.depths[move]
    _put(row, 0, 0j if parent == _OUTSIDE else _direction(offsets[parent] - offsets[move]) * turn)
    row[2] = 2 * _squashed(tree.edges[move], spacing) - 2
    row[3] = 2 * _squashed(tree.longest_edges[move], 2 * spacing) - 2
    row[4] = _squashed(tree.branch_sizes[move] - 1, 3.0) - 0.5
    row[5] = _squashed(tree.branch_depths[move] - depth, 2 * spacing) - 0.5
    row[6] = _squashed(depth, 5 * spacing) - 1
    row[7] = _squashed(depth - tree.depths[0], 2 * spacing)
    deepest, longest = 0.0, 0.0
    for other in range(moves):
        deepest = max(deepest, tree.branch_depths[other])
        longest = max(longest, tree.longest_edges[other])
    row[8] = _squashed(deepest - tree.branch_depths[move], 2 * spacing) - 0.5
    row[9] = _squashed(longest - tree.longest_edges[move], spacing)


@inline
def _describe_whole(
    target: complex,
    middle: complex,
    radius: float,
    left: int,
    turn: complex,
    spacing: float,
    row: Singles,
) -> None:
    """Say where the move leads among all free cities, and how many of them are left."""
    _put(row, 0, _direction(middle - target) * turn)
    row[2] = _squashed(_length(middle - target), radius + spacing) - 1
    row[3] = _squashed(_length(middle - target) - _length(middle), spacing)
    row[4], row[5] = _squashed(radius, 3 * spacing) - 1, 3 / math.sqrt(left + 3) - 0.5


@inline
def _describe_end(
    target: complex,
    goal: complex,
    middle: complex,
    radius: float,
    turn: complex,
    spacing: float,
    row: Singles,
) -> None:
    """Say where the route must end, as seen from the move's target and from the middle."""
    _put(row, 0, _direction(goal - target) * turn)
    _put(row, 2, _direction(target - middle) * _direction(goal - middle).conjugate())
    row[4] = _squashed(_length(goal - target), 3 * spacing) - 1
    row[5] = _squashed(_length(goal - target) - _length(goal), spacing)
    row[6] = _squashed(_length(goal - target), radius + spacing) - 1
    row[7] = _squashed(_length(goal - middle), radius + spacing) - 1


@inline
def _describe_rings(rings: Complexes, turn: complex, row: Singles) -> None:
    for ring in range(len(_RING_ENDS)):
        _put(row, 4 * ring, rings[2 * ring] * turn)
        _put(row, 4 * ring + 2, rings[2 * ring + 1] * turn * turn)


@inline
def _sum_rings(view: View, count: int, rings: Complexes) -> None:
    """For each ring of cities, average their directions, and the doubles of their angles.

    The first mean points to where most of them lie. The second is large if they lie along a line.
    """
    first = 0
    for ring in range(len(_RING_ENDS)):
        last, mean, axis = _RING_ENDS[ring], 0j, 0j
        for other in range(first, min(last, count)):
            direction = view.offsets[other] * (1 / (view.distances[other] + TINY))
            mean, axis = mean + direction, axis + direction * direction
        weight = 2 / (last - first)
        rings[2 * ring], rings[2 * ring + 1], first = mean * weight, axis * weight, last


@helper
def _grow_tree(
    view: View, count: int, more_beyond: bool, has_end: bool, goal: complex, tree: SpanningTree
) -> None:
    """Grow the tree from the outside, by Prim's algorithm."""
    rim = view.distances[count - 1]
    beyond = rim + (rim - view.distances[0]) / 6
    for city in range(count):
        square = _square(goal - view.offsets[city]) if has_end else np.inf
        if more_beyond or not has_end:
            square = min(square, (beyond - view.distances[city]) ** 2)
        tree.order[city], tree.parents[city], tree.edges[city] = city, _OUTSIDE, square
    joined, origin = _OUTSIDE, complex(np.inf)
    for done in range(count):
        nearest, shortest = done, np.inf
        for place in range(done, count):
            other = unsigned(tree.order[place])
            square, edge = _square(view.offsets[other] - origin), tree.edges[other]
            tree.parents[other] = joined if square < edge else tree.parents[other]
            edge = min(edge, square)
            tree.edges[other] = edge
            if edge < shortest:
                nearest, shortest = place, edge
        joined = wide(tree.order[nearest])
        tree.order[nearest], tree.order[done] = tree.order[done], joined
        origin, parent, edge = view.offsets[joined], tree.parents[joined], math.sqrt(shortest)
        tree.edges[joined] = tree.depths[joined] = tree.longest_edges[joined] = edge
        if parent != _OUTSIDE:
            tree.depths[joined] += tree.depths[parent]
            tree.longest_edges[joined] = max(edge, tree.longest_edges[parent])
        tree.branch_sizes[joined], tree.branch_depths[joined] = 1.0, tree.depths[joined]
    for place in range(count - 1, -1, -1):
        child = tree.order[place]
        above = tree.parents[child]
        if above != _OUTSIDE:
            tree.branch_sizes[above] += tree.branch_sizes[child]
            tree.branch_depths[above] = max(tree.branch_depths[above], tree.branch_depths[child])
