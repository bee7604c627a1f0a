"""Simulated annealing tries random changes, and takes one that adds Δ with the chance e^(−Δ/T).

A change reverses a stretch of the tour or swaps stretches, so that a city is followed by one
of its candidates. Asymmetric tours are only swapped. The temperature T falls geometrically.
"""

import math

import numpy as np

from solver.base.arrays import Floats, RandomState
from solver.base.work import Work
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import below, uniform
from solver.engines.baselines.engine import BaselineEngine, Building
from solver.engines.baselines.nearest_neighbour import nearest_neighbour
from solver.runs.schedule import Rates
from solver.tours.array_tour import (
    ArrayTour,
    commit,
    empty_tour,
    exchange,
    loaded,
    neighbour,
    roll_back,
    steps_between,
    swap_segments,
)
from solver.tours.candidates import find_candidates
from solver.tours.distance import distance
from solver.tours.graph import Graph, graph_of, is_fixed

_CANDIDATES = 8
_SHARE_OF_FAR_TRIES = 0.05
_TRIES_A_CITY, _FEWEST_TRIES, _MOST_TRIES = 50, 5_000, 50_000
# A change takes time in proportion to the number of cities.
_TRIES_TIMES_CITIES_AT_A_TIME = 2_000_000
_MOST_SWAPS = 20
# The temperatures are multiples of a typical edge of the first tour.
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.5, 0.02


class Annealing(BaselineEngine):
    def first_circuit(self) -> Building:
        problem = self.problem
        candidates = yield from find_candidates(problem, _CANDIDATES)
        self._graph = yield from graph_of(problem, candidates)
        circuit = yield from nearest_neighbour(problem)
        self._moving = loaded(empty_tour(len(circuit)), circuit.copy())
        self._typical_edge = _typical(problem.legs(self.as_tour(circuit)))
        return circuit

    def iterate(self, rates: Rates, share: float) -> Work:
        self.has_early_tour = True
        cooling = (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** share
        temperature = self._typical_edge * _FIRST_TEMPERATURE * cooling
        left = min(max(_TRIES_A_CITY * self.problem.size, _FEWEST_TRIES), _MOST_TRIES)
        while left and not self.problem.has_one_tour:
            tries = min(left, _TRIES_TIMES_CITIES_AT_A_TIME // self.problem.size)
            _anneal(self._graph, self._moving, temperature, tries, self.rng)
            self.show(self._moving.order.copy())
            if left := left - tries:
                yield


def _typical(legs: Floats) -> float:
    """Return a mean that a few huge lengths, such as those of missing edges, do not sway."""
    legs = legs[legs > 0]
    return float(np.minimum(legs, 10 * np.median(legs)).mean()) if len(legs) else 0.0


@kernel
def _anneal(
    graph: Graph, tour: ArrayTour, temperature: float, tries: int, rng: RandomState
) -> None:
    symmetric = graph.distances.symmetric
    for _ in range(tries):
        city = below(rng, len(tour.order))
        direction = -1 if symmetric and uniform(rng) < 0.5 else 1
        allowed = -temperature * math.log(1.0 - uniform(rng))
        if symmetric and uniform(rng) < 0.5:
            _try_reversal(graph, tour, city, direction, allowed, rng)
        else:
            _try_swaps(graph, tour, city, direction, allowed, rng)
        commit(tour)


@inline
def _partner(graph: Graph, city: int, rng: RandomState) -> int:
    """Draw a candidate of the city, or now and then any city, so that every tour is in reach."""
    cities = graph.candidates.cities
    if uniform(rng) < _SHARE_OF_FAR_TRIES:
        return below(rng, len(cities))
    return cities[city, int(cities.shape[1] * uniform(rng) ** 2)]  # nearer ones more often


@helper
def _try_reversal(
    graph: Graph, tour: ArrayTour, a: int, direction: int, allowed: float, rng: RandomState
) -> None:
    """Turn a, b … c, d into a, c … b, d, if that adds no more than is allowed."""
    b, c = neighbour(tour, a, direction), _partner(graph, a, rng)
    d = neighbour(tour, c, direction)
    if c in (a, b) or d == a or is_fixed(graph, a, b) or is_fixed(graph, c, d):
        return
    distances = graph.distances
    old = distance(distances, a, b) + distance(distances, c, d)
    if distance(distances, a, c) + distance(distances, b, d) - old <= allowed:
        exchange(tour, a, b, c, d)


@helper
def _try_swaps(
    graph: Graph, tour: ArrayTour, a: int, direction: int, allowed: float, rng: RandomState
) -> None:
    """Turn a, b … c, d … e, f into a, d … e, b … c, f, if that adds no more than is allowed.

    The edge from e to b is not drawn from the candidates. If it alone makes the change too long,
    a further swap tries to replace it, and all are kept or undone together.
    """
    distances, b = graph.distances, neighbour(tour, a, direction)
    for _ in range(_MOST_SWAPS):
        d = _partner(graph, a, rng)
        c = neighbour(tour, d, -direction)
        f = _partner(graph, c, rng)
        e = neighbour(tour, f, -direction)
        to_f, to_a = steps_between(tour, d, f, direction), steps_between(tour, d, a, direction)
        if d == b or not 0 < to_f <= to_a:
            continue
        if is_fixed(graph, a, b) or is_fixed(graph, c, d) or is_fixed(graph, e, f):
            break
        old = distance(distances, a, b) + distance(distances, c, d) + distance(distances, e, f)
        added = distance(distances, a, d) + distance(distances, c, f) - old
        if added > allowed:
            break
        if direction == 1:
            swap_segments(tour, b, d, f)
        else:
            swap_segments(tour, a, e, c)
        allowed -= added + distance(distances, e, b)
        if allowed >= 0:
            return
        a = e
    roll_back(tour)
