"""Holds all that the search knows of a problem: distances, candidates and fixed edges."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints, Ints2D
from solver.compiled.kernel import inline, kernel
from solver.problem import Problem
from solver.spaces.metrics import Metric
from solver.tours.candidates import Candidates
from solver.tours.distance import Distances, circuit_length, distance, distances_of
from solver.tours.dummy_city import candidates_with_dummy_city

_MOST_CITIES_TO_TABULATE = 1200
_ROWS_AT_A_TIME = 100


class Graph(NamedTuple):
    distances: Distances
    candidates: Candidates
    fixed: Ints2D
    """A city's row lists its partners in fixed edges. Without such edges there are no rows."""


class Circuit(NamedTuple):
    order: Ints
    length: float

    @classmethod
    def of(cls, graph: Graph, order: Ints) -> "Circuit":
        """Measure a circuit afresh, so that no rounding error adds up."""
        return cls(order, circuit_length(graph.distances, order))


@inline
def is_fixed(graph: Graph, a: int, b: int) -> bool:
    return len(graph.fixed) > 0 and (graph.fixed[a, 0] == b or graph.fixed[a, 1] == b)


def graph_of(problem: Problem, candidates: Candidates) -> Generator[None, None, Graph]:
    distances = distances_of(problem)
    if problem.space.is_slow_to_measure and problem.size <= _MOST_CITIES_TO_TABULATE:
        matrix = np.empty((problem.size, problem.size))
        for first in range(0, problem.size, _ROWS_AT_A_TIME):
            _tabulate(distances, first, matrix[first : first + _ROWS_AT_A_TIME])
            yield
        matrix.flags.writeable = False
        distances = distances._replace(metric=int(Metric.MATRIX), data=matrix)
    return Graph(
        distances, candidates_with_dummy_city(problem, candidates), _fixed_partners(problem)
    )


@kernel
def _tabulate(distances: Distances, first: int, rows: Floats2D) -> None:
    for row in range(len(rows)):
        for city in range(rows.shape[1]):
            rows[row, city] = distance(distances, first + row, city)


def _fixed_partners(problem: Problem) -> Ints2D:
    size = problem.circuit_size if problem.circuit_edges else 0
    partners = np.full((size, 2), NO_CITY, dtype=np.int32)
    for a, b in problem.circuit_edges:
        for city, partner in ((a, b), (b, a)):
            if partner not in partners[city]:
                partners[city, int(partners[city, 0] != NO_CITY)] = partner
    return partners
