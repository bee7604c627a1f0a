"""Changes a tour by exchanging edges, and joins the loops that result.

The edges that left cut the old order into pieces, so finding the loops takes no walk round them.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Flags, Ints, Ints2D, unsigned, wide
from solver.compiled.kernel import helper, inline
from solver.tours.distance import distance
from solver.tours.graph import Graph, is_fixed
from solver.tours.links import AFTER, BEFORE, has_edge, link, unlink


class Child(NamedTuple):
    order: Ints
    """`order` and `position` describe the tour before the change."""
    position: Ints
    removed: Ints2D
    """Each row is an edge that has left the tour, and `added` has as many that entered."""
    added: Ints2D
    changes: Ints
    """Its one element counts the rows in use of `removed` and `added`."""
    cuts: Ints
    """The pieces begin at these positions, in rising order."""
    loop_of: Ints
    """Each piece belongs to a loop, which is named after one of its pieces."""
    loop_sizes: Ints
    in_loop: Flags
    """Marks the cities of the smallest loop, which are also listed in `members`."""
    members: Ints


def empty_child(size: int) -> Child:
    order, position, cuts, loop_of, loop_sizes, members = np.zeros((6, size), dtype=np.int32)
    removed, added = np.zeros((2, 3 * size, 2), dtype=np.int32)
    changes, in_loop = np.zeros(1, dtype=np.int32), np.zeros(size, dtype=np.bool_)
    return Child(
        order, position, removed, added, changes, cuts, loop_of, loop_sizes, in_loop, members
    )


@inline
def _entering(cycle: Ints, step: int) -> tuple[int, int]:
    return cycle[step + 2 if step + 2 < len(cycle) else 0], cycle[step + 1]


@helper
def fits(links: Ints2D, cycle: Ints, symmetric: bool) -> bool:
    """Tell whether a cycle can still be exchanged: an earlier change may have taken an edge."""
    for step in range(0, len(cycle), 2):
        a, b = _entering(cycle, step)
        if has_edge(links, a, b, symmetric):
            return False
        if not has_edge(links, cycle[step], cycle[step + 1], symmetric):
            return False
    return True


@helper
def exchange_cycle(graph: Graph, links: Ints2D, child: Child, cycle: Ints) -> float:
    """Replace the tour's edges in the cycle by the partner's, and return the length saved."""
    gain = 0.0
    for step in range(0, len(cycle), 2):
        unlink(links, cycle[step], cycle[step + 1])
    for step in range(0, len(cycle), 2):
        a, b = _entering(cycle, step)
        link(links, a, b)
        _log(child, cycle[step], cycle[step + 1], a, b)
        gain += distance(graph.distances, cycle[step], b) - distance(graph.distances, a, b)
    return gain


@inline
def _log(child: Child, old_from: int, old_to: int, new_from: int, new_to: int) -> None:
    row = child.changes[0]
    child.removed[row, 0], child.removed[row, 1] = old_from, old_to
    child.added[row, 0], child.added[row, 1] = new_from, new_to
    child.changes[0] += 1


@helper
def settle(child: Child, source: Ints2D, target: Ints2D) -> None:
    """End the change by copying the links that it touched: to undo it, or to keep it."""
    for row in range(child.changes[0]):
        for end in range(2):
            city = child.removed[row, end]
            target[city, 0], target[city, 1] = source[city, 0], source[city, 1]
    child.changes[0] = 0


@helper
def find_loops(child: Child) -> int:
    """Find the loops that exchanged cycles have left, and return the number of pieces."""
    pieces = child.changes[0]
    cuts = child.cuts[:pieces]
    for row in range(pieces):
        a, b = child.position[child.removed[row, 0]], child.position[child.removed[row, 1]]
        cuts[row] = max(a, b) if abs(a - b) == 1 else 0
    _sort(cuts)
    for piece in range(pieces):
        end = cuts[piece + 1] if piece + 1 < pieces else cuts[0] + len(child.order)
        child.loop_of[piece], child.loop_sizes[piece] = piece, end - cuts[piece]
    for row in range(pieces):
        _unite(child, pieces, child.added[row, 0], child.added[row, 1])
    return pieces


@helper
def _sort(numbers: Ints) -> None:
    """Sort by Shell's method, since numba's own sort allocates memory."""
    gap = len(numbers) // 3 + 1
    while True:
        for place in range(gap, len(numbers)):
            number, free = numbers[place], place
            while free >= gap and numbers[free - gap] > number:
                numbers[free] = numbers[free - gap]
                free -= gap
            numbers[free] = number
        if gap == 1:
            return
        gap = gap // 3 + 1


@inline
def _root(child: Child, piece: int) -> int:
    while child.loop_of[piece] != piece:
        piece = child.loop_of[piece]
    return piece


@helper
def _loop_at(child: Child, pieces: int, city: int) -> int:
    low, high = 0, pieces
    while low < high:
        middle = (low + high) // 2
        if child.cuts[middle] <= child.position[city]:
            low = middle + 1
        else:
            high = middle
    return _root(child, (low or pieces) - 1)


@helper
def _unite(child: Child, pieces: int, a: int, b: int) -> None:
    large, small = _loop_at(child, pieces, a), _loop_at(child, pieces, b)
    if child.loop_sizes[large] < child.loop_sizes[small]:
        large, small = small, large
    if large != small:
        child.loop_of[small] = large
        child.loop_sizes[large] += child.loop_sizes[small]


@helper
def mark_smallest_loop(child: Child, pieces: int, most: int) -> int:
    """Return the number of its cities, or 0 if it is the only loop or has more than `most`."""
    size, smallest = len(child.order), _root(child, 0)
    for piece in range(pieces):
        if child.loop_of[piece] == piece and child.loop_sizes[piece] < child.loop_sizes[smallest]:
            smallest = piece
    count = 0
    for piece in range(pieces if child.loop_sizes[smallest] <= min(most, size - 1) else 0):
        if _root(child, piece) == smallest:
            end = child.cuts[piece + 1] if piece + 1 < pieces else child.cuts[0] + size
            for place in range(child.cuts[piece], end):
                city = child.order[unsigned(place if place < size else place - size)]
                child.members[count], child.in_loop[unsigned(city)] = city, True
                count += 1
    return count


@inline
def unmark(child: Child, count: int) -> None:
    for city in child.members[:count]:
        child.in_loop[unsigned(city)] = False


@helper
def join_loops(graph: Graph, links: Ints2D, child: Child, most: int) -> float:
    """Join each loop of up to `most` cities where that costs least, and return the cost."""
    pieces, cost = find_loops(child), 0.0
    while True:
        count = mark_smallest_loop(child, pieces, most)
        if not count:
            return cost
        change, a, b, c, d = _cheapest_joint(graph, links, child, count)
        unmark(child, count)
        if a == NO_CITY:
            return np.inf
        unlink(links, a, b)
        unlink(links, c, d)
        link(links, a, d)
        link(links, c, b)
        _log(child, a, b, a, d)
        _log(child, c, d, c, b)
        _unite(child, pieces, a, d)
        cost += change


@helper
def _cheapest_joint(
    graph: Graph, links: Ints2D, child: Child, count: int
) -> tuple[float, int, int, int, int]:
    """Find a→b in the marked loop and c→d outside it, best replaced by a→d and c→b."""
    distances, candidates = graph.distances, graph.candidates
    best = np.inf, NO_CITY, NO_CITY, NO_CITY, NO_CITY
    sides = 2 if distances.symmetric else 1
    for member in range(count):
        a = wide(child.members[member])
        for column in range(candidates.cities.shape[1]):
            d = wide(candidates.cities[unsigned(a), unsigned(column)])
            if child.in_loop[unsigned(d)]:
                continue
            for own_side in range(sides):
                b = wide(links[a, AFTER - own_side])
                opened = candidates.distances[a, column] - distance(distances, a, b)
                for other_side in range(0 if is_fixed(graph, a, b) else sides):
                    c = wide(links[d, BEFORE + other_side])
                    change = opened - distance(distances, c, d)
                    if change < best[0] and not is_fixed(graph, c, d):
                        change += distance(distances, c, b)
                        if change < best[0]:
                            best = change, a, b, c, d
    return best
