"""Draws random numbers by SplitMix64.

The generator is spelled out because numpy does not promise that a seed gives the same numbers in
later versions, and a seed must give the same route for good.
"""

import numpy as np

from solver.base.arrays import Ints, RandomState
from solver.compiled.kernel import inline, kernel


def seeded(seed: int) -> RandomState:
    return np.array([seed], dtype=np.uint64)


@inline
def uniform(rng: RandomState) -> float:
    """Return the next number in [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return (bits >> np.uint64(11)) * 2.0**-53


@inline
def below(rng: RandomState, count: int) -> int:
    return int(uniform(rng) * count)


@kernel
def shuffle(rng: RandomState, cities: Ints) -> None:
    for last in range(len(cities) - 1, 0, -1):
        other = below(rng, last + 1)
        cities[last], cities[other] = cities[other], cities[last]
