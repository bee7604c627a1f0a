"""Always goes on to the nearest free city. A tie goes to the lowest number."""

import numpy as np

from solver.base.arrays import NO_CITY, Flags, Ints
from solver.compiled.kernel import kernel
from solver.engines.baselines.engine import DISTANCES_AT_A_TIME, BaselineEngine, Building
from solver.problem import Problem
from solver.tours.chains import Chains, append_chain, chains_of
from solver.tours.distance import Distances, distance, distances_of


class NearestNeighbour(BaselineEngine):
    def first_circuit(self) -> Building:
        return nearest_neighbour(self.problem)


def nearest_neighbour(problem: Problem, first: int | None = None) -> Building:
    """Build the circuit from `first`, or else from the fixed start or the first city."""
    chains, distances = chains_of(problem, first), distances_of(problem)
    circuit, filled = chains.order.copy(), chains.begin
    is_free = chains.other_end != NO_CITY
    while (filled := _extend(distances, chains, is_free, circuit, filled)) < chains.end:
        yield
    return circuit


@kernel
def _extend(
    distances: Distances, chains: Chains, is_free: Flags, circuit: Ints, filled: int
) -> int:
    """Add chains to the circuit for a while, and return the next place to fill."""
    for _ in range(1 + DISTANCES_AT_A_TIME // len(circuit)):
        if filled == chains.end:
            break
        here, nearest, shortest = circuit[filled - 1], NO_CITY, np.inf
        for city in range(len(circuit)):
            length = distance(distances, here, city) if is_free[city] else np.inf
            if length < shortest:
                nearest, shortest = city, length
        is_free[nearest] = is_free[chains.other_end[nearest]] = False
        filled = append_chain(chains, nearest, circuit, filled)
    return filled
