"""Q-learning: a move is worth its reward plus the best move that could follow it.

Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−d(s,a) + θ·max over free b of Q(a,b))
"""

from solver.arrays import FloatTable, Ints, RandomState
from solver.compiled.chance import below, uniform
from solver.compiled.distance import Distances, distance
from solver.compiled.kernel import kernel
from solver.learning.episodes import Episodes, Learner
from solver.learning.policy import blend, greedy, remove
from solver.learning.schedule import Rates
from solver.learning.table import OneTourEngine, free_count


@kernel
def learn_tour(
    distances: Distances,
    q: FloatTable,
    tour: Ints,
    left: Ints,
    end_fixed: bool,
    rates: Rates,
    random: RandomState,
) -> None:
    free = left[: free_count(left, end_fixed)]
    best = greedy(q[tour[0]], free)
    for step in range(1, len(tour)):
        # Choose: explore, or take the best-rated free city.
        place = below(random, len(free)) if uniform(random) < rates.epsilon else best
        here, there = tour[step - 1], free[place]
        tour[step] = there
        remove(left, place)
        left = left[:-1]
        free = left[: free_count(left, end_fixed)]

        # Learn. The best move from there is also the next greedy choice, so it is found once.
        if len(free):
            best = greedy(q[there], free)
            outlook = -distance(distances, here, there) + rates.theta * q[there, free[best]]
            q[here, there] = blend(q[here, there], outlook, rates.rho)


class TableLearner(OneTourEngine):
    def learn(self, left: Ints, rates: Rates) -> None:
        learn_tour(self.distances, self.q, self.tour, left, self.end_fixed, rates, self.random)


@kernel
def learn_episodes(q: FloatTable, episodes: Episodes, rates: Rates) -> None:
    for entry in range(episodes.used[0]):
        city, move, future = episodes.cities[entry], episodes.columns[entry], 0.0
        if episodes.goes_on[entry]:
            future = q[episodes.cities[entry + 1], episodes.greedy_columns[entry + 1]]
        outlook = episodes.rewards[entry] + rates.theta * future
        q[city, move] = blend(q[city, move], outlook, rates.rho)


class CandidateLearner(Learner):
    def learn(self, episodes: Episodes, rates: Rates) -> None:
        learn_episodes(self.q, episodes, rates)
