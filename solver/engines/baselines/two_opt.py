"""Reverses stretches of a tour until no reversal makes it shorter.

Each iteration is one such descent, from the nearest-neighbour tour of a random city.
"""

import numpy as np

from solver.base.work import Work
from solver.compiled.kernel import helper, kernel
from solver.compiled.rng import shuffle
from solver.engines.baselines.engine import DISTANCES_AT_A_TIME, BaselineEngine, Building
from solver.engines.baselines.nearest_neighbour import nearest_neighbour
from solver.runs.schedule import Rates
from solver.tours.array_tour import (
    ArrayTour,
    commit,
    empty_tour,
    loaded,
    neighbour,
    reverse_segment,
)
from solver.tours.candidates import find_candidates
from solver.tours.distance import distance
from solver.tours.graph import Graph, graph_of, is_fixed

# A smaller gain may be a rounding error, and taking it could go round in circles.
_LEAST_GAIN = 1e-12


class TwoOpt(BaselineEngine):
    _has_descended = False

    def first_circuit(self) -> Building:
        no_candidates = yield from find_candidates(self.problem, 0)
        self._graph = yield from graph_of(self.problem, no_candidates)
        return (yield from self._new_start())

    def _new_start(self) -> Building:
        cities = np.arange(self.problem.size, dtype=np.int32)
        shuffle(self.rng, cities)
        return nearest_neighbour(self.problem, int(cities[0]))

    def iterate(self, rates: Rates, share: float) -> Work:
        self.has_early_tour = True
        circuit = (yield from self._new_start()) if self._has_descended else self.tour.copy()
        self._has_descended = True
        size = len(circuit)
        tour, batch = loaded(empty_tour(size), circuit), 1 + DISTANCES_AT_A_TIME // size
        is_improving = True
        while is_improving:
            is_improving = False
            for first in range(0, size, batch):
                if _improve(self._graph, tour, first, min(first + batch, size)):
                    is_improving = True
                    self.show(circuit.copy())
                yield
        self.show(circuit)


@kernel
def _improve(graph: Graph, tour: ArrayTour, first: int, end: int) -> bool:
    """Make the best reversals after each of these cities, and tell whether there were any."""
    has_improved = False
    for city in range(first, end):
        while _reverse_best(graph, tour, city):
            has_improved = True
    return has_improved


@helper
def _reverse_best(graph: Graph, tour: ArrayTour, a: int) -> bool:
    """Turn a, b … c, d into a, c … b, d, for the c that gains most, if any gains."""
    distances, size = graph.distances, len(tour.order)
    b = neighbour(tour, a, 1)
    if is_fixed(graph, a, b):
        return False
    last, most = b, 0.0
    # With asymmetric distances, the stretch from b to c has another length backwards.
    forwards = backwards = 0.0
    ab, before, c = distance(distances, a, b), b, neighbour(tour, b, 1)
    for _ in range(size - 2):
        d = neighbour(tour, c, 1)
        if not distances.symmetric:
            if is_fixed(graph, before, c):
                break
            forwards += distance(distances, before, c)
            backwards += distance(distances, c, before)
        old = ab + forwards + distance(distances, c, d)
        gain = old - backwards - distance(distances, a, c)
        if gain > most:
            gain -= distance(distances, b, d)
            if gain > max(most, _LEAST_GAIN * old) and not is_fixed(graph, c, d):
                last, most = c, gain
        before, c = c, d
    if last != b:
        reverse_segment(tour, b, last)
        commit(tour)
    return last != b
