"""Gives compiled code a problem's distances."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, FrozenFloats2D, Ints
from solver.compiled.kernel import helper, inline, kernel
from solver.problem import Problem
from solver.spaces.metrics import Metric, measure

measured = helper(measure)
_measured_inline = inline(measure)


class Distances(NamedTuple):
    metric: int
    data: FrozenFloats2D
    """This is the matrix, or else the points."""
    symmetric: bool
    dummy_city: int
    """An open tour has this extra city at no distance from any. A round trip has NO_CITY."""


def distances_of(problem: Problem) -> Distances:
    dummy_city = problem.size if problem.is_open else NO_CITY
    return Distances(int(problem.metric), problem.space.kernel_data, problem.symmetric, dummy_city)


@inline
def distance(distances: Distances, origin: int, target: int) -> float:
    if distances.dummy_city in (origin, target):
        return 0.0
    # Unsigned indices spare numba's test for negative ones.
    data, a, b = distances.data, np.uint32(origin), np.uint32(target)
    if distances.metric == Metric.MATRIX:
        return data[a, b]
    ax, ay, az, bx, by, bz = data[a, 0], data[a, 1], data[a, 2], data[b, 0], data[b, 1], data[b, 2]
    # With the metric as a constant, only its own formula is inlined. The usual ones save a call.
    if distances.metric == Metric.ROUNDED:
        return _measured_inline(Metric.ROUNDED.value, ax, ay, az, bx, by, bz)
    if distances.metric == Metric.EUCLIDEAN:
        return _measured_inline(Metric.EUCLIDEAN.value, ax, ay, az, bx, by, bz)
    return measured(distances.metric, ax, ay, az, bx, by, bz)


@kernel
def tour_length(distances: Distances, tour: Ints) -> float:
    length = 0.0
    for step in range(len(tour) - 1):
        length += distance(distances, tour[step], tour[step + 1])
    if distances.dummy_city == NO_CITY and len(tour) > 1:
        length += distance(distances, tour[-1], tour[0])
    return length


@kernel
def circuit_length(distances: Distances, circuit: Ints) -> float:
    """Return the length of a closed loop, in which a dummy city may stand anywhere."""
    length = 0.0
    for step in range(len(circuit) if len(circuit) > 1 else 0):
        length += distance(distances, circuit[step - 1], circuit[step])
    return length
