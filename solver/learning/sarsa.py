"""SARSA: a move is worth its reward plus the move c that really follows it.

Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−d(s,a) + θ·Q(a,c))
"""

from solver.arrays import FloatTable, Ints, RandomState
from solver.compiled.distance import Distances, distance
from solver.compiled.kernel import kernel
from solver.learning.episodes import Episodes, Learner
from solver.learning.policy import blend, epsilon_greedy, remove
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
    for step in range(1, len(tour)):
        # Choose: explore, or take the best-rated free city.
        here, free = tour[step - 1], left[: free_count(left, end_fixed)]
        place = epsilon_greedy(q[here], free, rates.epsilon, random)
        tour[step] = there = free[place]
        remove(left, place)
        left = left[:-1]

        # Learn about the move before, now that its successor is known.
        if step > 1:
            before = tour[step - 2]
            outlook = -distance(distances, before, here) + rates.theta * q[here, there]
            q[before, here] = blend(q[before, here], outlook, rates.rho)


class TableLearner(OneTourEngine):
    def learn(self, left: Ints, rates: Rates) -> None:
        learn_tour(self.distances, self.q, self.tour, left, self.end_fixed, rates, self.random)


@kernel
def learn_episodes(q: FloatTable, episodes: Episodes, rates: Rates) -> None:
    for entry in range(1, episodes.used[0] + 1):
        city, move = episodes.cities[entry - 1], episodes.columns[entry - 1]
        outlook = episodes.rewards[entry - 1]
        if episodes.goes_on[entry - 1]:
            outlook += rates.theta * q[episodes.cities[entry], episodes.columns[entry]]
        q[city, move] = blend(q[city, move], outlook, rates.rho)


class CandidateLearner(Learner):
    def learn(self, episodes: Episodes, rates: Rates) -> None:
        learn_episodes(self.q, episodes, rates)
