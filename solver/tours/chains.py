"""Cuts a circuit into the chains that its fixed edges form, to be put together in a new order.

Without fixed edges and fixed ends, each city is a chain of its own.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Ints
from solver.compiled.kernel import kernel
from solver.problem import Problem


class Chains(NamedTuple):
    order: Ints
    """This circuit keeps the fixed edges. Any new one begins and ends as this one does."""
    position: Ints
    begin: int
    end: int
    """The chains that are free to move lie in `order[begin:end]`."""
    other_end: Ints
    """A free chain that is entered at a city is left at this one. Other cities have NO_CITY."""


def chains_of(problem: Problem, first: int | None = None) -> Chains:
    """Return the chains of circuits that begin at `first`, or else where the tour does."""
    order = problem.any_tour()
    if problem.is_open:
        order = np.insert(order, 0, problem.size)
    if first is not None:
        order = np.roll(order, -int((order == first).argmax()))
    position = np.argsort(order).astype(np.int32)
    is_cut_after = np.ones(len(order), dtype=bool)
    for a, b in problem.circuit_edges:
        # A symmetric edge may be passed backwards.
        is_forward = order[(position[a] + 1) % len(order)] == b
        is_cut_after[position[a if is_forward else b]] = False
    cuts = np.flatnonzero(is_cut_after) + 1 if is_cut_after.any() else np.array([len(order)])
    firsts, lasts = order[cuts[:-1]], order[cuts[1:] - 1]
    other_end = np.full(len(order), NO_CITY, dtype=np.int32)
    other_end[firsts] = lasts
    if problem.symmetric:
        other_end[lasts] = firsts
    return Chains(order, position, int(cuts[0]), int(cuts[-1]), other_end)


@kernel
def append_chain(chains: Chains, entry: int, circuit: Ints, filled: int) -> int:
    """Write the chain that is entered at a city into the circuit, and return the next place."""
    first, last = chains.position[entry], chains.position[chains.other_end[entry]]
    direction = 1 if first <= last else -1
    for place in range(first, last + direction, direction):
        circuit[filled] = chains.order[place]
        filled += 1
    return filled
