"""A 1-tree is a spanning tree of all cities but one, the hub, plus two edges at the hub.

Every round trip is a 1-tree, so the cheapest 1-tree bounds them all. The hub is the last city, or
the dummy city of an open tour.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints2D
from solver.base.work import Work
from solver.bounds import forest
from solver.bounds.forest import ENTER, LEAVE
from solver.compiled.kernel import kernel
from solver.problem import Problem
from solver.tours.candidates import find_candidates
from solver.tours.distance import Distances, distance, distances_of
from solver.tours.kd_tree import KdTree, build_tree

_CANDIDATES = 8
_DISTANCES_AT_A_TIME = 300_000
_SLOTS_AT_A_TIME = 1000
_FEWEST_CITIES_TO_YIELD = 5000


@dataclass(frozen=True, eq=False)
class OneTree:
    edges: Ints2D
    """The two edges at the hub come last."""
    penalties: Floats2D
    """A city has a penalty for leaving and one for entering, equal if distances are symmetric."""
    bound: float
    """The bound is the tree's cost, less the penalties that every round trip pays."""
    excess: Floats2D
    """This says how much more often than once the tree leaves and enters each city."""


class OneTrees:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.distances = distances_of(problem)
        self.hub = problem.circuit_size - 1
        self.fixed = self.distinct(np.array(problem.circuit_edges, dtype=np.int32).reshape(-1, 2))
        at_hub = (self.fixed == self.hub).any(axis=1)
        self._fixed_in_tree, fixed_at_hub = self.fixed[~at_hub], self.fixed[at_hub]
        others = np.arange(self.hub, dtype=np.int32)
        spokes = np.column_stack([others, np.full_like(others, self.hub)])
        self._spokes = np.array([spokes, spokes[:, ::-1]])
        self._spoke_lengths = np.array([self.lengths(side) for side in self._spokes])
        # The length of a spoke counts only in the choice, so a fixed one is made irresistible.
        for a, b in fixed_at_hub.tolist():
            self._spoke_lengths[int(a == self.hub), min(a, b)] = -np.inf
        self._forest = forest.empty_forest(self.hub)
        self._listed = np.empty((0, 2), dtype=np.int32)
        self._tree: KdTree | None = None

    def prepare(self, tour_edges: Ints2D) -> Work:
        """List the edges that `likely` may use. The tour's edges keep them connected."""
        problem = self._problem
        cities = (yield from find_candidates(problem, _CANDIDATES)).cities
        origins = np.arange(problem.size, dtype=np.int32).repeat(cities.shape[1])
        yield
        self._add_to_list(np.vstack([np.column_stack([origins, cities.ravel()]), tour_edges]))
        yield
        # Only then is the nearest point of a box also the nearest by the problem's own rule.
        if problem.space.has_geometry:
            self._tree = yield from build_tree(problem.space.points[: self.hub].copy())

    def lengths(self, edges: Ints2D) -> Floats:
        _measure(self.distances, np.ascontiguousarray(edges), lengths := np.empty(len(edges)))
        return lengths

    def distinct(self, edges: Ints2D) -> Ints2D:
        a, b = edges.astype(np.int64).T
        if self._problem.symmetric:
            a, b = np.minimum(a, b), np.maximum(a, b)
        keys = np.sort(a << 32 | b)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        return np.column_stack([keys >> 32, keys & 0xFFFFFFFF]).astype(np.int32)

    def _add_to_list(self, edges: Ints2D) -> None:
        edges = np.vstack([self._listed, edges])
        self._listed = self.distinct(edges[np.maximum(*edges.T) < self.hub])
        self._listed_lengths = self.lengths(self._listed)

    def likely(self, penalties: Floats2D) -> Generator[None, None, OneTree]:
        """Return the cheapest 1-tree on the listed edges. That is quick, but no true bound."""
        forest.restart(self._forest, self._fixed_in_tree)
        live = np.arange(count := len(self._listed), dtype=np.int32)
        while count and self._forest.used[0] < self.hub - 1:
            count = forest.offer_listed(
                self._forest, self._listed, self._listed_lengths, penalties, live[:count]
            )
            forest.merge_parts(self._forest)
            if self.hub > _FEWEST_CITIES_TO_YIELD:
                yield
        return self._with_hub(penalties)

    def cheapest(self, penalties: Floats2D) -> Generator[None, None, OneTree]:
        """Return the cheapest 1-tree on the whole graph, and add its edges to the list."""
        forest.restart(self._forest, self._fixed_in_tree)
        while self._forest.used[0] < self.hub - 1:
            yield from self._offer_all(penalties)
            forest.merge_parts(self._forest)
        tree = self._with_hub(penalties)
        yield
        self._add_to_list(tree.edges)
        return tree

    def _offer_all(self, penalties: Floats2D) -> Work:
        tree, size = self._tree, self.hub
        if tree is None:
            rows = 1 + _DISTANCES_AT_A_TIME // size
            for first in range(0, size, rows):
                end = min(first + rows, size)
                forest.offer_rows(self._forest, self.distances, penalties, first, end)
                yield
            return
        boxes = forest.Boxes(np.empty(len(tree.spans), np.int32), np.empty(len(tree.spans)))
        forest.summarise_boxes(self._forest, tree, penalties, boxes)
        for first in range(0, size, _SLOTS_AT_A_TIME):
            end = min(first + _SLOTS_AT_A_TIME, size)
            forest.offer_nearby(self._forest, self.distances, penalties, tree, boxes, first, end)
            yield

    def _with_hub(self, penalties: Floats2D) -> OneTree:
        costs = self._spoke_lengths + penalties[:-1].T
        if self._problem.symmetric:
            spokes = self._spokes[0, costs[0].argpartition(1)[:2]]
        else:
            spokes = self._spokes[(0, 1), costs.argmin(axis=1)]
        edges = np.concatenate([self._forest.edges[:-1], spokes])
        excess = np.full_like(penalties, -1.0)
        return OneTree(edges, penalties, _weigh(self.distances, edges, penalties, excess), excess)


@kernel
def _measure(distances: Distances, edges: Ints2D, lengths: Floats) -> None:
    for row in range(len(edges)):
        lengths[row] = distance(distances, edges[row, 0], edges[row, 1])


@kernel
def _weigh(distances: Distances, edges: Ints2D, penalties: Floats2D, excess: Floats2D) -> float:
    """Add each edge to the excess of its ends, and return the bound."""
    bound, forwards = 0.0, 0.5 if distances.symmetric else 1.0
    for row in range(len(edges)):
        a, b = edges[row, 0], edges[row, 1]
        bound += distance(distances, a, b)
        excess[a, LEAVE] += forwards
        excess[b, ENTER] += forwards
        excess[a, ENTER] += 1.0 - forwards
        excess[b, LEAVE] += 1.0 - forwards
    for city in range(len(excess)):
        bound += penalties[city, LEAVE] * excess[city, LEAVE]
        bound += penalties[city, ENTER] * excess[city, ENTER]
    return bound
