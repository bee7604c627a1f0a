"""In Q-learning, a move is worth its reward plus the best move that could follow it.

Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−d(s,a) + θ·max over free b of Q(a,b))
"""

from solver.base.arrays import Floats2D, RandomState
from solver.compiled.kernel import kernel
from solver.engines.published.full_table import OneTourEngine, PartialTour, free_count, remove
from solver.engines.published.notes import note_choice, update
from solver.learning.policy import epsilon_greedy, greedy_by_cost
from solver.runs.schedule import Rates
from solver.tours.distance import Distances, distance


@kernel
def learn_tour(
    distances: Distances,
    q: Floats2D,
    partial_tour: PartialTour,
    rates: Rates,
    rng: RandomState,
    first_step: int,
    end_step: int,
) -> None:
    tour, left = partial_tour.tour, partial_tour.left[: len(q) - first_step]
    free = left[: free_count(left, partial_tour.end_fixed)]
    best = greedy_by_cost(q[tour[first_step - 1]], free)
    for step in range(first_step, end_step):
        # Choose: explore, or take the best-rated free city.
        here = tour[step - 1]
        place, explores = epsilon_greedy(q[here], free, best, rates.epsilon, False, rng)
        tour[step] = there = free[place]
        note_choice(partial_tour.notes, explores)
        remove(left, place)
        left = left[:-1]
        free = left[: free_count(left, partial_tour.end_fixed)]

        # Learn. The best move from there is also the next greedy choice, so it is found once.
        if len(free):
            best = greedy_by_cost(q[there], free)
            reward, future = -distance(distances, here, there), q[there, free[best]]
            q[here, there] = update(partial_tour.notes, q[here, there], reward, future, rates)


class TableLearner(OneTourEngine):
    learn_tour = staticmethod(learn_tour)
