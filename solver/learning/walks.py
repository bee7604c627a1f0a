"""What the learners have in common under the preset `best`.

There, Q has a column for each of a city's few candidates, and an episode is a short walk from a
random city along candidate edges. The search tries each walk as a change to the route.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from solver.arrays import NO_CITY, FloatTable, Ints, IntTable, RandomState
from solver.compiled.chance import below
from solver.compiled.kernel import helper
from solver.learning.schedule import Rates


class Candidates(NamedTuple):
    """For each city, the cities worth going to next, nearest first."""

    cities: IntTable
    distances: FloatTable


class WalkLearner(ABC):
    q: FloatTable

    def __init__(self, candidates: Candidates, random: RandomState) -> None:
        self.candidates = candidates
        self.random = random
        self.columns = np.empty(candidates.cities.shape[1], dtype=np.int32)

    @abstractmethod
    def walk(self, walks: IntTable, rates: Rates) -> None:
        """Fill each row with a walk, padded with NO_CITY, updating Q on the way."""

    @abstractmethod
    def reinforce(self, on_route: np.ndarray, mean_edge: float, rates: Rates) -> None:
        """Learn which candidate edges the search has kept in its route."""


class RewardLearner(WalkLearner):
    """A move's reward is minus its length, and only half of that while it is on the route."""

    def __init__(self, candidates: Candidates, random: RandomState) -> None:
        super().__init__(candidates, random)
        self.rewards = -candidates.distances
        self.q = self.rewards.copy()

    def reinforce(self, on_route: np.ndarray, mean_edge: float, rates: Rates) -> None:
        self.rewards = self.candidates.distances * np.where(on_route, -0.5, -1.0)


@helper
def start_walk(walk: Ints, candidates: Candidates, random: RandomState) -> None:
    for step in range(len(walk)):
        walk[step] = NO_CITY
    walk[0] = below(random, len(candidates.cities))


@helper
def list_free(candidates: Candidates, walk: Ints, step: int, columns: Ints) -> int:
    """Put the unvisited candidates of the walk's city at `step` in `columns`, and count them."""
    count = 0
    for column in range(len(columns)):
        city = candidates.cities[walk[step], column]
        free = True
        for earlier in range(step):
            free &= walk[earlier] != city
        columns[count] = column
        count += free
    return count
