"""Lets a user's learner build tours. A fixed edge or a fixed end leaves it a single move."""

from collections.abc import Callable

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints
from solver.base.work import Work
from solver.engines.engine import QView, TourEngine
from solver.engines.plugin.trainer import Trainer
from solver.problem import Problem
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.chains import Chains, append_chain, chains_of
from solver.tours.distance import circuit_length, distances_of

Pick = Callable[[Ints], int]


class _TourWalk:
    def __init__(self, chains: Chains, costs: Floats2D, pick_start: Pick) -> None:
        self._chains, self._costs = chains, costs
        self.circuit, self._filled = chains.order.copy(), chains.begin
        self._is_free = chains.other_end != NO_CITY
        self._place = 0
        self._is_open = len(self.circuit) > len(costs)
        self.state = int(self.circuit[0])
        if self._is_open:  # the circuit begins at the dummy city
            self._advance(pick_start(self.moves()))

    def _has_choice(self) -> bool:
        return self._place + 1 == self._filled < self._chains.end

    def moves(self) -> Ints:
        if self._has_choice():
            return self._is_free.nonzero()[0].astype(np.int32)
        return self.circuit[self._place + 1 : self._place + 2].copy()

    def take(self, move: int) -> float:
        cost = self._costs[self.state, move]
        self._advance(move)
        if not self._is_open and self._place == len(self.circuit) - 1:
            cost += self._costs[move, self.circuit[0]]
        return float(cost)

    def _advance(self, city: int) -> None:
        if self._has_choice():
            self._is_free[city] = self._is_free[self._chains.other_end[city]] = False
            self._filled = append_chain(self._chains, city, self.circuit, self._filled)
        self._place, self.state = self._place + 1, int(city)

    def complete(self, pick: Pick) -> Ints:
        while len(moves := self.moves()):
            self._advance(pick(moves))
        return self.circuit


class PluginTourEngine(TourEngine):
    """As in the paper, the best tour starts as a random one, and a free start is drawn."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._chains = problem, chains_of(problem)
        self._distances = distances_of(problem)
        cities = np.arange(problem.size)
        self._costs = problem.distances(cities[:, None], cities)
        self._costs.flags.writeable = False
        self._trainer = Trainer(settings, (problem.size,) * 2, self._costs.__getitem__)
        self._rng = np.random.default_rng([settings.value("seed"), 1])  # apart from the learner's
        self.tour = self.best_tour = self._walk(self._rng.choice).complete(self._rng.choice)
        self.length = self.best_length = circuit_length(self._distances, self.tour)

    def _walk(self, pick_start: Pick) -> _TourWalk:
        return _TourWalk(self._chains, self._costs, pick_start)

    def iterate(self, rates: Rates, share: float) -> Work:
        walk = self._walk(self._rng.choice)
        yield from self._trainer.episode(walk, rates, self._problem.size)
        self.tour, self.length = walk.circuit, circuit_length(self._distances, walk.circuit)
        self.offer(self.tour, self.length)

    def learned_tour(self, rates: Rates) -> tuple[Ints, float]:
        walk, q = self._walk(min), self._trainer.q
        circuit = walk.complete(lambda moves: moves[q[walk.state, moves].argmax()])
        return circuit, circuit_length(self._distances, circuit)

    def q_view(self) -> QView:
        is_taken = self._chains.other_end[: self._problem.size] == NO_CITY
        return QView(self._trainer.q, never_chosen=is_taken.nonzero()[0].astype(np.int32))

    def as_tour(self, tour: Ints) -> Ints:
        return self._problem.tour_of_circuit(tour)
