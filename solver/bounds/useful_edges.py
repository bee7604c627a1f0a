"""Rules out most edges before the exact search, by what the lower bound would be with them."""

import numpy as np

from solver.base.arrays import Ints2D
from solver.bounds.forest import ENTER, LEAVE
from solver.bounds.one_tree import OneTree, OneTrees


def useful_edges(trees: OneTrees, tree: OneTree, ceiling: float) -> Ints2D:
    """Return the edges that fit a tour no longer than `ceiling`, given a cheapest 1-tree.

    A 1-tree that must hold another edge drops at best the dearest one on the cycle that it closes.
    """
    size = trees.hub + 1
    pairs = np.indices((size, size), dtype=np.int32).reshape(2, -1).T
    costs = trees.lengths(pairs).reshape(size, size)
    short_enough = costs <= ceiling
    costs += tree.penalties[:, LEAVE, None] + tree.penalties[:, ENTER]
    held = costs[tuple(tree.edges.T)]
    dropped = np.full((size, size), held[-2:].max())
    part = np.arange(size)
    for row in held[:-2].argsort():
        first, second = (part == part[city] for city in tree.edges[row])
        dropped[np.ix_(first, second)] = dropped[np.ix_(second, first)] = held[row]
        part[first] = part[tree.edges[row, 1]]
    useful = short_enough & (tree.bound + costs - dropped <= ceiling)
    np.fill_diagonal(useful, False)
    return np.argwhere(useful).astype(np.int32)
