"""Updates a Q value, in the one way that all methods share.

    Q(s,a) ← (1−ρ)·Q(s,a) + ρ·(reward + θ·future)

A method's `Rule` says which move from the next state gives the future value, and when the reward
is paid.
"""

from solver.base.arrays import Floats, Floats2D
from solver.compiled.kernel import inline, kernel
from solver.learning.episodes import Episodes
from solver.runs.catalogue import Rule
from solver.runs.schedule import Rates


@inline
def blend(old: float, new: float, rho: float) -> float:
    """Return the value that lies the share ρ of the way from the old one to the new."""
    return (1.0 - rho) * old + rho * new


@inline
def updated(old: float, reward: float, future: float, rates: Rates) -> float:
    return blend(old, reward + rates.theta * future, rates.rho)


@inline
def future_value(rule: Rule, values: Floats, best: int, taken: int) -> float:
    """Return the value of the next state: that of its best move, or of the move taken there."""
    return values[taken if rule.on_policy else best]


@kernel
def learn_episodes(q: Floats2D, episodes: Episodes, rule: Rule, rates: Rates) -> None:
    """Update Q for each recorded move, in the order in which they were made."""
    cities, columns = episodes.cities, episodes.columns
    for entry in range(episodes.used[0]):
        city, column, future = cities[entry], columns[entry], 0.0
        if episodes.goes_on[entry]:
            best = episodes.greedy_columns[entry + 1]
            future = future_value(rule, q[cities[entry + 1]], best, columns[entry + 1])
        reward = 0.0 if rule.delays_reward else episodes.rewards[entry]
        q[city, column] = updated(q[city, column], reward, future, rates)
    if rule.delays_reward:
        for entry in range(episodes.used[0]):
            q[cities[entry], columns[entry]] += rates.rho * episodes.rewards[entry]
