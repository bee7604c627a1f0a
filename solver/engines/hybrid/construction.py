"""The learner builds a stretch of a tour from Q, and that stretch is put into the tour."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Flags, Floats, Ints, RandomState, unsigned, wide
from solver.compiled.kernel import helper, inline
from solver.compiled.rng import below, uniform
from solver.engines.hybrid.memory import SPARE_COLUMNS, Memory
from solver.learning.policy import epsilon_greedy, greedy
from solver.tours.array_tour import ArrayTour, exchange, holds, neighbour, swap_segments
from solver.tours.distance import distance
from solver.tours.graph import Graph, is_fixed
from solver.tours.local_search import Pending, push

_MOST_CITIES = 1000
_MOST_EXPLORATIONS = 3
_MOST_MOVES_AFTERWARDS = 100
# A long edge is the longest of 4 to 800 random ones.
_FEWEST_STARTS, _SPAN_OF_STARTS = 4, 200.0
_GREATEST_REACH = 6.0
# Of the farthest candidate's. A twin city would otherwise take every draw.
_LEAST_RELATIVE_LENGTH = 0.1


class Walk(NamedTuple):
    cities: Ints
    visited: Flags
    columns: Ints
    """This buffer lists the free moves from one city."""
    weights: Floats


def empty_walk(graph: Graph) -> Walk:
    size, count = graph.candidates.cities.shape
    cities, visited = np.empty(_MOST_CITIES, dtype=np.int32), np.zeros(size, dtype=np.bool_)
    columns = count + SPARE_COLUMNS
    return Walk(cities, visited, np.empty(columns, dtype=np.int32), np.empty(columns))


@helper
def build_walk(
    graph: Graph, tour: ArrayTour, memory: Memory, walk: Walk, epsilon: float, by_weight: bool,
    mean_edge: float, rng: RandomState,
) -> tuple[int, float]:  # fmt: skip
    """Follow Q from a random city, exploring a few times. Return the city count and the reach.

    With probability 2ε the walk starts on a long edge and explores at once. Such edges are few, and
    they decide in which order clusters are visited. The longer the edge, the greater the reach: a
    factor from 1 up, on the length of the walk and on the temperature.
    """
    at_long_edge = uniform(rng) < 2 * epsilon
    compared = int(_FEWEST_STARTS * _SPAN_OF_STARTS ** uniform(rng)) if at_long_edge else 1
    behind, here, length = _start(graph, tour, compared, rng)
    reach = min(max(length / (2 * mean_edge + 1e-200), 1.0), _GREATEST_REACH)
    explorations, count, end = 1 + below(rng, _MOST_EXPLORATIONS), 0, len(walk.cities)
    walk.visited[behind] = True
    while here != NO_CITY and count < end:
        walk.cities[count], walk.visited[unsigned(here)] = here, True
        count += 1
        probability = 1.0 if at_long_edge and count == 1 else epsilon * (explorations > 0)
        here, explored = _choose(graph, tour, memory, walk, here, probability, by_weight, rng)
        explorations -= explored
        if explored and not explorations:
            end = min(end, count + 1 + below(rng, int(_MOST_MOVES_AFTERWARDS * reach)))
    walk.visited[behind] = False
    for step in range(count):
        walk.visited[walk.cities[step]] = False
    return count, reach


@inline
def _start(
    graph: Graph, tour: ArrayTour, compared: int, rng: RandomState
) -> tuple[int, int, float]:
    """Pick the longest of some random edges. Return the city behind, its origin and length."""
    behind, start, longest = 0, 0, -1.0
    for _ in range(compared):
        city = wide(tour.order[below(rng, len(tour.order))])
        direction = 2 * below(rng, 2) - 1 if graph.distances.symmetric else 1
        length = distance(graph.distances, city, neighbour(tour, city, direction))
        if length > longest:
            behind, start, longest = neighbour(tour, city, -direction), city, length
    return behind, start, longest


@inline
def _choose(
    graph: Graph, tour: ArrayTour, memory: Memory, walk: Walk, here: int, epsilon: float,
    by_weight: bool, rng: RandomState,
) -> tuple[int, bool]:  # fmt: skip
    """Return the next city, or NO_CITY if none is free, and whether the move explored."""
    targets, values, count = memory.targets[unsigned(here)], memory.q[unsigned(here)], 0
    for column in range(len(targets)):
        target = targets[column]
        walk.columns[count] = column
        count += target != NO_CITY and holds(tour, target) & ~walk.visited[unsigned(target)]
    if count < 2:
        return wide(targets[walk.columns[0]]) if count else NO_CITY, False
    # Exploring leaves out the best move, which a draw by weight would nearly always take.
    best, last = greedy(values, walk.columns[:count]), count - 1
    walk.columns[best], walk.columns[last] = walk.columns[last], walk.columns[best]
    others, lengths = walk.columns[:last], graph.candidates.distances[unsigned(here)]
    for column in others[: last * by_weight]:
        length = lengths[min(column, len(lengths) - 1)] / (lengths[-1] + 1e-200)
        walk.weights[column] = values[column] / max(length, _LEAST_RELATIVE_LENGTH)
    place, explored = epsilon_greedy(walk.weights, others, last, epsilon, by_weight, rng)
    return wide(targets[walk.columns[place]]), explored


@helper
def insert_walk(graph: Graph, tour: ArrayTour, pending: Pending, cities: Ints) -> float:
    """Make the cities follow one another in the tour, and return the length that this adds."""
    symmetric, step, added = graph.distances.symmetric, 1, 0.0
    while step < len(cities):
        here, first = wide(cities[step - 1]), wide(cities[step])
        # The direction of the tour in which the walk goes on.
        goes_back = neighbour(tour, here, -1) == first
        if step > 1:
            goes_back = neighbour(tour, here, 1) == cities[step - 2]
        ahead = -1 if symmetric and goes_back else 1
        step += 1
        if neighbour(tour, here, ahead) == first:
            continue
        # Cities that follow one another already are moved as one segment.
        along, last = ahead, first
        if symmetric and step < len(cities) and neighbour(tour, first, -ahead) == cities[step]:
            along = -ahead
        while step < len(cities) and neighbour(tour, last, along) == cities[step]:
            last, step = wide(cities[step]), step + 1
        change = _move_segment(graph, tour, pending, here, ahead, first, last, along)
        if np.isnan(change):
            break
        added += change
    return added


@inline
def _move_segment(
    graph: Graph, tour: ArrayTour, pending: Pending, here: int, ahead: int, first: int, last: int,
    along: int,
) -> float:  # fmt: skip
    """Move first…last next to `here`. Return the length added, or NaN at a fixed edge."""
    distances, after = graph.distances, neighbour(tour, here, ahead)
    before, beyond = neighbour(tour, first, -along), neighbour(tour, last, along)
    if (
        is_fixed(graph, here, after)
        or is_fixed(graph, before, first)
        or is_fixed(graph, last, beyond)
    ):
        return np.nan
    push(pending, here)
    push(pending, after)
    push(pending, before)
    push(pending, first)
    added = distance(distances, here, first) - distance(distances, here, after)
    added -= distance(distances, before, first)
    if last == after:
        exchange(tour, here, after, first, before)
        return added + distance(distances, before, after)
    low, above = (first, beyond) if along > 0 else (last, before)
    swap_segments(tour, after if ahead > 0 else here, low, above)
    if along != ahead:
        exchange(tour, here, last, first, after)
    push(pending, last)
    push(pending, beyond)
    added += distance(distances, last, after) + distance(distances, before, beyond)
    return added - distance(distances, last, beyond)
