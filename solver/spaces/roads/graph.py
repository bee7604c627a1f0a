"""Holds lists and graphs as flat arrays, which compiled code can read and a file can keep."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Ints, Longs

UNREACHED = 1 << 61
"""This is the cost of a way that does not exist."""


class Lists(NamedTuple):
    firsts: Longs
    """A list has the items from its entry here up to that of the next list."""
    items: Ints

    @classmethod
    def of(cls, count: int, owners: np.ndarray, items: np.ndarray | None = None) -> "Lists":
        """Put each item, or else its position, into the list of its owner."""
        order = np.argsort(owners, kind="stable")
        firsts = firsts_of(np.bincount(owners, minlength=count))
        return cls(firsts, (order if items is None else items[order]).astype(np.int32, copy=False))

    @property
    def owners(self) -> Ints:
        return np.arange(len(self.firsts) - 1, dtype=np.int32).repeat(np.diff(self.firsts))

    def row(self, owner: int) -> Ints:
        return self.items[self.firsts[owner] : self.firsts[owner + 1]]

    def rows(self, owners: np.ndarray) -> tuple[Ints, Longs]:
        """Return the items of these lists one after the other, and how many each list has."""
        counts = self.firsts[owners + 1] - self.firsts[owners]
        return self.items[ranges(self.firsts[owners], counts)], counts


class Graph(NamedTuple):
    """Lists the edges that leave each state.

    The ways into or out of stops are a graph too, with a stop in place of each state.
    """

    firsts: Longs
    targets: Ints
    costs: Longs
    """This is what a route minimises, in milliseconds or millimetres."""
    others: Longs
    """This is the other of these two measures. It decides between ways of equal cost."""

    @classmethod
    def of_one(cls, targets: np.ndarray, costs: np.ndarray, others: np.ndarray) -> "Graph":
        """Return the graph in which these edges leave a single stop."""
        measures = (np.array(each, dtype=np.int64) for each in (costs, others))
        return cls(firsts_of([len(targets)]), np.array(targets, dtype=np.int32), *measures)

    @classmethod
    def of_all(cls, stops: Sequence["Graph"]) -> "Graph":
        """Join graphs of a single stop each."""
        _, *columns = zip(*stops, strict=True)
        return cls(firsts_of([len(each.targets) for each in stops]), *map(np.concatenate, columns))

    @property
    def size(self) -> int:
        return len(self.firsts) - 1

    @property
    def lists(self) -> Lists:
        return Lists(self.firsts, self.targets)

    def reversed(self) -> "Graph":
        firsts, edges = Lists.of(self.size, self.targets)
        return Graph(firsts, self.lists.owners[edges], self.costs[edges], self.others[edges])


def firsts_of(counts: np.ndarray | list[int]) -> Longs:
    """Return where lists of these lengths start when they are joined, and where the last ends."""
    return np.append(0, np.cumsum(counts, dtype=np.int64)).astype(np.int64, copy=False)


def ranges(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Join range(start, start + count) for all starts and counts into one array."""
    return np.arange(counts.sum()) + (starts - (counts.cumsum() - counts)).repeat(counts)
