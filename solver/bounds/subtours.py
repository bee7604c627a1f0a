"""Finds sets of cities that a solution, whole or fractional, ties too loosely to the others."""

from collections.abc import Generator

import numpy as np

from solver.base.arrays import Flags, Floats, Floats2D, Ints2D
from solver.compiled.kernel import kernel

# A tour crosses the border of any set twice. Cuts that are barely broken are not worth adding.
_TOO_LOOSE = 1.99


def loose_sets(size: int, edges: Ints2D, amounts: Floats) -> Generator[None, None, list[Flags]]:
    """Find the sets by Stoer and Wagner's minimum cuts (Journal of the ACM 44(4), 1997)."""
    weights = np.zeros((size, size))
    weights[tuple(edges.T)] = amounts
    weights += weights.T
    members, found = np.eye(size, dtype=bool), {}
    for count in range(size, 1, -1):
        kept, last = _last_two(weights, np.empty(count))
        if weights[last, :count].sum() < _TOO_LOOSE:
            smaller = members[last] ^ (2 * members[last].sum() > size)
            found[smaller.tobytes()] = smaller
        # Merge the two, and fill the gap from the end.
        members[kept] |= members[last]
        weights[kept] += weights[last]
        weights[:, kept] += weights[:, last]
        weights[kept, kept] = 0.0
        members[last], weights[last] = members[count - 1], weights[count - 1]
        weights[:, last] = weights[:, count - 1]
        yield
    return list(found.values())


@kernel
def _last_two(weights: Floats2D, attachment: Floats) -> tuple[int, int]:
    """Keep taking the node most tightly tied to those taken, and return the last two."""
    for node in range(len(attachment)):
        attachment[node] = 0.0
    before = last = 0
    for _ in range(len(attachment) - 1):
        attachment[last], tightest = -np.inf, 0
        for node in range(len(attachment)):
            attachment[node] += weights[last, node]
            if attachment[node] > attachment[tightest]:
                tightest = node
        before, last = last, tightest
    return before, last
