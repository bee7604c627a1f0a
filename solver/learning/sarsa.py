"""SARSA: a move is worth its reward plus the move c that really follows it.

Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(−d(s,a) + θ·Q(a,c))
"""

from solver.arrays import FloatTable, Ints, IntTable, RandomState
from solver.compiled.distance import Distances, distance
from solver.compiled.kernel import kernel
from solver.learning.policy import blend, epsilon_greedy, remove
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
        last_move = 0
        for step in range(1, len(walk)):
            here = walk[step - 1]
            free = columns[: list_free(candidates, walk, step - 1, columns)]
            if not len(free):
                break
            move = free[epsilon_greedy(q[here], free, rates.epsilon, random)]
            walk[step] = candidates.cities[here, move]
            if step > 1:
                before = walk[step - 2]
                outlook = rewards[before, last_move] + rates.theta * q[here, move]
                q[before, last_move] = blend(q[before, last_move], outlook, rates.rho)
            last_move = move


class CandidateLearner(RewardLearner):
    def walk(self, walks: IntTable, rates: Rates) -> None:
        learn_walks(self.candidates, self.rewards, self.q, walks, self.columns, rates, self.random)
