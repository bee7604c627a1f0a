"""Finds connected regions in numpy alone, so that editing a map never waits for a kernel."""

import numpy as np

from solver.base.arrays import Ints2D


def label_regions(kinds: np.ndarray) -> Ints2D:
    """Give one label to tiles of one kind that touch, and -1 to those whose kind is 0.

    No diagonal move cuts a corner, so straight moves alone join the same tiles.
    """
    starts_run = np.ones(kinds.shape, dtype=bool)
    starts_run[:, 1:] = kinds[:, 1:] != kinds[:, :-1]
    runs = starts_run.cumsum(dtype=np.int32).reshape(kinds.shape) - np.int32(1)
    # Two runs that overlap do so from the start of one of them.
    touching = (kinds[1:] == kinds[:-1]) & (kinds[1:] != 0) & (starts_run[1:] | starts_run[:-1])
    upper, lower = runs[:-1][touching], runs[1:][touching]

    root = np.arange(runs[-1, -1] + 1, dtype=np.int32)
    while len(upper):
        np.minimum.at(root, np.maximum(upper, lower), np.minimum(upper, lower))
        while not np.array_equal(shortcut := root[root], root):
            root = shortcut
        upper, lower = root[upper], root[lower]
        apart = upper != lower
        upper, lower = upper[apart], lower[apart]
    root[kinds[starts_run] == 0] = -1
    return root[runs]
