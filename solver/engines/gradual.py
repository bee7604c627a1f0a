"""Under the preset `gradual`, a plain learner has one table of Q that starts at 0, and no help.

It builds routes from random cities, and after each iteration walks the best route so far again.

    Q-learning, SARSA   choose by Q. A move earns −d/d̄, where d̄ is the mean distance, and a bonus
                        if it is part of the best route.
    Ant-Q               chooses by (1−ρ)·Q + ρ·d̄/d. A move earns nothing at once. After each
                        iteration all Q evaporates, and the moves of the best route earn the bonus.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Flags, Floats, Floats2D, Ints, Ints2D, RandomState, wide
from solver.base.work import Work
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import below, seeded
from solver.engines.engine import Exploring, QView, TourEngine, tries_for
from solver.learning.policy import epsilon_greedy, greedy
from solver.learning.rules import blend, future_value, updated
from solver.problem import Problem
from solver.runs.catalogue import METHODS, Rule
from solver.runs.move import Move, Update
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.spaces.validation import bands
from solver.tours.candidates import find_candidates
from solver.tours.distance import Distances, circuit_length, distance, distances_of
from solver.tours.dummy_city import with_dummy_city
from solver.tours.graph import Circuit
from solver.tours.greedy import fixed_paths, next_by_fixed_edge

_BONUS, _ANT_BONUS = 0.8, 20.0
# Two cities on one spot would otherwise have an infinite weight.
_LEAST_DISTANCE = 0.01


class Learner(NamedTuple):
    q: Floats2D
    distances: Distances
    mean_distance: float
    rule: Rule
    chains: Ints2D
    """Each city's row says where a fixed edge leads on to, and where one comes from."""
    entries: Ints
    """These cities can be chosen: all but those inside a chain of fixed edges."""
    candidates: Ints2D
    """If the user has asked for candidates, each city has its own here."""
    best_following: Ints
    """In the best route so far, this city follows each city."""
    tries: Ints2D


class Walk(NamedTuple):
    tour: Ints
    best_moves: Ints
    """At each step, this was the best-rated free city."""
    had_choice: Flags
    """This is false for a fixed edge, and for the way home."""
    explored: Flags
    free: Flags
    options: Ints
    ratings: Floats
    rng: RandomState


class GradualEngine(TourEngine):
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        self._distances = distances_of(problem)
        self.tour = self.best_tour = with_dummy_city(problem, problem.any_tour())
        self.length = self.best_length = circuit_length(self._distances, self.tour)
        self._best_built = Circuit(self.tour, np.inf)
        """Unlike `best_tour`, this is never the order of the input."""
        self._learner: Learner | None = None
        self._rho = 0.0

    def as_tour(self, tour: Ints) -> Ints:
        return self._problem.tour_of_circuit(tour)

    def prepare(self) -> Work:
        problem, size, paths = self._problem, len(self.tour), fixed_paths(self._problem)
        cities, total, count = np.arange(problem.size), 0.0, 0
        for band in bands(problem.size):
            lengths = problem.distances(cities[band, None], cities)
            roads = lengths[(lengths > 0) & (lengths < (problem.space.penalty or np.inf))]
            total, count = total + roads.sum(), count + len(roads)
            yield
        candidates = np.zeros((0, 0), dtype=np.int32)
        if self._settings.candidates:
            candidates = (yield from find_candidates(problem, self._settings.candidates)).cities
        tour, best_moves, options = np.empty((3, size), dtype=np.int32)
        had_choice, explored, free = np.zeros((3, size), dtype=np.bool_)
        rng = seeded(self._settings.value("seed"))
        self._walk = Walk(
            tour, best_moves, had_choice, explored, free, options, np.empty(size), rng
        )
        self._starts = entries = paths.entries()
        if problem.is_open:
            self._starts = np.array([paths.entry_before(problem.size)], dtype=np.int32)
        self._home = paths.entry_before(problem.size if problem.is_open else problem.start or 0)
        rule, mean = METHODS[self._settings.method].rule, total / count if count else 1.0
        q = np.zeros((size, size))
        following = np.full(size, NO_CITY, dtype=np.int32)
        self._learner = Learner(
            q,
            self._distances,
            mean,
            rule,
            paths.links,
            entries,
            candidates,
            following,
            tries_for(q.shape),
        )

    def iterate(self, rates: Rates, share: float) -> Work:
        learner, walk, self._rho = self._learner, self._walk, rates.rho
        assert learner is not None
        shortest = Circuit(self.tour, np.inf)
        for number in range(self._settings.value("tours")):
            if number:
                yield
            rates = self.steered_rates or rates
            length = build(learner, walk, self._starts, rates)
            steps_done = yield from self._report_moves(learner, number + 1, rates)
            rates = self.steered_rates or rates
            learn(learner, walk.tour, walk.best_moves, steps_done, len(walk.tour), rates)
            _count_moves(learner, walk.tour, steps_done, len(walk.tour))
            if length < shortest.length:
                shortest = self._keep_if_best(learner, Circuit(walk.tour.copy(), length))
        self.tour, self.length = shortest
        best = self._best_built.order
        if learner.rule.delays_reward:
            learner.q[:] *= 1 - rates.rho
            deposit(learner, best, rates.rho * _ANT_BONUS)
        else:
            learn(learner, best, learner.best_following[best], 0, len(best), rates)
        self._keep_if_best(learner, self.learned_tour(rates))

    def _report_moves(
        self, learner: Learner, walker: int, rates: Rates
    ) -> Generator[None, None, int]:
        """Learn from the latest tour move by move, and return how many moves were followed.

        No update touches a move that is still free, so this is what learning on the way would give.
        """
        walk, size, dummy = self._walk, len(self.tour), self._distances.dummy_city
        for step in range(size):
            if not self.follows_moves:
                return step
            rates = self.steered_rates or rates
            self._rho, path = rates.rho, np.append(walk.tour, walk.tour[0])[: step + 2]
            here, there = path[-2:].tolist()
            free, old = self._options(learner, step), learner.q[here, there]
            is_shown = dummy not in (here, there)
            values = self._ratings(np.array([here], dtype=np.int32))[0, free] if is_shown else None
            reward, future = learn(learner, walk.tour, walk.best_moves, step, step + 1, rates)
            _count_moves(learner, walk.tour, step, step + 1)
            if values is not None:
                update = Update(here, there, old, reward, future, learner.q[here, there])
                explored = bool(walk.explored[step])
                self.move = Move(path[path != dummy], free, values, explored, update, walker=walker)
                yield
        return size

    def _options(self, learner: Learner, step: int) -> Ints:
        """Return the cities among which a step of the latest tour chose."""
        tour = self._walk.tour
        if not self._walk.had_choice[step]:
            return tour[[(step + 1) % len(tour)]]
        free = np.intersect1d(tour[step + 1 :], learner.entries)
        if len(learner.candidates) > tour[step]:
            near = np.intersect1d(free, learner.candidates[tour[step]])
            free = near if len(near) else free
        return free[free < self._problem.size]

    def _keep_if_best(self, learner: Learner, built: Circuit) -> Circuit:
        self.offer(*built)
        if built.length < self._best_built.length:
            self._best_built = built
            learner.best_following[built.order] = np.roll(built.order, -1)
        return built

    def learned_tour(self, rates: Rates) -> Circuit:
        assert self._learner is not None
        walk, self._rho = self._walk._replace(rng=seeded(0)), rates.rho
        start = np.array([self._home], dtype=np.int32)
        length = build(self._learner, walk, start, rates._replace(epsilon=0.0))
        return Circuit(walk.tour.copy(), length)

    def q_view(self) -> QView | None:
        if (learner := self._learner) is None:
            return None
        problem, by_weight = self._problem, learner.rule.by_weight
        cities = slice(problem.size)
        exploring = None if self._settings.candidates else Exploring(by_weight)
        is_chosen = np.isin(np.arange(problem.size), learner.entries)
        if problem.is_open:
            is_chosen[[end for end in (problem.start, problem.end) if end is not None]] = False
        view = QView(
            learner.q[cities, cities],
            tries=learner.tries[cities, cities],
            exploring=exploring,
            never_chosen=(~is_chosen).nonzero()[0].astype(np.int32),
        )
        if by_weight:
            return view._replace(ratings=self._ratings, meaning="Weights from Q and distance")
        return view

    def _ratings(self, rows: Ints) -> Floats2D:
        assert self._learner is not None
        q = self._learner.q[rows, : self._problem.size]
        if not self._learner.rule.by_weight:
            return q
        lengths = self._problem.distances(rows[:, None], np.arange(self._problem.size))
        closeness = 1 / np.maximum(lengths / self._learner.mean_distance, _LEAST_DISTANCE)
        return (1 - self._rho) * q + self._rho * closeness


@kernel
def build(learner: Learner, walk: Walk, starts: Ints, rates: Rates) -> float:
    """Build a tour from one of the starts, and return its length."""
    for city in learner.entries:
        walk.free[city] = True
    before, here = NO_CITY, wide(starts[below(walk.rng, len(starts))])
    for step in range(len(walk.tour) - 1):
        walk.tour[step], walk.free[here] = here, False
        there = best = next_by_fixed_edge(learner.chains, before, here, learner.distances.symmetric)
        walk.had_choice[step], walk.explored[step] = there == NO_CITY, False
        if there == NO_CITY:
            there, best, walk.explored[step] = _choose(learner, walk, here, rates)
        walk.best_moves[step] = best
        before, here = here, there
    walk.tour[-1], walk.best_moves[-1] = here, walk.tour[0]
    return circuit_length(learner.distances, walk.tour)


@kernel
def learn(
    learner: Learner, tour: Ints, best_moves: Ints, first: int, end: int, rates: Rates
) -> tuple[float, float]:
    """Update Q for some steps of a tour, and return the reward and the future value of the last."""
    q, rule, size = learner.q, learner.rule, len(tour)
    reward = future = 0.0
    for step in range(first, end):
        here, there = tour[step], tour[(step + 1) % size]
        reward = future = 0.0
        if not rule.delays_reward:
            reward = -_relative_distance(learner, here, there)
            if _is_in_best_route(learner, here, there):
                reward += _BONUS
        if step + 1 < size:
            future = future_value(rule, q[there], best_moves[step + 1], tour[(step + 2) % size])
        _set_q(learner, here, there, updated(q[here, there], reward, future, rates))
    return reward, future


@kernel
def _count_moves(learner: Learner, tour: Ints, first: int, end: int) -> None:
    for step in range(first, end if learner.tries.size else first):
        here, there = tour[step], tour[(step + 1) % len(tour)]
        learner.tries[here, there] += 1
        if learner.distances.symmetric:
            learner.tries[there, here] += 1


@kernel
def deposit(learner: Learner, tour: Ints, amount: float) -> None:
    for step in range(len(tour)):
        here, there = tour[step - 1], tour[step]
        _set_q(learner, here, there, learner.q[here, there] + amount)


@inline
def _set_q(learner: Learner, here: int, there: int, value: float) -> None:
    learner.q[here, there] = value
    if learner.distances.symmetric:
        learner.q[there, here] = value


@inline
def _is_in_best_route(learner: Learner, here: int, there: int) -> bool:
    following = learner.best_following
    return following[here] == there or (learner.distances.symmetric and following[there] == here)


@helper
def _choose(learner: Learner, walk: Walk, here: int, rates: Rates) -> tuple[int, int, bool]:
    """Return the next city, the free city with the highest Q, and whether the move explores."""
    count = 0
    if here < len(learner.candidates):
        count = _list_free(learner.candidates[here], walk)
    options = walk.options[: count or _list_free(learner.entries, walk)]
    best = highest = greedy(learner.q[here], options)
    is_weighted = False
    if learner.rule.by_weight:
        for city in options:
            closeness = 1 / max(_relative_distance(learner, here, city), _LEAST_DISTANCE)
            walk.ratings[city] = blend(learner.q[here, city], closeness, rates.rho)
        best = greedy(walk.ratings, options)
        is_weighted = walk.ratings[options[best]] > 0
    place, explored = epsilon_greedy(
        walk.ratings, options, best, rates.epsilon, is_weighted, walk.rng
    )
    return wide(options[place]), wide(options[highest]), explored


@inline
def _list_free(cities: Ints, walk: Walk) -> int:
    count = 0
    for city in cities:
        if walk.free[city]:
            walk.options[count] = city
            count += 1
    return count


@inline
def _relative_distance(learner: Learner, here: int, there: int) -> float:
    return distance(learner.distances, here, there) / learner.mean_distance
