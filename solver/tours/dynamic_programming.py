"""The shortest circuit of a small problem, by the dynamic programme of Bellman, Held and Karp.

For each set of cities and each city in it, the table holds the cheapest path that leaves the
circuit's last city, passes that set and ends there. Costs are whole numbers, so sums are exact.
"""

import math

import numpy as np

from solver.base.arrays import Ints, Longs2D
from solver.compiled.kernel import kernel
from solver.problem import Problem

# Lengths are scaled to the precision of a float, which leaves nine bits for sums and surcharges.
_LENGTH_BITS = 53
_BARRED = 2**62 - 1


def shorter_circuit(problem: Problem, known: Ints) -> Ints | None:
    """Return the shortest circuit if it is shorter than the known one, or else None.

    The precision is a share of the known circuit's length, so ask again with the answer.
    """
    if problem.has_one_tour:
        return None
    is_fixed = _fixed_edges(problem)
    costs = _whole_costs(problem, known, is_fixed)
    table = np.full((2 ** (len(costs) - 1), len(costs) - 1), _BARRED)
    _fill(costs, table)
    if (table[-1] + costs[:-1, -1]).min() >= _BARRED:
        return None
    circuit = _read_backwards(costs, table)
    if _total(is_fixed, circuit) < _total(is_fixed, known):
        return None  # only missing edges would let it keep the fixed ones
    # Each real length was rounded by up to half a unit, and as much again when it was read.
    rounding = 0 if problem.integral else 2 * len(costs)
    return circuit if _total(costs, circuit) + rounding < _total(costs, known) else None


def _total(values: np.ndarray, circuit: Ints) -> int:
    return sum(values[circuit, np.roll(circuit, -1)].tolist())


def _fixed_edges(problem: Problem) -> np.ndarray:
    is_fixed = np.zeros((problem.circuit_size,) * 2, dtype=bool)
    for a, b in problem.circuit_edges:
        is_fixed[a, b] = True
    return is_fixed | is_fixed.T if problem.symmetric else is_fixed


def _whole_costs(problem: Problem, known: Ints, is_fixed: np.ndarray) -> Longs2D:
    """Return costs under which the cheapest circuit is the shortest that keeps the fixed edges."""
    lengths = np.pad(problem.space.matrix(), (0, problem.circuit_size - problem.size))
    is_usable = lengths <= lengths[known, np.roll(known, -1)].sum()
    is_usable &= lengths < (problem.space.penalty or math.inf)
    lengths[~is_usable] = 0.0
    exponent = _LENGTH_BITS - math.frexp(lengths.max())[1]
    costs = np.ldexp(lengths, exponent).round().astype(np.int64)
    # Every other edge pays more than a whole circuit, so the cheapest one has all fixed edges.
    costs[~is_fixed] += len(costs) * 2**_LENGTH_BITS
    costs[~is_usable] = _BARRED
    return costs


@kernel
def _fill(costs: Longs2D, table: Longs2D) -> None:
    home = len(costs) - 1
    for city in range(home):
        table[1 << city, city] = costs[home, city]
    for passed in range(1, len(table)):
        for city in range(home):
            before = passed ^ (1 << city)
            if 0 < before < passed:
                cheapest = _BARRED
                for previous in range(home):
                    cheapest = min(cheapest, table[before, previous] + costs[previous, city])
                table[passed, city] = cheapest


def _read_backwards(costs: Longs2D, table: Longs2D) -> Ints:
    home = len(costs) - 1
    circuit, passed = [home], len(table) - 1
    while passed:
        previous = int((table[passed] + costs[:home, circuit[-1]]).argmin())
        circuit.append(previous)
        passed ^= 1 << previous
    return np.array(circuit[::-1], dtype=np.int32)
