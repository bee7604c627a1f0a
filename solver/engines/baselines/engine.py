"""Holds what the baselines share. They work on circuits, so an open tour needs no own code."""

from abc import abstractmethod
from collections.abc import Generator

from solver.base.arrays import Ints
from solver.base.work import Work
from solver.compiled.rng import seeded
from solver.engines.engine import TourEngine
from solver.problem import Problem
from solver.runs.history import Stage
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.distance import circuit_length, distances_of
from solver.tours.dummy_city import with_dummy_city

Building = Generator[None, None, Ints]
"""It yields every few milliseconds, and returns a circuit."""

DISTANCES_AT_A_TIME = 200_000
# Up to here a first circuit takes so little time that even Stop waits for it.
_MOST_CITIES_PREPARED_AT_ONCE = 1000


class BaselineEngine(TourEngine):
    finder = Stage.BASELINE

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.distances = distances_of(problem)
        self.rng = seeded(settings.value("seed"))
        self.stage = None
        self.tour = self.best_tour = with_dummy_city(problem, problem.any_tour())
        self.length = self.best_length = circuit_length(self.distances, self.tour)

    @abstractmethod
    def first_circuit(self) -> Building:
        """Build the circuit that the method starts from, or that is its whole answer."""

    def prepare(self) -> Work:
        for _ in self._prepare():
            if self.problem.size > _MOST_CITIES_PREPARED_AT_ONCE:
                yield

    def _prepare(self) -> Work:
        circuit = yield from self.first_circuit()
        # The order of the input may be shorter, but it is not this method's work.
        self.best_length = float("inf")
        self.show(circuit)

    def iterate(self, rates: Rates, share: float) -> Work:
        yield from ()

    def show(self, circuit: Ints) -> None:
        """Make a circuit the latest one, and keep it if it is the shortest so far."""
        self.tour, self.length = circuit, circuit_length(self.distances, circuit)
        self.offer(circuit, self.length, self.finder)

    def as_tour(self, tour: Ints) -> Ints:
        return self.problem.tour_of_circuit(tour)
