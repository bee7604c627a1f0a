"""In Ant-Q, ants share one Q, their pheromone, and the edges of short tours gain more of it.

weight of a move    w(b) = (1−ρ)·Q(s,b) + ρ / d(s,b)
after each move     Q(s,a) ← (1−ρ)·Q(s,a) + ρ·θ·max over free b of Q(a,b)
after all tours     Q(s,a) ← (1−ρ)·Q(s,a) + ρ·R(s,a),  R = Σ 1/length over tours with the edge
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats, Floats2D, Ints, Ints2D, RandomState, unsigned
from solver.base.work import Work
from solver.compiled.kernel import kernel
from solver.engines.engine import Exploring, QView
from solver.engines.published.full_table import TableEngine, free_count, remove
from solver.engines.published.notes import Notes, empty_notes, note_choice, update
from solver.learning.policy import epsilon_greedy, greedy
from solver.learning.rules import blend
from solver.problem import Problem
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.distance import Distances, tour_length

# How many table entries are handled between two looks at the stop flag.
_ENTRIES_AT_A_TIME = 2_000_000


class Colony(NamedTuple):
    tours: Ints2D
    left: Ints2D
    """Each ant has a row, which starts with the cities that it has not visited."""
    end_fixed: bool
    weights: Floats
    first_ant_notes: Notes
    other_notes: Notes


@kernel
def weigh(q: Floats, closeness: Floats, free: Ints, rho: float, weights: Floats) -> int:
    """Set the weight of each free city, and return the place of the heaviest."""
    heaviest, heaviest_weight = 0, -1.0
    for place in range(len(free)):
        city = unsigned(free[place])
        weights[city] = weight = blend(q[city], closeness[city], rho)
        if weight > heaviest_weight:
            heaviest, heaviest_weight = place, weight
    return heaviest


@kernel
def move_ants(
    closeness: Floats2D,
    q: Floats2D,
    colony: Colony,
    first_step: int,
    end_step: int,
    rates: Rates,
    rng: RandomState,
) -> None:
    """Move the ants in lockstep: every ant makes one move before any makes the next."""
    for step in range(first_step, end_step):
        for ant in range(len(colony.tours)):
            here = colony.tours[ant, step - 1]
            left = colony.left[ant][: len(q) - step]
            free = left[: free_count(left, colony.end_fixed)]
            # Choose: draw by weight, or take the heaviest.
            weights = colony.weights
            heaviest = weigh(q[here], closeness[here], free, rates.rho, weights)
            any_weight = weights[free[heaviest]] > 0
            place, explores = epsilon_greedy(
                weights, free, heaviest, rates.epsilon, any_weight, rng
            )
            notes = colony.other_notes if ant else colony.first_ant_notes
            note_choice(notes, explores)
            colony.tours[ant, step] = there = free[place]
            remove(left, place)
            # Learn. The reward comes later, when all tours are complete.
            free = left[: free_count(left[:-1], colony.end_fixed)]
            future = q[there, free[greedy(q[there], free)]] if len(free) else 0.0
            q[here, there] = update(notes, q[here, there], 0.0, future, rates)


@kernel
def _follow_weights(
    closeness: Floats2D, q: Floats2D, colony: Colony, tour: Ints, left: Ints, rho: float
) -> None:
    for step in range(1, len(tour)):
        here, free = tour[step - 1], left[: free_count(left, colony.end_fixed)]
        place = weigh(q[here], closeness[here], free, rho, colony.weights)
        tour[step] = left[place]
        remove(left, place)
        left = left[:-1]


@kernel
def deposit(q: Floats2D, tour: Ints, amount: float, distances: Distances) -> None:
    # The way home of two cities is the same edge again, unless direction counts.
    goes_home = distances.dummy_city == NO_CITY and (len(tour) > 2 or not distances.symmetric)
    for step in range(0 if goes_home else 1, len(tour)):
        here, there = tour[step - 1], tour[step]
        q[here, there] += amount
        if distances.symmetric:
            q[there, here] += amount


def smallest_positive(distances: Floats2D) -> float:
    return float(distances.min(where=distances > 0, initial=np.inf))


def closeness_of(distances: Floats2D, smallest: float) -> Floats2D:
    """Return 1/d, where a zero distance counts as half the smallest positive one."""
    return 1.0 / np.maximum(distances, smallest / 2 if np.isfinite(smallest) else 1.0)


class TableLearner(TableEngine):
    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self._problem, self._rho = problem, 0.0
        self._closeness = np.empty_like(self.q)
        ants = settings.value("ants")
        self._colony = Colony(
            tours=np.zeros((ants, problem.size), dtype=np.int32),
            left=np.empty((ants, problem.size - 1), dtype=np.int32),
            end_fixed=self.end_fixed,
            weights=np.empty(problem.size),
            first_ant_notes=self.notes,
            other_notes=empty_notes(),
        )

    def prepare(self) -> Work:
        yield from super().prepare()
        cities = np.arange(len(self.q))
        bands = np.array_split(cities, 1 + 10 * self.q.size // _ENTRIES_AT_A_TIME)
        smallest = np.inf
        for band in bands:
            self._closeness[band] = distances = self._problem.distances(band[:, None], cities)
            smallest = min(smallest, smallest_positive(distances))
            yield
        for band in bands:
            self._closeness[band] = closeness_of(self._closeness[band], smallest)
            yield

    def follow(self, tour: Ints, left: Ints, rates: Rates) -> None:
        self._rho = rates.rho
        _follow_weights(self._closeness, self.q, self._colony, tour, left, rates.rho)

    def q_view(self) -> QView:
        def weights(rows: Ints) -> Floats2D:
            if not self._rho:  # this holds too while the closeness is not yet known
                return self.q[rows]
            return (1 - self._rho) * self.q[rows] + self._rho * self._closeness[rows]

        view = super().q_view()._replace(ratings=weights, meaning="Weights from Q and distance")
        return view._replace(exploring=Exploring(by_weight=True))

    def other_walkers(self, step: int) -> Ints2D:
        return self._colony.tours[1:, step - 2 : step].copy()

    def values_at(self, city: int, rates: Rates) -> Floats:
        cities, weights = np.arange(len(self.q), dtype=np.int32), np.empty(len(self.q))
        weigh(self.q[city], self._closeness[city], cities, rates.rho, weights)
        return weights

    def iterate(self, rates: Rates, share: float) -> Work:
        def advance(rates: Rates, first: int, end: int) -> None:
            self._rho = rates.rho
            move_ants(self._closeness, self.q, colony, first, end, rates, self.rng)

        colony, self._rho = self._colony, rates.rho
        for tour, left in zip(colony.tours, colony.left, strict=True):
            self.begin(tour, left)
        steps = max(1, _ENTRIES_AT_A_TIME // colony.tours.size)
        yield from self.travel(colony.tours[0], colony.left[0], rates, steps, advance)
        self.count_moves(colony.tours)
        rates = self.steered_rates or rates

        lengths = [tour_length(self.distances, tour) for tour in colony.tours]
        self.q *= 1.0 - rates.rho
        for tour, length in zip(colony.tours, lengths, strict=True):
            if length > 0:
                deposit(self.q, tour, rates.rho / length, self.distances)

        fastest = int(np.argmin(lengths))
        self.tour, self.length = colony.tours[fastest].copy(), lengths[fastest]
        self.offer(self.tour, self.length)
