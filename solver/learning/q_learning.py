"""Q-learning: a move is worth its reward plus the best move that could follow it.

Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−d(s,a) + θ·max over free b of Q(a,b))
"""

from solver.arrays import FloatTable, Ints, IntTable, RandomState
from solver.compiled.chance import below, uniform
from solver.compiled.distance import Distances, distance
from solver.compiled.kernel import kernel
from solver.learning.policy import blend, epsilon_greedy, greedy, largest, remove
from solver.learning.schedule import Rates
from solver.learning.table import OneTourEngine, free_count
from solver.learning.walks import Candidates, RewardLearner, list_free, start_walk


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
def learn_walks(
    candidates: Candidates,
    rewards: FloatTable,
    q: FloatTable,
    walks: IntTable,
    columns: Ints,
    rates: Rates,
    random: RandomState,
) -> None:
    for row in range(len(walks)):
        walk = walks[row]
        start_walk(walk, candidates, random)
        free = columns[: list_free(candidates, walk, 0, columns)]
        for step in range(1, len(walk)):
            if not len(free):
                break
            here = walk[step - 1]
            move = free[epsilon_greedy(q[here], free, rates.epsilon, random)]
            walk[step] = there = candidates.cities[here, move]
            free = columns[: list_free(candidates, walk, step, columns)]
            if len(free):
                outlook = rewards[here, move] + rates.theta * largest(q[there], free)
                q[here, move] = blend(q[here, move], outlook, rates.rho)


class CandidateLearner(RewardLearner):
    def walk(self, walks: IntTable, rates: Rates) -> None:
        learn_walks(self.candidates, self.rewards, self.q, walks, self.columns, rates, self.random)
