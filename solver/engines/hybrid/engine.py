"""Runs the preset `hybrid`. See docs/reference/search.md."""

import numpy as np

from solver.base.arrays import Ints
from solver.base.cores import FEWEST_CITIES_FOR_THREADS
from solver.base.work import Work
from solver.engines.engine import QView, TourEngine
from solver.engines.hybrid.learner import Learner
from solver.engines.hybrid.memory import Memory
from solver.engines.hybrid.worker import Batch, Worker
from solver.problem import Problem
from solver.runs.catalogue import METHODS
from solver.runs.history import Stage
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.candidates import find_candidates
from solver.tours.distance import circuit_length, distances_of
from solver.tours.dummy_city import with_dummy_city
from solver.tours.graph import Circuit, graph_of
from solver.tours.greedy import greedy_tour
from solver.tours.parallel import ThreadPool
from solver.tours.spatial_order import SpatialOrder, spatial_order_of

_MOST_THREADS = 64
# Each thread has buffers for all cities.
_MOST_CITIES_IN_ALL_THREADS = 2_400_000
_SHORTEST_STRETCH = 1000
_FIRST_TEMPERATURE = 0.7
# Up to here a first tour takes so little time that even Stop waits for it.
_MOST_CITIES_PREPARED_AT_ONCE = 5000


class HybridEngine(TourEngine):
    """Threads share a learner if each can get a long stretch. The others get their own."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._settings = settings
        self._rule = METHODS[settings.method].rule
        threads = min(
            settings.value("threads"), _MOST_THREADS, _MOST_CITIES_IN_ALL_THREADS // problem.size
        )
        self._thread_pool = ThreadPool(threads if problem.size >= FEWEST_CITIES_FOR_THREADS else 1)
        self._begin_with(SpatialOrder.unchanged(problem))
        self.stage = None
        self._is_polished = False
        self._learners: list[Learner] = []
        self._shown_memory: Memory | None = None

    def close(self) -> None:
        self._thread_pool.close()

    def as_tour(self, tour: Ints) -> Ints:
        return self._spatial_order.original_tour(tour)

    def q_view(self) -> QView | None:
        if (memory := self._shown_memory) is None:
            return None
        size, cities_at = self._problem.size, self._spatial_order.cities_at
        origins = cities_at(np.arange(size, dtype=np.int32))
        count = self._graph.candidates.cities.shape[1]
        return QView(memory.q[:size], origins, cities_at(memory.targets[:size]), count)

    def learned_tour(self, rates: Rates) -> Circuit | None:
        """A learner holds the tour that its Q favours, and episodes only depart from that."""
        return Circuit(self.tour, self.length) if self._is_polished else None

    def _begin_with(self, spatial_order: SpatialOrder) -> None:
        self._spatial_order, self._problem = spatial_order, spatial_order.problem
        self.best_tour = with_dummy_city(self._problem, self._problem.any_tour())
        self.tour = self.best_tour.copy()
        self.length = self.best_length = circuit_length(distances_of(self._problem), self.tour)

    def _show(self, circuit: Circuit, stage: Stage) -> None:
        self.tour, self.length = circuit
        self.offer(*circuit, stage)

    def prepare(self) -> Work:
        is_large = self._problem.size > _MOST_CITIES_PREPARED_AT_ONCE
        for _ in self._prepare():
            if is_large:
                yield
        self.has_early_tour = is_large

    def _prepare(self) -> Work:
        spatial_order = yield from spatial_order_of(self._problem)
        yield
        self._begin_with(spatial_order)
        yield
        problem, seed = self._problem, self._settings.value("seed")
        self._candidates = yield from find_candidates(problem, self._settings.value("candidates"))
        self._graph = graph = yield from graph_of(problem, self._candidates)
        first = yield from greedy_tour(problem, self._candidates)
        self._show(Circuit.of(graph, first), Stage.START)
        self._workers = []
        for thread in range(self._thread_pool.count):
            yield
            self._workers.append(Worker(graph, seed + (thread << 32)))

    def iterate(self, rates: Rates, share: float) -> Work:
        if self._is_polished:
            yield from self._search(rates, share)
            return
        order = self.tour.copy()
        for _ in self._thread_pool.run([self._workers[0].polish(order)]):
            self._show(Circuit.of(self._graph, order.copy()), Stage.START)
            yield
        self._show(Circuit.of(self._graph, order), Stage.START)
        self._is_polished = True

    def _search(self, rates: Rates, share: float) -> Work:
        """Do any iteration but the first, in which the first tour is only polished."""
        yield from self._learn(rates, share)

    def _learn(self, rates: Rates, share: float) -> Work:
        """Let the learners play one batch, `share` of the way through their own budget."""
        workers = self._workers
        together = min(max(len(self.tour) // _SHORTEST_STRETCH, 1), len(workers))
        count = len(workers) // together
        while len(self._learners) < count:
            self._learners.append(Learner(self._graph, self.best_tour.copy()))
            yield
        temperature = _FIRST_TEMPERATURE * (1.0 - share)
        batch = Batch(self._settings.value("walks"), self._rule, rates, temperature)
        teams = (workers[place::count] for place in range(count))
        works = []
        for learner, team in zip(self._learners, teams, strict=True):
            works += learner.begin(team, batch)
        yield from self._thread_pool.run(works)
        for learner in self._learners:
            learner.finish()
            self.offer(*learner.shortest, Stage.LEARNING)
        leading = min(self._learners, key=lambda learner: learner.shortest.length)
        self._shown_memory = leading.memory
        self._show(leading.current, Stage.LEARNING)
