"""Trying a learner's walks: force some of a walk's edges into the route, repair, keep or undo."""

from typing import NamedTuple

import numpy as np

from solver.arrays import NO_CITY, Ints, IntTable, RandomState
from solver.compiled.chance import below, uniform
from solver.compiled.distance import distance
from solver.compiled.kernel import helper, kernel
from solver.search.local_search import Graph, Pending, improve, is_fixed, pop, push
from solver.search.tour import (
    Tour,
    can_log_move,
    commit,
    neighbour,
    roll_back,
    steps_between,
    swap_segments,
)

_FORCED_EDGES = 2
_LONGEST_SEGMENT = 100


class Copies(NamedTuple):
    shown: Ints
    """The route with the last walk forced into it, before its repair."""
    best: Ints


@kernel
def try_walks(
    graph: Graph,
    tour: Tour,
    pending: Pending,
    walks: IntTable,
    copies: Copies,
    length: float,
    best_length: float,
    temperature: float,
    random: RandomState,
) -> tuple[float, float, float]:
    """Returns the lengths of the tour, of the shown copy and of the best copy."""
    shown_length = length
    for row in range(len(walks)):
        change = _force_walk(graph, tour, pending, walks[row], random)
        if row == len(walks) - 1:
            _copy(tour.order, copies.shown)
            shown_length = length + change
        while pending.size[0]:
            city = pop(pending)
            if can_log_move(tour):
                change -= improve(graph, tour, pending, city)
        tried_length = length + change
        if tried_length < best_length:
            _copy(tour.order, copies.best)
            best_length = tried_length
        # As in annealing, a slightly longer route is sometimes kept, to leave a dead end.
        if change <= -temperature * np.log(1.0 - uniform(random)):
            commit(tour)
            length = tried_length
        else:
            roll_back(tour)
    return length, shown_length, best_length


@helper
def _force_walk(
    graph: Graph, tour: Tour, pending: Pending, walk: Ints, random: RandomState
) -> float:
    """Put the walk's first few new edges into the route. Returns the change in length."""
    symmetric = graph.distances.symmetric
    change, forced = 0.0, 0
    for step in range(1, len(walk)):
        here, there = walk[step - 1], walk[step]
        if there == NO_CITY or forced == _FORCED_EDGES:
            break
        after_here, before_there = neighbour(tour, here, 1), neighbour(tour, there, -1)
        if after_here == there or (symmetric and neighbour(tour, here, -1) == there):
            continue
        # A piece of the route from `there` to `last` moves in after `here`.
        room = min(steps_between(tour, there, here, 1), _LONGEST_SEGMENT)
        last = neighbour(tour, there, below(random, room))
        after_last = neighbour(tour, last, 1)
        if (
            is_fixed(graph, here, after_here)
            or is_fixed(graph, before_there, there)
            or is_fixed(graph, last, after_last)
        ):
            continue
        change += _redirect(graph, pending, here, after_here, there)
        change += _redirect(graph, pending, before_there, there, after_last)
        change += _redirect(graph, pending, last, after_last, after_here)
        swap_segments(tour, after_here, there, after_last)
        forced += 1
    return change


@helper
def _redirect(graph: Graph, pending: Pending, origin: int, old: int, new: int) -> float:
    """What it costs to go from `origin` to `new` instead of `old`; both get another look."""
    push(pending, origin)
    push(pending, old)
    return distance(graph.distances, origin, new) - distance(graph.distances, origin, old)


@helper
def _copy(source: Ints, target: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]
