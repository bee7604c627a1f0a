"""In SARSA, a move is worth its reward plus the move c that really follows it.

Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−d(s,a) + θ·Q(a,c))
"""

from solver.base.arrays import Floats2D, RandomState
from solver.compiled.kernel import kernel
from solver.engines.published.full_table import OneTourEngine, PartialTour, free_count, remove
from solver.engines.published.notes import note_choice, update
from solver.learning.policy import UNKNOWN, epsilon_greedy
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
    for step in range(first_step, end_step):
        # Choose: explore, or take the best-rated free city.
        here, free = tour[step - 1], left[: free_count(left, partial_tour.end_fixed)]
        place, explores = epsilon_greedy(q[here], free, UNKNOWN, rates.epsilon, False, rng)
        tour[step] = there = free[place]
        note_choice(partial_tour.notes, explores)
        remove(left, place)
        left = left[:-1]

        # Learn about the move before, now that its successor is known.
        if step > 1:
            before = tour[step - 2]
            reward, future = -distance(distances, before, here), q[here, there]
            q[before, here] = update(partial_tour.notes, q[before, here], reward, future, rates)


class TableLearner(OneTourEngine):
    update_lag = 1

    learn_tour = staticmethod(learn_tour)
