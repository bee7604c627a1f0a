"""Adapts open tours to a search that knows only round trips.

An open tour is a round trip through one more city, the dummy city, which is at no distance from any
other. A fixed start or end is a fixed edge to it.
"""

import numpy as np

from solver.base.arrays import Ints
from solver.problem import Problem
from solver.tours.candidates import Candidates


def has_free_end(problem: Problem) -> bool:
    return problem.is_open and None in (problem.start, problem.end)


def with_dummy_city(problem: Problem, tour: Ints) -> Ints:
    return np.append(tour, np.int32(problem.size)) if problem.is_open else tour


def candidates_with_dummy_city(problem: Problem, candidates: Candidates) -> Candidates:
    """Add the dummy city, whose candidates are the most isolated cities: the likeliest ends."""
    if not problem.is_open:
        return candidates
    cities, distances = candidates
    most_isolated = np.argsort(-distances[:, :2].sum(axis=1), kind="stable").astype(np.int32)
    if has_free_end(problem):
        cities = np.insert(cities, 0, problem.size, axis=1)
        distances = np.insert(distances, 0, 0.0, axis=1)
    columns = cities.shape[1]
    return Candidates(
        np.vstack([cities, most_isolated[:columns]]), np.vstack([distances, np.zeros(columns)])
    )
