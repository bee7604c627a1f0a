"""Records the moves on candidate edges, from which a method learns.

Q has a column for each of a city's few candidates. Many episodes are played under one policy, in
any number of threads, and the method then learns from their record.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Floats, Ints, RandomState
from solver.compiled.kernel import inline
from solver.learning.policy import Policy, epsilon_greedy, greedy


class Episodes(NamedTuple):
    """Each array has an entry for each move that was made."""

    cities: Ints
    columns: Ints
    greedy_columns: Ints
    """This was the best-rated free move, whether or not it was taken."""
    goes_on: Flags
    """This is true if the next entry is the same episode's next move."""
    rewards: Floats
    used: Ints
    """Its one element counts the entries in use."""


def empty_episodes(room: int) -> Episodes:
    cities, columns, greedy_columns = np.empty((3, room), dtype=np.int32)
    goes_on, used = np.empty(room, dtype=np.bool_), np.zeros(1, dtype=np.int32)
    return Episodes(cities, columns, greedy_columns, goes_on, np.empty(room), used)


@inline
def record(episodes: Episodes, city: int, column: int, greedy_column: int) -> None:
    entry = episodes.used[0]
    if entry < len(episodes.cities):
        episodes.cities[entry], episodes.columns[entry] = city, column
        episodes.greedy_columns[entry] = greedy_column
        episodes.used[0] += 1


@inline
def make_move(policy: Policy, city: int, free: Ints, episodes: Episodes, rng: RandomState) -> int:
    """Choose one of the free columns of a city, record the move, and return its column."""
    values = policy.values[city]
    best = greedy(values, free)
    column = free[epsilon_greedy(values, free, best, policy.epsilon, policy.by_weight, rng)[0]]
    record(episodes, city, column, free[best])
    return column


@inline
def conclude(episodes: Episodes, first: int, reward: float) -> None:
    """End the episode that began at entry `first`, with one reward for each of its moves."""
    for entry in range(first, episodes.used[0]):
        episodes.rewards[entry] = reward
        episodes.goes_on[entry] = entry + 1 < episodes.used[0]
