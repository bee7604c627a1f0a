"""What the paper's three methods have in common: an M×M table of Q and a random first route."""

from abc import abstractmethod

import numpy as np

from solver.arrays import NO_CITY, FloatTable, Ints, RandomState
from solver.compiled.chance import below, seeded, shuffle
from solver.compiled.distance import distances_of, tour_length
from solver.compiled.kernel import inline, kernel
from solver.engine import TourEngine, Work
from solver.learning.schedule import Rates
from solver.problem import Problem
from solver.settings import Settings


@kernel
def begin_tour(tour: Ints, left: Ints, start: int, end: int, random: RandomState) -> None:
    """Set the tour's first city, and list the others in `left`: in order, but a fixed end last."""
    if start == NO_CITY:
        start = below(random, len(tour) - (end != NO_CITY))
        start += end != NO_CITY and start >= end and len(tour) > 1
    tour[0], count = start, 0
    for city in range(len(tour)):
        if city not in (start, end):
            left[count] = city
            count += 1
    if count < len(left):
        left[count] = end


@inline
def free_count(left: Ints, end_fixed: bool) -> int:
    """How many of the cities left are free: a fixed end is not, until it is the only one."""
    return len(left) - (end_fixed and len(left) > 1)


class TableEngine(TourEngine):
    q: FloatTable

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.distances = distances_of(problem)
        self.random = seeded(settings.value("seed"))
        self.q = np.zeros((problem.size, problem.size))
        self.end_fixed = problem.end is not None
        self._end = NO_CITY if problem.end is None else problem.end
        usual_start = NO_CITY if problem.is_open else 0
        self._start = usual_start if problem.start is None else problem.start
        self.best_tour = np.empty(problem.size, dtype=np.int32)
        self.begin(self.best_tour, self.best_tour[1:])
        shuffle(self.random, self.best_tour[1 : problem.size - self.end_fixed])
        self.best_length = tour_length(self.distances, self.best_tour)
        self.tour, self.length = self.best_tour.copy(), self.best_length

    def begin(self, tour: Ints, left: Ints) -> None:
        begin_tour(tour, left, self._start, self._end, self.random)


class OneTourEngine(TableEngine):
    """A method whose iteration builds a single tour."""

    @abstractmethod
    def learn(self, left: Ints, rates: Rates) -> None:
        """Fill `self.tour` after its first city with those `left`, updating Q on the way."""

    def iterate(self, rates: Rates, share: float) -> Work:
        left = np.empty(len(self.tour) - 1, dtype=np.int32)
        self.begin(self.tour, left)
        self.learn(left, rates)
        self.length = tour_length(self.distances, self.tour)
        self.offer(self.tour, self.length)
        yield from ()
