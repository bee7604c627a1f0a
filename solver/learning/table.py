"""What the paper's three methods have in common: an M×M table of Q and a random first route."""

from abc import abstractmethod

import numpy as np

from solver.arrays import FloatTable, Ints
from solver.compiled.chance import seeded, shuffle
from solver.compiled.distance import distances_of, tour_length
from solver.engine import Engine, Work
from solver.learning.schedule import Rates
from solver.problem import Problem
from solver.settings import Settings


class TableEngine(Engine):
    q: FloatTable

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.distances = distances_of(problem)
        self.random = seeded(settings.value("seed"))
        self.q = np.zeros((problem.size, problem.size))
        self.all_but_start = np.arange(1, problem.size, dtype=np.int32)
        self.best_tour = np.arange(problem.size, dtype=np.int32)
        shuffle(self.random, self.best_tour[1:])
        self.best_length = tour_length(self.distances, self.best_tour)
        self.tour, self.length = self.best_tour.copy(), self.best_length


class OneTourEngine(TableEngine):
    """A method whose iteration builds a single tour."""

    @abstractmethod
    def learn(self, free: Ints, rates: Rates) -> None:
        """Fill `self.tour` after its first city with the `free` ones, updating Q on the way."""

    def iterate(self, rates: Rates, share: float) -> Work:
        self.learn(self.all_but_start.copy(), rates)
        self.length = tour_length(self.distances, self.tour)
        self.offer(self.tour, self.length)
        yield from ()
