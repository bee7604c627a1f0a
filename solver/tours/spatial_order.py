"""Prepares the cities for the search.

They are renumbered so that neighbours lie near each other in memory too. Of a crowd on one spot
only two take part, and the others follow one of those in the tour.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints, Longs
from solver.base.limits import MAX_EXACT_CITIES
from solver.problem import Problem

# Two, because with rounded distances it can pay to pass a spot twice.
_KEPT_OF_A_CROWD = 2
_BITS_AN_AXIS = 12


@dataclass(frozen=True)
class SpatialOrder:
    problem: Problem
    cities: Ints
    """It lists all cities of the real problem: that of each site, followed by its crowd."""
    starts: Ints
    """The sites begin at these places of `cities`, and one more place ends the last."""

    @classmethod
    def unchanged(cls, problem: Problem) -> "SpatialOrder":
        numbers = np.arange(problem.size + 1, dtype=np.int32)
        return cls(problem, numbers[:-1], numbers)

    def cities_at(self, sites: Ints) -> Ints:
        """Return the real city at each site, or NO_CITY for the dummy city of an open tour."""
        return np.append(self.cities[self.starts[:-1]], np.int32(NO_CITY))[sites]

    def original_tour(self, circuit: Ints) -> Ints:
        tour = self.problem.tour_of_circuit(circuit)
        if len(tour) == len(self.cities):
            return self.cities[tour]
        counts = np.diff(self.starts)[tour]
        shifts = self.starts[tour] - (counts.cumsum() - counts)
        return self.cities[np.repeat(shifts, counts) + np.arange(len(self.cities))]


def spatial_order_of(problem: Problem) -> Generator[None, None, SpatialOrder]:
    # A problem that is solved exactly keeps its crowds whole.
    if not problem.space.has_geometry or problem.size <= MAX_EXACT_CITIES:
        return SpatialOrder.unchanged(problem)
    # A round trip is given from its start, or else from the first city.
    start = problem.start if problem.is_open else problem.start or 0
    is_bound = np.zeros(problem.size, dtype=bool)
    is_bound[np.array(problem.fixed_edges, dtype=np.int64)] = True
    is_bound[[city for city in (start, problem.end) if city is not None]] = True
    cities = np.argsort(~is_bound, kind="stable").astype(np.int32)
    for key in (*problem.data.T, _z_order(problem.space.points)):
        yield
        cities = cities[key[cities].argsort(kind="stable")]
    yield
    data, back = problem.data[cities], _KEPT_OF_A_CROWD
    follows = np.zeros(problem.size, dtype=bool)
    follows[back:] = (data[back:] == data[:-back]).all(axis=1) & ~is_bound[cities[:-back]]
    site = np.empty(problem.size, dtype=np.int32)
    site[cities] = np.cumsum(~follows) - 1
    yield
    seen = Problem.from_coordinates(
        data[~follows],
        problem.metric,
        fixed_edges=tuple((site[a], site[b]) for a, b in problem.fixed_edges),
        is_open=problem.is_open,
        start=None if start is None else site[start],
        end=None if problem.end is None else site[problem.end],
    )
    return SpatialOrder(seen, cities, np.flatnonzero(np.append(~follows, True)).astype(np.int32))


def _z_order(points: Floats2D) -> Longs:
    """Return keys that keep near points together, by interleaving their coordinates' bits."""
    steps, bits = np.arange(1 << _BITS_AN_AXIS), np.arange(_BITS_AN_AXIS)
    spread = ((steps[:, None] >> bits & 1) << 3 * bits).sum(axis=1)
    shifted = points - points.min(axis=0)
    cells = (shifted / (shifted.max() or 1.0) * steps[-1]).astype(np.int64)
    return spread[cells] @ np.array([1, 2, 4])
