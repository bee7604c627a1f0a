from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Flags, Floats, Floats2D, Ints, Ints2D
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.ranking import rank
from solver.problem import Problem
from solver.tours.distance import Distances, distance, distances_of
from solver.tours.kd_tree import ANY_QUADRANT, KdTree, build_tree, find_nearest

_CITIES_AT_A_TIME = 500
_ENTRIES_AT_A_TIME = 500_000


NO_COLUMN = -1


class Candidates(NamedTuple):
    """Lists for each city the few cities worth going to next, nearest first."""

    cities: Ints2D
    distances: Floats2D


@inline
def column_of(candidates: Candidates, city: int, other: int) -> int:
    for column in range(candidates.cities.shape[1]):
        if candidates.cities[city, column] == other:
            return column
    return NO_COLUMN


def find_candidates(problem: Problem, count: int) -> Generator[None, None, Candidates]:
    """Find the nearest cities, and the nearest in other directions, which link clusters."""
    count = min(count, problem.size - 1)
    distances = distances_of(problem)
    candidates = Candidates(
        cities=np.full((problem.size, count), NO_CITY, dtype=np.int32),
        distances=np.full((problem.size, count), np.inf),
    )
    if count == 0:
        return candidates
    points = problem.space.ranking_points()
    tree = None if points is None else (yield from build_tree(points))
    found, squares = np.empty(count, dtype=np.int32), np.empty(count)
    screened = np.empty(problem.size, dtype=np.bool_)
    batch = _ENTRIES_AT_A_TIME // problem.size if tree is None else _CITIES_AT_A_TIME
    for first in range(0, problem.size, batch):
        end = min(first + batch, problem.size)
        if tree is None:
            _from_matrix(distances, candidates, first, end, found, squares, screened)
        else:
            _from_tree(distances, tree, candidates, first, end, found, squares)
        yield
    return candidates


@kernel
def _from_matrix(
    distances: Distances,
    candidates: Candidates,
    first: int,
    end: int,
    found: Ints,
    costs: Floats,
    screened: Flags,
) -> None:
    size = len(screened)
    for city in range(first, end):
        directions = len(found) // 2 if distances.symmetric else 0
        _find_unscreened(distances, city, found[:directions], screened)
        _adopt(distances, candidates, city, found[:directions])
        for place in range(len(found)):
            costs[place] = np.inf
        # Starting after the city spreads ties, which would otherwise all go to city 1.
        for other in range(city + 1, city + size):
            other -= size if other >= size else 0
            rank(found, costs, other, distances.data[city, other])
        _adopt(distances, candidates, city, found)


@helper
def _find_unscreened(distances: Distances, city: int, found: Ints, screened: Flags) -> None:
    """Find near cities in different directions: each one found hides those behind it."""
    row = distances.data[city]
    for other in range(len(row)):
        screened[other] = row[other] == 0
    for place in range(len(found)):
        nearest, shortest = NO_CITY, np.inf
        for other in range(len(row)):
            if row[other] < shortest and not screened[other]:
                nearest, shortest = other, row[other]
        found[place] = nearest
        for other in range(0 if nearest == NO_CITY else len(row)):
            screened[other] |= distances.data[nearest, other] < row[other]


@kernel
def _from_tree(
    distances: Distances,
    tree: KdTree,
    candidates: Candidates,
    first: int,
    end: int,
    found: Ints,
    squares: Floats,
) -> None:
    share = len(found) // 5
    for slot in range(first, end):
        for quadrant in range(4 if share else 0):
            find_nearest(tree, slot, quadrant, found[:share], squares[:share])
            _adopt(distances, candidates, tree.cities[slot], found[:share])
        find_nearest(tree, slot, ANY_QUADRANT, found, squares)
        _adopt(distances, candidates, tree.cities[slot], found)


@helper
def _adopt(distances: Distances, candidates: Candidates, city: int, found: Ints) -> None:
    """Add the cities of `found` that are not candidates yet, while there is room."""
    cities = candidates.cities[city]
    for other in found:
        wanted = other != NO_CITY and cities[-1] == NO_CITY
        for known in cities:
            wanted &= known != other
        if wanted:
            rank(cities, candidates.distances[city], other, distance(distances, city, other))
