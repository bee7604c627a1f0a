"""Holds a round trip in an array. It changes only by reversals, which can be undone."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Ints, Ints2D, unsigned
from solver.compiled.kernel import helper, inline

_LOG_SIZE = 4096
_REVERSALS_A_MOVE = 3


class ArrayTour(NamedTuple):
    order: Ints
    position: Ints
    log: Ints2D
    """Each row is a reversal: its first position and its number of cities."""
    logged: Ints
    """Its one element counts the rows of the log that are in use."""


def empty_tour(size: int) -> ArrayTour:
    return ArrayTour(
        order=np.empty(0, dtype=np.int32),
        position=np.empty(size, dtype=np.int32),
        log=np.empty((_LOG_SIZE, 2), dtype=np.int32),
        logged=np.zeros(1, dtype=np.int32),
    )


def loaded(tour: ArrayTour, order: Ints) -> ArrayTour:
    """Return a tour that changes `order` in place. It may hold only some of the cities."""
    tour.position[:] = -1
    tour.position[order] = np.arange(len(order), dtype=np.int32)
    return tour._replace(order=order)


@inline
def holds(tour: ArrayTour, city: int) -> bool:
    return tour.position[unsigned(city)] >= 0


@inline
def _wrapped(tour: ArrayTour, position: int) -> int:
    size = len(tour.order)
    if position >= size:
        return position - size
    return position + size if position < 0 else position


@inline
def neighbour(tour: ArrayTour, city: int, steps: int) -> int:
    """Return the city `steps` ahead, or behind if they are negative."""
    position = _wrapped(tour, tour.position[unsigned(city)] + steps)
    return tour.order[unsigned(position)]


@inline
def steps_between(tour: ArrayTour, origin: int, target: int, direction: int) -> int:
    ahead = tour.position[unsigned(target)] - tour.position[unsigned(origin)]
    return _wrapped(tour, ahead * direction)


@helper
def _mirror(tour: ArrayTour, start: int, count: int) -> None:
    order, position, last = tour.order, tour.position, len(tour.order) - 1
    left, right = start, _wrapped(tour, start + count - 1)
    for _ in range(count // 2):
        a, b = order[unsigned(left)], order[unsigned(right)]
        order[unsigned(left)], order[unsigned(right)] = b, a
        position[unsigned(b)], position[unsigned(a)] = left, right
        left = left + 1 if left < last else 0
        right = right - 1 if right > 0 else last


@inline
def _reverse(tour: ArrayTour, start: int, count: int) -> None:
    tour.log[tour.logged[0], 0], tour.log[tour.logged[0], 1] = start, count
    tour.logged[0] += 1
    _mirror(tour, start, count)


@helper
def exchange(tour: ArrayTour, a: int, b: int, c: int, d: int) -> None:
    """Replace the edges a–b and c–d, which point the same way, by a–c and b–d."""
    if neighbour(tour, a, 1) != b:
        a, b, c, d = b, a, d, c
    inner = steps_between(tour, b, c, 1) + 1
    if 2 * inner <= len(tour.order):
        _reverse(tour, tour.position[b], inner)
    else:
        _reverse(tour, tour.position[d], len(tour.order) - inner)


@inline
def reverse_segment(tour: ArrayTour, first: int, last: int) -> None:
    """Reverse the cities from `first` to `last`. Unlike `exchange`, it never turns the others."""
    _reverse(tour, tour.position[first], steps_between(tour, first, last, 1) + 1)


@helper
def swap_segments(tour: ArrayTour, a: int, b: int, c: int) -> None:
    """Cut before a, b and c, which come in that order, and rejoin with no piece turned round."""
    ab, bc = steps_between(tour, a, b, 1), steps_between(tour, b, c, 1)
    ca = len(tour.order) - ab - bc
    # Swapping any two of the three pieces gives the same cycle, so the longest stays put.
    if ca >= ab and ca >= bc:
        city, first, second = a, ab, bc
    elif ab >= bc:
        city, first, second = b, bc, ca
    else:
        city, first, second = c, ca, ab
    start = tour.position[city]
    _reverse(tour, start, first + second)
    _reverse(tour, start, second)
    _reverse(tour, _wrapped(tour, start + second), first)


@inline
def can_log_move(tour: ArrayTour) -> bool:
    return tour.logged[0] + _REVERSALS_A_MOVE <= len(tour.log)


@inline
def commit(tour: ArrayTour) -> None:
    tour.logged[0] = 0


@helper
def roll_back(tour: ArrayTour) -> None:
    for entry in range(tour.logged[0] - 1, -1, -1):
        _mirror(tour, tour.log[entry, 0], tour.log[entry, 1])
    commit(tour)
