"""Holds what the paper's methods share: an M×M table of Q and a random first tour."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats, Floats2D, Ints, Ints2D, RandomState
from solver.base.work import Work
from solver.compiled.kernel import helper, inline, kernel
from solver.compiled.rng import below, seeded, shuffle
from solver.engines.engine import Exploring, QView, TourEngine, tries_for
from solver.engines.published.notes import Notes, empty_notes, noted_update
from solver.learning.policy import greedy_by_cost
from solver.problem import Problem
from solver.runs.move import Move
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.distance import Distances, distances_of, tour_length

_ZEROS_AT_A_TIME = 1_000_000


class PartialTour(NamedTuple):
    tour: Ints
    left: Ints
    """It starts with the cities that have not been visited."""
    end_fixed: bool
    notes: Notes


@kernel
def begin_tour(tour: Ints, left: Ints, start: int, end: int, rng: RandomState) -> None:
    """Set the tour's first city, and list the others in `left`: in order, but a fixed end last."""
    if start == NO_CITY:
        start = below(rng, len(tour) - (end != NO_CITY))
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
    """Count the free cities. A fixed end is not free until it is the only city left."""
    return len(left) - (end_fixed and len(left) > 1)


@helper
def remove(left: Ints, place: int) -> None:
    """Remove one city and keep the others in order. The caller then drops the last entry."""
    tail = left[place:]
    for index in range(len(tail) - 1):
        tail[index] = tail[index + 1]


@kernel
def _follow_q(q: Floats2D, tour: Ints, left: Ints, end_fixed: bool) -> None:
    for step in range(1, len(tour)):
        place = greedy_by_cost(q[tour[step - 1]], left[: free_count(left, end_fixed)])
        tour[step] = left[place]
        remove(left, place)
        left = left[:-1]


class TableEngine(TourEngine):
    q: Floats2D
    update_lag = 0
    """A move is updated this many moves after it was made."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.distances = distances_of(problem)
        self.rng = seeded(settings.value("seed"))
        self.q = np.zeros((problem.size, problem.size))
        self.notes, self.tries = empty_notes(), tries_for(self.q.shape)
        self.end_fixed = problem.end is not None
        self._end = NO_CITY if problem.end is None else problem.end
        usual_start = NO_CITY if problem.is_open else 0
        self._start = usual_start if problem.start is None else problem.start
        self.best_tour = np.empty(problem.size, dtype=np.int32)
        self.begin(self.best_tour, self.best_tour[1:])
        shuffle(self.rng, self.best_tour[1 : problem.size - self.end_fixed])
        self.best_length = tour_length(self.distances, self.best_tour)
        self.tour, self.length = self.best_tour.copy(), self.best_length

    def prepare(self) -> Work:
        """Touch the table band by band, since the system is slow to hand over fresh memory."""
        for band in np.array_split(self.q, 1 + self.q.size // _ZEROS_AT_A_TIME)[1:]:
            yield
            band[:] = 0.0

    def q_view(self) -> QView:
        ends = np.setdiff1d([self._start, self._end], NO_CITY).astype(np.int32)
        exploring = Exploring(by_weight=False)
        return QView(self.q, tries=self.tries, exploring=exploring, never_chosen=ends)

    def count_moves(self, tours: Ints2D) -> None:
        if self.tries.size:
            np.add.at(self.tries, (tours[:, :-1], tours[:, 1:]), 1)

    def begin(self, tour: Ints, left: Ints) -> None:
        begin_tour(tour, left, self._start, self._end, self.rng)

    def learned_tour(self, rates: Rates) -> tuple[Ints, float]:
        tour, left = np.empty_like(self.tour), np.empty(len(self.tour) - 1, dtype=np.int32)
        begin_tour(tour, left, self._start, self._end, seeded(0))  # a free start is always the same
        self.follow(tour, left, rates)
        return tour, tour_length(self.distances, tour)

    def follow(self, tour: Ints, left: Ints, rates: Rates) -> None:
        """Complete a tour by the best-rated moves, and learn nothing."""
        _follow_q(self.q, tour, left, self.end_fixed)

    def values_at(self, city: int, rates: Rates) -> Floats:
        """Return the values by which a move from this city is chosen."""
        return self.q[city]

    def other_walkers(self, step: int) -> Ints2D | None:
        """Return the origin and the target of the move that each further walker has just made."""
        return None

    def travel(
        self,
        tour: Ints,
        left: Ints,
        rates: Rates,
        steps: int,
        advance: Callable[[Rates, int, int], None],
    ) -> Work:
        """Have `advance` make all moves of a tour, `steps` at a time, or singly when watched."""
        step = 1
        while step < len(tour):
            rates = self.steered_rates or rates
            if self.follows_moves:
                free = left[: len(tour) - step - (self.end_fixed and step + 1 < len(tour))].copy()
                values = self.values_at(tour[step - 1], rates)[free]
                advance(rates, step, step := step + 1)
                learned = step - 1 - self.update_lag
                update = noted_update(self.notes, int(tour[learned - 1]), int(tour[learned]))
                explored = bool(self.notes.explored[0])
                self.move = Move(
                    tour[:step].copy(),
                    free,
                    values,
                    explored,
                    update,
                    others=self.other_walkers(step),
                )
                yield
            else:
                advance(rates, step, step := min(step + steps, len(tour)))
                if step < len(tour):
                    yield


class OneTourEngine(TableEngine):
    """Runs a method whose iteration builds a single tour."""

    learn_tour: Callable[[Distances, Floats2D, PartialTour, Rates, RandomState, int, int], None]
    """This kernel fills a range of the tour's steps, and updates Q on the way."""

    def iterate(self, rates: Rates, share: float) -> Work:
        tour, left = np.empty_like(self.tour), np.empty(len(self.tour) - 1, dtype=np.int32)
        self.begin(tour, left)
        partial_tour = PartialTour(tour, left, self.end_fixed, self.notes)

        def advance(rates: Rates, first: int, end: int) -> None:
            self.learn_tour(self.distances, self.q, partial_tour, rates, self.rng, first, end)

        yield from self.travel(tour, left, rates, len(tour), advance)
        self.count_moves(tour[None])
        self.tour, self.length = tour, tour_length(self.distances, tour)
        self.offer(self.tour, self.length)
