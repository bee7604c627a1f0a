"""Lets the penalties of a whole cluster of cities move together.

A cluster needs a penalty as large as the gap around it. City by city, in steps that suit the short
edges inside it, that is never reached.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.compiled.kernel import kernel

# Every city moves by at least this share of the typical gap, even if another is on the same spot.
_LEAST_GAP = 0.3


class Clusters(NamedTuple):
    """Lists the cities, then the clusters in the order in which single linkage forms them."""

    parents: Ints
    gaps: Floats


def clusters_of(edges: Ints2D, lengths: Floats) -> Clusters:
    """Build the clusters from the edges of a spanning tree."""
    order, size = lengths.argsort(kind="stable"), len(edges) + 1
    parents, tops = np.tile(np.arange(2 * size - 1, dtype=np.int32), (2, 1))
    _link(edges[order], parents, tops)
    formed_at = np.concatenate([np.zeros(size), lengths[order]])
    gaps = formed_at[parents] - formed_at
    gaps[:size] += _LEAST_GAP * (np.median(lengths[lengths > 0]) if lengths.any() else 1.0)
    return Clusters(parents, gaps)


@kernel
def _link(edges: Ints2D, parents: Ints, tops: Ints) -> None:
    for row in range(len(edges)):
        for side in range(2):
            top = edges[row, side]
            while tops[top] != top:
                tops[top] = tops[tops[top]]
                top = tops[top]
            parents[top] = tops[top] = len(edges) + 1 + row


@kernel
def spread(clusters: Clusters, excess: Floats2D, moves: Floats2D) -> None:
    """Each cluster moves all its cities, by its gap times their total excess.

    `moves` has a row for each cluster, and comes filled with zeros.
    """
    parents, gaps = clusters
    for side in range(2):
        for cluster in range(len(parents) - 1):
            if cluster < len(excess):
                moves[cluster, side] = excess[cluster, side]
            moves[parents[cluster], side] += moves[cluster, side]
        moves[-1, side] = 0.0
        for cluster in range(len(parents) - 2, -1, -1):
            own = gaps[cluster] * moves[cluster, side]
            moves[cluster, side] = own + moves[parents[cluster], side]
