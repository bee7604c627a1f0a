"""The preset `best`. An iteration is a batch of the learner's walks, each tried on the route."""

import numpy as np

from solver.arrays import NO_CITY, Ints
from solver.compiled.chance import seeded
from solver.compiled.distance import distances_of, tour_length
from solver.engine import TourEngine, Work
from solver.learning.schedule import Rates
from solver.learning.walks import WalkLearner
from solver.problem import Problem
from solver.search.candidates import find_candidates
from solver.search.greedy import greedy_route
from solver.search.local_search import Graph, all_pending, descend
from solver.search.opening import candidates_with_opening, divert_walks, has_free_end, with_opening
from solver.search.tour import tour_of
from solver.search.trials import Copies, try_walks
from solver.settings import Settings

_WALK_CITIES = 10
# In mean edges: the typical worsening that is accepted at the start of a run.
_FIRST_TEMPERATURE = 0.25
# Work on one walk grows with the cities, since a reversal can take half of them.
_CITY_WALKS_AT_A_TIME = 400_000
_MOST_WALKS_AT_A_TIME = 250


class SearchEngine(TourEngine):
    def __init__(self, problem: Problem, settings: Settings, learner: type[WalkLearner]) -> None:
        self._problem = problem
        self._settings = settings
        self._learner_class = learner
        self._distances = distances_of(problem)
        self._random = seeded(settings.value("seed"))
        self._walks = np.empty((settings.value("walks"), _WALK_CITIES), dtype=np.int32)
        self._batch = min(_CITY_WALKS_AT_A_TIME // problem.size, _MOST_WALKS_AT_A_TIME)
        self.best_tour = with_opening(problem, problem.any_route())
        self.tour = self.best_tour.copy()
        self.length = self.best_length = tour_length(self._distances, self.as_route(self.tour))

    def as_route(self, tour: Ints) -> Ints:
        return self._problem.route_of_circuit(tour)

    def prepare(self) -> Work:
        candidates = yield from find_candidates(self._problem, self._settings.value("candidates"))
        self.tour = yield from greedy_route(self._problem, candidates)
        self.length = tour_length(self._distances, self.as_route(self.tour))
        self.offer(self.tour, self.length)
        yield
        searched = candidates_with_opening(self._problem, candidates)
        self._graph = Graph(self._distances, searched, fixed_partners(self._problem))
        self._route = tour_of(self.tour)
        self._route_length = self.length
        yield
        self._pending = all_pending(self.tour)
        self._learner = self._learner_class(candidates, self._random)
        self.q, self.q_targets = self._learner.q, candidates.cities
        yield

    def iterate(self, rates: Rates, share: float) -> Work:
        graph, route, pending = self._graph, self._route, self._pending
        # Only the first iteration finds cities pending: all of them.
        while pending.size[0]:
            self._route_length -= descend(graph, route, pending, 20 * self._batch)
            self.offer(route.order, self._route_length)
            yield

        self._learner.walk(self._walks, rates)
        if has_free_end(self._problem):
            divert_walks(self._walks, self._problem.size, self._random)
        mean_edge = self._route_length / self._problem.size
        temperature = _FIRST_TEMPERATURE * mean_edge * (1.0 - share)
        for first in range(0, len(self._walks), self._batch):
            if first:
                yield
            self._route_length, self.length, self.best_length = try_walks(
                graph,
                route,
                pending,
                self._walks[first : first + self._batch],
                Copies(shown=self.tour, best=self.best_tour),
                self._route_length,
                self.best_length,
                temperature,
                self._random,
            )
        self._learner.reinforce(self._on_route(), mean_edge, rates)

    def _on_route(self) -> np.ndarray:
        order, position = self._route.order, self._route.position[: self._problem.size]
        cities = self._learner.candidates.cities
        on_route = cities == np.roll(order, -1)[position, None]
        if self._problem.symmetric:
            on_route |= cities == np.roll(order, 1)[position, None]
        return on_route


def fixed_partners(problem: Problem) -> np.ndarray:
    size = problem.size + problem.is_open if problem.circuit_edges else 0
    partners = np.full((size, 2), NO_CITY, dtype=np.int32)
    for a, b in problem.circuit_edges:
        for city, partner in ((a, b), (b, a)):
            if partner not in partners[city]:
                partners[city, int(partners[city, 0] != NO_CITY)] = partner
    return partners
