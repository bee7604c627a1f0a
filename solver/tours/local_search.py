"""Improves a tour by sequential 3-opt over candidate edges, which includes 2-opt and Or-opt.

Cities are named as Lin and Kernighan name them: the edges t1–t2, t3–t4 and t5–t6 leave the tour,
and t2–t3, t4–t5 and t6–t1 enter it. Each entering edge must be shorter than what has been gained
up to there. With asymmetric distances a reversed segment changes its own length, so there are two
moves: the one that reverses nothing, and a 2-opt move that measures its segment anew.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Ints, Ints2D, unsigned
from solver.compiled.kernel import helper, inline, kernel
from solver.tours.array_tour import (
    ArrayTour,
    commit,
    exchange,
    holds,
    neighbour,
    reverse_segment,
    steps_between,
    swap_segments,
)
from solver.tours.candidates import Candidates
from solver.tours.distance import Distances, distance
from solver.tours.graph import Graph, is_fixed
from solver.tours.links import has_edge

# A gain below this share of the edges involved may be a rounding error, and could cycle.
_NOISE = 1e-14
# Measuring a reversed segment takes a step for each of its cities.
_LONGEST_DIRECTED_REVERSAL = 12


class Pending(NamedTuple):
    """Lists the cities near which an improvement may be found."""

    stack: Ints
    member: Flags
    size: Ints
    """Its one element counts the cities on the stack."""


def no_pending(size: int) -> Pending:
    return Pending(np.empty(size, np.int32), np.zeros(size, np.bool_), np.zeros(1, np.int32))


def push_all(pending: Pending, order: Ints) -> None:
    pending.stack[:], pending.member[:], pending.size[0] = order, True, len(order)


@inline
def push(pending: Pending, city: int) -> None:
    if not pending.member[city]:
        pending.member[city] = True
        pending.stack[pending.size[0]] = city
        pending.size[0] += 1


@inline
def pop(pending: Pending) -> int:
    pending.size[0] -= 1
    city = pending.stack[pending.size[0]]
    pending.member[city] = False
    return city


@inline
def _candidate(candidates: Candidates, city: int, column: int) -> int:
    return candidates.cities[unsigned(city), unsigned(column)]


@kernel
def descend(graph: Graph, tour: ArrayTour, pending: Pending, most: int) -> float:
    """Improve around at most `most` pending cities, with no undo. Return the length saved."""
    saved = 0.0
    for _ in range(most):
        if not pending.size[0]:
            break
        saved += improve(graph, tour, pending, pop(pending), graph.fixed[:0])
        commit(tour)
    return saved


@helper
def improve(graph: Graph, tour: ArrayTour, pending: Pending, t2: int, settled: Ints2D) -> float:
    """Make the first improving move that gives t2 a new neighbour, and return its gain or 0.

    No move begins by removing an edge of `settled`, which holds a tour's links or has no rows.
    """
    distances, candidates = graph.distances, graph.candidates
    # Going backwards, every entering edge leaves from the city whose candidates are searched.
    for direction in range(-1, 2 if distances.symmetric else 0, 2):
        t1 = neighbour(tour, t2, -direction)
        if is_fixed(graph, t1, t2) or (
            len(settled) and has_edge(settled, t2, t1, distances.symmetric)
        ):
            continue
        first_edge = distance(distances, t2, t1)
        for column in range(candidates.cities.shape[1]):
            t3 = _candidate(candidates, t2, column)
            open_gain = first_edge - candidates.distances[t2, column]
            if open_gain <= 0:
                break
            is_joined = distances.symmetric and t3 == neighbour(tour, t2, direction)
            if is_joined or not holds(tour, t3):
                continue
            gain = 0.0
            if distances.symmetric:
                gain = _after_reversal(graph, tour, pending, t1, t2, t3, direction, open_gain)
            if gain == 0:
                gain = _after_split(graph, tour, pending, t1, t2, t3, direction, open_gain)
            if gain == 0 and not distances.symmetric:
                gain = _directed_reversal(graph, tour, pending, t1, t2, t3)
            if gain > 0:
                push(pending, t1)
                push(pending, t2)
                push(pending, t3)
                return gain
    return 0.0


@inline
def _after_reversal(
    graph: Graph, tour: ArrayTour, pending: Pending, t1: int, t2: int, t3: int, direction: int,
    open_gain: float,
) -> float:  # fmt: skip
    """Try t4 before t3, which is a 2-opt move that a second one may follow."""
    distances, candidates = graph.distances, graph.candidates
    t4 = neighbour(tour, t3, -direction)
    if is_fixed(graph, t3, t4):
        return 0.0
    open_gain += distance(distances, t4, t3)
    gain = open_gain - distance(distances, t4, t1)
    if gain > _NOISE * open_gain:
        exchange(tour, t1, t2, t4, t3)
        push(pending, t4)
        return gain
    reversed_steps = steps_between(tour, t2, t4, direction)
    for column in range(candidates.cities.shape[1]):
        t5 = _candidate(candidates, t4, column)
        further_gain = open_gain - candidates.distances[t4, column]
        if further_gain <= 0:
            break
        if not holds(tour, t5):
            continue
        inside = steps_between(tour, t2, t5, direction) <= reversed_steps
        t6 = neighbour(tour, t5, direction if inside else -direction)
        if t5 in (t1, t3) or t6 == t4 or is_fixed(graph, t5, t6):
            continue
        gain = _closing_gain(distances, t1, t5, t6, further_gain, open_gain)
        if gain > 0:
            exchange(tour, t1, t2, t4, t3)
            exchange(tour, t1, t4, t6, t5)
            _push_three(pending, t4, t5, t6)
            return gain
    return 0.0


@inline
def _after_split(
    graph: Graph, tour: ArrayTour, pending: Pending, t1: int, t2: int, t3: int, direction: int,
    open_gain: float,
) -> float:  # fmt: skip
    """Try t4 after t3, which makes t2…t3 a loop that is opened again at t5."""
    distances, candidates = graph.distances, graph.candidates
    t4 = neighbour(tour, t3, direction)
    if is_fixed(graph, t3, t4):
        return 0.0
    open_gain += distance(distances, t4, t3)
    loop_steps = steps_between(tour, t2, t3, direction)
    for column in range(candidates.cities.shape[1]):
        t5 = _candidate(candidates, t4, column)
        further_gain = open_gain - candidates.distances[t4, column]
        if further_gain <= 0:
            break
        if not holds(tour, t5) or steps_between(tour, t2, t5, direction) > loop_steps:
            continue
        t6 = neighbour(tour, t5, direction)
        if t5 != t3 and not is_fixed(graph, t5, t6):
            gain = _closing_gain(distances, t1, t5, t6, further_gain, open_gain)
            if gain > 0:
                if direction > 0:
                    swap_segments(tour, t2, t6, t4)
                else:
                    swap_segments(tour, t3, t5, t1)
                _push_three(pending, t4, t5, t6)
                return gain
        t6 = neighbour(tour, t5, -direction)
        if distances.symmetric and t5 != t2 and not is_fixed(graph, t5, t6):
            gain = _closing_gain(distances, t1, t5, t6, further_gain, open_gain)
            if gain > 0:
                exchange(tour, t1, t2, t6, t5)
                exchange(tour, t2, t5, t3, t4)
                _push_three(pending, t4, t5, t6)
                return gain
    return 0.0


@inline
def _directed_reversal(
    graph: Graph, tour: ArrayTour, pending: Pending, t1: int, t2: int, t3: int
) -> float:
    """Go from t2 to t3, and on backwards to t1. If t2 follows t3, the whole tour is reversed."""
    distances, t4 = graph.distances, neighbour(tour, t3, 1)
    steps = steps_between(tour, t1, t3, 1)
    if steps >= _LONGEST_DIRECTED_REVERSAL or is_fixed(graph, t3, t4):
        return 0.0
    removed = distance(distances, t2, t1) + distance(distances, t3, t4)
    added = distance(distances, t2, t3) + distance(distances, t1, t4)
    for step in range(steps):
        city, following = neighbour(tour, t1, step), neighbour(tour, t1, step + 1)
        if is_fixed(graph, city, following):
            return 0.0
        removed += distance(distances, city, following)
        added += distance(distances, following, city)
    if removed - added <= _NOISE * removed:
        return 0.0
    for step in range(steps + 2):
        push(pending, neighbour(tour, t1, step))
    reverse_segment(tour, t1, t3)
    return removed - added


@inline
def _closing_gain(
    distances: Distances, t1: int, t5: int, t6: int, gain: float, scale: float
) -> float:
    """Return the move's gain once t5–t6 has left and t6–t1 has entered, or 0 if it has none."""
    last_edge = distance(distances, t6, t5)
    gain += last_edge - distance(distances, t6, t1)
    return gain if gain > _NOISE * (scale + last_edge) else 0.0


@inline
def _push_three(pending: Pending, t4: int, t5: int, t6: int) -> None:
    push(pending, t4)
    push(pending, t5)
    push(pending, t6)
