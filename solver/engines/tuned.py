"""Under the preset `tuned`, the learner builds whole tours by itself, with no local search.

docs/reference/methods.md lists how it departs from the paper.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Flags, Ints, Ints2D, RandomState, unsigned, wide
from solver.base.work import Work
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import below, seeded, uniform
from solver.engines.engine import Exploring, QView, TourEngine, tries_for
from solver.learning.episodes import (
    Episodes,
    conclude,
    empty_episodes,
    make_move,
    record,
)
from solver.learning.policy import Policy
from solver.learning.rules import learn_episodes
from solver.problem import Problem
from solver.runs.catalogue import METHODS
from solver.runs.presets import TUNED_EXPLORATIONS, epsilon_factor
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.candidates import NO_COLUMN, column_of, find_candidates
from solver.tours.distance import distance, distances_of, tour_length
from solver.tours.dummy_city import with_dummy_city
from solver.tours.graph import Circuit, Graph, graph_of
from solver.tours.greedy import fixed_paths, next_by_fixed_edge

_MOVES_AT_A_TIME = 20_000
ELITE_START_PROBABILITY = 0.5


class Departures(NamedTuple):
    """Lists the departures from the paper. A benchmark takes each back to show its gain."""

    closeness_power: float = 2.5
    """A move is rated by its Q value times 1/distance to this power."""
    explorations: float = TUNED_EXPLORATIONS
    """ε is scaled so that ε = 1 explores about this many times in a tour."""
    replay: bool = True
    """In each iteration the elite tour is learned again, at a high reward."""
    start_anywhere: bool = True
    patience: float = 5.0
    """Q and the elite tour are forgotten after this many iterations a city without a gain."""


DEPARTURES = Departures()


class Construction(NamedTuple):
    tour: Ints
    entries: Ints
    """These cities can be chosen: all but those inside a chain of fixed edges."""
    free: Flags
    chains: Ints2D
    """Each city's row says where a fixed edge leads on to, and where one comes from."""
    columns: Ints
    """This buffer lists the free moves from one city."""
    episodes: Episodes
    rng: RandomState


class TunedEngine(TourEngine):
    def __init__(
        self, problem: Problem, settings: Settings, departures: Departures | None = None
    ) -> None:
        self._problem = problem
        self._settings = settings
        self._rule = METHODS[settings.method].rule
        self._departures = departures or DEPARTURES
        tour = problem.any_tour()
        self.tour, self.best_tour = with_dummy_city(problem, tour), with_dummy_city(problem, tour)
        self.length = self.best_length = tour_length(distances_of(problem), tour)
        self._plain_reward = 1 / problem.size
        self._view: QView | None = None
        self._iterations = 0
        explorations, size = self._departures.explorations, problem.circuit_size
        self._epsilon_factor = epsilon_factor(explorations, self._rule.by_weight, size)

    def q_view(self) -> QView | None:
        return self._view

    def as_tour(self, tour: Ints) -> Ints:
        return self._problem.tour_of_circuit(tour)

    def prepare(self) -> Work:
        problem, size = self._problem, len(self.tour)
        candidates = yield from find_candidates(problem, self._settings.value("candidates"))
        self._graph = graph = yield from graph_of(problem, candidates)
        lengths = graph.candidates.distances
        # Relative to the city's farthest candidate, so that no size of number overflows.
        farthest = lengths.max(axis=1, keepdims=True, initial=1e-300)
        nearness = np.maximum(lengths / farthest, 0.01)
        self._closeness = nearness**-self._departures.closeness_power
        self._q, self._tries = np.empty_like(lengths), tries_for(lengths.shape)
        self._forget_learning()
        targets = graph.candidates.cities[: problem.size]
        origins = np.arange(problem.size, dtype=np.int32)
        targets = np.where(targets == problem.size, np.int32(NO_CITY), targets)
        self._view = QView(
            self._q[: problem.size],
            origins,
            targets,
            ratings=lambda rows: self._q[rows] * self._closeness[rows],
            meaning="Q times closeness",
            tries=self._tries[: problem.size],
            exploring=Exploring(self._rule.by_weight, self._epsilon_factor),
        )
        paths, columns = fixed_paths(problem), lengths.shape[1]
        self._construction = Construction(
            tour=np.empty(size, dtype=np.int32),
            entries=paths.entries(),
            free=np.zeros(size, dtype=np.bool_),
            chains=paths.links,
            columns=np.empty(columns, dtype=np.int32),
            episodes=empty_episodes(size * (self._settings.value("tours") + 2)),
            rng=seeded(self._settings.value("seed")),
        )
        self._starts = self._construction.entries
        if problem.is_open:
            self._starts = np.array([paths.entry_before(problem.size)], dtype=np.int32)
        elif not self._departures.start_anywhere:
            self._starts = self._starts[:1]

    def _forget_learning(self) -> None:
        self._q[:] = self._plain_reward
        self._elite, self._elite_length, self._idle_iterations = self.best_tour, np.inf, 0

    def iterate(self, rates: Rates, share: float) -> Work:
        construction, size = self._construction, len(self.tour)
        if self._idle_iterations > self._departures.patience * size:
            self._forget_learning()
            self.forgettings += (self._iterations,)
        self._iterations += 1
        yield from self._build_many(rates.epsilon * self._epsilon_factor)
        shortest, length = self.tour, self.length
        self.offer(shortest, length)
        self._idle_iterations += 1
        if length < self._elite_length:
            self._elite, self._elite_length, self._idle_iterations = shortest, length, 0
        if self._tries.size:
            made, used = construction.episodes, construction.episodes.used[0]
            np.add.at(self._tries, (made.cities[:used], made.columns[:used]), 1)
        self._learn(rates)
        if self._departures.replay:
            _replay(self._graph, self._elite, construction.episodes)
            self._learn(rates)

    def _build_many(self, epsilon: float) -> Work:
        """Build and record the tours of one iteration, and make the shortest the latest tour."""
        tours, batch = self._settings.value("tours"), 1 + _MOVES_AT_A_TIME // len(self.tour)
        policy = Policy(self._q * self._closeness, epsilon, self._rule.by_weight)
        shortest, length = np.empty_like(self.tour), np.inf
        elite_start = self.as_tour(self._elite)[0] if self._problem.is_open else NO_CITY
        for done in range(0, tours, batch):
            if done:
                yield
            count, reward = min(batch, tours - done), self._plain_reward
            length = _build_tours(
                self._graph, policy, self._construction, self._starts, elite_start, count, reward,
                shortest, length,
            )  # fmt: skip
        self.tour, self.length = shortest, length

    def learned_tour(self, rates: Rates) -> Circuit:
        policy = Policy(self._q * self._closeness, 0.0, False)
        # With a generator of its own, an open tour always begins at the same city.
        aside = self._construction._replace(episodes=empty_episodes(0), rng=seeded(0))
        tour, starts = np.empty_like(self.tour), self._starts[:1]
        length = _build_tours(self._graph, policy, aside, starts, NO_CITY, 1, 0.0, tour, np.inf)
        return Circuit(tour, length)

    def _learn(self, rates: Rates) -> None:
        learn_episodes(self._q, self._construction.episodes, self._rule, rates)
        self._construction.episodes.used[0] = 0


@kernel
def _build_tours(
    graph: Graph,
    policy: Policy,
    construction: Construction,
    starts: Ints,
    elite_start: int,
    count: int,
    reward: float,
    shortest: Ints,
    shortest_length: float,
) -> float:
    """Build `count` tours, keep in `shortest` any that beats it, and return its length."""
    tour = construction.tour
    for _ in range(count):
        for city in construction.entries:
            construction.free[city] = True
        first, before = construction.episodes.used[0], NO_CITY
        here, length = wide(starts[below(construction.rng, len(starts))]), 0.0
        for step in range(len(tour) - 1):
            tour[step], construction.free[here] = here, False
            there = next_by_fixed_edge(construction.chains, before, here, graph.distances.symmetric)
            if there == NO_CITY and here == graph.distances.dummy_city:
                there = _first_city(construction, elite_start)
            elif there == NO_CITY:
                there = _move(graph, policy, construction, here)
            length += distance(graph.distances, here, there)
            before, here = here, there
        tour[-1] = here
        length += distance(graph.distances, here, tour[0]) if len(tour) > 1 else 0.0
        conclude(construction.episodes, first, reward)
        if length < shortest_length:
            shortest_length = length
            for step in range(len(tour)):
                shortest[step] = tour[step]
    return shortest_length


@helper
def _first_city(construction: Construction, elite_start: int) -> int:
    """Choose where an open tour with a free start begins: as the elite tour does, or anywhere."""
    city = elite_start if uniform(construction.rng) < ELITE_START_PROBABILITY else NO_CITY
    while city == NO_CITY or not construction.free[city]:
        city = construction.entries[below(construction.rng, len(construction.entries))]
    return city


@inline
def _move(graph: Graph, policy: Policy, construction: Construction, here: int) -> int:
    """Return the free candidate that the policy picks, or failing that the nearest free city."""
    cities, count = graph.candidates.cities[here], 0
    for column in range(len(cities)):
        construction.columns[count] = column
        count += construction.free[unsigned(cities[column])]
    if count:
        free = construction.columns[:count]
        return cities[make_move(policy, here, free, construction.episodes, construction.rng)]
    nearest, shortest = NO_CITY, np.inf
    for city in construction.entries:
        if construction.free[city] and distance(graph.distances, here, city) < shortest:
            nearest, shortest = city, distance(graph.distances, here, city)
    return nearest


@kernel
def _replay(graph: Graph, tour: Ints, episodes: Episodes) -> None:
    """Record a tour with a reward of 1; in both directions, if they are alike."""
    for backwards in range(2 if graph.distances.symmetric else 1):
        first = episodes.used[0]
        for step in range(len(tour)):
            here, there = tour[step - 1], tour[step]
            if backwards:
                here, there = tour[-step], tour[-step - 1]
            column = column_of(graph.candidates, here, there)
            if column != NO_COLUMN:
                record(episodes, here, column, column)
        conclude(episodes, first, 1.0)
